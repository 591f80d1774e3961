"""The launch order for a plan. `SequenceRequest` in the API states the rule."""

from .launch_order import sequence

__all__ = ["sequence"]

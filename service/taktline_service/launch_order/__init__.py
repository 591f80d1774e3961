"""The launch order for a plan. `SequenceRequest` in the API states the rule."""

from .sequencing import sequence

__all__ = ["sequence"]

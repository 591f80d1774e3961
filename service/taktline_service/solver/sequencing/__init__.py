"""The launch order for a plan. `SequenceRequest` in the API states the rule."""

from .launch_order import sequence
from .overrun_cost import overrun_cost

__all__ = ["overrun_cost", "sequence"]

"""An exhaustive search for lines of up to about seven tasks. It works from the messages alone."""

from .lines import brute_force
from .plans import soonest_ends
from .stations import SCALE

__all__ = ["SCALE", "brute_force", "soonest_ends"]

"""An exhaustive search for lines of up to about seven tasks. It works from the messages alone."""

from .lines import brute_force, brute_force_front
from .moves import count_moves
from .plans import soonest_ends
from .stations import SCALE

__all__ = ["SCALE", "brute_force", "brute_force_front", "count_moves", "soonest_ends"]

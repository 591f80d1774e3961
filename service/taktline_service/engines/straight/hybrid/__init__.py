"""The default search: a beam, an annealer, branching and CP-SAT take turns on a population of plans."""

from .generations import find_first_plan, search
from .output import vary_for_output

__all__ = ["find_first_plan", "search", "vary_for_output"]

"""The default search: a beam, an annealer, branching and CP-SAT take turns on a population of plans."""

from .generations import find_first_plan, search

__all__ = ["find_first_plan", "search"]

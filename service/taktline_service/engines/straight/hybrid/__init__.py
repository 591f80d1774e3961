"""The default search: a genetic algorithm over whole stations, with a beam, an annealer and CP-SAT."""

from .generations import find_first_plan, search

__all__ = ["find_first_plan", "search"]

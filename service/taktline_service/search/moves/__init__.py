"""The bound on moves, for every engine: the fewest tasks that cover all that is wrong with the starting plan.

It does not ask where they go. So it meets a small repair, and falls short where work must shift along the line.
"""

from .bound import MoveBound

__all__ = ["MoveBound"]

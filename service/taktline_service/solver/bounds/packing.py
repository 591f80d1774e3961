"""Bin-packing bounds, which count times and sides but not precedence."""

from collections.abc import Iterator

import numpy as np

from taktline_service.problem.arrays import LEFT, NONE, RIGHT, Ints

from ..network.graph import Graph


def rounded(times: Ints, cycle: int, parts: int) -> Ints:
    """Fekete and Schepers' sizes: whatever fits in one cycle adds up to at most `parts * (parts + 1)`."""
    whole, rest = np.divmod(times * (parts + 1), cycle)
    return np.where(rest == 0, whole * parts, whole * (parts + 1))


def _packings(times: Ints, cycle: int) -> Iterator[int]:
    ordered = np.sort(times[times > 0])
    sums = np.concatenate(([0], np.cumsum(ordered)))
    # Martello and Toth: a task that leaves less than `least` free fills its operator, and shorter ones are dropped.
    least = np.append(ordered[2 * ordered <= cycle], 0)
    low, high = np.searchsorted(ordered, least), np.searchsorted(ordered, cycle - least, "right")
    yield int((len(ordered) - high - (sums[low] - sums[high]) // cycle).max())
    for parts in range(1, 7):
        sizes = np.concatenate(([0], np.cumsum(rounded(ordered, cycle, parts))))
        yield int((len(ordered) - high - (sizes[low] - sizes[high]) // (parts * (parts + 1))).max())


def fewest_operators(times: Ints, cycle: int) -> int:
    """For tasks by model, with neither sides nor precedence."""
    return max(int(len(times) > 0), *(max(_packings(column, cycle)) for column in times.T))


def packing_bound(graph: Graph, cycle: int) -> tuple[int, int]:
    """The fewest stations and operators."""
    problem, times = graph.problem, graph.problem.reserved
    operators = fewest_operators(times, cycle)
    if not problem.two_sided:
        return operators, operators
    left, right = (fewest_operators(times[graph.sides == side], cycle) for side in (LEFT, RIGHT))
    operators = max(operators, left + right, 2 * bool((problem.partner != NONE).any()))
    return max(-(-operators // 2), left, right), operators

"""Bin-packing bounds, which count resources and sides but not precedence."""

from collections.abc import Iterator

import numpy as np

from taktline_service.problem.arrays import LEFT, NONE, RIGHT, Ints
from taktline_service.problem.compiled import Problem
from taktline_service.problem.features import PACE_TERMS, STRAIGHT, valid_for
from taktline_service.problem.limits import MAX_BENCHES
from taktline_service.problem.terms.tools import Tool

from ..network.graph import Graph
from ..network.resources import Resources


def rounded(sizes: Ints, capacity: Ints | int, parts: int) -> Ints:
    """Fekete and Schepers' sizes: whatever fits one operator adds up to at most `parts * (parts + 1)`."""
    whole, rest = np.divmod(sizes * (parts + 1), capacity)
    return np.where(rest == 0, whole * parts, whole * (parts + 1))


def _packings(sizes: Ints, capacity: int) -> Iterator[int]:
    ordered = np.sort(sizes[sizes > 0])
    sums = np.concatenate(([0], np.cumsum(ordered)))
    # Martello and Toth: a task that leaves less than `least` free fills its operator, and shorter ones are dropped.
    least = np.append(ordered[2 * ordered <= capacity], 0)
    low, high = np.searchsorted(ordered, least), np.searchsorted(ordered, capacity - least, "right")
    yield int((len(ordered) - high - (sums[low] - sums[high]) // capacity).max())
    for parts in range(1, 7):
        sizes = np.concatenate(([0], np.cumsum(rounded(ordered, capacity, parts))))
        yield int((len(ordered) - high - (sizes[low] - sizes[high]) // (parts * (parts + 1))).max())


def fewest_bins(sizes: Ints, capacity: int) -> int:
    return max(_packings(sizes, capacity))


def _fewest_operators(resources: Resources, need: Ints) -> int:
    """Copies of an operator pool their time, so with benches only its sum counts."""
    packed = np.flatnonzero(resources.most == resources.capacity)
    bounds = [fewest_bins(need[:, column], int(resources.capacity[column])) for column in packed]
    return max(int(len(need) > 0), int(resources.operators_for(need.sum(axis=0))), *bounds)


@valid_for(STRAIGHT, otherwise=False)
def has_oversized_task(graph: Graph, cycle: int) -> bool:
    resources = graph.resources(cycle)
    return bool((resources.need > resources.most).any() or resources.benches.max() > MAX_BENCHES)


@valid_for(STRAIGHT.minus(*PACE_TERMS), otherwise=1)
def shortest_cycle_bound(problem: Problem, stations: int) -> int:
    times = problem.reserved
    return int(max(times.max(), -(-times.sum(axis=0).max() // (stations * problem.side_count))))


@valid_for(STRAIGHT, otherwise=None)
def overloaded_tool(graph: Graph, cycle: int) -> Tool | None:
    """One whose tasks are more than fits the stations that may have it."""
    resources = graph.resources(cycle)
    for tool in graph.problem.terms.tools:
        sides = -(-resources.need[list(tool.tasks)].sum(axis=0) // resources.most)
        if sides.max() > tool.stations * graph.problem.side_count:
            return tool
    return None


@valid_for(STRAIGHT, otherwise=(1, 1))
def packing_bound(graph: Graph, cycle: int) -> tuple[int, int]:
    """The fewest stations and operators."""
    problem, resources = graph.problem, graph.resources(cycle)
    benches = int(resources.benches.max())
    operators = max(_fewest_operators(resources, resources.need), benches)
    if not problem.two_sided:
        return operators, operators
    left, right = (_fewest_operators(resources, resources.need[graph.sides == side]) for side in (LEFT, RIGHT))
    operators = max(operators, left + right, 2 * bool((problem.partner != NONE).any()))
    return max(-(-operators // 2), left, right, benches), operators

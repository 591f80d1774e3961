"""Looks for an order of one station's nodes with less waiting and changing over."""

import math

from taktline_service.jit import Ints, inline, subroutine
from taktline_service.jit.rng import below

from .working_plan import WorkingPlan, least_station_cost, priced, time_station


@inline
def allowed_positions(plan: WorkingPlan, nodes: Ints, length: int, node: int) -> tuple[int, int]:
    """The first and last place in a sequence at which a node is behind its predecessors and ahead of its successors."""
    net, mark = plan.net, plan.exchange.mark
    for position in range(length):
        mark[nodes[position]] = position + 1
    first, last = 0, length
    for i in range(net.before_at[node], net.before_at[node + 1]):
        first = max(first, mark[net.before[i]])
    for i in range(net.after_at[node], net.after_at[node + 1]):
        if mark[net.after[i]]:
            last = min(last, mark[net.after[i]] - 1)
    for position in range(length):
        mark[nodes[position]] = 0
    return first, last


@inline
def _depends(plan: WorkingPlan, node: int, other: int) -> bool:
    net, found = plan.net, False
    for i in range(net.before_at[node], net.before_at[node + 1]):
        found |= net.before[i] == other
    return found


@inline
def _shift_one(plan: WorkingPlan, nodes: Ints, length: int) -> None:
    """Carries a random node some way along the sequence. One that it may not pass is carried on in its place."""
    at, to = below(plan.rng, length), below(plan.rng, length)
    while at != to:
        left = at if at < to else at - 1
        if not _depends(plan, nodes[left + 1], nodes[left]):
            nodes[left], nodes[left + 1] = nodes[left + 1], nodes[left]
        at += 1 if at < to else -1


@subroutine
def reorder(plan: WorkingPlan, row: int, station: int, limit: float, tries: int) -> float:
    """Descends from the exchange's sequence until its cost is within `limit`, or its loads' own. Returns the cost."""
    exchange = plan.exchange
    nodes, trial, length = exchange.sequence[row], exchange.sequence[2], exchange.length[row]
    cost, enough = math.inf, max(limit, least_station_cost(plan, station))
    for attempt in range(1 + tries if length > 1 else 1):
        for position in range(length):
            trial[position] = nodes[position]
        for _ in range(min(attempt, 1 + below(plan.rng, 2))):
            _shift_one(plan, trial, length)
        left, right = time_station(plan, trial, length, station)
        plan.steps += 2
        if priced(plan, station, left, right) <= cost:
            cost, exchange.overload[row, 0], exchange.overload[row, 1] = priced(plan, station, left, right), left, right
            for position in range(length):
                nodes[position] = trial[position]
            if cost <= enough:
                break
    return cost

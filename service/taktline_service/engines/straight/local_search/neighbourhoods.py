"""The moves that are proposed. Each fills in the plan's exchange, and returns how many nodes it holds."""

from taktline_service.jit import inline, width
from taktline_service.jit.rng import below
from taktline_service.jit.vectors import VECTOR_SIZE, read, repeat, total

from ..network.fit import excess
from .working_plan import WorkingPlan, place_of, window


@inline
def allowed_side(plan: WorkingPlan, node: int, wanted: int) -> int:
    return wanted if plan.net.sides[node] >> wanted & 1 else 1 - wanted


@inline
def relocate(plan: WorkingPlan, count: int, node: int, target: int) -> int:
    """Adds one node to the `count` that are proposed."""
    exchange = plan.exchange
    exchange.node[count], exchange.source[count], exchange.target[count] = node, place_of(plan, node), target
    return count + 1


@inline
def swap_cost(plan: WorkingPlan, node: int, other: int, third: int, source: int, target: int) -> float:
    """The least cost of two places when `node` goes one way and the others, where not negative, come back."""
    time, over_source, over_target = plan.need, repeat(0), repeat(0)
    for at in range(0, width(time), VECTOR_SIZE):
        change = read(time, node, at)
        if other >= 0:
            change = change - read(time, other, at)
        if third >= 0:
            change = change - read(time, third, at)
        over_source = over_source + excess(read(plan.load, source, at) - change, plan.room, source, at)
        over_target = over_target + excess(read(plan.load, target, at) + change, plan.room, target, at)
    return plan.penalty[source] * total(over_source) + plan.penalty[target] * total(over_target)


@inline
def _list_swappable(plan: WorkingPlan, source: int, target: int) -> int:
    """Writes the single tasks at the target that may go to the source into the exchange's first sequence."""
    net, offers, there, most = plan.net, plan.exchange.sequence[0], target >> 1, plan.params.most_swaps
    length, count = plan.length[there], 0
    skip = below(plan.rng, length - most + 1) if length > most else 0
    for position in range(skip, min(length, skip + most)):
        offers[count] = other = plan.sequence[there, position]
        single = (plan.places.side[other] == target & 1) & (net.partner[other] < 0)
        count += single & (net.sides[other] >> (source & 1) & 1)
    if there == source >> 1:
        return count
    kept = 0
    for i in range(count):
        first, last = window(plan, offers[i])
        offers[kept] = offers[i]
        kept += (first <= source >> 1) & (source >> 1 <= last)
    return kept


@inline
def guided_swap(plan: WorkingPlan, node: int, target: int, tolerance: float) -> int:
    """Trades a single task for up to two at the target, picking among the trades whose loads allow it."""
    source = place_of(plan, node)
    limit = tolerance + plan.penalty[source] * plan.overload[source] + plan.penalty[target] * plan.overload[target]
    offers, count = plan.exchange.sequence[0], _list_swappable(plan, source, target)
    found, chosen, chosen_too = 0, -1, -1
    for i in range(-1, count):
        for k in range(-1, max(i, 0)):
            other, third = offers[i] if i >= 0 else -1, offers[k] if k >= 0 else -1
            if swap_cost(plan, node, other, third, source, target) <= limit:
                found += 1
                if below(plan.rng, found) == 0:
                    chosen, chosen_too = other, third
    plan.steps += count * count >> 4
    if not found:
        return 0
    count = relocate(plan, 0, node, target)
    if chosen >= 0:
        count = relocate(plan, count, chosen, source)
    if chosen_too >= 0:
        count = relocate(plan, count, chosen_too, source)
    return count


@inline
def _relocate_group(plan: WorkingPlan, node: int, target: int) -> int:
    """Moves a node with those that must share its station, keeping their sides relative to it."""
    station, side = plan.places.station, plan.places.side
    flip, count, member = side[node] ^ target & 1, 0, node
    while count == 0 or member != node:
        if station[member] == station[node]:  # an exchange rewrites only two stations
            count = relocate(plan, count, member, target & ~1 | allowed_side(plan, member, side[member] ^ flip))
        member = plan.groups.next_tied[member]
    return count


@inline
def random_swap(plan: WorkingPlan, node: int, target: int) -> int:
    """Trades any node for up to two from either side of the target's station."""
    here, there = plan.places.station[node], target >> 1
    count = _relocate_group(plan, node, target)
    for _ in range(below(plan.rng, 3) if plan.length[there] else 0):
        other, fresh = plan.sequence[there, below(plan.rng, plan.length[there])], True
        for i in range(count):
            fresh &= other != plan.exchange.node[i]
        if fresh:
            count = relocate(plan, count, other, 2 * here + allowed_side(plan, other, below(plan.rng, 2)))
    return count

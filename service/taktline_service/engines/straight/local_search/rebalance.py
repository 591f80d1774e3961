"""Annealing for the fewest moves. Precedence between stations may be broken at a price, as loads may be too high.

So it can start from today's plan as it is, and trade one moved task for another.
"""

import math

from taktline_service.jit import inline, kernel, subroutine
from taktline_service.jit.rng import below, uniform

from ..network.arrays import usable_sides
from ..network.barred import is_barred
from ..network.objectives import moves_at
from .annealing_steps import count_violations
from .exchange import adopt, try_exchange
from .neighbourhoods import allowed_side, random_swap, relocate, swap_cost
from .reorder import reorder
from .violations import is_violated, suspect
from .working_plan import WorkingPlan, arc_cost, least_station_cost, place_of, station_cost


@subroutine
def _reorder_station(plan: WorkingPlan, station: int, tries: int) -> None:
    if station_cost(plan, station) > least_station_cost(plan, station):
        plan.exchange.length[0] = plan.length[station]
        for position in range(plan.length[station]):
            plan.exchange.sequence[0, position] = plan.sequence[station, position]
        reorder(plan, 0, station, 0.0, tries)
        adopt(plan, 0, station)


@inline
def _pick(plan: WorkingPlan) -> int:
    """A node at a station that breaks a rule, or one that is moved, or now and then any."""
    rng, nodes = plan.rng, plan.net.nodes
    while plan.suspect_count and uniform(rng) < plan.focus:
        at = below(rng, plan.suspect_count)
        station = plan.suspects[at]
        if is_violated(plan, station) and plan.length[station]:
            if below(rng, plan.params.reorder_odds) == 0:
                _reorder_station(plan, station, plan.reorder_tries)
            return plan.sequence[station, below(rng, plan.length[station])]
        plan.suspect_count -= 1
        plan.is_suspect[station], plan.suspects[at] = 0, plan.suspects[plan.suspect_count]
    for _ in range(plan.params.draws):
        node = nodes[below(rng, len(nodes))]
        if moves_at(plan.net, plan.current, node, place_of(plan, node)):
            break
    return node


@inline
def _own_change(plan: WorkingPlan, node: int, source: int, target: int) -> float:
    """In the cost of moves and of precedence, when only this node changes place."""
    moves = moves_at(plan.net, plan.current, node, target) - moves_at(plan.net, plan.current, node, source)
    return plan.move_price * moves + arc_cost(plan, node, target >> 1) - arc_cost(plan, node, source >> 1)


@inline
def _best_exchange(plan: WorkingPlan, node: int, tolerance: float, noise: float) -> int:
    """Proposes the relocation or swap of a single task that the loads and the prices speak most for."""
    net, windows, source = plan.net, plan.windows, place_of(plan, node)
    here, relief = source >> 1, plan.penalty[source] * plan.overload[source]
    best, best_target, best_other = math.inf, -1, -1
    first, last = max(windows.first[node], here - plan.params.reach), min(windows.last[node], here + plan.params.reach)
    for target in range(2 * first, 2 * last + 2):
        there = target >> 1
        if target == source or not usable_sides(net, node, windows.open_sides[there]) >> (target & 1) & 1:
            continue
        if is_barred(windows.barred, node, there):
            continue
        change = _own_change(plan, node, source, target) - relief - plan.penalty[target] * plan.overload[target]
        if change > tolerance + plan.move_price:
            continue
        plan.steps += 1
        for position in range(-1, plan.length[there]):
            other = plan.sequence[there, position] if position >= 0 else -1
            if other >= 0 and (plan.places.side[other] != target & 1 or net.partner[other] >= 0):
                continue
            cost = change + swap_cost(plan, node, other, -1, source, target)
            if other >= 0:
                if cost > tolerance + plan.move_price or not net.sides[other] >> (source & 1) & 1:
                    continue
                if here < windows.first[other] or here > windows.last[other] or is_barred(windows.barred, other, here):
                    continue
                cost += _own_change(plan, other, target, source)
            if cost <= tolerance:
                cost += noise * uniform(plan.rng)
                if cost < best:
                    best, best_target, best_other = cost, target, other
    if best_target < 0:
        return 0
    count = relocate(plan, 0, node, best_target)
    return relocate(plan, count, best_other, source) if best_other >= 0 else count


@inline
def _any_exchange(plan: WorkingPlan, node: int) -> int:
    rng, here, reach = plan.rng, plan.places.station[node], plan.params.reach
    first, last = plan.windows.first[node], plan.windows.last[node]
    there, side = here + below(rng, reach + 1) - below(rng, reach + 1), below(rng, 2)
    if (
        plan.current.station[node] >= 0
        and moves_at(plan.net, plan.current, node, place_of(plan, node))
        and below(rng, 2)
    ):
        there, side = plan.current.station[node], plan.current.side[node] if plan.current.side[node] >= 0 else side
    return random_swap(plan, node, 2 * min(max(there, first), last) + allowed_side(plan, node, side))


@inline
def _adapted(plan: WorkingPlan, penalty: float, broken: bool, least: float) -> float:
    """What stays broken grows dearer, and the rest slowly cheaper."""
    params = plan.params
    return min(max(penalty * (params.growth if broken else params.relief), least), params.dearest * least)


@subroutine
def _adapt_penalties(plan: WorkingPlan, least: float) -> None:
    for place in range(len(plan.penalty)):
        plan.penalty[place] = _adapted(plan, plan.penalty[place], plan.overload[place] > 0, least)
    for i in range(len(plan.net.nodes)):
        node = plan.net.nodes[i]
        plan.arc_penalty[node] = _adapted(plan, plan.arc_penalty[node], plan.broken_arcs[node] > 0, least)
    plan.clash_price = _adapted(plan, plan.clash_price, plan.clashes > 0, least * plan.least_clash_price)
    plan.steps += len(plan.net.nodes) >> 6


@kernel
def rebalance(plan: WorkingPlan, steps: int, temperature: float, least_penalty: float) -> None:
    """Anneals for about `steps` at one temperature, and then adapts the penalties once."""
    if plan.steps == 0:
        count_violations(plan)
        for station in range(len(plan.length)):
            _reorder_station(plan, station, plan.params.first_reorder_tries)
    end = plan.steps + steps
    while plan.steps < end:
        plan.steps += 1
        node, tolerance = _pick(plan), -temperature * math.log(uniform(plan.rng))
        single = plan.net.partner[node] < 0 and plan.groups.next_tied[node] == node
        if below(plan.rng, plan.params.random_swap_odds if single else 2) and plan.net.partner[node] < 0:
            count = _best_exchange(plan, node, tolerance, 4 * temperature)
        else:
            count = _any_exchange(plan, node)
        if count and try_exchange(plan, count, tolerance):
            suspect(plan, plan.exchange.source[0] >> 1)
            suspect(plan, plan.exchange.target[0] >> 1)
    _adapt_penalties(plan, least_penalty)
    for station in range(len(plan.length)):
        plan.violated[station] = is_violated(plan, station)
        if plan.violated[station]:
            suspect(plan, station)

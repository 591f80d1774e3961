"""Simulated annealing of a working plan: it removes overload, and lowers moves and unevenness if they have a price."""

import math

from taktline_service.jit import inline, kernel, subroutine
from taktline_service.jit.rng import below, uniform

from ..network.groups import clashes
from ..network.launch import launch_overload
from ..network.objectives import moves_at
from .exchange import try_exchange
from .neighbourhoods import allowed_side, guided_swap, random_swap, relocate
from .violations import adapt_penalties, pick_node, suspect
from .working_plan import WorkingPlan, place_of, station_cost, time_station, window


@subroutine
def _keep_if_best(plan: WorkingPlan) -> None:
    if plan.overloaded or plan.clashes or plan.moves > plan.max_moves:
        return
    no_better = plan.moves == plan.best_moves and plan.unevenness + 1e-9 >= plan.best_unevenness
    if plan.has_best and (plan.moves > plan.best_moves or no_better):
        return
    plan.has_best, plan.best_moves, plan.best_unevenness = True, plan.moves, plan.unevenness
    for station in range(len(plan.length)):
        for position in range(plan.length[station]):
            node = plan.sequence[station, position]
            plan.best[0, node], plan.best[1, node], plan.best[2, node] = station, plan.places.side[node], position
    plan.steps += len(plan.net.time) >> 5


@subroutine
def count_violations(plan: WorkingPlan) -> None:
    for station in range(len(plan.length)):
        left, right = time_station(plan, plan.sequence[station], plan.length[station], station)
        plan.overload[2 * station], plan.overload[2 * station + 1] = left, right
        plan.overloaded += (left > 0) + (right > 0)
        suspect(plan, station)
        if plan.launch_price:
            nodes, count = plan.sequence[station], plan.length[station]
            overload = launch_overload(plan.launch, plan.capacity, plan.schedule, plan.places.side, nodes, count)
            plan.launch.overload[station] = overload
    for i in range(len(plan.net.nodes)):
        plan.clashes += clashes(plan.net, plan.groups, plan.places, plan.net.nodes[i])
    plan.clashes = (plan.clashes >> 1) + plan.tools.shortage
    plan.steps += 1


@inline
def _propose(plan: WorkingPlan, node: int, tolerance: float) -> int:
    rng, here, source = plan.rng, plan.places.station[node], place_of(plan, node)
    tied = plan.groups.next_tied[node] != node and below(rng, 2) == 0
    first, last = (plan.windows.first[node], plan.windows.last[node]) if tied else window(plan, node)
    first, last = max(first, here - plan.params.reach), min(last, here + plan.params.reach)
    target = 2 * (first + below(rng, last - first + 1)) + allowed_side(plan, node, below(rng, 2))
    if plan.move_price and moves_at(plan.net, plan.current, node, source):
        station, side = plan.current.station[node], plan.current.side[node]
        if station >= 0 and below(rng, 2):
            target = 2 * min(max(station, first), last) + allowed_side(plan, node, side if side >= 0 else target & 1)
        tolerance += plan.move_price
    if target == source:
        if (plan.net.side_count == 1 and not plan.net.changeovers.present) or (
            station_cost(plan, here) == 0 and below(rng, 4)
        ):
            return 0
        return relocate(plan, 0, node, target)
    if tied or plan.net.partner[node] >= 0 or below(rng, plan.params.random_swap_odds) == 0:
        return random_swap(plan, node, target)
    return guided_swap(plan, node, target, tolerance)


@kernel
def anneal(plan: WorkingPlan, steps: int, temperature: float) -> None:
    """Anneals for about `steps`. With no price on moves or unevenness it returns at the first valid plan."""
    if plan.steps == 0:
        count_violations(plan)
    end = plan.steps + steps
    _keep_if_best(plan)
    while plan.steps < end and (not plan.has_best or plan.move_price or plan.uneven_price):
        if plan.steps >= plan.reweigh_at:
            adapt_penalties(plan)
        plan.steps += 1
        tolerance = -temperature * math.log(uniform(plan.rng))
        count = _propose(plan, pick_node(plan), tolerance)
        if count and try_exchange(plan, count, tolerance):
            suspect(plan, plan.exchange.source[0] >> 1)
            suspect(plan, plan.exchange.target[0] >> 1)
            _keep_if_best(plan)

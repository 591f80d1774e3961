"""Simulated annealing of a staffed plan. A fault that lasts grows dearer, which pushes the search on."""

import math

from taktline_service.jit import Record, inline, kernel, subroutine, width
from taktline_service.jit.rng import below, uniform

from ...straight.network.groups import clashes
from ...straight.network.tools import lacks_tool
from .changes import adopt, cost_within, forget, settle, shared_faults, touch
from .neighbourhoods import move_operator, move_person, move_tasks, reorder
from .working_plan import StaffedPlan, node_faults, place_of, put_in_order, slowness_at


class AnnealParams(Record):
    temperature: float = 0.0  # in ticks
    pressure: float = 0.05  # by how much a weight grows at a time
    relief: float = 0.01  # and the share of its growth that it loses otherwise
    dearest: float = 8.0
    visits: int = 400  # steps for each node, between two changes of the weights
    focus: float = 0.7  # the share of moves that begin at a fault
    people: float = 0.08  # the share of moves of a person
    operators: float = 0.04  # and of an operator with their tasks
    orders: float = 0.2  # and within a station's order, where that is timed


@inline
def _adapted(params: AnnealParams, weight: float, is_broken: bool) -> float:
    return min(weight * (1 + params.pressure), params.dearest) if is_broken else weight + (1 - weight) * params.relief


@inline
def _breaks_a_rule(plan: StaffedPlan, node: int) -> bool:
    place, partner = place_of(plan, node), plan.net.partner[node]
    return (
        node_faults(plan, node)[0] + clashes(plan.net, plan.groups, plan.places, node) > 0
        or not slowness_at(plan, node, place)
        or (partner >= 0 and not slowness_at(plan, partner, place ^ 1))
        or (plan.tools.tool_at[node] < plan.tools.tool_at[node + 1] and lacks_tool(plan.tools, place >> 1))
        or (plan.spare_copies < 0 and plan.schedule.benches[node] > 1)
    )


@subroutine
def _reweigh(plan: StaffedPlan, params: AnnealParams) -> None:
    """Adapts the weights, lists the nodes at a fault, and works out all costs afresh."""
    for place in range(len(plan.team)):
        person = plan.team[place, 0]
        plan.penalty[person] = _adapted(params, plan.penalty[person], plan.overload[place] > 0)
    plan.suspect_count = 0
    for i in range(len(plan.net.nodes)):
        node = plan.net.nodes[i]
        is_broken = _breaks_a_rule(plan, node)
        plan.weight[node] = _adapted(params, plan.weight[node], is_broken)
        plan.suspects[plan.suspect_count], place = node, place_of(plan, node)
        plan.suspect_count += is_broken or plan.overload[place] + plan.timed * plan.overload[place ^ 1] > 0
    for station in range(len(plan.copies)):
        for side in range(plan.net.side_count):
            touch(plan, 2 * station + side)
    cost_within(plan, math.inf)
    adopt(plan)
    forget(plan)
    near = min(len(plan.net.nodes), 4 * plan.suspect_count + 20) if plan.suspect_count else len(plan.net.nodes)
    plan.reweigh_at = plan.steps + params.visits * near + 30 * len(plan.lead)


@subroutine
def _count_faults(plan: StaffedPlan) -> None:
    """But for the operators' own. An arc or a clash is counted as its later node is put in."""
    station = plan.places.station
    plan.faults, twice = shared_faults(plan), 0
    for i in range(len(plan.net.nodes)):
        node = plan.net.nodes[i]
        plan.faults += node_faults(plan, node)[0]
        twice += clashes(plan.net, plan.groups, plan.places, node)
        for k in range(plan.net.before_at[node], plan.net.before_at[node + 1]):
            plan.faults -= station[plan.net.before[k]] > station[node]
    plan.faults += twice >> 1


@subroutine
def _keep_if_best(plan: StaffedPlan) -> None:
    cost = 0.0
    for place in range(len(plan.team)):
        cost += plan.cost[place]
    if plan.has_best and (plan.moves > plan.best_moves or (plan.moves == plan.best_moves and cost >= plan.best_cost)):
        return
    plan.has_best, plan.best_moves, plan.best_cost = True, plan.moves, cost * (1 - 1e-12)
    for station in range(len(plan.copies)):
        for position in range(put_in_order(plan, station)):
            node = plan.sequence[position]
            plan.best[0, node], plan.best[1, node], plan.best[2, node] = station, plan.places.side[node], position
    for place in range(len(plan.team)):
        for seat in range(width(plan.team)):
            plan.best_team[place, seat] = plan.team[place, seat]
    plan.steps += 4 * len(plan.lead)


@inline
def _pick_node(plan: StaffedPlan, params: AnnealParams) -> int:
    if plan.suspect_count and uniform(plan.rng) < params.focus:
        return plan.suspects[below(plan.rng, plan.suspect_count)]
    return plan.net.nodes[below(plan.rng, len(plan.net.nodes))]


@kernel
def anneal_staffed(plan: StaffedPlan, params: AnnealParams, steps: int) -> None:
    """Anneals for about `steps`. With no price on moves or unevenness it returns at the first plan without a fault."""
    change, end, goes_on = plan.change, plan.steps + steps, plan.prices.move > 0 or plan.prices.unevenness > 0
    if plan.steps == 0:
        _count_faults(plan)
    _reweigh(plan, params)
    kept = True
    while plan.steps < end:
        if kept and plan.faults == 0 and plan.moves <= plan.max_moves:
            _keep_if_best(plan)
            if not goes_on:
                return
        if plan.steps >= plan.reweigh_at:
            _reweigh(plan, params)
        node, kind = _pick_node(plan, params), uniform(plan.rng)
        key = plan.key[node]
        if kind < params.people:
            move_person(plan, node)
        elif kind < params.people + params.operators:
            move_operator(plan, node)
        elif plan.timed and kind > 1 - params.orders:
            reorder(plan, node)
        else:
            move_tasks(plan, node)
            plan.key[node] = uniform(plan.rng) if plan.timed else key
        plan.steps += 2
        kept = change.places > 0 and settle(plan, -params.temperature * math.log(uniform(plan.rng)))
        if not kept:
            plan.key[node] = key

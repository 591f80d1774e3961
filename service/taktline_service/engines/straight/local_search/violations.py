"""Keeps the annealer near the stations that break a rule, so that the rest of a long line stays valid."""

from taktline_service.jit import inline
from taktline_service.jit.rng import below, uniform

from ..network.groups import clashes
from ..network.tools import lacks_tool
from .working_plan import WorkingPlan


@inline
def suspect(plan: WorkingPlan, station: int) -> None:
    if not plan.is_suspect[station]:
        plan.is_suspect[station], plan.suspects[plan.suspect_count] = 1, station
        plan.suspect_count += 1


@inline
def is_violated(plan: WorkingPlan, station: int) -> bool:
    found = plan.overload[2 * station] + plan.overload[2 * station + 1]
    for position in range(plan.length[station] if plan.clashes and not found else 0):
        found += clashes(plan.net, plan.groups, plan.places, plan.sequence[station, position])
    for position in range(plan.length[station] if plan.arc_price and not found else 0):
        found += plan.broken_arcs[plan.sequence[station, position]]
    return found > 0 or lacks_tool(plan.tools, station)


@inline
def pick_node(plan: WorkingPlan) -> int:
    """A node near a station that is overloaded or holds a clash, or any node when there is none."""
    rng = plan.rng
    while plan.suspect_count and uniform(rng) < plan.focus:
        at = below(rng, plan.suspect_count)
        station = plan.suspects[at]
        if is_violated(plan, station):
            station += below(rng, plan.params.around + 1) - below(rng, plan.params.around + 1)
            if station >= 0 and station < len(plan.length) and plan.length[station]:
                return plan.sequence[station, below(rng, plan.length[station])]
        else:
            plan.suspect_count -= 1
            plan.is_suspect[station], plan.suspects[at] = 0, plan.suspects[plan.suspect_count]
    return plan.net.nodes[below(rng, len(plan.net.nodes))]


@inline
def adapt_penalties(plan: WorkingPlan) -> None:
    """A violation that lasts grows dearer, which pushes it on to places that may have room."""
    params, stations = plan.params, len(plan.length)
    for place in range(2 * stations):
        if plan.overload[place]:
            plan.penalty[place] = min(plan.penalty[place] * (1 + params.pressure), params.dearest)
        else:
            plan.penalty[place] += (1 - plan.penalty[place]) * params.pressure
    if plan.clashes:
        plan.clash_price = min(plan.clash_price * (1 + params.pressure), params.dearest * plan.least_clash_price)
    else:
        plan.clash_price += (plan.least_clash_price - plan.clash_price) * params.pressure
    near = min(params.around * (plan.overloaded + plan.clashes + 1), stations)
    plan.reweigh_at = plan.steps + stations + params.visits * near * len(plan.net.time) // stations

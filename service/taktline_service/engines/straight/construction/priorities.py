"""Works out what a pass prefers: each node's value to a partial plan, and its appeal to a load."""

import math
from typing import NamedTuple

import numpy as np

from taktline_service.problem.arrays import EITHER, NO_LIMIT, NONE, Floats, Ints, Layout
from taktline_service.search.aim import Aim

from ..bounds import Bounds
from ..network.arrays import Windows
from ..network.lists import packed
from .layer import Priorities
from .params import BeamParams
from .urgency import deadlines


class Scope(NamedTuple):
    """What a pass has to place."""

    nodes: Ints
    windows: Windows  # counted from where the pass begins
    current: Layout  # the places that moves are counted from


def new_priorities(bounds: Bounds, aim: Aim, params: BeamParams, scope: Scope, worth: Floats | None) -> Priorities:
    """`worth` adds to what placing each node is worth, in cycles."""
    graph, problem = bounds.graph, bounds.problem
    resources = graph.resources(aim.cycle)
    ticks = aim.cycle / resources.capacity
    sizes = graph.per_node(resources.need) * ticks
    # The resource that is scarcest counts the most. Plain models are all about as scarce.
    weights = (sizes.sum(axis=0) / sizes.sum(axis=0).max()) ** (params.scarcity * problem.terms.changes_fit)
    weights /= weights.sum()
    mean, longest = sizes @ weights, np.minimum((resources.need * ticks).max(axis=1) / aim.cycle, 1)
    reach = _reach(bounds, aim, params, scope, ticks * weights)
    sided, paired = graph.sides != EITHER, problem.partner != NONE
    peak, releases = sizes.max(axis=1) - mean, np.diff(graph.directions[params.backward].after_at)
    bonus = params.size_bonus * longest + params.side_bonus * sided + params.pair_bonus * paired
    value = mean * (1 + bonus + params.reach_bonus * reach) + params.peak_bonus * peak
    value += aim.cycle * params.release_bonus * (releases - params.usual_successors)
    value += 0 if worth is None else aim.cycle * worth
    appeal = params.size_appeal * mean + params.peak_appeal * peak
    appeal += aim.cycle * (params.reach_appeal * reach + params.side_appeal * sided)
    tick_value = value[scope.nodes].sum() / max(mean[scope.nodes].sum(), 1) + params.lag_price
    chain, deadline = _chains_and_deadlines(bounds, aim, params, scope)
    starts, loads = _current_loads(scope)
    return Priorities(
        work=graph.per_node(graph.time).sum(axis=1),
        size=mean,
        appeal=appeal.copy(),
        value=value.copy(),
        plain_appeal=appeal,
        plain_value=value,
        chain=chain,
        deadline=deadline,
        turn=_turns(bounds, params, scope, mean / (aim.cycle * problem.side_count)),
        ticks=ticks,
        copy_price=params.copy_price * tick_value * aim.cycle * problem.side_count,
        current=np.column_stack((scope.current.station, problem.current_side, 1 + paired)),
        current_load_at=starts,
        current_load=loads,
    )


def _reach(bounds: Bounds, aim: Aim, params: BeamParams, scope: Scope, weights: Floats) -> Floats:
    graph, onwards = bounds.graph, bounds.closures(aim.cycle)[params.backward].work_onwards
    reach = onwards[:, : len(weights)] @ weights / (aim.cycle * bounds.problem.side_count)
    if graph.has_rules:  # a deadline is as pressing as the work that would fill the line behind it
        reach = np.maximum(reach, aim.stations - scope.windows.last - 0.5)
    reach = graph.per_cluster(reach)
    return reach - reach[scope.nodes].min()


def _chains_and_deadlines(bounds: Bounds, aim: Aim, params: BeamParams, scope: Scope) -> tuple[Floats, Floats]:
    graph, problem = bounds.graph, bounds.problem
    never = np.full(problem.size, math.inf)
    if not (params.urgency_bonus or params.urgency_appeal):
        return np.zeros(problem.size), never
    arcs = graph.chain_lengths(params.backward)
    span = bounds.packing(aim.cycle)[0] / max(arcs.max(), 1)  # of an arc, in stations
    if not graph.has_rules:
        return arcs * span, never
    ruled = problem.first_station > 0 if params.backward else problem.last_station < problem.max_stations - 1
    last = np.where(graph.per_node(ruled.astype(np.int64)) > 0, scope.windows.last, NO_LIMIT)
    due = deadlines(graph.directions[params.backward], last, params.deadline_lead * span)
    return graph.per_cluster(arcs * span), -graph.per_cluster(-due)


def _turns(bounds: Bounds, params: BeamParams, scope: Scope, stations: Floats) -> Floats:
    turn = np.zeros(len(stations))
    if params.turn_bonus:
        nodes = scope.nodes[np.argsort(bounds.graph.positions[scope.nodes] * (-1 if params.backward else 1))]
        turn[nodes] = np.where(np.isnan(bounds.graph.positions[nodes]), NONE, stations[nodes].cumsum())
    return turn


def _current_loads(scope: Scope) -> tuple[Ints, Ints]:
    current, stations = scope.current, len(scope.windows.open_sides)
    nodes = scope.nodes[np.argsort(current.rank[scope.nodes], kind="stable")]
    nodes = nodes[(current.station[nodes] != NONE) & (current.station[nodes] < stations)]
    return packed(np.column_stack((current.station[nodes], 2 * nodes + current.side[nodes])), stations)

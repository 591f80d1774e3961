"""Trying one exchange of nodes between two stations, or within one."""

import math

from taktline_service.jit import inline, subroutine
from taktline_service.jit.rng import below

from ..network.arrays import usable_sides
from ..network.barred import is_barred
from ..network.fit import least_overload
from ..network.groups import clashes
from ..network.launch import launch_overload
from ..network.objectives import moves_at, shift_real_load
from .reorder import allowed_positions, reorder
from .working_plan import (
    WorkingPlan,
    count_broken_arcs,
    least_station_cost,
    priced,
    shift,
    station_cost,
    time_station,
    window,
)


@inline
def _insert(plan: WorkingPlan, row: int, node: int) -> bool:
    """Puts the node at a random position between its predecessors and successors."""
    exchange = plan.exchange
    nodes, length = exchange.sequence[row], exchange.length[row]
    first, last = allowed_positions(plan, nodes, length, node)
    if first > last or length == len(nodes):
        return False
    chosen = first + below(plan.rng, last - first + 1)
    for position in range(length, chosen, -1):
        nodes[position] = nodes[position - 1]
    nodes[chosen] = node
    exchange.length[row] = length + 1
    return True


@inline
def _arrange(plan: WorkingPlan, count: int, row: int, station: int) -> int:
    """Writes the station's new sequence. Returns how many nodes it gained, or -1 if they have no position."""
    exchange, length = plan.exchange, 0
    for position in range(plan.length[station]):
        node, stays = plan.sequence[station, position], True
        for i in range(count):
            stays &= node != exchange.node[i]
        exchange.sequence[row, length] = node
        length += stays
    exchange.length[row] = length
    for i in range(count):
        if exchange.target[i] >> 1 == station and not _insert(plan, row, exchange.node[i]):
            return -1
    return exchange.length[row] - length


@inline
def _retime(plan: WorkingPlan, count: int, row: int, station: int, limit: float) -> float:
    """The cost of the first new sequence found within `limit`, or else something above it."""
    exchange = plan.exchange
    for _ in range(plan.params.positions_tried):
        gained = _arrange(plan, count, row, station)
        if gained < 0:
            break
        if plan.net.side_count == 1 and not plan.net.has_terms:  # a lone operator never waits
            left, right = least_overload(plan.load, 2 * station, plan.room, 2 * station), 0
        else:
            plan.steps += 2
            left, right = time_station(plan, exchange.sequence[row], exchange.length[row], station)
        if plan.schedule.copies[exchange.length[row]] > plan.copies[station]:
            break
        cost = priced(plan, station, left, right)
        if cost <= limit:
            exchange.overload[row, 0], exchange.overload[row, 1] = left, right
            return cost
        if plan.reorder_tries and (plan.net.side_count == 2 or plan.net.changeovers.present):
            return reorder(plan, row, station, limit, plan.reorder_tries)
        if gained == 0:
            break
    return math.inf


@inline
def adopt(plan: WorkingPlan, row: int, station: int) -> None:
    exchange = plan.exchange
    plan.length[station] = exchange.length[row]
    for position in range(exchange.length[row]):
        plan.sequence[station, position] = exchange.sequence[row, position]
    for side in range(2):
        plan.overloaded += int(exchange.overload[row, side] > 0) - int(plan.overload[2 * station + side] > 0)
        plan.overload[2 * station + side] = exchange.overload[row, side]


@inline
def _allowed(plan: WorkingPlan, count: int) -> bool:
    """Whether precedence and the rules allow each node its new place."""
    for i in range(count):
        node, station, side = plan.exchange.node[i], plan.exchange.target[i] >> 1, plan.exchange.target[i] & 1
        first, last = (plan.windows.first[node], plan.windows.last[node]) if plan.arc_price else window(plan, node)
        if station < first or station > last or is_barred(plan.windows.barred, node, station):
            return False
        if not usable_sides(plan.net, node, plan.windows.open_sides[station]) >> side & 1:
            return False
    return True


@inline
def _launch_overload(plan: WorkingPlan, here: int, there: int) -> float:
    return plan.launch.overload[here] + (plan.launch.overload[there] if there != here else 0.0)


@subroutine
def _try_launch(plan: WorkingPlan, here: int, there: int, spare: float) -> bool:
    """Whether the launch order's overload in the new sequences costs no more than `spare`. If so, it is noted."""
    launch, exchange, sides, at_here = plan.launch, plan.exchange, plan.places.side, 0.0
    plan.steps += 8
    at_there = launch_overload(launch, plan.capacity, plan.schedule, sides, exchange.sequence[0], exchange.length[0])
    if here != there and plan.launch_price * at_there <= spare:
        at_here = launch_overload(launch, plan.capacity, plan.schedule, sides, exchange.sequence[1], exchange.length[1])
    if plan.launch_price * (at_here + at_there) > spare:
        return False
    change = at_here + at_there - _launch_overload(plan, here, there)
    plan.unevenness += change * plan.launch_price / plan.uneven_price
    launch.overload[here] = at_here
    launch.overload[there] = at_there
    return True


@inline
def try_exchange(plan: WorkingPlan, count: int, tolerance: float) -> bool:
    """Makes the exchange if it is allowed and raises the cost by no more than `tolerance`."""
    net, exchange = plan.net, plan.exchange
    here, there = exchange.source[0] >> 1, exchange.target[0] >> 1
    clash_change, move_change, uneven_change, spare = -plan.tools.shortage, 0, 0.0, tolerance
    for i in range(count):
        node, source, target = exchange.node[i], exchange.source[i], exchange.target[i]
        clash_change -= clashes(net, plan.groups, plan.places, node)
        shift(plan, node, source, target)
        clash_change += clashes(net, plan.groups, plan.places, node)
        if plan.arc_price:
            spare -= count_broken_arcs(plan, node, source >> 1, target >> 1)
        if plan.move_price:
            move_change += moves_at(net, plan.current, node, target) - moves_at(net, plan.current, node, source)
        if plan.uneven_price:
            uneven_change += shift_real_load(net, plan.real, node, source, target)
    plan.steps += 1
    clash_change += plan.tools.shortage

    spare += station_cost(plan, here) + (station_cost(plan, there) if there != here else 0.0)
    spare -= plan.clash_price * clash_change + plan.move_price * move_change + plan.uneven_price * uneven_change
    if plan.launch_price:
        spare += plan.launch_price * _launch_overload(plan, here, there)
    least_here = least_station_cost(plan, here) if there != here else 0.0
    good = least_here + least_station_cost(plan, there) <= spare and _allowed(plan, count)
    rows = 1 if there == here else 2
    for row in range(rows):
        if good:
            spare -= _retime(plan, count, row, here if row else there, spare if row else spare - least_here)
            good = spare >= 0
    if good and plan.launch_price:
        good = _try_launch(plan, here, there, spare)

    if good:
        for row in range(rows):
            adopt(plan, row, here if row else there)
        plan.clashes += clash_change
        plan.moves += move_change
        plan.unevenness += uneven_change
    else:
        for i in range(count):
            shift(plan, exchange.node[i], exchange.target[i], exchange.source[i])
            if plan.arc_price:
                count_broken_arcs(plan, exchange.node[i], exchange.target[i] >> 1, exchange.source[i] >> 1)
            if plan.uneven_price:
                shift_real_load(net, plan.real, exchange.node[i], exchange.target[i], exchange.source[i])
    return good

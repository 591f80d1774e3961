"""Making a move step by step, and then keeping or undoing it."""

from taktline_service.jit import inline, subroutine, width

from ...straight.network.arrays import assign
from ...straight.network.groups import clashes
from ...straight.network.objectives import moves_at
from ...straight.network.tools import move_tools
from .working_plan import StaffedPlan, head_of, node_faults, place_of, weigh_load, weigh_waits


@inline
def touch(plan: StaffedPlan, place: int) -> None:
    """Waits and copies make the facing place change too."""
    change, both = plan.change, plan.net.side_count == 2 and (plan.timed or width(plan.team) > 1)
    if not change.mark[place]:
        for each in range(place & ~1 if both else place, 1 + (place | 1 if both else place)):
            change.mark[each], change.touched[change.places] = 1, each
            change.places += 1


@inline
def _relink(plan: StaffedPlan, task: int, source: int, target: int) -> None:
    following, preceding, head = plan.following, plan.preceding, head_of(plan, target)
    following[preceding[task]], preceding[following[task]] = following[task], preceding[task]
    following[task], preceding[task] = following[head], head
    preceding[following[head]] = task
    following[head] = task
    if len(plan.tools.spare):
        move_tools(plan.tools, task, source >> 1, target >> 1)


@subroutine
def _recount_copies(plan: StaffedPlan, station: int) -> None:
    copies = 1
    for place in range(2 * station, 2 * station + 2):
        task = plan.following[head_of(plan, place)]
        while task != head_of(plan, place):
            copies, task = max(copies, plan.schedule.benches[task]), plan.following[task]
    plan.spare_copies += plan.copies[station] - copies
    plan.copies[station] = copies


@inline
def _put(plan: StaffedPlan, node: int, source: int, target: int) -> None:
    _relink(plan, node, source, target)
    if plan.net.partner[node] >= 0:
        _relink(plan, plan.net.partner[node], source ^ 1, target ^ 1)
    assign(plan.net, plan.places, node, target >> 1, target & 1)
    if plan.schedule.benches[node] > 1:
        _recount_copies(plan, source >> 1)
        _recount_copies(plan, target >> 1)


@inline
def shared_faults(plan: StaffedPlan) -> int:
    """Those that are no one node's."""
    return plan.tools.shortage + max(-plan.spare_copies, 0)


@subroutine
def shift(plan: StaffedPlan, node: int, target: int) -> None:
    net, change, source = plan.net, plan.change, place_of(plan, node)
    if change.nodes == len(change.node):
        return
    change.node[change.nodes], change.source[change.nodes] = node, source
    change.nodes += 1
    count, weight = node_faults(plan, node)
    others = clashes(net, plan.groups, plan.places, node) + shared_faults(plan)
    _put(plan, node, source, target)
    new_count, new_weight = node_faults(plan, node)
    others = clashes(net, plan.groups, plan.places, node) + shared_faults(plan) - others
    change.faults += new_count - count + others
    change.price += plan.prices.fault * (new_weight - weight + others * plan.weight[node])
    if plan.prices.move:
        change.moves += moves_at(net, plan.current, node, target) - moves_at(net, plan.current, node, source)
    touch(plan, source)
    touch(plan, target)
    if net.partner[node] >= 0:
        touch(plan, source ^ 1)
        touch(plan, target ^ 1)
    plan.steps += 4


@inline
def _reseat(plan: StaffedPlan, seat: int, person: int) -> int:
    """Returns who sat there."""
    place, number = seat // width(plan.team), seat % width(plan.team)
    former, plan.team[place, number] = plan.team[place, number], person
    plan.seat_of[former], plan.seat_of[person] = -1, seat
    touch(plan, place)
    return former


@inline
def _exchange(plan: StaffedPlan, seat: int, other: int) -> int:
    """Returns what to give as `other` to undo it."""
    if other < 0:
        return ~_reseat(plan, seat, ~other)
    person = _reseat(plan, other, len(plan.seat_of) - 1)
    _reseat(plan, other, _reseat(plan, seat, person))
    return other


@subroutine
def exchange_people(plan: StaffedPlan, seat: int, other: int) -> None:
    """`other` is another seat, or the complement of a person who has none."""
    change = plan.change
    if change.exchanges < len(change.seat) and seat != other:
        change.seat[change.exchanges, 0], change.seat[change.exchanges, 1] = seat, _exchange(plan, seat, other)
        change.exchanges += 1


@inline
def adopt(plan: StaffedPlan) -> None:
    change = plan.change
    for i in range(change.places):
        place = change.touched[i]
        plan.faults += int(change.overload[place] > 0) - int(plan.overload[place] > 0)
        plan.faults += change.unable[place] - plan.unable[place]
        plan.cost[place], plan.overload[place] = change.cost[place], change.overload[place]
        plan.unable[place] = change.unable[place]
    plan.faults += change.faults
    plan.moves += change.moves


@inline
def forget(plan: StaffedPlan) -> None:
    change = plan.change
    for i in range(change.places):
        change.mark[change.touched[i]] = 0
    change.nodes = change.exchanges = change.places = change.faults = change.moves = 0
    change.price = 0.0


@subroutine
def cost_within(plan: StaffedPlan, limit: float) -> bool:
    """Weighs the touched places, for as long as their cost stays within the limit."""
    change = plan.change
    for i in range(change.places):
        if limit < 0:
            return False
        limit -= weigh_load(plan, change.touched[i])
    for i in range(change.places // plan.net.side_count if plan.timed else 0):
        if limit < 0:
            return False
        limit -= weigh_waits(plan, change.touched[i * plan.net.side_count] >> 1)
    return limit >= 0


@inline
def settle(plan: StaffedPlan, tolerance: float) -> bool:
    """Keeps the move if it raises the cost by no more than `tolerance`, and else undoes it."""
    change = plan.change
    limit = tolerance - change.price - plan.prices.move * change.moves
    for i in range(change.places):
        limit += plan.cost[change.touched[i]]
    kept = cost_within(plan, limit)
    if kept:
        adopt(plan)
    else:
        for i in range(change.nodes - 1, -1, -1):
            _put(plan, change.node[i], place_of(plan, change.node[i]), change.source[i])
        for i in range(change.exchanges - 1, -1, -1):
            _exchange(plan, change.seat[i, 0], change.seat[i, 1])
    forget(plan)
    return kept

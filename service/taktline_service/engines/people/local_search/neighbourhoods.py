"""The moves that are proposed: of tasks, of people, and of people with their tasks."""

from taktline_service.jit import inline, subroutine, width
from taktline_service.jit.rng import below, uniform

from .changes import exchange_people, shift, touch
from .working_plan import StaffedPlan, head_of, place_of, slowness_at

_REACH = 3  # stations that a task or an operator may go in one move, where nothing points further


@inline
def _able_person(plan: StaffedPlan, task: int) -> int:
    """Or nobody."""
    first, count = plan.skills.able_at[task], plan.skills.able_at[task + 1] - plan.skills.able_at[task]
    return plan.skills.able[first + below(plan.rng, count)] if count else len(plan.seat_of) - 1


@inline
def _near_place(plan: StaffedPlan, node: int) -> int:
    """Mostly between the node's predecessors and successors."""
    net, station, rng = plan.net, plan.places.station, plan.rng
    first, last = plan.windows.first[node], plan.windows.last[node]
    for i in range(net.before_at[node], net.before_at[node + 1]):
        first = max(first, station[net.before[i]])
    for i in range(net.after_at[node], net.after_at[node + 1]):
        last = min(last, station[net.after[i]])
    stray = below(rng, 4) == 0
    first, last = max(min(first, last) - stray, 0), min(max(first, last) + stray, len(plan.copies) - 1)
    if first <= station[node] <= last and below(rng, 8):
        first, last = max(first, station[node] - _REACH), min(last, station[node] + _REACH)
    side = below(rng, 2)
    return 2 * (first + below(rng, last - first + 1)) + (side if net.sides[node] >> side & 1 else 1 - side)


@subroutine
def _able_place(plan: StaffedPlan, node: int) -> int:
    """Another place for the node, if a few tries find one whose people can do it. Or else any that is near."""
    source = place_of(plan, node)
    is_rare = plan.skills.able_at[node + 1] - plan.skills.able_at[node] <= 2 * _REACH
    target = source
    for _ in range(3):
        seat = plan.seat_of[_able_person(plan, node)] if is_rare and below(plan.rng, 2) else -1
        target = seat // width(plan.team) if seat >= 0 else _near_place(plan, node)
        if target != source and slowness_at(plan, node, target):
            break
    plan.steps += 4
    return target


@inline
def _list_tasks(plan: StaffedPlan, place: int, count: int) -> int:
    """Adds those that are in no pair to the `count` that are held."""
    task = plan.following[head_of(plan, place)]
    while task != head_of(plan, place):
        plan.change.held[count] = task
        count, task = count + (plan.net.partner[task] < 0), plan.following[task]
    return count


@inline
def _shift_tied(plan: StaffedPlan, node: int, target: int) -> None:
    """Mostly with those that must share its station, which keep their sides relative to it."""
    flip, member = (place_of(plan, node) ^ target) & 1, plan.groups.next_tied[node]
    if member != node and below(plan.rng, 4):
        while member != node:
            side = plan.places.side[member] ^ flip
            shift(plan, member, target & ~1 | (side if plan.net.sides[member] >> side & 1 else 1 - side))
            member = plan.groups.next_tied[member]
    shift(plan, node, target)


@subroutine
def move_tasks(plan: StaffedPlan, node: int) -> None:
    """The node goes elsewhere, and up to two of the tasks there make room: to its old place, or onwards."""
    rng, source, target = plan.rng, place_of(plan, node), _able_place(plan, node)
    if plan.prices.move and plan.current.station[node] >= 0 and below(rng, 3) == 0:
        side = plan.current.side[node] if plan.current.side[node] >= 0 else target & 1
        target = 2 * min(plan.current.station[node], len(plan.copies) - 1) + side
    elif not slowness_at(plan, node, target) and slowness_at(plan, node, source) and below(rng, 8):
        return
    if target == source:
        return
    held, count, kept = plan.change.held, _list_tasks(plan, target, 0), 0
    onwards = below(rng, 4) == 0
    for i in range(count):
        held[kept] = task = held[i]
        kept += onwards or (slowness_at(plan, task, source) > 0 and plan.net.sides[task] >> (source & 1) & 1 == 1)
    _shift_tied(plan, node, target)
    for _ in range(min((below(rng, 6) + 2) // 3, kept)):
        at, kept = below(rng, kept), kept - 1
        other, held[at] = held[at], held[kept]
        _shift_tied(plan, other, _able_place(plan, other) if onwards else source)


@subroutine
def _swap_operators(plan: StaffedPlan, one: int, other: int) -> None:
    """The people of two places change over with their tasks. A pair stays."""
    count = _list_tasks(plan, one, 0)
    for i in range(_list_tasks(plan, other, count)):
        shift(plan, plan.change.held[i], other if i < count else one)
    for seat in range(width(plan.team)):
        exchange_people(plan, one * width(plan.team) + seat, other * width(plan.team) + seat)


@subroutine
def _swap_stations(plan: StaffedPlan, one: int, other: int) -> None:
    for side in range(plan.net.side_count):
        _swap_operators(plan, 2 * one + side, 2 * other + side)
    count = 0
    for i in range(2 * (plan.net.side_count - 1)):
        head = head_of(plan, 2 * (other if i else one))
        task = plan.following[head]
        while task != head:
            plan.change.held[count] = plan.lead[task]
            count, task = count + (plan.net.partner[task] >= 0), plan.following[task]
    for i in range(count):
        node = plan.change.held[i]
        shift(plan, node, 2 * (one + other - plan.places.station[node]) + plan.places.side[node])


@subroutine
def move_operator(plan: StaffedPlan, node: int) -> None:
    """The node's operator or station goes where the node could be: in exchange, or with those between closing up."""
    source, target, kind = place_of(plan, node), _near_place(plan, node), below(plan.rng, 4)
    here, there = source >> 1, target >> 1
    if kind < 2 or here == there:
        if source != target:
            _swap_operators(plan, source, target)
        return
    step = 1 if there > here else -1
    for _ in range(min(abs(there - here), 2 * _REACH)):
        if kind == 2:
            _swap_stations(plan, here, here + step)
        else:
            _swap_operators(plan, 2 * here + (source & 1), 2 * (here + step) + (source & 1))
        here += step


@inline
def _hand_over(plan: StaffedPlan, place: int) -> None:
    """Sends on the tasks that the place's new people cannot do."""
    for i in range(_list_tasks(plan, place, 0)):
        task = plan.change.held[i]
        target = place if slowness_at(plan, task, place) else _able_place(plan, task)
        if target != place and slowness_at(plan, task, target):
            shift(plan, task, target)


@subroutine
def move_person(plan: StaffedPlan, node: int) -> None:
    """Someone who can do one of the node's tasks takes it over: at its place, or with it at a place nearby."""
    rng, seats, partner = plan.rng, width(plan.team), plan.net.partner[node]
    task = partner if partner >= 0 and below(rng, 2) else node
    person, source = _able_person(plan, task), place_of(plan, task)
    place = _near_place(plan, node) if partner < 0 and below(rng, 3) == 0 else source
    seat, former = place * seats + below(rng, plan.copies[place >> 1]), plan.seat_of[person]
    is_empty = plan.team[place, seat % seats] == len(plan.seat_of) - 1
    if person == len(plan.seat_of) - 1 or former == seat:
        return
    if former < 0 and is_empty:  # no more seats may be filled, so another is given up
        former = plan.seat_of[below(rng, len(plan.seat_of) - 1)]
        if former < 0:
            return
        exchange_people(plan, former, ~person)
    if former >= 0 and former // seats != place and below(rng, 2):
        _swap_operators(plan, place, former // seats)
        if place_of(plan, task) != place and partner < 0:
            shift(plan, task, place)
        return
    exchange_people(plan, seat, former if former >= 0 else ~person)
    if place != source:
        shift(plan, task, place)
    if below(rng, 2):
        _hand_over(plan, place)
        if former >= 0:
            _hand_over(plan, former // seats)


@inline
def reorder(plan: StaffedPlan, node: int) -> None:
    plan.key[node] = uniform(plan.rng)
    touch(plan, place_of(plan, node))

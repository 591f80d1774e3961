"""Looks for an order in which a station's load fits, with its waits, changeovers and groups."""

import math

from taktline_service.jit import Floats, Ints, IntTable, Record, inline, subroutine, width
from taktline_service.jit.rng import Rng, below

from ...straight.network.arrays import Network, Places, assign
from ...straight.network.fit import Capacity, overload
from ...straight.network.groups import Groups, clashes
from ...straight.network.timing import Schedule, append, busy_time, remove
from ..skill_table import SkillTable, dress, slowest_of

_WAITING = 6.0  # the weight of time that is lost, beside a later start
_PAIR = 0.6  # cycles of work that a pair is taken to hold up


class Ordering(Record):
    """A *load* is a length, and then 2 * node + side for each node."""

    skills: SkillTable
    schedule: Schedule  # its network's times are rewritten for those who have the tasks
    capacity: Capacity
    room: IntTable
    groups: Groups
    places: Places  # station 0 for the load's nodes, and else none
    members: IntTable  # [team, seat]
    team: Ints  # [side]
    trial: Ints  # a load
    tail: Floats  # [node]: the longest chain of work that it holds up at the station
    waiting: Ints  # [node]: its predecessors at the station that are not in the order yet
    rng: Rng
    hopeless: float  # cycles of overload at which no other order is tried. It falls with each try
    tries: int = 0  # at other orders than the first
    steps: int = 0


@inline
def _work(ordering: Ordering, node: int) -> int:
    net, work = ordering.schedule.net, 0
    for model in range(width(net.time)):
        work += net.time[node, model]
    return work


@inline
def _keeps_groups(ordering: Ordering, node: int, is_whole: bool) -> bool:
    member = ordering.groups.next_tied[node]
    while is_whole and member != node and ordering.places.station[member] == 0:
        member = ordering.groups.next_tied[member]
    return (member == node or not is_whole) and not clashes(
        ordering.schedule.net, ordering.groups, ordering.places, node
    )


@inline
def _measure_tails(ordering: Ordering, load: Ints) -> None:
    net, changed = ordering.schedule.net, True
    while changed:
        changed = False
        for at in range(load[0], 0, -1):
            node = load[at] >> 1
            held_up = ordering.tail[node] + _work(ordering, node)
            for i in range(net.before_at[node], net.before_at[node + 1]):
                other = net.before[i]
                if ordering.places.station[other] == 0 and ordering.tail[other] < held_up:
                    ordering.tail[other], changed = held_up, True


@inline
def _list_schedule(ordering: Ordering, load: Ints) -> None:
    """Takes next the node that can start soonest and holds up the most."""
    schedule, net, count = ordering.schedule, ordering.schedule.net, load[0]
    for at in range(1, count + 1):
        node = load[at] >> 1
        ordering.waiting[node] = 0
        for i in range(net.before_at[node], net.before_at[node + 1]):
            ordering.waiting[node] += ordering.places.station[net.before[i]] == 0
    for depth in range(count):
        best, least = 0, math.inf
        for at in range(depth + 1, count + 1):
            node, side = load[at] >> 1, load[at] & 1
            if not ordering.waiting[node]:
                append(schedule, depth, node, side)
                remove(schedule, node)
                own, facing = 2 * depth + side, 2 * depth + 1 - side
                start = busy_time(schedule, own + 2) - _work(ordering, node)
                lost = start - busy_time(schedule, own) + busy_time(schedule, facing + 2) - busy_time(schedule, facing)
                lost -= _work(ordering, net.partner[node]) if net.partner[node] >= 0 else 0
                score = start + _WAITING * lost - ordering.tail[node]
                best, least = (at, score) if score < least else (best, least)
                ordering.steps += 6
        load[best], load[depth + 1] = load[depth + 1], load[best]
        node = load[depth + 1] >> 1
        append(schedule, depth, node, load[depth + 1] & 1)
        for i in range(net.after_at[node], net.after_at[node + 1]):
            ordering.waiting[net.after[i]] -= 1
    for at in range(1, count + 1):
        remove(schedule, load[at] >> 1)


@subroutine
def _overload(ordering: Ordering, load: Ints) -> int:
    schedule, count = ordering.schedule, load[0]
    for depth in range(count):
        append(schedule, depth, load[depth + 1] >> 1, load[depth + 1] & 1)
    for depth in range(count):
        remove(schedule, load[depth + 1] >> 1)
    ordering.steps += 4 * count
    over = overload(ordering.capacity, schedule, 2 * count, ordering.room, 0)
    return over + overload(ordering.capacity, schedule, 2 * count + 1, ordering.room, 0)


@inline
def _descend(ordering: Ordering, load: Ints, over: int) -> int:
    """Carries random nodes some way along the order. One that may not be passed is carried on instead."""
    net, trial = ordering.schedule.net, ordering.trial
    for tries in range(ordering.tries):
        if over == 0 or over * (1 + 4 * tries / ordering.tries) > ordering.hopeless * ordering.capacity.cycle:
            break
        for at in range(load[0] + 1):
            trial[at] = load[at]
        at, to = 1 + below(ordering.rng, load[0]), 1 + below(ordering.rng, load[0])
        while at != to:
            left = at if at < to else at - 1
            if not depends(net, trial[left + 1] >> 1, trial[left] >> 1):
                trial[left], trial[left + 1] = trial[left + 1], trial[left]
            at += 1 if at < to else -1
        tried = _overload(ordering, trial)
        for at in range(load[0] + 1 if tried <= over else 0):
            load[at] = trial[at]
        over = min(over, tried)
    return over


@inline
def depends(net: Network, node: int, other: int) -> bool:
    found = False
    for i in range(net.before_at[node], net.before_at[node + 1]):
        found |= net.before[i] == other
    return found


@subroutine
def find_order(ordering: Ordering, load: Ints, copies: int, is_whole: bool) -> float:
    """Reorders the load, and returns its overload in cycles. Unless it `is_whole`, the facing side is yet to come."""
    net, skills, keeps_groups, over = ordering.schedule.net, ordering.skills, True, math.inf
    ordering.schedule.copies[0] = copies
    for at in range(1, load[0] + 1):
        task, side = load[at] >> 1, load[at] & 1
        assign(net, ordering.places, task, 0, side)
        # Both sides are surely free together only at the start, so a pair goes early.
        ordering.tail[task] = _PAIR * ordering.capacity.cycle * len(skills.shares) if net.partner[task] >= 0 else 0.0
        for _ in range(1 + (net.partner[task] >= 0)):
            dress(skills, net, task, slowest_of(skills, ordering.members[ordering.team[side]], copies, task))
            task, side = net.partner[task], 1 - side
    for at in range(1, load[0] + 1):
        keeps_groups &= _keeps_groups(ordering, load[at] >> 1, is_whole)
    if keeps_groups:
        _measure_tails(ordering, load)
        _list_schedule(ordering, load)
        over = _descend(ordering, load, _overload(ordering, load)) / ordering.capacity.cycle
    for at in range(1, load[0] + 1):
        assign(net, ordering.places, load[at] >> 1, -1, 0)
    return over

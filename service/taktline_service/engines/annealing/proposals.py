"""The changes that the annealer tries: one task goes elsewhere, or two trade places."""

from taktline_service.jit import Ints, Record, inline, subroutine, width
from taktline_service.jit.rng import Rng, below
from taktline_service.jit.vectors import (
    VECTOR_SIZE,
    Vector,
    count_bits,
    highest,
    lowest_bit,
    maximum,
    read,
    repeat,
    total,
)

from .judging import is_move, stations_off
from .timing import side_of, usual_slots
from .working_plan import BROKEN_RULES, EXTRA_COPIES, WorkingPlan, put_in, stop_at, stop_of, take_out, touch


class Proposal(Record):
    plan: WorkingPlan
    rng: Rng
    task: int = 0
    station: int = 0
    slots: int = 0
    other: int = -1  # goes to the task's station
    other_slots: int = 0
    low: int = 0  # the stops, or the positions, that precedence allows
    high: int = 0
    marks: Ints  # [task]: `mark` on a predecessor, and its negative on a successor
    mark: int = 0
    pushed: Ints


@inline
def _find_stops(proposal: Proposal, task: int, moved: int, moved_to: int) -> None:
    """As if `moved` had gone already."""
    plan, tasks = proposal.plan, proposal.plan.tasks
    low, high = 0, plan.stations * (1 + tasks.is_u) - 1
    for at in range(tasks.lead_link_at[task], tasks.lead_link_at[task + 1]):
        low = max(low, moved_to if tasks.lead_link[at] == moved else stop_of(plan, tasks.lead_link[at]))
    for at in range(tasks.lead_link_at[tasks.size + task], tasks.lead_link_at[tasks.size + task + 1]):
        high = min(high, moved_to if tasks.lead_link[at] == moved else stop_of(plan, tasks.lead_link[at]))
    proposal.low, proposal.high = low, high


@inline
def _any_of(rng: Rng, slots: int) -> int:
    for _ in range(below(rng, count_bits(slots))):
        slots &= slots - 1
    return slots & -slots


@inline
def _draw_slots(proposal: Proposal, task: int, station: int, preferred: int) -> int:
    """Operators on one side, drawn first from the preferred ones. 0 if there are too few."""
    plan, drawn = proposal.plan, 0
    usable = plan.open_slots[station] & plan.tasks.usable[task]
    for _ in range(plan.tasks.needs[task]):
        if not usable:
            return 0
        drawn |= _any_of(proposal.rng, usable & preferred if usable & preferred else usable)
        usable &= side_of(plan, drawn) & ~drawn
    return drawn


@inline
def _may_go(plan: WorkingPlan, task: int, station: int) -> bool:
    if plan.count[station] == width(plan.order) and station != plan.station[task]:
        return False
    return not plan.tasks.has_rules or stations_off(plan, task, station) <= stations_off(plan, task, plan.station[task])


@inline
def propose(proposal: Proposal, task: int, swaps: bool, homewards: bool, stays: bool) -> bool:
    """Draws a place that precedence allows, and with `swaps` a task there. False if nothing comes of it."""
    plan, tasks, rng = proposal.plan, proposal.plan.tasks, proposal.rng
    _find_stops(proposal, task, -1, 0)
    stop, preferred = proposal.low + below(rng, proposal.high - proposal.low + 1), 0
    if stays:
        stop, preferred = stop_of(plan, task), plan.slots[task] | usual_slots(plan, task)
    elif homewards and 0 <= tasks.home[task] < plan.stations:
        preferred = usual_slots(plan, task)
        stop = stop_at(plan, tasks.home[task], _any_of(rng, preferred))
        if not proposal.low <= stop <= proposal.high:
            return False
    station, other = min(stop, 2 * plan.stations - 1 - stop), -1
    if swaps and plan.count[station]:
        other = plan.order[station, below(rng, plan.count[station])]
        preferred = preferred if preferred else plan.slots[other]
    proposal.task, proposal.station, proposal.other = task, station, other
    proposal.slots = _draw_slots(proposal, task, station, 1 << (stop != station) if tasks.is_u else preferred)
    if not proposal.slots or other == task or not _may_go(plan, task, station):
        return False
    if other < 0:
        return True
    proposal.other_slots = _draw_slots(proposal, other, plan.station[task], 0 if tasks.is_u else plan.slots[task])
    _find_stops(proposal, other, task, stop)
    stop = stop_at(plan, plan.station[task], proposal.other_slots)
    if tasks.is_u and proposal.other_slots and not proposal.low <= stop <= proposal.high:
        proposal.other_slots, stop = 3 - proposal.other_slots, 2 * plan.stations - 1 - stop
    return (
        proposal.other_slots != 0 and proposal.low <= stop <= proposal.high and _may_go(plan, other, plan.station[task])
    )


@inline
def added_moves(proposal: Proposal) -> int:
    plan, tasks, task, other = proposal.plan, proposal.plan.tasks, proposal.task, proposal.other
    origin = plan.station[task]
    added = int(is_move(tasks, task, proposal.station, proposal.slots)) - int(
        is_move(tasks, task, origin, plan.slots[task])
    )
    if other >= 0:
        added += int(is_move(tasks, other, origin, proposal.other_slots))
        added -= int(is_move(tasks, other, proposal.station, plan.slots[other]))
    return added


@inline
def _busy_after(proposal: Proposal, station: int, slot: int, at: int) -> Vector:
    """Twice the slot's load, and its waits as they are."""
    plan, task, other = proposal.plan, proposal.task, proposal.other
    row, change = station * plan.tasks.slots + slot, repeat(0)
    times = plan.team[row] * plan.tasks.size
    if station == proposal.station and proposal.slots >> slot & 1:
        change = change + read(plan.tasks.time, times + task, at)
    if station == plan.station[task] and plan.slots[task] >> slot & 1:
        change = change - read(plan.tasks.time, times + task, at)
    if other >= 0 and station == plan.station[task] and proposal.other_slots >> slot & 1:
        change = change + read(plan.tasks.time, times + other, at)
    if other >= 0 and station == proposal.station and plan.slots[other] >> slot & 1:
        change = change - read(plan.tasks.time, times + other, at)
    return read(plan.busy, row, at) + change + change


@inline
def likely_growth(proposal: Proposal, station: int) -> float:
    """Of the station's excess, from loads alone. Most proposals fail by this, and need no timing."""
    plan, task, other = proposal.plan, proposal.task, proposal.other
    growth, twice = -plan.figures[station, BROKEN_RULES] * plan.rule_price, 0
    copies = max(
        1 + int(plan.figures[station, EXTRA_COPIES]),
        plan.tasks.benches[task],
        plan.tasks.benches[max(other, 0)] * (other >= 0),
    )
    window = plan.windows[copies]
    if plan.tasks.is_u:
        peaks = 0
        for leg in range(2):
            peak = 0
            for at in range(0, width(plan.busy), VECTOR_SIZE):
                peak = max(peak, highest(_busy_after(proposal, station, leg, at)))
            peaks += peak + 4 * plan.tasks.crossing * (peak > 0 and peaks > 0)
        return growth + max(peaks / 2 - window, 0.0) - plan.overload[2 * station]
    rest = 0
    if station == proposal.station:
        rest |= proposal.slots | (plan.slots[other] if other >= 0 else 0)
    if station == plan.station[task]:
        rest |= plan.slots[task] | (proposal.other_slots if other >= 0 else 0)
    while rest:
        slot, rest = lowest_bit(rest), rest & rest - 1
        growth -= plan.overload[station * plan.tasks.slots + slot]
        for at in range(0, width(plan.busy), VECTOR_SIZE):
            twice += total(maximum(_busy_after(proposal, station, slot, at) - repeat(2 * window), repeat(0)))
    return growth + twice / 2


@inline
def _find_positions(proposal: Proposal, task: int, station: int) -> None:
    plan, tasks = proposal.plan, proposal.plan.tasks
    proposal.mark += 1
    for at in range(tasks.lead_link_at[task], tasks.lead_link_at[task + 1]):
        proposal.marks[tasks.lead_link[at]] = proposal.mark
    for at in range(tasks.lead_link_at[tasks.size + task], tasks.lead_link_at[tasks.size + task + 1]):
        proposal.marks[tasks.lead_link[at]] = -proposal.mark
    proposal.low, proposal.high = 0, plan.count[station]
    for position in range(plan.count[station]):
        other = plan.order[station, position]
        if abs(proposal.marks[other]) == proposal.mark and (not tasks.is_u or plan.slots[other] == plan.slots[task]):
            if proposal.marks[other] < 0:
                proposal.high = position
                return
            proposal.low = position + 1


@subroutine
def _move(proposal: Proposal, task: int, station: int, slots: int, position: int) -> int:
    """As near to the position as precedence allows, or anywhere if that is negative. Returns where it stood."""
    plan, old = proposal.plan, take_out(proposal.plan, task)
    plan.slots[task] = slots
    if plan.tasks.follower[task] >= 0:
        plan.slots[plan.tasks.follower[task]] = 0
    _find_positions(proposal, task, station)
    if position < 0:
        position = proposal.low + below(proposal.rng, proposal.high - proposal.low + 1)
    put_in(plan, task, station, min(max(position, proposal.low), proposal.high))
    return old


@inline
def carry_out(proposal: Proposal) -> None:
    """On trial."""
    plan, task, other = proposal.plan, proposal.task, proposal.other
    origin, position = plan.station[task], -1
    touch(plan, proposal.station)
    touch(plan, origin)
    if other >= 0 and below(proposal.rng, 4):
        position = 0
        while plan.order[proposal.station, position] != other:
            position += 1
    position = _move(proposal, task, proposal.station, proposal.slots, position)
    if other >= 0:
        _move(proposal, other, origin, proposal.other_slots, position)


@inline
def trade_tails(proposal: Proposal, task: int) -> bool:
    """On trial: the task's operator and another swap all their work from here on, as far as sides allow."""
    plan, tasks, station = proposal.plan, proposal.plan.tasks, proposal.plan.station[task]
    others = plan.open_slots[station] & tasks.usable[task] & ~plan.slots[task]
    if tasks.is_u or not others or not plan.slots[task]:
        return False
    both = _any_of(proposal.rng, plan.slots[task]) | _any_of(proposal.rng, others)
    crosses, reached = both & ~side_of(plan, both) != 0, False
    touch(plan, station)
    for position in range(plan.count[station]):
        each = plan.order[station, position]
        reached = reached or each == task
        is_free = tasks.needs[each] == 1 and tasks.follower[each] < 0 and both & ~tasks.usable[each] == 0
        if reached and count_bits(plan.slots[each] & both) == 1 and (is_free or not crosses):
            plan.slots[each] ^= both
    return True


@inline
def push(proposal: Proposal, task: int, way: int) -> bool:
    """On trial: the task goes one stop up or down the line, with all at its stop that must then go too."""
    plan, tasks, origin, stop = (
        proposal.plan,
        proposal.plan.tasks,
        proposal.plan.station[task],
        stop_of(proposal.plan, task),
    )
    station = min(stop + way, 2 * plan.stations - 1 - stop - way)
    if not 0 <= stop + way < plan.stations * (1 + tasks.is_u):
        return False
    proposal.mark += 1
    proposal.marks[task], count, length = proposal.mark, 0, plan.count[origin]
    for step in range(length):
        each = plan.order[origin, step if way > 0 else length - 1 - step]
        if proposal.marks[each] == proposal.mark and stop_of(plan, each) == stop:
            proposal.pushed[count], count = each, count + 1
            links = each + tasks.size * (way > 0)
            for at in range(tasks.lead_link_at[links], tasks.lead_link_at[links + 1]):
                proposal.marks[tasks.lead_link[at]] = proposal.mark
    if plan.count[station] + count > width(plan.order):
        return False
    touch(plan, origin)
    touch(plan, station)
    for at in range(count):
        slots = 1 << (stop + way != station) if tasks.is_u else 0
        _move(proposal, proposal.pushed[count - 1 - at], station, slots, 0 if way > 0 else tasks.size)
    return True

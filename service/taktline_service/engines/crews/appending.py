"""The schedule builder: it appends a task to a station's operators, as early as it can start on each model.

On a U the way out is built from its end, so there a task is ready once its successors are placed. Nobody waits on a U.
"""

import math

from taktline_service.engines.straight.network.changeovers import changeover
from taktline_service.jit import inline, subroutine, width

from .arrays import APART, APART_OPERATORS, ONE_OPERATOR, Station

NO_FIT = 1e300
_IDLE_PRICE = 0.5  # against starting later by as much
_SAFE_SIDE = 1 + 1e-12  # for an average, which is summed in doubles


@inline
def _changeover(station: Station, slot: int, one: int, other: int, returning: bool) -> int:
    """Between tasks that were appended in this order."""
    tasks = station.tasks
    if not tasks.changeovers.present or one < 0:
        return 0
    if tasks.is_u and slot == 1:
        return changeover(tasks.changeovers, other, one, returning)
    return changeover(tasks.changeovers, one, other, returning)


@subroutine
def _find_ends(station: Station, slot: int, task: int, row: int) -> None:
    """Fills `ends` for the slot, with the task added unless that is NONE."""
    tasks, backward = station.tasks, station.tasks.is_u and slot == 1
    for model in range(width(station.free)):
        adds = task >= 0 and station.duration[row, model] > 0
        end = float(station.start[row, model] + station.duration[row, model] if adds else station.free[slot, model])
        back = 0
        for other in range(width(station.free) * tasks.changeovers.present):
            opening, closing = (model, other) if backward else (other, model)
            first, last = station.first[slot, opening], station.last[slot, closing]
            first = task if first < 0 and task >= 0 and station.duration[row, opening] > 0 else first
            last = task if task >= 0 and station.duration[row, closing] > 0 else last
            if first >= 0:
                back = max(back, _changeover(station, slot, last, first, True))
        variance = station.variance[slot, model] + (tasks.variance[task] if adds else 0.0)
        station.ends[model] = end + back + math.sqrt(variance)


@subroutine
def _pace(station: Station, slot: int, task: int, row: int, demand: int) -> float:
    """The slot's average over a demand or, for NONE, its peak."""
    _find_ends(station, slot, task, row)
    pace = 0.0
    for model in range(width(station.free)):
        if demand < 0:
            pace = max(pace, station.ends[model])
        else:
            spare = station.spare[slot, model]
            spare += station.tasks.skipped[task] * station.duration[row, model] if task >= 0 else 0.0
            pace += station.tasks.shares[demand, model] * (station.ends[model] - spare) * _SAFE_SIDE
    return pace


@inline
def _keeps_pace(station: Station, slot: int, task: int, row: int) -> bool:
    tasks = station.tasks
    for limit in range(len(tasks.amounts)):
        used = station.used[slot, limit] + (station.used[1 - slot, limit] if tasks.is_u else 0)
        if used + tasks.uses[task, limit] > tasks.amounts[limit]:
            return False
    for demand in range(-1, len(tasks.shares) if tasks.has_pace_terms else -1):
        pace = _pace(station, slot, task, row, demand)
        if tasks.is_u and station.busy_slots >> 1 - slot & 1:
            pace += 2 * tasks.crossing + _pace(station, 1 - slot, -1, row, demand)
        if pace > (station.window if demand < 0 else station.cycle):
            return False
    return True


@inline
def _slots_for(station: Station, task: int) -> int:
    """The mask of those that the groups leave it, and from which it is ready."""
    tasks = station.tasks
    slots = station.open_slots
    if tasks.is_u:
        slots &= (station.waiting[0, task] == 0) | (station.waiting[1, task] == 0) << 1
    elif station.waiting[0, task]:
        return 0
    for at in range(tasks.group_at[task], tasks.group_at[task + 1]):
        kind, taken = tasks.group_kind[tasks.group[at]], station.group_slots[tasks.group[at]]
        if taken and (kind == APART or (kind == APART_OPERATORS and tasks.is_u)):
            return 0
        if taken and not tasks.is_u:
            slots &= taken if kind == ONE_OPERATOR else ~taken if kind == APART_OPERATORS else -1
    return slots if station.allowed[task] and not station.slots[task] else 0


@inline
def _ready(station: Station, task: int, model: int) -> int:
    """When precedence, cures and spaces let it start."""
    tasks, ready = station.tasks, 0
    for at in range(tasks.link_at[task], tasks.link_at[task + 1] if not tasks.is_u else 0):
        other = tasks.link[at]
        ready = max(ready, station.done[other, model] if station.slots[other] else 0)
        ready = max(ready, station.cured[other, model] - station.number * station.cycle)
    for at in range(tasks.space_at[task], tasks.space_at[task + 1]):
        space = tasks.space[at]
        ready = max(ready, station.taken[space & ~1, model], station.taken[space | 1, model] * (1 - (space & 1)))
    return ready


@inline
def _time_with(station: Station, task: int, row: int, slots: int, preferred: int) -> float:
    """Times the task on these operators, and returns what that costs: a late start, and their waiting for it."""
    tasks, cost = station.tasks, 0.0
    for model in range(width(station.free)):
        start, duration, free, count = station.done[task, model], 0, 0, 0
        for slot in range(len(station.person)):
            if slots >> slot & 1:
                duration = max(duration, tasks.time[station.person[slot] * tasks.size + task, model])
                at = station.free[slot, model] + _changeover(station, slot, station.last[slot, model], task, False)
                start, free, count = max(start, at), free + station.free[slot, model], count + 1
        station.start[row, model], station.duration[row, model] = start, duration
        if duration:
            if max(start + duration, start * (not tasks.is_u) + duration + tasks.machine[task]) > station.window:
                return NO_FIT
            cost += start + duration + _IDLE_PRICE * (count * start - free)
    return cost * (1 if slots & preferred else 1 + 9 * (preferred != 0))


@inline
def _all_keep_pace(station: Station, task: int, row: int, slots: int) -> bool:
    for slot in range(len(station.person)):
        if slots >> slot & 1 and not _keeps_pace(station, slot, task, row):
            return False
    return True


@subroutine
def _choose(station: Station, task: int, row: int, sides: int, preferred: int) -> float:
    """Finds the cheapest operators on one of the sides, and leaves the task timed on them."""
    tasks, usable = station.tasks, _slots_for(station, task)
    if not usable:
        return NO_FIT
    for model in range(width(station.free)):
        station.done[task, model] = _ready(station, task, model)
    least, best = NO_FIT, 0
    for side in range(len(station.person) // tasks.crew):
        team, cost = 0, NO_FIT
        for _ in range(tasks.needs[task] * ((sides & tasks.sides[task]) >> side & 1)):
            cost, added = NO_FIT, 0
            for slot in range(side * tasks.crew, (side + 1) * tasks.crew):
                if (usable & ~team) >> slot & 1 and tasks.able[station.person[slot], task]:
                    trial = _time_with(station, task, row, team | 1 << slot, preferred & ~team)
                    if trial < cost and _all_keep_pace(station, task, row, team | 1 << slot):
                        cost, added = trial, 1 << slot
            if not added:
                break
            team |= added
        if cost < least:
            least, best = cost, team
    station.chosen[row] = best
    if best:
        _time_with(station, task, row, best, 0)
    return least


@subroutine
def try_task(station: Station, task: int, preferred: int) -> float:
    """What appending it would cost, with its partner if it has one, or NO_FIT. `append` may follow."""
    tasks, partner = station.tasks, station.tasks.partner[task]
    if partner < 0:
        return _choose(station, task, 0, 3, preferred)
    facing = tasks.sides[partner]
    cost = _choose(station, task, 0, facing >> 1 | (facing & 1) << 1, preferred)
    if cost == NO_FIT or _choose(station, partner, 1, 1 if station.chosen[0] >> tasks.crew else 2, 0) == NO_FIT:
        return NO_FIT
    for model in range(width(station.free)):
        if station.duration[0, model] and station.duration[1, model]:
            start = max(station.start[0, model], station.start[1, model])
            station.start[0, model] = station.start[1, model] = start
            longer = max(
                station.duration[0, model] + tasks.machine[task], station.duration[1, model] + tasks.machine[partner]
            )
            if start + longer > station.window:
                return NO_FIT
    fits = _all_keep_pace(station, task, 0, station.chosen[0]) and _all_keep_pace(
        station, partner, 1, station.chosen[1]
    )
    return cost if fits else NO_FIT


@inline
def _count_links(station: Station, task: int, change: int) -> None:
    tasks = station.tasks
    for way in range(2):  # its successors wait for it, and on a U its predecessors too
        links = (1 - way) * tasks.size + task
        for at in range(tasks.link_at[links], tasks.link_at[links + 1] if way == 0 or tasks.is_u else 0):
            station.waiting[way, tasks.link[at]] += change


@inline
def _time_successors(station: Station, task: int, row: int, model: int) -> None:
    """A task that the model lacks passes on what its predecessors ask."""
    tasks, finish = station.tasks, station.start[row, model] + station.duration[row, model]
    done = cured = 0
    for at in range(tasks.link_at[task], tasks.link_at[task + 1]):
        other = tasks.link[at]
        done = max(done, station.done[other, model] if station.slots[other] else 0)
        cured = max(cured, station.cured[other, model])
    if station.duration[row, model]:
        done = finish + tasks.machine[task]
        cured = station.number * station.cycle + finish + tasks.cure[task] if tasks.cure[task] else cured
        for at in range(tasks.space_at[task], tasks.space_at[task + 1]):
            station.taken[tasks.space[at], model] = max(station.taken[tasks.space[at], model], done)
    station.done[task, model], station.cured[task, model] = done, cured


@subroutine
def _append_one(station: Station, task: int, row: int) -> None:
    tasks, slots = station.tasks, station.chosen[row]
    for model in range(width(station.free)):
        _time_successors(station, task, row, model)
    for slot in range(len(station.person)):
        if slots >> slot & 1:
            for model in range(width(station.free)):
                if station.duration[row, model]:
                    station.free[slot, model] = station.start[row, model] + station.duration[row, model]
                    station.first[slot, model] = task if station.first[slot, model] < 0 else station.first[slot, model]
                    station.last[slot, model] = task
                    station.variance[slot, model] += tasks.variance[task]
                    station.spare[slot, model] += tasks.skipped[task] * station.duration[row, model]
            for limit in range(len(tasks.amounts)):
                station.used[slot, limit] += tasks.uses[task, limit]
    for at in range(tasks.group_at[task], tasks.group_at[task + 1]):
        group = tasks.group[at]
        common = station.group_slots[group] and tasks.group_kind[group] == ONE_OPERATOR and not tasks.is_u
        station.group_slots[group] = (
            station.group_slots[group] & slots if common else station.group_slots[group] | slots
        )
        station.group_count[group] += 1
    station.busy_slots |= slots
    station.slots[task], station.order[station.count] = slots, task
    station.count += 1
    _count_links(station, task, -1)


@inline
def append(station: Station, task: int) -> None:
    """As `try_task` has just found."""
    _append_one(station, task, 0)
    if station.tasks.partner[task] >= 0:
        _append_one(station, station.tasks.partner[task], 1)


@subroutine
def empty(station: Station) -> None:
    for at in range(station.count):
        station.slots[station.order[at]] = 0
        _count_links(station, station.order[at], 1)
    station.count = station.busy_slots = 0
    for model in range(width(station.free)):
        for slot in range(len(station.person)):
            station.free[slot, model], station.first[slot, model], station.last[slot, model] = 0, -1, -1
            station.variance[slot, model] = station.spare[slot, model] = 0.0
        for space in range(len(station.taken)):
            station.taken[space, model] = 0
    for slot in range(len(station.person)):
        for limit in range(width(station.used)):
            station.used[slot, limit] = 0
    for group in range(len(station.group_slots)):
        station.group_slots[group] = station.group_count[group] = 0

"""How far a station is from keeping its pace and its rules, and what else it costs."""

import math

from taktline_service.engines.straight.network.changeovers import changeover
from taktline_service.jit import inline, subroutine, width
from taktline_service.jit.vectors import (
    VECTOR_SIZE,
    highest,
    lowest_bit,
    maximum,
    read,
    repeat,
    total,
    write,
)

from .arrays import APART, APART_OPERATORS, ONE_OPERATOR, TOGETHER, Tasks
from .timing import time_station
from .working_plan import BROKEN_RULES, ENDS, EXCESS, EXTRA_COPIES, MOVES, UNEVENNESS, WorkingPlan

_ROUNDING = 1 - 1e-14  # so that an average of doubles that fits exactly does fit; the reference has the last word
_FAR = 8  # broken rules that a group's station too many counts as, at most


@inline
def _add_up(plan: WorkingPlan, task: int) -> None:
    """The variance, in `ends`, and the rest that each of its operators sums."""
    tasks, rest = plan.tasks, plan.slots[task]
    while rest:
        slot, rest = lowest_bit(rest), rest & rest - 1
        for model in range(len(tasks.shares)):
            plan.ends[slot, model] += tasks.variance[task] * (plan.duration[task, model] > 0)
            plan.spare[slot, model] += tasks.skipped[task] * plan.duration[task, model]
        for limit in range(len(tasks.amounts)):
            plan.used[0 if tasks.is_u else slot, limit] += tasks.uses[task, limit]


@inline
def _find_ends(plan: WorkingPlan, station: int) -> None:
    """With the margin, and the way back to any model's first task."""
    tasks, models = plan.tasks, len(plan.tasks.shares)
    for slot in range(tasks.slots):
        for model in range(models):
            plan.ends[slot, model] = plan.spare[slot, model] = 0.0
        for limit in range(len(tasks.amounts)):
            plan.used[slot, limit] = 0
    for position in range(plan.count[station]):
        task = plan.order[station, position]
        while task >= 0:
            _add_up(plan, task)
            task = tasks.follower[task]
    for slot in range(tasks.slots):
        for model in range(models):
            back, last = 0, plan.last[slot, model]
            for other in range(models if last >= 0 else 0):
                if plan.first[slot, other] >= 0:
                    back = max(back, changeover(tasks.changeovers, last, plan.first[slot, other], True))
            plan.ends[slot, model] = plan.free[slot, model] + back + math.sqrt(plan.ends[slot, model])


@subroutine
def _overload_under_terms(plan: WorkingPlan, slot: int, legs: int, crossings: int) -> float:
    """Of the operator whose legs begin with this slot."""
    tasks, overload, peaks = plan.tasks, 0.0, float(crossings)
    for leg in range(slot, slot + legs):
        peak = 0.0
        for model in range(len(tasks.shares)):
            peak = max(peak, plan.ends[leg, model])
            overload += max(plan.ends[leg, model] - plan.copies * plan.exact_window, 0.0) * (legs == 1)
        peaks += peak
    overload += max(peaks - plan.exact_window, 0.0) * (legs > 1)
    for demand in range(len(tasks.demands)):
        mean = float(crossings)
        for leg in range(slot, slot + legs):
            for model in range(len(tasks.shares)):
                mean += tasks.demands[demand, model] * (plan.ends[leg, model] - plan.spare[leg, model])
        overload += max(mean * _ROUNDING - plan.copies * plan.cycle, 0.0) * len(tasks.shares)
    for limit in range(len(tasks.amounts)):
        overload += max(plan.used[slot, limit] - tasks.amounts[limit], 0) / max(tasks.amounts[limit], 1) * plan.cycle
    return overload


@inline
def _judge_operators(plan: WorkingPlan, station: int) -> None:
    tasks, row = plan.tasks, plan.stations + station
    for slot in range(tasks.slots):
        overload = 0
        for at in range(0, width(plan.free), VECTOR_SIZE):
            free = read(plan.free, slot, at)
            overload += total(maximum(free - repeat(plan.window), repeat(0)))
            plan.figures[row, ENDS] += total(free)
            write(plan.busy, row * tasks.slots + slot, at, free + read(plan.load, slot, at))
        excess = _overload_under_terms(plan, slot, 1, 0) if tasks.has_pace_terms else float(overload)
        plan.overload[row * tasks.slots + slot] = excess
        plan.figures[row, EXCESS] += excess


@inline
def _judge_legs(plan: WorkingPlan, station: int) -> None:
    tasks, row, inward, outward = plan.tasks, plan.stations + station, 0, 0
    for at in range(0, width(plan.free), VECTOR_SIZE):
        inward, outward = max(inward, highest(read(plan.free, 0, at))), max(outward, highest(read(plan.free, 1, at)))
        for leg in range(2):
            write(plan.busy, 2 * row + leg, at, read(plan.free, leg, at) + read(plan.load, leg, at))
    legs = 0
    for position in range(plan.count[station]):
        legs |= plan.slots[plan.order[station, position]]
    crossings = 2 * tasks.crossing * (legs == 3)
    peak = inward + outward + crossings
    excess = _overload_under_terms(plan, 0, 2, crossings) if tasks.has_pace_terms else max(peak - plan.window, 0) * 1.0
    plan.overload[2 * row], plan.figures[row, ENDS] = excess, peak
    plan.figures[row, EXCESS] += excess


@inline
def is_move(tasks: Tasks, task: int, station: int, slots: int) -> bool:
    numbers = (slots | slots >> tasks.crew) & (1 << tasks.crew) - 1
    elsewhere = slots & ~tasks.home_side[task] != 0 or tasks.home_slots[task] & ~numbers != 0
    return tasks.home[task] >= 0 and (tasks.home[task] != station or elsewhere)


@inline
def stations_off(plan: WorkingPlan, task: int, station: int) -> int:
    """How far this one is from those that the rules allow the task."""
    tasks = plan.tasks
    barred = tasks.barred[tasks.barred_row[task], min(station, width(tasks.barred) - 1)]
    return max(tasks.first_station[task] - station, station - tasks.last_station[task], barred)


@inline
def _rules_broken_by(plan: WorkingPlan, task: int, station: int) -> int:
    """With the tasks before it, for whose groups `group_slots` has a mask."""
    tasks, slots = plan.tasks, plan.slots[task]
    broken, rest = stations_off(plan, task, station), slots * tasks.has_people
    while rest:
        team = plan.team[station * tasks.slots + lowest_bit(rest)]
        broken += 1 - tasks.able[team, task] * (tasks.team_size[team] == plan.copies)
        rest &= rest - 1
    for at in range(tasks.group_at[task], tasks.group_at[task + 1]):
        group = tasks.group[at]
        kind, others = tasks.group_kind[group], plan.group_slots[group]
        if others:
            shared = others & slots != 0
            broken += kind == APART or (kind == APART_OPERATORS and shared) or (kind == ONE_OPERATOR and not shared)
        plan.group_slots[group] = others & slots if kind == ONE_OPERATOR and others & slots else others | slots
    return broken


@inline
def _judge_places(plan: WorkingPlan, station: int) -> None:
    tasks, broken, moves = plan.tasks, 2 * plan.lacking, 0
    for position in range(plan.count[station] if tasks.has_rules else 0):
        task = plan.order[station, position]
        while task >= 0:
            broken += _rules_broken_by(plan, task, station)
            moves += is_move(tasks, task, station, plan.slots[task])
            task = tasks.follower[task]
    for position in range(plan.count[station] if len(plan.group_slots) else 0):
        task = plan.order[station, position]
        while task >= 0:
            for at in range(tasks.group_at[task], tasks.group_at[task + 1]):
                plan.group_slots[tasks.group[at]] = 0
            task = tasks.follower[task]
    row = plan.stations + station
    plan.figures[row, BROKEN_RULES], plan.figures[row, MOVES] = broken, moves
    plan.figures[row, EXCESS] += broken * plan.rule_price


@inline
def _unevenness(plan: WorkingPlan) -> float:
    """The sum of squared idle times, as smoothness has it, over the cycle time."""
    tasks, squares = plan.tasks, 0.0
    for slot in range(1 if tasks.is_u else tasks.slots):
        own, works = 0.0, tasks.counts_idle_operators
        for model in range(len(tasks.shares)):
            load = plan.load[slot, model] + (plan.load[1, model] if tasks.is_u else 0)
            own, works = own + tasks.shares[model] * (plan.cycle - load) * (plan.cycle - load), works or load > 0
        squares += own * works
    return squares / plan.cycle


@subroutine
def judge(plan: WorkingPlan, station: int, chooses: bool, smooths: bool) -> None:
    """Times the station, and gives it the trial's figures."""
    row = plan.stations + station
    plan.figures[row, EXCESS], plan.figures[row, ENDS] = time_station(plan, station, chooses), 0.0
    plan.figures[row, EXTRA_COPIES] = plan.copies - 1
    if plan.tasks.has_pace_terms:
        _find_ends(plan, station)
    if plan.tasks.is_u:
        _judge_legs(plan, station)
    else:
        _judge_operators(plan, station)
    _judge_places(plan, station)
    plan.figures[row, UNEVENNESS] = _unevenness(plan) if smooths else 0.0


@subroutine
def scatter(plan: WorkingPlan, group: int) -> int:
    """How far a group is from being at few enough stations, going by the tasks that can most easily join others."""
    tasks, counts = plan.tasks, plan.group_count[group]
    surplus = plan.group_used[group] - tasks.group_stations[group]
    if tasks.group_kind[group] != TOGETHER or surplus <= 0:
        return 0
    least = tasks.size * plan.stations
    for at in range(tasks.group_at[tasks.size + group], tasks.group_at[tasks.size + group + 1]):
        station, distance = plan.station[tasks.group[at]], 1
        while distance < least and not (
            (station >= distance and counts[station - distance])
            or (station + distance < plan.stations and counts[station + distance])
        ):
            distance += 1
        least = min(least, counts[station] + distance - 1)
    return min(least, _FAR) + (surplus - 1) * _FAR

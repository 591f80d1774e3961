"""A plan that may break rules, and the means to change it on trial and to take that back.

A *stop* rises along the unit's way: on a straight line it is the station, and on a U each station has two.
"""

import numpy as np

from taktline_service.jit import Floats, FloatTable, Ints, IntTable, Record, inline, subroutine, width
from taktline_service.jit.vectors import aligned_zeros
from taktline_service.problem import NONE

from .arrays import Tasks

# A station's figures. Excess is in ticks, and a broken rule counts as `WorkingPlan.rule_price` of them.
EXCESS, BROKEN_RULES, MOVES, UNEVENNESS, ENDS, EXTRA_COPIES = range(6)
FIGURES = 6


class WorkingPlan(Record):
    """Tables by station or slot have a second half, for the trial."""

    tasks: Tasks
    cycle: int
    windows: Ints  # [copies]: the time that a station has for a unit, with the overrun
    exact_window: float  # of one copy
    stations: int
    rule_price: float
    open_slots: Ints  # [station]: a mask
    team: Ints  # [station * slots + slot]
    station: Ints  # [task]
    slots: Ints  # [task]: a mask; where it is 0, timing chooses
    count: Ints  # [station]
    order: IntTable  # [station, position]: leaders, in an order that precedence allows
    cured: IntTable  # [task, model]: when all is cured up to and with it, on the line's clock; 0 if that is past
    group_count: IntTable  # [group, station]
    group_used: Ints  # [group]: the stations that have its tasks
    figures: FloatTable  # [station, figure]
    overload: Floats  # [station * slots + slot]
    busy: IntTable  # [the same, model]: the load, and half the waits

    touched: Ints  # the stations that the trial has changed
    touched_count: int
    is_touched: Ints  # [station]
    kept_count: Ints
    kept_order: IntTable
    kept_slots: Ints
    cures_changed: bool

    # Of the station that was timed last.
    copies: int
    window: int
    start: Ints  # [task]: summed over the first models
    duration: IntTable  # [task, model]
    done: IntTable  # [task, model]: when its successors may start; 0 outside the station
    free: IntTable  # [slot, model]
    load: IntTable
    first: IntTable  # [slot, model]: the first task, or NONE
    last: IntTable
    arrival: IntTable  # [0, model]
    taken: IntTable  # [as `Tasks.space`, model]: until when
    ends: FloatTable  # [slot, model]
    spare: FloatTable
    used: IntTable  # [slot, limit]
    group_slots: Ints
    lacking: int  # operators, of tasks for which too few are open
    timed: int  # how many tasks have been, in all


def new_working_plan(tasks: Tasks, stations: int, most_tasks: int) -> WorkingPlan:
    """With room for `most_tasks` at a station, and none placed."""
    size, slots, models, groups = tasks.size, tasks.slots, width(tasks.time), len(tasks.group_kind)

    def ints(*shape: int) -> Ints:
        return aligned_zeros(shape)

    return WorkingPlan(
        tasks=tasks,
        cycle=0,
        windows=ints(int(tasks.benches.max()) + 1),
        exact_window=0,
        stations=stations,
        rule_price=0,
        open_slots=ints(stations),
        team=ints(stations * slots),
        station=ints(size) + NONE,
        slots=ints(size),
        count=ints(stations),
        order=ints(stations, most_tasks),
        cured=ints(size, models),
        group_count=ints(groups, stations),
        group_used=ints(groups),
        figures=np.zeros((2 * stations, FIGURES)),
        overload=np.zeros(2 * stations * slots),
        busy=ints(2 * stations * slots, models),
        touched=ints(stations),
        touched_count=0,
        is_touched=ints(stations),
        kept_count=ints(stations),
        kept_order=ints(stations, most_tasks),
        kept_slots=ints(size),
        cures_changed=False,
        copies=1,
        window=0,
        start=ints(size),
        duration=ints(size, models),
        done=ints(size + 1, models),
        free=ints(slots, models),
        load=ints(slots, models),
        first=ints(slots, models),
        last=ints(slots, models),
        arrival=ints(1, models),
        taken=ints(2 * tasks.space_count + 2, models),
        ends=np.zeros((slots, models)),
        spare=np.zeros((slots, models)),
        used=ints(slots, len(tasks.amounts)),
        group_slots=ints(groups),
        lacking=0,
        timed=0,
    )


@inline
def stop_at(plan: WorkingPlan, station: int, slots: int) -> int:
    return 2 * plan.stations - 1 - station if plan.tasks.is_u and slots == 2 else station


@inline
def stop_of(plan: WorkingPlan, task: int) -> int:
    return stop_at(plan, plan.station[task], plan.slots[task])


@subroutine
def touch(plan: WorkingPlan, station: int) -> None:
    """Comes before any change to the station."""
    if plan.is_touched[station]:
        return
    plan.is_touched[station], plan.touched[plan.touched_count] = 1, station
    plan.touched_count += 1
    plan.kept_count[station] = plan.count[station]
    for position in range(plan.count[station]):
        task = plan.kept_order[station, position] = plan.order[station, position]
        plan.kept_slots[task] = plan.slots[task]
        if plan.tasks.follower[task] >= 0:
            plan.kept_slots[plan.tasks.follower[task]] = plan.slots[plan.tasks.follower[task]]


@inline
def set_station(plan: WorkingPlan, task: int, station: int) -> None:
    tasks, old = plan.tasks, plan.station[task]
    plan.station[task] = station
    for at in range(tasks.group_at[task], tasks.group_at[task + 1]):
        group = tasks.group[at]
        if old >= 0:
            plan.group_count[group, old] -= 1
            plan.group_used[group] -= plan.group_count[group, old] == 0
        plan.group_used[group] += plan.group_count[group, station] == 0
        plan.group_count[group, station] += 1


@inline
def take_out(plan: WorkingPlan, task: int) -> int:
    """Of its station's order. Returns where it stood."""
    station, position = plan.station[task], 0
    while plan.order[station, position] != task:
        position += 1
    plan.count[station] -= 1
    for at in range(position, plan.count[station]):
        plan.order[station, at] = plan.order[station, at + 1]
    return position


@inline
def put_in(plan: WorkingPlan, task: int, station: int, position: int) -> None:
    for at in range(plan.count[station], position, -1):
        plan.order[station, at] = plan.order[station, at - 1]
    plan.order[station, position] = task
    plan.count[station] += 1
    set_station(plan, task, station)
    if plan.tasks.follower[task] >= 0:
        set_station(plan, plan.tasks.follower[task], station)


@inline
def _restore(plan: WorkingPlan, task: int, station: int) -> None:
    plan.slots[task] = plan.kept_slots[task]
    if plan.station[task] != station:
        set_station(plan, task, station)


@subroutine
def take_back(plan: WorkingPlan) -> None:
    for at in range(plan.touched_count):
        station = plan.touched[at]
        plan.count[station] = plan.kept_count[station]
        for position in range(plan.count[station]):
            task = plan.order[station, position] = plan.kept_order[station, position]
            _restore(plan, task, station)
            if plan.tasks.follower[task] >= 0:
                _restore(plan, plan.tasks.follower[task], station)


@inline
def end_trial(plan: WorkingPlan) -> None:
    for at in range(plan.touched_count):
        plan.is_touched[plan.touched[at]] = 0
    plan.touched_count, plan.cures_changed = 0, False


@inline
def keep_figures(plan: WorkingPlan, station: int) -> None:
    """Those of the trial."""
    slots = plan.tasks.slots
    for figure in range(FIGURES):
        plan.figures[station, figure] = plan.figures[plan.stations + station, figure]
    for row in range(station * slots, (station + 1) * slots):
        plan.overload[row] = plan.overload[plan.stations * slots + row]
        for model in range(width(plan.busy)):
            plan.busy[row, model] = plan.busy[plan.stations * slots + row, model]


@inline
def _may_pass(plan: WorkingPlan, task: int, earlier: int) -> bool:
    """Whether their order changes no time."""
    tasks = plan.tasks
    if plan.slots[task] & plan.slots[earlier] or tasks.space_bits[task] & tasks.space_bits[earlier]:
        return False
    for at in range(tasks.lead_link_at[task], tasks.lead_link_at[task + 1]):
        if tasks.lead_link[at] == earlier:
            return False
    return tasks.follower[task] < 0 and tasks.follower[earlier] < 0


@inline
def sort_by_start(plan: WorkingPlan, station: int) -> None:
    """So that a position in the order stands for a time in the cycle."""
    for position in range(1, plan.count[station]):
        task, at = plan.order[station, position], position
        while at and plan.start[plan.order[station, at - 1]] > plan.start[task]:
            if not _may_pass(plan, task, plan.order[station, at - 1]):
                break
            plan.order[station, at] = plan.order[station, at - 1]
            at -= 1
        plan.order[station, at] = task

"""The schedule builder: it takes a station's tasks in their order, and starts each as early as it can."""

from taktline_service.engines.straight.network.changeovers import changeover
from taktline_service.jit import inline, subroutine, width
from taktline_service.jit.vectors import (
    VECTOR_SIZE,
    Vector,
    count_bits,
    exceeds,
    highest,
    if_positive,
    lowest_bit,
    maximum,
    read,
    repeat,
    total,
    write,
)

from .working_plan import WorkingPlan, touch

_START_PRICE = 1024.0  # against the wait of the operator who is chosen


@inline
def side_of(plan: WorkingPlan, slots: int) -> int:
    """All the slots on the same side as these."""
    side = (1 << plan.tasks.crew) - 1
    return side if slots & side else side << plan.tasks.crew


@inline
def usual_slots(plan: WorkingPlan, task: int) -> int:
    """Those that the starting plan gives the task, or leaves open to it."""
    tasks = plan.tasks
    numbers = tasks.home_slots[task] | tasks.home_slots[task] << tasks.crew
    return tasks.home_side[task] & (numbers if numbers else -1)


@inline
def _after_predecessors(plan: WorkingPlan, task: int, at: int) -> Vector:
    tasks, ready, link = plan.tasks, repeat(0), plan.tasks.awaited_at[task]
    while link < tasks.awaited_at[task + 1]:
        ready = maximum(
            ready, maximum(read(plan.done, tasks.awaited[link], at), read(plan.done, tasks.awaited[link + 1], at))
        )
        link += 2
    return ready


@inline
def _cured_before(plan: WorkingPlan, task: int, at: int) -> Vector:
    tasks, cured = plan.tasks, repeat(0)
    for link in range(tasks.link_at[task], tasks.link_at[task + 1]):
        cured = maximum(cured, read(plan.cured, tasks.link[link], at))
    return cured


@subroutine
def _choose(plan: WorkingPlan, task: int, station: int, ready: Vector) -> int:
    """The operators with whom it starts soonest, and of those the ones who wait least for it.

    Those of the starting plan come first.
    """
    tasks, chosen = plan.tasks, 0
    usual = usual_slots(plan, task) * (tasks.home[task] == station)
    usable = plan.open_slots[station] & tasks.usable[task]
    if tasks.leader[task] != task:
        usable &= ~side_of(plan, plan.slots[tasks.leader[task]])
    for _ in range(tasks.needs[task]):
        least, best, rest = 1e300, 0, usable & ~chosen
        rest = rest & usual if rest & usual else rest
        while rest:
            free = read(plan.free, lowest_bit(rest), 0)
            start = maximum(ready, free)
            cost = _START_PRICE * total(start) + total(start - free)
            if cost < least:
                least, best = cost, rest & -rest
            rest &= rest - 1
        chosen |= best
        usable &= side_of(plan, chosen)
    return chosen


@subroutine
def _change_over(plan: WorkingPlan, task: int, slot: int, at: int) -> None:
    """Finds when the operator arrives at the task, which becomes their last."""
    for model in range(at, at + VECTOR_SIZE):
        plan.arrival[0, model], last = plan.free[slot, model], plan.last[slot, model]
        if plan.duration[task, model]:
            plan.last[slot, model] = task
            if last < 0:
                plan.first[slot, model] = task
            else:
                plan.arrival[0, model] += changeover(plan.tasks.changeovers, last, task, False)


@inline
def _earliest_start(plan: WorkingPlan, task: int, station: int, at: int, chooses: bool) -> Vector:
    """Leaves its duration, and in `done` what its predecessors ask."""
    tasks, start = plan.tasks, _after_predecessors(plan, task, at)
    write(plan.done, task, at, start)
    if tasks.has_cures:
        start = maximum(start, _cured_before(plan, task, at) - repeat(station * plan.cycle))
    for use in range(tasks.space_at[task], tasks.space_at[task + 1]):
        space = tasks.space[use]
        start = maximum(start, read(plan.taken, space & ~1, at))
        start = maximum(start, read(plan.taken, space ^ 1, at))
    if at == 0 and (chooses or not plan.slots[task]):
        plan.slots[task] = _choose(plan, task, station, start)
    duration, rest = read(tasks.time, task, at), plan.slots[task]
    if tasks.has_people and rest:
        duration = repeat(0)
        while rest:
            team = plan.team[station * tasks.slots + lowest_bit(rest)]
            duration, rest = maximum(duration, read(tasks.time, team * tasks.size + task, at)), rest & rest - 1
    write(plan.duration, task, at, duration)
    rest = plan.slots[task]
    while rest:
        start = maximum(start, read(plan.free, lowest_bit(rest), at))
        if tasks.changeovers.present:
            _change_over(plan, task, lowest_bit(rest), at)
            start = maximum(start, read(plan.arrival, 0, at))
        rest &= rest - 1
    return start


@subroutine
def _cure(plan: WorkingPlan, task: int, station: int, at: int, finish: Vector) -> None:
    """Touches the later stations at which a change is felt."""
    tasks, began = plan.tasks, repeat(station * plan.cycle)
    old, cured = read(plan.cured, task, at), _cured_before(plan, task, at)
    if tasks.cure[task]:
        cured = if_positive(read(plan.duration, task, at), began + finish + repeat(tasks.cure[task]), cured)
    cured = if_positive(cured - began, cured, repeat(0))
    if exceeds(old, cured) or exceeds(cured, old):
        write(plan.cured, task, at, cured)
        plan.cures_changed = True
        for link in range(tasks.link_at[tasks.size + task], tasks.link_at[tasks.size + task + 1]):
            if highest(maximum(old, cured)) > plan.station[tasks.link[link]] * plan.cycle:
                touch(plan, plan.station[tasks.link[link]])


@inline
def _run(plan: WorkingPlan, task: int, station: int, at: int, start: Vector) -> Vector:
    """Takes its operators and spaces. Returns by how much its machine runs over."""
    tasks, duration, nothing = plan.tasks, read(plan.duration, task, at), repeat(0)
    finish, rest = if_positive(duration, start + duration, nothing), plan.slots[task]
    while rest:
        slot, rest = lowest_bit(rest), rest & rest - 1
        write(plan.free, slot, at, maximum(read(plan.free, slot, at), finish))
        write(plan.load, slot, at, read(plan.load, slot, at) + duration)
    done = if_positive(duration, (duration if tasks.is_u else finish) + repeat(tasks.machine[task]), nothing)
    write(plan.done, task, at, maximum(done, read(plan.done, task, at)))
    for use in range(tasks.space_at[task], tasks.space_at[task + 1]):
        write(plan.taken, tasks.space[use], at, maximum(read(plan.taken, tasks.space[use], at), done))
    if tasks.has_cures:
        _cure(plan, task, station, at, finish)
    if at == 0:
        plan.start[task] = total(start)
        plan.lacking += tasks.needs[task] - count_bits(plan.slots[task] & plan.open_slots[station])
    return maximum(done - repeat(plan.window), nothing) if tasks.machine[task] else nothing


@subroutine
def _run_pair(plan: WorkingPlan, task: int, station: int, at: int, start: Vector, chooses: bool) -> Vector:
    other = plan.tasks.follower[task]
    other_start = _earliest_start(plan, other, station, at, chooses)
    both = maximum(start, other_start)
    late = _run(plan, task, station, at, if_positive(read(plan.duration, other, at), both, start))
    return late + _run(plan, other, station, at, if_positive(read(plan.duration, task, at), both, other_start))


@subroutine
def time_station(plan: WorkingPlan, station: int, chooses: bool) -> int:
    """With `chooses`, every task gets its operators anew. Returns by how much the machines run over."""
    tasks, late = plan.tasks, repeat(0)
    plan.timed, plan.lacking = plan.timed + plan.count[station], 0
    plan.copies = 1
    for position in range(plan.count[station] if tasks.has_benches else 0):
        plan.copies = max(plan.copies, tasks.benches[plan.order[station, position]])
    plan.window = plan.windows[plan.copies]
    for at in range(0, width(plan.free), VECTOR_SIZE):
        for slot in range(tasks.slots):
            write(plan.free, slot, at, repeat(0))
            write(plan.load, slot, at, repeat(0))
            write(plan.first, slot, at, repeat(-1))
            write(plan.last, slot, at, repeat(-1))
        for space in range(len(plan.taken)):
            write(plan.taken, space, at, repeat(0))
        for position in range(plan.count[station]):
            task = plan.order[station, position]
            start = _earliest_start(plan, task, station, at, chooses)
            if tasks.follower[task] < 0:
                late = late + _run(plan, task, station, at, start)
            else:
                late = late + _run_pair(plan, task, station, at, start, chooses)
        for position in range(plan.count[station]):
            write(plan.done, plan.order[station, position], at, repeat(0))
            if tasks.follower[plan.order[station, position]] >= 0:
                write(plan.done, tasks.follower[plan.order[station, position]], at, repeat(0))
    return total(late)

"""Finds a good load for one station, by annealing: each step spoils the order a little, rebuilds it and fills it up."""

import math

from taktline_service.jit import Floats, Ints, Record, inline, kernel, subroutine, width
from taktline_service.jit.rng import Rng, below, uniform

from .appending import NO_FIT, append, empty, try_task
from .arrays import APART, Station

_CUT, _DROP, _SHIFT, _SWAP_PEOPLE = 0.12, 0.4, 0.85, 1.0  # cumulative chances
_EARLINESS = 0.02  # what an operator's free time is worth, against work


class Load(Record):
    count: int
    value: float
    order: Ints
    slots: Ints  # by place in the order
    person: Ints


class Loading(Record):
    station: Station
    rng: Rng
    left: Ints  # the tasks that earlier stations have left and that may be here; of a pair, one
    left_count: int
    worth: Floats  # [task]
    urgency: Floats  # [task], as the cost of appending it counts
    home: Ints  # [task]: the slots at which it is no move, or 0 if that does not matter
    move_price: float
    group_left: Ints  # [group]: its unplaced tasks, if no later station may have any after this one; else 0
    group_price: float  # for each of those that a load leaves
    free_people: Ints
    free_count: int
    person_price: Floats
    candidates: Ints
    tried: Ints  # [task]: the last build in which it was a candidate
    builds: int
    current: Load
    best: Load


@inline
def _offer(loading: Loading, task: int, count: int) -> int:
    """Adds it to the candidates if it is ready, and returns their number."""
    station = loading.station
    ready = station.waiting[0, task] == 0 or (station.tasks.is_u and station.waiting[1, task] == 0)
    if ready and not station.slots[task] and station.allowed[task] and loading.tried[task] != loading.builds:
        loading.tried[task], loading.candidates[count] = loading.builds, task
        return count + 1
    return count


@inline
def _offer_neighbours(loading: Loading, task: int, count: int) -> int:
    tasks = loading.station.tasks
    for way in range(1 + tasks.is_u):
        links = (1 - way) * tasks.size + task
        for at in range(tasks.link_at[links], tasks.link_at[links + 1]):
            count = _offer(loading, tasks.link[at], count)
    return count


@subroutine
def _fill_up(loading: Loading, noise: float) -> None:
    """Appends the cheapest of the ready tasks, until none fits."""
    station, count = loading.station, 0
    loading.builds += 1
    for at in range(loading.left_count):
        count = _offer(loading, loading.left[at], count)
    for at in range(station.count):
        count = _offer_neighbours(loading, station.order[at], count)
    while count:
        least, best, at = NO_FIT, -1, 0
        while at < count:
            task = loading.candidates[at]
            cost = try_task(station, task, loading.home[task])
            if cost == NO_FIT:
                count -= 1
                loading.candidates[at] = loading.candidates[count]
                continue
            cost -= loading.urgency[task] + noise * uniform(loading.rng)
            if cost < least:
                least, best = cost, task
            at += 1
        if best >= 0:
            try_task(station, best, loading.home[best])
            append(station, best)
            count = _offer_neighbours(loading, best, count)
            if station.tasks.partner[best] >= 0:
                count = _offer_neighbours(loading, station.tasks.partner[best], count)


@inline
def _value(loading: Loading) -> float:
    station, value = loading.station, 0.0
    for at in range(station.count):
        task = station.order[at]
        value += loading.worth[task] - loading.move_price * (loading.home[task] & ~station.slots[task] != 0)
    for group in range(len(loading.group_left)):
        if station.group_count[group] and loading.group_left[group] and station.tasks.group_kind[group] < APART:
            value -= loading.group_price * (loading.group_left[group] - station.group_count[group])
    for slot in range(len(station.person)):
        value -= loading.person_price[station.person[slot]] * (station.busy_slots >> slot & 1)
        for model in range(width(station.free)):
            value -= _EARLINESS * station.free[slot, model] / width(station.free)
    return value


@inline
def _keep(station: Station, load: Load, value: float) -> None:
    load.count, load.value = station.count, value
    for at in range(station.count):
        load.order[at], load.slots[at] = station.order[at], station.slots[station.order[at]]
    for slot in range(len(station.person)):
        load.person[slot] = station.person[slot]


@inline
def _try_append(station: Station, task: int, preferred: int) -> None:
    if try_task(station, task, preferred) != NO_FIT:
        append(station, task)


@inline
def _other_task(loading: Loading) -> int:
    """One that is ready at the station's start, or that follows one of its tasks."""
    tasks, load, rng = loading.station.tasks, loading.current, loading.rng
    if load.count and below(rng, 2):
        links = load.order[below(rng, load.count)] + tasks.size * (not tasks.is_u or below(rng, 2) > 0)
        if tasks.link_at[links + 1] > tasks.link_at[links]:
            return tasks.link[tasks.link_at[links] + below(rng, tasks.link_at[links + 1] - tasks.link_at[links])]
    return loading.left[below(rng, loading.left_count)]


@inline
def _swap_people(loading: Loading) -> None:
    station, rng = loading.station, loading.rng
    slot, person = below(rng, len(station.person)), loading.free_people[below(rng, loading.free_count)]
    if not station.open_slots >> slot & 1:
        return
    for other in range(len(station.person)):
        if station.tasks.is_u:
            station.person[other] = person
        elif station.person[other] == person:
            station.person[other] = station.person[slot]
    station.person[slot] = person


@subroutine
def _rebuild_changed(loading: Loading) -> None:
    """The current load again: cut short, without a task or two, with one put elsewhere, or with another person."""
    station, load, rng = loading.station, loading.current, loading.rng
    for slot in range(len(station.person)):
        station.person[slot] = load.person[slot]
    kind = uniform(rng) * (_SWAP_PEOPLE if loading.free_count else _SHIFT)
    end, dropped, also_dropped, shifted, target = load.count, -1, -1, -1, -1
    if kind < _CUT:
        end = below(rng, load.count + 1)
    elif kind < _DROP:
        dropped, also_dropped = below(rng, load.count), below(rng, 2 * load.count)
    elif kind < _SHIFT:
        at = below(rng, 2 * load.count)
        shifted, target = load.order[at] if at < load.count else _other_task(loading), below(rng, load.count + 1)
        dropped = at if at < load.count else below(rng, 2 * load.count)
    else:
        _swap_people(loading)
    keeps_operators = below(rng, 2)
    for at in range(end):
        if shifted >= 0 and at >= target:  # as soon from there on as it is ready
            _try_append(station, shifted, 1 << below(rng, len(station.person)) if keeps_operators else 0)
        task = load.order[at]
        if at != dropped and at != also_dropped:
            _try_append(station, task, load.slots[at] if keeps_operators or at < target else loading.home[task])


@kernel
def find_load(loading: Loading, steps: int, heat: float, noise: float) -> None:
    """Starts from `current`. Leaves the best load in `best`, and built in the station."""
    station, current, best = loading.station, loading.current, loading.best
    current.value = best.value = -NO_FIT
    for step in range(steps):
        empty(station)
        if step:
            _rebuild_changed(loading)
        for at in range(0 if step else current.count):
            _try_append(station, current.order[at], current.slots[at])
        _fill_up(loading, noise * uniform(loading.rng))
        value = _value(loading)
        if value >= current.value + heat * (1 - step / steps) * math.log(uniform(loading.rng)):
            _keep(station, current, value)
        if value > best.value:
            _keep(station, best, value)
    empty(station)
    for slot in range(len(station.person)):
        station.person[slot] = best.person[slot]
    for at in range(best.count):
        _try_append(station, best.order[at], best.slots[at])

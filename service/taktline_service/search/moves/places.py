"""What precedence and the rules say about the places in the starting plan."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from taktline_service.problem.arrays import EITHER, LEFT, NO_LIMIT, NONE, RIGHT, Ints
from taktline_service.problem.compiled import Problem

from .conditions import Condition, at_most, rivalry


def kept_sides(problem: Problem) -> Ints:
    """By task: its side if it does not move, or NONE if either will do."""
    usable = problem.usable_sides
    return np.select(
        [problem.current_side != NONE, usable == LEFT, usable == RIGHT], [problem.current_side, 0, 1], NONE
    )


def ruled_out(problem: Problem, first: Ints, last: Ints) -> NDArray[np.bool_]:
    """The tasks that cannot keep their place, given these stations. If those may be renumbered, only a side counts."""
    station, side = problem.current_station, problem.current_side
    usable = problem.usable_sides & np.where(side == NONE, EITHER, 1 << side.clip(0))
    if not problem.renumber:
        usable[(station < first) | (station > last)] = 0
        for task, allowed in problem.allowed_stations.items():
            usable[task] *= station[task] in allowed
        for number, closed in problem.closed:
            usable[station == number] &= ~(1 << closed)
    return np.asarray((station != NONE) & (usable == 0))


def grouped(tasks: Iterable[int], places: list[int]) -> dict[int, int]:
    """By place: the set of those tasks that are there. NONE is no place."""
    groups: dict[int, int] = defaultdict(int)
    for task in tasks:
        if places[task] != NONE:
            groups[places[task]] |= 1 << task
    return groups


def _overtaking(problem: Problem, direction: int, earliest: Ints, latest: Ints) -> list[int]:
    """By task: those that must come no later on the unit's way, or with -1 no earlier, but do not."""
    before: list[list[int]] = [[] for _ in range(problem.size)]
    for other, task in problem.arcs[:, ::direction].tolist():
        before[task].append(other)
    no_later, partners = [0] * problem.size, problem.partner.tolist()
    for task in problem.order[::direction].tolist():
        for member in (task,) if partners[task] == NONE else (task, partners[task]):
            no_later[task] |= 1 << member
            for other in before[member]:
                no_later[task] |= no_later[other]
    placed = np.flatnonzero(problem.current_station != NONE).tolist()
    at, own = defaultdict[int, int](int), latest.tolist()
    for task, stop in zip(placed, earliest[placed].tolist(), strict=True):
        at[stop] |= 1 << task
    beyond, passed = {}, 0
    for stop in sorted({*at, *own}, reverse=True):
        beyond[stop], passed = passed, passed | at[stop]
    return [
        tasks & beyond[stop] * (passed >> task & 1)
        for task, (tasks, stop) in enumerate(zip(no_later, own, strict=True))
    ]


def _out_of_order(problem: Problem) -> list[int]:
    station, partner = problem.current_station, problem.partner
    earliest = latest = station
    if (leg := problem.current_leg) is not None:
        earliest, latest = (np.where(out, NO_LIMIT - station, station) for out in (leg == 1, leg != 0))
    is_split = (partner != NONE) & (station != station[partner])
    if not ((earliest[problem.arcs[:, 0]] > latest[problem.arcs[:, 1]]).any() or is_split.any() or NONE in station):
        return [0] * problem.size
    ahead, behind = _overtaking(problem, 1, earliest, latest), _overtaking(problem, -1, -latest, -earliest)
    return [one | other for one, other in zip(ahead, behind, strict=True)]


def rivals_of(problem: Problem) -> list[int]:
    """By task: the set of those that cannot keep their places if it does."""
    rivals, station, side = _out_of_order(problem), problem.current_station, kept_sides(problem)
    stations, sides = station.tolist(), np.where(station == NONE, NONE, side).tolist()
    for task, other in enumerate(problem.partner.tolist()):
        if other != NONE and sides[task] == sides[other] != NONE:
            rivals[task] |= 1 << other
    for group in problem.together:
        for places in (stations, sides) if group.by_operator else (stations,):
            everyone = sum((groups := grouped(group.tasks, places)).values())
            for task in group.tasks:
                rivals[task] |= everyone & ~groups.get(places[task], everyone)
    operators = np.where(
        (station == NONE) | (side == NONE) | bool(problem.terms.crew), NONE, 2 * station + side
    ).tolist()
    for group in problem.apart:
        groups = grouped(group.tasks, places := operators if group.by_operator else stations)
        for task in group.tasks:
            rivals[task] |= groups.get(places[task], 0) & ~(1 << task)
    return rivals


def rivalries(rivals: list[int], gone: int) -> Iterator[Condition]:
    """Each two rivals once, under the one that has more: a task that is far from its place has hundreds."""
    for task in sorted((task for task, own in enumerate(rivals) if own), key=lambda task: -rivals[task].bit_count()):
        if not gone >> task & 1 and (left := rivals[task] & ~gone):
            yield rivalry(task, left)
            gone |= 1 << task


def tool_shortages(problem: Problem, stations: list[int]) -> Iterator[Condition]:
    for tool in problem.terms.tools:
        if len(groups := grouped(tool.tasks, stations)) > tool.stations:
            yield at_most(list(groups.values()), tool.stations)

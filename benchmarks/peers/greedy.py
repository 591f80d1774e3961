"""A priority-rule plan, which gives the CP-SAT model its horizon and its hint."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from taktline_service.problem import NONE, Problem


class Place(NamedTuple):
    station: int
    side: int
    starts: list[int]  # by model


Places = dict[int, Place]  # by task, in the order of placing


def station_count(places: Places) -> int:
    return 1 + max(place.station for place in places.values())


def shortest_greedy_cycle(problem: Problem) -> int:
    """A cycle at which the greedy plan fits the stations. Bisection always ends on one that it tried, or the top."""
    cycles = range(int(problem.times.max()), int(problem.times.sum(axis=0).max()))
    return cycles.start + bisect_left(
        cycles, True, key=lambda cycle: station_count(fill_stations(problem, cycle)) <= problem.max_stations
    )


def fill_stations(problem: Problem, cycle: int) -> Places:
    """Takes the task or pair that can start soonest, and of those the longest, until none fits the station."""
    times, partner, sides = problem.times.tolist(), problem.partner.tolist(), problem.sides.tolist()
    models = range(len(problem.model_names))
    after: list[list[int]] = [[] for _ in times]
    missing = [0] * len(times)
    for other, task in problem.arcs.tolist():
        after[other].append(task)
        missing[task] += 1
    available = {task for task, number in enumerate(missing) if not number}
    places: Places = {}
    operators: dict[tuple[int, int], list[int]] = defaultdict(list)

    def within_limits(tasks: list[int]) -> bool:
        return all(limit.uses[tasks].sum() <= limit.amount for limit in problem.terms.limits)

    def choices(station: int, clocks: list[list[int]], ready: dict[int, list[int]]) -> Iterator[Places]:
        for task in available:
            if partner[task] != NONE and partner[task] not in available:
                continue
            for side in range(problem.side_count):
                unit = [(task, side)] if partner[task] == NONE else [(task, side), (partner[task], 1 - side)]
                if not all(
                    sides[each] >> at & 1 and within_limits([*operators[station, at], each]) for each, at in unit
                ):
                    continue
                choice = {each: Place(station, at, list(ready.get(each, [0] * len(models)))) for each, at in unit}
                for model in models:
                    working = [(each, at) for each, at in unit if times[each][model]]
                    start = max((max(clocks[at][model], choice[each].starts[model]) for each, at in working), default=0)
                    if any(start + times[each][model] > cycle for each, _ in working):
                        break
                    for each, _ in working:
                        choice[each].starts[model] = start
                else:
                    yield choice

    def priority(choice: Places) -> tuple[int, int]:
        soonest = max(max(place.starts) for place in choice.values()) if problem.two_sided else 0
        return soonest, -sum(sum(times[task]) for task in choice)

    for station in count():
        clocks, placed = [[0] * len(models) for _ in range(2)], len(places)
        ready: dict[int, list[int]] = {}
        while choice := min(choices(station, clocks, ready), key=priority, default=None):
            places.update(choice)
            for task, place in choice.items():
                available.remove(task)
                operators[station, place.side].append(task)
                ends = [place.starts[model] + times[task][model] for model in models]
                for model in models:
                    if times[task][model]:
                        clocks[place.side][model] = ends[model]
                for other in after[task]:
                    ready[other] = list(map(max, ready.get(other, ends), ends))
                    missing[other] -= 1
                    if not missing[other]:
                        available.add(other)
        if not available:
            break
        if len(places) == placed:
            raise ValueError(f"no remaining task fits a cycle of {cycle} ticks")
    return places

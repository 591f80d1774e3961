"""The rules on when a task may be done, model by model."""

from collections import defaultdict
from collections.abc import Iterator
from graphlib import TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from taktline.v1.line_pb2 import Line, Task
from taktline.v1.plan_pb2 import (
    VIOLATION_KIND_EARLY_START,
    VIOLATION_KIND_OVERLAP,
    VIOLATION_KIND_PAIR_NOT_TOGETHER,
    VIOLATION_KIND_SPACE_TAKEN,
    Violation,
    ViolationKind,
)
from taktline_service.checker.changeovers import ChangeoverTimes
from taktline_service.checker.placing import placed_pairs
from taktline_service.checker.plan_index import SCALE, Place, PlanIndex, decimal
from taktline_service.checker.timelines import Timeline


class Fault(NamedTuple):
    kind: ViolationKind
    text: str
    tasks: list[str]
    amount: int


def timing_violations(
    line: Line, indexed: PlanIndex, timelines: list[Timeline], changeovers: ChangeoverTimes
) -> Iterator[Violation]:
    # A predecessor at an earlier station has finished, and one at a later station is reported as such.
    nearby = {
        task: [
            other
            for other in indexed.before[task]
            if other in indexed.place and indexed.stop(other) == indexed.stop(task)
        ]
        for task in indexed.place
    }
    before = {task: nearby[task] for task in TopologicalSorter(nearby).static_order() if nearby[task]}
    pairs = placed_pairs(line, indexed)
    machines = {
        task.id: round(task.machine_time * SCALE) for task in line.tasks if task.machine_time and not indexed.is_u
    }
    in_spaces = [task for task in line.tasks if task.occupies or task.blocks]
    cures = {task.id: round(task.cure_time * SCALE) for task in line.tasks if task.cure_time}
    visits = [(place, leg) for place in indexed.work for leg in indexed.legs(place)]
    for timeline in timelines:
        running = {task: timeline.finish[task] + time for task, time in machines.items() if task in timeline.finish}
        done = timeline.finish | running if running else timeline.finish
        for fault in (
            *_precedence(timeline._replace(finish=done), before),
            *_spaces(timeline._replace(finish=done), indexed, in_spaces),
            *_cures(timeline, indexed, cures),
            *_operators(timeline, visits, changeovers),
            *_pairs(timeline, indexed, pairs),
        ):
            yield Violation(
                kind=fault.kind,
                message=timeline.when + fault.text,
                tasks=fault.tasks,
                model=timeline.model,
                amount=fault.amount / SCALE,
                station=indexed.place[fault.tasks[-1]].station,
            )


def _precedence(timeline: Timeline, before: dict[str, list[str]]) -> Iterator[Fault]:
    stands_for: dict[str, str] = {}  # a task that the model lacks passes on its last predecessor to finish
    start, finish = timeline.start, timeline.finish
    for task, others in before.items():
        real = [other for other in map(stands_for.get, others, others) if other in finish]
        if task not in start:
            if real:
                stands_for[task] = max(real, key=finish.__getitem__)
            continue
        for other in dict.fromkeys(real):
            if (early := finish[other] - start[task]) > 0:
                text = f"task {task} starts {decimal(early)} before its predecessor {other} has finished"
                yield Fault(VIOLATION_KIND_EARLY_START, text, [other, task], early)


def _operators(
    timeline: Timeline, visits: list[tuple[Place, list[str]]], changeovers: ChangeoverTimes
) -> Iterator[Fault]:
    changing, start, finish = bool(changeovers), timeline.start, timeline.finish
    for place, work in visits:
        tasks = [task for task in work if task in start]
        for task in tasks:
            if (early := -start[task]) > 0:
                text = f"task {task} starts {decimal(early)} before the cycle begins"
                yield Fault(VIOLATION_KIND_EARLY_START, text, [task], early)
        for one, following in pairwise(tasks):
            gap = changeovers.between(one, following) if changing else 0
            if (early := finish[one] + gap - start[following]) > 0:
                text = f"task {following} starts {decimal(early)} before task {one}, ahead of it at {place}, ends"
                if gap:
                    text = f"task {following} starts {decimal(early)} too early at {place}: "
                    text += f"the walk and set-up after task {one} take {decimal(gap)}"
                yield Fault(VIOLATION_KIND_OVERLAP, text, [one, following], early)


def _spaces(timeline: Timeline, indexed: PlanIndex, in_spaces: list[Task]) -> Iterator[Fault]:
    """A task finishes here when its machine has."""
    users = defaultdict(list)
    for each in in_spaces:
        if each.id in timeline.start:
            for space in {*each.occupies, *each.blocks}:
                users[indexed.stop(each.id), space].append((timeline.start[each.id], each.id, space in each.occupies))
    reported = set()
    for (_, space), tasks in sorted(users.items()):
        inside: list[tuple[str, bool]] = []
        for start, task, occupies in sorted(tasks):
            inside = [user for user in inside if timeline.finish[user[0]] > start]
            other = next((other for other, its_own in inside if occupies or its_own), None)
            if other is not None and (other, task) not in reported:
                reported.add((other, task))
                early = timeline.finish[other] - start
                text = f"task {task} needs the space {space} {decimal(early)} before task {other} has left it"
                yield Fault(VIOLATION_KIND_SPACE_TAKEN, text, [other, task], early)
            inside.append((task, occupies))


def _cures(timeline: Timeline, indexed: PlanIndex, cures: dict[str, int]) -> Iterator[Fault]:
    """A cure goes on from station to station, each of which counts as one cycle."""
    cured: dict[str, tuple[int, str]] = {}  # by task: when all is cured up to and with it, and which was the last
    for task in TopologicalSorter(indexed.before).static_order() if cures else ():
        if ends := [cured[other] for other in indexed.before[task] if other in cured]:
            cured[task] = max(ends)
        if task not in timeline.start:
            continue
        arrival = (indexed.place[task].station - 1) * indexed.cycle
        if ends and (early := cured[task][0] - arrival - timeline.start[task]) > 0:
            text = f"task {task} starts {decimal(early)} before task {cured[task][1]} has cured"
            yield Fault(VIOLATION_KIND_EARLY_START, text, [cured[task][1], task], early)
        if task in cures:
            cured[task] = arrival + timeline.finish[task] + cures[task], task


def _pairs(timeline: Timeline, indexed: PlanIndex, pairs: list[tuple[str, str]]) -> Iterator[Fault]:
    for one, other in pairs:
        here, there = indexed.place[one], indexed.place[other]
        facing = here.station == there.station and here.side != there.side  # if not, that is the fault
        both = one in timeline.start and other in timeline.start
        if facing and both and (gap := abs(timeline.start[one] - timeline.start[other])):
            text = f"tasks {one} and {other} must start together, but start {decimal(gap)} apart"
            yield Fault(VIOLATION_KIND_PAIR_NOT_TOGETHER, text, [one, other], gap)

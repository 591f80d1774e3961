"""Quick tries at a station's open sides and order, by list scheduling. A failure here proves nothing."""

import random
from bisect import insort
from collections.abc import Iterator
from itertools import cycle, islice, pairwise
from operator import add
from typing import NamedTuple

import numpy as np

from taktline_service.evaluation.given import Given
from taktline_service.evaluation.station import Station
from taktline_service.problem.arrays import NONE, Layout
from taktline_service.problem.compiled import Problem
from taktline_service.problem.graph import neighbours_first
from taktline_service.problem.schedule import in_sequence

CANDIDATES = 6  # of the tasks that are ready, how many of the most urgent are weighed at each step
SPLIT_NODES = 2_000  # how long to look for ways to share the load between the sides
WAIT_WEIGHTS = (0.0, 1.0, 3.0, 10.0)
URGENCY_NOISE = 0.5  # as a share of the time to fill


class Schedule(NamedTuple):
    end: int
    side: list[int]
    rank: list[int]


class ListScheduler:
    """It knows nothing of given positions and starts: see `follow_given_order`."""

    def __init__(self, station: Station) -> None:
        problem = station.problem
        self.times: list[list[int]] = problem.reserved.tolist()
        self.offset: list[int] = station.sides.offset.tolist()
        self.blocks = station.blocks
        self.block_of = {task: block for block in self.blocks for task in block}
        self.settled = [NONE if task in self.block_of else side for task, side in enumerate(self.offset)]
        # A step is a task, or a pair under the number of its first task.
        partner = problem.partner.tolist()
        self.lead = [task if other == NONE else min(task, other) for task, other in enumerate(partner)]
        self.steps = {
            task: [task] if other == NONE else [task, other]
            for task, other in enumerate(partner)
            if self.lead[task] == task
        }
        self.after: list[list[int]] = [[] for _ in partner]
        self.waiting = [0] * len(partner)
        for other, task in problem.arcs.tolist():
            self.after[other].append(task)
            self.waiting[self.lead[task]] += 1
        self.tail = [0] * len(partner)
        for task in problem.order[::-1].tolist():
            later = max((self.tail[self.lead[other]] for other in self.after[task]), default=0)
            self.tail[self.lead[task]] = max(self.tail[self.lead[task]], max(self.times[task]) + later)

    def first(self) -> Schedule:
        schedule = self._schedule(self.settled, self.tail, 1.0, None)
        assert schedule is not None
        return schedule

    def tries(self, enough: int) -> Iterator[Schedule | None]:
        """Endless tries to end by `enough`, the same on every run. A full station has few ways to share its load."""
        rng = random.Random(0)
        splits = list(self._splits(enough))
        rng.shuffle(splits)
        for sides in cycle([*splits, self.settled]):
            noise = rng.random() * URGENCY_NOISE * enough
            urgency = [tail + int(rng.random() * noise) for tail in self.tail]
            yield self._schedule(sides, urgency, rng.choice(WAIT_WEIGHTS), enough)

    def _splits(self, enough: int) -> Iterator[list[int]]:
        """Choices of all sides under which each operator's load fits, by depth-first search."""
        blocks = sorted(self.blocks, key=lambda block: -sum(sum(self.times[task]) for task in block))
        loads = [[self._loads(block, flip) for flip in (0, 1)] for block in blocks]
        stack = [(0, 0, self._loads([task for task, side in enumerate(self.settled) if side != NONE], 0))]
        for _ in range(SPLIT_NODES):
            if not stack:
                return
            depth, flips, load = stack.pop()
            if depth == len(blocks):
                sides = list(self.offset)
                for index, block in enumerate(blocks):
                    for task in block:
                        sides[task] ^= flips >> index & 1
                yield sides
                continue
            ways = [(depth + 1, flips | flip << depth, list(map(add, load, loads[depth][flip]))) for flip in (0, 1)]
            stack += sorted((way for way in ways if max(way[2]) <= enough), key=lambda way: -max(way[2]))

    def _loads(self, tasks: list[int], flip: int) -> list[int]:
        """The left's load on each model, then the right's."""
        nothing = [0] * len(self.times[0])
        rows = ([self.times[task] for task in tasks if self.offset[task] ^ flip == side] for side in (0, 1))
        return [sum(column) for times in rows for column in zip(nothing, *times, strict=True)]

    def _schedule(self, sides: list[int], urgency: list[int], wait_weight: float, limit: int | None) -> Schedule | None:
        """Takes next the step that is urgent, starts soon and makes nobody wait. Gives up once past `limit`."""
        side, waiting, rank = list(sides), list(self.waiting), [0] * len(sides)
        zero = [0] * len(self.times[0])
        ready, free_at = [zero] * len(sides), [zero, zero]
        queue = sorted((-urgency[step], step) for step in self.steps if not waiting[step])
        for turn in range(len(self.steps)):
            options = []
            for index, (priority, step) in enumerate(islice(queue, CANDIDATES)):
                for way in (0, 1) if side[step] == NONE else (side[step],):
                    starts, latest, wait = self._starts(self.steps[step], way, ready, free_at)
                    options.append((latest + wait_weight * wait + priority, index, way, starts))
            _, index, way, starts = min(options)
            step = queue.pop(index)[1]
            if side[step] == NONE:
                for task in self.block_of[step]:
                    side[task] = way ^ self.offset[step] ^ self.offset[task]
            for task, start in zip(self.steps[step], starts, strict=True):
                times, free = self.times[task], free_at[side[task]]
                finish = list(map(add, start, times))
                if limit is not None and max(finish) > limit:
                    return None
                rank[task] = turn
                free_at[side[task]] = [end if time else at for end, time, at in zip(finish, times, free, strict=True)]
                for other in self.after[task]:
                    ready[other] = list(map(max, ready[other], finish))
                    waiting[following := self.lead[other]] -= 1
                    if not waiting[following]:
                        insort(queue, (-urgency[following], following))
        return Schedule(max(*free_at[0], *free_at[1]), side, rank)

    def _starts(
        self, tasks: list[int], way: int, ready: list[list[int]], free_at: list[list[int]]
    ) -> tuple[list[list[int]], int, int]:
        """Each task's start by model with the first on side `way`; the latest of them; and the longest wait."""
        rows = [(self.times[task], ready[task], free_at[way ^ index]) for index, task in enumerate(tasks)]
        starts = [[at if time and at > due else due for time, due, at in zip(*row, strict=True)] for row in rows]
        if len(tasks) == 2:
            for model, both in enumerate(map(min, rows[0][0], rows[1][0])):
                if both:
                    starts[0][model] = starts[1][model] = max(starts[0][model], starts[1][model])
        latest = wait = 0
        for (times, _, free), row in zip(rows, starts, strict=True):
            for time, at, start in zip(times, free, row, strict=True):
                if time:
                    if start > latest:
                        latest = start
                    if start - at > wait:
                        wait = start - at
        return starts, latest, wait


def follow_given_order(problem: Problem, layout: Layout, given: Given) -> Layout:
    return _follow_positions(_follow_starts(problem, layout, given), given)


def _follow_starts(problem: Problem, layout: Layout, given: Given) -> Layout:
    operator = problem.operators.of(layout).tolist()
    behind: list[list[int]] = [[] for _ in operator]
    for starts in given.starts.values():
        timed = sorted((operator[task], start, task) for task, start in starts.items())
        for (one_operator, _, one), (other_operator, _, other) in pairwise(timed):
            if one_operator == other_operator:
                behind[other].append(one)
    return layout._replace(rank=np.argsort(neighbours_first(behind, np.argsort(layout.rank).tolist())))


def _follow_positions(layout: Layout, given: Given) -> Layout:
    """The tasks that have a position swap ranks among themselves, operator by operator."""
    tasks = in_sequence(layout)
    tasks = tasks[given.position[tasks] > 0]
    rank = layout.rank.copy()
    rank[tasks[np.lexsort((given.position[tasks], layout.side[tasks], layout.station[tasks]))]] = layout.rank[tasks]
    return layout._replace(rank=rank)

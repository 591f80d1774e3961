"""Quick tries at a station's open sides and order, by list scheduling. A failure here proves nothing."""

import math
import random
from bisect import insort
from collections.abc import Iterator
from itertools import cycle, pairwise
from operator import add
from typing import NamedTuple

import numpy as np

from taktline_service.evaluation.given import Given
from taktline_service.evaluation.station import Station
from taktline_service.problem.arrays import NONE, Layout
from taktline_service.problem.compiled import Problem
from taktline_service.problem.graph import neighbours_first
from taktline_service.problem.schedule import empty_schedules, in_sequence

CANDIDATES = 6  # of the tasks that are ready, how many of the most urgent are weighed at each step
SPLIT_NODES = 2_000  # how long to look for ways to share the load between the sides
WAIT_WEIGHTS = (0.0, 1.0, 3.0, 10.0)
URGENCY_NOISE = 0.5  # as a share of the time to fill


class Choice(NamedTuple):
    side: list[int]
    rank: list[int]


class ListScheduler:
    """It knows nothing of changeovers, nor of given positions and starts: see `follow_given_order`."""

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
        self.schedules = list(empty_schedules(problem, problem.arcs, [two for two in self.steps.values() if two[1:]]))
        self.nodes = {step: self.schedules[0].nodes(tasks) for step, tasks in self.steps.items()}
        self.after: list[list[int]] = [[] for _ in partner]
        self.waiting = [0] * len(partner)
        for other, task in problem.arcs.tolist():
            self.after[other].append(task)
            self.waiting[self.lead[task]] += 1
        self.tail = [0] * len(partner)
        for task in problem.order[::-1].tolist():
            later = max((self.tail[self.lead[other]] for other in self.after[task]), default=0)
            self.tail[self.lead[task]] = max(self.tail[self.lead[task]], max(self.times[task]) + later)

    def first(self) -> Choice:
        choice = self._choose(self.settled, self.tail, 1.0, math.inf)
        assert choice is not None
        return choice

    def tries(self, enough: int) -> Iterator[Choice | None]:
        """Endless tries to end by `enough`, the same on every run. A full station has few ways to share its load."""
        rng = random.Random(0)
        splits = list(self._splits(enough))
        rng.shuffle(splits)
        for sides in cycle([*splits, self.settled]):
            noise = rng.random() * URGENCY_NOISE * enough
            urgency = [tail + int(rng.random() * noise) for tail in self.tail]
            yield self._choose(sides, urgency, rng.choice(WAIT_WEIGHTS), enough)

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

    def _choose(self, sides: list[int], urgency: list[int], wait_weight: float, limit: float) -> Choice | None:
        """Takes next the step that is urgent, starts soon and makes nobody wait. Gives up once past `limit`."""
        side, waiting, rank = list(sides), list(self.waiting), [0] * len(sides)
        for schedule in self.schedules:
            schedule.queues.clear()
        queue = sorted((-urgency[step], step) for step in self.steps if not waiting[step])
        for turn in range(len(self.steps)):
            options = [
                (priority, step, way)
                for priority, step in queue[:CANDIDATES]
                for way in ((0, 1) if side[step] == NONE else (side[step],))
            ]
            priority, step, way = self._best(options, wait_weight) if options[1:] else options[0]
            queue.remove((priority, step))
            if side[step] == NONE:
                for task in self.block_of[step]:
                    side[task] = way ^ self.offset[step] ^ self.offset[task]
            tasks, nodes = self.steps[step], self.nodes[step]
            for schedule in self.schedules:
                schedule.assign(tasks, side)
                schedule.time(nodes)
            for task in tasks:
                if max([schedule.finish[task] for schedule in self.schedules]) > limit:
                    return None
                rank[task] = turn
                for other in self.after[task]:
                    waiting[following := self.lead[other]] -= 1
                    if not waiting[following]:
                        insort(queue, (-urgency[following], following))
        return Choice(side, rank)

    def _best(self, options: list[tuple[int, int, int]], wait_weight: float) -> tuple[int, int, int]:
        """An option is a priority, a step and its first task's side. It costs its latest start and longest wait."""
        best, least = options[0], math.inf
        for option in options:
            priority, step, way = option
            tasks, nodes = self.steps[step], self.nodes[step]
            operator = {task: way ^ index for index, task in enumerate(tasks)}
            latest = wait = 0
            for schedule in self.schedules:
                schedule.assign(tasks, operator)
                schedule.time(nodes)
                for task in tasks:
                    if schedule.times[task]:
                        start, queue = schedule.start[task], schedule.queues[operator[task]]
                        queue.pop()
                        if start > latest:
                            latest = start
                        if (idle := start - schedule.finish[queue[-1] if queue else NONE]) > wait:
                            wait = idle
                if (cost := latest + wait_weight * wait + priority) >= least:
                    break
            else:
                best, least = option, cost
        return best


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

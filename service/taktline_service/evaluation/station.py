"""One station of a plan as a problem of its own. No station's schedule depends on another's."""

import math
from collections import defaultdict
from dataclasses import replace
from functools import cached_property

import numpy as np

from taktline_service.evaluation.given import Given
from taktline_service.evaluation.sides import Sides
from taktline_service.problem.arrays import EITHER, NO_LIMIT, NONE, Group, Ints
from taktline_service.problem.compiled import Problem
from taktline_service.problem.features import STRAIGHT, Feature
from taktline_service.problem.schedule import GivenStarts
from taktline_service.problem.terms.arrays import Terms, cycle_step

_ORDER_IS_FREE = STRAIGHT.minus(Feature.TWO_SIDED, Feature.CHANGEOVERS)


class Station:
    """Its tasks are numbered from 0, and its times are in steps of `unit` ticks of the whole line."""

    def __init__(self, line: Problem, given: Given, sides: Sides, number: int, tasks: Ints) -> None:
        self.number, self.tasks = number, tasks
        self.sides = Sides(sides.leader[tasks], sides.offset[tasks])
        self.positions: list[int] = given.position[tasks].tolist()
        members = list(enumerate(tasks.tolist()))
        self._line = line
        self._starts = {
            column: {index: row[task] for index, task in members if task in row}
            for column, row in given.starts.items()
            if row
        }

    @cached_property
    def is_ordered(self) -> bool:
        """Whether any position or start is given."""
        return any(self.positions) or any(self._starts.values())

    @cached_property
    def is_settled(self) -> bool:
        """Whether the plan leaves nothing to choose."""
        places = set(zip(self.sides.offset.tolist(), self.positions, strict=True))
        unnumbered = {side for side, position in places if not position}
        return (
            len(places) == len(self.tasks)
            and not self.blocks
            and all(position == 0 for side, position in places if side in unnumbered)
        )

    @property
    def is_open(self) -> bool:
        """Whether one choice could do better than another. A lone operator in precedence order never waits."""
        return not self.is_settled and (self.is_ordered or not _ORDER_IS_FREE.covers(self._line.features))

    @cached_property
    def _terms(self) -> Terms:
        """In the line's ticks. Benches are left out: they only multiply the time that the station has."""
        return replace(self._line.terms.of(self.tasks), benches=None)

    @property
    def has_terms(self) -> bool:
        """Whether anything but the latest finish decides what fits."""
        return self._terms.changes_fit

    @cached_property
    def blocks(self) -> list[list[int]]:
        """The sets of tasks whose sides are open and change together."""
        blocks = defaultdict(list)
        for task, leader in enumerate(self.sides.leader.tolist()):
            if leader != NONE:
                blocks[leader].append(task)
        return list(blocks.values())

    @cached_property
    def unit(self) -> int:
        starts = (start for row in self._starts.values() for start in row.values())
        line, terms = self._line, self._terms
        unit = math.gcd(*line.reserved[self.tasks].ravel().tolist(), *starts)
        if terms.changeovers:
            unit = math.gcd(unit, terms.changeovers.divisor)
        if terms.mix or terms.variance is not None:  # a part of a step could then decide what fits
            unit = math.gcd(unit, line.cycle or cycle_step(int(line.times.max())))
        return unit or 1

    @cached_property
    def starts(self) -> GivenStarts:
        return {
            column: {task: start // self.unit for task, start in row.items()} for column, row in self._starts.items()
        }

    @cached_property
    def problem(self) -> Problem:
        """Of the plant's rules, it holds what they say about sides."""
        line, tasks = self._line, self.tasks
        number = np.full(line.size + 1, NONE, np.int64)  # the extra entry maps NONE to itself
        number[tasks] = np.arange(len(tasks))
        arcs, order, partner = number[line.arcs], number[line.order], number[line.partner[tasks]]
        offset = self.sides.offset
        partner[offset == offset[partner]] = NONE
        halves = [[tuple(task for task in block if offset[task] == side) for side in (0, 1)] for block in self.blocks]
        reserved = line.reserved[tasks] // self.unit
        nowhere = np.full(len(tasks), NONE, np.int64)
        return replace(
            line,
            task_ids=tuple(line.task_ids[task] for task in tasks),
            tick=line.tick * self.unit,
            times=reserved,
            reserved=reserved,
            arcs=arcs[(arcs != NONE).all(axis=1)],
            order=order[order != NONE],
            partner=partner,
            sides=self.sides.masks,
            terms=self._terms.divided(self.unit, reserved),
            first_station=np.zeros_like(nowhere),
            last_station=np.full_like(nowhere, NO_LIMIT),
            allowed_stations={},
            together=tuple(Group(half, True) for both in halves for half in both if len(half) > 1),
            apart=tuple(Group((one[0], other[0]), True) for one, other in halves if one and other),
            closed=frozenset(),
            current_station=nowhere,
            current_side=nowhere,
        )

    @cached_property
    def settled_loads(self) -> Ints:
        """By side and model, in the line's ticks: the work that cannot change sides."""
        times, settled = self._line.reserved[self.tasks], self.sides.masks != EITHER
        return np.array([times[settled & (self.sides.offset == side)].sum(axis=0) for side in (0, 1)])

    @cached_property
    def least_loads(self) -> Ints:
        """By model, in the line's ticks: what the busier operator carries at the least."""
        times = self._line.reserved[self.tasks]
        half = -(-times.sum(axis=0) // (2 * self.unit)) * self.unit
        return np.asarray(np.max([*self.settled_loads, half, times.max(axis=0)], axis=0))

    def pace_for(self, end: int) -> int:
        """In the line's ticks: the least time per unit that lets an operator end so late."""
        return math.ceil(end / self._line.terms.window(1))

    @cached_property
    def longest_chain(self) -> int:
        """In the line's ticks: the most work that precedence puts in a row on one model."""
        problem = self.problem
        finish = problem.reserved.copy()
        by_successor = np.argsort(np.argsort(problem.order)[problem.arcs[:, 1]])
        for other, task in problem.arcs[by_successor].tolist():
            finish[task] = np.maximum(finish[task], finish[other] + problem.reserved[task])
        return int(finish.max()) * self.unit


def split_stations(problem: Problem, given: Given, sides: Sides) -> list[Station]:
    """The stations that have a task."""
    tasks = defaultdict(list)
    for task, number in enumerate(given.station.tolist()):
        if number != NONE:
            tasks[number].append(task)
    return [Station(problem, given, sides, number, np.array(tasks[number], np.int64)) for number in sorted(tasks)]

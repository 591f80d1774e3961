"""Simulated annealing of one station's open sides and order under a plant's terms. A failure here proves nothing."""

import math
import random
from operator import getitem
from typing import NamedTuple

import numpy as np

from taktline_service.evaluation.listing import ListScheduler
from taktline_service.evaluation.station import Station
from taktline_service.problem.arrays import NONE
from taktline_service.problem.schedule import Schedule

MAX_TASKS = 200  # past this, too few tries fit the effort
ROUND = 15  # the tries in one cooling, per task
HEAT = 0.05  # at the start of a cooling, as a share of the time to fill
FLIP_CHANCE = 0.4


class Try(NamedTuple):
    """`excess` is by how much the operators miss their time, with what they use beyond a limit counted as time."""

    excess: float
    side: list[int]
    order: list[int]  # of the steps: tasks, and pairs under the number of their first task


class Annealer:
    """It knows nothing of given positions and starts. `enough` is the time for one unit, in the station's ticks."""

    def __init__(self, station: Station, enough: int) -> None:
        problem, terms = station.problem, station.problem.terms
        self._enough, self._rng, self._blocks = max(enough, 1), random.Random(0), station.blocks
        self._window = float(terms.window(self._enough))
        scheduler = ListScheduler(station)
        self._steps, self._lead, self._nodes = scheduler.steps, scheduler.lead, scheduler.nodes
        self._schedules, self._operators = scheduler.schedules, range(problem.operators.per_station)
        self._linked: set[tuple[int, int]] = set()
        for other, task in problem.arcs.tolist():
            self._linked |= {(self._lead[other], self._lead[task]), (self._lead[task], self._lead[other])}
        # An extra row of zeros stands for NONE: nothing comes before an operator's first task.
        tasks, between = np.arange(problem.size), np.zeros((2, problem.size + 1, problem.size), np.int64)
        if terms.changeovers:
            between[:, :-1] = [terms.changeovers.between(tasks[:, None], tasks, returning=way) for way in (False, True)]
        self._leading_to, self._back = terms.changeovers and between[0].T.tolist(), between[1].tolist()
        self._variance = None if terms.variance is None else terms.variance.tolist()
        self._demands = (
            [(each.weights.tolist(), each.spare.tolist(), each.scale) for each in terms.mix.demands]
            if terms.mix
            else []
        )
        self._limits = [(limit.uses.tolist(), limit.amount) for limit in terms.limits]
        self.spent = 0  # tasks scheduled, times the models

    def improve(self, side: list[int], rank: list[int], effort: int) -> Try:
        """The best try from this start, whose order must keep the precedence. It is the same on every run."""
        order = sorted(self._steps, key=rank.__getitem__)
        best = current = Try(self._excess(side, order), side, order)
        length = ROUND * len(side)
        for turn in range(min(effort // (len(side) * len(self._schedules)), 4 * len(side) ** 3)):
            if not best.excess:
                break
            heat = HEAT * self._enough * (1 - turn % length / length) ** 2
            side, order = self._neighbour(current)
            if (excess := self._excess(side, order)) <= current.excess + heat * self._rng.expovariate(1):
                current = Try(excess, side, order)
                best = current if excess < best.excess else best
        return best

    def ranks(self, found: Try) -> list[int]:
        turn = {step: number for number, step in enumerate(found.order)}
        return [turn[step] for step in self._lead]

    def _neighbour(self, current: Try) -> tuple[list[int], list[int]]:
        """Changes the sides of a block or two, or moves a step as far as the precedence lets it, or both."""
        rng, side, order = self._rng, current.side, list(current.order)
        step = rng.choice(order)
        if self._blocks and rng.random() < FLIP_CHANCE:
            side = list(side)
            for block in rng.sample(self._blocks, min(len(self._blocks), rng.randint(1, 2))):
                step = self._lead[block[0]]
                for task in block:
                    side[task] ^= 1
            if rng.random() < 0.5:
                return side, order
        low = high = order.index(step)
        del order[low]
        while low and (order[low - 1], step) not in self._linked:
            low -= 1
        while high < len(order) and (order[high], step) not in self._linked:
            high += 1
        order.insert(rng.randint(low, high), step)
        return side, order

    def _excess(self, side: list[int], order: list[int]) -> float:
        self.spent += len(side) * len(self._schedules)
        sequence = [task for step in order for task in self._steps[step]]
        nodes = [node for step in order for node in self._nodes[step]]
        for schedule in self._schedules:
            schedule.queues.clear()
            schedule.assign(sequence, side)
            if self._leading_to:
                schedule.set_changeovers(map(getitem, self._leading_to, schedule.previous()))
            schedule.time(nodes)
        excess = 0.0
        for own in self._operators:
            if not (firsts := {each.queues[own][0] for each in self._schedules if own in each.queues}):
                continue
            ends = [self._end(each, each.queues.get(own, []), firsts) for each in self._schedules]
            excess += sum(end - self._window for end in ends if end > self._window)
            tasks = [task for task, at in enumerate(side) if at == own]
            for weights, spare, scale in self._demands:
                average = sum(map(float.__mul__, weights, ends)) - sum(spare[task] for task in tasks)
                excess += max(0, average - scale * self._enough) / scale
            for uses, amount in self._limits:
                excess += max(0, sum(uses[task] for task in tasks) - amount) * self._enough / max(amount, 1)
        return excess

    def _end(self, schedule: Schedule, queue: list[int], firsts: set[int]) -> float:
        """When an operator is ready for the next unit, with the margin."""
        last, variance = queue[-1] if queue else NONE, 0.0
        if self._variance:
            for task in queue:
                variance += self._variance[task]
        back: int = max(map(self._back[last].__getitem__, firsts))
        return schedule.finish[last] + math.sqrt(variance) + back

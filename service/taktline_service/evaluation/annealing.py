"""Simulated annealing of one station's open sides and order under a plant's terms. A failure here proves nothing."""

import math
import random
from typing import NamedTuple

import numpy as np

from taktline_service.evaluation.listing import ListScheduler
from taktline_service.evaluation.station import Station
from taktline_service.problem.arrays import NONE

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
        self._steps, self._lead = (scheduler := ListScheduler(station)).steps, scheduler.lead
        self._times: list[list[int]] = problem.reserved.T.tolist()
        self._before: list[list[int]] = [[] for _ in self._lead]
        self._linked: set[tuple[int, int]] = set()
        for other, task in problem.arcs.tolist():
            self._before[task].append(other)
            self._linked |= {(self._lead[other], self._lead[task]), (self._lead[task], self._lead[other])}
        # An extra row of zeros stands for NONE: nothing comes before an operator's first task.
        tasks, between = np.arange(problem.size), np.zeros((2, problem.size + 1, problem.size), np.int64)
        if terms.changeovers:
            between[:, :-1] = [terms.changeovers.between(tasks[:, None], tasks, returning=way) for way in (False, True)]
        self._forward, self._back = between.tolist()
        self._variance = [0.0] * problem.size if terms.variance is None else terms.variance.tolist()
        self._mix = terms.mix and (terms.mix.weights.tolist(), terms.mix.spare.tolist(), terms.mix.scale)
        self._limits = [(limit.uses.tolist(), limit.amount) for limit in terms.limits]
        self.spent = 0  # tasks scheduled, times the models

    def improve(self, side: list[int], rank: list[int], effort: int) -> Try:
        """The best try from this start, whose order must keep the precedence. It is the same on every run."""
        order = sorted(self._steps, key=rank.__getitem__)
        best = current = Try(self._excess(side, order), side, order)
        length = ROUND * len(side)
        for turn in range(min(effort // (len(side) * len(self._times)), 4 * len(side) ** 3)):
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
        self.spent += len(side) * len(self._times)
        runs = [self._run(times, side, order) for times in self._times]
        excess = 0.0
        for own in (0, 1):
            firsts = {first[own] for first, _, _ in runs} - {NONE}
            if not firsts:
                continue
            ends = [end[own] + max(self._back[last[own]][first] for first in firsts) for _, last, end in runs]
            excess += sum(end - self._window for end in ends if end > self._window)
            tasks = [task for task, at in enumerate(side) if at == own]
            if self._mix:
                weights, spare, scale = self._mix
                average = sum(map(float.__mul__, weights, ends)) - sum(spare[task] for task in tasks)
                excess += max(0, average - scale * self._enough) / scale
            for uses, amount in self._limits:
                excess += max(0, sum(uses[task] for task in tasks) - amount) * self._enough / max(amount, 1)
        return excess

    def _run(self, times: list[int], side: list[int], order: list[int]) -> tuple[list[int], list[int], list[float]]:
        """On one model, by side: the first task, the last, and its finish with the margin."""
        first, last, free, variance, finish = [NONE, NONE], [NONE, NONE], [0, 0], [0.0, 0.0], [0] * len(side)
        for step in order:
            tasks, start = self._steps[step], 0
            for task in tasks:
                ready = 0
                for other in self._before[task]:
                    if finish[other] > ready:
                        ready = finish[other]
                if times[task]:
                    own = side[task]
                    start = max(start, ready, free[own] + self._forward[last[own]][task])
                else:
                    finish[task] = ready
            for task in tasks:
                if times[task]:
                    own = side[task]
                    finish[task] = free[own] = start + times[task]
                    variance[own] += self._variance[task]
                    if last[own] == NONE:
                        first[own] = task
                    last[own] = task
        return first, last, [free[0] + math.sqrt(variance[0]), free[1] + math.sqrt(variance[1])]

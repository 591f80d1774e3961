"""Shortens tasks until a given plan fits the cycle time. Stations are independent, so each trial covers them all."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from taktline.v1.plan_pb2 import Plan
from taktline_service.problem import NONE, Problem, layout_of
from taktline_service.problem.arrays import Floats, Ints
from taktline_service.problem.pace import pace_of, scaled_averages
from taktline_service.problem.schedule import earliest_starts


def shortened(problem: Problem, cuts: Ints) -> Ints:
    """The times after cuts to the reserved ones. Without sharing, a model loses only what is above the new longest."""
    return np.asarray(np.minimum(problem.times, problem.reserved - cuts))


class Cutter:
    """Cuts are by task and column of reserved times, in whole steps."""

    def __init__(self, problem: Problem, step: int, plan: Plan, is_late: Callable[[], bool]) -> None:
        self._problem, self._step, self._is_late = problem, step, is_late
        self._layout = layout_of(problem, plan)
        self._room = np.array([station.copies or 1 for station in plan.stations]) * problem.longest_cycle

    def choose(self, most: Ints) -> Ints | None:
        """Cuts that fit. Each station that runs over takes the task that helps it most, and so on."""
        cuts = np.zeros_like(most)
        while (excess := self._excess(cuts)).any():
            uncut = most.any(axis=1) & ~cuts.any(axis=1) & (excess > 0)[self._layout.station]
            chosen, least = np.full(len(excess), NONE), np.full(len(excess), np.inf)
            for tasks in self._one_per_station(np.flatnonzero(uncut), -most.sum(axis=1), self._spread(most, excess)):
                if self._is_late() and (chosen != NONE).any():
                    break
                trial, stations = cuts.copy(), self._layout.station[tasks]
                trial[tasks] = most[tasks]
                left = self._excess(trial)[stations]
                better = left < least[stations]
                chosen[stations[better]], least[stations[better]] = tasks[better], left[better]
                if not least[excess > 0].any():
                    break
            if (chosen[excess > 0] == NONE).any():
                return None
            cuts[chosen[excess > 0]] = most[chosen[excess > 0]]
        return cuts

    def lessen(self, cuts: Ints) -> Ints:
        """Makes each of some cuts that fit as small as the others allow, by bisection."""
        cuts = cuts.copy()
        for tasks in self._one_per_station(np.flatnonzero(cuts.any(axis=1)), cuts.sum(axis=1)):
            # Only the mix ties the models together.
            models = np.arange(cuts.shape[1])
            for columns in models[:, None] if self._problem.terms.mix else [models]:
                cells = np.ix_(tasks, columns)
                low = np.zeros_like(cuts[cells])
                while (low < cuts[cells]).any() and not self._is_late():
                    trial = cuts.copy()
                    trial[cells] = middle = (low + cuts[cells]) // 2
                    fits = self._excess_by_model(trial)[np.ix_(self._layout.station[tasks], columns)] == 0
                    cuts[cells], low = np.where(fits, middle, cuts[cells]), np.where(fits, low, middle + 1)
        return cuts

    def _spread(self, most: Ints, excess: Floats) -> Floats:
        """By task: the time that all models lose for each tick of its cut. With sharing, that is 1."""
        cuts = np.minimum(self._step * most, np.ceil(excess).astype(np.int64)[self._layout.station, None])
        lost = self._problem.times - shortened(self._problem, cuts)
        return np.asarray(lost.sum(axis=1) / np.maximum(cuts.sum(axis=1), 1))

    def _one_per_station(self, tasks: Ints, *keys: Ints | Floats) -> list[Ints]:
        """Each station's task with the lowest keys, of which the last counts most. Then each one's next, and so on."""
        tasks = tasks[np.lexsort([key[tasks] for key in (*keys, self._layout.station)])]
        stations = self._layout.station[tasks]
        turn = np.arange(len(tasks)) - np.searchsorted(stations, stations)
        return [tasks[turn == each] for each in range(turn.max(initial=-1) + 1)]

    def _excess(self, cuts: Ints) -> Floats:
        return np.asarray(self._excess_by_model(cuts).sum(axis=1))

    def _excess_by_model(self, cuts: Ints) -> Floats:
        """How far each station's operators run over. An average that is too high counts on every model."""
        layout, times = self._layout, self._problem.reserved - self._step * cuts
        terms = self._problem.terms.divided(1, times) if self._problem.terms.mix else self._problem.terms
        problem = replace(self._problem, times=times, reserved=times, terms=terms)
        ends = pace_of(problem, layout, times, earliest_starts(problem, layout)).end
        room = self._room.repeat(problem.operators.per_station)
        excess = np.maximum(ends - (room * float(terms.window(1)))[:, None], 0)
        if terms.mix:
            excess += np.maximum(scaled_averages(problem, layout, ends) / terms.mix.scale - room, 0)[:, None]
        return np.asarray(excess.reshape(len(self._room), problem.operators.per_station, -1).sum(axis=1))

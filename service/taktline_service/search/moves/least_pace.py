"""The time for each unit that some tasks need at the least: in any order, and whichever tasks join them."""

from functools import cache
from itertools import pairwise, permutations

import numpy as np

from taktline_service.problem.arrays import NONE, Floats, Ints
from taktline_service.problem.compiled import Problem
from taktline_service.problem.staffing import fastest_times
from taktline_service.problem.terms.changeovers import Changeovers
from taktline_service.problem.terms.mix import ALL_UNITS

_WEAK_SIDE = 1 - 1e-12
_ROOT_ERROR = 1e-3  # ticks: more than the checker forgives a margin
_MOST_ZONES = 100  # of the line; with more, walks are left out
_MOST_VISITS = 6  # zones of one round that are counted


def _shortest_ways(lengths: Floats, tolls: Floats) -> Floats:
    for via, toll in enumerate(tolls):
        lengths = np.minimum(lengths, lengths[:, via, None] + toll + lengths[via])
    return lengths


class LeastPace:
    """Its answers are in ticks, and infinite past a limit or for a person who cannot do a task."""

    def __init__(self, problem: Problem) -> None:
        self._problem, terms = problem, problem.terms
        fastest, own = problem.times[None], problem.times[None]
        if skills := terms.skills:
            fastest, own = fastest_times(problem)[None], skills.times[skills.present]
        if problem.reserved.shape != problem.times.shape:
            fastest, own = fastest.max(axis=2, keepdims=True), own.max(axis=2, keepdims=True)
        self._fastest, self._own = fastest, own  # [person, task, model]
        self._able = skills.able[skills.present] if skills else None
        self._taken = terms.mix.take_rate / ALL_UNITS if terms.mix else np.ones(problem.size)
        self._shares = np.array([each.shares for each in terms.mix.demands], float).T if terms.mix else None
        self._window = float(terms.window(1))
        self._set_ups = terms.changeovers.least_set_ups() if terms.changeovers else None
        self._ways = self._ways_between_zones(terms.changeovers) if terms.changeovers else None
        self._round = cache(self._shortest_round)

    def of_operator(self, tasks: Ints) -> Floats:
        """By person who is present; one entry on a line without people."""
        legs, crossings = self._problem.current_leg, 0
        parts = [tasks] if legs is None or NONE in legs[tasks] else [tasks[legs[tasks] == leg] for leg in (0, 1)]
        if len(parts) == 2 and len(parts[0]) and len(parts[1]):
            crossings = 2 * (self._problem.terms.crossing or 0)
        peak = mean = np.full((len(self._own), 1), float(crossings))
        for part in parts:
            times, extra = self._own[:, part], self._variances(part).sum(axis=0) ** 0.5
            extra = np.maximum(extra - _ROOT_ERROR, 0) + (self._changeovers(part) if legs is None or parts[1:] else 0)
            peak = peak + (times.sum(axis=1) + extra).max(axis=1, keepdims=True)
            if self._shares is not None:
                mean = mean + (self._taken[part] @ times + extra) @ self._shares
        paces = np.maximum(peak[:, 0] / self._window, mean.max(axis=1)) * _WEAK_SIDE
        if any(limit.uses[tasks].sum() > limit.amount for limit in self._problem.terms.limits):
            paces[:] = np.inf
        return paces if self._able is None else np.where(self._able[:, tasks].all(axis=1), paces, np.inf)

    def of_smallest(self, tasks: Ints, operators: int) -> Floats:
        """For any one of these tasks, any two, and so on, shared by so many operators. Changeovers are left out."""
        crew, times = self._problem.terms.crew, self._fastest[0, tasks]
        doers = crew.needs[tasks, None] if crew and operators > 1 else 1

        def sums(amounts: Floats | Ints) -> Floats:
            return np.asarray(np.sort(amounts * doers, axis=0).cumsum(axis=0))

        margins = np.maximum(sums(self._variances(tasks)) ** 0.5 - _ROOT_ERROR, 0)
        paces = (sums(times) + margins).max(axis=1) / self._window
        if self._shares is not None:
            means = sums(self._taken[tasks, None] * times @ self._shares) + margins @ self._shares
            paces = np.maximum(paces, means.max(axis=1))
        for limit in self._problem.terms.limits:
            paces[sums(limit.uses[tasks, None])[:, 0] > operators * limit.amount] = np.inf
        return np.asarray(paces / operators * _WEAK_SIDE)

    def _variances(self, tasks: Ints) -> Floats:
        """By task and model: the square of its margin alone."""
        variance = self._problem.terms.variance
        return np.asarray(
            (self._fastest[0, tasks] > 0) * (0.0 if variance is None else variance[tasks, None] * _WEAK_SIDE)
        )

    def _changeovers(self, tasks: Ints) -> Floats | float:
        """By model, from the first task round to the first again."""
        if self._set_ups is None or not (changeovers := self._problem.terms.changeovers):
            return 0.0
        has, zones = self._fastest[0, tasks].T > 0, changeovers.zone[tasks]
        walks = [self._round(tuple(sorted(set(zones[own].tolist())))) for own in has]
        return np.asarray(has @ self._set_ups[tasks] * (has.sum(axis=1) > 1) + np.array(walks))

    def _ways_between_zones(self, changeovers: Changeovers) -> Floats | None:
        """A task that joins an operator may be a way round a long walk, but takes time itself."""
        if len(changeovers.walk) > _MOST_ZONES:
            return None
        times, tolls = self._fastest[0], np.full(len(changeovers.walk), np.inf)
        np.minimum.at(tolls, changeovers.zone, np.where(times > 0, times * self._taken[:, None], np.inf).min(axis=1))
        return _shortest_ways(changeovers.walk.astype(float), tolls)

    def _shortest_round(self, zones: tuple[int, ...]) -> float:
        if self._ways is None or len(zones) < 2:
            return 0.0
        ways = _shortest_ways(self._ways[np.ix_(zones, zones)], np.zeros(len(zones))).tolist()
        orders = permutations(range(1, min(len(zones), _MOST_VISITS)))
        return float(min(sum(ways[one][other] for one, other in pairwise((0, *order, 0))) for order in orders))

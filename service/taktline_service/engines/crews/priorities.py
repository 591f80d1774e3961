"""What placing each task is worth in one pass. The weights are drawn, so that passes differ."""

import numpy as np
from numpy.typing import NDArray

from taktline_service.problem import NO_LIMIT, NONE
from taktline_service.problem.arrays import Floats, Ints
from taktline_service.search.aim import Aim

from .bounds import CrewBounds

Truths = NDArray[np.bool_]

# Each is drawn between these powers of ten.
_CHAIN_BONUS, _SIZE_BONUS, _SPACE_BONUS, _HEAT, _PERSON_PRICE = (-2, -0.2), (-2, -0.5), (-2, 0), (-1.7, -0.7), (-1.5, 0)
_BLUR = -2.3, -0.2
_SCARCITY = 6  # a model counts with this power of its share of the most work left
_DEADLINE_BONUS = 1.0


class Priorities:
    def __init__(self, bounds: CrewBounds, aim: Aim, rng: np.random.Generator) -> None:
        def draw(exponents: tuple[float, float]) -> float:
            return float(10 ** rng.uniform(*exponents))

        problem, terms, times = bounds.problem, bounds.problem.terms, bounds.times
        self._cycle, self._window = aim.cycle, float(terms.window(aim.cycle))
        self._work, self._longest = times * bounds.needs[:, None] * 1.0, times.max(axis=1) * 1.0
        self._mean = max(float(self._work.sum(axis=0).max()) / problem.size, 1)
        self.heat, self.noise = draw(_HEAT) * self._mean, 3 * self._mean * times.shape[1]
        stays = self._longest + bounds.machine * (terms.crossing is None)
        chain = self._chains(bounds, stays + (0 if terms.cure is None else terms.cure))
        self._bonus = 1 + draw(_CHAIN_BONUS) * chain / max(chain.max(), 1) + draw(_SIZE_BONUS) * stays / aim.cycle
        self._spaces = np.zeros((len(terms.spaces), problem.size))
        for row, space in zip(self._spaces, terms.spaces, strict=True):
            row[list(space.occupiers)] = stays[list(space.occupiers)]
        self._space_bonus, self._blur, self._rng = draw(_SPACE_BONUS), draw(_BLUR), rng
        self.last = self._last_stations(bounds)
        self.home, self.start_rank = self._homes(bounds)
        self.person_price: Floats = np.zeros(1)
        if skills := terms.skills:  # what each could do is worth keeping for later
            speed = skills.usable * self._longest / np.maximum(skills.times.max(axis=2), 1)
            use = speed @ (self._longest / np.maximum(speed.sum(axis=0), 1e-9))
            self.person_price = draw(_PERSON_PRICE) * use / (2 if terms.crossing is not None else 1)

    def worth(self, left: Truths, station: int) -> Floats:
        """More for the work of the models and spaces that have the most left, and for what a rule soon needs."""
        models = self._work[left].sum(axis=0)
        weights = (models / max(models.max(), 1)) ** _SCARCITY + 1e-3
        worth = self._work @ (weights / weights.sum()) * self._bonus
        if len(self._spaces):
            spaces = self._spaces @ left
            worth += self._space_bonus * ((spaces / max(spaces.max(), 1))[:, None] ** 2 * self._spaces).max(axis=0)
        return np.asarray(
            worth * (1 + _DEADLINE_BONUS / np.maximum(self.last - station + 1, 1) ** 2) + 1e-3 * self._mean
        )

    def blur(self) -> Floats:
        """Factors on the worth, so that a partial plan's next stations differ."""
        return self._rng.lognormal(0, self._blur, len(self._work))

    def urgency(self, worth: Floats) -> Floats:
        """It cancels the task's own time in the cost of appending it, and favours what is worth much for its size."""
        size = self._work.sum(axis=1)
        return np.asarray(
            size + self._work.shape[1] * (worth - self._work.mean(axis=1)).clip(-self._cycle, self._cycle) * 3
        )

    def work_left(self, left: Truths, station: int) -> float:
        return float(self.worth(left, station)[left].sum())

    def operators_for(self, left: Truths) -> float:
        return float(self._work[left].sum(axis=0).max()) / self._window - 1e-9

    def tasks_for(self, operators: int) -> int:
        return int(min(max(operators * self._cycle / self._mean, 1), len(self._work)))

    @staticmethod
    def _chains(bounds: CrewBounds, stays: Floats) -> Floats:
        """The longest way on from each task. A U is worked from both ends, so there the middle counts least."""
        problem, lengths = bounds.problem, []
        for way in (1, -1)[: 1 + (problem.terms.crossing is not None)]:
            length, arcs = stays.tolist(), problem.arcs[:, ::way]
            for task, other in arcs[np.argsort(np.argsort(problem.order)[arcs[:, 0]] * -way)].tolist():
                length[task] = max(length[task], stays[task] + length[other])
            lengths.append(length)
        return np.asarray(np.max(lengths, axis=0))

    @staticmethod
    def _last_stations(bounds: CrewBounds) -> Ints:
        problem, last = bounds.problem, bounds.problem.last_station.tolist()
        if problem.terms.crossing is None and min(last) < NO_LIMIT:
            for task, other in problem.arcs[np.argsort(-np.argsort(problem.order)[problem.arcs[:, 0]])].tolist():
                last[task] = min(last[task], last[other])
        return np.array(last, np.int64)

    @staticmethod
    def _homes(bounds: CrewBounds) -> tuple[Ints, Ints]:
        """Each task's slots in the starting plan, where that gives them, and an order in which to append them."""
        problem, start = bounds.problem, bounds.starting_layout
        if start is None:
            return np.zeros(problem.size, np.int64), np.zeros(problem.size, np.int64)
        if problem.current_leg is not None:
            return problem.current_leg + 1, np.where(problem.current_leg == 1, -start.rank, start.rank)
        numbers = 1 if problem.current_crew is None else problem.current_crew
        side = np.maximum(problem.current_side, 0)
        slots = (numbers << side * problem.operators.crew) * ((problem.current_side != NONE) | (not problem.two_sided))
        return slots, bounds.starts

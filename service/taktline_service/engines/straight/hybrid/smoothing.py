"""Evens a plan's loads out by annealing, with the best plan's stations, operators and moves as caps."""

from taktline.v1.solving_pb2 import Objective
from taktline_service.search.aim import Aim
from taktline_service.search.scoring import Scored

from ..local_search.annealing import Annealing
from .params import SEARCH, SMOOTHING
from .repairing import annealing_for
from .thread_state import Attempt, ThreadState


class Smoothing:
    def __init__(self, state: ThreadState, objective: Objective) -> None:
        self._state, self._objective, self._attempts = state, objective, 0
        self._latest: Scored | None = None  # where melting has led, which may be a little worse than the best plan

    def attempt(self) -> Attempt:
        state, best = self._state, self._state.incumbent.best
        assert best is not None
        caps = state.incumbent.caps(self._objective)
        if self._attempts and caps.stations <= SMOOTHING.short_line and state.rng.random() < SMOOTHING.melting_chance:
            return self._melt(best, caps)
        self._attempts += 1
        return self._warm(best, caps)

    def _warm(self, best: Scored, caps: Aim) -> Attempt:
        """Anneals the whole line, gently enough to keep its structure."""
        state = self._state
        if (annealing := annealing_for(state, caps, best.layout)) is None:
            return
        per_task = min(SMOOTHING.steps * self._attempts**2, SMOOTHING.most_steps)
        steps = int(min(per_task * state.incumbent.problem.size, SEARCH.slice_steps + state.steps_left / 3))
        hot = 10 ** state.rng.uniform(*SMOOTHING.warming)
        temperatures = SMOOTHING.first_temperatures if self._attempts == 1 else (hot, hot / SMOOTHING.cooling)
        yield from self._cool(annealing, caps, steps, *temperatures)
        state.post(annealing.best())

    def _melt(self, best: Scored, caps: Aim) -> Attempt:
        """Anneals a few stations so hot that they may settle into another structure."""
        state, rng = self._state, self._state.rng
        start = self._latest if self._latest and self._is_near(self._latest, best) else best
        span = min(int(rng.integers(*SMOOTHING.melted_stations)), len(start.loads))
        first = int(rng.integers(len(start.loads) - span + 1))
        if (annealing := annealing_for(state, caps, start.layout, stretch=range(first, first + span))) is None:
            return
        plan, hot = annealing.plan, rng.uniform(*SMOOTHING.melting)
        plan.params.pressure, plan.reorder_tries = SMOOTHING.melting_pressure, SMOOTHING.reorder_tries
        steps = int(rng.uniform(*SMOOTHING.melting_steps) * state.incumbent.problem.size)
        yield from self._cool(annealing, caps, steps // 8, hot, hot)
        plan.has_best = False
        yield from self._cool(annealing, caps, steps, hot, SMOOTHING.after_melting)
        if (found := state.post(annealing.best())) and self._is_near(found, best):
            self._latest = found

    def _is_near(self, plan: Scored, best: Scored) -> bool:
        key = self._state.incumbent.key
        return key(plan)[:-1] == key(best)[:-1] and plan.smoothness <= SMOOTHING.leeway * best.smoothness

    def _cool(self, annealing: Annealing, caps: Aim, steps: int, hot: float, cold: float) -> Attempt:
        state, plan = self._state, annealing.plan
        plan.uneven_price, plan.focus = caps.cycle * state.rng.uniform(*SMOOTHING.uneven_price), SMOOTHING.focus
        while plan.steps < steps and state.incumbent.caps(self._objective) == caps:
            taken = annealing.advance(
                min(SEARCH.slice_steps, steps // 16 + 1), hot * (cold / hot) ** (plan.steps / steps)
            )
            state.evaluations += taken
            yield taken

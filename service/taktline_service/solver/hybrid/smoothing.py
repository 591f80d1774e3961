"""Evens the best plan's loads out by annealing, with its stations, operators and moves as caps."""

from taktline.v1.solving_pb2 import Objective

from .params import SEARCH, SMOOTHING
from .repairing import annealing_for
from .thread_state import Attempt, ThreadState


class Smoothing:
    def __init__(self, state: ThreadState, objective: Objective) -> None:
        self._state, self._objective, self._attempts = state, objective, 0

    def attempt(self) -> Attempt:
        state, incumbent, rng = self._state, self._state.incumbent, self._state.rng
        assert incumbent.best is not None
        caps = incumbent.caps(self._objective)
        annealing = annealing_for(state, caps, incumbent.best.layout)
        if annealing is None:
            return
        self._attempts += 1
        per_task = min(SMOOTHING.steps * self._attempts**2, SMOOTHING.most_steps)
        steps = int(min(per_task * incumbent.problem.size, SEARCH.slice_steps + state.steps_left / 3))
        if self._attempts == 1:
            hot, cold = SMOOTHING.first_temperatures
        elif caps.stations <= SMOOTHING.short_line and rng.random() < SMOOTHING.melting_chance:
            hot, cold = rng.uniform(*SMOOTHING.melting), SMOOTHING.after_melting
        else:
            hot = 10 ** rng.uniform(*SMOOTHING.warming)
            cold = hot / SMOOTHING.cooling
        plan = annealing.plan
        plan.uneven_price, plan.focus = caps.cycle * rng.uniform(*SMOOTHING.uneven_price), SMOOTHING.focus
        while plan.steps < steps and incumbent.caps(self._objective) == caps:
            taken = annealing.advance(min(SEARCH.slice_steps, steps // 16), hot * (cold / hot) ** (plan.steps / steps))
            state.evaluations += taken
            yield taken
        state.post(annealing.best())

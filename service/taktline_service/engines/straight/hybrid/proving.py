"""Asks CP-SAT about the whole line, with more effort each time."""

from collections.abc import Callable, Generator
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial
from typing import TypeVar

from taktline.v1.solving_pb2 import OBJECTIVE_MOVES, OBJECTIVE_SMOOTHNESS, Objective
from taktline_service import exact
from taktline_service.search.aim import Aim

from ..bounds.moves import covering
from ..bounds.tightest import tightest_tasks_misfit
from .params import PROVING, SEARCH
from .thread_state import Attempt, ThreadState

_POLL_SECONDS = 0.005
_MINIMISED = (OBJECTIVE_MOVES, OBJECTIVE_SMOOTHNESS)
_Answer = TypeVar("_Answer")


def is_due(state: ThreadState, goal: Objective) -> bool:
    """Whether this thread should call CP-SAT at all. The first goal is mostly settled before it could load."""
    patient = goal == state.incumbent.goals[0] or goal not in state.incumbent.open_goals()[:1]
    waiting = patient and not (state.reproducible or exact.is_loaded() or state.stop.elapsed > PROVING.load_seconds)
    return state.number == 0 and not waiting


class Asking:
    """A method that asks CP-SAT. That cannot pause, so its thread does nothing else meanwhile; the others go on."""

    def __init__(self, state: ThreadState, objective: Objective) -> None:
        self._state, self._objective, self.busy = state, objective, False

    def _answer(
        self, ask: Callable[[exact.Halt], _Answer], wanted: Callable[[], bool] = lambda: True
    ) -> Generator[int, None, _Answer]:
        with ThreadPoolExecutor(1) as thread, self._state.stop.halting() as halt:
            call, self.busy = thread.submit(ask, halt), True
            while not wait([call], None if self._state.reproducible else _POLL_SECONDS).done and wanted():
                yield 0
        self.busy = False
        return call.result()


class BoundingMoves(Asking):
    """Once for each set of caps: the fewest tasks that cover what is wrong with the starting plan."""

    def __init__(self, state: ThreadState, objective: Objective) -> None:
        super().__init__(state, objective)
        self._done: set[Aim] = set()

    def attempt(self) -> Attempt:
        state, bounds = self._state, self._state.incumbent.bounds
        aim = state.incumbent.caps(self._objective)
        if aim not in self._done and (windows := bounds.windows(aim.cycle, aim.stations)):
            self._done.add(aim)
            cover = covering(bounds.graph, aim.cycle, windows, bounds.moves)
            if cover and (least := (yield from self._answer(partial(exact.least_cover, cover, PROVING.cover_effort)))):
                state.refute(aim._replace(moves=min(least - 1, aim.moves)))
        yield SEARCH.generation_steps


class ProvingTightest(Asking):
    """Once, while there is no plan: whether the tasks with the least choice fit at all."""

    def __init__(self, state: ThreadState, objective: Objective) -> None:
        super().__init__(state, objective)
        self._asked = False

    def attempt(self) -> Attempt:
        state, limits = self._state, self._state.incumbent.limits
        if not self._asked:
            self._asked = True
            if (yield from self._answer(partial(tightest_tasks_misfit, state.incumbent.bounds, limits))):
                state.refute(limits)
        yield SEARCH.generation_steps


class Proving(Asking):
    def __init__(self, state: ThreadState, objective: Objective) -> None:
        super().__init__(state, objective)
        self._effort, self._use_lp = PROVING.first_effort, False
        self._core_bound = 0  # while cores raise it, they go on
        self.doubt = 1.0  # each attempt that decides nothing makes the next one dearer

    def attempt(self) -> Attempt:
        state, incumbent, objective = self._state, self._state.incumbent, self._objective
        best, smoothing = incumbent.best, objective == OBJECTIVE_SMOOTHNESS
        aim = incumbent.caps(objective) if best is None or smoothing else incumbent.next_aim(objective)
        caps, by_cores = incumbent.caps(objective), objective == OBJECTIVE_MOVES and not self._use_lp
        effort = self._effort * (1 if self._use_lp else PROVING.no_lp_share)

        def wanted() -> bool:
            if best is None:
                return incumbent.best is None
            if smoothing or by_cores:  # neither starts from the best plan's value
                return incumbent.caps(objective) == caps and objective in incumbent.open_goals()
            return incumbent.wants(objective, aim)

        decide = partial(
            exact.decide,
            incumbent.problem,
            **aim._asdict(),
            minimise=objective if best and objective in _MINIMISED else None,
            effort=effort,
            use_lp=self._use_lp,
            seed=int(state.rng.integers(1 << 31)),
            hint=best.layout if best and smoothing else None,
        )
        verdict = yield from self._answer(lambda halt: decide(halt=halt), wanted)
        plan = state.post(verdict.layout)
        if verdict.impossible:
            state.refute(aim)
        elif smoothing and verdict.proven:
            state.smoothest, state.has_news = plan, True
        elif verdict.bound > 0:
            state.refute(aim._replace(moves=min(verdict.bound - 1, aim.moves)))
        if not (verdict.impossible or verdict.proven) and wanted():
            if by_cores and verdict.bound > self._core_bound:
                self._effort, self._core_bound = PROVING.core_growth * self._effort, verdict.bound
            elif self._use_lp:
                self._effort, self.doubt, self._use_lp = PROVING.growth * effort, PROVING.doubt * self.doubt, False
            else:
                self._use_lp = True
            yield int(effort * PROVING.effort_seconds / SEARCH.step_seconds)

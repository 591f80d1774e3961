"""Few moves: anneals from the starting plan, then again within stretches of the line, keeping the best of each."""

import numpy as np

from taktline.v1.solving_pb2 import Objective
from taktline_service.problem.arrays import Ints, Layout
from taktline_service.search.aim import Aim, within

from ..local_search.annealing import Annealing
from ..network.arrays import Windows
from .numbering import Numberings
from .params import BREAKOUT, NUMBERING, RELOCATING
from .repairing import staffed_windows
from .splicing import Costed, splice
from .thread_state import Attempt, ThreadState


class Relocating:
    def __init__(self, state: ThreadState, objective: Objective) -> None:
        self._state, self._objective, self._attempts = state, objective, 0
        self._penalty = RELOCATING.first_penalty
        graph = state.incumbent.bounds.graph
        renumbers = graph.problem.renumber and graph.problem.current_length
        self._numberings = Numberings(graph, state.rng) if renumbers else None
        self._best: Costed | None = None  # it may still break rules at some stations

    def attempt(self) -> Attempt:
        """A plan that is nearly mended is not given up for a valid one with far more moves: both are worked on."""
        own = self._best if self._is_far_ahead() else None
        if own is None or self._state.rng.random() > RELOCATING.own_chance:
            self._take_in_incumbent()
            yield from self._anneal()
            self._best = own or self._best
        else:
            yield from self._anneal()

    def _is_far_ahead(self) -> bool:
        best = self._state.incumbent.best
        if self._best is None or best is None:
            return False
        broken, moves = np.divmod(self._best.costs, self._broken_price)
        return bool(broken.any() and moves.sum() + RELOCATING.mending_moves * broken.sum() < best.uses.moves)

    def _anneal(self) -> Attempt:
        state, incumbent, rng = self._state, self._state.incumbent, self._state.rng
        graph, aim = incumbent.bounds.graph, incumbent.caps(self._objective)
        self._attempts += 1
        afresh = (
            self._best is None
            or rng.random() < (NUMBERING.trial_chance if self._numberings else RELOCATING.fresh_chance)
            or self._attempts <= RELOCATING.fresh_attempts
        )
        if self._best and not afresh:
            start = self._best.layout
        else:
            start = self._numberings.starting_layout(aim.cycle, aim.stations) if self._numberings else graph.current
        windows = self._windows(aim, start)
        if windows is None:
            return
        if self._best is not None and len(self._best.costs) != len(windows.open_sides):
            self._best = None
        if not afresh:
            windows = self._in_stretches(windows, start)
        annealing = Annealing(graph, aim.cycle, windows, start, rng, keep_precedence=False)
        plan = annealing.plan
        plan.move_price = (
            aim.cycle * np.sqrt(graph.problem.reserved.shape[1]) * 10 ** rng.uniform(*RELOCATING.move_price)
        )
        plan.arc_price = plan.move_price * rng.uniform(*RELOCATING.arc_price)
        plan.least_clash_price = plan.clash_price = 2 * plan.arc_price
        plan.focus, plan.reorder_tries = RELOCATING.focus, RELOCATING.reorder_tries
        one_sided = not graph.problem.two_sided
        # A new station has room for tasks from far away, and only penalties that grow one by one push them there.
        breakout = rng.random() < (BREAKOUT.chance if self._numberings else BREAKOUT.one_sided_chance * one_sided)
        if breakout:
            plan.params.reach, plan.params.growth = BREAKOUT.reach, BREAKOUT.growth
        penalty = BREAKOUT.penalty if breakout else self._penalty
        hot, rounds = rng.uniform(*RELOCATING.hot), RELOCATING.rounds
        steps = int(
            min(RELOCATING.steps * graph.problem.size * self._attempts**RELOCATING.growth, 1 + state.steps_left / 2)
            / rounds
        )
        cautious = (
            0 if afresh else rng.uniform(*RELOCATING.caution)
        )  # low penalties would undo most of a plan with many moves
        for done in range(1, rounds + 1):
            temperature = hot * (RELOCATING.cold / hot) ** (done / rounds)
            least = penalty ** max(cautious, (done / rounds) ** 2)
            taken = annealing.rebalance(steps + 1, temperature * plan.move_price, least)
            state.evaluations += taken
            if done % RELOCATING.splice_rounds == 0 and done > rounds / 2:
                self._take_in(self._costed(annealing.working_layout(), plan.violated))
            yield taken
        if breakout:
            yield from self._mend(annealing, steps + 1)
        else:
            lowest, highest = RELOCATING.penalty_range
            failed = plan.violated.mean() > RELOCATING.broken_share * (not afresh)
            self._penalty = min(max(self._penalty * RELOCATING.penalty_change[bool(failed)], lowest), highest)
        if self._numberings:
            self._numberings.note(annealing.working_layout(), plan.violated)
        if self._best is not None and self._best.costs.max() < self._broken_price:
            posted = state.post(self._best.layout)
            if not (posted and within(posted.uses, aim)):  # some rules and caps add up over all stretches
                self._best = None

    def _mend(self, annealing: Annealing, steps: int) -> Attempt:
        """Goes on while anything is broken, which grows dearer with each round."""
        plan = annealing.plan
        for _ in range(BREAKOUT.rounds):
            if not plan.violated.any():
                break
            taken = annealing.rebalance(steps, RELOCATING.cold * plan.move_price, BREAKOUT.penalty)
            self._state.evaluations += taken
            yield taken
        self._take_in(self._costed(annealing.working_layout(), plan.violated))

    @property
    def _broken_price(self) -> float:
        return self._state.incumbent.problem.size + 1.0

    def _windows(self, aim: Aim, start: Layout) -> Windows | None:
        best = self._state.incumbent.best
        return staffed_windows(self._state, aim, best.layout if best else start)

    def _costed(self, layout: Layout, violated: Ints) -> Costed:
        moves = np.bincount(layout.station, self._state.incumbent.problem.moved(layout), len(violated))
        return Costed(layout, moves + self._broken_price * violated)

    def _take_in(self, plan: Costed) -> None:
        self._best = plan if self._best is None else splice(self._best, plan)

    def _take_in_incumbent(self) -> None:
        incumbent = self._state.incumbent
        if self._best is not None and incumbent.best and len(incumbent.best.loads) <= len(self._best.costs):
            layout = incumbent.bounds.graph.sequenced(incumbent.best.layout)
            self._best = splice(self._costed(layout, np.zeros(len(self._best.costs), np.int64)), self._best)

    def _in_stretches(self, windows: Windows, layout: Layout) -> Windows:
        """Confines each task to a stretch around it, so that each stretch gets better or worse by itself."""
        rng, count = self._state.rng, len(windows.open_sides)
        length = int(rng.integers(*RELOCATING.stretch))
        ends = np.arange(rng.integers(length), count + length, length)
        end = ends[np.searchsorted(ends, layout.station)]
        first, last = np.maximum(windows.first, end - length + 1), np.minimum(windows.last, end)
        return windows.replace(
            first=np.where(first <= last, first, windows.first), last=np.where(first <= last, last, windows.last)
        )

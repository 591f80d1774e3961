"""Shares one thread's effort among the open goals and their methods."""

from collections import defaultdict
from collections.abc import Callable

from taktline.v1.solving_pb2 import OBJECTIVE_MOVES, OBJECTIVE_SMOOTHNESS, OBJECTIVE_STATIONS, Objective

from .construction.params import LOADS_DECIDE
from .methods import Bounding, Building, Mending, Method, Proving
from .params import ANNEALING, PROVING, SEARCH
from .thread_state import Attempt, ThreadState

Kind = tuple[type[Method], Objective]


class Scheduler:
    def __init__(self, state: ThreadState, *, proves: bool) -> None:
        self.state, self._proves = state, proves
        self.steps = self.smoothings = 0
        self._methods: dict[Kind, Method] = {}
        self._spent: dict[Kind, float] = defaultdict(float)  # in steps, over the method's share
        self._running: tuple[Kind, float, Attempt] | None = None
        self._shares: dict[Kind, float] = {}

    def plan(self, *, ending: bool) -> None:
        incumbent = self.state.incumbent
        first, *later = incumbent.open_goals() if incumbent.best else incumbent.goals[:1]
        weights = dict.fromkeys(later, SEARCH.later_goals) | ({} if ending and later else {first: 1})
        shares = {
            (method, goal): weight * share
            for goal, weight in weights.items()
            for method, share in self._methods_for(goal, is_first=goal == first).items()
            if share
        }
        level = min((self._spent[kind] for kind in shares if kind in self._shares), default=0)
        for kind in shares.keys() - self._shares.keys():
            # Annealing a mere guess takes long and seldom works, so the beam has its share of that time first.
            is_guess = kind[0] is Mending and incumbent.best is None and not incumbent.problem.current_length
            self._spent[kind] = level + is_guess * ANNEALING.steps(incumbent.problem.size, 0) / shares[kind]
        self._shares = shares
        if self._running and self._running[0] not in shares:
            self.close()

    def _methods_for(self, goal: Objective, *, is_first: bool) -> dict[type[Method], float]:
        problem, incumbent = self.state.problem, self.state.incumbent
        places = problem.side_count * incumbent.floor(OBJECTIVE_STATIONS)
        is_small = problem.size * self.state.bounds.present * places <= PROVING.most_choices
        proving = self._proves * is_small * is_first * 0.4
        if goal == OBJECTIVE_SMOOTHNESS and incumbent.best:
            return {Mending: 1, Proving: proving * (problem.size <= PROVING.most_smoothed_tasks)}
        if incumbent.caps(goal).moves < problem.size or (goal == OBJECTIVE_MOVES and incumbent.best):
            return {Mending: 1, Proving: proving}
        if not LOADS_DECIDE.covers(problem.features):
            return {Building: 0.85, Mending: 0.15, Proving: proving}
        bounding = 0.6 * self._proves * is_first * (incumbent.best is not None)
        return {Building: 0.9, Bounding: bounding, Mending: 0.1, Proving: proving / 4}

    def work(self, enough: Callable[[int], bool]) -> None:
        """Until `enough` says so of the steps taken, or there is news."""
        began = self.steps
        while not (enough(self.steps - began) or self.state.has_news):
            if self._running is None:
                kind = min(self._shares, key=self._spent.__getitem__)
                method = self._methods.setdefault(kind, kind[0](self.state, kind[1]))
                self._running = kind, self._shares[kind], method.attempt()
            kind, share, attempt = self._running
            if (steps := next(attempt, None)) is None:
                self._running, steps = None, SEARCH.generation_steps // 100
                self.smoothings += kind == (Mending, OBJECTIVE_SMOOTHNESS)
            self._spent[kind] += steps / share
            self.steps += steps

    def close(self) -> None:
        if self._running:
            self._running[2].close()
        self._running = None

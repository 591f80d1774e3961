"""Weighs the tasks, then searches in full for a better plan, with more effort each time."""

from collections.abc import Iterator
from enum import Enum, auto

import numpy as np

from taktline.v1.solving_pb2 import OBJECTIVE_CYCLE_TIME, OBJECTIVE_OPERATORS, OBJECTIVE_STATIONS, Objective
from taktline_service.engines.straight.bounds.bins import Bins
from taktline_service.engines.straight.bounds.chains import close_precedence
from taktline_service.engines.straight.bounds.companions import part_distant_tasks
from taktline_service.engines.straight.bounds.covering import improve_cover
from taktline_service.engines.straight.bounds.pricing import price_loads
from taktline_service.engines.straight.bounds.weighing import Weighing
from taktline_service.engines.straight.branching.search import branch
from taktline_service.engines.straight.hybrid.branching import draw_tree_params
from taktline_service.engines.straight.hybrid.params import BRANCHING, SEARCH
from taktline_service.problem import NO_LIMIT, Layout, Problem
from taktline_service.problem.features import Feature
from taktline_service.problem.pace import shortest_cycle
from taktline_service.search.aim import Aim, within
from taktline_service.search.incumbent import Incumbent
from taktline_service.search.lower_bounds import LowerBounds
from taktline_service.search.scoring import Scored, obeys_rules, score
from taktline_service.search.stop import StopCondition

from .packing import U_BINS, Packing

_GOALS = OBJECTIVE_CYCLE_TIME, OBJECTIVE_STATIONS, OBJECTIVE_OPERATORS
_TURN_STEPS = 100_000  # about 20 ms
_SET_UP_STEPS = 60  # per task: what starting a tree costs in Python
_MOST_TREE_TASKS = 1_000


class _Plans(Enum):
    """Those that a tree holds. Only a tree of all proves anything."""

    ALL = auto()
    ONE_LEG_EACH = auto()  # no operator works on both legs, so the bins are exact for several models too
    STRAIGHT = auto()


_ONE_MODEL = _Plans.ALL, _Plans.ALL, _Plans.STRAIGHT, _Plans.ALL  # in turn
_SEVERAL_MODELS = _Plans.ALL, _Plans.ONE_LEG_EACH, _Plans.STRAIGHT


class UBranching:
    """`step` only reads the incumbent, and may run on any thread. `settle` must follow before the next."""

    support = U_BINS
    kernels = branch, price_loads, improve_cover, part_distant_tasks, close_precedence

    @classmethod
    def applies(cls, problem: Problem) -> bool:
        features = problem.features
        return (
            Feature.U_SHAPE in features
            and cls.support.covers(features)
            and problem.size <= BRANCHING.most_weighed_tasks
        )

    def __init__(self, incumbent: Incumbent[LowerBounds], stop: StopCondition, seed: int = 0) -> None:
        self._incumbent, self._stop, self._rng = incumbent, stop, np.random.default_rng(seed)
        self._packing = Packing(incumbent.problem)
        self._turns = _ONE_MODEL if incumbent.problem.times.shape[1] == 1 else _SEVERAL_MODELS
        self._steps, self._failures = float(BRANCHING.first_steps), 0
        self._spent: set[tuple[Aim, _Plans]] = set()  # such a tree has no more to say of that aim
        self._attempt: Iterator[int] = iter(())
        self._found: list[Scored] = []
        self._refuted: list[Aim] = []

    @property
    def has_work(self) -> bool:
        """Otherwise `step` returns at once. That may change with the next plan."""
        return self._open_goal() is not None

    def step(self) -> None:
        """Ends early with a plan or a proof."""
        steps = 0
        while steps < _TURN_STEPS and not (self._found or self._refuted or self._stop.reason):
            if (taken := next(self._attempt, None)) is not None:
                steps += taken
            elif (goal := self._open_goal()) is not None:
                self._attempt = self._attempt_at(goal)
            else:
                return

    def settle(self) -> None:
        while self._found:
            self._incumbent.offer(self._found.pop())
        while self._refuted:
            self._incumbent.refute(self._refuted.pop())

    def _open_goal(self) -> Objective | None:
        goal = next((goal for goal in self._incumbent.open_goals() if goal in _GOALS), None)
        return goal if goal is not None and not self._incumbent.infeasible and self._turns_left(goal) else None

    def _loosest_aim(self, goal: Objective) -> Aim:
        return self._incumbent.next_aim(goal) if self._incumbent.best else self._incumbent.limits

    def _turns_left(self, goal: Objective) -> list[_Plans]:
        return [plans for plans in self._turns if (self._loosest_aim(goal), plans) not in self._spent]

    def _draw_aim(self, goal: Objective) -> Aim:
        """A cycle well below the best gains more, whether it is met or refuted."""
        incumbent, aim = self._incumbent, self._loosest_aim(goal)
        if goal != OBJECTIVE_CYCLE_TIME:
            return aim
        if incumbent.best is None:
            return aim._replace(cycle=min(aim.cycle, 2 * incumbent.floor(goal)))
        stride = BRANCHING.strides[self._failures % len(BRANCHING.strides)]
        return aim._replace(cycle=aim.cycle - int(stride * (aim.cycle - incumbent.floor(goal))))

    def _attempt_at(self, goal: Objective) -> Iterator[int]:
        """Yields the steps that it takes, for as long as its aim is of use."""
        loosest, aim, turns = self._loosest_aim(goal), self._draw_aim(goal), self._turns_left(goal)
        for steps in self._weigh_and_search(loosest, aim, turns[self._failures % len(turns)]):
            yield steps
            if not self._incumbent.wants(goal, aim):
                return

    def _weigh_and_search(self, loosest: Aim, aim: Aim, plans: _Plans) -> Iterator[int]:
        size, steps = self._incumbent.problem.size, 0
        yield SEARCH.set_up_steps + _SET_UP_STEPS * size
        if (bins := self._packing.bins(aim.cycle)) is None:
            self._spent.add((loosest, plans))
            return
        weighing, stations = self._packing.weighing(aim.cycle), min(aim.stations, aim.operators)
        while (
            not weighing.finished and weighing.stations <= stations and steps < BRANCHING.weighing_share * self._steps
        ):
            steps += (taken := weighing.advance())
            yield taken
        self._refute(aim.cycle, weighing.stations - 1)
        if weighing.stations > stations:
            return
        if size <= _MOST_TREE_TASKS:
            yield from self._search(bins, weighing, loosest, aim, plans)
        elif weighing.finished:
            self._spent.add((loosest, plans))

    def _search(self, bins: Bins, weighing: Weighing, loosest: Aim, aim: Aim, plans: _Plans) -> Iterator[int]:
        problem, stations, steps = self._incumbent.problem, min(aim.stations, aim.operators), 0
        crossing = {_Plans.ALL: problem.terms.crossing, _Plans.ONE_LEG_EACH: problem.terms.longest_end(problem.times)}
        direction = BRANCHING.directions[self._failures % len(BRANCHING.directions)]
        memory = int(min(BRANCHING.bytes_per_step * self._steps, BRANCHING.most_bytes[0]))
        params = draw_tree_params(bins, weighing.weights, stations, direction, memory, self._rng)
        tree = self._packing.tree(bins, weighing.weights, stations, params, crossing.get(plans))
        while tree.running and steps < self._steps:
            steps += (taken := tree.advance(SEARCH.slice_steps)[0])
            yield taken
        if (layout := tree.layout()) is not None:
            if not self._keep(self._packing.with_legs(layout), aim):
                self._spent.add((loosest, plans))
        elif tree.refuted and plans is _Plans.ALL:
            self._refute(aim.cycle, stations)
        elif tree.refuted and aim == loosest:
            self._spent.add((loosest, plans))
        else:
            self._failures += 1
            self._steps *= 1 if tree.refuted else BRANCHING.growth

    def _keep(self, layout: Layout, aim: Aim) -> bool:
        """Whether it meets the aim with all that the bins leave out."""
        problem = self._incumbent.problem
        if not obeys_rules(problem, layout) or shortest_cycle(problem, layout) > problem.longest_cycle:
            return False
        self._found.append(scored := score(problem, layout))
        return within(scored.uses, aim)

    def _refute(self, cycle: int, bins: int) -> None:
        """Only stations with a task count as bins, so this bounds the operators too."""
        incumbent = self._incumbent
        for aim in Aim(cycle, bins), Aim(cycle, NO_LIMIT, bins):
            if not (incumbent.is_refuted(aim) or incumbent.bounds.refutes(aim)):
                self._refuted.append(aim)

"""Weighs the tasks, then searches in full for a better plan, with more effort each time."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from taktline.v1.solving_pb2 import OBJECTIVE_CYCLE_TIME, OBJECTIVE_OPERATORS, OBJECTIVE_STATIONS, Objective
from taktline_service.engines.straight.bounds.bins import Bins
from taktline_service.engines.straight.bounds.chains import close_precedence
from taktline_service.engines.straight.bounds.companions import part_distant_tasks
from taktline_service.engines.straight.bounds.covering import improve_cover
from taktline_service.engines.straight.bounds.pricing import price_loads
from taktline_service.engines.straight.branching.search import branch
from taktline_service.engines.straight.hybrid.branching import draw_tree_params
from taktline_service.engines.straight.hybrid.params import BRANCHING, SEARCH
from taktline_service.problem import NO_LIMIT, Layout, Problem
from taktline_service.problem.arrays import Ints
from taktline_service.problem.features import Feature
from taktline_service.problem.pace import shortest_cycle
from taktline_service.search.aim import Aim, within
from taktline_service.search.incumbent import Incumbent
from taktline_service.search.lower_bounds import LowerBounds
from taktline_service.search.scoring import Scored, obeys_rules, score
from taktline_service.search.stop import StopCondition

from .packing import U_BINS, Packing
from .strategies import ONE_MODEL, SEVERAL_MODELS, Plans, Strategy

_GOALS = OBJECTIVE_CYCLE_TIME, OBJECTIVE_STATIONS, OBJECTIVE_OPERATORS
_TURN_STEPS = 100_000  # about 20 ms
_SET_UP_STEPS = 60  # per task: what starting a tree costs in Python
_MOST_TREE_TASKS = 1_000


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
        self._strategies = ONE_MODEL if incumbent.problem.times.shape[1] == 1 else SEVERAL_MODELS
        self._taken, self._failures = Counter[Strategy](), Counter[Strategy]()  # steps, and undecided trees
        self._spent: set[tuple[Aim, Plans]] = set()  # such a tree has no more to say of that aim
        self._attempt: Iterator[int] = iter(())
        self._found: list[Scored] = []
        self._refuted: list[Aim] = []

    @property
    def has_work(self) -> bool:
        """Otherwise `step` returns at once. That may change with the next plan."""
        return self._open_goal() is not None

    @property
    def has_news(self) -> bool:
        return bool(self._found or self._refuted)

    def step(self) -> None:
        """Ends early with a plan or a proof."""
        steps = 0
        while steps < _TURN_STEPS and not (self.has_news or self._stop.reason):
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
        return goal if goal is not None and not self._incumbent.infeasible and self._strategies_left(goal) else None

    def _loosest_aim(self, goal: Objective) -> Aim:
        return self._incumbent.next_aim(goal) if self._incumbent.best else self._incumbent.limits

    def _strategies_left(self, goal: Objective) -> list[Strategy]:
        return [each for each in self._strategies if (self._loosest_aim(goal), each.plans) not in self._spent]

    def _draw_aim(self, goal: Objective) -> Aim:
        """A cycle well below the best gains more, whether it is met or refuted."""
        incumbent, aim = self._incumbent, self._loosest_aim(goal)
        if goal != OBJECTIVE_CYCLE_TIME:
            return aim
        if incumbent.best is None:
            return aim._replace(cycle=min(aim.cycle, 2 * incumbent.floor(goal)))
        stride = self._rng.choice(BRANCHING.strides)
        return aim._replace(cycle=aim.cycle - int(stride * (aim.cycle - incumbent.floor(goal))))

    def _attempt_at(self, goal: Objective) -> Iterator[int]:
        """Yields the steps that it takes, for as long as its aim is of use."""
        loosest, aim = self._loosest_aim(goal), self._draw_aim(goal)
        strategy = min(self._strategies_left(goal), key=lambda each: self._taken[each] / each.share)
        for steps in self._weigh_and_search(loosest, aim, strategy):
            self._taken[strategy] += steps
            yield steps
            if not self._incumbent.wants(goal, aim):
                return

    def _budget(self, strategy: Strategy) -> float:
        return strategy.first_steps * strategy.growth ** self._failures[strategy]

    def _weigh_and_search(self, loosest: Aim, aim: Aim, strategy: Strategy) -> Iterator[int]:
        size, steps = self._incumbent.problem.size, BRANCHING.weighing_share * self._budget(strategy)
        yield SEARCH.set_up_steps + _SET_UP_STEPS * size
        if (bins := self._packing.bins(aim.cycle)) is None:
            self._spent.add((loosest, strategy.plans))
            return
        weighing, stations = self._packing.weighing(aim.cycle), min(aim.stations, aim.operators)
        while not weighing.finished and weighing.stations <= stations and steps > 0:
            steps -= (taken := weighing.advance())
            yield taken
        self._refute(aim.cycle, weighing.stations - 1)
        if weighing.stations > stations:
            return
        if size <= _MOST_TREE_TASKS:
            yield from self._search(bins, weighing.weights, loosest, aim, strategy)
        elif weighing.finished:
            self._spent.add((loosest, strategy.plans))

    def _search(self, bins: Bins, weights: Ints, loosest: Aim, aim: Aim, strategy: Strategy) -> Iterator[int]:
        stations, steps, plans = min(aim.stations, aim.operators), self._budget(strategy), strategy.plans
        direction = BRANCHING.directions[self._failures[strategy] % len(BRANCHING.directions)]
        memory = int(min(BRANCHING.bytes_per_step * steps, BRANCHING.most_bytes[0]))
        params = draw_tree_params(bins, weights, stations, direction, memory, self._rng)
        params = strategy.steer(params, bins, stations, self._rng) if strategy.steer else params
        tree = self._packing.tree(bins, weights, stations, params, plans)
        while tree.running and steps > 0:
            steps -= (taken := tree.advance(SEARCH.slice_steps)[0])
            yield taken
        if (layout := tree.layout()) is not None:
            if not self._keep(self._packing.with_legs(layout), aim):
                self._spent.add((loosest, plans))
        elif not tree.refuted:
            self._failures[strategy] += 1
        elif plans is Plans.ALL:
            self._refute(aim.cycle, stations)
        elif aim == loosest:
            self._spent.add((loosest, plans))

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

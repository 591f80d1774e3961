"""On a one-sided line: weighs the tasks, then searches in full for a better plan, with more effort each time."""

import numpy as np

from taktline.v1.solving_pb2 import OBJECTIVE_CYCLE_TIME, OBJECTIVE_MOVES, OBJECTIVE_SMOOTHNESS, Objective
from taktline_service.problem.arrays import NO_LIMIT, Floats, Ints
from taktline_service.search.aim import Aim

from ..bounds.bins import Bins, bins_at
from ..bounds.pricing import STATION_WEIGHT
from ..bounds.weighing import Weighing
from ..branching.tree import Tree, TreeParams
from .params import BRANCHING, SEARCH
from .thread_state import Attempt, ThreadState


def branching_share(state: ThreadState, goal: Objective) -> float:
    incumbent = state.incumbent
    problem, graph = incumbent.problem, incumbent.bounds.graph
    if goal in (OBJECTIVE_MOVES, OBJECTIVE_SMOOTHNESS) or problem.size > BRANCHING.most_weighed_tasks:
        return 0
    if _loosest_aim(state, goal) in state.beyond_branching:
        return 0
    if not graph.enumerable:
        return BRANCHING.relaxed_share
    return BRANCHING.share if problem.size <= BRANCHING.most_tree_tasks else BRANCHING.long_line_share


def draw_worth(state: ThreadState) -> Floats | None:
    """For a beam pass: a heavy task is hard to place, so placing it is worth more."""
    weights = state.task_weights
    return None if weights is None else weights * _power(state.rng, BRANCHING.weight_bonus)


def draw_tree_params(
    bins: Bins, weights: Ints, stations: int, direction: int, memory: int, rng: np.random.Generator
) -> TreeParams:
    use = bins.shares.sum(axis=0)
    scarcity = (use / max(use.max(), 1e-9)) ** 4
    size = bins.shares @ scarcity / max(scarcity.sum(), 1)
    idle = 1 - use.max() / stations
    value = size + idle * _power(rng, BRANCHING.size_bonus) * size**2 - _power(rng, BRANCHING.task_price)
    return TreeParams(
        direction=direction,
        value=value + _power(rng, BRANCHING.tree_weight_bonus) * weights / STATION_WEIGHT,
        urgency=size * rng.lognormal(0, BRANCHING.noise, len(size)),
        visit_children=int(_power(rng, BRANCHING.visit_children)),
        memory=memory,
    )


def _power(rng: np.random.Generator, exponents: tuple[float, float]) -> float:
    return float(10 ** rng.uniform(*exponents))


def _loosest_aim(state: ThreadState, goal: Objective) -> Aim:
    incumbent = state.incumbent
    return incumbent.next_aim(goal) if incumbent.best else incumbent.limits


def _bin_count(aim: Aim) -> int:
    return min(aim.stations, aim.operators)


class Branching:
    def __init__(self, state: ThreadState, objective: Objective) -> None:
        self._state, self._objective = state, objective
        self._steps, self._failures = float(BRANCHING.first_steps), 0
        self._weighings: dict[int, Weighing] = {}  # the latest few, by cycle

    def attempt(self) -> Attempt:
        state, bounds = self._state, self._state.incumbent.bounds
        loosest = _loosest_aim(state, self._objective)
        aim = self._tightened(loosest)
        bins = None if loosest in state.beyond_branching else bins_at(bounds.graph, aim.cycle)
        if bins is None:
            state.beyond_branching.add(loosest)
            yield SEARCH.generation_steps
            return
        weighing = self._weighings.get(aim.cycle) or Weighing(bins, bounds.closures(aim.cycle))
        self._weighings = dict([*self._weighings.items()][-len(BRANCHING.strides) :]) | {aim.cycle: weighing}
        yield from self._weigh(bins, weighing, aim)
        if weighing.stations > _bin_count(aim) or not self._wanted(aim):
            return
        if len(bins.need) <= BRANCHING.most_tree_tasks:
            yield from self._search(bins, weighing, aim)
        elif weighing.finished:
            state.beyond_branching.add(loosest)

    def _tightened(self, aim: Aim) -> Aim:
        """A cycle well below the best gains more, whether it is met or refuted."""
        incumbent = self._state.incumbent
        if self._objective != OBJECTIVE_CYCLE_TIME or incumbent.best is None:
            return aim
        stride = BRANCHING.strides[(self._failures + self._state.number) % len(BRANCHING.strides)]
        return aim._replace(cycle=aim.cycle - int(stride * (aim.cycle - incumbent.floor(self._objective))))

    def _wanted(self, aim: Aim) -> bool:
        return self._state.incumbent.wants(self._objective, aim)

    def _weigh(self, bins: Bins, weighing: Weighing, aim: Aim) -> Attempt:
        state, steps = self._state, 0
        while not weighing.finished and steps < BRANCHING.weighing_share * self._steps and self._wanted(aim):
            taken = weighing.advance()
            steps += taken
            yield taken
        weights = weighing.weights / STATION_WEIGHT
        if bins.exact and weights.sum() > bins.shares[:, 0].sum() + BRANCHING.telling:
            state.task_weights = weights
        if weighing.stations > min(state.incumbent.bounds.packing(aim.cycle)[0], _bin_count(aim)):
            self._refute(aim.cycle, weighing.stations - 1)

    def _search(self, bins: Bins, weighing: Weighing, aim: Aim) -> Attempt:
        state, steps = self._state, 0
        closure = state.incumbent.bounds.closures(aim.cycle)[0]
        tree = Tree(bins, closure, weighing.weights, _bin_count(aim), self._draw_params(bins, weighing, aim))
        while tree.running and steps < self._steps:
            taken, added = tree.advance(SEARCH.slice_steps)
            steps += taken
            state.evaluations += added
            yield taken
            if not self._wanted(aim):
                return
        if tree.refuted:
            self._refute(aim.cycle, _bin_count(aim))
        elif (layout := tree.layout()) is None:
            self._steps *= BRANCHING.growth
            self._failures += 1
        else:
            state.post(layout if bins.exact else None)
            state.beyond_branching.add(_loosest_aim(state, self._objective))

    def _refute(self, cycle: int, bins: int) -> None:
        """Only stations with a task count as bins, so this bounds the operators too."""
        for aim in Aim(cycle, bins), Aim(cycle, NO_LIMIT, bins):
            if not self._state.incumbent.is_refuted(aim):
                self._state.refute(aim)

    def _draw_params(self, bins: Bins, weighing: Weighing, aim: Aim) -> TreeParams:
        state = self._state
        direction = BRANCHING.directions[(self._failures + 3 * state.number) % len(BRANCHING.directions)]
        memory = int(min(BRANCHING.bytes_per_step * self._steps, BRANCHING.most_bytes[state.number > 1]))
        return draw_tree_params(bins, weighing.weights, _bin_count(aim), direction, memory, state.rng)

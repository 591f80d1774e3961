"""On a one-sided line: weighs the tasks, then searches in full for a better plan, with more effort each time."""

from dataclasses import dataclass

from taktline.v1.solving_pb2 import OBJECTIVE_MOVES, OBJECTIVE_SMOOTHNESS, Objective
from taktline_service.problem.arrays import NO_LIMIT, Floats

from ..aim import Aim
from ..bounds.bins import Bins, bins_at, has_bins
from ..bounds.pricing import STATION_WEIGHT
from ..bounds.weighing import Weighing
from ..branching.search import BACKWARD, FORWARD, NARROWER
from ..branching.tree import Tree, TreeParams
from .params import SEARCH
from .thread_state import Attempt, ThreadState


@dataclass(frozen=True)
class BranchingParams:
    first_steps: int = 100_000  # of a tree
    growth: float = 1.5  # after an attempt that decides nothing
    weighing_share: float = 0.3  # of a tree's steps, for the weights before it
    directions: tuple[int, ...] = NARROWER, FORWARD, NARROWER, NARROWER, BACKWARD  # in turn
    size_bonus: tuple[float, float] = -1.7, -0.7  # powers of ten
    visit_children: tuple[float, float] = 0.7, 1.7  # powers of ten
    noise: float = 0.05  # log-normal, on the order in which loads are listed
    bytes_per_step: int = 200  # more than a tree can fill
    most_bytes: int = 192 << 20  # on each of the first two threads; the others share as much
    most_tree_tasks: int = 400  # on a longer line the beam finds better plans, and no tree ends
    most_weighed_tasks: int = 5_000
    telling: float = 0.5  # stations beyond the work bound, from which on the weights guide the beam
    weight_bonus: tuple[float, float] = -0.3, 0.4  # powers of ten, beside 1 for a task's time
    relaxed_share: float = 0.2  # of the time, where the bins leave something out and so can only refute


BRANCHING = BranchingParams()


def branching_share(state: ThreadState, goal: Objective) -> float:
    incumbent = state.incumbent
    problem, graph = incumbent.problem, incumbent.bounds.graph
    if (
        goal in (OBJECTIVE_MOVES, OBJECTIVE_SMOOTHNESS)
        or not has_bins(problem)
        or problem.size > BRANCHING.most_weighed_tasks
    ):
        return 0
    aim = _aim(state, goal)
    if aim in state.beyond_branching:
        return 0
    return 1 if graph.enumerable else BRANCHING.relaxed_share


def draw_worth(state: ThreadState) -> Floats | None:
    """For a beam pass: a heavy task is hard to place, so placing it is worth more."""
    weights = state.task_weights
    return None if weights is None else weights * 10 ** state.rng.uniform(*BRANCHING.weight_bonus)


def _aim(state: ThreadState, goal: Objective) -> Aim:
    incumbent = state.incumbent
    aim = incumbent.next_aim(goal) if incumbent.best else incumbent.limits
    return Aim(aim.cycle, min(aim.stations, aim.operators))


class Branching:
    def __init__(self, state: ThreadState, objective: Objective) -> None:
        self._state, self._objective = state, objective
        self._steps, self._attempts = float(BRANCHING.first_steps), 0
        self._weighings: dict[int, Weighing] = {}  # the latest, by its cycle

    def attempt(self) -> Attempt:
        state, aim = self._state, _aim(self._state, self._objective)
        bins = None if aim in state.beyond_branching else bins_at(state.incumbent.bounds.graph, aim.cycle)
        if bins is None:
            state.beyond_branching.add(aim)
            yield SEARCH.generation_steps
            return
        if aim.cycle not in self._weighings:
            self._weighings = {aim.cycle: Weighing(bins, state.incumbent.bounds.closures(aim.cycle))}
        weighing = self._weighings[aim.cycle]
        yield from self._weigh(bins, weighing, aim)
        if len(bins.need) <= BRANCHING.most_tree_tasks:
            yield from self._search(bins, weighing, aim)
        elif weighing.finished:
            state.beyond_branching.add(aim)

    def _wanted(self, aim: Aim) -> bool:
        return aim == _aim(self._state, self._objective) and not self._state.incumbent.is_refuted(aim)

    def _weigh(self, bins: Bins, weighing: Weighing, aim: Aim) -> Attempt:
        state, steps = self._state, 0
        while not weighing.finished and steps < BRANCHING.weighing_share * self._steps and self._wanted(aim):
            taken = weighing.advance()
            steps += taken
            yield taken
        weights = weighing.weights / STATION_WEIGHT
        if bins.exact and weights.sum() > bins.shares[:, 0].sum() + BRANCHING.telling:
            state.task_weights = weights
        too_few = Aim(aim.cycle, weighing.stations - 1)
        if too_few.stations > 0 and not state.incumbent.is_refuted(too_few):
            self._refute(too_few)
            yield 0

    def _search(self, bins: Bins, weighing: Weighing, aim: Aim) -> Attempt:
        state, steps = self._state, 0
        if not self._wanted(aim):
            return
        closure = state.incumbent.bounds.closures(aim.cycle)[0]
        tree = Tree(bins, closure, weighing.weights, aim.stations, self._draw_params(bins, weighing))
        while tree.running and steps < self._steps:
            taken, added = tree.advance(SEARCH.slice_steps)
            steps += taken
            state.evaluations += added
            yield taken
            if not self._wanted(aim):
                return
        if tree.refuted:
            self._refute(aim)
        elif (layout := tree.layout()) is None:
            self._steps *= BRANCHING.growth
            self._attempts += 1
        else:
            state.post(layout if bins.exact else None)
            state.beyond_branching.add(aim)

    def _refute(self, aim: Aim) -> None:
        """Only stations with a task count as bins, so this bounds the operators too."""
        self._state.refute(aim)
        self._state.refute(Aim(aim.cycle, NO_LIMIT, aim.stations))

    def _draw_params(self, bins: Bins, weighing: Weighing) -> TreeParams:
        state, rng = self._state, self._state.rng
        use = bins.shares.sum(axis=0)
        scarcity = (use / max(use.max(), 1e-9)) ** 4
        size = bins.shares @ scarcity / max(scarcity.sum(), 1)
        most_bytes = BRANCHING.most_bytes >> max(state.number - 1, 0).bit_length() * 2
        return TreeParams(
            direction=BRANCHING.directions[(self._attempts + 3 * state.number) % len(BRANCHING.directions)],
            value=size * (1 + size * 10 ** rng.uniform(*BRANCHING.size_bonus)) + weighing.weights / STATION_WEIGHT,
            urgency=size * rng.lognormal(0, BRANCHING.noise, len(size)),
            visit_children=int(10 ** rng.uniform(*BRANCHING.visit_children)),
            memory=int(min(BRANCHING.bytes_per_step * self._steps, max(most_bytes, 1 << 22))),
        )

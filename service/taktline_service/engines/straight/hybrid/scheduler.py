"""One thread's share of a generation: it takes turns at the methods that can help an open goal."""

import time
from collections.abc import Callable
from dataclasses import dataclass

from taktline.v1.solving_pb2 import OBJECTIVE_MOVES, OBJECTIVE_OPERATORS, OBJECTIVE_SMOOTHNESS, Objective
from taktline_service import exact
from taktline_service.problem.features import STRAIGHT, Support
from taktline_service.search.incumbent import Incumbent

from ..bounds import Bounds
from ..bounds.bins import BINS
from .branching import Branching, branching_share
from .params import PROVING, SEARCH
from .proving import Asking, BoundingMoves, Proving, ProvingTightest, is_due
from .rebalancing import Rebalancing
from .relocating import Relocating
from .repairing import Repairing
from .seeding import Seeding
from .smoothing import Smoothing
from .sparing import Sparing
from .thread_state import Attempt, ThreadState

Method = (
    Seeding
    | Rebalancing
    | Relocating
    | Sparing
    | Repairing
    | Smoothing
    | Proving
    | ProvingTightest
    | BoundingMoves
    | Branching
)

SUPPORT: dict[type[Method], Support] = {
    Seeding: STRAIGHT,
    Rebalancing: STRAIGHT,
    Relocating: STRAIGHT,
    Sparing: STRAIGHT,
    Repairing: STRAIGHT,
    Smoothing: STRAIGHT,
    Proving: exact.MODELLED,
    ProvingTightest: exact.MODELLED,
    BoundingMoves: STRAIGHT,
    Branching: BINS,
}


def wants_polish(incumbent: Incumbent[Bounds]) -> bool:
    """With an overrun, even loads on each model also mean less overload in the launch order, whatever the goal."""
    return bool(incumbent.best and incumbent.problem.terms.mix and OBJECTIVE_SMOOTHNESS not in incumbent.goals)


def _would_hold_up_first_plan(state: ThreadState) -> bool:
    """CP-SAT cannot pause, so on a lone thread the other methods first get about as long as its first attempt takes."""
    head_start = min(PROVING.first_effort * PROVING.effort_seconds, state.stop.time_limit / 2)
    return state.alone and not state.reproducible and state.stop.elapsed < head_start


def shares(state: ThreadState, goal: Objective) -> dict[type[Method], float]:
    """How a goal's time is split between the methods."""
    incumbent = state.incumbent
    graph, size = incumbent.bounds.graph, incumbent.problem.size
    provable = min(PROVING.most_share, (SEARCH.typical_tasks / size) ** 3)
    provable *= size <= PROVING.most_tasks and is_due(state, goal)
    provable *= PROVING.changeover_share if incumbent.problem.terms.changeovers else 1
    branching = branching_share(state, goal)
    if incumbent.best is None:
        provable *= not _would_hold_up_first_plan(state)
        tightest = 0.02 * (bool(incumbent.problem.allowed_stations) and is_due(state, goal))
        if goal == OBJECTIVE_MOVES:
            return {
                Relocating: 1,
                Seeding: 1,
                Proving: provable,
                BoundingMoves: 0.02 * (incumbent.limits.moves < size and is_due(state, goal)),  # it may refute a cap
                ProvingTightest: tightest,
            }
        has_start = float(OBJECTIVE_MOVES in incumbent.ranking)
        return {
            Seeding: 1,
            Rebalancing: has_start,
            Repairing: (0.5 + has_start) * bool(has_start or state.population.members),  # or it has nothing to repair
            Proving: provable,
            Branching: branching,
            ProvingTightest: tightest,
        }
    if goal == OBJECTIVE_SMOOTHNESS:
        return {
            Smoothing: 1,
            Proving: provable * (size <= PROVING.most_smoothed_tasks and incumbent.open_goals() == (goal,)),
        }
    if goal == OBJECTIVE_MOVES:
        if provable and graph.enumerable:  # with no schedules in the model, its cores reach far longer lines
            provable = max(provable, SEARCH.typical_tasks / size)
        return {Relocating: 1, Proving: 2 * provable, BoundingMoves: 0.02 * is_due(state, goal)}
    if incumbent.caps(goal).moves < size:
        return {Rebalancing: 0.7, Repairing: 1, Proving: 2 * provable}
    if graph.enumerable:
        return {Seeding: 1, Repairing: 0.1, Branching: branching}
    provable *= size <= PROVING.most_free_tasks or graph.has_rules
    local = min(0.25, 30 / size)  # on a long line, mending a few stations seldom frees a whole one
    sparing = local * (goal == OBJECTIVE_OPERATORS)
    return {Seeding: 1, Sparing: sparing, Repairing: local, Proving: provable, Branching: branching}


@dataclass
class _Turn:
    method: Method
    share: float
    due: float  # the turn with the lowest goes next
    attempt: Attempt | None = None

    @property
    def busy(self) -> bool:
        return isinstance(self.method, Asking) and self.method.busy


class Scheduler:
    def __init__(self, state: ThreadState) -> None:
        self.state = state
        self.steps = 0.0
        self._turns: dict[tuple[Objective, type[Method], bool], _Turn] = {}

    def plan(self, ending: bool) -> None:
        """Renews the turns for the goals that are open now. Near the end, the later goals get their due."""
        incumbent, turns = self.state.incumbent, {}
        now = min((turn.due for turn in self._turns.values()), default=0.0)
        goals = incumbent.open_goals() if incumbent.best else incumbent.goals[:1]
        if wants_polish(incumbent) and (ending or not goals):
            goals += (OBJECTIVE_SMOOTHNESS,)
        for rank, goal in enumerate(goals):
            for kind, share in shares(self.state, goal).items():
                if share and SUPPORT[kind].covers(incumbent.problem.features):
                    key = goal, kind, incumbent.best is None and kind is not Relocating
                    head_start = 0 if kind is Seeding else SEARCH.slice_steps * (4 / share if kind is Proving else 1)
                    head_start += PROVING.head_start * incumbent.problem.size * (kind is Proving)
                    turn = self._turns.pop(key, None) or _Turn(kind(self.state, goal), 1, now + head_start)
                    turn.share = share * (
                        1 if rank == 0 else SEARCH.ending_share if ending else SEARCH.later_goal_share
                    )
                    turn.due = (
                        min(turn.due, now + 4 * SEARCH.slice_steps)
                        if ending and rank and kind is not Proving
                        else turn.due
                    )
                    turns[key] = turn
        self.close()
        self._turns = turns

    def close(self) -> None:
        for turn in self._turns.values():
            if turn.attempt:
                turn.attempt.close()

    def work(self, enough: Callable[[float], bool]) -> None:
        """Works until there is news, or `enough` says so of the steps taken."""
        state, began = self.state, self.steps
        while not (state.has_news or enough(self.steps - began)):
            turn = min(self._turns.values(), key=lambda turn: (not turn.busy, turn.due))
            clock, steps = time.monotonic(), 0.0
            if turn.attempt is None:
                turn.attempt, steps = turn.method.attempt(), SEARCH.set_up_steps
            taken = next(turn.attempt, None)
            if taken is None:
                turn.attempt = None
            steps = steps + (taken or 0) if state.reproducible else (time.monotonic() - clock) / SEARCH.step_seconds
            turn.due += steps / turn.share * (turn.method.doubt if isinstance(turn.method, Proving) else 1)
            self.steps += steps

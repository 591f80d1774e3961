"""The best plan so far, and what is proven impossible."""

from collections.abc import Callable
from typing import Generic, TypeVar

from taktline.v1.solving_pb2 import (
    OBJECTIVE_CYCLE_TIME,
    OBJECTIVE_MOVES,
    OBJECTIVE_OPERATORS,
    OBJECTIVE_SMOOTHNESS,
    OBJECTIVE_STATIONS,
    Objective,
)
from taktline_service.problem.arrays import NO_LIMIT

from .aim import Aim, within
from .lower_bounds import LowerBounds
from .scoring import FIELD, Scored

B = TypeVar("B", bound=LowerBounds, covariant=True)


def _first_unrefuted(low: int, high: int, refuted: Callable[[int], bool]) -> int:
    """Gallops up from `low`, since the answer is mostly there. Returns `high` if all below it are refuted."""
    stride = 1
    while low < high:
        trial = min(low + stride - 1, (low + high) // 2)
        if refuted(trial):
            low, stride = trial + 1, 4 * stride
        else:
            high = trial
    return low


class Incumbent(Generic[B]):
    def __init__(self, bounds: B, ranking: tuple[Objective, ...], goals: tuple[Objective, ...]) -> None:
        """Plans are compared by `ranking`. `goals` is its leading part, which the search works on."""
        self.bounds, self.problem, self.ranking, self.goals = bounds, bounds.problem, ranking, goals
        problem = self.problem
        self.limits = Aim(problem.longest_cycle, bounds.horizon, NO_LIMIT, problem.max_moves)
        self.best: Scored | None = None
        self.changes = 0
        self._refuted: list[Aim] = [self.limits] if bounds.refutes(self.limits) else []
        self._floors: dict[tuple[Objective, Aim], int] = {}
        self._smoothest: tuple[float, ...] = ()
        self._open: tuple[Objective, ...] | None = None

    def key(self, scored: Scored) -> tuple[float, ...]:
        return tuple(scored.value(objective) for objective in self.ranking)

    def beaten_by(self, scored: Scored) -> bool:
        return within(scored.uses, self.limits) and (self.best is None or self.key(scored) < self.key(self.best))

    def offer(self, scored: Scored) -> bool:
        better = self.beaten_by(scored)
        if better:
            self.best = scored
            self._changed()
        return better

    def prefer(self, scored: Scored) -> None:
        """Takes a plan that is no worse in any count, however smooth it is."""
        self.best = scored
        self._changed()

    def refute(self, aim: Aim) -> None:
        """Records a proof that no plan is within the aim."""
        if not self.is_refuted(aim):
            self._refuted.append(aim)
            self._changed()

    def prove_smoothest(self, scored: Scored) -> None:
        """Records a proof that no plan is smoother among those that use no more than this one."""
        self._smoothest = self.key(scored)
        self._changed()

    def _changed(self) -> None:
        self.changes += 1
        self._open = None

    def is_refuted(self, aim: Aim) -> bool:
        return any(within(aim, refuted) for refuted in self._refuted)

    @property
    def infeasible(self) -> bool:
        return self.best is None and self.is_refuted(self.limits)

    def caps(self, objective: Objective) -> Aim:
        """The limits, tightened to the best plan in the objectives that rank before this one."""
        if self.best is None:
            return self.limits
        earlier = self.ranking[: self.ranking.index(objective)] if objective in self.ranking else self.ranking[:1]
        return self.limits._replace(**{FIELD[each]: int(self.best.value(each)) for each in earlier})

    def aim(self, objective: Objective, value: int) -> Aim:
        return self.caps(objective)._replace(**{FIELD[objective]: value})

    def next_aim(self, objective: Objective) -> Aim:
        """What a plan must be within to beat the best in this objective."""
        assert self.best is not None
        return self.aim(objective, int(self.best.value(objective)) - 1)

    def opening_aim(self, failures: int) -> Aim:
        """An aim for the first plan: near the bound, and looser after each failure."""
        limits = self.limits
        if self.ranking[0] == OBJECTIVE_MOVES:
            return limits._replace(moves=min(limits.moves, self.problem.size))
        if self.problem.cycle is None:
            floor = self.floor(OBJECTIVE_CYCLE_TIME)
            return limits._replace(cycle=min(limits.cycle, floor + (floor << min(failures, 40)) // 16))
        return limits._replace(stations=min(limits.stations, self.floor(OBJECTIVE_STATIONS) + failures // 2))

    def wants(self, objective: Objective, aim: Aim) -> bool:
        """Whether an attempt at this aim is still of use."""
        return not self.is_refuted(aim) and (self.best is None or within(aim, self.next_aim(objective)))

    def floor(self, objective: Objective) -> int:
        """A lower bound on a counted objective, among the plans within its caps."""
        caps, field = self.caps(objective), FIELD[objective]
        if (objective, caps) not in self._floors:
            self._floors[objective, caps] = _first_unrefuted(
                self.bounds.floor(objective, caps),
                getattr(caps, field),
                lambda value: self.bounds.refutes(caps._replace(**{field: value})),
            )
        proofs = [getattr(aim, field) + 1 for aim in self._refuted if within(caps._replace(**{field: 0}), aim)]
        if objective == OBJECTIVE_OPERATORS and self.bounds.needs_no_empty_station and caps.moves == NO_LIMIT:
            proofs.append(self.floor(OBJECTIVE_STATIONS))
        return max([self._floors[objective, caps], *proofs])

    def _is_smoothest(self, best: Scored) -> bool:
        may_add_operators = OBJECTIVE_OPERATORS not in self.ranking
        return self.key(best) == self._smoothest or self.bounds.is_smoothest(best, may_add_operators=may_add_operators)

    def open_goals(self) -> tuple[Objective, ...]:
        """The goals in which the best plan may yet be beaten."""
        if self._open is None:
            best = self.best
            self._open = tuple(
                goal
                for goal in self.goals
                if best is None
                or not (
                    self._is_smoothest(best) if goal == OBJECTIVE_SMOOTHNESS else best.value(goal) <= self.floor(goal)
                )
            )
        return self._open

    def proven(self) -> tuple[Objective, ...]:
        still_open = self.open_goals()
        return self.goals[: self.goals.index(still_open[0])] if still_open else self.goals

    @property
    def settled(self) -> bool:
        return self.infeasible or not self.open_goals()

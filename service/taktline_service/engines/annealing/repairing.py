"""Mends a starting plan before any search. It works only at the broken stations, and those that it sends tasks to."""

from collections.abc import Iterator

import numpy as np

from taktline.v1.plan_pb2 import Assignment
from taktline.v1.solving_pb2 import OBJECTIVE_MOVES
from taktline_service.problem import Layout
from taktline_service.problem.features import FLOOR_TERMS, STRAIGHT, Feature, valid_for
from taktline_service.search.incumbent import Incumbent
from taktline_service.search.lower_bounds import LowerBounds
from taktline_service.search.stop import StopCondition

from .placing import Placer, Placing
from .reshaping import Reshaper
from .runs import Run, Settings
from .starting import layout_as_given

_REPAIRABLE = STRAIGHT.plus(Feature.PEOPLE, *FLOOR_TERMS)
_ORDERING = Settings(
    0.1,
    0.1,
    weight=0.5,
    focus=1,
    end_price=0.01,
    move_price=1,
    reordering_chance=1,
    staying_chance=0.8,
    team_chance=0.2,
)
# What is broken grows dearer until it is worth a move, so the moves that mend the most come first.
_MOVING = _ORDERING._replace(weight=0.1, stricter=100, broken_price=0.3, staying_chance=0.3)
_KEEPING_ORDERS = _MOVING._replace(reordering_chance=0, staying_chance=0)
# Where no few moves will do, work must shift from station to station until it finds room.
_SHIFTING = _MOVING._replace(
    hot=0.4, cold=0.3, weight=2, stricter=1, growth=20, decay=5, broken_price=0.1, staying_chance=0.1
)
_ORDERING_WORK = 5_000  # for each broken station, in a round
_ORDERING_PATIENCE = 4  # rounds that mend no station
_MOVING_WORK = 40_000  # for each station in trouble, in a run
_MOVING_PATIENCE = 2  # runs that save no move
_MOST_WORK = 3_000_000  # for moving: about a third of a second
_MOST_TROUBLE = 30  # stations; beyond that a plan needs a search, not a repair


@valid_for(_REPAIRABLE, otherwise=None)
def repair(
    incumbent: Incumbent[LowerBounds], plan: Assignment, rng: np.random.Generator, stop: StopCondition
) -> Layout | None:
    """The plan with the fewest moves that it finds."""
    problem = incumbent.problem
    if problem.cycle is None or incumbent.infeasible or not 0 < problem.current_length <= incumbent.limits.stations:
        return None
    repairer = _Repairer(incumbent, layout_as_given(problem, plan), rng)
    for _ in repairer.slices(has_orders=any(placement.position for placement in plan.placements)):
        if stop.reason or repairer.is_proven:
            break
    return repairer.layout()


class _Repairer:
    def __init__(self, incumbent: Incumbent[LowerBounds], given: Layout, rng: np.random.Generator) -> None:
        self._incumbent, self._given, self._rng = incumbent, given, rng
        self._placer = Placer(incumbent.problem, (team for team in (given.staff or {}).values() if len(team) > 1))
        self._reshaper, self._least_moves = Reshaper(self._placer), incumbent.floor(OBJECTIVE_MOVES)
        self._runs: list[Run] = []

    def slices(self, *, has_orders: bool) -> Iterator[int]:
        given = self._reshaper.within_rules(self._placer.placing_of(self._given, self._rng))
        run = self._run(given)
        yield 0
        if max(run.annealing.moves, self._least_moves) > _MOST_TROUBLE:
            return
        if has_orders and _trouble(run) <= _MOST_TROUBLE:
            yield from run.slices(_KEEPING_ORDERS, _MOVING_WORK * _trouble(run))
            run = self._run(given)
        yield from self._order(run)
        ordered, work = run.last(), _MOVING_WORK * _trouble(run)
        if _trouble(run) > _MOST_TROUBLE:
            return
        for number in range(min(_MOST_WORK // work, 12)):
            yield from run.slices(_MOVING, work)
            if number == 1 and self._best().best() is None and self._incumbent.ranking[0] == OBJECTIVE_MOVES:
                yield from run.slices(_SHIFTING, _MOST_WORK)
            best = self._best().best()
            if self._best() in self._runs[:-_MOVING_PATIENCE] if best else number:
                return
            run = self._run(best if best and len(self._runs) % 3 else ordered)

    def _order(self, run: Run) -> Iterator[int]:
        """Finds the stations' orders, where the plan has none or they no longer fit, for as long as more get one."""
        fewest, idle = run.annealing.broken_count, 0
        while fewest and idle < _ORDERING_PATIENCE and _ORDERING_WORK * fewest < _MOST_WORK:
            yield from run.slices(_ORDERING, _ORDERING_WORK * run.annealing.broken_count, least=1)
            idle = 0 if run.annealing.broken_count < fewest else idle + 1
            fewest = min(fewest, run.annealing.broken_count)

    def _run(self, placing: Placing) -> Run:
        """With its stations judged."""
        aim, reshaper = self._incumbent.limits, self._reshaper
        open_slots = reshaper.open_slots(reshaper.loads(placing), aim, np.zeros(1), is_full=True)
        self._runs.append(run := Run(self._placer, placing, open_slots, aim, self._rng))
        run.annealing.enough = (self._least_moves + 0.5) * _MOVING.move_price * run.typical_time
        next(run.slices(_ORDERING, 0))
        return run

    def _best(self) -> Run:
        return min(self._runs, key=lambda run: run.annealing.best.value)

    @property
    def is_proven(self) -> bool:
        return any(run.annealing.best.value <= run.annealing.enough for run in self._runs)

    def layout(self) -> Layout | None:
        best = self._best().best()
        return best and self._placer.layout_of(best)


def _trouble(run: Run) -> int:
    return max(run.annealing.troubled_count + run.annealing.scattered_count, 1)

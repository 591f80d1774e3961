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
_MOVE_PRICE = 10  # so that no task moves for the sake of an order that has not been found yet
_ORDERING = Settings(
    0.1,
    0.1,
    weight=4,
    decay=2.5,
    focus=1,
    end_price=0.005,
    move_price=_MOVE_PRICE,
    choosing_chance=0.15,
    reordering_chance=1,
    staying_chance=0.85,
    team_chance=0.2,
)
_MELTING = 3, 8  # a try lowers the logarithm of a broken station's weight by so much, and it recovers
# What is broken grows dearer until it is worth a move, so the moves that mend the most come first.
_MOVING = _ORDERING._replace(
    hot=1, cold=1, weight=1, stricter=100, end_price=0.1, broken_price=0.3, choosing_chance=0, staying_chance=0.3
)
_KEEPING_ORDERS = _MOVING._replace(reordering_chance=0, staying_chance=0)
# Where no few moves will do, work must shift from station to station until it finds room.
_SHIFTING = _MOVING._replace(
    hot=4, cold=3, weight=20, stricter=1, growth=20, decay=5, broken_price=0.1, staying_chance=0.1
)
_ORDERING_WORK = 5_000  # for each broken station, at first
_ORDERING_PATIENCE = 4  # tries that mend no station
_MOVING_WORK = 40_000  # for each station in trouble
_MOVING_PATIENCE = 100  # stations in trouble, summed over the runs that save no move
_SHIFTING_WORK = 3_000_000  # about a third of a second
_ROUNDS, _SHIFTING_ROUND = 8, 4
_MOST_TROUBLE = 30  # stations; beyond that a plan needs a search, not a repair


@valid_for(_REPAIRABLE, otherwise=None)
def repair(
    incumbent: Incumbent[LowerBounds], plan: Assignment, rng: np.random.Generator, stop: StopCondition
) -> Layout | None:
    """The plan with the fewest moves that it finds."""
    problem = incumbent.problem
    if problem.cycle is None or incumbent.infeasible or not 0 < problem.current_length <= incumbent.limits.stations:
        return None
    if problem.terms.skills and not problem.terms.skills.present.any():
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
        ordering, best, keeps_orders = run, None, has_orders and _trouble(run) <= _MOST_TROUBLE
        for number in range(_ROUNDS):
            if keeps_orders:  # a full station's order is hard to find again once it is melted
                run = self._run(given)
                yield from run.slices(_KEEPING_ORDERS, _MOVING_WORK * _trouble(run))
            yield from self._order(ordering, _ORDERING_WORK << min(number, 2))
            if _trouble(ordering) > _MOST_TROUBLE:
                return
            run = self._run(best if best and number % 2 else ordering.last())
            yield from run.slices(_MOVING, _MOVING_WORK * _trouble(run))
            best = self._best().best()
            if best and sum(map(_trouble, self._runs[self._runs.index(self._best()) + 1 :])) > _MOVING_PATIENCE:
                return
            if best is None and number == _SHIFTING_ROUND:
                if self._incumbent.ranking[0] == OBJECTIVE_MOVES:
                    yield from run.slices(_SHIFTING, _SHIFTING_WORK)
                return
            if best is None:
                room = self._incumbent.limits.stations - given.stations - run.annealing.extra_copies
                ordering = self._run(self._without_vain_moves(run, given, given.stations + (room > 0 and number > 0)))

    def _without_vain_moves(self, run: Run, given: Placing, stations: int) -> Placing:
        """What the run has mended stays so. Most tasks that it took from or to a still broken station go back."""
        last, broken = run.last(), run.excess > 0
        is_vain = (last.station != given.station) & (broken[last.station] | broken[given.station])
        is_vain &= (self._rng.random(len(is_vain)) < 0.8)[self._placer.tasks.leader]
        station, slots, rank = np.where(is_vain, given[:3], last[:3])
        placing = self._placer.placing_of(self._placer.layout_of(Placing(station, slots, rank, last.team)), self._rng)
        return self._reshaper.within_rules(self._reshaper.with_stations(placing, stations, self._rng, at_end=True))

    def _order(self, run: Run, work: int) -> Iterator[int]:
        """Finds the stations' orders, where the plan has none or they no longer fit, for as long as more get one."""
        fewest, idle = run.annealing.broken_count, 0
        while fewest and idle < _ORDERING_PATIENCE:
            run.pressure[: len(run.excess)] = -self._rng.uniform(*_MELTING) * (run.excess > 0)
            yield from run.slices(_ORDERING, work * run.annealing.broken_count, least=6)
            if run.annealing.broken_count > max(_MOST_TROUBLE, 0.9 * fewest):
                return
            idle = 0 if run.annealing.broken_count < fewest else idle + 1
            fewest = min(fewest, run.annealing.broken_count)

    def _run(self, placing: Placing) -> Run:
        """With its stations judged."""
        aim, reshaper = self._incumbent.limits, self._reshaper
        open_slots = reshaper.open_slots(reshaper.loads(placing), aim, np.zeros(1), is_full=True)
        self._runs.append(run := Run(self._placer, placing, open_slots, aim, self._rng))
        run.annealing.enough = (self._least_moves + 0.5) * _MOVE_PRICE * run.typical_time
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

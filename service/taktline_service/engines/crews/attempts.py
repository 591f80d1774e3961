"""What one thread tries next for a goal: the aim, the plan to start from, and for how long."""

import math
from collections.abc import Iterator
from itertools import chain

import numpy as np

from taktline.v1 import solving_pb2 as api
from taktline_service import exact
from taktline_service.problem import Layout
from taktline_service.problem.arrays import Floats
from taktline_service.problem.features import Feature
from taktline_service.search.aim import Aim
from taktline_service.search.incumbent import Incumbent
from taktline_service.search.stop import StopCondition

from ..annealing.placing import Placing
from ..annealing.reshaping import Reshaper
from ..annealing.runs import Run, Settings
from .bounds import CrewBounds

_FIRST_WORK = 1000  # for each task
_GROWTH = 0.6  # the share of a failed attempt's work that the next ones get on top
_AMPLE_WORK = 15  # times the first
_EASING = 1.25  # of the aim for a first plan, after one that fails
_COOLING_SHARE = 0.6  # of an attempt; in the rest, it works on what is still broken
_RESUMING_CHANCE = 0.8
_FRESH_CHANCE = 0.1, 0.7  # on a straight line, and on a U, where tasks seldom find the other leg
_SPREADING_CHANCE = 0.7
_RELIEF = 0.03  # the share of its work that a station sheds after it has stayed broken
_NOISE = 0.15  # operators, in choosing the stations that have them
_PROOF_WORK = 2e7  # as much work as a unit of CP-SAT's effort takes
_PROVABLE_TASKS = 25  # on a longer line CP-SAT gets less of the time

_COOLING = Settings(hot=0.3, cold=0.07, growth=12, decay=6)
_FINISHING = Settings(hot=0.09, cold=0.07, growth=40, decay=15, focus=0.6, broken_price=0.15)
_COOLING_U = Settings(hot=0.3, cold=0.03, growth=5, decay=6, end_price=1.2)
_FINISHING_U = Settings(hot=0.1, cold=0.04, growth=20, decay=10, focus=0.4, end_price=0.7, broken_price=0.02)
_MENDING = Settings(hot=0.01, cold=0.03, growth=40, decay=15, focus=0.8, broken_price=0.05)
_MOVING = Settings(0.1, 0.03, growth=15, decay=2, focus=0.5, end_price=0.005, broken_price=0.15, move_price=0.3)
_SMOOTHING = Settings(0.02, 0.0005, growth=6, decay=2, weight=2, end_price=0.002, broken_price=0.02, uneven_price=1)


class Attempts:
    """It only reads the incumbent, and keeps its finds for the thread that may change that."""

    def __init__(
        self,
        incumbent: Incumbent[CrewBounds],
        reshaper: Reshaper,
        suggestion: Layout | None,
        stop: StopCondition,
        rng: np.random.Generator,
        goal: api.Objective,
    ) -> None:
        self._incumbent, self._problem = incumbent, incumbent.problem
        self._stop, self._goal, self._rng = stop, goal, rng
        self._placer, self._reshaper = reshaper.placer, reshaper
        self._work = self._first_work = float(_FIRST_WORK * (incumbent.problem.size + 20))
        self._boldness = 0.5  # the share of the way to the bound that an aim takes
        self._failures, self._proving_credit = 0, 0.0
        self._failed: Run | None = None
        self._suggestion = None if incumbent.best else suggestion
        self.layouts: list[Layout] = []
        self.refuted: list[Aim] = []
        self.stuck = 0  # failures in a row
        self.miss = 0.0  # the last attempt's excess, in typical task times
        self.work_left = math.inf
        self.is_proving = False

    def attempt(self) -> Iterator[int]:
        """Yields the work of each slice."""
        work = min(self._work, max(0.9 * self.work_left, self._work / 8))
        if self._work > _AMPLE_WORK * self._first_work:  # by now a lucky start is worth more than a slow cooling
            work = min(work, self._first_work * 10 ** self._rng.uniform(0.3, math.log10(self._work / self._first_work)))
        if self._proving_credit > self._work / 2:
            yield from self._prove()
        elif suggestion := self._suggestion:
            self._suggestion = None
            yield from self._mend(suggestion, self._incumbent.limits, work)
        elif self._goal == api.OBJECTIVE_SMOOTHNESS:
            yield from self._smooth(work)
        elif self._goal == api.OBJECTIVE_MOVES:
            yield from self._save_moves(work)
        else:
            yield from self._fit(work)

    def _follow(self, run: Run, slices: Iterator[int]) -> Iterator[int]:
        """Until the run ends, or another has made it needless."""
        incumbent, goal, parent = self._incumbent, self._goal, self._incumbent.best
        refines, work = goal in (api.OBJECTIVE_MOVES, api.OBJECTIVE_SMOOTHNESS), 0
        for done in slices:
            work += done
            yield done
            if not (incumbent.best is parent if refines else incumbent.wants(goal, run.aim)):
                break
        placing, is_needless = run.best(), incumbent.best is not parent
        self.layouts += [self._placer.layout_of(placing)] if placing else []
        last_miss, self.miss = self.miss, run.excess.sum() / run.typical_time
        self._failed = None if placing or math.isclose(self.miss, last_miss) else run  # the same again is a dead end
        if is_needless or (placing and not refines):
            self.stuck, self._boldness = 0, min(1.5 * self._boldness, 0.5)
        else:
            growth = _GROWTH / 4 if goal == api.OBJECTIVE_CYCLE_TIME and self.stuck < 3 else _GROWTH  # a bisection
            self._work, self._boldness = self._work + growth * work, self._boldness / 2
            self._failures, self.stuck = self._failures + 1, self.stuck + 1
            share = min(1, (_PROVABLE_TASKS / self._problem.size) ** 2) * (goal != api.OBJECTIVE_SMOOTHNESS)
            self._proving_credit += share * work

    def _fit(self, work: float) -> Iterator[int]:
        incumbent, problem, rng, failed = self._incumbent, self._problem, self._rng, self._failed
        aim, cooling, finishing = self._aim(), _COOLING, _FINISHING
        if aim.moves < problem.size:
            run = self._run(self._near_start(0.5), aim)
            yield from self._follow(run, run.slices(_MOVING._replace(move_price=0.1), work))
            return
        if failed and failed.aim == aim and rng.random() < _RESUMING_CHANCE / (1 + 3 * self.miss / aim.stations):
            run = self._resumed(failed)
            cooling = cooling._replace(hot=cooling.hot * rng.uniform(0.4, 1))
        elif incumbent.best is None or rng.random() < _FRESH_CHANCE[self._placer.tasks.is_u]:
            run = self._run(self._placer.in_one_station(rng), aim, spreads=True)
            cooling = cooling if incumbent.best else _FINISHING
        else:
            parent = self._placer.placing_of(incumbent.best.layout, rng)
            run = self._run(parent, aim, spreads=rng.random() < _SPREADING_CHANCE)
        if self._placer.tasks.is_u and rng.random() < 0.7:
            cooling, finishing = _COOLING_U, _FINISHING_U
        if self.stuck > 4 and problem.terms.skills:  # people change places only in great heat
            cooling = cooling._replace(hot=cooling.hot * rng.uniform(1, 5))
        # With one model, the order alone decides: whoever is free may do the task.
        if problem.times.shape[1] == 1 and problem.operators.crew > 1 and Feature.PEOPLE not in problem.features:
            cooling, finishing = (
                each._replace(choosing_chance=0.5, reordering_chance=1) for each in (cooling, finishing)
            )
        phases = run.slices(cooling, _COOLING_SHARE * work), run.slices(finishing, (1 - _COOLING_SHARE) * work)
        yield from self._follow(run, chain(*phases))

    def _smooth(self, work: float) -> Iterator[int]:
        best = self._incumbent.best
        assert best is not None
        run = self._run(self._placer.placing_of(best.layout, self._rng), self._incumbent.caps(self._goal), is_full=True)
        settings = _SMOOTHING._replace(hot=_SMOOTHING.hot * 10 ** self._rng.uniform(-1, 0.5))
        yield from self._follow(run, run.slices(settings, work))

    def _save_moves(self, work: float) -> Iterator[int]:
        incumbent, placing = self._incumbent, self._near_start(0.5 if self._failures else 1)
        aim, best = incumbent.caps(self._goal), incumbent.best
        needed = max(placing.stations, incumbent.floor(api.OBJECTIVE_STATIONS), best.uses.stations if best else 0)
        stations = min(aim.stations, needed + int(self._rng.integers(1 + self._failures)))
        run = self._run(placing, aim._replace(stations=stations))
        yield from self._follow(run, run.slices(_MOVING, work))

    def _prove(self) -> Iterator[int]:
        incumbent, work, self._proving_credit = self._incumbent, self._proving_credit, 0
        aim = incumbent.next_aim(self._goal) if incumbent.best else incumbent.limits
        self.is_proving = True
        with self._stop.halting() as halt:
            verdict = exact.decide_with_crews(
                self._problem,
                **aim._replace(stations=min(aim.stations, incumbent.bounds.stations_of_use(aim.cycle)))._asdict(),
                effort=work / _PROOF_WORK,
                seed=int(self._rng.integers(1 << 31)),
                halt=halt,
            )
        self.is_proving = False
        self.refuted += [aim] * verdict.impossible
        yield int(work)
        if verdict.layout is not None:
            yield from self._mend(verdict.layout, aim, self._work / 10)

    def _mend(self, layout: Layout, aim: Aim, work: float) -> Iterator[int]:
        """For a plan that was made without some of the terms."""
        placing = self._placer.placing_of(layout, self._rng)
        run = self._run(placing, aim._replace(stations=placing.stations), is_full=True)
        yield from self._follow(run, run.slices(_MENDING, work))

    def _near_start(self, start_chance: float) -> Placing:
        best, start = self._incumbent.best, self._incumbent.bounds.starting_layout
        assert start is not None
        return self._placer.placing_of(best.layout if best and self._rng.random() > start_chance else start, self._rng)

    def _aim(self) -> Aim:
        """Part of the way from the best plan to the bound. For the first plan, further from it after each failure."""
        incumbent, goal, best, problem = self._incumbent, self._goal, self._incumbent.best, self._problem
        aim, ease = incumbent.limits, _EASING ** min(1 + self._failures, 200)
        if best is None and problem.cycle is None:
            aim = aim._replace(cycle=min(aim.cycle, problem.whole_steps(int(incumbent.floor(goal) * ease))))
        elif best is None:
            stations = max(int(incumbent.floor(api.OBJECTIVE_STATIONS) * ease), problem.current_length)
            aim = aim._replace(stations=min(aim.stations, stations + self._failures))
        else:
            value = int(best.value(goal))
            value -= max(1, round((value - incumbent.floor(goal)) * self._boldness))
            step = problem.cycle_step if goal == api.OBJECTIVE_CYCLE_TIME else 1
            aim = incumbent.aim(goal, max(value // step, 1) * step)
        if best and goal == api.OBJECTIVE_OPERATORS:  # where they rank first, more stations may save some
            spare = min(aim.stations - best.uses.stations, 2 + self._failures)
            aim = aim._replace(stations=best.uses.stations + int(self._rng.integers(spare // 2, spare + 1)))
        return aim._replace(stations=min(aim.stations, incumbent.bounds.stations_of_use(aim.cycle)))

    def _run(self, placing: Placing, aim: Aim, *, spreads: bool = False, is_full: bool = False) -> Run:
        """With `is_full`, it keeps the operators that it has."""
        problem, reshaper, stations = self._problem, self._reshaper, aim.stations
        is_resized = stations != placing.stations
        keeps_numbers = is_full or aim.moves < problem.size or self._goal == api.OBJECTIVE_MOVES
        placing = reshaper.with_stations(placing, stations, self._rng, at_end=keeps_numbers)
        placing = reshaper.spread(placing, np.ones(stations)) if spreads and is_resized else placing
        open_slots = reshaper.open_slots(reshaper.loads(placing), aim, self._noise(stations), is_full=is_full)
        placing = reshaper.spread(placing, np.bitwise_count(open_slots) * 1.0) if spreads else placing
        return Run(self._placer, reshaper.within_rules(placing), open_slots, aim, self._rng)

    def _resumed(self, failed: Run) -> Run:
        """The stations that stayed broken get an operator of another's, or else shed some work."""
        reshaper, placing = self._reshaper, failed.last()
        pressure = failed.pressure[: placing.stations] * (failed.excess > 0)
        pressure, loads = pressure / max(pressure.max(), 1e-9), reshaper.loads(placing)
        bonus = self._noise(placing.stations) + self._rng.random() * pressure[:, None]
        open_slots = reshaper.open_slots(loads, failed.aim, bonus, is_full=False)
        shares = np.bitwise_count(open_slots) * 1.0
        if np.array_equal(open_slots, failed.annealing.plan.open_slots):
            shares = loads.sum(axis=1) * (1 - _RELIEF * pressure)
        placing = reshaper.within_rules(reshaper.spread(placing, shares))
        return Run(self._placer, placing, open_slots, failed.aim, self._rng)

    def _noise(self, stations: int) -> Floats:
        spread = _NOISE * self._rng.random() * min(1 + self.stuck / 3, 4)
        return self._rng.normal(0, spread, (stations, self._problem.side_count))

"""Chooses the open sides and order station by station: by quick tries first, and exactly where those fail.

Effort is counted in steps and in CP-SAT's deterministic time, so that a check always gives the same answer.
"""

from fractions import Fraction
from itertools import islice
from typing import NamedTuple

import numpy as np

from taktline_service import exact
from taktline_service.evaluation import annealing
from taktline_service.evaluation.given import Given
from taktline_service.evaluation.listing import ListScheduler, follow_given_order
from taktline_service.evaluation.sides import tie_sides
from taktline_service.evaluation.station import Station, split_stations
from taktline_service.problem.arrays import NONE, Ints, Layout
from taktline_service.problem.compiled import Problem
from taktline_service.problem.features import STRAIGHT, Feature
from taktline_service.problem.pace import benches_at, copies_of, cycle_for_paces, station_paces
from taktline_service.problem.schedule import earliest_starts

ARRANGED = STRAIGHT.plus(Feature.PEOPLE)  # for other lines, see filling.py


class Effort(NamedTuple):
    """What all stations together may take."""

    listing: int  # tasks scheduled, times the models
    exact: float


FULL_EFFORT = Effort(listing=2_000_000, exact=3.0)
BRIEF_EFFORT = Effort(listing=50_000, exact=0.1)  # for a starting plan that cannot be kept: the search needs the time
BRIEF_EXACT_TASKS = 100  # on a longer line, a brief check does without CP-SAT
STATION_TRIES = 60
STATION_ANNEALING = (10_000, 100_000)  # of the listing effort, before each turn of the exact search
STATION_EFFORTS = (0.02, 0.5)  # every station has a short turn before any has a long one
OVERRUN_EFFORT = 0.1  # in all, for telling by how much the stations that cannot fit run over
STATION_OVERRUN_EFFORT = 0.005
SETUP_EFFORT = 0.0005  # what setting up an exact search is counted as


class Arrangement:
    """A layout that keeps all that is given, and what is proven about the stations that leave a choice."""

    def __init__(self, problem: Problem, given: Given, halt: exact.Halt, *, all_or_nothing: bool = False) -> None:
        """With `all_or_nothing`, little more is tried once one station does not fit."""
        self.problem, self.given, self.halt, self._all_or_nothing = problem, given, halt, all_or_nothing
        self.sides = tie_sides(problem, given)
        self._stations = split_stations(problem, given, self.sides)
        self.layout = Layout(given.station, self.sides.offset.copy(), np.argsort(problem.order))
        self.open = {station.number: station for station in self._stations if station.is_open}
        for station in self.open.values():
            if (known := given.suggested) and _has_unchanged(known, given, station):
                self.layout.side[station.tasks] = known.side[station.tasks]
                self.layout.rank[station.tasks] = np.argsort(np.argsort(known.rank[station.tasks]))
            elif not halt.is_set():
                self.layout.side[station.tasks], self.layout.rank[station.tasks] = ListScheduler(station).first()
        self.layout = follow_given_order(problem, self.layout, given)
        self.refuted: set[int] = set()  # stations that are proven to have no valid schedule
        self._least: dict[int, int] = {}
        self._listing_left, self._exact_left = FULL_EFFORT
        if given.is_brief:
            self.be_brief()

    def least(self, station: Station) -> int:
        """No valid schedule of it has a shorter pace: the time that it needs for each unit on one bench."""
        if station.number not in self._least:
            is_known = STRAIGHT.covers(self.problem.features)
            self._least[station.number] = station.pace_for(int(station.least_loads.max())) if is_known else 0
        return self._least[station.number]

    def starts(self) -> Ints:
        return earliest_starts(self.problem, self.layout, self.given.starts)

    def paces(self) -> list[Fraction]:
        """By station. Without a plant's terms, that is when its last task ends."""
        if self.problem.terms.changes_timing and (self.layout.station != NONE).any():
            return station_paces(self.problem, self.layout, self.starts())
        ends = np.zeros(self.layout.station.max() + 1, np.int64)
        placed = self.layout.station != NONE
        finish = np.where(self.problem.reserved > 0, self.starts() + self.problem.reserved, 0).max(axis=1)
        np.maximum.at(ends, self.layout.station[placed], finish[placed])
        return [Fraction(end) for end in ends.tolist()]

    def shortest_cycle(self) -> int:
        return cycle_for_paces(self.problem, self.layout, self.paces())

    def copies(self, cycle: int) -> list[int]:
        """By station."""
        return list(copies_of(self.layout, benches_at(self.problem, cycle)).tolist())

    def is_overloaded(self) -> bool:
        """Whether some station has more work than any order can fit."""
        if (cycle := self.problem.cycle) is None:
            return False
        copies = self.copies(cycle)
        return not all(self._may_fit(station, copies[station.number] * cycle) for station in self._stations)

    def be_brief(self) -> None:
        self._listing_left = min(self._listing_left, BRIEF_EFFORT.listing)
        self._exact_left = min(self._exact_left, BRIEF_EFFORT.exact * (self.problem.size <= BRIEF_EXACT_TASKS))

    def fit(self, numbers: set[int], cycle: int) -> None:
        """Makes these open stations fit the cycle time, or proves that they cannot, as far as the effort goes."""
        faulty = [self.open[number] for number in sorted(numbers)]
        times = [copies * cycle for copies in self.copies(cycle)]
        for each in faulty if STRAIGHT.covers(self.problem.features) else ():
            self._least[each.number] = max(self.least(each), each.pace_for(each.longest_chain))
        left = [each for each in faulty if self._may_fit(each, times[each.number])]
        if self._all_or_nothing and len(left) < len(faulty):
            self.be_brief()
        left = [each for each in left if not self._fit_by_listing(each, times[each.number])]
        for turn in range(len(STATION_EFFORTS)):
            left = [each for each in left if self._is_left_after(turn, each, times[each.number])]
        self._exact_left = min(self._exact_left, OVERRUN_EFFORT)
        for station in faulty:
            if not self._may_fit(station, times[station.number]):
                self.refuted.add(station.number)
                self._shorten(station, self.least(station), STATION_OVERRUN_EFFORT, mend=station.is_ordered)

    def fit_shortest_cycle(self, broken: set[int]) -> None:
        """Mends the broken stations and shortens the slowest, which sets the cycle time for the others."""
        paces = self.paces()
        known = [Fraction(self.least(self.open[at])) if at in self.open else pace for at, pace in enumerate(paces)]
        copies = self.copies(cycle := cycle_for_paces(self.problem, self.layout, known))
        for station in sorted(self.open.values(), key=lambda station: -paces[station.number] / copies[station.number]):
            number, enough = station.number, copies[station.number] * cycle
            if (number not in broken and paces[number] <= enough) or self._fit_by_listing(station, enough):
                continue
            if self._fit_by_annealing(station, enough, STATION_ANNEALING[0]):
                continue
            mend = number in broken and station.is_ordered
            if self._shorten(station, enough, STATION_EFFORTS[-1], mend=mend).impossible:
                self.refuted.add(number)
            known[number] = _pace(station, self._layout_of(station))
            copies = self.copies(cycle := cycle_for_paces(self.problem, self.layout, known))

    def _may_fit(self, station: Station, cycle: int) -> bool:
        return self.least(station) <= cycle

    def _is_left_after(self, turn: int, station: Station, cycle: int) -> bool:
        """Gives the station a turn, and tells whether it is still undecided."""
        if self._fit_by_annealing(station, cycle, STATION_ANNEALING[turn]):
            return False
        if self._fit_exactly(station, cycle, STATION_EFFORTS[turn]):
            return False
        may_fit = self._may_fit(station, cycle)
        if self._all_or_nothing and (not may_fit or turn == len(STATION_EFFORTS) - 1):
            self.be_brief()
        return may_fit

    def _fit_by_listing(self, station: Station, cycle: int) -> bool:
        if station.is_ordered or station.has_terms or self._listing_left <= 0 or self.halt.is_set():
            return False
        for choice in islice(ListScheduler(station).tries(cycle // station.unit), STATION_TRIES):
            self._listing_left -= station.problem.reserved.size
            if choice is not None:
                self.layout.side[station.tasks], self.layout.rank[station.tasks] = choice
                return True
            if self._listing_left <= 0 or self.halt.is_set():
                break
        return False

    def _fit_by_annealing(self, station: Station, enough: int, effort: int) -> bool:
        """Takes its best try even if that does not fit."""
        if station.is_ordered or not station.has_terms or len(station.tasks) > annealing.MAX_TASKS:
            return False
        if self._listing_left <= 0 or self.halt.is_set():
            return False
        annealer, now = annealing.Annealer(station, enough // station.unit), self._layout_of(station)
        best = annealer.improve(now.side.tolist(), now.rank.tolist(), min(effort, self._listing_left))
        self._listing_left -= annealer.spent
        self.layout.side[station.tasks], self.layout.rank[station.tasks] = best.side, annealer.ranks(best)
        return not best.excess

    def _fit_exactly(self, station: Station, cycle: int, effort: float) -> bool:
        verdict = self._search(station, cycle, effort, or_soonest=False)
        if verdict.impossible:
            self._least[station.number] = (cycle // station.unit + 1) * station.unit
        elif verdict.layout is not None:
            self._take(station, verdict.layout)
        return verdict.layout is not None

    def _shorten(self, station: Station, enough: int, effort: float, *, mend: bool) -> exact.Verdict:
        """Gives the station a pace of `enough`, or else its shortest. With `mend`, a longer one is taken too."""
        verdict = self._search(station, enough, effort, or_soonest=True)
        if verdict.bound * station.unit > enough:
            self._least[station.number] = verdict.bound * station.unit
        if verdict.layout is not None:
            now = self._layout_of(station)
            if mend or _pace(station, verdict.layout) < _pace(station, now) or _is_over_limit(station, now):
                self._take(station, verdict.layout)
        return verdict

    def _search(self, station: Station, enough: int, effort: float, *, or_soonest: bool) -> exact.Verdict:
        if self._exact_left <= 0 or self.halt.is_set():
            return exact.Verdict()
        verdict, spent = exact.arrange_station(
            station.problem,
            positions=station.positions,
            starts=station.starts,
            enough=enough // station.unit,
            or_soonest=or_soonest,
            effort=min(effort, self._exact_left),
            halt=self.halt,
        )
        self._exact_left -= spent + SETUP_EFFORT
        return verdict

    def _take(self, station: Station, found: Layout) -> None:
        self.layout.side[station.tasks], self.layout.rank[station.tasks] = found.side, found.rank

    def _layout_of(self, station: Station) -> Layout:
        tasks = station.tasks
        return Layout(np.zeros_like(tasks), self.layout.side[tasks], self.layout.rank[tasks])


def _has_unchanged(layout: Layout, given: Given, station: Station) -> bool:
    tasks = np.flatnonzero(layout.station == station.number)
    same_sides = (given.side[tasks] == NONE) | (given.side[tasks] == layout.side[tasks])
    return np.array_equal(tasks, np.sort(station.tasks)) and bool(same_sides.all())


def _pace(station: Station, layout: Layout) -> Fraction:
    problem = station.problem
    starts = earliest_starts(problem, layout, station.starts)
    if problem.terms.changes_timing:
        return station_paces(problem, layout, starts)[0] * station.unit
    return Fraction(int((starts + problem.reserved).max()) * station.unit)


def _is_over_limit(station: Station, layout: Layout) -> bool:
    return any(np.bincount(layout.side, limit.uses).max() > limit.amount for limit in station.problem.terms.limits)

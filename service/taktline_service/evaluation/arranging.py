"""Chooses the open sides and order station by station: by list scheduling first, and exactly where that fails.

Effort is counted in steps and in CP-SAT's deterministic time, so that a check always gives the same answer.
"""

from itertools import islice
from typing import NamedTuple

import numpy as np

from taktline_service import exact
from taktline_service.evaluation.given import Given
from taktline_service.evaluation.listing import ListScheduler, follow_given_order
from taktline_service.evaluation.sides import tie_sides
from taktline_service.evaluation.station import Station, split_stations
from taktline_service.problem.arrays import NONE, Ints, Layout, Problem
from taktline_service.problem.schedule import earliest_starts


class Effort(NamedTuple):
    """What all stations together may take."""

    listing: int  # tasks scheduled, times the models
    exact: float


FULL_EFFORT = Effort(listing=2_000_000, exact=3.0)
BRIEF_EFFORT = Effort(listing=50_000, exact=0.1)  # for a starting plan that cannot be kept: the search needs the time
STATION_TRIES = 60
STATION_EFFORTS = (0.02, 0.5)  # every station has a short turn before any has a long one
OVERRUN_EFFORT = 0.1  # in all, for telling by how much the stations that cannot fit run over
STATION_OVERRUN_EFFORT = 0.005
SETUP_EFFORT = 0.0005  # what setting up an exact search is counted as


class Arrangement:
    """A layout that keeps all that is given, and what is proven about the stations that leave a choice."""

    def __init__(self, problem: Problem, given: Given, halt: exact.Halt) -> None:
        self.problem, self.given, self.halt = problem, given, halt
        self.sides = tie_sides(problem, given)
        stations = split_stations(problem, given, self.sides)
        self.layout = Layout(given.station, self.sides.offset.copy(), np.argsort(problem.order))
        self.open = {station.number: station for station in stations if station.is_open}
        for station in self.open.values():
            if not halt.is_set():
                _, self.layout.side[station.tasks], self.layout.rank[station.tasks] = ListScheduler(station).first()
        self.layout = follow_given_order(self.layout, given)
        # No valid schedule of a station ends sooner than this.
        self.least = {station.number: int(station.least_loads.max()) for station in stations}
        self.refuted: set[int] = set()  # stations that are proven to have no valid schedule
        self._listing_left, self._exact_left = FULL_EFFORT

    def starts(self) -> Ints:
        return earliest_starts(self.problem, self.layout, self.given.starts)

    def ends(self) -> Ints:
        """When each station's last task ends."""
        ends = np.zeros(self.layout.station.max() + 1, np.int64)
        placed = self.layout.station != NONE
        finish = np.where(self.problem.reserved > 0, self.starts() + self.problem.reserved, 0).max(axis=1)
        np.maximum.at(ends, self.layout.station[placed], finish[placed])
        return ends

    def is_overloaded(self) -> bool:
        """Whether some station has more work than any order can fit."""
        return self.problem.cycle is not None and max(self.least.values(), default=0) > self.problem.cycle

    def be_brief(self) -> None:
        self._listing_left, self._exact_left = BRIEF_EFFORT

    def fit(self, numbers: set[int], cycle: int) -> None:
        """Makes these open stations fit the cycle time, or proves that they cannot, as far as the effort goes."""
        faulty = [self.open[number] for number in sorted(numbers)]
        self.least |= {each.number: max(self.least[each.number], each.longest_chain) for each in faulty}
        left = [each for each in faulty if self._may_fit(each, cycle) and not self._fit_by_listing(each, cycle)]
        for effort in STATION_EFFORTS:
            left = [each for each in left if not self._fit_exactly(each, cycle, effort) and self._may_fit(each, cycle)]
        self._exact_left = min(self._exact_left, OVERRUN_EFFORT)
        for station in faulty:
            if not self._may_fit(station, cycle):
                self.refuted.add(station.number)
                self._shorten(station, self.least[station.number], STATION_OVERRUN_EFFORT)

    def fit_shortest_cycle(self, broken: set[int]) -> None:
        """Mends the broken stations and shortens the longest, which sets the cycle time for the others."""
        ends = self.ends().tolist()
        enough = max([0, *self.least.values(), *(end for number, end in enumerate(ends) if number not in self.open)])
        for station in sorted(self.open.values(), key=lambda station: -ends[station.number]):
            number, end = station.number, ends[station.number]
            if (number not in broken and end <= enough) or self._fit_by_listing(station, enough):
                continue
            verdict = self._shorten(station, enough, STATION_EFFORTS[-1], None if number in broken else end)
            if verdict.layout is not None:
                end = _end(station, verdict.layout) if number in broken else min(end, _end(station, verdict.layout))
            elif verdict.impossible:
                self.refuted.add(number)
            enough = max(enough, end)

    def _may_fit(self, station: Station, cycle: int) -> bool:
        return self.least[station.number] <= cycle

    def _fit_by_listing(self, station: Station, cycle: int) -> bool:
        if station.is_ordered or self._listing_left <= 0 or self.halt.is_set():
            return False
        for schedule in islice(ListScheduler(station).tries(cycle // station.unit), STATION_TRIES):
            self._listing_left -= station.problem.reserved.size
            if schedule is not None:
                _, self.layout.side[station.tasks], self.layout.rank[station.tasks] = schedule
                return True
            if self._listing_left <= 0 or self.halt.is_set():
                break
        return False

    def _fit_exactly(self, station: Station, cycle: int, effort: float) -> bool:
        verdict = self._search(station, cycle, effort, or_soonest=False)
        if verdict.impossible:
            self.least[station.number] = (cycle // station.unit + 1) * station.unit
        elif verdict.layout is not None:
            self._take(station, verdict.layout)
        return verdict.layout is not None

    def _shorten(self, station: Station, enough: int, effort: float, end: int | None = None) -> exact.Verdict:
        """Makes the station end by `enough`, or else soonest. Only what improves on `end` is taken."""
        verdict = self._search(station, enough, effort, or_soonest=True)
        if verdict.bound * station.unit > enough:
            self.least[station.number] = verdict.bound * station.unit
        if end is None and not station.is_ordered:
            tasks = station.tasks
            end = _end(station, Layout(np.zeros_like(tasks), self.layout.side[tasks], self.layout.rank[tasks]))
        if verdict.layout is not None and (end is None or _end(station, verdict.layout) < end):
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


def _end(station: Station, layout: Layout) -> int:
    problem = station.problem
    return int((earliest_starts(problem, layout, station.starts) + problem.reserved).max()) * station.unit

"""The part of the model that keeps each operator's pace under a plant's terms, as `Line.overrun` states it.

Everything is rounded so as to allow more, which keeps a refutation true. A solution may then be a little too slow,
so each is measured by `problem.pace`, and cut off if it is.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

import numpy as np
from ortools.sat.python.cp_model import LinearExpr, LinearExprT, LiteralT

from taktline_service.exact.copies import Place
from taktline_service.exact.places import Places
from taktline_service.exact.runs import Runs
from taktline_service.exact.timing import Timing
from taktline_service.problem.arrays import Layout
from taktline_service.problem.pace import copies_of, station_paces
from taktline_service.problem.schedule import GivenStarts, earliest_starts, in_sequence
from taktline_service.problem.staffing import staffed
from taktline_service.problem.terms.mix import ALL_UNITS, Mix

MAX_SUM = 1 << 59  # of a constraint's terms, and of all squares' ranges; CP-SAT takes a few of these
RESOLUTION = 1 << 24  # the parts of a window, and of the longest margin, that margins are counted in
MEASURING_ERROR = Fraction(1, 10**11)  # more than `problem.pace` adds to a margin


class _Average(NamedTuple):
    scale: int
    weights: list[int]  # [model]: its share of the scale
    spare: list[int]  # [task]: the scaled time that the units without it save


class Pacing:
    def __init__(
        self, places: Places, timing: Timing | None, cycle_time: LinearExprT, starts: GivenStarts | None = None
    ) -> None:
        """Without `timing`, nobody waits or changes over."""
        self.cycle_time = cycle_time
        self._places, self._timing, self._given_starts = places, timing, starts
        problem, terms = places.problem, places.problem.terms
        self._times: list[list[int]] = problem.reserved.T.tolist()
        self._parts = 1 if terms.variance is None else max(1, RESOLUTION // max(places.window, 1))  # of a tick
        longest = max(1, places.window, terms.longest_end(problem.reserved))
        self._finest = max(1, MAX_SUM // (self._parts * longest))  # the largest factor that an end can take
        self._runs = Runs(timing, terms.changeovers) if timing and terms.changeovers else None
        averages = [self._average_weights(demand) for demand in terms.mix.demands] if terms.mix else []
        spares = [self._spare_at(*each) for each in zip(terms.mix.demands if terms.mix else (), averages, strict=True)]
        stretch = terms.window(1)
        if stretch.denominator > self._finest:
            stretch = Fraction(math.ceil(stretch * self._finest), self._finest)
        for place in places.staffed:
            places.halt.check()
            room = self._parts * self._room(place)
            ends = [self._parts * self._finish(place, m) + self._margin(place, m) for m in range(len(self._times))]
            for end in ends:
                places.model.add(stretch.denominator * end <= stretch.numerator * room)
            for (scale, weights, _), spare_at in zip(averages, spares, strict=True):
                places.model.add(LinearExpr.weighted_sum(ends, weights) - spare_at(place) <= scale * room)
        self._fit_totals(averages)

    def cycle_needed(self, layout: Layout) -> int:
        return math.ceil(max(self._paces(layout)))

    def cut_off(self, layout: Layout, cycle: int) -> bool:
        """Forbids what each station does that is too slow for the cycle time. False if none is so beyond doubt."""
        mix = self._places.problem.terms.mix
        doubt = MEASURING_ERROR
        if mix and not mix.exact:  # each model's share and each task's spare time is off by up to one
            doubt += mix.window(len(self._times) + len(layout.rank)) / mix.scale
        slow = [station for station, pace in enumerate(self._paces(layout)) if pace * (1 - doubt) > cycle]
        for station in slow:
            self._places.model.add_bool_or(self._differences(layout, station))
        return bool(slow)

    def _room(self, place: Place) -> LinearExprT:
        """The time that the operator has for each unit."""
        if isinstance(self.cycle_time, int):
            return self._places.operators[place] * self.cycle_time
        return self._places.copies.times(place[0], self.cycle_time, self._places.cycle)

    def _finish(self, place: Place, column: int) -> LinearExpr:
        """When the operator has done the last task and returned."""
        places, model, times = self._places, self._places.model, self._times[column]
        if self._timing is None:
            return places.load(place, times)
        finish, starts = model.new_int_var(0, places.window, ""), self._timing.starts[column]
        model.add(finish >= places.load(place, times))
        for task, there in places.tasks_at[place].items():
            if times[task]:
                back = self._runs.backs[column][task] if self._runs else 0
                end = starts[task] + places.durations[column][task]
                model.add(finish >= end - place[0] * places.window + back).only_enforce_if(there)
        return finish

    def _margin(self, place: Place, column: int) -> LinearExpr | int:
        """In parts of a tick: the root of the run's variance, rounded down."""
        places, model, variance = self._places, self._places.model, self._places.problem.terms.variance
        if variance is None:
            return 0
        variance = variance * (places.problem.reserved[:, column] > 0) * float(self._parts**2 * (1 - MEASURING_ERROR))
        steps = min(RESOLUTION, math.isqrt(MAX_SUM // (len(places.staffed) * len(self._times))))
        longest = math.sqrt(variance.sum())
        step = max(1, math.ceil(longest / steps))
        most = int(longest / step) + 2
        above, square = model.new_int_var(1, most, ""), model.new_int_var(1, most**2, "")
        model.add_multiplication_equality(square, [above, above])
        model.add(square >= places.load(place, (variance / float(step) ** 2).astype(np.int64).tolist()))
        return step * (above - 1)

    def _average_weights(self, mix: Mix) -> _Average:
        scale, times = min(mix.scale, self._finest), self._places.problem.reserved.tolist()
        spare = [self._spare(mix, scale, task, each) for task, each in enumerate(times)]
        return _Average(scale, [math.floor(scale * share) for share in mix.shares], spare)

    def _spare(self, mix: Mix, scale: int, task: int, times: list[int]) -> int:
        mean = sum(share * time for share, time in zip(mix.shares, times, strict=True))
        return math.ceil(scale * self._parts * mean * (1 - Fraction(int(mix.take_rate[task]), ALL_UNITS)))

    def _spare_at(self, mix: Mix, average: _Average) -> Callable[[Place], LinearExpr]:
        """The spare time of a place's tasks, which is more where the people are slower."""
        places, people = self._places, self._places.people
        if people is None:
            return lambda place: places.load(place, average.spare)
        tables = {
            task: [
                self._spare(mix, average.scale, task, times)
                for times in people.reserved[:, task].clip(max=places.window).tolist()
            ]
            for task in np.flatnonzero(mix.take_rate < ALL_UNITS).tolist()
        }
        spare = {task: people.of_slowest(task, table) for task, table in tables.items()}
        return lambda place: people.at_most_at(place, spare, max(map(max, tables.values()), default=0))

    def _fit_totals(self, averages: list[_Average]) -> None:
        """Sums over the whole line, which follow from the rest but refute sooner."""
        places, problem = self._places, self._places.problem
        operators = LinearExpr.sum(list(places.operators.values()))
        for times, changeovers in zip(self._times, self._runs.totals, strict=True) if self._runs else ():
            places.model.add(sum(times) + changeovers <= math.ceil(problem.terms.window(places.cycle)) * operators)
        for scale, weights, spare in averages:
            work = self._parts * sum(w * sum(times) for w, times in zip(weights, self._times, strict=True)) - sum(spare)
            places.model.add(operators >= -(-work // (scale * self._parts * places.cycle)))

    def _paces(self, layout: Layout) -> list[Fraction]:
        places = self._places
        problem = staffed(places.people.problem, layout) if places.people else places.problem
        paces = station_paces(problem, layout, earliest_starts(problem, layout, self._given_starts))
        return [
            pace / count for pace, count in zip(paces, copies_of(layout, self._places.benches).tolist(), strict=True)
        ]

    def _differences(self, layout: Layout, station: int) -> list[LiteralT]:
        """One of these holds if the station has other tasks, sides, orders or people."""
        places, timing, has = self._places, self._timing, self._places.problem.reserved > 0
        differences: list[LiteralT] = []
        for place in filter(places.staffed.__contains__, ((station, 0), (station, 1))):
            tasks = [
                task for task in in_sequence(layout).tolist() if (layout.station[task], layout.side[task]) == place
            ]
            differences += [~there if task in tasks else there for task, there in places.tasks_at[place].items()]
            if places.people and layout.staff:
                team = layout.staff.get(station * places.problem.side_count + place[1], ())
                differences += [~places.people.has[place][person] for person in team]
            if timing:
                timing.share_order(tasks)
                differences += [~timing.ahead[pair] for pair in combinations(tasks, 2) if has[list(pair)].all(0).any()]
        return differences

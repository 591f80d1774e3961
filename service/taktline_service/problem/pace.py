"""When each operator of a timed layout is ready for the next unit, and the cycle time that this needs."""

import math
from bisect import bisect_left
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from taktline_service.problem.arrays import NONE, Floats, Ints, Layout
from taktline_service.problem.compiled import Problem
from taktline_service.problem.schedule import earliest_starts
from taktline_service.problem.terms.mix import ALL_UNITS


class Pace(NamedTuple):
    """By operator and model, in ticks. All is 0 where a model has no task.

    On a U both legs are added up, and the crossings count as a walk back on every model.
    """

    finish: Ints
    back_walk: Ints  # the two parts of the longest return
    back_set_up: Ints
    margin: Floats
    peak: Floats  # [operator]: what must fit the cycle time with its overrun
    previous: Ints  # [duty in sequence, model]: the operator's task before it, or NONE

    @property
    def end(self) -> Floats:
        return self.finish + self.back_walk + self.back_set_up + self.margin


def pace_of(problem: Problem, layout: Layout, times: Ints, starts: Ints) -> Pace:
    """`times` are the problem's real or reserved ones."""
    (tasks, _, visits), terms = problem.operators.in_sequence(layout), problem.terms
    legs = 1 if layout.leg is None else 2
    shape = (int(layout.station.max()) + 1) * problem.operators.per_station * legs, times.shape[1]
    finish, walk, set_up = np.zeros((3, *shape), np.int64)
    variance, (first, last), previous = (
        np.zeros(shape),
        np.full((2, *shape), NONE),
        np.full((len(tasks), shape[1]), NONE),
    )
    ends = np.broadcast_to(starts, times.shape) + times
    for model in range(shape[1]):
        rows = np.flatnonzero(times[tasks, model])
        run, visit = tasks[rows], visits[rows]
        np.maximum.at(finish[:, model], visit, ends[run, model])
        if terms.variance is not None:
            np.add.at(variance[:, model], visit, terms.variance[run])
        follows = np.diff(visit, prepend=NONE) == 0
        previous[rows[follows], model] = run[np.flatnonzero(follows) - 1]
        opening, closing = ~follows, np.roll(~follows, -1)
        first[visit[opening], model], last[visit[closing], model] = run[opening], run[closing]
    for start in first.T if terms.changeovers else ():
        assert terms.changeovers
        both = (last != NONE) & (start != NONE)[:, None]
        walks = terms.changeovers.walks(last, start[:, None]) * both
        set_ups = terms.changeovers.set_ups(last, start[:, None], returning=True) * both
        longer = walks + set_ups > walk + set_up
        walk, set_up = np.where(longer, walks, walk), np.where(longer, set_ups, set_up)
    margin = np.sqrt(variance)
    peak = (finish + walk + set_up + margin).max(axis=1)
    if terms.crossing is None or legs == 1:
        return Pace(finish, walk, set_up, margin, peak, previous)
    crossings = 2 * terms.crossing * np.bincount(visits, minlength=shape[0]).reshape(-1, 2).min(axis=1).clip(max=1)
    finish, walk, set_up = (each[::2] + each[1::2] for each in (finish, walk, set_up))
    margin, peak = margin[::2] + margin[1::2], peak[::2] + peak[1::2]
    return Pace(finish, walk + crossings[:, None], set_up, margin, peak + crossings, previous)


def scaled_averages(problem: Problem, layout: Layout, ends: Floats) -> Floats:
    """Each operator's average over the demand that makes it highest, times the mix's scale."""
    mix, (placed, operator, _) = problem.terms.mix, problem.operators.duties(layout)
    assert mix is not None
    averages = [ends @ each.weights - np.bincount(operator, each.spare[placed], len(ends)) for each in mix.demands]
    return np.asarray(np.max(averages, axis=0))


def station_paces(problem: Problem, layout: Layout, starts: Ints | None = None) -> list[Fraction]:
    """The shortest cycle that each station could keep on one bench."""
    starts = earliest_starts(problem, layout) if starts is None else starts
    pace, mix, machine = pace_of(problem, layout, problem.reserved, starts), problem.terms.mix, problem.terms.machine
    ends, latest = pace.end, pace.peak.reshape(-1, problem.operators.per_station).max(axis=1)
    if machine is not None:
        finish = np.where(problem.reserved > 0, starts * (layout.leg is None) + problem.reserved + machine[:, None], 0)
        np.maximum.at(latest, layout.station[layout.station != NONE], finish.max(axis=1)[layout.station != NONE])
    peaks = latest.tolist()
    if mix is None:
        return [Fraction(peak) for peak in peaks]
    averages = scaled_averages(problem, layout, ends).reshape(-1, problem.operators.per_station).max(axis=1).tolist()
    return [
        max(Fraction(peak) / (1 + mix.overrun), Fraction(mean) / mix.scale)
        for peak, mean in zip(peaks, averages, strict=True)
    ]


def ends_alone(problem: Problem) -> Floats:
    """By task and reserved column: when an operator with no other task would end."""
    terms, tasks = problem.terms, np.arange(problem.size)
    extra = np.zeros(problem.size) if terms.variance is None else np.sqrt(terms.variance)
    extra += terms.changeovers.between(tasks, tasks, returning=True) if terms.changeovers else 0
    return np.where(problem.reserved > 0, problem.reserved + extra[:, None], 0)


def _machine_ends(problem: Problem) -> Ints:
    """By task: when its machine stops if it starts at once, or 0."""
    machine = problem.terms.machine
    return np.zeros(problem.size, np.int64) if machine is None else problem.reserved.max(axis=1) + machine


def pace_alone(problem: Problem, task: int, ends: Floats) -> Fraction:
    """The shortest cycle at which a task fits alone, given its row of `ends_alone`."""
    mix, peak = problem.terms.mix, Fraction(float(max(ends.max(), _machine_ends(problem)[task])))
    if mix is None:
        return peak
    skipped = 1 - Fraction(int(mix.take_rate[task]), ALL_UNITS)
    rows = zip(ends.tolist(), problem.reserved[task].tolist(), strict=True)
    needed = [Fraction(end) - skipped * time for end, time in rows]
    means = (sum(map(Fraction.__mul__, each.shares, needed), Fraction(0)) for each in mix.demands)
    return max(peak / (1 + mix.overrun), *means)


def benches_at(problem: Problem, cycle: int) -> Ints:
    """Each task's benches at this cycle time."""
    given = problem.terms.benches
    if given is None:
        return np.ones(problem.size, np.int64)
    benches = np.maximum(given, 1)
    if problem.terms.parallel:
        problem = problem.standard or problem
        ends = ends_alone(problem)
        for task in np.flatnonzero(
            (given == 0) & (np.maximum(ends.max(axis=1), _machine_ends(problem)) > cycle)
        ).tolist():
            benches[task] = max(1, math.ceil(pace_alone(problem, task, ends[task]) / cycle))
    return benches


def copies_of(layout: Layout, benches: Ints) -> Ints:
    """By station."""
    copies, placed = np.ones(int(layout.station.max()) + 1, np.int64), layout.station != NONE
    np.maximum.at(copies, layout.station[placed], benches[placed])
    return copies


def shortest_cycle(problem: Problem, layout: Layout, starts: Ints | None = None) -> int:
    """The fewest ticks that the layout fits, with no more copies than it may have and has people for, if any do."""
    least = cycle_for_paces(problem, layout, station_paces(problem, layout, starts))
    if problem.terms.cure is None or starts is not None:
        return least

    def fits(cycle: int) -> bool:  # a shorter cycle leaves more of each cure to wait for
        paces = station_paces(problem, layout, earliest_starts(problem, layout, cycle=cycle))
        return cycle_for_paces(problem, layout, paces) <= cycle

    cycles = range(least, problem.longest_cycle, problem.cycle_step)
    return least + problem.cycle_step * bisect_left(cycles, True, key=fits)


def cycle_for_paces(problem: Problem, layout: Layout, paces: list[Fraction]) -> int:
    """As `shortest_cycle`, if the stations had these paces."""
    cycle, problem = problem.cycle_step, problem.standard or problem
    if not paces:
        return cycle
    teams = {int(problem.operators.stations(np.array(at))): len(people) for at, people in (layout.staff or {}).items()}
    if problem.terms.parallel:
        cycle = problem.whole_steps(max(1, math.ceil(sum(paces) / max(problem.max_stations, len(paces)))))
    while True:  # benches only fall as the cycle grows, so no step passes over an answer
        benches = benches_at(problem, cycle)
        copies = copies_of(layout, benches).tolist()
        needed = max(math.ceil(pace / count) for pace, count in zip(paces, copies, strict=True))
        too_many = sum(copies) > problem.max_stations or any(copies[at] > team for at, team in teams.items())
        if needed <= cycle and problem.terms.parallel and too_many:
            ends, free = ends_alone(problem), np.flatnonzero((problem.terms.benches == 0) & (benches > 1)).tolist()
            fewer = (pace_alone(problem, task, ends[task]) / (int(benches[task]) - 1) for task in free)
            needed = math.ceil(min(fewer, default=cycle))
        if needed <= cycle:
            return cycle
        cycle = problem.whole_steps(needed)

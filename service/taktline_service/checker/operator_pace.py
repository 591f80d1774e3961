"""The rules that each operator ends in time: on every model, and on average over the demand."""

import math
from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from statistics import NormalDist
from typing import NamedTuple

from taktline._terms.mixes import demand_names
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import VIOLATION_KIND_OVER_AVERAGE, VIOLATION_KIND_OVER_CYCLE, Plan, Violation
from taktline_service.checker.changeovers import ChangeoverTimes
from taktline_service.checker.plan_index import SCALE, Place, PlanIndex, decimal, rounded_up
from taktline_service.checker.timelines import Timeline

_SQUARE_ROOT_ERROR = 1e-9  # a margin is irrational, so it is the one figure that is not exact


class RunEnd(NamedTuple):
    """When an operator is ready for the next unit after one model, in millionths."""

    timeline: Timeline
    run: list[str]
    finish: int
    back: int
    margin: Fraction | int

    @property
    def time(self) -> Fraction | int:
        return self.finish + self.back + self.margin


class PaceRule:
    """The rule that `Line.overrun` states."""

    def __init__(self, line: Line, cycle: int, changeovers: ChangeoverTimes, no_sharing: bool) -> None:
        self._line, self._cycle, self._changeovers = line, cycle, changeovers
        self._overrun = 0 if no_sharing else _percent(line.overrun) or 0
        self._z = NormalDist().inv_cdf(line.service_level / 100) if line.HasField("service_level") else 0.0
        self._variance, self._variance_scale = _variances(line) if self._z else ({}, 1)
        self._machines = {task.id: round(task.machine_time * SCALE) for task in line.tasks if task.machine_time}
        self._skipped: dict[str, Fraction] = {}
        self._demands: list[dict[str, Fraction]] = []
        if self._overrun:  # without one, an average is never above the heaviest model
            self._skipped = {task.id: 1 - _percent(task.take_rate) for task in line.tasks if task.HasField("take_rate")}
            weights = {
                model.name: Fraction(repr(model.demand_share) if model.HasField("demand_share") else 1)
                for model in line.models
            } or {"default": Fraction(1)}
            others = [{model: Fraction(repr(each.shares[model])) for model in weights} for each in line.other_demands]
            self._demands = [{model: one[model] / sum(one.values()) for model in one} for one in (weights, *others)]

    def copies(self, indexed: PlanIndex) -> dict[int, int]:
        """By station, where that is more than one."""
        copies: dict[int, int] = {}
        for task in self._line.tasks:
            if (task.benches or self._line.parallel) and task.id in indexed.place:
                station, benches = indexed.place[task.id].station, task.benches or self._fewest(task.id, indexed)
                if benches > copies.get(station, 1):
                    copies[station] = benches
        return copies

    def violations(
        self, place: Place, legs: list[list[str]], copies: int, timelines: list[Timeline]
    ) -> Iterator[Violation]:
        """`legs` has the operator's tasks, on each leg that has some."""
        time, work = copies * self._cycle, [task for leg in legs for task in leg]
        if not (self._overrun or self._z or self._changeovers or len(legs) > 1) and all(
            timeline.finish.get(task, 0) <= time for timeline in timelines if timeline.end > time for task in work
        ):
            return
        by_leg = [self._ends(leg, timelines) for leg in legs]
        ends, window = [end for leg in by_leg for end in leg], time * (1 + self._overrun)
        crossings = 2 * round(self._line.crossing * SCALE) * (len(legs) - 1)
        if len(legs) > 1:
            way_in, way_out = (max((end.time for end in leg), default=0) for leg in by_leg)
            if (over := way_in + way_out + crossings - window) > 0:
                parts = [rounded_up(math.ceil(part)) for part in (way_in, way_out, over)]
                text = f"{place} needs {parts[0]} on the way in, {parts[1]} on the way out and {decimal(crossings)} to"
                text += f" cross, which is {parts[2]} over {self._allowed(copies, self._overrun)}"
                amount = math.ceil(over) / SCALE
                yield Violation(
                    kind=VIOLATION_KIND_OVER_CYCLE, message=text, tasks=work, amount=amount, station=place.station
                )
        for end in ends if len(legs) == 1 else ():
            if (over := end.time - window) > 0:
                finish = end.timeline.finish
                last = max(end.run, key=finish.__getitem__)
                text = f"{end.timeline.when}{place} ends task {last} at {decimal(end.finish)}"
                added = [(end.back, "to return to the first task"), (end.margin, "as a margin for uncertain times")]
                shown = rounded_up if end.margin else decimal
                if extras := [f"{shown(math.ceil(part))} {why}" for part, why in added if part]:
                    text += f" and needs {' and '.join(extras)}, making {shown(math.ceil(end.time))}"
                yield Violation(
                    kind=VIOLATION_KIND_OVER_CYCLE,
                    message=f"{text}, which is {shown(math.ceil(over))} over {self._allowed(copies, self._overrun)}",
                    tasks=[task for task in end.run if finish[task] + end.back + end.margin > window],
                    model=end.timeline.model,
                    amount=math.ceil(over) / SCALE,
                    station=place.station,
                )
        for shares, name in zip(self._demands, demand_names(self._line), strict=False):
            if (above := math.ceil(self._average(ends, shares) + crossings - time)) <= 0:
                continue
            text = f"{place} needs {rounded_up(time + above)} on average over {name}, "
            yield Violation(
                kind=VIOLATION_KIND_OVER_AVERAGE,
                message=f"{text}which is {rounded_up(above)} over {self._allowed(copies, 0)}",
                tasks=work,
                amount=above / SCALE,
                station=place.station,
            )

    def machine_violations(
        self, indexed: PlanIndex, copies: dict[int, int], timelines: list[Timeline]
    ) -> Iterator[Violation]:
        """On a U a machine runs while its operator goes round, so when it starts does not matter."""
        for task, running in self._machines.items():
            for timeline in (each for each in timelines if task in each.finish):
                place = indexed.place[task]
                end, count = (
                    (timeline.times if indexed.is_u else timeline.finish)[task] + running,
                    copies.get(place.station, 1),
                )
                if (over := math.ceil(end - count * self._cycle * (1 + self._overrun))) > 0:
                    text = (
                        f"{timeline.when}the machine of task {task} at {place} is busy for {decimal(end)} of each cycle"
                    )
                    yield Violation(
                        kind=VIOLATION_KIND_OVER_CYCLE,
                        message=f"{text}, which is {decimal(over)} over {self._allowed(count, self._overrun)}",
                        tasks=[task],
                        model=timeline.model,
                        amount=over / SCALE,
                        station=place.station,
                    )

    def _ends(self, work: list[str], timelines: list[Timeline]) -> list[RunEnd]:
        runs = [(each, run) for each in timelines if (run := [task for task in work if task in each.finish])]
        firsts = {run[0] for _, run in runs} if self._changeovers else ()
        ends = []
        for timeline, run in runs:
            back = max((self._changeovers.between(run[-1], first, returning=True) for first in firsts), default=0)
            ends.append(RunEnd(timeline, run, max(map(timeline.finish.__getitem__, run)), back, self._margin(run)))
        return ends

    def _margin(self, run: list[str]) -> Fraction | int:
        if not self._z:
            return 0
        spread = math.sqrt(sum(self._variance[task] for task in run) / self._variance_scale)
        return Fraction(max(0.0, self._z * spread - _SQUARE_ROOT_ERROR)) * SCALE

    def _average(self, ends: list[RunEnd], shares: Mapping[str, Fraction]) -> Fraction:
        total = Fraction(0)
        for end in ends:
            spare = sum(self._skipped[task] * end.timeline.times[task] for task in end.run if task in self._skipped)
            total += shares[end.timeline.model] * (end.time - spare)
        return total

    def pace_alone(self, task: str, times: Mapping[str, int]) -> Fraction:
        """The shortest cycle at which a task with these times by model fits one bench alone."""
        peak: Fraction | int = max(times.values(), default=0)
        if not peak:
            return Fraction(0)
        extra = self._changeovers.between(task, task, returning=True) + self._margin([task])
        peak += max(self._machines.get(task, 0) - extra, 0)
        if not self._overrun:
            return Fraction(peak + extra)
        taken = 1 - self._skipped.get(task, Fraction(0))
        needed = {model: taken * time + extra for model, time in times.items() if time}
        average = max(sum(shares[model] * time for model, time in needed.items()) for shares in self._demands)
        return max(Fraction(peak + extra) / (1 + self._overrun), Fraction(average))

    def _fewest(self, task: str, indexed: PlanIndex) -> int:
        pace = self.pace_alone(task, {model: times.get(task, 0) for model, times in indexed.standard.items()})
        return math.ceil(pace / self._cycle) if self._cycle > 0 else 1

    def _allowed(self, copies: int, overrun: Fraction | int) -> str:
        return allowed_time(self._cycle, copies, float(100 * overrun))


def allowed_time(cycle: int, copies: int, overrun: float) -> str:
    """Such as "the cycle time of 60". The overrun is in percent."""
    text = f"the cycle time of {decimal(cycle)}"
    ways = [f"{copies} benches"] * (copies > 1) + [f"an overrun of {overrun:.10g}%"] * bool(overrun)
    if not ways:
        return text
    window = decimal(math.floor(copies * cycle * (1 + _percent(overrun))))
    return f"the {window} that {text} allows with {' and '.join(ways)}"


def pace_violations(plan: Plan, indexed: PlanIndex, rule: PaceRule, timelines: list[Timeline]) -> Iterator[Violation]:
    copies = rule.copies(indexed)
    for station in plan.stations:
        if (stated := station.copies or 1) != (needed := copies.get(station.number, 1)):
            text = (
                f"the plan gives {indexed.at(station.number)} {stated} as its copies, but its tasks make that {needed}"
            )
            yield Violation(kind=VIOLATION_KIND_OVER_CYCLE, message=text, station=station.number)
    for place in indexed.work:
        yield from rule.violations(place, indexed.legs(place), copies.get(place.station, 1), timelines)
    yield from rule.machine_violations(indexed, copies, timelines)


def _variances(line: Line) -> tuple[dict[str, int], int]:
    """Whole numbers over one denominator, which add up much faster than fractions."""
    ratios = {task.id: Decimal(repr(task.std_dev)).as_integer_ratio() for task in line.tasks}
    common = math.lcm(*{below for _, below in ratios.values()})
    return {task: (above * (common // below)) ** 2 for task, (above, below) in ratios.items()}, common**2


def _percent(value: float) -> Fraction:
    return Fraction(round(value * SCALE), 100 * SCALE)

"""Tells the faults of a plan from those of the sides and order that were chosen for it.

The checker sees one schedule. Where the plan left a choice, only what holds for every choice is a broken rule.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

from taktline._station_names import station_label
from taktline._terms.mixes import demand_names
from taktline.v1.line_pb2 import SCOPE_OPERATOR, Line
from taktline.v1.plan_pb2 import (
    VIOLATION_KIND_EARLY_START,
    VIOLATION_KIND_OVER_AVERAGE,
    VIOLATION_KIND_OVER_CYCLE,
    VIOLATION_KIND_OVERLAP,
    VIOLATION_KIND_PAIR_NOT_FACING,
    VIOLATION_KIND_PAIR_NOT_TOGETHER,
    VIOLATION_KIND_PLANT_RULE,
    Violation,
)
from taktline_service.checker.operator_pace import allowed_time
from taktline_service.checker.plan_index import SIDE_WORDS, decimal
from taktline_service.evaluation.arranging import Arrangement
from taktline_service.evaluation.excesses import Excess, average_times, excesses
from taktline_service.evaluation.station import Station
from taktline_service.problem.arrays import NONE
from taktline_service.problem.features import STRAIGHT, valid_for
from taktline_service.problem.phrases import listing
from taktline_service.problem.reading import MILLION, millionths

_LATE = {VIOLATION_KIND_OVER_CYCLE, VIOLATION_KIND_OVER_AVERAGE}
TIMING = {VIOLATION_KIND_EARLY_START, VIOLATION_KIND_OVERLAP, VIOLATION_KIND_PAIR_NOT_TOGETHER, *_LATE}


def is_of_schedule(line: Line, violation: Violation) -> bool:
    """Whether it is of a kind that other sides, orders or starts within its station might mend."""
    if violation.kind == VIOLATION_KIND_PLANT_RULE:
        return line.rules[violation.rule_index].HasField("limit")
    return violation.kind in TIMING


class Proofs:
    def __init__(self, line: Line, arrangement: Arrangement) -> None:
        self.line = line
        self.arrangement, self.problem, self.given = arrangement, arrangement.problem, arrangement.given
        self._index = {task: number for number, task in enumerate(self.problem.task_ids)}
        self._columns = self.problem.reserved.shape[1]
        self._cycle = self.problem.cycle or 0
        self._copies = arrangement.copies(self._cycle) if self._cycle else []
        self._overrun = float(100 * mix.overrun) if (mix := self.problem.terms.mix) else 0.0

    def sift(self, violations: Iterable[Violation]) -> tuple[list[Violation], list[int]]:
        """The rules that are proven broken, and the numbers of the stations that are undecided."""
        broken, undecided = [], []
        by_station = defaultdict(list)
        for violation in violations:
            if is_of_schedule(self.line, violation) and violation.station - 1 in self.arrangement.open:
                by_station[violation.station - 1].append(violation)
                continue
            if self._names_a_chosen_side(violation):
                violation.message += "; no choice of the open sides keeps every rule at this station"
            broken.append(violation)
        for number, faults in sorted(by_station.items()):
            if proven := self._at_open_station(self.arrangement.open[number], faults):
                broken += proven
            else:
                undecided.append(number + 1)
        return broken, undecided

    @valid_for(STRAIGHT, otherwise=[])
    def _at_open_station(self, station: Station, faults: list[Violation]) -> list[Violation]:
        proven = [fault for fault in faults if self._is_given(fault)]
        late = {(fault.model, self._side(fault)) for fault in proven if fault.kind == VIOLATION_KIND_OVER_CYCLE}
        proven += self._overloads(station, late)
        proven += self._over_average(station)
        proven += self._over_limits(station)
        if proven or station.number not in self.arrangement.refuted:
            return proven
        clash = next((fault for fault in faults if fault.kind not in _LATE), None)
        if station.has_terms and self._cycle and not (clash and station.is_ordered):
            return [self._no_schedule(station)]
        if not (clash or self._cycle):
            return []
        if clash:
            clash.message += f"; no other sides or order at {self._name(station)} keep every rule"
            return [clash]
        least = self.arrangement.least(station)
        text = f"{self._name(station)} needs at least {decimal(least)} with any sides and order left open"
        return [self._over_cycle(station, station.tasks.tolist(), None, text, least)]

    def _overloads(self, station: Station, reported: set[tuple[str, int]]) -> Iterator[Violation]:
        """Work that no order can fit: an operator's own, or else the station's."""
        if not self._cycle:
            return
        cycle, tasks = self._window(station.number), station.tasks
        for column, least in enumerate(station.least_loads.tolist()):
            loads = station.settled_loads[:, column].tolist()
            has = self.problem.reserved[tasks, column] > 0
            for side, load in enumerate(loads):
                if load > cycle and (self._model(column), side) not in reported:
                    own = tasks[has & (station.sides.leader == NONE) & (station.sides.offset == side)].tolist()
                    text = f"{self._operator(station, side)} has {decimal(load)} of work"
                    yield self._over_cycle(station, own, column, text, load)
            if max(loads) <= cycle < least:
                text = f"{self._operator(station, NONE)} has at least {decimal(least)} of work"
                yield self._over_cycle(station, tasks[has].tolist(), column, text, least)

    def _over_average(self, station: Station) -> Iterator[Violation]:
        if not (self._cycle and (mix := self.problem.terms.mix)):
            return
        copies = self._copies[station.number]
        for demand, name in zip(mix.demands, demand_names(self.line), strict=True):
            for excess in excesses(station, average_times(self.problem, demand, station), time := copies * self._cycle):
                least = math.ceil(excess.least)
                text = f"has at least {decimal(least)} of work on average over {name}, "
                text += f"which is {decimal(least - time)} over {allowed_time(self._cycle, copies, 0)}"
                yield self._of_excess(station, excess, text, Violation(kind=VIOLATION_KIND_OVER_AVERAGE), least - time)

    def _over_limits(self, station: Station) -> Iterator[Violation]:
        indexes = (index for index, rule in enumerate(self.line.rules) if rule.HasField("limit"))
        for limit, index in zip(self.problem.terms.limits, indexes, strict=False):
            for excess in excesses(station, limit.uses[station.tasks].tolist(), limit.amount):
                over = math.ceil(excess.least) - limit.amount
                text = f"uses at least {decimal(limit.amount + over)} of {limit.name}, "
                text += f"which is {decimal(over)} over the limit of {decimal(limit.amount)}"
                violation = Violation(kind=VIOLATION_KIND_PLANT_RULE, rule_index=index)
                yield self._of_excess(station, excess, text, violation, over)

    def _of_excess(self, station: Station, excess: Excess, text: str, violation: Violation, over: int) -> Violation:
        violation.message = f"{self._operator(station, excess.side)} {text}"
        violation.tasks.extend(self.problem.task_ids[task] for task in excess.tasks)
        violation.amount, violation.station = over / MILLION, station.number + 1
        return violation

    def _no_schedule(self, station: Station) -> Violation:
        """For a station under a plant's terms, where no one of them need be the cause."""
        copies, terms = self._copies[station.number], self.problem.terms
        counted = {
            "the average over the demand": terms.mix,
            "the walks and set-ups": terms.changeovers,
            "the margins": terms.variance is not None,
            **{f"the limit on {limit.name}": True for limit in terms.limits},
        }
        text = f"{self._name(station)} cannot keep to {allowed_time(self._cycle, copies, self._overrun)} "
        text += f"with any sides and order left open, given {listing([name for name, on in counted.items() if on])}"
        over = 0
        if not terms.limits:  # no time would mend a limit
            rounding = station.unit if terms.mix or terms.variance is not None else 0  # the bound is rounded up
            over = max(self.arrangement.least(station) - rounding - copies * self._cycle, 0)
        return Violation(
            kind=VIOLATION_KIND_OVER_CYCLE,
            message=text + (f"; it needs at least {decimal(over)} more for each unit" if over else ""),
            tasks=[self.problem.task_ids[task] for task in station.tasks],
            amount=over / MILLION,
            station=station.number + 1,
        )

    def _name(self, station: Station) -> str:
        return f"station {station_label(self.line.station_names, station.number + 1)}"

    def _operator(self, station: Station, side: int) -> str:
        place = self._name(station)
        if side == NONE:
            return f"one operator at {place}"
        return f"{place} {SIDE_WORDS[side + 1]}" if self.problem.two_sided else place

    def _window(self, number: int) -> int:
        """The last whole tick at which the station's operators may end."""
        return math.floor(self.problem.terms.window(self._copies[number] * self._cycle))

    def _over_cycle(self, station: Station, tasks: list[int], column: int | None, text: str, end: int) -> Violation:
        cycle = self._window(station.number)
        allowed = allowed_time(self._cycle, self._copies[station.number], self._overrun)
        model = self._model(column or 0) if column is not None or self._columns == 1 else ""
        when = f"on {model}, " if model else "without sharing, " if self._columns == 1 else ""
        return Violation(
            kind=VIOLATION_KIND_OVER_CYCLE,
            message=f"{when if len(self.problem.model_names) > 1 else ''}{text}, "
            f"which is {decimal(end - cycle)} over {allowed}",
            tasks=[self.problem.task_ids[task] for task in tasks],
            model=model,
            amount=(end - cycle) / MILLION,
            station=station.number + 1,
        )

    def _is_given(self, fault: Violation) -> bool:
        """Whether it follows from the plan's own starts, whatever else is chosen."""
        column = self.problem.model_names.index(fault.model) if fault.model and self._columns > 1 else 0
        starts, times = self.given.starts.get(column, {}), self.problem.reserved[:, column]
        tasks = [self._index[task] for task in fault.tasks]
        if fault.kind in (VIOLATION_KIND_OVER_AVERAGE, VIOLATION_KIND_PLANT_RULE):
            return False
        if fault.kind == VIOLATION_KIND_OVER_CYCLE:
            end = (self._window(fault.station - 1) if self._cycle else 0) + millionths(fault.amount)
            return any(task in starts and starts[task] + times[task] == end for task in tasks)
        if not all(task in starts for task in tasks):
            return False
        if fault.kind != VIOLATION_KIND_OVERLAP:
            return True
        one, following = tasks
        if starts[one] + times[one] <= starts[following]:
            return False  # only a changeover is in the way, and another task may go between
        leader, position = self.arrangement.sides.leader, self.given.position
        either_way = starts[following] + times[following] > starts[one]
        return bool(leader[one] == leader[following] and (either_way or 0 < position[one] < position[following]))

    def _names_a_chosen_side(self, violation: Violation) -> bool:
        of_sides = violation.kind == VIOLATION_KIND_PAIR_NOT_FACING
        if violation.kind == VIOLATION_KIND_PLANT_RULE:
            rule = self.line.rules[violation.rule_index]
            by_operator = SCOPE_OPERATOR in (rule.together.scope, rule.apart.scope)
            of_sides = by_operator or bool(rule.pin.side or rule.closed_side.side)
        if not of_sides or violation.amount:
            return False
        tasks = (self._index[task] for task in violation.tasks)
        return any(self.given.side[task] == NONE and not self.given.own_sides[task] for task in tasks)

    def _model(self, column: int) -> str:
        """Empty for the one schedule that all models have without sharing."""
        return self.problem.model_names[column] if self._columns == len(self.problem.model_names) else ""

    def _side(self, fault: Violation) -> int:
        return int(self.arrangement.layout.side[self._index[fault.tasks[0]]])

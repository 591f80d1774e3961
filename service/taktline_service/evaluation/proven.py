"""Tells the faults of a plan from those of the sides and order that were chosen for it.

The checker sees one schedule. Where the plan left a choice, only what holds for every choice is a broken rule.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from taktline.v1.line_pb2 import SCOPE_OPERATOR, Line
from taktline.v1.plan_pb2 import (
    VIOLATION_KIND_EARLY_START,
    VIOLATION_KIND_OVER_CYCLE,
    VIOLATION_KIND_OVERLAP,
    VIOLATION_KIND_PAIR_NOT_FACING,
    VIOLATION_KIND_PAIR_NOT_TOGETHER,
    VIOLATION_KIND_PLANT_RULE,
    Violation,
)
from taktline_service.evaluation.arranging import Arrangement
from taktline_service.evaluation.station import Station
from taktline_service.problem.arrays import NONE
from taktline_service.problem.checker.plan_index import SIDE_WORDS, decimal
from taktline_service.problem.reading import MILLION, millionths

TIMING = {
    VIOLATION_KIND_EARLY_START,
    VIOLATION_KIND_OVER_CYCLE,
    VIOLATION_KIND_OVERLAP,
    VIOLATION_KIND_PAIR_NOT_TOGETHER,
}


class Proofs:
    def __init__(self, line: Line, arrangement: Arrangement) -> None:
        self.line = line
        self.arrangement, self.problem, self.given = arrangement, arrangement.problem, arrangement.given
        self._index = {task: number for number, task in enumerate(self.problem.task_ids)}
        self._columns = self.problem.reserved.shape[1]

    def sift(self, violations: Iterable[Violation]) -> tuple[list[Violation], list[int]]:
        """The rules that are proven broken, and the numbers of the stations that are undecided."""
        broken, undecided = [], []
        by_station = defaultdict(list)
        for violation in violations:
            if violation.kind in TIMING and violation.station - 1 in self.arrangement.open:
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

    def _at_open_station(self, station: Station, faults: list[Violation]) -> list[Violation]:
        proven = [fault for fault in faults if self._is_given(fault)]
        late = {(fault.model, self._side(fault)) for fault in proven if fault.kind == VIOLATION_KIND_OVER_CYCLE}
        proven += self._overloads(station, late)
        if proven or station.number not in self.arrangement.refuted:
            return proven
        if clash := next((fault for fault in faults if fault.kind != VIOLATION_KIND_OVER_CYCLE), None):
            clash.message += f"; no other sides or order at station {station.number + 1} keep every rule"
            return [clash]
        least = self.arrangement.least[station.number]
        text = f"station {station.number + 1} needs at least {decimal(least)} with any sides and order left open"
        return [self._over_cycle(station, station.tasks.tolist(), None, text, least)]

    def _overloads(self, station: Station, reported: set[tuple[str, int]]) -> Iterator[Violation]:
        """Work that no order can fit: an operator's own, or else the station's."""
        if (cycle := self.problem.cycle) is None:
            return
        place, tasks = f"station {station.number + 1}", station.tasks
        for column, least in enumerate(station.least_loads.tolist()):
            loads = station.settled_loads[:, column].tolist()
            has = self.problem.reserved[tasks, column] > 0
            for side, load in enumerate(loads):
                if load > cycle and (self._model(column), side) not in reported:
                    own = tasks[has & (station.sides.leader == NONE) & (station.sides.offset == side)].tolist()
                    operator = f"{place} {SIDE_WORDS[side + 1]}" if self.problem.two_sided else place
                    yield self._over_cycle(station, own, column, f"{operator} has {decimal(load)} of work", load)
            if max(loads) <= cycle < least:
                text = f"one operator at {place} has at least {decimal(least)} of work"
                yield self._over_cycle(station, tasks[has].tolist(), column, text, least)

    def _over_cycle(self, station: Station, tasks: list[int], column: int | None, text: str, end: int) -> Violation:
        cycle = self.problem.cycle or 0
        model = self._model(column or 0) if column is not None or self._columns == 1 else ""
        when = f"on {model}, " if model else "without sharing, " if self._columns == 1 else ""
        return Violation(
            kind=VIOLATION_KIND_OVER_CYCLE,
            message=f"{when if len(self.problem.model_names) > 1 else ''}{text}, "
            f"which is {decimal(end - cycle)} over the cycle time of {decimal(cycle)}",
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
        if fault.kind == VIOLATION_KIND_OVER_CYCLE:
            end = (self.problem.cycle or 0) + millionths(fault.amount)
            return any(task in starts and starts[task] + times[task] == end for task in tasks)
        if not all(task in starts for task in tasks):
            return False
        if fault.kind != VIOLATION_KIND_OVERLAP:
            return True
        one, following = tasks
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

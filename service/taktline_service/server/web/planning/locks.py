"""Locks, and the rules that make a search keep them.

A pin keeps each locked task, and a closed side each empty operator. One limit keeps new tasks from all other locked
operators: a task of theirs uses the whole of it, and every free task a little. A label says where these rules begin.
"""

from collections.abc import MutableMapping
from typing import NamedTuple

from taktline._terms.crews import crew_size
from taktline.errors import FieldViolation, InvalidInputError
from taktline.v1.line_pb2 import Line, Pin, Side
from taktline.v1.plan_pb2 import Plan
from taktline.v1.scenarios_pb2 import Lock, Scenario

_LABEL = "first-lock-rule"
LIMIT = "room at locked operators"


class OperatorKey(NamedTuple):
    """As rules name an operator, who is the only one on that side."""

    station: int
    side: Side


class Locks(NamedTuple):
    tasks: dict[str, OperatorKey]  # those that are locked one by one
    operators: dict[OperatorKey, list[str]]  # each with their tasks in order

    def __bool__(self) -> bool:
        return bool(self.tasks or self.operators)

    def messages(self) -> list[Lock]:
        return [*(Lock(task=task) for task in self.tasks), *(Lock(**each._asdict()) for each in self.operators)]


def work_of(plan: Plan) -> dict[OperatorKey, list[str]]:
    work: dict[OperatorKey, list[str]] = {}
    for station in plan.stations:
        for side in station.sides:
            work.setdefault(OperatorKey(station.number, side.side), []).extend(planned.task for planned in side.tasks)
    return work


def _has_crews(scenario: Scenario) -> bool:
    sides = (side for station in scenario.plan.stations for side in station.sides)
    return crew_size(scenario.request.line) > 1 or any(side.operator > 1 and side.tasks for side in sides)


def locks_of(scenario: Scenario) -> Locks:
    """Its locks name tasks or single operators."""
    work = work_of(scenario.plan)
    if any(lock.station for lock in scenario.locks) and _has_crews(scenario):  # A pin names no operator of a crew.
        text = "a search cannot keep an operator of a crew. Free the stations and operators, and lock single tasks"
        raise InvalidInputError([FieldViolation("locks", text)])
    chosen = [OperatorKey(lock.station, lock.side) for lock in scenario.locks if lock.station]
    operators = {operator: work.get(operator, []) for operator in chosen}
    places = {task: operator for operator, tasks in work.items() if operator not in operators for task in tasks}
    return Locks({lock.task: places[lock.task] for lock in scenario.locks if lock.task in places}, operators)


def add_lock_rules(line: Line, labels: MutableMapping[str, str], locks: Locks) -> None:
    labels[_LABEL] = str(len(line.rules))
    places = locks.tasks | {task: operator for operator, tasks in locks.operators.items() for task in tasks}
    for task, operator in places.items():
        line.rules.add(pin={"task": task, **operator._asdict()})
    for operator in (each for each, tasks in locks.operators.items() if not tasks):
        line.rules.add(closed_side=operator._asdict())
    if firsts := {tasks[0] for tasks in locks.operators.values() if tasks}:
        line.rules.add(limit={"name": LIMIT, "amount": len(line.tasks)})
        for each in line.tasks:
            each.uses[LIMIT] = len(line.tasks) if each.id in firsts else each.id not in places


def remove_lock_rules(line: Line, labels: MutableMapping[str, str]) -> tuple[Locks, dict[int, Locks]]:
    """The locks, and those that each removed rule stood for, by its index."""
    if not labels.get(_LABEL, "").isdecimal():
        return Locks({}, {}), {}
    first = int(labels[_LABEL])
    added = dict(enumerate(line.rules[first:], first))
    pins = {rule.pin.task: _operator(rule.pin) for rule in added.values() if rule.HasField("pin")}
    whole = {pins[task.id] for task in line.tasks if task.id in pins and task.uses.get(LIMIT)}
    locks = Locks({task: operator for task, operator in pins.items() if operator not in whole}, {})
    for task in (each for each in pins if each not in locks.tasks):
        locks.operators.setdefault(pins[task], []).append(task)
    meanings = {}
    for index, rule in added.items():
        if rule.HasField("closed_side"):
            operator = OperatorKey(rule.closed_side.station, rule.closed_side.side)
            locks.operators[operator] = []
            meanings[index] = Locks({}, {operator: []})
        elif rule.pin.task in locks.tasks:
            meanings[index] = Locks({rule.pin.task: pins[rule.pin.task]}, {})
        elif rule.HasField("pin"):
            meanings[index] = Locks({}, {_operator(rule.pin): locks.operators[_operator(rule.pin)]})
        else:
            meanings[index] = Locks({}, {})
    del line.rules[first:]
    for each in line.tasks:
        each.uses.pop(LIMIT, None)
    return locks, meanings


def _operator(pin: Pin) -> OperatorKey:
    return OperatorKey(pin.station, pin.side)

"""Refuses a scenario that could not be opened again. One whose plan breaks rules, or whose line has none, can."""

from collections.abc import Iterator

from taktline._connection import MAX_REQUEST_BYTES
from taktline._limits import MAX_CREW
from taktline._requests import assignment_of
from taktline._terms.crews import crew_size
from taktline.errors import FieldViolation
from taktline.v1.plan_pb2 import Plan
from taktline.v1.scenarios_pb2 import Scenario
from taktline_service.problem.faults import Faults, range_faults, side_faults
from taktline_service.problem.limits import MAX_LOCKS, MAX_PLACEMENTS, MAX_STATIONS
from taktline_service.problem.names import Names
from taktline_service.problem.validation.assignment import assignment_faults
from taktline_service.problem.validation.line import line_faults
from taktline_service.problem.validation.options import option_faults
from taktline_service.problem.validation.refusing import first_faults
from taktline_service.problem.validation.sizes import size_faults
from taktline_service.storage.texts import MAX_TEXT_LENGTH, text_faults


def label_faults(scenario: Scenario) -> Faults:
    if not scenario.name.strip():
        yield FieldViolation("scenario.name", "the scenario needs a name")
    yield from text_faults("scenario.name", "the scenario's name", scenario.name, MAX_TEXT_LENGTH)
    yield from text_faults("scenario.job_id", "the job_id", scenario.job_id, MAX_TEXT_LENGTH)


def content_faults(scenario: Scenario) -> list[FieldViolation]:
    return list(_size_faults(scenario)) or first_faults(
        _within("scenario.request", _request_faults(scenario)),
        (FieldViolation("scenario.plan", text) for _, text in assignment_faults(assignment_of(scenario.plan), "")),
        _lock_faults(scenario),
    )


def plan_size_faults(plan: Plan, field: str) -> Faults:
    yield from range_faults(field, "the plan's number of stations", len(plan.stations), 0, MAX_STATIONS)
    if len(plan.stations) > MAX_STATIONS:
        return
    most = max((len(station.sides) for station in plan.stations), default=0)
    if most > 2 * MAX_CREW:
        yield from range_faults(field, "a station's number of operators", most, 0, 2 * MAX_CREW)
        return
    if any(sum(side.operator <= 1 for side in station.sides) > 2 for station in plan.stations):
        yield FieldViolation(field, "a station of the plan has more than two sides")
        return
    placed = sum(len(side.tasks) for station in plan.stations for side in station.sides)
    yield from range_faults(field, "the plan's number of tasks", placed, 0, MAX_PLACEMENTS)


def _size_faults(scenario: Scenario) -> Faults:
    if scenario.ByteSize() > MAX_REQUEST_BYTES:
        yield FieldViolation("scenario", f"the scenario is over the size limit of {MAX_REQUEST_BYTES >> 20} MiB")
    request = scenario.request
    yield from _within("scenario.request", size_faults(request.line, request.starting_plan, "starting_plan"))
    yield from plan_size_faults(scenario.plan, "scenario.plan")
    yield from range_faults("scenario.locks", "the number of locks", len(scenario.locks), 0, MAX_LOCKS)


def _request_faults(scenario: Scenario) -> Faults:
    request = scenario.request
    yield from line_faults(request.line, None, shortest_cycle=False)
    yield from assignment_faults(request.starting_plan, "starting_plan")
    # The plan can stand for a starting plan, and its cycle time for the question.
    asked = type(request)(line=request.line, options=request.options)
    if request.HasField("starting_plan") or scenario.HasField("plan"):
        asked.starting_plan.SetInParent()
    if scenario.plan.cycle_time and not asked.line.HasField("cycle_time"):
        asked.line.cycle_time = scenario.plan.cycle_time
    yield from option_faults(asked)


def _lock_faults(scenario: Scenario) -> Faults:
    line = scenario.request.line
    names, crew = Names(task.id for task in line.tasks), crew_size(line)
    for index, lock in enumerate(scenario.locks):
        field = f"scenario.locks[{index}]"
        if bool(lock.task) == bool(lock.station) or (lock.task and (lock.side or lock.operator)):
            yield FieldViolation(field, "a lock names either a task, or a station and perhaps its side")
        elif lock.station:
            yield from range_faults(f"{field}.station", "the station of a lock", lock.station, 1, MAX_STATIONS)
            yield from side_faults(f"{field}.side", "a lock", lock.side, line.two_sided)
            if lock.HasField("operator"):
                yield from range_faults(
                    f"{field}.operator", "the operator of a lock on its side", lock.operator, 1, crew
                )
        elif lock.task not in names.index:
            yield FieldViolation(f"{field}.task", f"a lock names task {names.unknown(lock.task)}")


def _within(root: str, faults: Iterator[FieldViolation]) -> Faults:
    return (FieldViolation(f"{root}.{field}", description) for field, description in faults)

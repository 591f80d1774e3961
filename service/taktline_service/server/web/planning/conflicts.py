"""Says why no plan exists in terms of the planner's locks."""

from taktline._operators import describe_place
from taktline._text import time_with_unit
from taktline.report.wording import describe_rule
from taktline.v1.line_pb2 import Line
from taktline.v1.solving_pb2 import Result, SolveRequest
from taktline_service.problem.phrases import count, listing
from taktline_service.problem.reading import question
from taktline_service.server.web.planning.locks import Locks


def blame_locks(request: SolveRequest, result: Result, locks: Locks, meanings: dict[int, Locks]) -> Locks:
    """Rewords the result's conflict, and returns the locks that take part. `meanings` are by the index of a rule."""
    line, conflict = request.line, result.conflict
    found = [meanings[index] for index in conflict.rule_indexes if index in meanings]
    conflict.rule_indexes[:] = [index for index in conflict.rule_indexes if index not in meanings]
    is_ordered = any(len(tasks) > 1 for tasks in locks.operators.values())
    if not found and not is_ordered:
        return Locks({}, {})
    conflict.minimal = False
    if not found:
        # The order is no rule that the search could leave out, so it may or may not take part.
        cause = conflict.message if line.set_ups else conflict.message.replace(", counting set-ups", "")
        conflict.message = f"with the locks in place, {cause}"
        return Locks({}, {})
    stations = {operator.station for each in found for operator in each.operators}
    tasks = {task: operator for each in found for task, operator in each.tasks.items()}
    # Where only the limit stands for operators, any of them may be meant.
    is_any = not stations and not all(found)
    blamed = Locks(tasks, {each: work for each, work in locks.operators.items() if is_any or each.station in stations})
    names = _names(line, blamed)
    parts = [f"the lock{'s' * (len(names) > 1)} on {listing(names)}"]
    if conflict.rule_indexes:
        rules = [describe_rule(line.rules[index], line.station_names) for index in conflict.rule_indexes]
        parts.append(f"the rule{'s' * (len(rules) > 1)} that {listing(rules)}")
    order = ". A locked operator keeps their tasks, in their order" * bool(blamed.operators)
    verdict = f"the locks cannot be kept{_conditions(request, result)}"
    conflict.message = f"{verdict}. The conflict involves {listing(parts)}{order}"
    return blamed


def _conditions(request: SolveRequest, result: Result) -> str:
    cycle_time, _ = question(request)
    caps = [count(most, field.name[:-1]) for field, most in result.caps.ListFields()]
    at = f" at a cycle time of {time_with_unit(request.line, cycle_time)}" if cycle_time else ""
    return at + (f" with at most {listing(caps)}" if caps else "")


def _names(line: Line, locks: Locks) -> list[str]:
    def is_whole(station: int) -> bool:
        return sum(each.station == station for each in locks.operators) == 1 + line.two_sided

    places = [(station, 0 if is_whole(station) else side) for station, side in sorted(locks.operators)]
    operators = [describe_place(line.station_names, *place) for place in dict.fromkeys(places)]
    return [*operators, *(f"task {task}" for task in locks.tasks)]

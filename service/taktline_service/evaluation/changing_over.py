"""Sets a result beside the starting plan as it ran: with the tasks and times that it was made for."""

from contextlib import suppress
from typing import NamedTuple

from taktline._changes.changeover_list import changeover_list
from taktline._changes.lines import LinePair
from taktline._changes.plans import PlanPair
from taktline._requests import assignment_of
from taktline._station_names import line_after
from taktline.errors import InvalidInputError
from taktline.v1.line_pb2 import Line, Task
from taktline.v1.plan_pb2 import Assignment, Plan
from taktline.v1.solving_pb2 import EvaluateRequest, Result, SolveRequest
from taktline_service.evaluation.evaluating import evaluate
from taktline_service.evaluation.retiming import planned_times
from taktline_service.exact import Halt
from taktline_service.problem.reading import model_names


class _AsItRan(NamedTuple):
    line: Line
    plan: Plan


def _as_it_ran(request: SolveRequest, before: Plan, halt: Halt) -> _AsItRan:
    """`before` is the starting plan on the request's own line."""
    known = request.starting_line
    same_models = request.HasField("starting_line") and model_names(known) == model_names(request.line)
    line = known if same_models else _line_of_plan(request.line, request.starting_plan)
    if line != request.line and before.cycle_time:
        asked = EvaluateRequest(
            line=line,
            assignment=request.starting_plan,
            cycle_time=before.cycle_time,
            no_sharing=request.options.no_sharing,
            no_simulation=True,
        )
        for placement in asked.assignment.placements:
            placement.ClearField("starts")
            placement.ClearField("times")
        with suppress(InvalidInputError):  # It cannot be timed at this cycle time, so it keeps the new line's figures.
            before = evaluate(asked, halt=halt).plan
    if not request.HasField("starting_line"):
        placed = {placement.task for placement in request.starting_plan.placements}
        known = Line(models=line.models, tasks=[task for task in line.tasks if task.id in placed])
        known.tasks.extend(Task(id=task) for task in sorted(placed - {task.id for task in line.tasks}))
        known.station_names[:] = line.station_names
    return _AsItRan(known, before)


def _line_of_plan(line: Line, plan: Assignment) -> Line:
    """As far as the plan tells: its tasks have the times that it was made for."""
    if line.people:  # the plan's times are then theirs, and do not tell the standard ones
        return line
    times, old = planned_times(line, plan), Line()
    old.CopyFrom(line)
    for task in old.tasks:
        task.times[:] = times.pop(task.id, task.times[:])
    for dropped, its_times in times.items():
        old.tasks.add(id=dropped, times=its_times)
    return old


def add_changeover_list(request: SolveRequest, result: Result, halt: Halt) -> None:
    """Also makes `before` show the figures that the starting plan really had."""
    ran = _as_it_ran(request, result.before.plan, halt)
    old, line = Assignment(), line_after(request.line, result)
    old.CopyFrom(request.starting_plan)
    if untimed := [placement for placement in old.placements if placement.position and not placement.starts]:
        starts = {placement.task: placement.starts for placement in assignment_of(ran.plan).placements}
        for placement in untimed:
            placement.starts.update(starts.get(placement.task, {}))
    plans = PlanPair((ran.line, line), old, assignment_of(result.plan), result.renumbering)
    lines = LinePair(ran.line, line)
    all_sheets = old.cycle_time not in (0, result.cycle_time) or (
        request.HasField("starting_line") and lines.changes_all_sheets
    )
    result.changeover_list.CopyFrom(changeover_list(lines, plans, all_sheets=all_sheets))
    result.before.plan.CopyFrom(ran.plan)

"""The job for what a planner asks, and the way back."""

from typing import NamedTuple

from taktline._features import unmark
from taktline._requests import assignment_of
from taktline._station_names import line_after
from taktline.errors import FieldViolation, InvalidInputError
from taktline.v1.jobs_pb2 import CreateJobRequest, Job
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Evaluation
from taktline.v1.scenarios_pb2 import Scenario
from taktline.v1.solving_pb2 import ALGORITHM_PAPER_GA, STATUS_NO_PLAN_FOUND, Result, SolveOptions
from taktline_service.evaluation import assess_start, evaluate
from taktline_service.evaluation.changing_over import add_changeover_list
from taktline_service.exact import Halt
from taktline_service.problem.compiling import compile_validated
from taktline_service.problem.validation import validate
from taktline_service.scenarios.checking import check_request
from taktline_service.server.web.planning.conflicts import blame_locks
from taktline_service.server.web.planning.locks import LIMIT, Locks, add_lock_rules, locks_of, remove_lock_rules
from taktline_service.server.web.planning.order import add_order, remove_order, restore_order
from taktline_service.server.web.planning.ranking import add_ranking, remove_ranking

_ALGORITHM = "asked-algorithm"


class PlannedJob(NamedTuple):
    """The job's proofs hold only with `locks`. `blamed` are those that take part in its conflict."""

    job: Job
    locks: Locks
    blamed: Locks


def request_for(scenario: Scenario, *, moves_first: bool | None) -> CreateJobRequest:
    """The scenario's plan says what its locks keep. Without `moves_first`, its settings decide the ranking."""
    asked, locks = CreateJobRequest(request=scenario.request), locks_of(scenario)
    request, options = asked.request, asked.request.options
    # The paper's algorithm can neither close an operator nor renumber stations.
    if options.algorithm == ALGORITHM_PAPER_GA and (locks.operators or options.renumber_stations):
        options.ClearField("algorithm")
        asked.labels[_ALGORITHM] = "paper-ga"
    validate(request)
    if locks:
        add_lock_rules(request.line, asked.labels, locks)
        add_order(request, asked.labels, locks)
        try:
            validate(request)
        except InvalidInputError as error:
            faults = (FieldViolation("locks", f"with the locks, {text}") for _, text in error.violations)
            raise InvalidInputError(faults) from None
    if moves_first is not None:
        add_ranking(request, asked.labels, moves_first=moves_first)
    return asked


def as_planned(job: Job) -> PlannedJob:
    """Changes the job, which must have its request."""
    request, has_result = job.request, job.HasField("result")
    result = job.result if has_result else Result()
    unmark(request.line)
    if _ALGORITHM in job.labels:
        request.options.algorithm = ALGORITHM_PAPER_GA
    remove_ranking(request, job.labels, result)
    locks, meanings = remove_lock_rules(request.line, job.labels)
    if not locks:
        return PlannedJob(job, locks, locks)
    if remove_order(request, job.labels, locks) and not restore_order(request.line, result.plan, locks):
        result.CopyFrom(Result(status=STATUS_NO_PLAN_FOUND, stop_reason=result.stop_reason))
    for station in result.plan.stations:
        for side in station.sides:
            side.uses.pop(LIMIT, None)
    result.ClearField("station_explanation")  # It may argue from the added rules.
    if result.HasField("before"):
        result.before.CopyFrom(assess_start(request, compile_validated(request)).evaluation)
    if result.HasField("changeover_list"):  # What the locks add to a task is no change for its operator.
        add_changeover_list(request, result, Halt())
    blamed = blame_locks(request, result, locks, meanings) if result.HasField("conflict") else Locks({}, {})
    return PlannedJob(job, locks, blamed)


def contents_of_files(job: Job) -> tuple[Line, Result | Evaluation, SolveOptions]:
    """A file has no locks, so it gets the checked plan without the proofs that rest on them. Changes the job."""
    locks = as_planned(job).locks
    line, options, result = job.request.line, job.request.options, job.result
    if not locks or not result.HasField("plan"):
        return line, result, options
    line.CopyFrom(line_after(line, result))
    return line, evaluate(check_request(job.request, assignment_of(result.plan))), options

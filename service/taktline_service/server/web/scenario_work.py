"""What a file worker does to export a scenario."""

from taktline._features import unmark
from taktline._requests import assignment_of
from taktline.errors import FieldViolation, InvalidInputError
from taktline.v1.scenarios_pb2 import Scenario
from taktline.v1.solving_pb2 import EvaluateRequest
from taktline_service.evaluation import evaluate
from taktline_service.problem.reading import question
from taktline_service.scenarios.validation import content_faults
from taktline_service.server.web.file_work import plan_file


def scenario_file(serialized: bytes, ending: str) -> bytes:
    """The plan's own times and figures are not trusted: they may be those of the line before an edit."""
    scenario = Scenario.FromString(serialized)
    line, options = scenario.request.line, scenario.request.options
    unmark(line)
    if faults := content_faults(scenario):
        raise InvalidInputError(FieldViolation(field.removeprefix("scenario."), text) for field, text in faults)
    if not scenario.plan.stations:
        raise InvalidInputError([FieldViolation("plan", "the scenario has no plan to export")])
    request = EvaluateRequest(line=line, assignment=assignment_of(scenario.plan), no_sharing=options.no_sharing)
    for placement in request.assignment.placements:
        placement.ClearField("starts")
    asked, _ = question(scenario.request)
    cycle_time = scenario.plan.cycle_time or asked
    if asked is not None and cycle_time != asked:  # The file must check again as it shows.
        options.ClearField("takt")
        options.cycle_time = scenario.plan.cycle_time
    if options.HasField("takt"):
        request.takt.CopyFrom(options.takt)
    elif cycle_time:
        request.cycle_time = cycle_time
    return plan_file(line, evaluate(request), ending, options)

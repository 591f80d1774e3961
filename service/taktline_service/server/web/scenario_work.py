"""What a file worker does to export a scenario."""

from taktline._features import unmark
from taktline._requests import assignment_of
from taktline.errors import FieldViolation, InvalidInputError
from taktline.v1.scenarios_pb2 import Scenario
from taktline.v1.solving_pb2 import EvaluateRequest, SolveOptions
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
    asked, stations = question(scenario.request)
    request = EvaluateRequest(
        line=line, assignment=assignment_of(scenario.plan), stations=stations, no_sharing=options.no_sharing
    )
    for placement in request.assignment.placements:
        placement.ClearField("starts")
    if options.HasField("takt"):
        request.takt.CopyFrom(options.takt)
    elif cycle_time := scenario.plan.cycle_time or asked:
        request.cycle_time = cycle_time
        if asked is not None:  # The file must check again as it shows.
            options.MergeFrom(SolveOptions(cycle_time=cycle_time, stations=stations))
    return plan_file(line, evaluate(request), ending, options)

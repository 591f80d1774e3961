"""What a file worker does to export a scenario."""

from taktline._features import unmark
from taktline._requests import assignment_of
from taktline.errors import FieldViolation, InvalidInputError
from taktline.v1.scenarios_pb2 import Scenario
from taktline.v1.solving_pb2 import SolveOptions
from taktline_service.evaluation import evaluate
from taktline_service.problem.reading import question
from taktline_service.scenarios.checking import check_request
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
    if asked is not None and scenario.plan.cycle_time and not options.HasField("takt"):
        # The plan's own cycle time goes first, and the file must check again as it shows.
        options.MergeFrom(SolveOptions(cycle_time=scenario.plan.cycle_time, stations=stations))
    request = check_request(scenario.request, assignment_of(scenario.plan))
    for placement in request.assignment.placements:
        placement.ClearField("starts")
    return plan_file(line, evaluate(request), ending, options)

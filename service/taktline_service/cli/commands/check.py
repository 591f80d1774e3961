"""`taktline check`."""

import typer

from taktline_service.cli.exits import Exit
from taktline_service.cli.options.connection import Connection
from taktline_service.cli.options.given_plan import NoSharing, PlanCycleTime, PlanFile
from taktline_service.cli.options.line_source import LineSource
from taktline_service.cli.options.outputs import PlanOutputs
from taktline_service.cli.options.request import build_check
from taktline_service.cli.options.search import StationCap
from taktline_service.cli.options.takt import TaktOptions


def check(
    source: LineSource,
    takt: TaktOptions,
    outputs: PlanOutputs,
    connection: Connection,
    plan: PlanFile = None,
    cycle_time: PlanCycleTime = None,
    no_sharing: NoSharing = False,
    stations: StationCap = None,
) -> None:
    """Work out a plan's schedule and figures, and every rule that it breaks."""
    request, options = build_check(source, plan, cycle_time, takt, no_sharing, outputs, stations)
    if connection.server is None:
        from taktline_service.evaluation import evaluate

        evaluation = evaluate(request)
    else:
        with connection.client() as client:
            evaluation = client.evaluate(
                request.line,
                request.assignment,
                cycle_time=cycle_time,
                no_sharing=request.no_sharing,
                stations=request.stations or None,
                takt=request.takt if request.HasField("takt") else None,
            )
    outputs.deliver_evaluation(request.line, evaluation, options)
    if not evaluation.valid:
        raise typer.Exit(Exit.NO_PLAN if evaluation.violations else Exit.UNDECIDED)

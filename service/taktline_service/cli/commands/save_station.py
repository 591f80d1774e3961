"""`taktline save-station`."""

from pathlib import Path
from typing import Annotated

import typer

from taktline.report.saving_files import found
from taktline.v1.saving_pb2 import StationSavings
from taktline_service.cli.asking import ask
from taktline_service.cli.exits import Exit
from taktline_service.cli.following import submit_job
from taktline_service.cli.options.connection import Connection
from taktline_service.cli.options.job import AsJob
from taktline_service.cli.options.line_source import LineSource
from taktline_service.cli.options.outputs import Outputs
from taktline_service.cli.options.request import build_saving
from taktline_service.cli.options.saving import SavingOptions
from taktline_service.cli.options.takt import TaktOptions


def save_station(
    source: LineSource,
    options: SavingOptions,
    takt: TaktOptions,
    outputs: Outputs,
    connection: Connection,
    job: AsJob,
    plan: Annotated[
        Path | None,
        typer.Argument(metavar="PLAN", help="Today's plan. The default is the one in FILE, or the best that is found."),
    ] = None,
) -> None:
    """Find what would save a station: a longer cycle time, a rule to drop, or tasks to shorten."""
    request = build_saving(source, plan, options, takt, outputs)
    if job.wanted:
        return submit_job(connection, request, job, outputs)
    from taktline_service.what_if.save_station import Saver

    waiting = "Looking for what would save a station"
    savings, failure = ask(connection, request, Saver, "save_station", StationSavings(), waiting)
    outputs.deliver_savings(request.line, savings)
    if failure:
        raise failure
    if not found(savings):
        raise typer.Exit(Exit.NO_PLAN)

"""`taktline sequence`."""

from pathlib import Path
from typing import Annotated

import typer

from taktline.errors import InvalidInputError
from taktline_service.cli.embedded import sequence_embedded
from taktline_service.cli.following import submit_job
from taktline_service.cli.options.connection import Connection
from taktline_service.cli.options.job import AsJob
from taktline_service.cli.options.line_source import LineSource
from taktline_service.cli.options.outputs import Outputs
from taktline_service.cli.options.request import build_check
from taktline_service.cli.options.sequence import SequenceOptions, naming_flags
from taktline_service.cli.options.takt import TaktOptions
from taktline_service.cli.stop_signals import stop_as_ctrl_c
from taktline_service.cli.views.progress import ProgressView


def sequence(
    source: LineSource,
    options: SequenceOptions,
    takt: TaktOptions,
    outputs: Outputs,
    connection: Connection,
    job: AsJob,
    plan: Annotated[
        Path | None,
        typer.Argument(metavar="PLAN", help="A plan (CSV, workbook or JSON). The default is the one in FILE."),
    ] = None,
) -> None:
    """Find the launch order with the least overload for a plan, or judge a given one."""
    check, _ = build_check(source, plan, options.cycle_time, takt, False, outputs, options.stations)
    if options.orders and (problems := outputs.problems([options.orders])):
        raise InvalidInputError(problems)
    with stop_as_ctrl_c(), naming_flags():
        request = options.to_request(check)
        if job.wanted:
            return submit_job(connection, request, job, outputs)
        if connection.server is None:
            launch_order = sequence_embedded(request)
        else:
            with connection.client() as client, ProgressView(waiting=f"Waiting for {connection.server}"):
                launch_order = client.sequence(request)
    outputs.deliver_launch_order(request.line, launch_order)

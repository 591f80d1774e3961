"""`taktline simulate`."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from taktline.errors import ServerError
from taktline.report.simulation_tables import describe_so_far
from taktline.v1.simulating_pb2 import SimulatedOutput, SimulateRequest
from taktline_service.cli.embedded import simulate_embedded
from taktline_service.cli.exits import Exit
from taktline_service.cli.following import submit_job
from taktline_service.cli.options.connection import Connection
from taktline_service.cli.options.job import AsJob
from taktline_service.cli.options.line_source import LineSource
from taktline_service.cli.options.outputs import Outputs
from taktline_service.cli.options.sequence import naming_flags
from taktline_service.cli.options.simulation import SimulationOptions
from taktline_service.cli.options.takt import TaktOptions
from taktline_service.cli.stop_signals import stop_as_ctrl_c
from taktline_service.cli.views.progress import ProgressView

_FLAGGED = ("buffers", "place_buffers", "order", "precision", "time_limit_seconds", "threads")


def simulate(
    source: LineSource,
    options: SimulationOptions,
    takt: TaktOptions,
    outputs: Outputs,
    connection: Connection,
    job: AsJob,
    plan: Annotated[
        Path | None,
        typer.Argument(metavar="PLAN", help="A plan (CSV, workbook or JSON). The default is the one in FILE."),
    ] = None,
) -> None:
    """Find what a plan builds in a shift or a day, and where it loses. Ctrl-C keeps the estimate so far."""
    with naming_flags(_FLAGGED):
        request = options.to_request(source, plan, takt, outputs)
        if job.wanted:
            return submit_job(connection, request, job, outputs)
        with stop_as_ctrl_c(), ProgressView(waiting="Simulating") as progress:

            def on_progress(so_far: SimulatedOutput) -> None:
                progress.update(describe_so_far(so_far), so_far.elapsed_seconds)

            if connection.server is None:
                output, failure = simulate_embedded(request, on_progress, progress.report), None
            else:
                output, failure = _simulate_remotely(connection, request, on_progress)
    outputs.deliver_simulation(request.line, output)
    if failure:
        raise failure
    if not output.units:
        raise typer.Exit(Exit.NO_PLAN)


def _simulate_remotely(
    connection: Connection, request: SimulateRequest, on_progress: Callable[[SimulatedOutput], None]
) -> tuple[SimulatedOutput, ServerError | None]:
    """After a stop signal, or if the server fails later on, returns its latest estimate."""
    latest, failure = SimulatedOutput(), None

    def keep(so_far: SimulatedOutput) -> None:
        latest.CopyFrom(so_far)
        on_progress(so_far)

    with connection.client() as client:
        try:
            return client.simulate(request, on_progress=keep), None
        except KeyboardInterrupt:
            pass
        except ServerError as error:
            if not latest.units:
                raise
            failure = error
    latest.interrupted = True
    return latest, failure

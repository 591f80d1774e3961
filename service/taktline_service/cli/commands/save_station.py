"""`taktline save-station`."""

from pathlib import Path
from typing import Annotated

import typer

from taktline.errors import ServerError
from taktline.report.saving_files import found
from taktline.v1.saving_pb2 import SaveStationRequest, StationSavings
from taktline_service.cli.embedded import save_station_embedded
from taktline_service.cli.exits import Exit
from taktline_service.cli.options.connection import Connection
from taktline_service.cli.options.line_source import LineSource
from taktline_service.cli.options.outputs import Outputs
from taktline_service.cli.options.request import build_saving
from taktline_service.cli.options.saving import SavingOptions
from taktline_service.cli.options.takt import TaktOptions
from taktline_service.cli.stop_signals import stop_as_ctrl_c
from taktline_service.cli.views.progress import ProgressView


def save_station(
    source: LineSource,
    options: SavingOptions,
    takt: TaktOptions,
    outputs: Outputs,
    connection: Connection,
    plan: Annotated[
        Path | None,
        typer.Argument(metavar="PLAN", help="Today's plan. The default is the one in FILE, or the best that is found."),
    ] = None,
) -> None:
    """Find what would save a station: a longer cycle time, a rule to drop, or tasks to shorten."""
    request = build_saving(source, plan, options, takt, outputs)
    with stop_as_ctrl_c(), ProgressView(waiting="Looking for what would save a station"):
        embedded = connection.server is None
        savings, failure = (save_station_embedded(request), None) if embedded else _save_remotely(connection, request)
    outputs.deliver_savings(request.line, savings)
    if failure:
        raise failure
    if not found(savings):
        raise typer.Exit(Exit.NO_PLAN)


def _save_remotely(connection: Connection, request: SaveStationRequest) -> tuple[StationSavings, ServerError | None]:
    """After a stop signal, or if the server fails later on, returns what it has sent."""
    so_far, failure = StationSavings(), None
    with connection.client() as client:
        try:
            return client.save_station(request, on_progress=so_far.CopyFrom), None
        except KeyboardInterrupt:
            pass
        except ServerError as error:
            if not so_far.message:
                raise
            failure = error
    so_far.interrupted = True
    return so_far, failure

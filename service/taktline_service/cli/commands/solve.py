"""`taktline solve`."""

import typer

from taktline_service.cli.embedded import solve_embedded
from taktline_service.cli.exits import Exit
from taktline_service.cli.options.connection import Connection, solve_remotely
from taktline_service.cli.options.line_source import LineSource
from taktline_service.cli.options.outputs import PlanOutputs
from taktline_service.cli.options.request import build_request
from taktline_service.cli.options.search import SearchOptions
from taktline_service.cli.options.takt import TaktOptions
from taktline_service.cli.stop_signals import stop_as_ctrl_c


def solve(
    source: LineSource, search: SearchOptions, takt: TaktOptions, outputs: PlanOutputs, connection: Connection
) -> None:
    """Balance a line. Ctrl-C stops the search and keeps the best plan so far."""
    request = build_request(source, search, takt, outputs)
    embedded = connection.server is None
    with stop_as_ctrl_c():
        result, failure = (solve_embedded(request), None) if embedded else solve_remotely(connection, request)
    outputs.deliver(request.line, result, request.options)
    if failure:
        raise failure
    if not result.HasField("plan"):
        raise typer.Exit(Exit.NO_PLAN)

"""`taktline sweep`."""

from collections.abc import Callable
from itertools import count

import typer

from taktline.errors import ServerError
from taktline.report.team_sizes import describe_team
from taktline.v1.solving_pb2 import (
    STOP_REASON_CANCELLED,
    STOP_REASON_SHUTDOWN,
    Result,
    SweepRequest,
    SweepResult,
)
from taktline_service.cli.embedded import sweep_embedded
from taktline_service.cli.exits import Exit
from taktline_service.cli.following import submit_job
from taktline_service.cli.options.connection import Connection
from taktline_service.cli.options.job import AsJob
from taktline_service.cli.options.line_source import LineSource
from taktline_service.cli.options.outputs import Outputs
from taktline_service.cli.options.point_plans import Plans, sweep_plans, write_plans
from taktline_service.cli.options.request import build_sweep
from taktline_service.cli.options.sweep import SweepOptions
from taktline_service.cli.options.takt import TaktOptions
from taktline_service.cli.stop_signals import stop_as_ctrl_c
from taktline_service.cli.views.progress import ProgressView
from taktline_service.cli.views.sweep import describe_point


def sweep(
    source: LineSource,
    options: SweepOptions,
    takt: TaktOptions,
    outputs: Outputs,
    connection: Connection,
    job: AsJob,
    plans: Plans = None,
) -> None:
    """Show stations and operators across cycle times or, with --stations alone, what each size of team builds.

    Ctrl-C keeps the points that are done.
    """
    request, to_save = build_sweep(source, options, takt, Outputs([*(outputs.paths or ()), *filter(None, [plans])]))
    if job.wanted:
        return submit_job(connection, request, job, outputs, plans, source.inputs)
    numbers, size = count(1), len(request.stations) + len(request.cycle_times) * (1 + request.compare_sharing)
    with stop_as_ctrl_c(), ProgressView(waiting="Starting the sweep") as progress:

        def on_point(point: Result) -> None:
            text = describe_team(request.line, point) if request.stations else describe_point(point)
            progress.report(f"{next(numbers)} of {size}: {text}")

        if connection.server is None:
            result, failure = sweep_embedded(request, on_point), None
        else:
            result, failure = _sweep_remotely(connection, request, on_point)
    try:
        if plans:
            write_plans(plans, request.line, sweep_plans(result), source.inputs)
    finally:
        outputs.deliver_sweep(request.line, result, to_save)
    if failure:
        raise failure
    if not any(point.HasField("plan") for point in result.points):
        raise typer.Exit(Exit.NO_PLAN)


def _sweep_remotely(
    connection: Connection, request: SweepRequest, on_point: Callable[[Result], None]
) -> tuple[SweepResult, ServerError | None]:
    """If the server fails after sending points, returns those and the failure."""
    from taktline_service.what_if.sweep import empty_result

    so_far = empty_result(request)

    def keep(point: Result) -> None:
        so_far.points.append(point)
        on_point(point)

    with connection.client() as client:
        try:
            result = client.sweep(request, on_point=keep)
        except KeyboardInterrupt:
            so_far.stop_reason = STOP_REASON_CANCELLED
            return so_far, None
        except ServerError as failure:
            if not so_far.points:
                raise
            so_far.stop_reason = STOP_REASON_SHUTDOWN
            return so_far, failure
    shut_down = result.stop_reason == STOP_REASON_SHUTDOWN
    return result, ServerError("the server shut down before the sweep was done") if shut_down else None

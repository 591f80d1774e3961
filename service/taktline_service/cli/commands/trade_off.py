"""`taktline trade-off`."""

from collections.abc import Callable

import typer

from taktline.errors import ServerError
from taktline.report.trade_off_table import describe_point
from taktline.v1 import solving_pb2 as api
from taktline.v1.solving_pb2 import TradeOffPoint, TradeOffRequest, TradeOffResult
from taktline_service.cli.embedded import trade_off_embedded
from taktline_service.cli.exits import Exit
from taktline_service.cli.following import submit_job
from taktline_service.cli.options.connection import Connection
from taktline_service.cli.options.job import AsJob
from taktline_service.cli.options.line_source import LineSource
from taktline_service.cli.options.outputs import Outputs
from taktline_service.cli.options.point_plans import Plans, trade_off_plans, write_plans
from taktline_service.cli.options.request import build_trade_off
from taktline_service.cli.options.search import SearchOptions
from taktline_service.cli.options.takt import TaktOptions
from taktline_service.cli.stop_signals import stop_as_ctrl_c
from taktline_service.cli.views.progress import ProgressView


def trade_off(
    source: LineSource,
    search: SearchOptions,
    takt: TaktOptions,
    outputs: Outputs,
    connection: Connection,
    job: AsJob,
    plans: Plans = None,
) -> None:
    """Show what more moves would gain: fewer stations or, with --stations alone, a shorter cycle time.

    All points share the time limit, and the goal is operators unless another is given. Ctrl-C keeps the points found.
    """
    from taktline_service.what_if.trade_off import TradeOff

    request = build_trade_off(source, search, takt, Outputs([*(outputs.paths or ()), *filter(None, [plans])]))
    inputs = [*source.inputs, search.starting_plan]
    if job.wanted:
        return submit_job(connection, request, job, outputs, plans, inputs)
    line, unbegun = request.line, TradeOff(request).result()
    reported = set[str]()
    with stop_as_ctrl_c(), ProgressView(waiting="Searching for the front") as progress:

        def on_point(point: TradeOffPoint) -> None:
            if (text := describe_point(line, unbegun, point)) not in reported:  # or else only its plan is better
                reported.add(text)
                progress.report(f"Found {text}")

        if connection.server is None:
            front, failure = trade_off_embedded(request, on_point), None
        else:
            front, failure = _ask_server(connection, request, unbegun, on_point)
    try:
        if plans:
            write_plans(plans, line, trade_off_plans(front, request.options), inputs)
    finally:
        outputs.deliver_trade_off(line, front)
    if failure:
        raise failure
    if not front.points:
        raise typer.Exit(Exit.NO_PLAN)


def _ask_server(
    connection: Connection, request: TradeOffRequest, unbegun: TradeOffResult, on_point: Callable[[TradeOffPoint], None]
) -> tuple[TradeOffResult, ServerError | None]:
    """If the call is cut off, returns the points that were received, and the server's failure if that was why."""
    points: list[TradeOffPoint] = []

    def keep(new: TradeOffPoint) -> None:
        points[:] = [*(point for point in points if point.moves < new.moves or point.value < new.value), new]
        on_point(new)

    def cut_off(reason: api.StopReason) -> TradeOffResult:
        front = TradeOffResult(points=sorted(points, key=lambda point: point.moves), stop_reason=reason)
        front.MergeFrom(unbegun)
        front.ClearField("lower_bound")
        return front

    request.options.seed = unbegun.seed
    with connection.client() as client:
        try:
            front = client.trade_off(request, on_point=keep)
        except KeyboardInterrupt:
            return cut_off(api.STOP_REASON_CANCELLED), None
        except ServerError as failure:
            if not points:
                raise
            return cut_off(api.STOP_REASON_SHUTDOWN), failure
    shut_down = front.stop_reason == api.STOP_REASON_SHUTDOWN
    return front, ServerError("the server shut down before the trade-off was done") if shut_down else None

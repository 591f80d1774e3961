"""`--plans`: a file for the plan of each point of a sweep or a trade-off."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Annotated

import typer

from taktline.errors import FieldViolation, InvalidInputError
from taktline.files.numbers import format_time
from taktline.report.team_sizes import planned
from taktline.report.writing import check_output, write_result
from taktline.v1.line_pb2 import Line
from taktline.v1.solving_pb2 import OBJECTIVE_CYCLE_TIME, Result, SolveOptions, SweepResult, TradeOffResult
from taktline_service.cli.stop_signals import on_stop
from taktline_service.cli.views.terminal import say

Plans = Annotated[
    Path | None,
    typer.Option(
        metavar="OUT",
        help="Write each point's plan: plan.xlsx gives such files as plan-4-moves.xlsx or plan-3-stations.xlsx.",
        rich_help_panel="Output",
    ),
]


# The end of its file's name, the point, and the question that it answers.
PointPlan = tuple[str, Result, SolveOptions]


def sweep_plans(sweep: SweepResult) -> Iterator[PointPlan]:
    for point in planned(sweep):
        options = SolveOptions(stations=point.caps.stations or None, no_sharing=point.no_sharing)
        if OBJECTIVE_CYCLE_TIME in point.objectives:
            yield f"{options.stations}-stations", point, options
        else:
            options.cycle_time = point.cycle_time
            yield f"at-{format_time(point.cycle_time)}" + "-no-sharing" * point.no_sharing, point, options


def trade_off_plans(front: TradeOffResult, options: SolveOptions) -> list[PointPlan]:
    return [(f"{point.moves}-moves", point.result, options) for point in front.points]


def write_plans(name: Path, line: Line, points: Iterable[PointPlan], inputs: Sequence[Path | None]) -> None:
    """One that fails does not cost the others."""
    problems: list[FieldViolation] = []
    with on_stop(lambda number: None):
        for label, result, options in points:
            path = name.with_stem(f"{name.stem}-{label}")
            try:
                check_output(path, inputs=filter(None, inputs))
                write_result(path, line, result, options=options)
                say(f"Wrote {path}")
            except InvalidInputError as error:
                problems += error.violations
    if problems:
        raise InvalidInputError(problems)

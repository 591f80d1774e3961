"""`--plans`: a file for the plan of each point of a sweep or a trade-off."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Annotated

import typer

from taktline.errors import FieldViolation, InvalidInputError
from taktline.report.writing import check_output, write_result
from taktline.v1.line_pb2 import Line
from taktline.v1.solving_pb2 import Result, SolveOptions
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


def write_plans(
    name: Path, line: Line, points: Iterable[tuple[str, Result, SolveOptions]], inputs: Sequence[Path | None]
) -> None:
    """Each point comes with the end of its file's name. One that fails does not cost the others."""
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

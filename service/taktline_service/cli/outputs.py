"""The options that say where a result goes."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer
from google.protobuf.message import Message

from taktline.errors import FieldViolation, InvalidInputError
from taktline.files import check_output
from taktline.files.message_json import message_to_json
from taktline.files.writing import needs_plan, write_evaluation, write_result, write_sweep
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Evaluation
from taktline.v1.solving_pb2 import Result, SweepResult
from taktline_service.cli.evaluation_view import print_evaluation
from taktline_service.cli.result_view import print_result
from taktline_service.cli.sweep_view import print_sweep
from taktline_service.cli.terminal import say


@dataclass(frozen=True)
class Outputs:
    paths: Annotated[
        list[Path] | None,
        typer.Option(
            "--output",
            "-o",
            metavar="OUT",
            help="Write a table (.csv), workbook (.xlsx), report (.html) or everything (.json). May be repeated.",
            rich_help_panel="Output",
        ),
    ] = None
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the result as protobuf JSON.", rich_help_panel="Output")
    ] = False

    def problems(self, inputs: Sequence[Path]) -> list[FieldViolation]:
        """What would keep the files from being written."""
        problems: list[FieldViolation] = []
        for path in self.paths or ():
            try:
                check_output(path, inputs=inputs)
            except InvalidInputError as error:
                problems += error.violations
        return problems

    def deliver(self, line: Line, result: Result) -> None:
        paths = []
        for path in self.paths or ():
            if needs_plan(path) and not result.HasField("plan"):
                say(f"Did not write {path}: there is no plan.", style="yellow")
            else:
                paths.append(path)
        self._deliver(result, paths, lambda path: write_result(path, line, result), lambda: print_result(line, result))

    def deliver_evaluation(self, line: Line, evaluation: Evaluation) -> None:
        self._deliver(
            evaluation,
            self.paths or (),
            lambda path: write_evaluation(path, line, evaluation),
            lambda: print_evaluation(line, evaluation),
        )

    def deliver_sweep(self, line: Line, sweep: SweepResult) -> None:
        self._deliver(
            sweep, self.paths or (), lambda path: write_sweep(path, line, sweep), lambda: print_sweep(line, sweep)
        )

    def _deliver(
        self, answer: Message, paths: Sequence[Path], write: Callable[[Path], None], show: Callable[[], None]
    ) -> None:
        """Writes the files and prints the answer. One that fails does not cost the others."""
        problems: list[FieldViolation] = []
        # Files come first, since a closed pipe ends the command.
        for path in paths:
            try:
                write(path)
                say(f"Wrote {path}")
            except InvalidInputError as error:
                problems += error.violations
        if self.as_json:
            sys.stdout.write(message_to_json(answer))
        else:
            show()
        if problems:
            raise InvalidInputError(problems)

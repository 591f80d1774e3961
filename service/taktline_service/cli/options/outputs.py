"""The options that say where a result goes."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Annotated

import typer
from google.protobuf.message import Message

from taktline.errors import FieldViolation, InvalidInputError
from taktline.files.atomic_write import refusal, save_somewhere
from taktline.files.formats.message_json import message_to_json
from taktline.report.writing import Outcome, check_output, check_work_sheets, export, export_work_sheets, lacks_plan
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Evaluation
from taktline.v1.roster_pb2 import TrainingAdvice
from taktline.v1.saving_pb2 import StationSavings
from taktline.v1.sequencing_pb2 import LaunchOrder
from taktline.v1.simulating_pb2 import SimulatedOutput
from taktline.v1.solving_pb2 import Result, SolveOptions, SweepResult, TradeOffResult
from taktline_service.cli.stop_signals import on_stop
from taktline_service.cli.views.evaluation import print_evaluation
from taktline_service.cli.views.launch_order import print_launch_order
from taktline_service.cli.views.result import print_result
from taktline_service.cli.views.roster import print_training
from taktline_service.cli.views.savings import print_savings
from taktline_service.cli.views.simulation import print_simulation
from taktline_service.cli.views.sweep import print_sweep
from taktline_service.cli.views.terminal import say
from taktline_service.cli.views.trade_off import print_trade_off

# A path, and what makes its content: None if that needs a plan and there is none.
_File = tuple[Path, Callable[[], bytes] | None]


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

    def deliver(self, line: Line, result: Result, options: SolveOptions) -> None:
        self.write_and_show(line, result, options, lambda: self._print(result, lambda: print_result(line, result)))

    def deliver_evaluation(self, line: Line, evaluation: Evaluation, options: SolveOptions) -> None:
        self.write_and_show(
            line, evaluation, options, lambda: self._print(evaluation, lambda: print_evaluation(line, evaluation))
        )

    def deliver_sweep(self, line: Line, sweep: SweepResult, options: SolveOptions) -> None:
        self.write_and_show(line, sweep, options, lambda: self._print(sweep, lambda: print_sweep(line, sweep)))

    def deliver_launch_order(self, line: Line, launch: LaunchOrder) -> None:
        self.write_and_show(
            line, launch, SolveOptions(), lambda: self._print(launch, lambda: print_launch_order(line, launch))
        )

    def deliver_simulation(self, line: Line, output: SimulatedOutput) -> None:
        self.write_and_show(
            line, output, SolveOptions(), lambda: self._print(output, lambda: print_simulation(line, output))
        )

    def deliver_savings(self, line: Line, savings: StationSavings) -> None:
        self.write_and_show(
            line, savings, SolveOptions(), lambda: self._print(savings, lambda: print_savings(line, savings))
        )

    def deliver_training(self, line: Line, advice: TrainingAdvice, options: SolveOptions) -> None:
        self.write_and_show(line, advice, options, lambda: self._print(advice, lambda: print_training(line, advice)))

    def deliver_trade_off(self, line: Line, front: TradeOffResult) -> None:
        self.write_and_show(
            line, front, SolveOptions(), lambda: self._print(front, lambda: print_trade_off(line, front))
        )

    def write_and_show(
        self, line: Line, outcome: Outcome | None, options: SolveOptions, show: Callable[[], None]
    ) -> None:
        """Writes the files and prints the answer. One that fails does not cost the others."""
        problems: list[FieldViolation] = []
        crash: Exception | None = None
        # Files come first, since a closed pipe ends the command. A late stop signal finds nothing left to stop.
        with on_stop(lambda number: None):
            for path, content in self._files(line, outcome, options):
                if content is None:
                    say(f"Did not write {path}: there is no plan.", style="yellow")
                    continue
                try:
                    save_somewhere(path, content())
                    say(f"Wrote {path}")
                except InvalidInputError as error:
                    problems += error.violations
                except Exception as error:
                    crash = error
        try:
            if sys.stdout:
                show()
        finally:
            if crash:
                raise crash
            if problems:
                raise InvalidInputError(problems)

    def _files(self, line: Line, outcome: Outcome | None, options: SolveOptions) -> Iterator[_File]:
        for path in self.paths or ():
            if outcome is None or lacks_plan(path, outcome):
                yield path, None
            else:
                yield path, partial(export, line, outcome, path.suffix, options=options)

    def _print(self, answer: Message, as_tables: Callable[[], None]) -> None:
        if self.as_json:
            sys.stdout.write(message_to_json(answer))
        else:
            as_tables()


@dataclass(frozen=True)
class PlanOutputs(Outputs):
    """For the commands whose answer is one plan."""

    work_sheets: Annotated[
        Path | None,
        typer.Option(metavar="OUT.html", help="Write a page to print for each operator.", rich_help_panel="Output"),
    ] = None

    @property
    def has_files(self) -> bool:
        return bool(self.paths or self.work_sheets)

    def problems(self, inputs: Sequence[Path]) -> list[FieldViolation]:
        problems = super().problems(inputs)
        if self.work_sheets:
            try:
                check_work_sheets(self.work_sheets, inputs=inputs)
                if os.path.realpath(self.work_sheets) in map(os.path.realpath, self.paths or ()):
                    raise refusal(self.work_sheets, "-o names it too, so give the work sheets another name")
            except InvalidInputError as error:
                problems += error.violations
        return problems

    def _files(self, line: Line, outcome: Outcome | None, options: SolveOptions) -> Iterator[_File]:
        yield from super()._files(line, outcome, options)
        if self.work_sheets and isinstance(outcome, Result | Evaluation) and outcome.plan.operator_count:
            yield self.work_sheets, partial(export_work_sheets, line, outcome)
        elif self.work_sheets:
            yield self.work_sheets, None

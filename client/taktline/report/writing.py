"""Writes results, in the format that the path's ending names."""

import os
from collections.abc import Iterable
from pathlib import Path

from taktline.files.atomic_write import check_writable, refusal, save
from taktline.files.formats.message_json import message_to_json
from taktline.files.own.saved_request import embed_request, request_of
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Evaluation
from taktline.v1.roster_pb2 import Roster, TrainingAdvice
from taktline.v1.saving_pb2 import StationSavings
from taktline.v1.sequencing_pb2 import LaunchOrder
from taktline.v1.simulating_pb2 import SimulatedOutput
from taktline.v1.solving_pb2 import Result, SolveOptions, SweepResult, TradeOffResult

Outcome = (
    Result
    | StationSavings
    | Evaluation
    | SweepResult
    | LaunchOrder
    | SimulatedOutput
    | TradeOffResult
    | Roster
    | TrainingAdvice
)

_ENDINGS = (".csv", ".xlsx", ".json", ".html")
_ENDINGS_IN_WORDS = f"{', '.join(_ENDINGS[:-1])} or {_ENDINGS[-1]}"


def export(line: Line, outcome: Outcome, ending: str, *, options: SolveOptions | None = None) -> bytes:
    """The content of a file with this ending: ".csv", ".xlsx", ".json" or ".html".

    The workbook and the report also hold the line and the search's `options`, to be checked and solved again;
    those of a launch order, of a simulation, of savings and of a trade-off do not.
    Without `options`, they hold those that the outcome shows.
    Raises `InvalidInputError` for another ending, and for the CSV of a result that has no plan.
    """
    # Imported on demand, so that reading a line loads neither the template engine nor the workbook writer.
    if isinstance(outcome, LaunchOrder):
        return _export_launch_order(line, outcome, ending)
    if isinstance(outcome, SimulatedOutput):
        return _export_simulation(line, outcome, ending)
    if isinstance(outcome, StationSavings):
        return _export_savings(line, outcome, ending)
    if isinstance(outcome, Roster | TrainingAdvice):
        return export_roster(line, outcome, ending, options=options)
    if isinstance(outcome, TradeOffResult):
        return _export_trade_off(line, outcome, ending)
    match ending.lower():
        case ".json":
            return message_to_json(outcome).encode()
        case ".csv":
            from taktline.report.csv_tables import plan_csv, sweep_csv

            if isinstance(outcome, SweepResult):
                return sweep_csv(line, outcome)
            if outcome.HasField("plan"):
                return plan_csv(outcome.plan)
            reason = "the result has no plan"
        case ".html":
            from taktline.report.page import plan_page, sweep_page

            page = sweep_page(line, outcome) if isinstance(outcome, SweepResult) else plan_page(line, outcome)
            return embed_request(page, request_of(line, outcome, options)).encode()
        case ".xlsx":
            from taktline.report.plan_workbook import plan_workbook
            from taktline.report.sweep_workbook import sweep_workbook
            from taktline.report.view import PlanView

            request = request_of(line, outcome, options)
            if isinstance(outcome, SweepResult):
                return sweep_workbook(request, outcome)
            return plan_workbook(PlanView(line, outcome), request, outcome)
        case _:
            reason = f"the ending must be {_ENDINGS_IN_WORDS}"
    raise refusal(f"a {ending} file", reason)


def _export_launch_order(line: Line, launch: LaunchOrder, ending: str) -> bytes:
    from taktline.report.launch_files import launch_csv, launch_page, launch_workbook

    match ending.lower():
        case ".json":
            return message_to_json(launch).encode()
        case ".csv":
            return launch_csv(line, launch)
        case ".html":
            return launch_page(line, launch).encode()
        case ".xlsx":
            return launch_workbook(line, launch)
    raise refusal(f"a {ending} file", f"the ending must be {_ENDINGS_IN_WORDS}")


def _export_simulation(line: Line, output: SimulatedOutput, ending: str) -> bytes:
    from taktline.report.simulation_files import simulation_csv, simulation_page, simulation_workbook

    if ending.lower() == ".json":
        return message_to_json(output).encode()
    if write := {".csv": simulation_csv, ".html": simulation_page, ".xlsx": simulation_workbook}.get(ending.lower()):
        return write(line, output)
    raise refusal(f"a {ending} file", f"the ending must be {_ENDINGS_IN_WORDS}")


def _export_savings(line: Line, savings: StationSavings, ending: str) -> bytes:
    from taktline.report.saving_files import export_savings

    if ending.lower() not in _ENDINGS:
        raise refusal(f"a {ending} file", f"the ending must be {_ENDINGS_IN_WORDS}")
    if ending.lower() == ".json":
        return message_to_json(savings).encode()
    return export_savings(line, savings, ending.lower())


def export_roster(
    line: Line, answer: Roster | TrainingAdvice, ending: str, *, options: SolveOptions | None = None, choice: int = 1
) -> bytes:
    """As `export`. A roster's files hold the plan of one `choice`, counted from 1."""
    from taktline.report.roster_files import roster_file, training_file

    if (ending := ending.lower()) not in _ENDINGS:
        raise refusal(f"a {ending} file", f"the ending must be {_ENDINGS_IN_WORDS}")
    if ending == ".json":
        return message_to_json(answer).encode()
    if isinstance(answer, Roster):
        return roster_file(line, answer, choice, ending, options)
    return training_file(line, answer, ending, options)


def _export_trade_off(line: Line, front: TradeOffResult, ending: str) -> bytes:
    from taktline.report.trade_off_files import trade_off_csv, trade_off_page, trade_off_workbook

    match ending.lower():
        case ".json":
            return message_to_json(front).encode()
        case ".csv":
            return trade_off_csv(front)
        case ".html":
            return trade_off_page(line, front)
        case ".xlsx":
            return trade_off_workbook(line, front)
    raise refusal(f"a {ending} file", f"the ending must be {_ENDINGS_IN_WORDS}")


def export_work_sheets(line: Line, outcome: Result | Evaluation) -> bytes:
    """An HTML file that prints one page for each operator. Raises `InvalidInputError` if there is no plan."""
    from taktline.report.page import work_sheets_page

    if not outcome.plan.operator_count:
        raise refusal("work sheets", "there is no plan")
    return work_sheets_page(line, outcome).encode()


def check_work_sheets(path: Path, *, inputs: Iterable[str | os.PathLike[str]] = ()) -> None:
    if path.suffix.lower() != ".html":
        raise refusal(path, "the name of work sheets must end in .html, which a browser prints or saves as PDF")
    check_output(path, inputs=inputs)


def check_output(path: str | os.PathLike[str], *, inputs: Iterable[str | os.PathLike[str]] = ()) -> None:
    """Raises `InvalidInputError` if a result cannot be written to `path`, or would replace one of `inputs`."""
    path = Path(path)
    if path.suffix.lower() not in _ENDINGS:
        raise refusal(path, f"its name must end in {_ENDINGS_IN_WORDS}")
    if os.path.isfile(path) and any(os.path.exists(source) and path.samefile(source) for source in inputs):
        raise refusal(path, "it is an input file")
    check_writable(path)


def write_result(
    path: str | os.PathLike[str], line: Line, result: Result, *, options: SolveOptions | None = None
) -> None:
    """Writes a report (.html), a workbook (.xlsx), the plan (.csv) or the whole result (.json).

    `options` is as for `export`. The file is replaced whole or not at all. Raises `InvalidInputError` if it cannot
    be written, as when a CSV is asked of a result that has no plan.
    """
    if lacks_plan(Path(path), result):
        raise refusal(Path(path), "the result has no plan")
    _write(Path(path), line, result, options)


def write_evaluation(
    path: str | os.PathLike[str], line: Line, evaluation: Evaluation, *, options: SolveOptions | None = None
) -> None:
    """Writes a checked plan, as `write_result` does. All but the CSV hold its broken rules too."""
    _write(Path(path), line, evaluation, options)


def write_work_sheets(path: str | os.PathLike[str], line: Line, outcome: Result | Evaluation) -> None:
    """Writes the work sheets of a solved or checked plan (.html), to print and hang at the line."""
    check_work_sheets(Path(path))
    save(Path(path), export_work_sheets(line, outcome))


def write_sweep(
    path: str | os.PathLike[str], line: Line, sweep: SweepResult, *, options: SolveOptions | None = None
) -> None:
    """Writes a sweep's table (.csv), its table and charts (.html, .xlsx), or all of it (.json)."""
    _write(Path(path), line, sweep, options)


def write_launch_order(path: str | os.PathLike[str], line: Line, launch_order: LaunchOrder) -> None:
    """Writes the order (.csv), the order with its drift and causes of overload (.html, .xlsx), or all of it (.json)."""
    _write(Path(path), line, launch_order, None)


def write_simulation(path: str | os.PathLike[str], line: Line, output: SimulatedOutput) -> None:
    """Writes each station's shares (.csv), the answer with its charts or tables (.html, .xlsx), or all (.json)."""
    _write(Path(path), line, output, None)


def write_savings(path: str | os.PathLike[str], line: Line, savings: StationSavings) -> None:
    """Writes the plans (.csv), the ways to save a station with their plans (.html, .xlsx), or all of it (.json)."""
    _write(Path(path), line, savings, None)


def write_roster(path: str | os.PathLike[str], line: Line, roster: Roster, *, choice: int = 1) -> None:
    """Writes one choice's plan (.csv), that plan with all the choices (.html, .xlsx), or everything (.json)."""
    check_output(path)
    save(Path(path), export_roster(line, roster, Path(path).suffix, choice=choice))


def write_training(path: str | os.PathLike[str], line: Line, advice: TrainingAdvice) -> None:
    """Writes the plans (.csv), the absences and trainings with their plans (.html, .xlsx), or all of it (.json)."""
    _write(Path(path), line, advice, None)


def write_trade_off(path: str | os.PathLike[str], line: Line, front: TradeOffResult) -> None:
    """Writes the points (.csv), the points with a chart and their moves (.html, .xlsx), or all of it (.json)."""
    _write(Path(path), line, front, None)


def lacks_plan(path: Path, outcome: Outcome) -> bool:
    """Whether the file would be a plan CSV of a result that has no plan."""
    return path.suffix.lower() == ".csv" and isinstance(outcome, Result) and not outcome.HasField("plan")


def _write(path: Path, line: Line, outcome: Outcome, options: SolveOptions | None) -> None:
    check_output(path)
    save(path, export(line, outcome, path.suffix, options=options))

"""What would save a station, as sentences, tables, a report, a workbook or CSV."""

from taktline._operators import has_crews
from taktline.files.own.plan_csv import plan_columns
from taktline.report.tables import Cell, Table, schedule_rows, with_unit
from taktline.report.view import ShownStations
from taktline.report.wording import line_conditions, listing
from taktline.v1 import saving_pb2 as api
from taktline.v1.line_pb2 import Line
from taktline.v1.saving_pb2 import Saving, StationSavings

_TITLES = {
    api.SAVING_KIND_REBALANCE: "Rebalanced",
    api.SAVING_KIND_CYCLE_TIME: "Cycle time changed",
    api.SAVING_KIND_DROP_RULE: "Rule dropped",
    api.SAVING_KIND_SHORTEN_TASKS: "Tasks shortened",
}


def describe_savings(line: Line, savings: StationSavings) -> list[str]:
    """Where the line stands, then each way to save a station."""
    sentences = [savings.message or "Nothing was found.", *(saving.message for saving in savings.savings)]
    if len(found(savings)) > 1:
        sentences.append("Each change that was found is enough alone, and has a checked plan.")
    if conditions := line_conditions(line, no_sharing=savings.no_sharing):
        sentences.append(f"Apart from the change itself, plans and proofs hold {listing(conditions)}.")
    return sentences + ["The search was stopped before its end."] * savings.interrupted


def found(savings: StationSavings) -> list[Saving]:
    return [saving for saving in savings.savings if saving.HasField("plan")]


def saving_tables(line: Line, savings: StationSavings) -> list[Table]:
    """The cuts, and who does what in each plan."""
    cuts: list[list[Cell]] = [
        [cut.task, cut.model, cut.from_time, cut.to_time] for saving in savings.savings for cut in saving.cuts
    ]
    tables = [Table("Cuts", ["Task", "Model", with_unit("Now", line), with_unit("Needed", line)], cuts)] * bool(cuts)
    for saving in found(savings):
        shown = ShownStations(line, saving.plan)
        rows: list[list[Cell]] = [
            [
                operator.label_with_benches,
                ", ".join(task.task for task in operator.work.tasks),
                max(load.load for load in operator.work.loads),
            ]
            for operator in shown.operators_of(*shown.stations)
        ]
        tables.append(Table(_title(saving), ["Operator", "Tasks in order", "Highest load"], rows))
    return tables


def export_savings(line: Line, savings: StationSavings, ending: str) -> bytes:
    """For ".csv", ".html" or ".xlsx"."""
    from taktline.report.book import Book
    from taktline.report.csv_tables import to_csv
    from taktline.report.page import render

    if ending == ".csv":
        numbered = any(has_crews(saving.plan) for saving in savings.savings)
        rows = [
            [_title(saving), *row] for saving in found(savings) for row in schedule_rows(saving.plan, numbered=numbered)
        ]
        return to_csv(["saving", *plan_columns(numbered=numbered)], rows)
    sentences, tables = describe_savings(line, savings), saving_tables(line, savings)
    if ending == ".html":
        values = {"kind": "Saving a station", "tone": "good" if tables else "open", "one_per_line": True}
        return render("savings.html", line, sentences=sentences, tables=tables, **values).encode()
    book = Book()
    sheet = book.sheet("Summary")
    for row, sentence in enumerate(sentences):
        book.paragraph(sheet, row, sentence, [9] * 12, *["title"] * (row == 0))
    for table in tables:
        book.table_sheet(table)
    return book.finish()


def _title(saving: Saving) -> str:
    return _TITLES.get(saving.kind, f"Change {saving.kind}")

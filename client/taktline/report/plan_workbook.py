"""A plan as a workbook: the summary, an assignment to edit, the schedule, the loads with a chart, and the line."""

from collections.abc import Mapping, Sequence
from functools import cache
from itertools import cycle

from taktline._operators import plan_extras
from taktline._terms import EXTRAS
from taktline.files.cells.quoting import quote
from taktline.files.own.plan_csv import plan_columns
from taktline.files.own.plan_sheets import SCHEDULE, SUMMARY
from taktline.report import headline, tables
from taktline.report.book import Book, Chart, chart_title, column_width
from taktline.report.figures import explanation
from taktline.report.line_sheets import write_line_sheets, write_tasks
from taktline.report.palette import GRID, INK, MUTED, SERIES
from taktline.report.tables import Cell, Table, with_unit
from taktline.report.term_tables import term_tables
from taktline.report.view import PlanView
from taktline.report.who_does_what import TITLE, who_does_what
from taktline.report.wording import account_of, describe_line
from taktline.v1.plan_pb2 import Evaluation
from taktline.v1.solving_pb2 import Result, SolveRequest

_HOW_TO_EDIT = (
    "To try a change, edit the yellow cells of the Assignment, Models, Rules and Settings sheets, and check or solve"
    " this file with Taktline. The other sheets do not follow your edits."
)
_SUMMARY_WIDTHS = (24, 13, 20, 13, 13, 20, 14, 14)
_OPERATORS_IN_CHART = 40
_MOST_LINES_IN_ROW = 25
# A longer schedule would make the workbook too large to read back. Its start times follow from the assignment.
_LONGEST_SCHEDULE = 200_000
# With no password: it only steers edits to the sheets that are read.
_PROTECTION = {"format_columns": True, "format_rows": True}


def plan_workbook(
    view: PlanView, request: SolveRequest, outcome: Result | Evaluation, first: Sequence[Table] = ()
) -> bytes:
    """The tables in `first` come before the plan."""
    book = Book()
    _write_summary(book, view, outcome)
    for table in first:
        book.table_sheet(table).protect(options=_PROTECTION)
    if view.operators:
        book.table_sheet(_who_does_what(view)).protect(options=_PROTECTION)
        _write_assignment(book, view, request)
        if len((schedule := _schedule(view)).rows) <= _LONGEST_SCHEDULE:
            book.table_sheet(schedule).protect(options=_PROTECTION)
        _write_loads(book, view)
    else:
        write_tasks(book, request)
    for table in [*(table for table, _ in term_tables(view)), *tables.findings(view, outcome)]:
        book.table_sheet(table).protect(options=_PROTECTION)
    write_line_sheets(book, request)
    return book.finish()


def _write_summary(book: Book, view: PlanView, outcome: Result | Evaluation) -> None:
    sheet = book.sheet(SUMMARY)
    for column, width in enumerate(_SUMMARY_WIDTHS):
        sheet.set_column(column, column, width)
    (answer, *details), proofs, ending = account_of(view.line, outcome)
    details += proofs if view.operators else ending
    book.paragraph(sheet, 0, answer, _SUMMARY_WIDTHS, "title")
    book.paragraph(sheet, 1, " ".join(details), _SUMMARY_WIDTHS)
    about = ": ".join(filter(None, [view.line.name, describe_line(view.line)]))
    book.paragraph(sheet, 2, about, _SUMMARY_WIDTHS, "note")
    book.paragraph(sheet, 3, view.stamp, _SUMMARY_WIDTHS)
    if figures := headline.key_figures(view.line, outcome):
        rows = [[figure.name, figure.value, None] for figure in figures]
        end = book.table(sheet, 4, Table("", ["Figure", "Value", "Remark"], rows))
        # A remark that was cut short would lose the conditions of its proof.
        for row, figure in enumerate(figures, 5):
            sheet.merge_range(row, 2, row, len(_SUMMARY_WIDTHS) - 1, "")
            book.write(sheet, row, 2, figure.remark, "cell")
        by_model = tables.model_figures(view)
        for column, title in enumerate(by_model.header if view.extras() else ()):
            sheet.set_column(column, column, max(len(title) + 4, *_SUMMARY_WIDTHS[column : column + 1], 0))
        sheet.set_column(0, 0, max(_SUMMARY_WIDTHS[0], column_width([*view.models, by_model.header[0]])))
        end = book.table(sheet, end + 1, by_model)
        book.paragraph(sheet, end, explanation(view.line, view.plan), _SUMMARY_WIDTHS, "note")
        book.paragraph(sheet, end + 2, _HOW_TO_EDIT, _SUMMARY_WIDTHS, "note")
        book.paragraph(sheet, end + 4, " ".join(ending), _SUMMARY_WIDTHS, "note")


def _who_does_what(view: PlanView) -> Table:
    who = who_does_what(view)
    # The names have room here, and need no key.
    titles = [f"Load: {model}" for model in view.models] if len(who.load_titles) > 1 else who.load_titles
    rows: list[list[Cell]] = []
    for operator, tasks, loads, time_used in who.rows:
        named = ("\n" if len(tasks) <= _MOST_LINES_IN_ROW and any(task.name for task in tasks) else "; ").join(
            view.title(task.id) for task in tasks
        )
        rows += (
            [[operator.label_with_benches, *[operator.people] * who.named, named, time_used, *loads]] if tasks else []
        )
    return Table(TITLE, ["Operator", *["Person"] * who.named, "Tasks in order", "Time used", *titles], rows)


def _write_assignment(book: Book, view: PlanView, request: SolveRequest) -> None:
    notes = {task.id: "; ".join(view.notes(task.id)) for task in view.line.tasks}
    sheet = write_tasks(book, request, notes)
    counted = {"validate": "integer", "criteria": ">=", "value": 1, "error_message": "Write a whole number from 1."}
    side = {"validate": "list", "source": ["L", "R"]}
    checks: list[Mapping[str, object]] = [counted, side, counted, *[counted] * view.numbered]
    for column, check in enumerate(checks, 2):
        if column != 2 or not view.line.station_names:
            sheet.data_validation(1, column, len(notes), column, dict(check))
    if not view.line.two_sided:
        sheet.set_column(3, 3, options={"hidden": True})


def _schedule(view: PlanView) -> Table:
    quoted, has = cache(quote), plan_extras(view.plan)
    rows = [
        [quoted(cell) if isinstance(cell, str) else cell for cell in row]
        for row in tables.schedule_rows(view.plan, **has)
    ]
    header = [title.capitalize() for title in plan_columns(**has)]
    if view.line.station_names:
        labels: dict[Cell, str] = {station.number: view.label(station) for station in view.stations}
        header, rows = [*header, "Station name"], [[*row, labels[row[0]]] for row in rows]
    return Table(SCHEDULE, header, rows)


def _write_loads(book: Book, view: PlanView) -> None:
    """A station's copies share its times, so that all are measured against one cycle time."""
    kinds = {"load": "Load", "wait": "Wait"} | {field: EXTRAS[field].title for field in view.extras()}
    mixed, copied = view.has_overrun, any(operator.copies > 1 for operator in view.operators)
    rows: list[list[Cell]] = []
    for operator in view.operators:
        times = [getattr(operator.spent(model), field) for field in kinds for model in view.models]
        shared = [round(time / operator.copies, 6) for time in [*times, *[operator.work.average] * mixed]]
        label = operator.label + f" (1 of {operator.copies})" * (operator.copies > 1)
        rows.append([label, view.plan.cycle_time, *shared, *[round(view.window, 6)] * mixed])
    titles = [f"{kind}: {model}" if len(view.models) > 1 else kind for kind in kinds.values() for model in view.models]
    header = ["Operator", "Cycle time", *titles, *["Average", "Window"] * mixed]
    sheet = book.table_sheet(Table("Loads", header, rows))
    if copied:
        book.write(sheet, 0, len(header) + 1, "A station's times are divided by its copies.", "note")
    for number, first in enumerate(range(1, len(rows) + 1, _OPERATORS_IN_CHART)):
        chart = _load_chart(book, view, header, first, min(len(rows), first + _OPERATORS_IN_CHART - 1))
        sheet.insert_chart(1 + 21 * number, len(header) + 1, chart)


def _load_chart(book: Book, view: PlanView, header: list[str], first: int, last: int) -> Chart:
    def series(column: int) -> dict[str, object]:
        return {
            "name": ["Loads", 0, column],
            "categories": ["Loads", first, 0, last, 0],
            "values": ["Loads", first, column, last, column],
        }

    chart = book.workbook.add_chart({"type": "column"})
    for column, colour in zip(range(2, 2 + len(view.models)), cycle(SERIES)):
        chart.add_series(series(column) | {"fill": {"color": colour}, "gap": 60})
    limit = book.workbook.add_chart({"type": "line"})
    limit.add_series(series(1) | {"line": {"color": INK, "width": 1.5, "dash_type": "dash"}})
    if view.has_overrun:
        marker = {"type": "diamond", "size": 7, "fill": {"color": INK}, "border": {"color": INK}}
        limit.add_series(series(header.index("Average")) | {"line": {"none": True}, "marker": marker})
        limit.add_series(series(header.index("Window")) | {"line": {"color": MUTED, "dash_type": "round_dot"}})
    chart.combine(limit)
    chart.set_title({"name": "Loads against the cycle time", "name_font": {"size": 13}})
    chart.set_x_axis({"name": "Operator"})
    grid = {"visible": True, "line": {"color": GRID}}
    chart.set_y_axis({"name": chart_title(with_unit("Load", view.line)), "min": 0, "major_gridlines": grid})
    chart.set_legend({"position": "bottom"})
    chart.set_size({"width": 860, "height": 400})
    return chart

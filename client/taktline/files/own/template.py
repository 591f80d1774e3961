"""An example workbook to fill in."""

import io
from collections.abc import Sequence
from typing import Any

import xlsxwriter

from taktline._terms import AMOUNT_RULES, COLUMNS, TERMS
from taktline.files.building.rule_rows import RULE_KINDS

_Rows = Sequence[Sequence[object]]

_TASKS: _Rows = [
    ["Task", "Name", "Side", "Predecessors", "Sync with", "Time:EV (s)", "Time:FV (s)"],
    ["10", "Place the frame", "E", "", "", 18, 18],
    ["20", "Fit the front axle", "E", "10", "", 24, 24],
    ["30", "Fit the rear axle", "E", "10", "", 22, 26],
    ["40", "Lift the battery, left", "L", "20; 30", "50", 28, 0],
    ["50", "Lift the battery, right", "R", "20; 30", "40", 28, 0],
    ["60", "Mount the tank", "L", "30", "", 0, 31],
    ["70", "Fit the exhaust", "R", "30", "", 0, 25.5],
    ["80", "Route the brake line", "E", "20; 30", "", 20, 20],
    ["90", "Bleed the brakes", "E", "80", "", 15, 15],
    ["100", "Final scan", "E", "40; 50; 60; 70; 90", "", 12, 12],
]
# These stay empty, and the example rules start with #, so that none outlasts the example tasks unnoticed.
_EMPTY_COLUMNS = [
    *["Pinned station", "Allowed stations", "Together"],
    *(column.example for column in COLUMNS.values()),
    *["Current station", "Current side", "Current position"],
]
_DEMAND: _Rows = [["Model", "Demand"], ["EV", 30], ["FV", 70]]
_RULES: _Rows = [
    ["Rule", "Tasks", "Station", "Side", "First station", "Last station", "Name", "Amount"],
    ["# range", "60", "", "", 1, 4],
    ["# apart operator", "20; 30"],
    ["# max stations", "", 8],
    *([f"# {kind}", *[""] * 5, *rule.example] for kind, rule in AMOUNT_RULES.items()),
    ["# tool at", "", "2; 4", "", "", "", "lift"],
]
_TERM_SHEETS = [sheet for term in TERMS for sheet in term.example_sheets]
_HELP: _Rows = [
    ["Where", "What to write"],
    ["To begin", "Replace the examples on the sheets Tasks and Demand, then run: taktline solve FILE --cycle-time 60"],
    ["Tasks: Task", "Any id, different in each row."],
    ["Tasks: Side", "L, R or E (either). For a one-sided line, delete this column and 'Sync with'."],
    ["Tasks: Predecessors", "The tasks that must finish first, separated by semicolons."],
    ["Tasks: Sync with", "The task that starts at the same moment on the other side."],
    ["Tasks: Time:MODEL", "One column per model. 0 means that the model does not have the task."],
    ["Tasks: Pinned station", "The station where the task must stay. Stations count from 1."],
    ["Tasks: Allowed stations", "The only stations that can do the task, such as 1; 3."],
    ["Tasks: Together", "Tasks with the same label share a station."],
    *([f"Tasks: {column.help[0]}", column.help[1]] for column in COLUMNS.values()),
    [
        "Tasks: Current station",
        "Today's plan, with its side and position if known. The search moves as few tasks as it can.",
    ],
    ["Demand: each row", "A model's share, on any scale. Delete the sheet for equal shares."],
    ["Rules: #", "A rule that starts with # is only an example. Remove the # to put it in force."],
    ["Rules: pin", "Tasks, with a station, a side or both."],
    ["Rules: range", "Tasks, with a first station, a last station or both."],
    ["Rules: together, apart", "Two or more tasks. Write 'together operator' or 'apart operator' for one operator."],
    ["Rules: closed", "A station, and the side where nobody can work. No side closes both."],
    ["Rules: max stations", "The most stations that there is room for, under Station."],
    *([f"Rules: {kind}", rule.help] for kind, rule in AMOUNT_RULES.items()),
    ["Rules: allowed", "Tasks, and under Station the only stations that can do them."],
    ["Rules: tool at, down", "A Name from the column Needs, and under Station where it stands, or is out of service."],
    *([f"{sheet.name}: each row", sheet.help] for sheet in _TERM_SHEETS),
]
# In any other format, a spreadsheet turns 2-3 into a date and 2,30 into 2.3.
_TEXT_COLUMNS = (
    *("Task", "Name", "Predecessors", "Sync with", "Allowed stations", "Together", "Tasks", "From", "To"),
    *(column.example for column in COLUMNS.values() if column.kind in ("name", "names")),
)
_CHOICES = {"Side": ["L", "R", "E"], "Current side": ["L", "R"], "Rule": list(RULE_KINDS)}


def template_workbook() -> bytes:
    """A small two-sided line with two models, demand, and room for rules and terms, as XLSX."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        tasks = [[*_TASKS[0], *_EMPTY_COLUMNS], *_TASKS[1:]]
        sheets = {"Tasks": tasks, "Demand": _DEMAND, "Rules": _RULES}
        sheets |= {sheet.name: [[*sheet.header]] for sheet in _TERM_SHEETS}
        for name, rows in (sheets | {"Help": _HELP}).items():
            _add_sheet(book, name, rows)
    return content.getvalue()


def _add_sheet(book: Any, name: str, rows: _Rows) -> None:
    sheet, text = book.add_worksheet(name), book.add_format({"num_format": "@"})
    sheet.write_row(0, 0, rows[0], book.add_format({"bold": True, "bg_color": "#DDE6F0", "bottom": 1}))
    for number, row in enumerate(rows[1:], 1):
        sheet.write_row(number, 0, row)
    for column, title in enumerate(map(str, rows[0])):
        width = max(len(str(row[column])) for row in rows if column < len(row)) + 3
        sheet.set_column(column, column, width, text if title in _TEXT_COLUMNS else None)
        if title in _CHOICES:
            sheet.data_validation(1, column, 10_000, column, {"validate": "list", "source": _CHOICES[title]})
    sheet.freeze_panes(1, 0)
    sheet.ignore_errors({"number_stored_as_text": "A1:R10001"})

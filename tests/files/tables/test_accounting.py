"""No cell is lost in silence: it shapes the line, has the file refused, or is reported as unused."""

import csv
import io
from pathlib import Path

import pytest

from taktline import InvalidInputError, Upload, read_line_file
from taktline.files.cells.sheet import Number
from taktline.files.formats.sheets import read_sheets
from taktline.files.line_file import ReadOptions
from taktline.files.sources import OpenFile
from taktline.files.stages import read_file
from tests.support.tables import field_samples, refused, taken, xlsx

ROOT = Path(__file__).parents[3]
SAMPLES = [
    (path, {})
    for path in sorted([*(ROOT / "tests/data").glob("*.*"), ROOT / "examples/mowers.xlsx"])
    if not path.name.startswith(("README", "refuse_", "in2_", "chassis", "throughput"))
] + field_samples()
RULES = [
    ["Rule", "Tasks", "Station", "Scope", "Why"],
    ["pin", "b", 2, None, "Hoist"],
    ["apart", "a; c", None, "operator"],
]
BOOK = xlsx(
    Tasks=[
        ["task", "name", "models", "time", "unit", "side", "predecessors", "zone", "current station"],
        ["a", "Fit seat", "EV", 5, "s", "L", None, "front", 1],
        ["a", "Fit seat", "FV", 1, "min", "L", None, "front", 1],
        ["b", "Fit tank", "FV", 7, "s", "R", "a", "rear", 2],
        ["c", "Scan", "all", 3, "s", "E", "b", "rear", 2],
    ],
    Rules=RULES,
    Demand=[["Model", "Demand", "Plant"], ["EV", 30, "North"], ["FV", 70], ["Total", 100]],
    Walking=[["from", "to", "time"], ["front", "rear", 2]],
)


class Edited(OpenFile):
    """A file with other cells than it was saved with, which spares writing each workbook anew."""

    def __init__(self, upload, sheets):
        self.upload, self._sheets = upload, sheets


def with_cell(sheets, at, number, column, text):
    """A merged cell changes in all that it covers."""
    sheet = sheets[at]
    spans = [span for span in sheet.merged if number in span[0] and column in span[1]]
    numbers, columns = spans[0] if spans else ([number], [column])
    rows = [
        row._replace(cells=[text if turn in columns else old for turn, old in enumerate(row.cells)])
        if row.number in numbers
        else row
        for row in sheet.rows
    ]
    return [*sheets[:at], sheet._replace(rows=rows), *sheets[at + 1 :]]


def filled_cells(sheets):
    for at, sheet in enumerate(sheets):
        copies = {(row, column) for rows, columns in sheet.merged for row in rows for column in columns}
        copies -= {(rows[0], columns[0]) for rows, columns in sheet.merged}
        for row in sheet.rows:
            for column in range(len(row.cells)):
                if row.cell(column) and (row.number, column) not in copies:
                    yield at, row.number, column, row.cell(column)


def silent_cells(upload, options):
    sheets = [sheet for sheet in read_sheets(upload.data) if sheet.rows]

    def read(sheets):
        return read_file(Edited(upload, sheets), ReadOptions(**options), lambda note: None)

    first = read(sheets)
    for at, row, column, old in filled_cells(sheets):
        new = Number(int(old) + 7) if old.isdecimal() else "zqx"
        try:
            found = read(with_cell(sheets, at, row, column, new))
        except InvalidInputError:
            continue
        table = f"sheet {sheets[at].name}" * (len(sheets) > 1)
        is_reported = any(
            cells.table == table and row in cells.rows and column in cells.columns for cells in found.unused_cells
        )
        if not is_reported and (found.line, found.starting_plan) == (first.line, first.starting_plan):
            yield sheets[at].name, row, column, old


@pytest.mark.parametrize(("path", "options"), SAMPLES, ids=lambda value: getattr(value, "name", ""))
def test_changing_any_cell_changes_the_line_or_is_refused_or_reported(path, options):
    assert list(silent_cells(Upload(path.name, path.read_bytes()), options)) == []


def test_that_holds_for_rules_demand_and_terms_too():
    assert list(silent_cells(Upload("book", BOOK), {})) == []
    assert [cells.cells for cells in taken(BOOK).unused_cells] == ["E1:E2", "C1:C2", "A4:B4"]


@pytest.mark.parametrize("name", ["clean.csv", "precedence_matrix.xlsx", "field/matrix_under_times_a.xlsx"])
def test_a_table_that_is_used_whole_has_no_unused_cells(name):
    assert [cells for cells in read_line_file(ROOT / "tests/data" / name).unused_cells if cells.rows[0] > 1] == []


def test_unused_cells_come_in_ranges_with_a_reason_and_in_the_notes():
    found = taken(
        "Tasks 2 and 3 must share a station\n\ntask,time,predecessors,cost\n1,5,,9\n2,6,1,\n3,7,1,4\nTotal,18,,13"
    )

    assert [(cells.cells, cells.size, cells.reason) for cells in found.unused_cells] == [
        ("A1", 1, "above the header"),
        ("D3:D6", 3, "ignored column"),
        ("A7:D7", 3, "total"),
    ]
    assert "Not used (above the header): A1 'Tasks 2 and 3 must share a station'" in found.notes
    assert found.skipped_rows[0][:3] == (1, "Tasks 2 and 3 must share a station", "above the header")


def test_a_cell_keeps_its_address_through_turning_and_joining():
    turned = taken("Task,a,b,c\nTime,5,6,7\nPredecessors,,a,a\nCost,1,2,3\n\nChecked by Ann")
    joined = taken("No,Task,Time,Cost,No,Task,Time,Cost\n1,Fit axle,5,1,3,Fit lamp,7,3\n2,Fit seat,6,2,4,Fit door,8,4")

    assert [cells.cells for cells in turned.unused_cells] == ["A4:D4", "A6"]
    assert [cells.cells for cells in joined.unused_cells] == ["D1:D3", "H1:H3"]


def test_the_cells_of_further_files_are_accounted_for():
    rules = io.StringIO()
    csv.writer(rules).writerows(RULES)
    found = taken(
        "task,time\na,5\nb,6\nc,7",
        arcs=Upload("arcs.csv", b"Draft of May\nfrom,to,lag\na,b,2"),
        rules=Upload("rules.csv", rules.getvalue().encode()),
    )

    assert [(cells.table, cells.cells) for cells in found.unused_cells] == [
        ("arcs.csv", "A1"),
        ("arcs.csv", "C2:C3"),
        ("rules.csv", "E1:E2"),
    ]


def test_rows_that_were_not_chosen_are_reported():
    (cells,) = taken("task,time,predecessors\n1,5,\n2,6,1\n3,7,1", rows="2:3").unused_cells

    assert (cells.cells, cells.reason) == ("A4:C4", "not among the chosen rows")


def test_two_names_for_one_task_are_a_fault():
    content = "task,name,models,time\n1,Fit battery,EV,5\n1,Fit tank,FV,6\n2,Scan,,3"

    assert refused(content).startswith(
        "row 3, column B: task 1 is 'Fit tank' here, but 'Fit battery' in an earlier row"
    )
    assert len(taken(content, columns={"name": "ignore"}).line.tasks) == 2

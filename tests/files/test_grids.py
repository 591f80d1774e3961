import contextlib
import datetime
import io
import random
import zipfile

import pytest
import xlwt
from odf import opendocument, style, table, text
from openpyxl.styles import Font

from taktline import InvalidInputError
from taktline.files.formats.sheets import read_sheets
from tests.support.tables import line_of, ods, refused, taken, times, xls, xlsx

HEADER = ["task", "time", "predecessors"]
ROWS = [HEADER, [1, 5, None], [2, 6, 1]]


def repacked(data, part, change):
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == part else old.read(name))
    return content.getvalue()


def formatted(rows, column, code):
    def edit(sheet):
        for cell in sheet[column]:
            cell.number_format = code

    return xlsx(edit, Tasks=rows)


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_clock_cells_are_times_and_date_cells_are_refused(save):
    assert times(save(Tasks=[HEADER, [1, datetime.time(0, 1, 30), None]])) == [90]
    assert "turned cell B2 into a date" in refused(save(Tasks=[HEADER, [1, datetime.date(2026, 5, 12), None]]))


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_text_is_kept_as_it_was_saved(save):
    cells = ["007", "7.0", "'=1+1", "<b>&", "-1"]

    assert read_sheets(save(Plan=[cells]))[0].rows[0].cells == cells


def test_formats_give_padded_ids_and_units_but_never_round():
    assert line_of(formatted(ROWS, "A", "000")).tasks[1].predecessors == ["001"]
    assert line_of(formatted(ROWS, "B", '0.0 "min"')).time_unit == "min"
    assert times(formatted([HEADER, [1, 1.234, None]], "B", "0")) == [1.234]


def test_a_typed_clock_time_is_minutes_and_seconds_although_stored_as_hours():
    assert times(formatted([HEADER, [1, datetime.time(1, 30), None]], "B", "h:mm")) == [90]
    assert times(formatted([HEADER, *([n, datetime.time(0, n)] for n in (1, 2, 3))], "B", "mm:ss")) == [60, 120, 180]
    assert "took for hours" in refused(formatted([HEADER, [1, datetime.timedelta(hours=25), None]], "B", "[h]:mm:ss"))


@pytest.mark.parametrize(("cell", "message"), [("#REF!", "holds #REF!"), ("=A2", "a formula with no saved result")])
def test_a_broken_formula_is_not_taken_for_an_empty_cell(cell, message):
    error = refused(xlsx(Tasks=[HEADER, [1, 5, None], [2, 6, cell]]))

    assert error.startswith("row 3, column C")
    assert message in error


def test_merged_cells_speak_for_all_that_they_cover():
    def edit(sheet):
        for cells in ("A1:A2", "B1:C1", "D1:D2", "B3:C3", "D4:D5"):
            sheet.merge_cells(cells)

    rows = [["Task", "Time (s)", None, "Predecessors"], [None, "EV", "FV"], [1, 5], [2, 6, 0, 1], [3, 0, 7]]
    line = line_of(xlsx(edit, Tasks=rows))

    assert [(task.times, task.predecessors) for task in line.tasks] == [([5, 5], []), ([6, 0], ["1"]), ([0, 7], ["1"])]


def struck_xlsx():
    return xlsx(lambda sheet: setattr(sheet["A3"], "font", Font(strike=True)), Tasks=ROWS)


def struck_xls():
    book, content = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Tasks")
    for row, cells in enumerate(ROWS):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell, xlwt.easyxf(f"font: struck_out {row == 2}"))
    book.save(content)
    return content.getvalue()


def struck_ods():
    book, content = opendocument.load(io.BytesIO(ods(Tasks=ROWS))), io.BytesIO()
    struck = style.Style(name="struck", family="table-cell")
    struck.addElement(style.TextProperties(textlinethroughstyle="solid"))
    book.automaticstyles.addElement(struck)
    book.spreadsheet.getElementsByType(table.TableRow)[2].firstChild.setAttribute("stylename", struck)
    book.write(content)
    return content.getvalue()


@pytest.mark.parametrize("save", [struck_xlsx, struck_xls, struck_ods])
def test_struck_out_rows_are_read_and_named(save):
    found = taken(save())

    assert len(found.line.tasks) == 2
    assert [note.rpartition(". ")[2] for note in found.notes if "Struck-out" in note] == ["Rows: 3"]


@pytest.mark.parametrize(
    ("rows", "is_noted"),
    [
        ([["Takt time: 60 s"], *ROWS], True),
        ([*ROWS, [], ["Cycle time", 60]], True),
        ([[*HEADER, "Taktzeit"], [1, 5, None, 60], [2, 6, 1, 60]], True),
        ([HEADER, [1, 5, None, None, "Cycle time", 60], [2, 6, 1]], True),
        ([["task", "cycle time", "predecessors"], *ROWS[1:]], False),
        (ROWS, False),
    ],
)
def test_a_cycle_time_in_the_table_is_noted_as_unused(rows, is_noted):
    assert any("cycle time in the table is not used" in note for note in taken(xlsx(Tasks=rows)).notes) == is_noted


def test_hidden_rows_are_read_and_named():
    found = taken(xlsx(lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True), Tasks=ROWS))

    assert len(found.line.tasks) == 2
    assert "Hidden rows were read as tasks too: 3" in found.notes


def test_a_csv_that_landed_in_one_column_is_split():
    assert times(xlsx(Tasks=[["task;time;predecessors"], ["1;1,5;"], ["2;3;1"]])) == [1.5, 3]


@pytest.mark.parametrize("cell", ["XFD1048576", "A1048576", "ZZ900000"])
def test_a_far_away_cell_costs_nothing(cell):
    assert times(xlsx(lambda sheet: sheet.__setitem__(cell, "checked"), Tasks=ROWS)) == [5, 6]


def test_a_workbook_that_unpacks_past_the_limit_is_refused():
    data = repacked(xlsx(Tasks=ROWS), "xl/worksheets/sheet1.xml", lambda xml: xml + b" " * 65 * 2**20)

    assert "unpacks to more than the limit of 64 MiB" in refused(data)


def test_repeated_cells_count_towards_the_limit():
    cell = table.TableCell(valuetype="string", numbercolumnsrepeated=1000)
    cell.addElement(text.P(text="x" * 100_000))

    assert "over the limit" in refused(ods(Tasks=[[cell]]))


def test_xml_entities_are_refused():
    entity = b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet'
    data = repacked(xlsx(Tasks=ROWS), "xl/worksheets/sheet1.xml", lambda xml: xml.replace(b"<worksheet", entity))

    assert "XML entities" in refused(data)


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_a_damaged_workbook_raises_nothing_but_input_errors(save):
    sound, draw, refusals = save(Tasks=ROWS), random.Random(1), 60
    for _ in range(60):
        damaged = bytearray(sound)
        for _ in range(5):
            damaged[draw.randrange(8, len(damaged))] = draw.randrange(256)
        with contextlib.suppress(InvalidInputError):
            taken(bytes(damaged))
            refusals -= 1

    assert refusals

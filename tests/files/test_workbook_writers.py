"""The XLSX and ODS readers against calamine, on workbooks from five writers."""

import datetime
import io
from pathlib import Path

import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

from taktline.files.cells.sheet import Broken, Date
from taktline.files.formats.sheets import read_sheets
from tests.support.awkward_workbook import TEXTS, VALUES, by_openpyxl, by_xlsxwriter
from tests.support.tables import ods, taken

SAVED = Path(__file__).parents[1] / "data" / "workbooks"
FORMATTED = {
    "openpyxl": by_openpyxl,
    "openpyxl with ISO dates": lambda: by_openpyxl(iso_dates=True),
    "XlsxWriter": by_xlsxwriter,
    "XlsxWriter with inline texts, from 1904": lambda: by_xlsxwriter(constant_memory=True, date_1904=True),
    **{path.name: path.read_bytes for path in sorted(SAVED.iterdir())},
}
WRITERS = FORMATTED | {
    "odfpy": lambda: ods(Cells=[TEXTS, [18, None, 12.5, datetime.date(2026, 2, 3), datetime.time(0, 1, 30)]])
}


def cells(data):
    return {
        (sheet.name, row.number, column): text
        for sheet in read_sheets(data)
        for row in sheet.rows
        for column, text in enumerate(row.cells)
        if text
    }


def calamine_cells(data):
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return {
        (name, number, column): value
        for name in book.sheet_names
        for number, row in enumerate(book.get_sheet_by_name(name).to_python(skip_empty_area=False), 1)
        for column, value in enumerate(row)
        if value != ""
    }


def agrees(text, value, writer):
    if value in ("PT25H00M00S", "PT025H00M00S"):  # calamine leaves an ODS time of over a day as it is saved
        value = datetime.timedelta(hours=25)
    if isinstance(value, str) and "gnumeric" in writer:  # and loses or adds spaces around Gnumeric's texts
        return "".join(text.split()) == "".join(value.split())
    if isinstance(value, bool):
        return text == str(value).upper()
    if isinstance(value, int | float):
        return float(text.split()[0].rstrip("%")) / (100 if "%" in text else 1) == pytest.approx(value, rel=1e-14)
    if isinstance(value, datetime.date):
        return isinstance(text, Date) and text == value.isoformat()[:10]
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        parts = [0, *text.removesuffix(" min").split(":")] if text.endswith(" min") else text.split(":")
        seconds = sum(float(part) * size for part, size in zip(parts, (3600, 60, 1), strict=False))
        return abs(seconds - value.total_seconds()) <= 0.5  # Gnumeric's ODS has half seconds only as text
    return text == value


@pytest.mark.parametrize("writer", WRITERS)
def test_every_cell_is_read_as_calamine_reads_it(writer):
    data = WRITERS[writer]()
    ours, theirs = cells(data), calamine_cells(data)
    # It takes faulty cells for empty ones, and leaves a merged cell in its corner.
    own = {at for at, text in ours.items() if isinstance(text, Broken) or text == "merged"}

    assert len(theirs) > 15 and ours.keys() - own == theirs.keys() - own
    assert [at for at in sorted(ours.keys() - own) if not agrees(ours[at], theirs[at], writer)] == []


@pytest.mark.parametrize("writer", FORMATTED)
def test_a_format_means_the_same_from_every_writer(writer):
    found = cells(FORMATTED[writer]())
    shown = {code: found["Cells", row, 0] for row, (_, code) in enumerate(VALUES, 1)}
    expected = {
        "0.0": "1.23456",
        "000": "007",
        "0%": "30%",
        '0.0 "min"': "1.5 min",
        "0.0\\ \\m\\i\\n": "1.5 min",
        "0\\ \\s": "18 s",
        "d-mmm": "2026-02-03",
        "h:mm:ss": "0:01:30",
        "mm:ss": "01:30 min",
        "mm:ss.0": "00:12.5 min",
        "h:mm": "1:30",
        "[h]:mm:ss": "25:00:00",
    }

    assert {code: shown[code] for code in expected} == expected
    if "openpyxl" not in writer:
        assert [type(found["Cells", row, 2]) for row in (5, 6)] == [Broken, Broken]


@pytest.mark.parametrize("result", [0, 18])
def test_formulas_that_were_never_worked_out_are_noted(result):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet("Tasks")
        for number, row in enumerate([["task", "time", "predecessors"], [1, 5], [2, None, 1]]):
            sheet.write_row(number, 0, row)
        sheet.write_formula("B3", "=12+6", None, result)

    assert any("saved result 0" in note for note in taken(content.getvalue()).notes) == (result == 0)

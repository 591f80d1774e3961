"""Files as less common programs write them."""

import io
from pathlib import Path

import pytest
from odf import opendocument, style, table, text

from tests.support.tables import refused, taken, times

FAULTS = Path(__file__).parents[1] / "data" / "faults"


@pytest.mark.parametrize(
    ("name", "tasks", "work"),
    [
        ("alternate_styles_clock.xlsx", 3, 95),
        ("alternate_styles_numbers.xlsx", 3, 95.8),
        ("workbook_part_elsewhere.xlsx", 2, 30),
        ("first_task_equals_the_rest.csv", 4, 20),
    ],
)
def test_each_gives_its_tasks_and_work(name, tasks, work):
    found = times((FAULTS / name).read_bytes())

    assert (len(found), sum(found)) == (tasks, pytest.approx(work))


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("formula_without_value.xlsx", "row 4, column C: the cell holds a formula with no saved result"),
        ("id_became_east_asian_date.xlsx", "a spreadsheet turned cell A2 into a date"),
    ],
)
def test_a_spoilt_cell_is_a_fault(name, message):
    assert message in refused((FAULTS / name).read_bytes())


@pytest.mark.parametrize("name", ["Fit axle\0", "Fit axle\0\0\0  ", '"Fit axle\0"'])
def test_a_field_may_be_filled_up_with_nul(name):
    assert taken(f"task,name,time\n1,{name},5\n2,Scan,6\0\n").line.tasks[0].name == "Fit axle"


def test_a_row_that_is_struck_out_by_its_default_style_gets_a_note():
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Tasks")
    struck = style.Style(name="struck", family="table-cell")
    struck.addElement(style.TextProperties(textlinethroughstyle="solid"))
    book.styles.addElement(struck)
    for cells in (("task", "time"), ("1", "5"), ("2", "6")):
        row = table.TableRow(**{"defaultcellstylename": "struck"} if cells[0] == "2" else {})
        for value in cells:
            row.addElement(cell := table.TableCell(valuetype="string"))
            cell.addElement(text.P(text=value))
        sheet.addElement(row)
    book.spreadsheet.addElement(sheet)
    book.save(content := io.BytesIO())

    assert any(note.startswith("Struck-out") and note.endswith("Rows: 3") for note in taken(content.getvalue()).notes)

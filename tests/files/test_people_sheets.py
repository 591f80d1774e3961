import io

import openpyxl
import pytest

import taktline
from taktline import Upload, read_line_file
from taktline.report import people_sheets
from taktline.v1.solving_pb2 import EvaluateRequest
from taktline_service.evaluation import evaluate
from tests.support.small_team import PLAN, team, who


def checked(line, plan=PLAN):
    return evaluate(EvaluateRequest(line=line, assignment=plan))


def reopened(line, edit=lambda book: None):
    book = openpyxl.load_workbook(io.BytesIO(taktline.export(line, checked(line), ".xlsx")))
    edit(book)
    book.save(saved := io.BytesIO())
    return read_line_file(Upload("plan.xlsx", saved.getvalue()))


@pytest.mark.parametrize("most_cells", [1000, 1], ids=["as a matrix", "as lists"])
def test_a_workbook_holds_the_people_and_their_places(monkeypatch, most_cells):
    monkeypatch.setattr(people_sheets, "_MOST_CELLS", most_cells)
    line = team(absent=["Di"], paces={"Cy": 90})
    line.people[0].paces[:] = [100, 85.5, 1]
    line.people[1].times[:] = [1, 100, 4, 3.25]
    line.people.add(name="Task")
    line.people.add(name="=1+1", tasks=["a"])

    found = reopened(line)
    assert found.line.people == line.people and found.line.tasks == line.tasks
    assert checked(found.line, found.starting_plan).plan == checked(line).plan
    assert all(placement.starts for placement in found.starting_plan.placements)


def set_cell(sheet, first, title, value):
    column = [cell.value for cell in sheet[1]].index(title)
    next(row for row in sheet.rows if row[0].value == first)[column].value = value


@pytest.mark.parametrize(
    ("edits", "expected"),
    [
        ([("Assignment", "c", "Station", 1)], {"Ann": "abc", "Bo": "d", "Cy": "ef"}),
        ([("Assignment", "a", "Person", "Di")], {"Di": "ab", "Bo": "cd", "Cy": "ef"}),
        ([("Skills", "c", "Bo", "80%")], {"Ann": "ab", "Bo": "cd", "Cy": "ef"}),
        ([("People", "Ann", "Pace at every task (%)", 70)], {"Ann": "ab", "Bo": "cd", "Cy": "ef"}),
    ],
)
def test_an_edited_workbook_gives_the_plan_that_is_meant(edits, expected):
    found = reopened(team(), lambda book: [set_cell(book[sheet], *edit) for sheet, *edit in edits])
    evaluation = checked(found.line, found.starting_plan)

    assert evaluation.valid and who(evaluation.plan) == expected


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (("Skills", "c", "Bo", "soon"), "sheet Skills, row 4, column C: Bo has 'soon'"),
        (("People", "Ann", "Person", "Anne"), r"'Ann' has no row on the sheet People \(did you mean Anne\?\)"),
        (("People", "Bo", "Absent", "late"), "write yes or nothing"),
    ],
)
def test_a_faulty_edit_is_refused_at_its_cell(edit, message):
    with pytest.raises(taktline.InvalidInputError, match=message):
        reopened(team(), lambda book: set_cell(book[edit[0]], *edit[1:]))


def test_a_report_names_each_person_in_its_table_its_charts_and_their_sheet():
    page = taktline.export(team(), checked(team()), ".html").decode()

    assert page.count(">Bo</text>") == page.count(">Bo</bdi>") == 2

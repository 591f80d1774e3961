import io

import openpyxl
import pytest

from taktline import SIDE_LEFT, VIOLATION_KIND_MISSING_TASK, InvalidInputError, Placement
from taktline._requests import assignment_of
from taktline.files import read_plan
from taktline.report.writing import export
from tests.support.plans import checked, plan_of

STATION, SIDE, POSITION = "CDE"


def saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def edited(task, cells):
    """Six tasks in a chain: a and c on 1 left, b and d on 1 right, e and f at station 2."""
    line, result = plan_of(list("abcdef"))
    book = openpyxl.load_workbook(io.BytesIO(export(line, result, ".xlsx")))
    row = next(cell.row for cell in book["Assignment"]["A"] if cell.value == task)
    for column, value in cells.items():
        book["Assignment"][f"{column}{row}"] = value
    return line, result, read_plan(saved(book))


def test_a_workbook_that_is_only_saved_again_keeps_its_start_times():
    _, result, plan = edited("a", {})

    assert plan == assignment_of(result.plan)


@pytest.mark.parametrize("cells", [{STATION: 2}, {SIDE: "L"}, {STATION: 2, SIDE: "left"}])
def test_a_moved_task_loses_its_stale_position_and_start_times(cells):
    line, _, plan = edited("d", cells)

    moved = next(placement for placement in plan.placements if placement.task == "d")
    assert (moved.station, moved.side == SIDE_LEFT, moved.position) == (cells.get(STATION, 1), SIDE in cells, 0)
    assert not any(placement.starts for placement in plan.placements)
    assert checked(line, plan).valid


def test_a_position_that_the_planner_gives_stands_even_if_it_is_wrong():
    line, _, plan = edited("d", {STATION: 2, POSITION: 9})

    assert Placement(task="d", station=2, side="SIDE_RIGHT", position=9) in plan.placements
    assert not checked(line, plan).valid


def test_a_task_with_no_station_is_missing_and_is_exported_to_be_filled_in():
    line, _, plan = edited("f", {STATION: None})
    evaluation = checked(line, plan)

    assert [(found.kind, found.tasks) for found in evaluation.violations] == [(VIOLATION_KIND_MISSING_TASK, ["f"])]
    book = openpyxl.load_workbook(io.BytesIO(export(line, evaluation, ".xlsx")))
    assert list(book["Assignment"].values)[-1][:3] == ("f", None, None)


def test_a_bad_cell_is_named_with_its_sheet_and_row():
    with pytest.raises(InvalidInputError, match="sheet Assignment, row 2: task a has the station 'two'"):
        edited("a", {STATION: "two"})


def test_a_planners_own_workbook_is_read_unless_two_sheets_could_be_the_plan():
    book = openpyxl.Workbook()
    sheet = book.create_sheet("Monday")
    sheet.append(["Task", "Station"])
    sheet.append([7, 2])
    assert read_plan(saved(book)).placements == [Placement(task="7", station=2)]

    book.copy_worksheet(sheet)
    with pytest.raises(InvalidInputError, match="several sheets could be the plan"):
        read_plan(saved(book))

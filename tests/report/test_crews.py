"""Reports and plan files go by operators, however many a side has."""

import io
from xml.etree import ElementTree

import openpyxl
import pytest

from taktline import SIDE_LEFT, SIDE_RIGHT, InvalidInputError, Line, Result, Upload, read_line_file, read_plan
from taktline._requests import assignment_of
from taktline.files.own.plan_csv import place_of
from taktline.report import charts
from taktline.report.clean_table import write_line
from taktline.report.tables import moves
from taktline.report.view import PlanView
from taktline.report.work_sheets import work_sheets
from taktline.report.writing import export
from taktline_service.cli.views.changes import print_changes
from taktline_service.cli.views.plan import print_plan

L, R = SIDE_LEFT, SIDE_RIGHT
# Each operator's station, side, number, task and start.
TWO_SIDED = [(1, L, 1, "a", 0), (1, L, 2, "b", 10), (1, L, 3, "c", 0), (1, R, 1, "d", 0)]
TWO_SIDED += [(2, L, 1, "e", 0), (2, R, 1, "f", 0)]
ONE_SIDED = [(1, 0, 1, "a", 0), (1, 0, 2, "b", 10), (1, 0, 3, "c", 0), (2, 0, 1, "d", 0)]
SHAPES = [(TWO_SIDED, ["1L1", "1L2", "1L3", "1R1", "2L1", "2R1"]), (ONE_SIDED, ["1#1", "1#2", "1#3", "2#1"])]


def crew_plan(operators):
    """Task b waits for a, and has moved there from the third operator of its side."""
    side = operators[0][1]
    tasks = [{"id": task, "times": [10], "predecessors": ["a"] * (task == "b")} for *_, task, _ in operators]
    line = Line(two_sided=bool(side), tasks=tasks, sync_pairs=[{"first": "a", "second": "d"}] * bool(side))
    plan = {"cycle_time": 30, "operator_count": len(operators), "models": [{"model": "default"}]}
    result = Result(status="STATUS_FEASIBLE", plan=plan, cycle_time=30, station_count=2, operator_count=len(operators))
    result.moves.add(
        task="b", from_station=1, from_side=side, from_operator=3, to_station=1, to_side=side, to_operator=2
    )
    stations = {number: result.plan.stations.add(number=number) for number in (1, 2)}
    for station, side, number, task, start in operators:
        stations[station].sides.add(
            side=side,
            operator=number if number > 1 else None,
            tasks=[{"task": task, "timings": [{"model": "default", "start": start, "finish": start + 10}]}],
            loads=[{"model": "default", "load": 10, "wait": start, "end": start + 10}],
        )
    return line, result


def places(assignment):
    return {one.task: place_of(one) for one in assignment.placements}


@pytest.mark.parametrize(("operators", "labels"), SHAPES)
def test_the_report_the_workbook_and_the_terminal_name_every_operator(operators, labels, capsys):
    line, result = crew_plan(operators)
    book = openpyxl.load_workbook(io.BytesIO(export(line, result, ".xlsx")))
    page = export(line, result, ".html").decode()
    print_plan(PlanView(line, result))
    rows = [row.split()[:-1] for row in capsys.readouterr().out.splitlines()]

    for sheet in ("Who does what", "Loads"):
        assert [cell.value for cell in book[sheet]["A"][1:]] == labels
    assert all(f"<td>{label}</td>" in page for label in labels)
    for label, (station, side, number, task, _) in zip(labels, operators, strict=True):
        assert [str(station)] * (number == 1 and side != R) + [label[1:], task] in rows


@pytest.mark.parametrize("operators", [TWO_SIDED, ONE_SIDED])
@pytest.mark.parametrize(
    ("draw", "along", "size"), [(charts.gantt_charts, "y", "height"), (charts.load_charts, "x", "width")]
)
def test_each_operator_has_a_lane_or_a_column_within_the_chart(operators, draw, along, size):
    (chart,) = map(ElementTree.fromstring, draw(PlanView(*crew_plan(operators)), "default"))
    boxes = [shape for shape in chart if len(shape) and " · station" in shape[0].text]
    edges = [float(box.get(along)) + more for box in boxes for more in (0, float(box.get(size)))]

    assert [box[0].text[0] for box in boxes] == [task for *_, task, _ in operators]
    assert edges == sorted(edges) and edges[-1] < float(chart.get("viewBox").split()[2 + (along == "y")])


def test_each_operator_has_a_work_sheet_that_says_whom_to_wait_for():
    line, result = crew_plan(TWO_SIDED)
    sheets = list(work_sheets(PlanView(line, result), result))

    assert [sheet.title for sheet in sheets[:3]] == [f"Station 1 left, operator {number}" for number in (1, 2, 3)]
    assert sheets[1].rows[0].notes == "after a (1L1); moved from station 1 left, operator 3"


def test_a_move_within_a_side_names_both_operators(capsys):
    line, result = crew_plan(TWO_SIDED)
    print_changes(line, result)

    assert moves(PlanView(line, result)).rows == [["b", "", "station 1 left, operator 3", "station 1 left, operator 2"]]
    assert capsys.readouterr().out.split()[-5:] == ["b", "1", "L3", "1", "L2"]


@pytest.mark.parametrize("operators", [TWO_SIDED, ONE_SIDED])
@pytest.mark.parametrize("ending", [".csv", ".xlsx", ".html"])
def test_a_plan_file_reads_back_with_its_operators_and_starts(operators, ending, tmp_path):
    line, result = crew_plan(operators)
    (path := tmp_path / f"plan{ending}").write_bytes(export(line, result, ending))
    plan = read_plan(path)

    assert places(plan) == {task: (station, side, number, 1) for station, side, number, task, _ in operators}
    assert {one.task: one.starts["default"] for one in plan.placements}["b"] == 10


def test_a_lines_workbook_keeps_todays_operators_and_its_csv_refuses_to_lose_them(tmp_path):
    line, result = crew_plan(TWO_SIDED)
    today = assignment_of(result.plan)
    write_line(tmp_path / "line.xlsx", line, today)
    found = read_line_file(Upload("line.xlsx", (tmp_path / "line.xlsx").read_bytes()))

    assert places(found.starting_plan) == places(today) and not found.notes
    with pytest.raises(InvalidInputError, match="would lose the starting plan"):
        write_line(tmp_path / "line.csv", line, today)


@pytest.mark.parametrize("cells", [("Ann", "Ann", "Bo"), (7, 7, 8)])
def test_a_plants_own_names_or_badges_are_no_operator_numbers(cells, tmp_path):
    rows = "station,side,position,operator,task\n1,L,1,{},a\n1,L,2,{},b\n1,R,1,{},c\n".format(*cells)
    (path := tmp_path / "plan.csv").write_text(rows)

    assert places(read_plan(path)) == {"a": (1, L, 1, 1), "b": (1, L, 1, 2), "c": (1, R, 1, 1)}


@pytest.mark.parametrize("cell", ["0", "two"])
def test_a_faulty_operator_number_is_refused(cell, tmp_path):
    (path := tmp_path / "plan.csv").write_text(
        f"station,side,position,operator,task\n1,L,1,1,a\n1,L,1,2,b\n1,L,1,{cell},c\n"
    )

    with pytest.raises(InvalidInputError, match=f"task c has the operator '{cell}'"):
        read_plan(path)

"""Tasks that are not one list: a sheet or a column per station, blocks side by side, and a table on its side."""

import pytest

from taktline.files import Upload
from tests.support.tables import line_of, refused, taken, times, xlsx

TITLES = ["Step", "Work element", "Time (s)"]
FIRST = [["Standard work"], TITLES, [1, "Load base", 12], [2, "Fit motor", 30], [None, "Total", 42], [], ["Takt", 60]]
SECOND = [TITLES, [1, "Route cable", 25], [2, "Clip cover", 9]]
THIRD = [TITLES, [1, "Pack box", 34]]
TIMES = [12, 30, 25, 9, 34]


def stations(found):
    return [placement.station for placement in found.starting_plan.placements]


@pytest.mark.parametrize("name", ["Station {}", "OP{}0", "Takt {}"])
def test_a_sheet_per_station_gives_the_line_and_its_starting_plan(name):
    summary = [["Station", "Time"], [1, 42], [2, 34], [3, 34]]
    book = xlsx(Summary=summary, **{name.format(3): THIRD, name.format(1): FIRST, name.format(2): SECOND})
    found = taken(book)

    assert [task.times[0] for task in found.line.tasks] == TIMES
    assert stations(found) == [1, 1, 2, 2, 3]
    assert line_of(book, mapping=Upload("saved.json", found.mapping.encode())) == found.line
    assert times(book, sheet=name.format(2)) == [25, 9]


def test_links_cross_the_stations_sheets_and_faults_name_their_own_cell():
    def book(time):
        header = ["Task", "Time", "Predecessors"]
        return xlsx(WS1=[header, ["A", 4], ["B", 5, "A"]], WS2=[["Rear"], header, ["C", time, "A"]])

    assert [task.predecessors for task in line_of(book(6)).tasks] == [[], ["A"], ["A"]]
    assert refused(book("six")).startswith("sheet WS2, row 3, column B: task C has the time 'six'")


@pytest.mark.parametrize("second", [FIRST, [["Step", "Time (s)", "Work element"], [3, 25, "Route cable"]]])
def test_stations_sheets_with_the_same_tasks_or_other_titles_are_not_joined(second):
    assert "each station has a sheet" in refused(xlsx(WS1=FIRST, WS2=second))


def test_stations_sheets_that_count_their_own_rows_are_not_joined():
    header = ["Task", "Time", "Predecessors"]
    sheets = ([header, [f"Fit {part}", 4], [f"Test {part}", 5, 1]] for part in ("motor", "cover"))

    assert "each station has a sheet" in refused(xlsx(**dict(zip(("WS1", "WS2"), sheets, strict=True))))


@pytest.mark.parametrize("titles", ["Station 1,Station 2,Station 3", "Op 1,Op 2,Op 3", "Worker A,Worker B,Worker C"])
@pytest.mark.parametrize("gap", ["", "0"])
def test_a_time_column_per_station_gives_the_line_and_its_starting_plan(titles, gap):
    rows = "Load base,12,_,_\nFit motor,30,_,_\nRoute cable,_,25,_\nClip cover,_,9,_\nPack box,_,_,34\nTotal,42,34,34"
    found = taken(f"Element,{titles}\n{rows.replace('_', gap)}")

    assert [task.times[0] for task in found.line.tasks] == TIMES
    assert stations(found) == [1, 1, 2, 2, 3]
    assert [total.time for total in found.totals] == [110]


@pytest.mark.parametrize("rows", ["A,4,5\nB,6,7\nC,8,\nD,,3", "A,1,\nB,1,\nC,,1\nD,,1"], ids=["shared", "ticks"])
def test_stations_columns_without_one_time_in_each_row_are_refused(rows):
    assert "are stations, but the rows do not each have a time" in refused(f"Task,Station 1,Station 2\n{rows}")


def test_a_bulletins_minutes_may_stand_under_machinists_or_helpers():
    found = taken("No,Operation,Machine SMV,Helper SMV\n1,Join yoke,0.4,0\n2,Mark hem,0,0.2\n3,Sew hem,0.5,0")

    assert [task.times[0] for task in found.line.tasks] == [0.4, 0.2, 0.5]
    assert found.starting_plan is None


def test_blocks_side_by_side_are_one_list():
    found = taken("Station 1,,Station 2,\nElement,Time,Element,Time\nLoad base,12,Clip cover,9\nFit motor,30,,")

    assert [task.times[0] for task in found.line.tasks] == [12, 30, 9]
    assert stations(found) == [1, 1, 2]
    assert refused("Task,Time,Pred,Task,Time,Pred\nA,4,,C,6,B\nB,5,A,D,x,C").startswith("row 3, column E: task D")


@pytest.mark.parametrize(
    "table",
    ["Task,Time,Task,Time\nA,4,A,6\nB,5,B,7\nC,6,C,8", "Cart,,Trolley,\nTask,Time,Task,Time\nA,4,C,6\nB,5,D,7"],
)
def test_blocks_that_may_be_models_are_not_joined(table):
    assert "two columns could be the time" in refused(table)


def test_tasks_may_run_across_the_columns():
    table = "Table 2\nTask,1,2,3\nTime (s),5,{},7\nPredecessors,-,1,1"

    assert line_of(table.format(6)) == line_of("Task,Time (s),Predecessors\n1,5,\n2,6,1\n3,7,1")
    assert refused(table.format("x")).startswith("row 3, column C: task 2 has the time 'x'")

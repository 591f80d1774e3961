"""A plant's terms get from columns, tables and keywords into the line."""

import io

import openpyxl
import pytest

import taktline
from taktline import InvalidInputError, Line, Task, Upload, export, read_line, read_line_file, with_terms
from taktline.files.own.template import template_workbook

WALKING = Upload("walking.csv", b"from,to,time\nfront,rear,12\n")
ALL = {"overrun": 25, "service_level": 95, "walking": WALKING, "limits": {"area": 4}, "tools": {"lift": 1}}


def table(title, *cells, time="time"):
    rows = [f"{number};;10;{cell}" for number, cell in enumerate(cells, 1)]
    return Upload("line.csv", "\n".join([f"task;predecessors;{time};{title}", *rows]).encode())


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return Upload("line.xlsx", content.getvalue())


def set_ups(line):
    return {
        (each.from_task, task): (each.times[at] if each.times else 0, each.return_times[at] if each.return_times else 0)
        for each in line.set_ups
        for at, task in enumerate(each.to_tasks)
    }


@pytest.mark.parametrize(
    ("title", "cells", "rates"),
    [
        ("take_rate", ["30", "", "0,5"], [30, None, 0.5]),
        ("Take rate", ["30%", "0.5 %", "100"], [30, 0.5, 100]),
        ("Take rate", ["0.3", "1", "20%"], [30, 100, 20]),
        ("Take rate (%)", ["0.3", "0"], [0.3, 0]),
    ],
)
def test_take_rates_are_percentages_unless_all_are_fractions(title, cells, rates):
    line = read_line(table(title, *cells), overrun=25)
    assert [task.take_rate if task.HasField("take_rate") else None for task in line.tasks] == rates


@pytest.mark.parametrize(
    ("title", "cell", "time", "expected"),
    [
        ("std_dev", "0,5", "time (min)", Task(std_dev=0.5)),
        ("std_dev", "30 s", "time (min)", Task(std_dev=0.5)),
        ("Standard deviation (s)", "30", "time (min)", Task(std_dev=0.5)),
        ("Time std dev", "0:30", "time (s)", Task(std_dev=30)),
        ("uses:time", "2", "time", Task(uses={"time": 2})),
        ("Uses: Area (m²)", "1,5", "time", Task(uses={"area": 1.5})),
        ("Parallel stations", "2.0", "time", Task(benches=2)),
        ("Zone", "ＦRONT.", "time", Task(zone="front")),
        ("Tools", "Torque wrench, LIFT press", "time", Task(needs=["torque wrench", "lift", "press"])),
    ],
)
def test_a_terms_column_is_read_as_planners_write_it(title, cell, time, expected):
    line = read_line(table(title, cell, time=time), **ALL | {"tools": {"lift": 1, "torque wrench": 1}})
    expected.MergeFrom(Task(id="1", times=[10]))
    assert (list(line.tasks), list(line.models)) == ([expected], [])


@pytest.mark.parametrize(
    ("title", "cell", "flag"),
    [
        ("take_rate", "120", "--overrun"),
        ("std_dev", "-1", "--service-level"),
        ("uses:area", "big", "--limit area"),
        ("zone", "#REF!", "--walking"),
        ("needs", "#REF!", "--tool"),
    ],
)
def test_a_faulty_cell_is_refused_only_where_its_term_is_in_force(title, cell, flag):
    found = read_line_file(table(title, "", cell))
    assert found.line.tasks[1] == Task(id="2", times=[10])
    assert any(flag in note and "row 3, column D" in note for note in found.notes)
    with pytest.raises(InvalidInputError, match="row 3, column D"):
        read_line(table(title, "", cell), **ALL)


def test_benches_need_no_flag_but_names_of_benches_are_not_counts():
    with pytest.raises(InvalidInputError, match=r"row 3, column D.*whole number"):
        read_line(table("benches", "2", "1.5"))
    assert not any(task.benches for task in read_line(table("benches", "north", "south")).tasks)


@pytest.mark.parametrize(
    ("title", "terms", "words"),
    [
        ("take_rate", {}, "without --overrun"),
        ("std_dev", {}, "without --service-level"),
        ("zone", {}, "without --walking"),
        ("needs", {}, "without --tool"),
        ("uses:area", {}, "without --limit area="),
        ("uses:area", {"limits": {"aera": 4}}, "typing slip (the nearest name is 'area')"),
        ("needs", {"tools": {"22": 1}}, "typing slip (the nearest name is '2')"),
        ("zone", {"walking": WALKING}, "zone 'rear', so it has no effect. That is likely a typing slip"),
    ],
)
def test_a_term_with_no_effect_is_noted(title, terms, words):
    assert words in " ".join(read_line_file(table(title, "2"), **terms).notes)


def test_terms_replace_a_lines_own_in_a_copy():
    line = Line(tasks=[Task(id="a", times=[1, 2])], models=[{"name": "EV"}, {"name": "FV"}], overrun=10, parallel=True)
    line.rules.add(limit={"name": "area", "amount": 9})

    changed = with_terms(line, parallel=False, limits={"area": 4}, demand={"EV": 3, "FV": 12})

    assert (changed.overrun, changed.parallel, [rule.limit.amount for rule in changed.rules]) == (10, False, [4])
    assert [model.demand_share for model in changed.models] == [3, 12]
    assert (line.parallel, line.rules[0].limit.amount) == (True, 9)
    with pytest.raises(InvalidInputError, match=r"(?s)--demand.*no model XV.*--overrun.*--service-level.*--tool"):
        with_terms(line, demand={"XV": 1}, overrun=-1, service_level=0.95, tools={"lift": 0.5})


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("From task,To task,Time,Return time\n1,2,3,4\n2,1,5,\n1,1,,6", {"12": (3, 4), "21": (5, 5), "11": (0, 6)}),
        ("Changeovers\n\nvon;nach;Zeit (s)\n1;2;30\nSumme;;30", {"12": (0.5, 0.5)}),
        (",1,2\n1,-,3\n2,4,0", {"12": (3, 3), "21": (4, 4)}),
        ("from,to,time\n" + "1,2,3,,,,,,\n" * 600 + (" " * 2**16 + "\n") * 16 + "2,1,4", {"12": (3, 3), "21": (4, 4)}),
    ],
    ids=["rows", "unit", "matrix", "long"],
)
def test_set_ups_come_as_rows_or_a_matrix(text, expected):
    line = read_line(table("name", "a", "b", time="time (min)"), set_ups=Upload("s.csv", text.encode()))
    assert set_ups(line) == {tuple(pair): times for pair, times in expected.items()}


@pytest.mark.parametrize(
    ("rows", "fault"),
    [
        ("1,7,3", "s.csv, row 2, column B: the set-up names task 7"),
        ("1,2,x", "s.csv, row 2, column C: the cell has the time 'x'"),
        ("1,2,", "row 2, column C: the row has no time"),
        ("1,2,NaN", "row 2, column C: the row has no time"),
        ("1,2,3,5", "row 2: the row has more cells"),
        ("1,2,3\n1,2,4", "row 3: .* already has another time"),
        ("1,2,3\n" * 2_000_100, "limit of 2,000,000 pairs"),
    ],
    ids=["task", "time", "empty", "unknown", "wide", "twice", "limit"],
)
def test_a_faulty_set_up_is_named(rows, fault):
    with pytest.raises(InvalidInputError, match=fault):
        read_line(table("name", "a", "b"), set_ups=Upload("s.csv", f"from,to,time\n{rows}".encode()))


def test_a_workbooks_sheets_hold_walks_set_ups_and_limits():
    source = workbook(
        Tasks=[["task", "predecessors", "time", "zone", "uses:area"], [1, None, 5, "front", 1], [2, None, 5, "rear"]],
        Walking=[[None, "Front", "Rear"], ["Front", None, 12], ["Rear", 9]],
        Changeovers=[["from", "to", "time"], [1, 2, 3]],
        Rules=[["Rule", "Name", "Amount"], ["limit", "Area", 4.5]],
    )
    line = read_line(source)

    first, second = line.tasks
    walks = {(walk.from_zone, walk.to_zone): walk.time for walk in line.walks}
    assert walks == {(first.zone, second.zone): 12, (second.zone, first.zone): 9}
    assert (set_ups(line), list(second.predecessors)) == ({("1", "2"): (3, 3)}, [])
    assert first.uses == {line.rules[0].limit.name: 1}
    assert [walk.time for walk in read_line(source, walking=WALKING).walks] == [12]


def test_sheets_that_name_no_task_and_no_zone_are_passed_over():
    other = [["from", "to", "time"], ["EV", "FV", "long"]]
    found = read_line_file(workbook(Tasks=[["task", "predecessors", "time"], [1, None, 5]], Walks=other, Setup=other))
    assert not (found.line.walks or found.line.set_ups)
    assert sum(note.startswith("Ignored sheet ") for note in found.notes) == 2


def test_the_models_sheets_join_their_terms():
    header = ["task", "predecessors", "time", "std_dev", "needs"]
    line = read_line(workbook(EV=[header, [1, None, 5, 2, "lift"]], FV=[header, [1, None, 6, 1, "press"]]))
    assert list(line.tasks) == [Task(id="1", times=[5, 6], std_dev=2, needs=["lift", "press"])]


def test_a_benchmarks_set_ups_are_read_and_nothing_after_its_end():
    text = "<task times>\n1 5\n2 6\n<setup times forward>\n1,2:3\n<setup times backward>\n1,1:2\n1,2:4\n<end>\n"
    line = read_line(Upload("a.alb", f"{text}<optimal SALBP-1 value>\n1\n<setup times forward>\n2,1:9".encode()))
    assert set_ups(line) == {("1", "2"): (3, 4), ("1", "1"): (0, 2)}
    with pytest.raises(InvalidInputError, match="row 5: the set-up names task 3"):
        read_line(Upload("a.alb", text.replace("1,2:3", "1,3:3").encode()))


@pytest.mark.parametrize("ending", [".xlsx", ".html"])
def test_a_saved_line_keeps_many_set_ups(ending):
    ids = [f"task; {number:0>120}" for number in range(150)]
    line = Line(name="Many", cycle_time=9, tasks=[Task(id=task, times=[1]) for task in ids])
    for task in ids:
        line.set_ups.add(from_task=task, to_tasks=ids, return_times=[at / 4 for at in range(150)])
    assert read_line(Upload("plan", export(line, taktline.Result(), ending))) == line


def test_the_template_puts_nothing_in_force():
    found = read_line_file(Upload("line.xlsx", template_workbook()))
    assert {"take_rate", "benches", "zone", "uses:area", "needs", "std_dev"} <= {each.role for each in found.columns}
    assert not (found.line.rules or found.line.walks or found.line.set_ups or found.starting_plan)
    assert not any("effect" in note or "Ignored columns" in note for note in found.notes)

"""Tables that hold more, or less, than they seem to."""

import io
import random
from pathlib import Path

import pytest
import xlsxwriter
from odf import draw, table, text

from taktline import read_line
from taktline.files import Upload
from tests.files.test_grids import repacked
from tests.support.tables import line_of, ods, refused, taken, times, xls, xlsx

DATA = Path(__file__).parents[2] / "data"
HEADER = ["task", "time", "predecessors"]
TIMES = [18, 24, 12.5, 30, 41, 9.5, 22, 15]
STATIONS = [range(3), range(3, 4), range(4, 6), range(6, 8)]
NAMES = ["frame", "front axle", "rear axle", "brake line", "tank", "shield", "torque", "scan"]


@pytest.mark.parametrize(
    "name",
    [
        "total_row_above.xlsx",
        "station_subtotals_above.xlsx",
        "inline_string_with_value.xlsx",
        "blank_side_column.csv",
        "template_zero_rows.csv",
    ],
)
def test_a_plants_table_gives_the_clean_line(name):
    line = read_line(DATA / name)
    for task in (task for task in line.tasks if task.operators == 1):
        task.ClearField("operators")

    assert line.tasks == read_line(DATA / "clean.csv").tasks
    assert not line.two_sided


def with_sums(ids, label, subtotals, total):
    rows = []
    for number, station in enumerate(STATIONS, 1):
        tasks = [f"{ids[at]},{TIMES[at]},{ids[at - 1] if at else ''}" for at in station]
        subtotal = f"{label(number)},{sum(TIMES[at] for at in station)},"
        rows += {"above": [subtotal, *tasks], "below": [*tasks, subtotal], "": tasks}[subtotals]
    grand = f"{label(5)},172,"
    return "\n".join([",".join(HEADER), *{"above": [grand, *rows], "below": [*rows, grand], "": rows}[total]])


@pytest.mark.parametrize("ids", [range(1, 9), [f"T{n}" for n in range(1, 9)], NAMES], ids=["1", "T1", "names"])
@pytest.mark.parametrize(
    "label",
    [
        "Station {}".format,
        "Zone {} total".format,
        "工位{}小计".format,
        lambda number: "",
        lambda number: ["Front", "Brakes", "Fuel", "End of line", "Chassis"][number - 1],
        lambda number: 100 * number,
    ],
)
def test_totals_and_subtotals_are_no_tasks_wherever_they_stand(ids, label):
    for subtotals in ("above", "below", ""):
        for total in ("above", "below", ""):
            assert times(with_sums(ids, label, subtotals, total)) == TIMES, (subtotals, total)


def test_tasks_that_add_up_by_chance_stay_tasks():
    draw = random.Random(1)
    for _ in range(150):
        spent = [draw.randint(1, 9) for _ in range(draw.randint(2, 12))]
        rows = [
            f"{n + 1},{time},{draw.randint(1, n) if n and draw.random() < 0.4 else ''}" for n, time in enumerate(spent)
        ]

        assert times("\n".join(["task,time,predecessors", *rows])) == spent


def test_a_task_that_could_be_a_total_is_kept_and_pointed_out():
    found = taken("task,time,predecessors\n1,5,\n2,6,1\n3,11,")

    assert len(found.line.tasks) == 3
    assert (
        str(found.guesses[0]) == "These rows add up others, but were read as tasks: 4 (3). Otherwise give --rows 2:3."
    )


def test_a_total_that_looks_like_a_task_is_pointed_out():
    notes = taken(with_sums(range(1, 9), lambda number: 900, "", "below")).notes

    assert any(note.endswith("left out: 10 (900). Otherwise give --keep-rows 10.") for note in notes)


def test_a_task_that_another_file_links_is_no_total():
    arcs = Upload("arcs.csv", b"from,to\n1,2\n2,Rinse")

    assert times("task,time\nRinse,11\n1,5\n2,6", arcs=arcs) == [11, 5, 6]


def test_a_formula_that_adds_up_its_own_column_is_a_total_whatever_it_holds():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([HEADER, [1], [2, 5], [3, 6, 2], [4, None, None, None, 3, 4]]):
            sheet.write_row(number, 0, row)
        sheet.write_formula("B2", "=SUM(B3:B4)", value=10)
        sheet.write_formula("B5", "=SUM(E5:F5)", value=7)
    total = table.TableCell(valuetype="float", value=10, formula="of:=SUM([.B3:.B4])")

    assert times(content.getvalue()) == [5, 6, 7]
    assert times(ods(Tasks=[HEADER, [1, total], [2, 5], [3, 6, 2]])) == [5, 6]


def test_an_outlines_summary_is_passed_over_unless_it_has_links():
    outline = "task,time,predecessors\n1,11,\n1.1,5,\n1.2,6,1.1\n2,7,{}\n2.1,3,1.2\n2.2,4,2.1"

    assert times(outline.format("")) == [5, 6, 3, 4]
    assert "task 2 is the sum of its 2 subtasks" in refused(outline.format("1"))


@pytest.mark.parametrize(
    "cell",
    [
        '<c r="B2" t="inlineStr"><v>18</v><is><t>18</t></is></c>',
        '<c r="B2" t="inlineStr"><is><r><t>1</t></r><r><t>8</t></r></is><v>0</v></c>',
        '<c r="B2" t="inlineStr"><v>18</v></c>',
        '<c r="B2" t="str"><f>9*2</f><v>18</v><is><t>18</t></is></c>',
        '<c r="B2"><v>18</v><is><t>18</t></is></c>',
        '<c r="B2" t="s"><is><t>18</t></is></c>',
    ],
)
def test_an_xlsx_cell_counts_once_however_it_is_stored(cell):
    def change(xml):
        assert b'<c r="B2" t="n"><v>5</v></c>' in xml
        return xml.replace(b'<c r="B2" t="n"><v>5</v></c>', cell.encode())

    assert times(repacked(xlsx(Tasks=[HEADER, [1, 5]]), "xl/worksheets/sheet1.xml", change)) == [18]


def test_a_conditional_format_does_not_change_a_cells_unit():
    data = xlsx(lambda sheet: setattr(sheet["B2"], "number_format", '0.0 "s"'), Tasks=[HEADER, [1, 5]])
    other = b'<dxfs><dxf><numFmt numFmtId="164" formatCode="h:mm"/></dxf></dxfs><cellXfs'

    assert times(repacked(data, "xl/styles.xml", lambda xml: xml.replace(b"<cellXfs", other))) == [5]


def test_an_ods_cell_is_its_value_and_not_what_is_drawn_over_it():
    covered, frame, box = table.TableCell(), draw.Frame(), draw.TextBox()
    box.addElement(text.P(text="1"))
    frame.addElement(box)
    covered.addElement(frame)
    formatted = table.TableCell(valuetype="string", stringvalue="1")
    formatted.addElement(text.P(text="2"))

    line = line_of(ods(Tasks=[HEADER, [1, 5], [2, 6, covered], [3, 7, formatted]]))

    assert [task.predecessors for task in line.tasks] == [[], [], ["1"]]


@pytest.mark.parametrize(
    ("title", "cells", "options", "two_sided"),
    [
        ("notes", ",", {}, False),
        ("notes", "-,", {}, False),
        ("notes", "E,", {}, True),
        ("notes", ",", {"columns": {"side": "side"}}, True),
        ("notes", ",", {"rules": Upload("rules.csv", b"rule,station\nclosed,2R")}, True),
        ("sync with", ",1", {}, True),
        ("pinned side", ",L", {}, True),
        ("current station", ",1R", {}, True),
    ],
)
def test_an_empty_side_column_gives_two_sides_only_where_something_needs_them(title, cells, options, two_sided):
    assert line_of(f"task,time,predecessors,side,{title}\n1,5,,,\n2,6,,{cells}", **options).two_sided == two_sided


def test_an_empty_column_does_not_hide_what_is_given_elsewhere():
    matrix = [[None, 1, 2], [1, 0, 1], [2, 0, 0]]

    assert line_of("task,time,predecessors,from,to\n1,5,,1,2\n2,6,,,").tasks[1].predecessors == ["1"]
    assert "seems to hold sides" in refused("task,time,predecessors,side,Where\n1,5,,,L\n2,6,,,R")
    assert line_of(xlsx(Tasks=[HEADER, [1, 5], [2, 6]], Precedence=matrix)).tasks[1].predecessors == ["1"]
    assert "cannot be read as arcs" in refused(xlsx(Tasks=[HEADER, [1, 5], [2, 6]], Precedence=[["See"], ["drawing"]]))


def test_an_empty_models_column_is_no_model_unless_it_has_a_demand():
    form = "task,predecessors,time:A,time:B,time:C\n1,,5,6,\n2,1,7,,\nTotal,,12,6,0"

    assert times(form) == [5, 6, 7, 0]
    assert times(form, demand={"A": 1, "B": 1, "C": 1}) == [5, 6, 0, 7, 0, 0]
    assert times("task,predecessors,time,Model A\n1,,5,\n2,1,7,") == [5, 7]


@pytest.mark.parametrize(
    "rest",
    [
        "3,,0,",
        "3,,,\n4,,,",
        "3,0,0.00,0\n4,0,0.00,0",
        "3,-,0:00,-",
        ",,0,",
        "3,,0,2\n4,,0,3\n5,,0,4",
        "3,,0,\nTotal,,11,",
    ],
)
def test_a_forms_unused_rows_are_no_tasks(rest):
    found = taken(f"task,name,time,predecessors\n1,a,5,\n2,b,6,1\n{rest}")

    assert [task.id for task in found.line.tasks] == ["1", "2"]
    assert any(note.startswith("Not used (unused): ") for note in found.notes)
    assert found.unused_cells[0].rows[0] == 4


def test_a_task_of_no_time_is_kept_if_it_has_a_name_or_a_link():
    assert times("task,name,time,predecessors\n1,,0,\n2,a,5,\n3,b,6,1 2\n4,Check,0,\n5,,0,3") == [0, 5, 6, 0, 0]
    assert times("task,time,predecessors\n1,5,\n2,0,") == [5, 0]
    assert times("task,time,predecessors\n1,5,\n2,0,\n3,0,") == [5]


def test_a_sheet_per_model_is_read_in_full():
    line, clean = read_line(DATA / "ask_sheet_per_model.xlsx"), read_line(DATA / "clean.csv")
    tasks = sorted(line.tasks, key=lambda task: task.id)

    assert [model.name for model in line.models] == ["Electric", "Petrol"]
    assert [task.times[0] for task in tasks] == [18, 26, 14, 33, 0, 0, 20, 15]
    assert [task.times[1] for task in tasks] == TIMES
    assert [task.predecessors for task in tasks] == [task.predecessors for task in clean.tasks]


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_one_models_sheet_may_give_the_precedence_for_all(save):
    book = save(EV=[["task", "time"], [2, 7], [3, 8]], FV=[HEADER, [1, 5], [2, 6, 1]])

    assert {task.id: (task.times, task.predecessors) for task in line_of(book).tasks} == {
        "1": ([0, 5], []),
        "2": ([7, 6], ["1"]),
        "3": ([8, 0], []),
    }
    assert times(book, sheet="FV") == [5, 6]


def test_sheets_that_may_be_models_need_a_choice_or_a_demand():
    titles, arcs = ["task", "cycle time"], [["from", "to"], [1, 2]]
    book = xlsx(Alpha=[titles, [1, 5], [2, 6]], Beta=[titles, [1, 7], [2, 8], [3, 9]], Arcs=arcs)

    assert "several sheets could hold the tasks (Alpha, Beta)" in refused(book)
    assert "(X1, X3)" in refused(xlsx(X1=[HEADER, [1, 5]], X3=[["task", "time"], [1, 6]]))
    assert times(book, demand={"Alpha": 1, "Beta": 2}) == [5, 7, 6, 8, 0, 9]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([["task", "name", "time (s)"], [1, "Tank", 6]], "sheet FV, row 2, column A: task 1 is 'Tank' here"),
        ([["task", "time (min)"], [1, 6]], "sheet FV: the times' unit"),
        ([["task", "time (s)"], [1, "x"]], "sheet FV, row 2, column B"),
    ],
)
def test_models_sheets_that_disagree_are_refused(rows, message):
    assert message in refused(xlsx(EV=[["task", "name", "time (s)", "predecessors"], [1, "Battery", 5]], FV=rows))

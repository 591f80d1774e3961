"""Each oversized file has a fault far past the limit, which would be reported if reading got that far."""

import json

import pytest

from taktline import InvalidInputError, read_plan
from taktline.files import ReadOptions, Upload
from taktline.files.detection.sheets.excess import line_excess
from taktline.files.formats.sheets import read_sheets
from taktline_service.server.web.file_work import read_upload
from tests.files.test_grids import repacked
from tests.support.tables import line_of, ods, refused, times, xls, xlsx

HEADER = ["task", "time", "predecessors"]
TASKS = "over the limit of 10,000 tasks"
ARCS = "over the limit of 100,000 precedence arcs"
UNCLOSED = '"never closed'


def lines(pattern, count):
    return "".join(pattern.format(n, n % 300 + 1, n // 300 + 301) + "\n" for n in range(1, count + 1))


def long_xlsx(rows, end="", **sheets):
    """The first sheet gets many more rows, each with an id and a time."""
    more = lines("<row><c><v>{0}</v></c><c><v>5</v></c></row>", rows) + end + "</sheetData>"
    return repacked(xlsx(**sheets), "xl/worksheets/sheet1.xml", lambda xml: xml.replace(b"</sheetData>", more.encode()))


def long_ods(rows, end="", **sheets):
    cell = '<table:table-cell office:value-type="float" office:value="{}"/>'
    more = lines(f"<table:table-row>{cell.format('{0}')}{cell.format(5)}</table:table-row>", rows) + end
    closing = b"</table:table>"
    return repacked(ods(**sheets), "content.xml", lambda xml: xml.replace(closing, more.encode() + closing, 1))


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("task,time,predecessors", "{0},5,"),
        ("task\ttime", "{0}\t5"),
        ("Was;Wie lange;Davor", "{0};5;"),
        ("task,time,predecessors", "1,5,"),
        ("task,time,predecessors,model", "{0},5,,M{1}"),
    ],
)
def test_reading_text_stops_soon_after_the_limit(header, row):
    assert TASKS in refused(f"{header}\n{lines(row, 30_000)}{UNCLOSED}")


def test_reading_a_workbook_stops_soon_after_the_limit():
    no_number = '<table:table-row><table:table-cell office:value-type="float" office:value="x"/></table:table-row>'

    assert TASKS in refused(long_xlsx(23_000, "<row><c><v>x</v></c></row>", Tasks=[HEADER]))
    assert TASKS in refused(long_ods(23_000, no_number, Tasks=[HEADER]))


@pytest.mark.parametrize("save", [long_xlsx, long_ods])
def test_a_huge_sheet_counts_only_if_it_is_used(save):
    book = save(26_000, Log=[["task", "time"]], Tasks=[HEADER, [1, 7]])

    assert times(book) == [7]


def test_the_limits_themselves_are_exact():
    table = "task,time,predecessors\n" + lines("{0},5,{1}", 10_000)

    assert len(line_of(table + "Total,50000,").tasks) == 10_000
    assert TASKS in refused(table + "10001,5,1")


def test_a_row_for_each_model_is_not_a_task_each():
    rows = "".join(f"{task},5,,M{model}\n" for task in range(350) for model in range(64))
    (sheet,) = read_sheets(f"task,time,predecessors,model\n{rows}".encode())

    assert not line_excess(sheet, ReadOptions())


def test_too_many_models_are_refused():
    def header(count):
        return "task,predecessors," + ",".join(f"time:M{n}" for n in range(count)) + "\n"

    assert "over the limit of 64" in refused(header(65) + "1,," + "5," * 65)
    assert "over the limit of 64 models" in refused(header(900) + lines("{0},," + "5," * 900, 20) + UNCLOSED)


def test_reading_a_very_wide_sheet_stops_early():
    wide = f"<row>{'<c><v>1</v></c>' * 16_000}</row>" * 8 + "<row><c><v>x</v></c></row>"

    assert "over the limit of 1,024 columns" in refused(long_xlsx(1, wide, Tasks=[HEADER]))


def test_the_page_gets_the_same_refusal():
    upload = Upload("line.csv", f"task,time,predecessors\n{lines('{0},5,', 30_000)}{UNCLOSED}".encode())

    assert TASKS in json.loads(read_upload(upload, ReadOptions(), None))["problems"][0]


def test_an_xls_sheet_is_counted_too():
    rows = [["task", *(f"time:M{n}" for n in range(70))], *([n] + [5] * 70 for n in range(12))]

    assert "sheet Tasks is over the limit of 64 models" in refused(xls(Tasks=rows))


def test_too_many_arcs_are_refused():
    many = " ".join(map(str, range(1, 301)))
    arcs = Upload("arcs.csv", f"from,to\n{lines('{1},{2}', 102_000)}{UNCLOSED}".encode())

    assert f"the table is {ARCS}" in refused("task,time,predecessors\n" + lines(f"{{0}},5,{many}", 1000))
    assert ARCS in refused("task,time\n1,5", arcs=arcs)


@pytest.mark.parametrize(
    ("start", "row", "count", "message"),
    [
        ("20000\n", "5", 20_000, TASKS),
        ("2\n5\n5\n", "1,2", 220_000, ARCS),
        ("<task times>\n", "{0} 5", 11_000, TASKS),
        ("<precedence relations>\n", "{1},{2}", 210_000, ARCS),
        ('{"tasks": [', '{{"id": "{0}", "times": [5]}},', 11_000, TASKS),
        ('{"tasks": [', '{{"predecessors": ' + json.dumps(["1"] * 50) + "}},", 2100, ARCS),
    ],
)
def test_other_formats_stop_before_they_find_that_the_file_is_cut_short(start, row, count, message):
    assert message in refused(start + lines(row, count))


def test_reading_a_plan_stops_soon_after_the_limit():
    table = "station,task\n" + lines("1,{0}", 23_000) + UNCLOSED
    placements = json.dumps({"placements": [{"task": "1", "station": "x"}] * 20_001})

    for plan in (table, placements):
        with pytest.raises(InvalidInputError, match="over the limit of 20,000 placements"):
            read_plan(plan.encode())

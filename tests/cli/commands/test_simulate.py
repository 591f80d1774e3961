import json

import pytest
from openpyxl import Workbook, load_workbook

ASKED = ("line.csv", "plan.csv", "--cycle-time", 60, "--seed", 1, "--precision", 2)
UNPACED = (*ASKED, "--flow", "unpaced", "--distribution", "exponential")


@pytest.fixture(autouse=True)
def files(tmp_path):
    (tmp_path / "line.csv").write_text("task,predecessors,time\na,,44\nb,a,58\n")
    (tmp_path / "plan.csv").write_text("station,side,position,task\n1,,1,a\n2,,1,b\n")
    (tmp_path / "down.csv").write_text("station,between,repair\n1,0,300\n2,2400,180\n")


def test_json_has_the_throughput_its_interval_and_the_buffers(run, where):
    answer = json.loads(run("simulate", *UNPACED, "--buffers", 6, "--downtime", "down.csv", "--json", *where).stdout)
    assert answer["throughputLow"] < answer["throughput"] < answer["throughputHigh"] and answer["buffers"] == [6]
    assert answer["throughput"] == pytest.approx(0.01565844, rel=0.01)


def test_the_answer_comes_first_and_goes_to_every_kind_of_file(run, tmp_path):
    day = ("--units-per-day", 400, "--working-time", "7.5h")
    outputs = [word for ending in ("html", "xlsx", "csv") for word in ("-o", f"out.{ending}")]
    first, second, *_ = run("simulate", *UNPACED, "--place-buffers", 2, *day, *outputs).stdout.splitlines()
    assert "units a day on average, and" in first and "the demand of 400" in second
    page = (tmp_path / "out.html").read_text()
    assert first in page and page.count("<svg") == 3
    assert load_workbook(tmp_path / "out.xlsx")["Units by buffer places"].max_row == 4
    assert (tmp_path / "out.csv").read_text().startswith("station,working,waiting,blocked,down,buffer_after\n1,0.")


def test_a_workbooks_takt_says_what_a_day_is_at_another_cycle_time_too(run):
    run("check", *ASKED[:2], "--units-per-day", 400, "--working-time", "7.5h", "-o", "plan.xlsx")
    for flags, units in [((), 400), (("--cycle-time", 60), 450)]:
        period = json.loads(run("simulate", "plan.xlsx", *flags, "--json").stdout)["period"]
        assert (period["mean"], period["demand"]) == (pytest.approx(units), 400)


def test_downtime_is_taken_from_a_sheet_of_the_workbook(run, tmp_path):
    run("check", *ASKED[:4], "-o", "plan.xlsx")
    book = load_workbook(tmp_path / "plan.xlsx")
    plant = Workbook()
    plant.active.append(["Task", "Time", "Station"])
    plant.active.append(["a", 44, 1])
    plant.active.append(["b", 58, 2])
    for each, name in ((book, "plan.xlsx"), (plant, "plant.xlsx")):
        sheet = each.create_sheet("Downtime")
        sheet.append(["Station", "MTBF (h)", "MTTR (min)"])
        sheet.append([2, 1.5, 10])
        each.save(tmp_path / name)
        answer = json.loads(run("simulate", name, *ASKED[2:], "--json").stdout)
        assert answer["stations"][1]["down"] == pytest.approx(0.097, rel=0.15)


@pytest.mark.parametrize(
    ("flags", "table", "words"),
    [
        ((), "station,between,repair\n1,900,-5\n", "row 2, column C: the repair time '-5' is negative"),
        ((), "station,between,repair\n7,900,5\n", "station 7, but the plan has 2 stations"),
        ((), "task,time\na,5\n", "no table has the titles station"),
        (("--flow", "unpaced", "--buffers", "1,2"), "station,mtbf\n", "--buffers: 2 buffers for 2 stations"),
        (("--buffers", "x"), "station,mtbf\n", "write whole numbers"),
        (("-o", "down.csv"), "station,mtbf\n", "it is an input file"),
    ],
)
def test_bad_input_is_named(run, tmp_path, flags, table, words):
    (tmp_path / "down.csv").write_text(table)
    outcome = run("simulate", *ASKED, "--downtime", "down.csv", *flags)
    assert outcome.exit_code == 2 and words in " ".join(outcome.stderr.split())


def test_sequence_leads_with_the_take_rates_and_takes_the_days_orders(run, tmp_path, where):
    (tmp_path / "line.csv").write_text("task,predecessors,time,take_rate\na,,50,\nb,a,20,5\n")
    (tmp_path / "plan.csv").write_text("station,task\n1,a\n1,b\n")
    (tmp_path / "day.csv").write_text("order,options\nA,b\nB,b\nC,\n")
    asked = ("sequence", *ASKED[:4], "--overrun", 25, *where)
    assert run(*asked).stdout.startswith("At the options' take rates, this order of 100 units has no overload.")
    assert "an overload of 5" in run(*asked, "--orders", "day.csv", "--keep-order").stdout
    run(*asked, "--orders", "day.csv", "-o", "order.csv")
    assert (tmp_path / "order.csv").read_text().splitlines()[1:] == [
        "1,default,0,0,A,b",
        "2,default,60,0,C,",
        "3,default,120,0,B,b",
    ]

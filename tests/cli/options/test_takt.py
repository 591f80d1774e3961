import json
from pathlib import Path

import openpyxl
import pytest

import taktline
from taktline import Line, Takt
from taktline._takt import describe_takt, takt_time

DAY = ("--units-per-day", 400, "--working-time", "7.5h", "--availability", 92)
ARITHMETIC = "450 min × 92% ÷ 400 units = 62.1 s"


@pytest.fixture
def line(tmp_path):
    (tmp_path / "line.csv").write_text("task,predecessors,time:EV,time:FV\na,,30,30\nb,a,32,20\n")
    return "line.csv"


def words(text):
    return " ".join(text.replace("│", " ").split())


@pytest.mark.parametrize(
    ("takt", "unit", "expected"),
    [
        ({"units_per_day": 400, "availability": 92}, "s", 62.1),
        ({"units_per_day": 400, "availability": 92}, "min", 1.035),
        ({"units_per_day": 400, "shifts": 2}, "", 135),
        ({"units_per_shift": 400, "shifts": 2}, "TMU", 1875),
        ({"units_per_day": 350}, "s", 77.142),
        ({"units_per_day": 7}, "ms", 3857142),
        ({"units_per_day": 1, "working_minutes": 100 / 60}, "s", 100),
    ],
)
def test_the_takt_is_in_the_lines_unit_and_rounded_down(takt, unit, expected):
    assert takt_time(Takt(**{"working_minutes": 450} | takt), Line(time_unit=unit)) == expected


def test_the_arithmetic_owns_up_to_rounding_and_to_an_assumed_unit():
    sum_, assumed = describe_takt(Takt(units_per_day=700, working_minutes=450, shifts=2), Line())
    assert sum_ == "Takt: 2 shifts × 450 min ÷ 700 units = 77.142 s, rounded down."
    assert "taken as seconds" in assumed


def test_the_takt_is_shown_saved_and_changed_one_input_at_a_time(run, line, where):
    assert ARITHMETIC in run("solve", line, *DAY, "-o", "plan.xlsx", "-o", "plan.html", *where).stdout
    assert ARITHMETIC in Path("plan.html").read_text()
    assert ARITHMETIC in str(list(openpyxl.load_workbook("plan.xlsx")["Summary"].values))
    assert taktline.read_line("plan.xlsx").cycle_time == 62.1
    assert ARITHMETIC in run("check", "plan.xlsx", *where).stdout
    assert run("check", "plan.xlsx", "--availability", 85, *where).exit_code == 1
    result = json.loads(run("solve", "plan.xlsx", "--availability", "85%", "--json", *where).stdout)
    assert (result["cycleTime"], result["stationCount"]) == (57.375, 2)
    assert result["takt"] == {"unitsPerDay": 400, "workingMinutes": 450, "availability": 85}
    assert "takt" not in json.loads(run("solve", "plan.html", "--cycle-time", 70, "--json", *where).stdout)


@pytest.mark.parametrize(("title", "value", "expected"), [("Cycle time", 70, 70), ("Takt: units per day", 200, 124.2)])
def test_an_edited_setting_counts(run, line, title, value, expected):
    run("solve", line, *DAY, "-o", "plan.xlsx")
    book = openpyxl.load_workbook("plan.xlsx")
    next(row for row in book["Settings"].rows if row[0].value == title)[1].value = value
    book.save("plan.xlsx")
    assert json.loads(run("solve", "plan.xlsx", "--json").stdout)["cycleTime"] == expected
    assert json.loads(run("check", "plan.xlsx", "--json").stdout)["plan"]["cycleTime"] == expected


@pytest.mark.parametrize("time", ["450min", "7:30", "7h30", "7 h 30 min", "7,5h", "27000s"])
def test_the_demand_serves_as_the_units(run, line, time):
    done = run("solve", line, "--demand", "EV=100,FV=300", "--units-per-shift", "demand", "--working-time", time)
    assert "450 min ÷ 400 units = 67.5 s" in done.stdout


BY_DEMAND = ("--demand", "EV=200,FV=200", "--units-per-day", "demand", *DAY[2:])
MORE = ("--demand", "EV=230,FV=230")


def set_cell(sheet, title, value):
    book = openpyxl.load_workbook("plan.xlsx")
    next(row for row in book[sheet].rows if row[0].value == title)[1].value = value
    book.save("plan.xlsx")


@pytest.mark.parametrize(
    "files", ["plan.xlsx", "plan.html", "plan.xlsx plan.csv", "line.csv plan.json", "line.csv plan.xlsx"]
)
def test_units_from_the_demand_follow_it_through_a_saved_file(run, line, where, files):
    run("solve", line, *BY_DEMAND, *(f"-oplan.{ending}" for ending in ("xlsx", "html", "csv", "json")))
    assert run("check", *files.split(), *where).exit_code == 0

    checked = run("check", *files.split(), *MORE, "-o", "checked.xlsx", *where)

    assert checked.exit_code == 1 and "÷ 460 units = 54 s" in checked.stdout
    assert "÷ 300 units" in run("check", "checked.xlsx", "--demand", "EV=100,FV=200").stdout


def test_every_command_follows_the_demand(run, line):
    run("solve", line, *BY_DEMAND, "-o", "plan.xlsx")
    run("sweep", "plan.xlsx", "--cycle-times", 70, "-o", "sweep.xlsx")
    run("read", "plan.xlsx", "-o", "clean.xlsx")
    assert taktline.read_line("plan.xlsx", demand={"EV": 230, "FV": 230}).cycle_time == 54
    for command in ("sequence", "save-station", "trade-off", "solve"):
        assert json.loads(run(command, "plan.xlsx", *MORE, "--time-limit", 1, "--json").stdout)["cycleTime"] == 54
    for name in ("sweep.xlsx", "clean.xlsx"):
        assert json.loads(run("solve", name, *MORE, "--json").stdout)["takt"]["unitsPerDay"] == 460


def test_a_workbooks_units_follow_its_demand_until_a_number_is_given(run, line):
    run("solve", line, *BY_DEMAND, "-o", "plan.xlsx")
    set_cell("Models", "EV", 260)
    assert "÷ 460 units" in run("check", "plan.xlsx").stdout
    assert "÷ 100 units" in run("check", "plan.xlsx", "--units-per-day", 100).stdout
    assert "demand in whole units" in words(run("check", "plan.xlsx", "--demand", "EV=0.5,FV=0.5").stderr)
    set_cell("Settings", "Takt: units per day", 300)
    assert "÷ 300 units" in run("check", "plan.xlsx", *MORE).stdout


def test_the_launch_order_has_the_units_of_the_saved_takt(run, line):
    run("solve", line, *BY_DEMAND, "--units-per-day", 460, "-o", "plan.xlsx")
    assert len(json.loads(run("sequence", "plan.xlsx", "--json").stdout)["order"]) == 460


def test_the_server_adds_up_the_demand(client):
    line = Line(models=[{"name": "A", "demand_share": 400}], tasks=[{"id": "a", "times": [1]}])
    result = client.solve(line, takt=Takt(units_from_demand=True, working_minutes=450))
    assert (result.cycle_time, result.takt.units_per_day) == (67.5, 400)
    assert client.evaluate(line, result.plan, takt=result.takt, demand={"A": 450}).plan.cycle_time == 60


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (DAY[:2], "--working-time: a takt needs the working time"),
        (DAY[2:], "--units-per-day: a takt needs either"),
        ((*DAY, "--cycle-time", 60), "not both"),
        ((*DAY, "--working-time", 450), "write it as 7.5h"),
        ((*DAY, "--availability", 0.92), "--availability: the availability is a percentage: write 92"),
        ((*DAY, "--availability", 120), "at most 100, not 120"),
        ((*DAY, "--units-per-day", 0), "--units-per-day: the units per day must be above 0"),
        ((*DAY, "--units-per-day", "1,200"), "could mean 1200"),
        ((*DAY, "--units-per-day", "demand"), "demand in whole units"),
        ((*DAY, "--shifts", 4), "do not fit in a day"),
        ((*DAY, "--units-per-day", 4000), "6.21"),
    ],
)
def test_a_bad_takt_is_refused_by_its_flag(run, line, flags, message):
    done = run("solve", line, *flags)
    assert done.exit_code == 2 and message in words(done.stderr)


def test_the_sdk_refuses_a_unit_that_it_cannot_convert_and_a_takt_in_a_sweep(client):
    line, takt = Line(tasks=[{"id": "a", "times": [1]}], time_unit="ticks"), Takt(units_per_day=1, working_minutes=1)
    with pytest.raises(taktline.InvalidInputError, match="unit 'ticks'"):
        client.solve(line, takt=takt)
    with pytest.raises(taktline.InvalidInputError, match="its own cycle times"):
        client.sweep(line, [5], takt=takt)

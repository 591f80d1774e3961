import csv
import json
import re
import shlex
import shutil
from pathlib import Path

import pytest
from openpyxl import load_workbook

ROOT = Path(__file__).parents[3]
ASKED = ("line.csv", "plan.csv", "--cycle-time", 10, "--demand", "EV=1,FV=1", "--overrun", 25)


@pytest.fixture(autouse=True)
def files(tmp_path):
    (tmp_path / "line.csv").write_text("task,predecessors,time:EV,time:FV\na,,12,8\n")
    (tmp_path / "plan.csv").write_text("station,side,position,task\n1,,1,a\n")


def test_json_has_the_order_and_an_overload_of_zero(run, where):
    answer = json.loads(run("sequence", *ASKED, "--units", 4, "--json", *where).stdout)
    assert (answer["order"], answer["overload"], answer["optimal"]) == (["EV", "FV", "EV", "FV"], 0, True)


@pytest.mark.parametrize(
    ("flags", "units"),
    [
        (("--cycle-time", 10), 100),
        (("--cycle-time", 10, "--demand", "EV=10,FV=20"), 120),
        (("--cycle-time", 10, "--demand", "EV=70,FV=80"), 150),
        (("--units-per-day", 46.5, "--working-time", "1h"), 47),
        (("--units-per-shift", 30, "--shifts", 2, "--working-time", "1h"), 60),
        (("--units-per-day", 6000, "--working-time", "24h"), 5000),
        (("--units-per-day", "demand", "--working-time", "1h", "--demand", "EV=3,FV=4"), 7),
        (("--units-per-day", 460, "--working-time", "8h", "--units", 9), 9),
    ],
)
def test_the_order_covers_a_day_or_else_a_long_run(run, flags, units):
    demand = () if "--demand" in flags else ("--demand", "EV=1,FV=1")
    ran = run("sequence", *ASKED[:2], "--overrun", 25, *demand, *flags, "--time-limit", 0.2, "--json")
    assert len(json.loads(ran.stdout)["order"]) == units


def test_a_ratio_shows_the_overload_that_builds_up_after_its_first_units(run):
    asked = ("sequence", *ASKED[:2], "--cycle-time", 10, "--demand", "EV=2,FV=1", "--overrun", 50, "--time-limit", 0.2)
    short, long = (json.loads(run(*asked, *flags, "--json").stdout) for flags in (("--units", 3), ()))
    assert short["overload"] == 0 < long["overload"]


def test_every_report_names_the_run_that_causes_overload(run, tmp_path):
    shown = run("sequence", *ASKED, "--order", "ev, EV,FV,FV", "-o", "o.html", "-o", "o.xlsx", "-o", "o.csv").stdout
    assert "The given order of 4 units has an overload of 1.5." in shown
    assert re.search(r"station 1 +2 EV +2 +1\.5", shown) and re.search(r"station 1 +▆!▂· ", shown)
    page = (tmp_path / "o.html").read_text()
    assert "<bdi>2 EV</bdi>" in page and "Drift past the cycle time" in page
    book = load_workbook(tmp_path / "o.xlsx")
    assert [row[2] for row in book["Drift by unit"].values] == ["station 1", 2, 2.5, 0.5, 0]
    rows = csv.DictReader((tmp_path / "o.csv").read_text().splitlines())
    assert [(row["model"], row["overload"]) for row in rows] == [("EV", "0"), ("EV", "1.5"), ("FV", "0"), ("FV", "0")]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--order", "EV,XV"), "--order: the line has no model 'XV'"),
        (("--order", "EV,EV"), "--order: the order has no unit of model FV"),
        (("--order", ""), "--order"),
        (("--units", 0), "--units: the number of units is 0"),
        (("--time-limit", 0), "--time-limit: "),
    ],
)
def test_a_bad_value_names_its_flag(run, flags, words):
    ran = run("sequence", *ASKED, *flags)
    assert ran.exit_code == 2 and words in ran.stderr


def test_the_worked_example_prints_what_its_page_shows(run, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    page = (ROOT / "docs" / "launch-order.md").read_text().replace("\\\n", "")
    sessions = re.findall(r"```console\n\$ taktline (.*?)\n(.*?)```", page, re.DOTALL)
    assert len(sessions) == 3
    for command, expected in sessions:
        shown = run(*shlex.split(command)).stdout
        assert all(line in shown for line in expected.splitlines() if line != "..."), shown

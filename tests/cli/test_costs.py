import json

import pytest
from openpyxl import load_workbook

COSTS = ("--cost", "operator=50000,station=10000,tool=3000,buffer=100,move=700,hours=1000")


@pytest.fixture(autouse=True)
def files(tmp_path):
    (tmp_path / "line.csv").write_text("task,time,needs\na,30,lift\nb,30,lift\nc,30,\n")
    (tmp_path / "plan.csv").write_text("station,task\n1,a\n2,b\n3,c\n")


def test_a_sweep_gives_each_points_cost_and_the_cheapest(run, tmp_path, where):
    outputs = ("-o", "out.csv", "-o", "out.html", "-o", "out.xlsx")
    printed = run("sweep", "line.csv", "--cycle-times", "30,90", *COSTS, *outputs, *where).stdout
    assert "The cheapest is at 30: 186,000 a year and 1.55 a unit." in printed
    rows = [row.split(",")[-2:] for row in (tmp_path / "out.csv").read_text().splitlines()]
    assert rows == [["cost_a_year", "cost_a_unit"], ["186000", "1.55"], ["63000", "1.57"]]
    assert "Cost a unit" in (tmp_path / "out.html").read_text()
    assert load_workbook(tmp_path / "out.xlsx")["Costs"]["B2"].value == 186000
    assert json.loads(run("solve", "out.xlsx", "--cycle-time", 90, "--json").stdout)["cost"]["perYear"] == 63000


def test_a_trade_off_counts_the_moves(run):
    asked = ("trade-off", "line.csv", "--from", "plan.csv", "--cycle-time", 90, *COSTS)
    points = json.loads(run(*asked, "--json").stdout)["points"]
    assert [points[0]["result"]["cost"]["perYear"], points[-1]["result"]["cost"]["perYear"]] == [186000, 64400]
    assert "64400" in run(*asked).stdout


def test_a_simulation_counts_its_buffers_and_what_is_really_built(run):
    asked = ("line.csv", "plan.csv", "--cycle-time", 60, "--flow", "unpaced", "--buffers", "2,1", *COSTS, "--json")
    cost = json.loads(run("simulate", *asked).stdout)["cost"]
    assert (cost["perYear"], cost["unitsPerYear"]) == (186300, 120000)


def test_a_cost_that_is_not_known_is_named(run):
    outcome = run("solve", "line.csv", "--cycle-time", 60, "--cost", "robot=5")
    assert outcome.exit_code == 2 and "there is no cost 'robot'" in outcome.stderr

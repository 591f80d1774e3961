import json
import signal
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
CHASSIS = ROOT / "examples/chassis.csv"
SMALL = ROOT / "tests/data/clean.csv"


def test_a_sweep_gives_a_table_a_chart_and_files(run, where):
    outcome = run("sweep", SMALL, "--cycle-times", "40:100:20", "-o", "a.json", "-o", "a.csv", "-o", "a.html", *where)

    rows = [line.split() for line in outcome.stdout.splitlines()]
    assert outcome.exit_code == 0
    assert ["40", "-", "-", "-", "no", "plan", "exists"] in rows
    assert ["60", "4", "4", "71.7%", "fewest", "stations,", "then", "operators"] in rows
    assert ["4", "|", "█████"] in rows
    assert "No plan exists at 40 or below: task 5 takes 41" in outcome.stdout
    assert [point["stationCount"] for point in json.loads(Path("a.json").read_text())["points"]] == [0, 4, 3, 2]
    assert len(Path("a.csv").read_text().splitlines()) == 5


def test_the_comparison_has_the_figures_of_each_model(run):
    shown = run("sweep", CHASSIS, "--cycle-time", 60, "--compare-sharing", "--goal", "stations").stdout

    words = " ".join(shown.split())
    assert "60 10 / 7" in words
    assert "EV 524 / 164" in words
    assert "61.0% / 87.1%" in words


def test_a_sweep_without_any_plan_exits_with_1(run, where):
    outcome = run("sweep", SMALL, "--cycle-times", "30,50", "--stations", 2, "--json", *where)

    assert outcome.exit_code == 1
    assert [point["status"] for point in json.loads(outcome.stdout)["points"]] == ["STATUS_INFEASIBLE"] * 2


def test_bad_cycle_times_exit_with_2(run):
    outcome = run("sweep", SMALL, "--cycle-times", "0:2")

    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert "--cycle-times: the cycle time is 0" in outcome.stderr


def test_ctrl_c_keeps_the_points_that_are_done(start, where):
    slow = ("--algorithm", "paper-ga", "--generations", 1_000_000, "--goal", "smoothness", "--time-limit", 0.3)
    process = start("sweep", CHASSIS, "--cycle-times", "40:200", *slow, "--json", *where)
    assert any("2 of 161" in line for line in process.stderr)

    process.send_signal(signal.SIGINT)
    sweep = json.loads(process.communicate(timeout=60)[0])

    assert (process.returncode, sweep["stopReason"]) == (0, "STOP_REASON_CANCELLED")
    assert 2 <= len(sweep["points"]) < 161


def test_stations_alone_give_each_teams_units_and_a_plan_to_take(run, where):
    cell = (ROOT / "examples/cell.csv", "--shape", "u", "--generations", 10, "--seed", 1)
    demand = ("--units-per-shift", 200, "--working-time", "7.5h")
    files = ("-o", "a.csv", "-o", "a.xlsx", "-o", "a.html", "--plans", "team.xlsx")
    outcome = run("sweep", *cell, "--stations", "1:2,7", *demand, *files, *where)

    assert "the smallest team that meets the demand is 2 operators" in outcome.stdout
    assert Path("a.csv").read_text().splitlines()[1] == "1,1,224,224,16.1,120,120.5,proven"
    assert "2 stations and 2 operators" in run("check", "team-2-stations.xlsx").stdout
    for saved in ("a.xlsx", "a.html"):
        again = json.loads(run("sweep", saved, "--stations", 1, "--generations", 1, "--json").stdout)
        assert (again["shiftMinutes"], again["points"][0]["capacity"]["meetsDemand"]) == (450, False)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ((), "give --cycle-times"),
        (("--stations", "4:2"), "must rise"),
        (("--stations", "0:2"), "--stations: the number of stations is 0"),
        (("--stations", "1:2", "--cycle-times", 60), "one number"),
        (("--cycle-times", 60, "--working-time", "7h"), "--stations alone"),
    ],
)
def test_a_sweep_with_no_clear_question_exits_with_2(run, flags, words):
    outcome = run("sweep", SMALL, *flags)

    assert outcome.exit_code == 2
    assert words in " ".join(outcome.stderr.replace("│", " ").split())

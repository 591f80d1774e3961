import json
import shutil
from pathlib import Path

import openpyxl
import pytest

from taktline import (
    VIOLATION_KIND_OVER_CYCLE,
    VIOLATION_KIND_TOO_MANY_STATIONS,
    read_line_file,
    read_plan,
    write_evaluation,
)

SAVED = Path(__file__).parents[2] / "compatibility/saved_by_1.0.0"
TABLE = "task,time:EV,time:FV,predecessors\na,6,0,\nb,0,6,a\nc,4,4,b\nd,2,2,c\n"
QUICK = ("--goal", "stations", "--generations", 2, "--seed", 5)


@pytest.fixture
def saved(run):
    Path("line.csv").write_text(TABLE)
    assert run("solve", "line.csv", "--cycle-time", 12, *QUICK, "-o", "plan.xlsx").exit_code == 0


def edit(sheet, key, title, value):
    """Sets the cell in the row that starts with `key`, as a planner would."""
    book = openpyxl.load_workbook("plan.xlsx")
    rows = list(book[sheet].rows)
    header = next(row for row in rows if title in [cell.value for cell in row])
    next(row for row in rows if row[0].value == key)[[cell.value for cell in header].index(title)].value = value
    book.save("plan.xlsx")


def append(sheet, *row):
    book = openpyxl.load_workbook("plan.xlsx")
    book[sheet].append(row)
    book.save("plan.xlsx")


def answer(run, *arguments):
    outcome = run(*arguments, "--json")
    assert outcome.exit_code in (0, 1), outcome.stderr
    return json.loads(outcome.stdout)


@pytest.mark.parametrize("name", ["plan.xlsx", "plan.html"])
def test_a_saved_file_is_enough_to_check_and_to_solve_again(run, where, name):
    Path("line.csv").write_text(TABLE)
    flags = ("--cycle-time", 12, "--stations", 3, "--no-sharing", *QUICK)
    first = answer(run, "solve", "line.csv", *flags, "-o", name, *where)
    Path("line.csv").unlink()

    checked = answer(run, "check", name, "-o", "checked.xlsx", *where)
    again = answer(run, "solve", "checked.xlsx", *where)

    assert (checked["valid"], checked["plan"]) == (True, first["plan"])
    assert (again["stationCount"], again["cycleTime"], again["noSharing"], again["seed"]) == (2, 12, True, 5)
    assert (again["caps"], again["moves"]) == ({"stations": 3}, [])
    assert "OBJECTIVE_OPERATORS" not in again["objectives"]


def test_a_search_for_the_shortest_cycle_time_stays_one(run):
    Path("line.csv").write_text(TABLE)
    run("solve", "line.csv", "--stations", 2, *QUICK, "-o", "plan.xlsx")

    assert answer(run, "check", "plan.xlsx")["plan"]["cycleTime"] == 6
    assert answer(run, "solve", "plan.xlsx")["objectives"][0] == "OBJECTIVE_CYCLE_TIME"


def test_flags_win_over_the_saved_settings(run, saved):
    outcome = run("solve", "plan.xlsx", "--stations", 2, "--goal", "operators", "--json")

    result = json.loads(outcome.stdout)
    assert (result["cycleTime"], "OBJECTIVE_OPERATORS" in result["objectives"]) == (6, True)
    assert "Not used, since the flags replace it: the file's cycle time 12" in outcome.stderr


@pytest.mark.parametrize(
    "change",
    [
        ("Assignment", "d", "Time: EV", 3),
        ("Settings", "Cycle time", "Value", 11),
        ("Summary", "Cycle time", "Value", 11),
        ("Settings", "No sharing", "Value", "Yes"),
    ],
)
def test_an_edit_counts_in_both_check_and_solve(run, saved, change):
    edit(*change)

    assert not answer(run, "check", "plan.xlsx")["valid"]
    assert answer(run, "solve", "plan.xlsx")["stationCount"] == 2


def test_start_times_follow_an_edited_task_time(run, saved):
    edit("Assignment", "a", "Time: EV", 7)
    edit("Assignment", "c", "Time: EV", 3)

    assert answer(run, "check", "plan.xlsx")["valid"]
    assert answer(run, "check", "plan.xlsx", "plan.xlsx")["valid"]


def test_start_times_follow_the_flags_too(run):
    Path("line.csv").write_text("task,time:EV,time:FV,predecessors\na,6,1,none\nb,1,6,a\nc,1,1,b\n")
    run("solve", "line.csv", "--cycle-time", 13, *QUICK, "-o", "plan.xlsx")

    assert answer(run, "check", "plan.xlsx", "--no-sharing")["valid"]


@pytest.mark.parametrize("question", [("--stations", 1), ("--stations", 1, "--cycle-time", 12)])
def test_the_saved_cap_on_stations_is_judged_wherever_the_plan_goes(run, where, question):
    Path("line.csv").write_text(TABLE)
    run("solve", "line.csv", *question, *QUICK, "-o", "plan.xlsx")
    edit("Assignment", "d", "Station", 2)
    fault = ["the plan has 2 stations, but the line has room for 1"]

    def faults(*arguments):
        return [each["message"] for each in answer(run, *arguments, *where).get("violations", [])]

    assert faults("check", "plan.xlsx", "-o", "checked.html", "-o", "checked.json") == fault
    for files in (["checked.html"], ["line.csv", "checked.json"], ["line.csv", "plan.xlsx"]):
        assert faults("check", *files) == fault
    assert faults("check", "plan.xlsx", "--cycle-time", 20) == faults("sequence", "plan.xlsx", "--units", 2) == fault
    unsolved = answer(run, "solve", "plan.xlsx", "--max-moves", 0)
    assert [each["message"] for each in unsolved["before"]["violations"]] == fault
    assert faults("check", "plan.xlsx", "--stations", 2) == []
    assert "--stations: the number of stations is 0" in run("check", "plan.xlsx", "--stations", 0).stderr


def test_the_sdk_judges_and_saves_the_settings_as_check_does(run, saved, client):
    line, plan = read_line_file("plan.xlsx").line, read_plan("plan.xlsx")
    plan.placements[-1].station, line.stations = 2, 1
    assert not client.evaluate(line, plan).valid
    assert client.evaluate(line, plan, cycle_time=12).valid

    checked = client.evaluate(line, plan, cycle_time=12, stations=1, no_sharing=True)
    write_evaluation("checked.html", line, checked)

    messages = [each.message for each in checked.violations]
    assert [each["message"] for each in answer(run, "check", "checked.html")["violations"]] == messages
    launch = client.sequence(line, plan, cycle_time=12, stations=1, no_sharing=True, units=2)
    assert {each.kind for each in launch.violations} >= {VIOLATION_KIND_OVER_CYCLE, VIOLATION_KIND_TOO_MANY_STATIONS}


def test_added_tasks_rules_and_demand_count(run, saved):
    append("Assignment", 5, "New", None, None, None, 1, 1, None, "A, b")
    append("Rules", "pin", 5, 3)
    edit("Models", "EV", "Demand", 1)
    edit("Models", "FV", "Demand", 3)

    line = read_line_file("plan.xlsx").line
    assert (line.tasks[4].predecessors, [model.demand_share for model in line.models]) == (["a", "b"], [1, 3])
    assert answer(run, "solve", "plan.xlsx")["stationCount"] == 3


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (("Assignment", "b", "Time: FV", "soon"), "sheet Assignment, row 3, column G: task b has the time 'soon'"),
        (("Assignment", "b", "Time: FV", "=1+1"), "row 3, column G: the cell holds a formula with no saved result"),
        (("Assignment", "b", "Predecessors", "z"), "names predecessor z, which does not exist"),
        (("Assignment", "Task", "Predecessors", "After"), "has lost its column 'Predecessors'"),
        (("Assignment", "Task", "Notes", "Pinned station"), "the column 'Pinned station' would not count"),
        (("Settings", "Goal", "Value", "speed"), "Goal: 'speed' is not known"),
        (("Settings", "Stations", "Value", 2.5), "is not a whole number"),
        (("Settings", "Goal", "Setting", "Gaol"), "the setting 'Gaol'"),
    ],
)
def test_a_faulty_edit_is_refused_with_its_place(run, saved, change, message):
    edit(*change)

    outcome = run("solve", "plan.xlsx")

    assert outcome.exit_code == 2
    assert message in outcome.stderr


def test_two_different_edits_of_the_cycle_time_are_refused(run, saved):
    edit("Summary", "Cycle time", "Value", 13)
    edit("Settings", "Cycle time", "Value", 14)

    assert "give different cycle times" in run("check", "plan.xlsx").stderr


def test_a_workbook_with_no_plan_keeps_the_starting_plan_and_the_cap_on_moves(run, saved):
    assert run("solve", "plan.xlsx", "--cycle-time", 6, "--max-moves", 1, "-o", "none.xlsx").exit_code == 1

    assert answer(run, "solve", "none.xlsx")["status"] == "STATUS_INFEASIBLE"
    assert len(answer(run, "solve", "none.xlsx", "--max-moves", 2)["moves"]) == 2


def test_a_sweeps_workbook_holds_its_line(run):
    Path("line.csv").write_text(TABLE)
    run("sweep", "line.csv", "--cycle-times", "6,12", "--no-sharing", *QUICK, "-o", "sweep.xlsx")

    assert answer(run, "solve", "sweep.xlsx", "--cycle-time", 12)["stationCount"] == 2
    assert answer(run, "sweep", "sweep.xlsx", "--cycle-times", 12)["points"][0]["noSharing"]


def test_a_jobs_workbook_holds_its_settings(run, server):
    Path("line.csv").write_text(TABLE)
    job = answer(run, "jobs", "submit", "line.csv", "--cycle-time", 12, *QUICK, "--wait", "--server", server.address)

    run("jobs", "get", job["id"], "-o", "plan.xlsx", "--server", server.address)

    assert read_line_file("plan.xlsx").options.generations == 2
    assert answer(run, "check", "plan.xlsx")["valid"]


@pytest.mark.parametrize("name", ["plan.csv", "plan.json", "plan.xlsx"])
def test_a_plan_without_its_line_says_what_to_pass(run, name):
    shutil.copy(SAVED / name, name)

    outcome = run("check", name)

    assert outcome.exit_code == 2
    assert f"'taktline check LINE {name}' or 'taktline solve LINE --from {name}'" in outcome.stderr

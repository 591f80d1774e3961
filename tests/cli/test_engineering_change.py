import json
from pathlib import Path

import pytest

QUICK = ("--seed", 1, "--threads", 1, "--generations", 2)


def table(name, rows, header="task,time,predecessors"):
    Path(name).write_text("\n".join([header, *rows.split()]) + "\n")


@pytest.fixture
def saved(run):
    """a and b at one station, with a third of its time used."""
    table("old.csv", "a,10, b,10,a")
    outputs = [part for ending in ("xlsx", "html", "csv", "json") for part in ("-o", f"plan.{ending}")]
    assert run("solve", "old.csv", "--cycle-time", 60, *QUICK, *outputs).exit_code == 0


@pytest.mark.parametrize("ending", ["xlsx", "html", "csv", "json"])
def test_start_times_of_older_task_times_are_worked_out_again(run, saved, ending):
    table("new.csv", "a,12, b,10,a")
    done = run("check", "new.csv", f"plan.{ending}", "--cycle-time", 60, "--work-sheets", "sheets.html")
    assert done.exit_code == 0, done.output
    assert "The plan was made for other times of task a" in done.output
    assert "12 – 22" in Path("sheets.html").read_text()
    done = run("check", "new.csv", f"plan.{ending}", "--cycle-time", 21)
    assert (done.exit_code, "before its predecessor" in done.output) == (1, False)


@pytest.mark.parametrize("row", ["b,default,5,15", "b,default,5,20", "b,default,15,20"])
def test_a_start_that_was_edited_is_judged_as_it_stands(run, saved, row):
    Path("plan.csv").write_text(Path("plan.csv").read_text().replace("b,default,10,20", row))
    assert run("check", "old.csv", "plan.csv", "--cycle-time", 20).exit_code == 1


@pytest.mark.parametrize("source", [("new.csv", "--from", "plan.xlsx"), ("plan.xlsx", "--tasks", "new.csv")])
def test_added_and_dropped_tasks_are_listed_and_before_counts_the_dropped(run, saved, source, where):
    table("new.csv", "a,10, c,5,a")
    result = json.loads(run("solve", *source, "--cycle-time", 60, *QUICK, *where, "--json").stdout)
    changes = result["changeoverList"]
    assert (changes["added"], changes["dropped"]) == (["c"], ["b"])
    assert [[task["task"] for task in changes["operators"][0][what]] for what in ("comes", "goes")] == [["c"], ["b"]]
    assert result["before"]["plan"]["lineEfficiency"] == pytest.approx(1 / 3)


def test_tasks_keeps_the_rules_and_terms_and_from_says_that_it_does_not(run):
    table("old.csv", "a,10,,3 b,10,a,3 c,10,,", "task,time,predecessors,pin")
    run("solve", "old.csv", "--cycle-time", 60, "--overrun", 10, *QUICK, "-o", "plan.xlsx")
    table("new.csv", "a,11, c,10, d,10,a")
    done = run("solve", "new.csv", "--from", "plan.xlsx", "--cycle-time", 60, *QUICK)
    assert "Not used: its 2 rules and overrun." in done.output
    assert "plan.xlsx --tasks new.csv" in done.output
    done = run("solve", "plan.xlsx", "--tasks", "new.csv", "-o", "next.xlsx", "-o", "next.html")
    assert "A rule lapses with the dropped task b: task b is pinned to station 3." in done.output
    assert "3 stations" in done.output
    assert "Changeover list" in Path("next.html").read_text()
    found = json.loads(run("diff", "plan.xlsx", "next.html", "--json").stdout)
    assert [found[name] for name in ("added", "dropped", "retimed")] == [["d"], ["b"], ["a"]]
    rest = [change["message"] for change in found["changes"] if not change["path"].startswith(("line.tasks", "plan"))]
    assert rest == ["Rule removed: task b is pinned to station 3"]
    assert run("diff", "next.xlsx", "next.html").output == "No differences.\n"


def test_a_fault_in_the_new_list_or_in_a_compared_file_names_the_file(run, saved):
    table("new.csv", "a,10, c,5,x")
    for command in (("solve", "plan.xlsx", "--tasks", "new.csv"), ("diff", "plan.xlsx", "new.csv")):
        done = run(*command)
        assert (done.exit_code, "new.csv: row 3" in done.output) == (2, True), done.output

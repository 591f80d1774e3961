import json
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

LINE = "task,side,predecessors,time:EV,time:FV\na,L,,4,4\nb,R,a,5,2\nc,E,b,6,0\n"
VALID = "station,side,task\n1,L,a\n1,R,b\n2,L,c\n"


@pytest.fixture(autouse=True)
def files(tmp_path):
    (tmp_path / "line.csv").write_text(LINE)
    (tmp_path / "plan.csv").write_text(VALID)


def test_a_valid_plan_exits_with_0_and_shows_its_figures(run, where):
    outcome = run("check", "line.csv", "plan.csv", "--cycle-time", 10, *where)

    assert outcome.exit_code == 0
    assert outcome.stdout.startswith("The plan is valid.\n2 stations and 3 operators at a cycle time of 10.\n")
    assert "37.5%" in outcome.stdout


def test_a_broken_rule_exits_with_1_and_has_its_tasks_model_and_amount(run, where):
    outcome = run("check", "line.csv", "plan.csv", "--cycle-time", 8, "--json", "-o", "checked.json", *where)

    evaluation = json.loads(outcome.stdout)
    [violation] = evaluation["violations"]
    assert (outcome.exit_code, evaluation["valid"]) == (1, False)
    assert (violation["kind"], violation["model"], violation["amount"]) == ("VIOLATION_KIND_OVER_CYCLE", "EV", 1)
    assert "b" in violation["tasks"]
    assert json.loads(Path("checked.json").read_text()) == evaluation


def test_all_faults_of_the_input_are_listed_and_the_plan_is_not_overwritten(run):
    outcome = run("check", "line.csv", "plan.csv", "-o", "plan.csv")

    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert "--cycle-time: there is no cycle time" in outcome.stderr
    assert "it is an input file" in outcome.stderr
    assert Path("plan.csv").read_text() == VALID


def test_a_check_needs_a_plan(run):
    outcome = run("check", "line.csv", "--cycle-time", 10)

    assert outcome.exit_code == 2
    assert "there is no plan to check" in outcome.stderr


def test_a_check_does_not_load_numba(tmp_path):
    arguments = ["check", "line.csv", "plan.csv", "--cycle-time", "10"]
    script = f"import sys; from taktline_service.cli.app import app; app({arguments}, standalone_mode=False)"
    command = [sys.executable, "-c", f"{script}; print('numba' in sys.modules)"]
    shown = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout.splitlines()

    assert (shown[0], shown[-1]) == ("The plan is valid.", "False")


def test_an_exported_workbook_can_be_edited_and_checked(run):
    run("solve", "line.csv", "--cycle-time", 10, "--from", "plan.csv", "-o", "plan.xlsx")
    assert run("check", "line.csv", "plan.xlsx").exit_code == 0
    book = openpyxl.load_workbook("plan.xlsx")
    row = next(cell.row for cell in book["Assignment"]["A"] if cell.value == "a")
    book["Assignment"][f"C{row}"] = 3
    book.save("plan.xlsx")

    outcome = run("check", "line.csv", "plan.xlsx", "--json", "-o", "checked.html", "-o", "checked.xlsx")

    [violation] = json.loads(outcome.stdout)["violations"]
    assert (outcome.exit_code, violation["kind"]) == (1, "VIOLATION_KIND_PREDECESSOR_DOWNSTREAM")
    assert violation["message"] in Path("checked.html").read_text()


def test_a_tables_current_stations_are_checked_and_started_from_unless_a_plan_is_named(run):
    Path("line.csv").write_text("task,predecessors,time,current station\na,,1,1\nb,a,1,2\n")
    Path("plan.csv").write_text("station,task\n1,a\n1,b\n")
    question = ("line.csv", "--cycle-time", 2)

    assert "valid.\n2 stations" in run("check", *question).stdout
    assert "1 move from the starting plan" in run("solve", *question).stdout
    assert "0 moves from the starting plan" in run("solve", *question, "--from", "plan.csv").stdout


def test_work_sheets_are_written_for_a_checked_plan_and_a_solved_one(run):
    run("check", "line.csv", "plan.csv", "--cycle-time", 10, "--work-sheets", "checked.html")
    run("solve", "line.csv", "--cycle-time", 99, "--goal", "operators", "--work-sheets", "solved.html")
    none = run("solve", "line.csv", "--cycle-time", 6, "--stations", 1, "--work-sheets", "none.html")

    assert [Path(name).read_text("utf-8").count("<article") for name in ("checked.html", "solved.html")] == [3, 2]
    assert "Did not write none.html: there is no plan." in none.stderr


@pytest.mark.parametrize(("name", "cause"), [("sheets.pdf", "must end in .html"), ("./plan.html", "-o names it too")])
def test_a_bad_name_for_work_sheets_is_refused_before_anything_is_written(run, name, cause):
    outcome = run("check", "line.csv", "plan.csv", "--cycle-time", 10, "-o", "plan.html", "--work-sheets", name)

    assert (outcome.exit_code, cause in outcome.stderr, Path("plan.html").exists()) == (2, True, False)

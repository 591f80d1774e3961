import json
from pathlib import Path

import pytest

import taktline
from tests.support.small_team import PLAN_CSV, SKILLS, TASKS

TODAY = ("line.csv", "plan.csv", "--people", "skills.csv", "--cycle-time", 12)


@pytest.fixture(autouse=True)
def _files(tmp_path):
    for name, text in {"line.csv": TASKS, "skills.csv": SKILLS, "plan.csv": PLAN_CSV}.items():
        (tmp_path / name).write_text(text)


def test_the_chosen_plan_is_saved_and_its_sheets_have_names_but_no_paces(run, where):
    files = ("-o", "today.xlsx", "-o", "today.html", "--work-sheets", "sheets.html")
    done = run("staff", *TODAY, "--pace", "Bo=47", "--working-time", "7h", "--choose", 2, *files, *where)

    assert done.exit_code == 0 and "Choice 1: Keep the cycle time of 12 and hand over 1 task: 2100 units" in done.stdout
    for name in ("today.xlsx", "today.html"):
        checked = run("check", name)
        assert checked.exit_code == 0 and "Bo" in checked.stdout
        assert taktline.read_line(name).people[1].pace == 47
    sheets = Path("sheets.html").read_text().partition("<body>")[2]
    assert "Station 2 · <bdi>Bo</bdi>" in sheets and "47%" not in sheets and "pace" not in sheets


def test_a_line_that_stops_gives_status_1_and_no_plan(run):
    done = run("staff", *TODAY, "--absent", "cy", "-o", "today.csv")

    assert done.exit_code == 1 and not Path("today.csv").exists()


def test_an_unknown_name_is_the_only_fault_that_is_reported(run):
    done = run("staff", *TODAY, "--absent", "Anne")

    assert done.exit_code == 2 and done.stderr.count("Error") == 1 and "did you mean Ann?" in done.stderr


def test_a_matrix_by_station_takes_the_stations_of_the_plan(run):
    Path("skills.csv").write_text("Name,Station 1,Station 2,Station 3\nAnn,U,L,\nBo,,O,\nCy,I,,U\nDi,U,,\n")
    done = run("staff", *TODAY, "--levels", "I=0,L=80,U=100,O=100", "--absent", "Bo", "--json")

    [choice] = json.loads(done.stdout)["choices"]
    assert [(one["person"], one["toPlace"]) for one in choice["transfers"]] == [
        ("Ann", "station 2"),
        ("Di", "station 1"),
    ]


def test_training_advice_is_printed_and_saved(run):
    done = run("train", *TODAY, "-o", "train.xlsx", "-o", "train.html", "-o", "train.csv")

    assert done.exit_code == 0 and "in tasks e and f: that covers the absence of Cy" in done.stdout
    assert "Without Cy, after training 1" in Path("train.csv").read_text() + Path("train.html").read_text()
    assert run("check", "train.xlsx").exit_code == 0

import csv
import json
from pathlib import Path

import openpyxl
import pytest

import taktline

TODAY = """task,name,predecessors,time (s),current station
1,Place frame,,18,OP10
2,Fit front axle,1,24,OP10
3,Fit rear axle,1,12.5,OP10
4,Route brake line,2 3,30,OP20
5,Mount tank,1,41,OP30
6,Fit heat shield,5,9.5,OP30
7,Torque check,4 6,22,OP40
8,Final scan,7,15,OP40
"""
NAMES = ["OP10", "OP20", "OP30", "OP40"]
QUICK = ("--threads", 1, "--generations", 3)


@pytest.fixture(autouse=True)
def line_file(run):
    Path("line.csv").write_text(TODAY)


def words(ran):
    return " ".join(ran.output.split())


def test_named_stations_need_no_move_and_keep_their_names_in_every_file_but_the_csv(run):
    files = ("-o", "plan.csv", "-o", "plan.html", "-o", "plan.xlsx", "--work-sheets", "sheets.html")
    said = words(run("solve", "line.csv", "--cycle-time", 55, "--stations", 4, *QUICK, *files))
    assert "with 0 moves" in said and "Station OP30:" in said
    assert "taken as names, in this order: OP10, OP20, OP30, OP40" in said
    with open("plan.csv", newline="") as file:
        assert {row["station"] for row in csv.DictReader(file)} == {"1", "2", "3", "4"}
    assert all(f"<h3>Station {name}</h3>" in Path("sheets.html").read_text() for name in NAMES)
    assert Path("plan.html").read_text().count(">OP20</text>") >= 2
    book = openpyxl.load_workbook("plan.xlsx")
    for sheet in ("Who does what", "Loads"):
        assert [cell.value for cell in book[sheet]["A"][1:]] == NAMES
    for files in (["plan.xlsx"], ["plan.html"], ["line.csv", "plan.csv"], ["line.csv", "plan.xlsx"]):
        said = words(run("check", *files, "--cycle-time", 55))
        assert "The plan is valid. 4 stations" in said and "Station OP40:" in said


def test_the_reading_can_be_overruled(run):
    said = words(run("check", "line.csv", "--cycle-time", 55, "--stations-as", "numbers"))
    assert "leaves 36 of 40 empty" in said and "40 stations and 4 operators" in said
    assert "Station 11 to 19: no operator" in said


def test_a_workbook_is_edited_by_name_and_its_faults_are_told_by_name(run):
    Path("rules.csv").write_text("rule,tasks,station\npin,4,OP20\n")
    run("check", "line.csv", "--rules", "rules.csv", "--cycle-time", 55, "-o", "plan.xlsx")
    book = openpyxl.load_workbook("plan.xlsx")
    assert (book["Rules"]["C2"].value, book["Assignment"]["C5"].value) == ("OP20", "OP20")
    book["Assignment"]["C5"] = "OP40+1"
    book.save("plan.xlsx")
    said = words(run("check", "plan.xlsx"))
    assert "task 4 is pinned to station OP20, but is at station OP40+1" in said
    assert "task 7 is at station OP40, but its predecessor 4 is at station OP40+1" in said
    book["Assignment"]["C5"] = "OP25"
    book.save("plan.xlsx")
    assert "'OP25', which is not a station of the line: write one of OP10, OP20" in words(run("check", "plan.xlsx"))


def test_a_conflict_names_its_stations(run):
    Path("rules.csv").write_text("rule,tasks,station\npin,8,OP10\n")
    said = words(run("solve", "line.csv", "--rules", "rules.csv", "--cycle-time", 55, *QUICK))
    assert "No plan exists: task 8 is pinned to station OP10" in said


def test_a_rule_that_costs_a_station_is_told_by_name(run):
    Path("rules.csv").write_text("rule,tasks,station\npin,8,OP40\n")
    said = words(run("save-station", "line.csv", "--rules", "rules.csv", "--cycle-time", 90, "--threads", 1))
    assert "that task 8 is pinned to station OP40" in said


def test_stations_keep_their_names_when_one_is_inserted(run):
    rows = "a,,9,10\nb,a,6,20\nc,b,6,20\nd,c,5,30\ne,d,5,30\nf,e,9,40\n"
    Path("line.csv").write_text("task,predecessors,time,current station\n" + rows)
    asked = ("solve", "line.csv", "--cycle-time", 10, "--stations", 5, "--renumber-stations", *QUICK)
    said = words(run(*asked, "-o", "plan.xlsx", "-o", "plan.json"))
    names = json.loads(Path("plan.json").read_text())["renumbering"]["stationNames"]
    (new,) = set(names) - {"10", "20", "30", "40"}
    assert names in (["10", "10+1", "20", "30", "40"], ["10", "20", "20+1", "30", "40"])
    assert "with 1 move" in said and f"as station {new}." in said
    assert list(taktline.read_line("plan.xlsx").station_names) == names
    _, move = openpyxl.load_workbook("plan.xlsx")["Moves"].values
    assert move[2:] == ("station 20", f"station {new}")
    assert f"{new} " in words(run("check", "line.csv", "plan.xlsx"))

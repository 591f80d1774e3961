"""Fixed equipment and further mixes, from the flags and columns to the saved workbook."""

import json
from pathlib import Path

import pytest

import taktline

LINE = """task,predecessors,time (s),needs,current station
frame,,30,,OP10
axle,frame,20,nutrunner,OP10
tank,frame,35,,OP20
wheel,axle,20,Nutrunner,OP20
seat,tank,30,,OP30
door,wheel,25,nutrunner,OP30
"""
QUICK = ("--threads", 1, "--generations", 3, "--seed", 1)


@pytest.fixture
def today(run):
    Path("line.csv").write_text(LINE)
    assert run("solve", "line.csv", "--cycle-time", 60, "--stations", 3, *QUICK, "-o", "plan.xlsx").exit_code == 0


def words(ran):
    return " ".join(ran.output.split())


def fixed_tools(path):
    rules = taktline.read_line(path).rules
    return [(rule.fixed_tool.name, rule.fixed_tool.stations, rule.fixed_tool.down) for rule in rules]


def test_a_failed_tool_gives_the_moves_the_pace_temporary_sheets_and_the_way_back(run, today, where):
    files = ("-o", "temporary.xlsx", "--work-sheets", "sheets.html")
    said = words(
        run("solve", "plan.xlsx", "--down", "nutrunner@OP20", "--stations", 3, "--max-moves", 2, *files, *where)
    )
    assert "at a cycle time of 65 s, with 2 moves" in said
    assert "nutrunner is out of service at station OP20" in said
    assert "builds 55.38 units an hour, against 60 units an hour" in said
    assert "The way back: after the repair, return the 2 moved tasks" in said
    assert Path("sheets.html").read_text().count("Temporary, while nutrunner is out of service at station OP20") == 3
    assert fixed_tools("temporary.xlsx") == [("nutrunner", [1, 2, 3], [2])]
    assert run("check", "temporary.xlsx").exit_code == 0
    assert "needed by task wheel at station OP20, where it is out of service" in words(
        run("check", "temporary.xlsx", "plan.xlsx")
    )
    assert run("check", "temporary.xlsx", "plan.xlsx", "--tool-at", "nutrunner=OP10,OP20,OP30").exit_code == 0


def test_a_trade_off_with_a_failed_tool_keeps_todays_stations(run, today):
    said = words(run("trade-off", "plan.xlsx", "--down", "nutrunner@2", "--threads", 1))
    assert "today's 3 stations" in said and "1 move: 70 s; 2 moves: 65 s" in said and "55.38" in said


def test_a_failed_tool_stands_where_the_plan_after_from_uses_it(run, today):
    Path("other.csv").write_text("task,station\nframe,1\naxle,1\ntank,2\nseat,2\nwheel,3\ndoor,3\n")
    run("solve", "line.csv", "--from", "other.csv", "--down", "nutrunner@1", "--stations", 3, *QUICK, "-o", "out.xlsx")
    assert fixed_tools("out.xlsx") == [("nutrunner", [1, 3], [1])]


def test_a_tool_with_no_other_station_is_a_conflict_with_a_way_out(run, today):
    ran = run("solve", "plan.xlsx", "--tool-at", "nutrunner=2", "--down", "nutrunner@2", "--stations", 3)
    assert ran.exit_code == 1
    assert (
        "tasks axle, wheel and door can then be done nowhere. A way out is a spare nutrunner at station OP20"
        in words(ran)
    )


def test_no_spare_is_proposed_where_the_tool_in_service_would_not_help(run, today):
    ran = run("solve", "plan.xlsx", "--tool-at", "nutrunner=2", "--down", "nutrunner@2")
    assert ran.exit_code == 1 and "spare" not in words(ran)


def test_the_sdk_takes_a_failed_tools_stations_from_the_starting_plan(today, server):
    saved = taktline.read_line_file("plan.xlsx")
    with taktline.Client(server.address) as client:
        result = client.solve(saved.line, starting_plan=saved.starting_plan, down={"nutrunner": [2]}, stations=3)
    assert not {"axle", "wheel", "door"} & {task.task for task in result.plan.stations[1].sides[0].tasks}


@pytest.mark.parametrize(
    ("flags", "fault"),
    [
        (("--down", "nutrunner"), "write a tool and its stations, as in nutrunner@4"),
        (("--down", "drill@1"), "no task needs the tool 'drill': the tools are nutrunner"),
        (("--down", "nutrunner@OP25"), "'OP25' is not a station of the line"),
        (("--tool-at", "nutrunner=1", "--down", "nutrunner@3"), "cannot be out of service at station OP30"),
        (("--algorithm", "paper-ga", "--tool-at", "nutrunner=1,3"), "paper-ga cannot balance with fixed tools"),
    ],
)
def test_a_faulty_tool_flag_is_named(run, today, flags, fault):
    ran = run("solve", "plan.xlsx", *flags)
    assert ran.exit_code == 2 and fault in words(ran)


def test_a_failed_tool_needs_its_stations_or_a_plan(run):
    Path("line.csv").write_text("task,predecessors,time,needs\na,,5,lift\nb,a,5,\n")
    ran = run("solve", "line.csv", "--cycle-time", 10, "--down", "lift@1")
    assert ran.exit_code == 2 and "give its stations (--tool-at), or a plan that uses it" in words(ran)


@pytest.mark.parametrize("cell", ["2 4 5", '"2,4,5"', "2; 4-5", "Station 2; Station 4; Station 5"])
def test_allowed_stations_bind_and_are_saved(run, cell):
    Path("line.csv").write_text(f"task,predecessors,time,allowed_stations\na,,6,\nb,a,6,\nc,b,6,{cell}\n")
    result = json.loads(run("solve", "line.csv", "--cycle-time", 10, *QUICK, "--json", "-o", "plan.xlsx").stdout)
    assert (result["status"], result["stationCount"]) == ("STATUS_OPTIMAL", 4)
    line = taktline.read_line("plan.xlsx")
    assert [rule.allowed_stations.stations for rule in line.rules] == [[2, 4, 5]]
    taktline.write_line("clean.csv", line)
    assert taktline.read_line("clean.csv").rules == line.rules


def test_allowed_stations_go_by_the_plants_names(run):
    Path("line.csv").write_text(
        "task,predecessors,time,Allowed stations,current station\na,,6,OP10 OP30,OP10\nb,a,6,,OP20\nc,b,6,,OP30\n"
    )
    assert taktline.read_line("line.csv").rules[0].allowed_stations.stations == [1, 3]


def test_a_workbook_keeps_lists_of_stations_with_any_names():
    line = taktline.Line(tasks=[{"id": "a", "times": [4], "needs": ["torque wrench"]}], cycle_time=10)
    line.station_names.extend(["Body shop", "Trim 1, left", "2-4", " =A;"])
    line.rules.add(allowed_stations={"task": "a", "stations": [2, 3, 5]})
    line.rules.add(fixed_tool={"name": "torque wrench", "stations": [1, 2, 4], "down": [2]})
    saved = taktline.export(line, taktline.Result(), ".xlsx")
    assert taktline.read_line(taktline.Upload("plan", saved)).rules == line.rules


def test_further_mixes_bind_and_are_saved(run, where):
    Path("line.csv").write_text("task,predecessors,time:EV,time:FV\na,,6,3\nb,a,6,3\n")
    terms = ("--cycle-time", 10, "--overrun", 25, "--demand", "EV=30,FV=70")
    mixes = ("--also-demand", "EV=50,FV=50", "--also-demand", "ev=70,FV=30")
    assert "2 stations" in words(run("solve", "line.csv", *terms, *mixes, *QUICK, "-o", "plan.xlsx", *where))
    saved = [dict(demand.shares) for demand in taktline.read_line("plan.xlsx").other_demands]
    assert saved == [{"EV": 50, "FV": 50}, {"EV": 70, "FV": 30}]
    said = words(run("solve", "plan.xlsx", *mixes[:2]))
    assert "1 station and" in said and "EV at 0% to 66.6% of the units" in said
    ran = run("solve", "plan.xlsx", "--also-demand", "EV=50")
    assert ran.exit_code == 2 and "there is no demand for FV" in words(ran)

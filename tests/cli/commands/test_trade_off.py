import json
import signal
from pathlib import Path

CHASSIS = Path(__file__).parents[3] / "examples/chassis.csv"
TABLE = "task,time,predecessors,current station\na,4,,1\nb,4,a,1\nc,4,b,1\nd,4,c,1\ne,4,d,2\nf,4,e,3\n"


def test_a_trade_off_gives_a_table_a_chart_and_a_valid_plan_for_each_point(run, where):
    Path("line.csv").write_text(TABLE)

    outcome = run("trade-off", "line.csv", "--plans", "plan.csv", "-o", "front.json", *where)

    assert (outcome.exit_code, outcome.stdout.splitlines()[0]) == (0, "No moves: 16; 1 move: 12; 3 moves: 8.")
    assert "Moves against cycle time" in outcome.stdout
    assert json.loads(Path("front.json").read_text())["complete"]
    assert run("check", "line.csv", "plan-3-moves.csv", "--cycle-time", 8).exit_code == 0
    assert "it is a trade-off" in run("check", "line.csv", "front.json").stderr


def test_without_todays_plan_it_says_how_to_give_one(run):
    outcome = run("trade-off", CHASSIS, "--stations", 7)

    assert outcome.exit_code == 2
    assert "give --from PLAN" in outcome.stderr


def test_ctrl_c_keeps_the_points_that_are_found(run, start, where):
    run("solve", CHASSIS, "--cycle-time", 70, "--goal", "stations", "--seed", 1, "-o", "today.csv")
    process = start("trade-off", CHASSIS, "--from", "today.csv", "--stations", 12, "--json", *where)
    assert any("Found" in line for line in process.stderr)

    process.send_signal(signal.SIGINT)
    front = json.loads(process.communicate(timeout=60)[0])

    assert (process.returncode, front["stopReason"]) == (0, "STOP_REASON_CANCELLED")
    assert front["points"][0]["result"]["plan"]["stations"]


def test_a_table_with_inserted_stations_cuts_no_title_in_two(run):
    Path("line.csv").write_text("task,time,current_station\na,4,1\nb,4,1\n")
    words = run("trade-off", "line.csv", "--stations", 2, "--renumber-stations").stdout.split()
    assert {"Stations", "Operators", "Inserted", "Removed"} <= set(words)

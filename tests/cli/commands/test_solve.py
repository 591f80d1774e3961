import csv
import json
import re
import signal
import socket
from pathlib import Path

ROOT = Path(__file__).parents[3]
CHASSIS = ROOT / "examples/chassis.csv"
SMALL = ROOT / "tests/data/clean.csv"
ENDLESS = (CHASSIS, "--cycle-time", 60, "--algorithm", "paper-ga", "--generations", 1_000_000, "--time-limit", 600)


def wait_for_a_plan(process):
    assert any("operators" in line for line in process.stderr), "the command ended before it had a plan"


def test_the_chassis_line_gives_json_and_files(run, where):
    quick = ("--goal", "operators", "--seed", 1, "--time-limit", 5)
    outcome = run("solve", CHASSIS, "--cycle-time", 60, *quick, "--json", "-o", "a.csv", "-o", "a.json", *where)

    result = json.loads(outcome.stdout)
    assert (outcome.exit_code, result["stationCount"], result["operatorCount"], result["seed"]) == (0, 7, 14, 1)
    assert json.loads(Path("a.json").read_text()) == result
    rows = list(csv.DictReader(Path("a.csv").read_text().splitlines()))
    assert sum(int(row["finish"]) - int(row["start"]) for row in rows) == 676 + 732
    assert "58 tasks, two-sided, models EV and FV, 10 synchronous pairs" in outcome.stderr


def test_the_answer_leads_the_station_table(run):
    outcome = run("solve", SMALL, "--cycle-time", 60, "--goal", "stations", "--time-limit", 1)

    assert outcome.exit_code == 0
    assert outcome.stdout.startswith("4 stations and 4 operators at a cycle time of 60.\n")
    assert re.match(r".*\nLine efficiency: 71.7%.\nBottleneck: station .*\n\nStation 1: Load", outcome.stdout)
    assert outcome.stdout.splitlines()[-1].startswith("The search ended")


def test_the_table_shows_markup_and_escape_codes_as_text(run):
    Path("line.csv").write_text("task,predecessors,time:[/a],time:b\n[red]:smile:,,1,1\n\x1b[2J,,1,1\n")

    shown = run("solve", "line.csv", "--cycle-time", 5, "--goal", "stations").stdout

    assert all(text in shown for text in ("[red]:smile:", "\\x1b[2J", "[/a] load"))
    assert "\x1b[2J" not in shown


def test_a_line_with_no_plan_exits_with_1_and_writes_no_csv(run, where):
    outcome = run("solve", SMALL, "--cycle-time", 60, "--stations", 2, "--json", "-o", "plan.csv", *where)

    result = json.loads(outcome.stdout)
    assert (outcome.exit_code, result["status"], result["stationCount"]) == (1, "STATUS_INFEASIBLE", 0)
    assert not Path("plan.csv").exists()


def test_ctrl_c_keeps_the_best_plan(start, where, tmp_path):
    process = start("solve", *ENDLESS, "--json", "-o", "plan.csv", *where)
    wait_for_a_plan(process)

    process.send_signal(signal.SIGINT)
    result = json.loads(process.communicate(timeout=60)[0])

    assert (process.returncode, result["stopReason"]) == (0, "STOP_REASON_CANCELLED")
    assert result["stationCount"] >= 7
    assert (tmp_path / "plan.csv").exists()


def test_a_server_that_dies_exits_with_3_but_its_best_plan_is_kept(start, start_server, tmp_path):
    server = start_server("--workers", "1")
    process = start("solve", *ENDLESS, "-o", "plan.csv", "--server", server.address)
    wait_for_a_plan(process)

    server.process.kill()
    shown, _ = process.communicate(timeout=60)

    assert process.returncode == 3
    assert "The search was cut off" in shown
    assert (tmp_path / "plan.csv").exists()


def test_an_unreachable_server_exits_with_3(run):
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{not_listening.getsockname()[1]}"
        outcome = run("solve", SMALL, "--cycle-time", 60, "--server", address)

    assert (outcome.exit_code, outcome.stdout) == (3, "")
    assert address in outcome.stderr


def test_starting_from_an_optimal_plan_moves_nothing(run):
    question = ("solve", SMALL, "--cycle-time", 60, "--goal", "stations", "--time-limit", 2)
    run(*question, "-o", "today.csv")

    assert "0 moves from the starting plan" in run(*question, "--from", "today.csv").stdout


def test_moves_are_listed_with_the_figures_before_and_after(run):
    Path("line.csv").write_text("task,predecessors,time\na,,1\nb,a,1\n")
    Path("today.csv").write_text("station,task\n1,a\n2,b\n")

    shown = run("solve", "line.csv", "--cycle-time", 2, "--goal", "stations", "--from", "today.csv").stdout

    rows = [line.split() for line in shown.splitlines()]
    assert ["b", "2", "1"] in rows
    assert ["Stations", "2", "1"] in rows


def test_a_cap_on_moves_is_kept_and_needs_a_starting_plan(run):
    Path("line.csv").write_text("task,predecessors,time\na,,1\nb,a,1\n")
    Path("today.csv").write_text("station,task\n1,a\n2,b\n")
    question = ("solve", "line.csv", "--cycle-time", 2, "--max-moves", 0)

    assert run(*question, "--from", "today.csv").stdout.startswith("2 stations")
    assert "--max-moves: a cap on moves needs a starting plan" in run(*question).stderr

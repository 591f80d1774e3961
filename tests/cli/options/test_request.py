import shutil
from pathlib import Path

import pytest

DATA = Path(__file__).parents[2] / "data"


def errors(outcome):
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    return [line for line in outcome.stderr.splitlines() if line.startswith("Error: ")]


def test_a_loop_is_printed(run):
    (error,) = errors(run("solve", DATA / "refuse_cycle.csv", "--cycle-time", 60))

    assert "2 → 4 → 7 → 2" in error


def test_faults_of_the_file_the_line_the_options_and_the_output_come_together(run):
    Path("line.csv").write_text("task,predecessors,time\na,b,1\nb,a,1\nlong,ghost,99\nbad,,x\n")

    found = errors(run("solve", "line.csv", "--cycle-time", 60, "--time-limit", -1, "-o", "nowhere/plan.csv"))

    assert len(found) == 6
    for words in ("predecessor ghost", "time 'x'", "a → b", "99", "--time-limit", "cannot write"):
        assert sum(words in error for error in found) == 1, words


def test_a_missing_cycle_time_names_its_flag(run):
    (error,) = errors(run("solve", DATA / "clean.csv"))

    assert "--cycle-time" in error


def test_the_input_is_never_overwritten(run):
    shutil.copy(DATA / "clean.csv", "line.csv")

    (error,) = errors(run("solve", "line.csv", "--cycle-time", 60, "-o", Path("line.csv").absolute()))

    assert "it is an input file" in error
    assert Path("line.csv").read_bytes() == (DATA / "clean.csv").read_bytes()


def test_a_missing_file_is_bad_input(run):
    assert errors(run("solve", "missing.csv")) == ["Error: cannot read missing.csv: No such file or directory"]


@pytest.mark.parametrize(
    ("flag", "value"),
    [("--seed", -1), ("--threads", 2**40), ("--cycle-time", "nan"), ("--goal", "speed"), ("--population", 10)],
)
def test_a_bad_option_is_named(run, flag, value):
    outcome = run("solve", DATA / "clean.csv", "--cycle-time", 60, flag, value)

    assert outcome.exit_code == 2
    assert flag.removeprefix("--").partition("-")[0] in outcome.stderr


def test_an_error_shows_markup_and_escape_codes_as_text(run):
    Path("line.csv").write_text("task,predecessors,time\nb,,1\n[/bold]\x1b[2J,,x\n")

    assert "task [/bold]\\x1b[2J has" in errors(run("solve", "line.csv", "--cycle-time", 60))[0]


def test_a_faulty_starting_plan_is_reported_and_never_overwritten(run):
    Path("today.csv").write_text("station,task\none,1\n")

    plan, output = errors(
        run("solve", DATA / "clean.csv", "--cycle-time", 60, "--from", "today.csv", "-o", "today.csv")
    )

    assert "in the plan: row 2: task 1 has the station 'one'" in plan
    assert "it is an input file" in output

from pathlib import Path

import pytest

from taktline import InvalidInputError, read_line_file, write_line
from tests.support.tables import taken

DATA = Path(__file__).parents[2] / "data"
FULL = """task,name,side,predecessors,sync_with,time:EV (min),time:FV (min),pinned_station,last_station,apart,zone,\
uses:area,take_rate,current_station,current_side
-1,=Tür,E,,,0.5,1.125,1,,a,front,2,,1,L
a b,,L,-1,007,2,0,,3,a,rear,,30,2,L
007,"Fit, check",R,-1,a b,2,0,,,,,0.5,30,,
"""


def facts(found):
    found.line.ClearField("name")
    found.line.ClearField("guesses")  # a CSV does not keep them
    return found.line, [(one.task, one.station, one.side) for one in found.starting_plan.placements]


@pytest.mark.parametrize("name", ["clean.csv", "clean.xlsx"])
def test_the_clean_table_reads_back_with_its_starting_plan(run, name):
    result = run("read", DATA / "sequence_yamazumi.xlsx", "-o", name)

    assert "Tasks: 8. Arcs: 7. Total work: 172 s." in result.stderr
    assert "Work element" in result.stdout and "Station 1 total" in result.stdout
    assert facts(read_line_file(name)) == facts(read_line_file(DATA / "sequence_yamazumi.xlsx"))


@pytest.mark.parametrize("name", ["clean.csv", "clean.xlsx"])
def test_rules_terms_and_awkward_ids_read_back(tmp_path, name):
    found = taken(FULL)
    write_line(tmp_path / name, found.line, found.starting_plan)

    assert facts(read_line_file(tmp_path / name)) == facts(found)


def test_a_freed_list_stays_free(run):
    run("read", DATA / "sequence_operation_bulletin.csv", "--row-order", "free", "-o", "clean.csv")

    assert not any(task.predecessors for task in read_line_file("clean.csv").line.tasks)


def test_a_csv_that_would_lose_something_is_not_written(tmp_path):
    line = taken(FULL, demand={"EV": 1, "FV": 3}, overrun=20).line

    with pytest.raises(InvalidInputError, match=r"would lose the demand, the overrun\. Write clean\.xlsx"):
        write_line(tmp_path / "clean.csv", line)
    write_line(tmp_path / "clean.xlsx", line)

    assert not (tmp_path / "clean.csv").exists()
    assert read_line_file(tmp_path / "clean.xlsx").line == line


def test_a_saved_mapping_serves_another_command(run):
    table = DATA / "refuse_two_time_columns.csv"
    run("read", table, "--column", "Standard time=time", "--save-mapping", "plant.json")

    assert run("solve", table, "--cycle-time", 200).exit_code == 2
    assert run("solve", table, "--cycle-time", 200, "--mapping", "plant.json").exit_code == 0


@pytest.mark.parametrize("flag", ["-o", "--save-mapping"])
def test_the_input_is_never_replaced(run, flag):
    Path("line.csv").write_text(FULL)

    assert "input" in run("read", "line.csv", flag, "line.csv").stderr
    assert Path("line.csv").read_text() == FULL


def test_a_loop_is_named(run):
    result = run("read", DATA / "refuse_cycle.csv", "-o", "clean.csv")

    assert result.exit_code == 2 and "loop" in result.stderr and not Path("clean.csv").exists()


TWO_TASKS = "task,time,predecessors,zone\na,1,,z0\nb,1,a,z1\n"
MANY_ZONES = "from,to,time\n" + "".join(f"z0,z{zone},1\n" for zone in range(1, 1001))


@pytest.mark.parametrize(
    ("table", "flags", "refusal"),
    [
        (TWO_TASKS, ("--walking", "walks.csv"), "--walking walks.csv: the table of walks has 1,001 zones"),
        (TWO_TASKS, ("--limit", ",".join(f"n{n}=1" for n in range(33))), "--limit: the line has 33 limits"),
        (f"task,time,predecessors\n{'a' * 201},1,none\n", (), "above the limit of 200"),
        (
            "task,time,predecessors,benches\n" + "".join(f"t{n},1,none,100\n" for n in range(203)),
            (),
            "line.csv: the tasks have 20,097 extra benches",
        ),
    ],
    ids=["zones", "limits", "id", "benches"],
)
def test_what_is_too_large_to_solve_is_refused_with_its_source(run, tmp_path, table, flags, refusal):
    (tmp_path / "line.csv").write_text(table)
    (tmp_path / "walks.csv").write_text(MANY_ZONES)
    for command in (("read",), ("solve", "--cycle-time", 10)):
        ran = run(*command, "line.csv", *flags)
        assert ran.exit_code == 2 and refusal in " ".join(ran.stderr.split())

import json
from pathlib import Path

from taktline.files import read_line_file

DATA = Path(__file__).parents[2] / "data"
QUICK = ("--cycle-time", 60, "--goal", "stations", "--json")


def test_a_loop_is_reported_with_its_cell_and_a_remedy(run):
    outcome = run("solve", DATA / "refuse_cycle.csv", *QUICK)

    assert outcome.exit_code == 2
    assert "row 3, column C: the precedence has a loop: 2 → 4 → 7 → 2. Remove one of these links." in outcome.stderr


def test_the_command_says_how_it_took_the_table(run):
    outcome = run("solve", DATA / "refuse_two_time_columns.csv", "--column", "Standard time=time", *QUICK)

    assert json.loads(outcome.stdout)["stationCount"] == 4
    assert "Standard time (time)" in outcome.stderr
    assert "Ignored columns: Observed time" in outcome.stderr
    assert "One-sided" in outcome.stderr


def test_the_template_reads_back_and_solves(run):
    assert run("template").exit_code == 0
    line = read_line_file("line.xlsx").line
    outcome = run("solve", "line.xlsx", "--demand", "EV=0,5,FV=1,5", *QUICK)

    assert (len(line.tasks), len(line.sync_pairs), len(line.rules), line.time_unit) == (10, 1, 0, "s")
    assert [(model.name, model.demand_share) for model in line.models] == [("EV", 30), ("FV", 70)]
    assert outcome.exit_code == 0
    assert "Demand: EV 0.5, FV 1.5" in outcome.stderr


def test_flags_put_terms_in_force_and_a_workbook_keeps_them(run, tmp_path):
    (tmp_path / "t.csv").write_text("task,predecessors,time,zone,uses:area,needs\n1,,5,a,2,lift\n2,1,5,b,2,press\n")
    (tmp_path / "w.csv").write_text("from,to,time\na,b,1\n")
    terms = ["--overrun", "25%", "--walking", "w.csv", "--limit", "area=3,5", "--tool", "lift=1,press=2", "--parallel"]

    assert run("solve", "t.csv", *terms, *QUICK, "-o", "plan.xlsx").exit_code == 0

    line = read_line_file("plan.xlsx").line
    assert (line.overrun, line.parallel, len(line.walks), line.rules[0].limit.amount) == (25, True, 1, 3.5)
    assert [(rule.tool.name, rule.tool.stations) for rule in line.rules[1:]] == [("lift", 1), ("press", 2)]
    assert run("check", "plan.xlsx").exit_code == 0
    assert "--tool: write each tool once with a whole number" in run("check", "plan.xlsx", "--tool", "lift=1.5").stderr


def test_the_template_never_replaces_a_file(run):
    Path("line.xlsx").write_text("my line")

    assert run("template").exit_code == 2
    assert Path("line.xlsx").read_text() == "my line"


def test_a_rules_file_is_an_input_and_is_never_written_over(run):
    Path("rules.csv").write_text("rule,station\nmax stations,9\n")
    outcome = run("solve", DATA / "clean.csv", "--rules", "rules.csv", "-o", "rules.csv", *QUICK)

    assert outcome.exit_code == 2
    assert "it is an input file" in outcome.stderr

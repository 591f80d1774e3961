"""A guess of the reader's stands at the head of every result."""

from pathlib import Path

import openpyxl

SAM = Path(__file__).parents[1] / "data" / "field" / "sam_unit_a.csv"
TAKT = ("--units-per-day", 400, "--working-time", "8h")
GUESS = "The times under 'SAM' were read as minutes"


def head(result):
    return " ".join(result.stdout.split()).partition("Takt:")[0]


def test_a_guess_follows_the_answer_in_the_terminal_the_report_and_the_workbook(run, tmp_path):
    solved = run("solve", SAM, *TAKT, "-o", "plan.html", "-o", "plan.xlsx")
    summary = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Summary"]

    assert head(solved).startswith(f"4 stations and 4 operators at a cycle time of 1.2 min. {GUESS}")
    assert (tmp_path / "plan.html").read_text().partition("</header>")[0].count("were read as minutes") == 1
    assert any(GUESS in (row[0] or "") for row in summary.iter_rows(max_row=8, values_only=True))
    assert head(run("check", "plan.xlsx")).startswith(f"The plan is valid. {GUESS}")


def test_the_flag_that_a_guess_names_settles_it(run):
    solved = run("solve", SAM, *TAKT, "--time-unit", "s", "--row-order", "keep")

    assert head(solved) == "1 station and 1 operator at a cycle time of 72 s. "


def test_times_rounded_up_by_a_spreadsheet_cost_no_station(run):
    assert head(run("solve", SAM.with_name("rounded_times_a.csv"), "--cycle-time", 1)).startswith("1 station and")


def test_times_with_no_unit_that_make_sense_only_as_minutes_stop_a_takt(run, tmp_path):
    (tmp_path / "line.csv").write_text(SAM.read_text().replace("SAM", "Time"))
    stopped = run("solve", "line.csv", *TAKT)

    assert stopped.exit_code == 2
    assert "give --time-unit min or --time-unit s" in " ".join(stopped.stderr.split())
    assert head(run("solve", "line.csv", *TAKT, "--time-unit", "min")).startswith("4 stations")

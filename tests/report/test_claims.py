"""What reports say is true: proofs carry their conditions, and figures say what they count."""

import csv
import io
import json

import openpyxl
import pytest

from taktline import Assignment, Line, Pin, Placement, Progress, Result, Rule, Task, export
from taktline.report import headline, tables
from taktline.report.csv_tables import sweep_csv
from taktline.report.wording import describe_result
from taktline.v1.jobs_pb2 import Job
from taktline_service.cli.options.job_outputs import JobOutputs
from taktline_service.cli.views.result import print_result
from taktline_service.server.web.job_work import draw_job
from tests.support.solving import solved


def four_tasks(**fields):
    return Line(tasks=[Task(id=task, times=[10]) for task in "abcd"], time_unit="s", **fields)


def one_each(cycle_time=None):
    places = [Placement(task=task, station=station) for station, task in enumerate("abcd", 1)]
    return Assignment(placements=places, cycle_time=cycle_time)


def remarks(line, result):
    return {figure.name: figure.remark for figure in headline.key_figures(line, result)}


def compared(line, result):
    table = tables.before_and_after(line, result)
    return table.header[1], {name: before for name, before, _ in table.rows}


def test_stations_are_proven_only_among_plans_with_as_few_moves(capsys):
    line = four_tasks()
    result = solved(line, one_each(), cycle_time=40, stations=12)
    print_result(line, result)

    assert (result.station_count, solved(line, cycle_time=40).station_count) == (4, 1)
    for text in (capsys.readouterr().out, export(line, result, ".html").decode()):
        assert "the fewest moves among plans with at most 12 stations;" in text
        assert "the fewest stations among plans with this few moves;" in text
        assert "the fewest operators among plans with this few moves and stations" in text
        assert "a plan with more moves may have fewer stations" in text
    assert remarks(line, result)["Stations"] == "proven the fewest among plans with this few moves"


def test_a_cap_on_moves_is_a_condition_of_the_first_proof():
    result = solved(four_tasks(), one_each(), cycle_time=40, max_moves=0, goal="OBJECTIVE_STATIONS")

    assert (result.station_count, result.caps.HasField("moves"), result.caps.HasField("stations")) == (4, True, False)
    assert remarks(four_tasks(), result)["Stations"] == "proven the fewest among plans with at most 0 moves"
    result.ClearField("caps")
    assert remarks(four_tasks(), result)["Stations"] == "proven the fewest among plans with at most 0 moves"


def test_the_shortest_cycle_time_is_proven_within_the_lines_own_stations():
    line = four_tasks(stations=3)
    result = solved(line)

    assert remarks(line, result)["Cycle time (s)"] == "proven the shortest among plans with at most 3 stations"
    assert remarks(line, result)["Stations"] == "proven the fewest among plans with this cycle time"
    result.ClearField("caps")
    assert remarks(line, result)["Cycle time (s)"] == "proven the shortest among plans with at most 2 stations"


def test_rules_and_no_sharing_are_conditions_of_every_proof():
    line = four_tasks(rules=[Rule(pin=Pin(task="a", station=3))])
    conditions = "Proofs and bounds hold at this cycle time, under the plant rules and without workstation sharing."

    assert conditions in describe_result(line, solved(line, cycle_time=40, no_sharing=True, goal="OBJECTIVE_STATIONS"))
    refused = solved(line, cycle_time=10, stations=3, no_sharing=True)
    assert describe_result(line, refused)[0].startswith("No plan exists without workstation sharing: ")


@pytest.fixture(scope="module")
def half_staffed():
    """One station whose right side has no operator."""
    models = [{"name": "A", "demand_share": 3}, {"name": "B", "demand_share": 1}]
    line = Line(two_sided=True, models=models, tasks=[Task(id="a", times=[8, 4], side="SIDE_LEFT")])
    return line, solved(line, cycle_time=10)


def test_line_efficiency_counts_operators_and_the_balance_rate_counts_sides(half_staffed):
    plan = half_staffed[1].plan

    assert [(model.line_efficiency, model.balance_rate) for model in plan.models] == [(0.8, 0.4), (0.4, 0.2)]
    assert plan.line_efficiency == pytest.approx(0.7)


def test_a_result_saved_without_line_efficiency_shows_it_all_the_same(half_staffed, capsys):
    line, result = half_staffed[0], Result.FromString(half_staffed[1].SerializeToString())
    for message in (result.plan, *result.plan.models):
        message.ClearField("line_efficiency")
    print_result(line, result)

    text = " ".join(capsys.readouterr().out.split())
    assert "A 80.0% 40.0%" in text and "Whole line 70.0%" in text and "sides that nobody staffs" in text
    page = export(line, result, ".html").decode()
    assert 'Line efficiency</dt><dd class="value">70.0%' in page and "sides that nobody staffs" in page


def test_the_workbook_gives_a_proofs_conditions_and_says_what_its_figures_count(half_staffed):
    rows = list(openpyxl.load_workbook(io.BytesIO(export(*half_staffed, ".xlsx")))["Summary"].values)
    named = {row[0]: row[1:3] for row in rows}

    assert named["Operators"] == (1, "proven the fewest among plans with this few stations")
    assert named["Line efficiency"][0] == pytest.approx(0.7)
    assert any("sides that nobody staffs" in (name or "") for name in named)


def test_the_sweep_csv_gains_line_efficiency_after_its_other_columns(swept):
    header, *rows = csv.reader(io.StringIO(sweep_csv(*swept).decode()))

    assert header[1:7] == [f"{name}_no_sharing" for name in header[7:13]]
    assert header[7:13] == ["stations", "lower_bound", "operators", "smoothness", "balance_rate", "result"]
    assert header[13:] == ["stations_saved", "line_efficiency_no_sharing", "line_efficiency"]
    assert rows[-1][13:] == ["1", "0.5", "1"]


@pytest.mark.parametrize("question", [{"cycle_time": 40}, {"stations": 2}])
def test_the_starting_plan_is_shown_at_its_own_cycle_time(question):
    result = solved(four_tasks(), one_each(cycle_time=12.5), **question)
    title, before = compared(four_tasks(), result)

    assert result.before.plan.cycle_time == question.get("cycle_time", 10)
    assert (title, before["Cycle time (s)"]) == ("Starting plan", 12.5)
    assert (before["Line efficiency"], before["Smoothness"]) == pytest.approx((0.8, 2.5))
    assert before[f"Broken rules at {result.before.plan.cycle_time:g} s"] == 0


def test_a_starting_plan_with_no_cycle_time_says_which_one_its_figures_use():
    title, before = compared(four_tasks(), solved(four_tasks(), one_each(), cycle_time=40))

    assert title == "Starting plan, worked out at 40 s"
    assert (before["Cycle time (s)"], before["Line efficiency"]) == ("not known", 0.25)


@pytest.fixture
def running():
    """A job whose stored plan has 4 stations."""
    result = solved(four_tasks(), cycle_time=10)
    result.ClearField("history")
    result.ClearField("stop_reason")
    return Job(id="j", state="JOB_STATE_RUNNING", request={"line": four_tasks()}, result=result)


@pytest.mark.parametrize("counts", [(5, 4, 3), (5, 3), (5,)])
def test_the_live_figures_are_those_of_the_plan_shown_wherever_the_progress_is(running, counts):
    def curve(counts):
        history = [
            Progress(station_count=n, operator_count=n, best_fitness=n + 0.2, bound=4, elapsed_seconds=1 - (n > 4) / 2)
            for n in counts
        ]
        seen = Result(history=history).SerializeToString()
        return json.loads(draw_job(running.SerializeToString(), seen, False))["drawing"]["convergence"][0]

    assert "Best plan: 4 stations, 4 operators" in curve(counts)
    assert curve(counts).count(">3<") == curve([n for n in counts if n >= 4]).count(">3<") == 0


def test_a_running_job_is_not_said_to_have_ended(running, capsys):
    JobOutputs().deliver_job(running)

    text = capsys.readouterr().out
    assert "The best so far" in text and "The search" not in text

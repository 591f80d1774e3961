import io
from xml.etree import ElementTree

import openpyxl
import pytest

from taktline import OBJECTIVE_CYCLE_TIME, Result
from taktline.report import charts
from taktline.report.figures import figures_at, line_efficiency
from taktline.report.headline import key_figures
from taktline.report.palette import ALARM
from taktline.report.sweep_table import describe_sweep
from taktline.report.term_tables import term_tables
from taktline.report.view import PlanView
from taktline.report.wording import account_of, describe_evaluation, describe_rule
from taktline.report.writing import export
from taktline.v1.solving_pb2 import SweepResult
from taktline_service.cli.views.evaluation import print_evaluation
from tests.support.plans import plan_of


def shapes(chart):
    """By tooltip."""
    return {shape[0].text: shape.attrib for shape in ElementTree.fromstring(chart) if len(shape)}


def test_the_answer_counts_copies_and_gives_the_worst_peak_and_the_chances(plant):
    *sentences, chances = describe_evaluation(*plant)

    assert sentences == [
        "The plan is valid.",
        "3 stations and 3 operators at a cycle time of 60.",
        "Station 2 is built twice. Each copy counts, with its operators.",
        "The worst peak is 72.29, at station 1 on EV: 20.5% past the cycle time, in a window of 75.",
    ]
    assert chances.startswith("Of 20,000 simulated units, 0.0% run over")
    assert key_figures(*plant)[0].value == 3


def test_figures_count_options_at_their_take_rate_and_share_a_load_among_copies(plant):
    line, evaluation = plant

    assert line_efficiency(line, evaluation.plan) == pytest.approx((25 + 10 + 100) / (3 * 60))
    by_model = [(10**2 + 2 * 20**2) / 3, (30**2 + 2 * 20**2) / 3]
    assert figures_at(line, evaluation.plan, 70).smoothness ** 2 == pytest.approx((by_model[0] + 3 * by_model[1]) / 4)


def test_proofs_name_the_terms_in_force_and_the_step(plant):
    line, evaluation = plant
    goal = [OBJECTIVE_CYCLE_TIME]
    result = Result(plan=evaluation.plan, objectives=goal, proven=goal, cycle_time_step=0.01)

    assert account_of(line, result).proofs[1] == (
        "Proofs and bounds hold for cycle times in steps of 0.01, under the plant rules and with an overrun of 25% at"
        " this demand, the options' take rates, parallel benches, walking, set-ups and a service level of 95%."
    )
    assert "a service level of 95%" in describe_sweep(line, SweepResult())[1]
    result.no_sharing = True
    assert "overrun" not in account_of(line, result).proofs[1]


def test_limits_and_tools_are_worded(plant):
    assert [describe_rule(rule, []) for rule in plant[0].rules] == [
        "an operator's tasks use at most 4 of area",
        "the tasks that need lift are at 1 station at most",
    ]


def test_the_schedule_has_a_block_for_each_walk_set_up_and_margin(plant):
    (chart,) = charts.gantt_charts(PlanView(*plant), "EV")

    bars = shapes(chart)
    blocks = ["Walking before b, 3", "Set-ups before b, 2", "Walking on the return, 3", "Set-ups on the return, 1"]
    starts = [float(bars[block]["x"]) for block in [*blocks, "Margin, 3.29"]]
    second = float(bars[blocks[0]]["width"]) / 3
    assert [(start - starts[0]) / second for start in starts] == pytest.approx([0, 3, 25, 28, 29], abs=0.1)
    assert float(bars["c · station 2 · 0 to 100 · needs 2 benches · needs lift"]["width"]) / second == pytest.approx(
        50, abs=0.5
    )
    assert "Waits" not in chart
    assert ALARM not in chart


def test_the_yamazumi_stacks_the_terms_and_shows_the_average_and_the_peaks(plant):
    view = PlanView(*plant)
    (stacks,), (mix,) = charts.load_charts(view, "EV"), charts.mix_charts(view)

    assert {"Walking, 6", "Set-ups, 3", "Margin, 3.29"} < shapes(stacks).keys()
    assert {"Average, 47.29", "Peak on EV, 72.29", "Peak on FV, 52.29"} < shapes(mix).keys()
    assert all(words in stacks for words in (">Option<", ">Window, 75<", "Built twice"))
    assert ALARM not in stacks + mix
    view.window = 72
    assert ALARM in charts.load_charts(view, "EV")[0]


def test_the_workbook_and_the_terminal_have_the_operators_tables(plant, capsys):
    book = openpyxl.load_workbook(io.BytesIO(export(*plant, ".xlsx")))
    print_evaluation(*plant)

    assert list(book["Pace by operator"].values)[2] == ("2", 2, 100, 100, "EV", 0, 0, 0, 0)
    assert list(book["Use of limits"].values) == [("Operator", "area (at most 4)"), ("1", 3.5), ("2", 0)]
    assert list(book["Where tools stand"].values)[1] == ("lift", "2", 1, 1)
    assert list(book["Loads"].values)[2][:4] == ("2 (1 of 2)", 60, 50, 50)
    printed = capsys.readouterr().out
    assert all(words in printed for words in ("2 (x2)", "Runs over", "area (at most 4)", "lift"))


def test_a_line_without_terms_has_none_of_these_tables():
    assert term_tables(PlanView(*plan_of(list("abcd")))) == []

from xml.etree import ElementTree

import pytest

from taktline import ClosedSide, Progress, Result, Rule
from taktline.report import charts
from taktline.report.palette import ALARM, EVERY_MODEL, ONE_MODEL
from taktline.report.view import PlanView
from tests.support.plans import AWKWARD_TEXTS, chassis, plan_of


def elements(svg, tag):
    return list(ElementTree.fromstring(svg).iterfind(f"{{*}}{tag}"))


def texts(svg):
    return [text.text for text in elements(svg, "text")]


def bars(*svgs):
    """The tasks' rectangles by id."""
    titled = [rect for svg in svgs for rect in elements(svg, "rect") if len(rect) and " · " in rect[0].text]
    return {rect[0].text.split(" · ")[0]: rect for rect in titled}


def number(element, name):
    return float(element.get(name))


def cycle_line(svg):
    dashed = [line for line in elements(svg, "polyline") if line.get("stroke-dasharray") == "5 4"]
    return [float(value) for value in dashed[-1].get("points").split()[0].split(",")]


@pytest.mark.parametrize(("index", "model"), [(0, "EV"), (1, "FV")])
def test_a_gantt_chart_draws_the_models_tasks_to_scale_and_marks_those_of_its_own(index, model):
    line, result = chassis()
    view = PlanView(line, result)
    (svg,) = charts.gantt_charts(view, model)
    drawn = bars(svg)
    zero = min(number(bar, "x") for bar in drawn.values())
    second = (cycle_line(svg)[0] - zero) / 60

    assert set(drawn) == {task.id for task in line.tasks if task.times[index]}
    for task, timing in (timed for operator in view.operators for timed in operator.timings(model)):
        assert number(drawn[task], "x") == pytest.approx(zero + timing.start * second, abs=2)
        assert number(drawn[task], "width") == pytest.approx((timing.finish - timing.start) * second, abs=2)
        assert drawn[task].get("fill") == (EVERY_MODEL if all(view.task(task).times) else ONE_MODEL).fill
    pairs = [pair for pair in line.sync_pairs if pair.first in drawn and pair.second in drawn]
    assert len(elements(svg, "circle")) == 2 * (len(pairs) + 1)  # one pair is the legend's
    waits = [float(rect[0].text.split()[1]) for rect in elements(svg, "rect") if rect.get("fill-opacity")]
    assert sum(waits) == sum(operator.wait(model) for operator in view.operators)


def test_an_operators_stack_is_as_high_as_the_load():
    view = PlanView(*chassis())
    (svg,) = charts.load_charts(view, "FV")
    drawn = bars(svg)
    floor = max(number(bar, "y") + number(bar, "height") for bar in drawn.values())

    for operator in (operator for operator in view.operators if operator.load("FV")):
        top = min(number(drawn[task], "y") for task, _ in operator.timings("FV"))
        assert (floor - top) / (floor - cycle_line(svg)[1]) * 60 == pytest.approx(operator.load("FV"), abs=0.5)


def test_the_precedence_graph_has_every_task_below_its_predecessors():
    line, result = chassis()
    svgs = charts.precedence_charts(PlanView(line, result))
    place = {task: (page, number(bar, "y")) for page, svg in enumerate(svgs) for task, bar in bars(svg).items()}

    assert len(place) == len(line.tasks)
    assert all(place[other] < place[task.id] for task in line.tasks for other in task.predecessors)


def test_a_long_line_is_cut_into_pages_that_lose_no_task():
    line, result = plan_of([str(number) for number in range(400)])
    view = PlanView(line, result)

    for svgs in (charts.gantt_charts(view, "EV"), charts.load_charts(view, "EV"), charts.precedence_charts(view)):
        assert len(bars(*svgs)) == 400
        assert max(number(ElementTree.fromstring(svg), "height") for svg in svgs) < 1200


def test_charts_are_well_formed_whatever_the_ids_and_models():
    view = PlanView(*plan_of(AWKWARD_TEXTS, models=['"><b>', "\x00"]))

    for svgs in (charts.gantt_charts(view, '"><b>'), charts.load_charts(view, '"><b>'), charts.precedence_charts(view)):
        assert {"<script>alert(1)</script>", "=1+1", "bell\\x07"} <= set(bars(*svgs))


def test_moved_and_pinned_tasks_are_marked(rebalanced):
    (svg,) = charts.gantt_charts(PlanView(*rebalanced), "EV")

    assert {"Moved", "Pinned"} <= set(texts(svg))
    assert bars(svg)["d"][0].text.endswith("moved from station 1 right · pinned to station 2")


def test_a_closed_side_is_told_from_an_unused_one():
    line, result = plan_of(["a"])
    assert "no operator" in texts(charts.gantt_charts(PlanView(line, result), "EV")[0])

    line.rules.append(Rule(closed_side=ClosedSide(station=1, side="SIDE_RIGHT")))
    assert "closed" in texts(charts.gantt_charts(PlanView(line, result), "EV")[0])


def test_a_task_that_runs_over_is_outlined_and_drawn_past_the_cycle_time(broken):
    (svg,) = charts.gantt_charts(PlanView(*broken), "FV")
    late = bars(svg)["d"]
    outlines = [(rect.get("x"), rect.get("y")) for rect in elements(svg, "rect") if rect.get("stroke") == ALARM]

    assert cycle_line(svg)[0] < number(late, "x") + number(late, "width") < 900
    assert (late.get("x"), late.get("y")) in outlines


def test_a_search_can_be_drawn_from_its_first_event():
    first = Progress(best_fitness=8.4, bound=7, station_count=8, operator_count=15)

    assert charts.gantt_charts(PlanView(chassis()[0], Result()), "EV") == []
    assert texts(charts.convergence_chart(Result(), [Progress()])) == ["The search has found no plan to draw."]
    assert {"Best plan: 8 stations, 15 operators", "Lower bound, 7"} <= set(
        texts(charts.convergence_chart(Result(station_count=8, operator_count=15), [first]))
    )


def test_a_sweep_chart_has_a_point_per_plan_in_each_panel(swept):
    svg = charts.sweep_chart(*swept)

    assert len([dot for dot in elements(svg, "circle") if len(dot)]) == 2 * 4
    assert {"With sharing", "Without sharing"} <= set(texts(svg))

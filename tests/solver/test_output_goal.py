import random

import pytest

import taktline
from taktline._requests import plan_request
from taktline.report.wording import describe_result
from taktline_service.solver import simulate, solve


def solved(line, goal, **options):
    options = {"cycle_time": 60, "goal": goal, "seed": 1, "threads": 1, "generations": 12, **options}
    return solve(taktline.SolveRequest(line=line, options=options))


def pace(line, result):
    request = plan_request(taktline.SimulateRequest, line, result.plan, order=None, seed=7, threads=1)
    return simulate(request).throughput * result.cycle_time


def test_varying_tasks_are_parted_where_smoothness_would_join_them():
    line = taktline.Line()
    for name, time, std_dev in [("a", 28, 6), ("b", 28, 0), ("c", 22, 0), ("d", 34, 0), ("e", 31, 0), ("f", 25, 6)]:
        line.tasks.add(id=name, times=[time], std_dev=std_dev)
    smooth, chosen = solved(line, "OBJECTIVE_SMOOTHNESS"), solved(line, "OBJECTIVE_OUTPUT")
    assert chosen.station_count == smooth.station_count == 3 and chosen.smoothness > smooth.smoothness == 4
    assert pace(line, chosen) == pytest.approx(chosen.output_choice.throughput * 60, rel=0.003)
    assert pace(line, chosen) > pace(line, smooth) + 0.005
    assert any("chosen for output" in sentence for sentence in describe_result(line, chosen))


def test_a_mixed_line_keeps_its_counts_and_stops_less():
    rng, line = random.Random(2), taktline.Line(two_sided=True, overrun=25)
    line.models.extend(
        taktline.Model(name=name, demand_share=share) for name, share in {"A": 3, "B": 2, "C": 5}.items()
    )
    for task in range(30):
        before = [str(other) for other in range(task) if rng.random() < 0.04]
        line.tasks.add(id=str(task), times=[rng.randint(4, most) for most in (30, 30, 20)], predecessors=before)
    first, chosen = (
        solved(line, goal, cycle_time=None, stations=3) for goal in ("OBJECTIVE_OPERATORS", "OBJECTIVE_OUTPUT")
    )
    assert (chosen.cycle_time, chosen.operator_count) == (first.cycle_time, first.operator_count)
    assert pace(line, chosen) > pace(line, first)


def test_where_nothing_can_stop_the_line_the_goal_is_smoothness():
    line = taktline.Line(tasks=[{"id": str(time), "times": [time]} for time in (10, 20, 25, 30)])
    chosen = solved(line, "OBJECTIVE_OUTPUT")
    assert chosen.plan == solved(line, "OBJECTIVE_SMOOTHNESS").plan and not chosen.HasField("output_choice")
    with pytest.raises(taktline.InvalidInputError, match="no plan can be chosen for output with paper-ga"):
        solved(line, "OBJECTIVE_OUTPUT", algorithm="ALGORITHM_PAPER_GA")

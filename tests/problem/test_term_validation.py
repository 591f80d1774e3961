import math

import pytest

from taktline.errors import InvalidInputError
from taktline.v1.line_pb2 import Line
from taktline.v1.solving_pb2 import ALGORITHM_PAPER_GA, STATUS_INFEASIBLE, EvaluateRequest, SolveRequest, SweepRequest
from taktline_service.engines import validate
from taktline_service.problem import validate_evaluation
from taktline_service.solver import solve
from taktline_service.what_if.sweep import Sweep
from taktline_service.what_if.validation import validate_sweep

AREA = {"limit": {"name": "area", "amount": 4}}
WALK = {"from_zone": "x", "to_zone": "y", "time": 1}
SET_UP = {"from_task": "a", "to_tasks": ["b"], "times": [1]}


def line_with(task=None, **terms):
    tasks = [{"id": "a", "times": [8, 4], **(task or {})}, {"id": "b", "times": [1, 1]}]
    return Line(models=[{"name": "EV"}, {"name": "FV"}], tasks=tasks, **terms)


def refusal(line, **options):
    with pytest.raises(InvalidInputError) as caught:
        validate(SolveRequest(line=line, options={"cycle_time": 10, **options}))
    (fault,) = caught.value.violations
    return fault


@pytest.mark.parametrize(
    ("line", "field", "words"),
    [
        (line_with(overrun=-1), "overrun", "is -1"),
        (line_with(overrun=math.nan), "overrun", "is nan"),
        (line_with(service_level=0.95), "service_level", "did you mean 95?"),
        (line_with(service_level=100), "service_level", "is 100"),
        (line_with({"take_rate": 120}, overrun=5), "tasks[0].take_rate", "task a is 120"),
        (line_with({"benches": 101}), "tasks[0].benches", "task a is 101"),
        (line_with({"std_dev": math.inf}, service_level=95), "tasks[0].std_dev", "task a is inf"),
        (line_with({"uses": {"area": -2}}, rules=[AREA]), 'tasks[0].uses["area"]', "task a is -2"),
        (line_with(rules=[AREA, AREA]), "rules[1].limit.name", "area is given twice"),
        (line_with(rules=[{"tool": {"name": "lift"}}]), "rules[0].tool.stations", "lift is 0"),
        (line_with(walks=[WALK, {**WALK, "time": 2}]), "walks[1].time", "as 1 and as 2"),
        (line_with(walks=[{**WALK, "to_zone": ""}]), "walks[0].to_zone", "both ends"),
        (line_with(set_ups=[SET_UP, SET_UP]), "set_ups[1].from_task", "twice"),
        (line_with(set_ups=[{**SET_UP, "to_tasks": ["B"]}]), "set_ups[0].to_tasks[0]", "did you mean b?"),
        (line_with(set_ups=[{"from_task": "a", "to_tasks": "bb"}]), "set_ups[0].to_tasks[1]", "twice"),
        (line_with(set_ups=[{**SET_UP, "return_times": [1, 2]}]), "set_ups[0].return_times", "so 1, but has 2"),
        (line_with(set_ups=[{**SET_UP, "times": [math.nan]}]), "set_ups[0].times[0]", "to task b is nan"),
        (line_with({"times": [11, 1]}), "tasks[0].times[0]", "(--overrun)"),
        (line_with({"times": [13, 1]}, overrun=25), "tasks[0].times[0]", "longer than the 12.5"),
        (line_with({"times": [12, 9]}, overrun=25), "tasks[0].times[0]", "needs 10.5"),
        (line_with({"times": [21, 1], "benches": 2}), "tasks[0].times[0]", "with 2 benches"),
        (line_with({"std_dev": 2}, service_level=95), "tasks[0].times[0]", "its margin"),
        (line_with({"times": [1001, 1]}, parallel=True), "tasks[0].times[0]", "needs 101 benches"),
    ],
)
def test_a_bad_term_is_refused_by_field_and_value(line, field, words):
    fault = refusal(line)
    assert fault.field == f"line.{field}"
    assert words in fault.description


def test_fields_that_are_not_in_force_refuse_nothing():
    line = line_with({"take_rate": 120, "std_dev": -1, "uses": {"area": math.nan}, "zone": "x", "needs": [""]})
    assert (
        solve(
            SolveRequest(line=line, options={"cycle_time": 10, "algorithm": ALGORITHM_PAPER_GA, "generations": 1})
        ).station_count
        == 1
    )


def test_a_long_task_may_use_the_benches_of_another():
    line = line_with({"times": [15, 1]})
    line.tasks[1].benches = 2
    assert solve(SolveRequest(line=line, options={"cycle_time": 10, "generations": 1})).station_count == 2


@pytest.mark.parametrize(
    ("line", "name"),
    [
        (line_with(overrun=5), "--overrun"),
        (line_with(parallel=True), "--parallel"),
        (line_with({"benches": 2}), "benches"),
        (line_with(service_level=95), "--service-level"),
        (line_with(walks=[WALK]), "--walking"),
        (line_with(set_ups=[SET_UP]), "set-up"),
        (line_with(rules=[AREA]), "area"),
        (line_with(rules=[{"tool": {"name": "lift", "stations": 1}}]), "lift"),
    ],
)
def test_the_papers_algorithm_refuses_each_term_by_name(line, name):
    assert name in refusal(line, algorithm=ALGORITHM_PAPER_GA).description


def test_changeovers_on_several_models_need_sharing():
    line = line_with(walks=[WALK])
    assert refusal(line, no_sharing=True).field == "options.no_sharing"
    with pytest.raises(InvalidInputError, match="walking"):
        validate_evaluation(EvaluateRequest(line=line, cycle_time=10, no_sharing=True))
    with pytest.raises(InvalidInputError, match="walking"):
        validate_sweep(SweepRequest(line=line, cycle_times=[10], compare_sharing=True))


def swept(line, cycle_times, **request):
    options = {"generations": 1, "threads": 1, "goal": "OBJECTIVE_STATIONS"}
    sweep = Sweep(SweepRequest(line=line, cycle_times=cycle_times, options=options, **request))
    for step in sweep.steps():
        sweep.record(solve(step.request, resume_from=step.resume_from))
    return [None if point.status == STATUS_INFEASIBLE else point.station_count for point in sweep.result().points]


def test_a_sweep_has_plans_below_the_longest_task_where_an_overrun_allows():
    assert swept(line_with(overrun=25), [6, 6.5, 7.5, 9], compare_sharing=True) == [None, None, None, 2, None, 1, 1, 1]


def test_a_sweep_passes_nothing_between_points_with_other_benches():
    line = Line(parallel=True, tasks=[{"id": "a", "times": [10]}, {"id": "b", "times": [7]}])
    line.rules.add(together={"tasks": "ab"})
    assert swept(line, [0.01, 9, 10, 17]) == [None, 2, None, 1]

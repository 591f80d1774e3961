import random

import pytest

from taktline.v1.line_pb2 import SIDE_LEFT, SIDE_RIGHT, Line
from taktline.v1.plan_pb2 import (
    VIOLATION_KIND_EARLY_START,
    VIOLATION_KIND_MISSING_TASK,
    VIOLATION_KIND_OVER_CYCLE,
    VIOLATION_KIND_UNKNOWN_TASK,
    Assignment,
)
from taktline.v1.solving_pb2 import OBJECTIVE_CYCLE_TIME, EvaluateRequest, SolveRequest
from taktline_service.evaluation import assess_start, evaluate
from taktline_service.problem import build_plan, check_plan, compile_problem
from tests.support.brute_force import brute_force
from tests.support.random_lines import random_line, random_rules, random_starting_plan
from tests.support.seeds import seeds

# It fits a cycle of 4 only if `a` comes before `b`.
LINE = Line(
    two_sided=True,
    cycle_time=4,
    tasks=[
        {"id": "a", "times": [1], "side": SIDE_LEFT},
        {"id": "b", "times": [3], "side": SIDE_LEFT},
        {"id": "c", "times": [3], "side": SIDE_RIGHT, "predecessors": ["a"]},
    ],
)


def at_one_station(**given):
    return Assignment(placements=[{"task": task, "station": 1, **given.get(task, {})} for task in "abc"])


def checked(assignment, line=LINE, **more):
    return evaluate(EvaluateRequest(line=line, assignment=assignment, **more))


def assessed(line, plan, **options):
    request = SolveRequest(line=line, starting_plan=plan, options=options)
    return assess_start(request, compile_problem(request))[:2]


def crowded(seed):
    """A tiny line on one or two stations, and the same as a request that allows no move."""
    rng = random.Random(seed)
    line = random_line(rng, rng.randint(2, 7), two_sided=rng.random() < 0.9)
    line.rules.extend(random_rules(rng, line, rng.choice([0, 0, 1]), stations=2))
    split, known = rng.choice([2, 4, 9, 9]), rng.choice([0, 0.5])
    plan = Assignment()
    for task in line.tasks:
        side = task.side or rng.choice([SIDE_LEFT, SIDE_RIGHT])
        known_side = side if line.two_sided and rng.random() < known else 0
        plan.placements.add(task=task.id, station=1 + (int(task.id) > split), side=known_side)
    return SolveRequest(line=line, starting_plan=plan, options={"stations": 2, "max_moves": 0})


def test_open_sides_and_order_are_found_whenever_some_fit():
    possible = 0
    for seed in (tried := seeds(50, 120)):
        request = crowded(seed)
        best = brute_force(request)
        before, layout, _ = assess_start(request, compile_problem(request))
        assert before.valid == (layout is not None) == (best is not None), seed
        if best:
            possible += 1
            shortest = best[OBJECTIVE_CYCLE_TIME]
            assert before.plan.cycle_time == shortest, seed
            assert checked(request.starting_plan, request.line, cycle_time=shortest).valid, seed
            tighter = checked(request.starting_plan, request.line, cycle_time=shortest - 0.000001)
            assert {violation.kind for violation in tighter.violations} == {VIOLATION_KIND_OVER_CYCLE}, seed
    assert possible > len(tried) / 2


@pytest.mark.parametrize(("positions", "starts"), [(1, 1), (1, 0), (0, 1), (0.5, 0.5)])
def test_a_valid_plan_stays_valid_whatever_part_of_it_is_given(positions, starts):
    for seed in range(60):
        rng, request = random.Random(seed), crowded(seed)
        request.options.no_sharing = seed % 5 == 0
        before, layout, _ = assess_start(request, compile_problem(request))
        if layout is None:
            continue
        given = Assignment(cycle_time=before.plan.cycle_time)
        for station in before.plan.stations:
            for side in station.sides:
                for position, task in enumerate(side.tasks, 1):
                    given.placements.add(
                        task=task.task,
                        station=station.number,
                        side=side.side,
                        position=position if rng.random() < positions else 0,
                        starts={timing.model: timing.start for timing in task.timings if rng.random() < starts},
                    )
        after = checked(given, request.line, no_sharing=request.options.no_sharing)
        assert after.valid, seed
        assert after.plan.smoothness == before.plan.smoothness
        assert positions < 1 or after.plan == before.plan


def test_a_given_order_is_kept_though_another_would_fit():
    (violation,) = checked(at_one_station(a={"position": 20}, b={"position": 10})).violations
    assert (violation.kind, violation.tasks, violation.amount) == (VIOLATION_KIND_OVER_CYCLE, ["c"], 3)


def test_a_given_start_is_kept_to_the_millionth():
    (violation,) = checked(at_one_station(c={"starts": {"default": 0.999999}})).violations
    assert (violation.kind, violation.tasks, violation.amount) == (VIOLATION_KIND_EARLY_START, ["a", "c"], 0.000001)


def test_a_task_ahead_of_its_predecessor_is_reported_as_such():
    line = Line(cycle_time=9, tasks=[{"id": "a", "times": [1]}, {"id": "b", "times": [2], "predecessors": ["a"]}])
    given = [{"task": "b", "station": 1, "position": 1}, {"task": "a", "station": 1, "position": 2}]
    (violation,) = checked({"placements": given}, line).violations
    assert violation.message == "task b starts 3 before its predecessor a has finished"


def test_a_partial_plan_is_scheduled_as_far_as_it_goes():
    evaluation = checked({"placements": [{"task": "c", "station": 2}, {"task": "z", "station": 1}]})
    kinds = [violation.kind for violation in evaluation.violations]
    assert kinds == [VIOLATION_KIND_MISSING_TASK, VIOLATION_KIND_MISSING_TASK, VIOLATION_KIND_UNKNOWN_TASK]
    assert (len(evaluation.plan.stations), evaluation.plan.operator_count) == (2, 1)
    assert len(checked({}).violations) == len(assessed(LINE, {}, stations=1)[0].violations) == 3


def test_a_task_longer_than_the_cycle_is_a_broken_rule():
    assert {violation.kind for violation in checked(at_one_station(), cycle_time=2).violations} == {
        VIOLATION_KIND_OVER_CYCLE
    }


def test_nonsense_is_evaluated_and_gives_a_layout_only_if_that_is_valid():
    layouts = 0
    for seed in range(150):
        rng = random.Random(seed)
        line = random_line(rng, rng.randint(1, 8))
        line.rules.extend(random_rules(rng, line, rng.randint(0, 1)))
        plan = random_starting_plan(rng, line)
        for placement in plan.placements:
            placement.position = rng.randint(0, 3)
            if rng.random() < 0.2:
                placement.starts["M1"] = rng.uniform(-1, 9)
        evaluation = checked(plan, line)
        assert evaluation.valid != bool(evaluation.violations)
        if (layout := assessed(line, plan)[1]) is not None:
            layouts += 1
            problem = compile_problem(SolveRequest(line=line))
            assert check_plan(line, build_plan(problem, layout, problem.cycle_time)) == []
    assert layouts > 10


def test_a_starting_plan_in_a_poor_order_keeps_its_places():
    before, layout = assessed(LINE, at_one_station(a={"position": 2}, b={"position": 1}))
    assert not before.valid
    assert layout.rank[0] < layout.rank[1]


def test_a_starting_plan_with_too_many_stations_gives_no_layout():
    before, layout = assessed(LINE, at_one_station(c={"station": 2}), stations=1)
    assert (before.valid, before.plan.cycle_time, layout) == (True, 4, None)

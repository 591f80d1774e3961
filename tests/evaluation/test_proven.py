"""A rule is called broken only if no choice of what the plan leaves open would keep it."""

import random
import subprocess
import sys

import pytest

from taktline.files.formats.message_json import message_to_json
from taktline.v1.line_pb2 import SCOPE_OPERATOR, SIDE_LEFT, SIDE_RIGHT, Line
from taktline.v1.plan_pb2 import VIOLATION_KIND_OVER_CYCLE, VIOLATION_KIND_PLANT_RULE, Assignment
from taktline.v1.solving_pb2 import EvaluateRequest, SolveRequest
from taktline_service.evaluation import assess_start, evaluate
from taktline_service.exact import Halt
from taktline_service.problem import compile_problem

# Each load and each chain fits a cycle of 4, but whichever of `c` and `d` comes second ends at 5 or later.
CROSSED = [
    {"id": "a", "times": [1], "side": SIDE_LEFT},
    {"id": "b", "times": [3], "side": SIDE_LEFT},
    {"id": "c", "times": [3], "side": SIDE_RIGHT, "predecessors": ["a"]},
    {"id": "d", "times": [1], "side": SIDE_RIGHT, "predecessors": ["b"]},
]
TOO_MANY_TO_PROVE = [*CROSSED, *({"id": f"t{number}", "times": [0]} for number in range(320))]


def line_of(tasks, cycle_time=4, **more):
    return Line(two_sided=True, cycle_time=cycle_time, tasks=tasks, **more)


def at_one_station(line, **given):
    return Assignment(placements=[{"task": task.id, "station": 1, **given.get(task.id, {})} for task in line.tasks])


def checked(line, **given):
    return evaluate(EvaluateRequest(line=line, assignment=at_one_station(line, **given)))


def full_stations(count):
    """Stations of 14 tasks, cut from schedules of two models in which both operators are always busy."""
    rng = random.Random(1)
    line, plan = line_of([], 600, models=[{"name": "A"}, {"name": "B"}]), Assignment()
    for station in range(1, count + 1):
        spans = {}
        for side in (SIDE_LEFT, SIDE_RIGHT):
            cuts = [[0, *sorted(rng.sample(range(1, 600), 6)), 600] for _ in line.models]
            for step in range(7):
                spans[f"{station}-{side}-{step}"] = side, [row[step : step + 2] for row in cuts]
        for task, (side, own) in spans.items():
            done = [other for other in spans if all(a[1] <= b[0] for a, b in zip(spans[other][1], own, strict=True))]
            before = rng.sample(done, min(len(done), 2))
            times = [finish - start for start, finish in own]
            line.tasks.add(id=task, times=times, side=rng.choice([0, side]), predecessors=before)
            plan.placements.add(task=task, station=station)
    return line, plan


def test_a_thousand_tasks_at_full_stations_are_found_valid_from_their_stations_alone():
    line, plan = full_stations(72)
    evaluation = evaluate(EvaluateRequest(line=line, assignment=plan))
    assert (evaluation.valid, evaluation.violations, evaluation.undecided_stations) == (True, [], [])


def test_a_station_that_no_order_fits_is_one_broken_rule_with_the_least_overrun():
    (violation,) = checked(line_of(CROSSED)).violations
    assert (violation.kind, violation.station, violation.amount) == (VIOLATION_KIND_OVER_CYCLE, 1, 1)
    assert violation.message.startswith("station 1 needs at least 5 ")


def test_a_search_that_gives_up_is_undecided_and_breaks_no_rule():
    evaluation = checked(line_of(TOO_MANY_TO_PROVE))
    assert (evaluation.valid, evaluation.violations, evaluation.undecided_stations) == (False, [], [1])


def test_a_chain_that_is_too_long_is_a_proof_at_a_station_of_any_size():
    line = line_of(TOO_MANY_TO_PROVE)
    line.tasks[2].predecessors.append("b")
    evaluation = checked(line)
    assert ([violation.amount for violation in evaluation.violations], evaluation.undecided_stations) == ([2], [])


def test_a_halted_search_leaves_the_starting_plan_undecided():
    line, halt = line_of(CROSSED), Halt()
    request = SolveRequest(line=line, starting_plan=at_one_station(line))
    halt.set()
    before, layout, _ = assess_start(request, compile_problem(request), halt)
    assert (before.valid, before.violations, before.undecided_stations, layout) == (False, [], [1], None)


def test_too_much_work_is_not_laid_at_a_side_that_the_planner_left_open():
    (violation,) = checked(line_of([{"id": task, "times": [3]} for task in "abcd"])).violations
    assert violation.message == "one operator at station 1 has at least 6 of work, which is 2 over the cycle time of 4"


def test_an_overloaded_operator_is_named_with_the_model_and_only_the_work_that_cannot_move():
    tasks = [{"id": task, "times": [3, 1]} for task in "abc"]
    line = line_of(tasks, models=[{"name": "EV"}, {"name": "FV"}])
    (violation,) = checked(line, a={"side": SIDE_RIGHT}, b={"side": SIDE_RIGHT}).violations
    assert (violation.model, violation.tasks, violation.amount) == ("EV", ["a", "b"], 2)
    assert violation.message.startswith("on EV, station 1 right has 6 of work")


def test_rules_that_clash_over_sides_bring_no_false_overrun_with_them():
    tasks = [{"id": task, "times": [time]} for task, time in zip("abcde", [3, 3, 2, 2, 2], strict=True)]
    group = {"tasks": ["a", "b"], "scope": SCOPE_OPERATOR}
    (violation,) = checked(line_of(tasks, 6, rules=[{"together": group}, {"apart": group}])).violations
    assert violation.kind == VIOLATION_KIND_PLANT_RULE
    assert violation.message.endswith("no choice of the open sides keeps every rule at this station")


def test_a_task_pinned_to_a_side_that_it_cannot_take_stays_on_its_own():
    line = line_of([{"id": "a", "times": [1], "side": SIDE_RIGHT}])
    line.rules.add(pin={"task": "a", "side": SIDE_RIGHT})
    line.rules.add(pin={"task": "a", "side": SIDE_LEFT})
    assert [violation.rule_index for violation in checked(line).violations] == [1]


def test_a_given_start_that_is_too_late_is_broken_even_where_the_rest_is_too_large_to_search():
    evaluation = checked(line_of(TOO_MANY_TO_PROVE, 50), d={"starts": {"default": 49.5}})
    assert [(violation.tasks, violation.amount) for violation in evaluation.violations] == [(["d"], 0.5)]


@pytest.mark.parametrize(
    ("tasks", "cycle_time", "status", "verdict", "unloaded"),
    [(TOO_MANY_TO_PROVE, 4, 4, "Undecided", ["numba"]), (CROSSED, 8, 0, "The plan is valid", ["numba", "ortools"])],
)
def test_the_command_gives_its_verdict_without_loading_more_than_it_needs(
    tmp_path, tasks, cycle_time, status, verdict, unloaded
):
    line = line_of(tasks, cycle_time)
    (tmp_path / "line.json").write_text(message_to_json(line))
    (tmp_path / "plan.csv").write_text("task,station\n" + "".join(f"{task.id},1\n" for task in line.tasks))
    command = [sys.executable, "-X", "importtime", "-m", "taktline_service.cli", "check", "line.json", "plan.csv"]
    done = subprocess.run([*command, "-o", "out.html"], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == status
    assert done.stdout.startswith(verdict)
    page = (tmp_path / "out.html").read_text()
    assert verdict in page
    assert "breaks" not in done.stdout + page
    assert {row.split("|")[-1].strip() for row in done.stderr.splitlines()}.isdisjoint(unloaded)

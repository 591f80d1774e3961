import pytest

from taktline.v1.line_pb2 import SCOPE_OPERATOR, SIDE_LEFT, SIDE_RIGHT, Line
from taktline.v1.plan_pb2 import Plan, ViolationKind
from taktline_service.checker.plan_index import rounded_up
from taktline_service.problem import check_plan

L, R = SIDE_LEFT, SIDE_RIGHT
TASKS = {"a": [2, 2], "b": [0, 3], "c": [4, 0], "p": [1, 1], "q": [2, 0]}
VALID = {  # station, side and starts, in position order
    "a": (1, L, {"EV": 0, "FV": 0}),
    "b": (1, R, {"FV": 2}),
    "c": (1, R, {"EV": 2}),
    "p": (2, L, {"EV": 1, "FV": 0}),
    "q": (2, R, {"EV": 1}),
}


def line_with(*rules):
    before = {"b": ["a"], "c": ["b"]}
    return Line(
        two_sided=True,
        models=[{"name": "EV"}, {"name": "FV"}],
        tasks=[
            {"id": task, "times": times, "predecessors": before.get(task), "side": L if task == "a" else 0}
            for task, times in TASKS.items()
        ],
        sync_pairs=[{"first": "p", "second": "q"}, {"first": "q", "second": "p"}],
        rules=rules,
    )


def plan_with(**changes):
    plan = Plan(cycle_time=6, stations=[{"number": n, "sides": [{"side": L}, {"side": R}]} for n in (1, 2, 3)])
    for task, (station, side, starts) in filter(lambda entry: entry[1], (VALID | changes).items()):
        planned = plan.stations[station - 1].sides[side - 1].tasks.add(task=task)
        for model, start in starts.items():
            planned.timings.add(model=model, start=start, finish=start + TASKS[task][model == "FV"])
    return plan


def summary(violations):
    kinds = [ViolationKind.Name(violation.kind).removeprefix("VIOLATION_KIND_") for violation in violations]
    return [(kind, "".join(v.tasks), v.model, v.amount) for kind, v in zip(kinds, violations, strict=True)]


def test_a_valid_plan_breaks_nothing():
    assert check_plan(line_with(), plan_with()) == []


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"c": None}, ("MISSING_TASK", "c", "", 0)),
        ({"a": (1, L, {"EV": 0})}, ("MISSING_TASK", "a", "FV", 0)),
        ({"z": (1, L, {})}, ("UNKNOWN_TASK", "z", "", 0)),
        ({"a": (1, R, {"EV": 0, "FV": 0})}, ("WRONG_SIDE", "a", "", 0)),
        ({"b": (3, R, {"FV": 0})}, ("PREDECESSOR_DOWNSTREAM", "bc", "", 2)),
        ({"c": (1, R, {"EV": 1.5})}, ("EARLY_START", "ac", "EV", 0.5)),
        ({"a": (1, L, {"EV": -1, "FV": 0})}, ("EARLY_START", "a", "EV", 1)),
        ({"c": (2, L, {"EV": 0})}, ("OVERLAP", "cp", "EV", 3)),
        ({"c": (1, R, {"EV": 2.000001})}, ("OVER_CYCLE", "c", "EV", 0.000001)),
        ({"q": (3, R, {"EV": 1})}, ("PAIR_NOT_FACING", "pq", "", 1)),
        ({"q": (2, L, {"EV": 2})}, ("PAIR_NOT_FACING", "pq", "", 0)),
        ({"q": (2, R, {"EV": 0})}, ("PAIR_NOT_TOGETHER", "pq", "EV", 1)),
    ],
)
def test_each_broken_rule_comes_with_its_tasks_model_and_amount(changes, expected):
    assert summary(check_plan(line_with(), plan_with(**changes))) == [expected]


def test_a_task_cut_short_or_placed_twice_is_found():
    plan = plan_with()
    plan.stations[0].sides[0].tasks[0].timings[0].finish = 1
    plan.stations[2].sides[0].tasks.add(task="b")
    assert [violation.message for violation in check_plan(line_with(), plan)] == [
        "task a takes 2 on EV, but is given 1",
        "task b is at station 1 right and again at station 3 left",
    ]


def test_without_sharing_tasks_of_different_models_may_not_use_the_same_seconds():
    assert ("OVERLAP", "bc", "", 3) in summary(check_plan(line_with(), plan_with(), no_sharing=True))


@pytest.mark.parametrize(
    ("kind", "kept", "broken", "tasks", "amount"),
    [
        ("pin", {"task": "a", "station": 1}, {"task": "a", "station": 3}, "a", 2),
        ("pin", {"task": "b", "side": R}, {"task": "b", "station": 1, "side": L}, "b", 0),
        ("station_range", {"task": "p", "first_station": 2}, {"task": "p", "first_station": 3}, "p", 1),
        ("station_range", {"task": "p", "last_station": 2}, {"task": "p", "last_station": 1}, "p", 1),
        ("together", {"tasks": ["a", "b"]}, {"tasks": ["a", "b"], "scope": SCOPE_OPERATOR}, "ab", 0),
        ("apart", {"tasks": ["a", "b"], "scope": SCOPE_OPERATOR}, {"tasks": ["a", "p", "b"]}, "ab", 0),
        ("closed_side", {"station": 3}, {"station": 1, "side": R}, "bc", 0),
        ("max_stations", 2, 1, "pq", 1),
    ],
)
def test_a_broken_plant_rule_is_named_by_its_index(kind, kept, broken, tasks, amount):
    violations = check_plan(line_with({kind: kept}, {kind: broken}), plan_with())
    assert summary(violations) == [("PLANT_RULE", tasks, "", amount)]
    assert violations[0].rule_index == 1


@pytest.mark.parametrize(
    ("millionths", "text"),
    [(32_603_389, "32.61"), (60_000_001, "60.01"), (1_500_000, "1.5"), (4_321, "0.00433"), (1, "0.000001")],
)
def test_a_time_that_is_worked_out_is_shown_short_and_never_too_small(millionths, text):
    assert rounded_up(millionths) == text

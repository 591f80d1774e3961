"""A plant's terms that leave no plan are named in a planner's words."""

import pytest

from taktline.v1 import solving_pb2 as api
from taktline.v1.line_pb2 import Line, Rule, Task
from taktline.v1.plan_pb2 import Assignment
from taktline_service.engines.straight.conflict.trial import Trial
from tests.engines.straight.conflict.test_conflict import apart, pin, together
from tests.support.solving import solved


def limit(amount):
    return Rule(limit={"name": "area", "amount": amount})


def lifts(stations):
    return Rule(tool={"name": "lift", "stations": stations})


@pytest.fixture
def line():
    rows = zip("abcd", [6, 6, 6, 1], [1, 2, 5, 4], strict=True)
    tasks = [Task(id=task, times=[time], uses={"area": area}, needs=["lift"] * (time > 1)) for task, time, area in rows]
    return Line(cycle_time=10, tasks=tasks, rules=[pin("a", 1)])


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ([limit(4.5)], "task c uses 5 of area, but the limit is 4.5"),
        (
            [limit(5), together("b", "d")],
            "an operator may use 5 of area at most and tasks b and d must share a station, "
            "but tasks b and d use 6 of area together",
        ),
        (
            [lifts(1)],
            "only 1 station may have the tool lift, "
            "but tasks a, b and c take 18, too much for one station at a cycle time of 10",
        ),
        ([lifts(2)], "only 2 stations may have the tool lift, but no plan at a cycle time of 10 can meet this"),
    ],
)
def test_a_limit_or_tool_is_blamed_without_the_harmless_rules(line, rules, message):
    line.rules.extend(rules)
    conflict = solved(line).conflict
    assert conflict.message == message
    assert conflict.rule_indexes == list(range(1, len(line.rules)))


def test_a_bound_shows_that_a_tools_tasks_overfill_its_stations(line):
    line.cycle_time = 8
    line.rules.append(lifts(2))
    assert Trial.of(api.SolveRequest(line=line)).refuted_by_bounds
    assert solved(line).conflict.message.endswith(
        "tasks a, b and c need it, and are too much for 2 stations at a cycle time of 8"
    )


def test_a_return_that_no_neighbour_shortens_is_blamed_on_no_rule(line):
    line.set_ups.add(from_task="b", to_tasks=["b", "d"], times=[0, 4], return_times=[4.5, 4])
    conflict = solved(line, cycle_time=10, stations=9).conflict
    assert conflict.message.startswith("task b alone needs 10.5 with its return to the next unit, too long at a cycle")
    assert not conflict.rule_indexes


def test_a_rule_is_blamed_for_keeping_a_task_from_the_neighbour_that_it_needs(line):
    line.set_ups.add(from_task="b", to_tasks=["b"], return_times=[4.5])
    line.rules.append(apart("b", "d"))
    assert solved(line).conflict.message == (
        "tasks b and d must be at different stations, but no plan at a cycle time of 10 can meet this, counting set-ups"
    )


def test_too_few_stations_say_that_copies_count(line):
    line.tasks[0].benches, line.tasks[0].times[0] = 3, 29
    assert solved(line, cycle_time=10, stations=3).conflict.message == (
        "the line needs at least 5 stations at a cycle time of 10, counting each copy of a station, "
        "but only 3 are allowed"
    )


def test_a_long_line_that_must_move_a_task_blames_none_of_its_rules(monkeypatch):
    # The exact search decides nothing on so long a line, however long it has.
    monkeypatch.setattr("taktline_service.engines.straight.conflict.shrinking._MOST_SECONDS", 0.2)
    # Only the schedule shows the fault: task 1 waits across the station, and then needs its margin.
    tasks = [
        {"id": "0", "times": [4.5], "side": "SIDE_LEFT"},
        {"id": "1", "times": [4.5], "side": "SIDE_RIGHT", "predecessors": ["0"], "std_dev": 1},
        *({"id": str(at), "times": [0.1], "side": "SIDE_LEFT"} for at in range(2, 301)),
    ]
    rules = [{"station_range": {"task": str(at), "last_station": 20}} for at in range(6)]
    today = Assignment(placements=[{"task": str(at), "station": 1 if at < 2 else 2 + at // 30} for at in range(301)])
    result = solved(Line(tasks=tasks, rules=rules, two_sided=True, service_level=95), today, cycle_time=10, max_moves=0)
    assert (result.status, list(result.conflict.rule_indexes)) == (api.STATUS_INFEASIBLE, [])

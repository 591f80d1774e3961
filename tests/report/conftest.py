import pytest

from taktline import Conflict, Line, Pin, Result, Rule
from taktline._requests import assignment_of
from taktline.v1.solving_pb2 import EvaluateRequest, SweepResult
from taktline_service.evaluation import evaluate
from tests.support.plans import checked, plan_of
from tests.support.solving import solved


@pytest.fixture(scope="session")
def rebalanced():
    """A line whose task d is pinned away from where it is today."""
    line, today = plan_of(list("abcdef"))
    line.rules.append(Rule(pin=Pin(task="d", station=2)))
    return line, solved(line, assignment_of(today.plan), cycle_time=40, stations=2, generations=3)


@pytest.fixture(scope="session")
def broken():
    """A plan that runs over its cycle time and ignores a pin."""
    line, today = plan_of(list("abcdef"))
    line.rules.append(Rule(pin=Pin(task="a", station=2)))
    return line, checked(line, assignment_of(today.plan), cycle_time=15)


@pytest.fixture(scope="session")
def swept():
    line = plan_of(list("abcd"), two_sided=False)[0]
    for task, times in zip(line.tasks, [(6, 0), (0, 6), (6, 0), (0, 6)], strict=True):
        task.times[:] = times
    conflict = Conflict(message="task a takes 6")
    points = [Result(status="STATUS_INFEASIBLE", cycle_time=5, no_sharing=off, conflict=conflict) for off in (1, 0)]
    points += [solved(line, cycle_time=time, no_sharing=off, generations=3) for time in (6, 12) for off in (1, 0)]
    return line, SweepResult(points=points)


@pytest.fixture(scope="session")
def plant():
    """A checked plan with every term. Station 1 uses the overrun, and station 2 is built twice."""
    line = Line(
        models=[{"name": "EV", "demand_share": 1}, {"name": "FV", "demand_share": 3}],
        tasks=[
            {"id": "a", "times": [40, 20], "zone": "front", "uses": {"area": 1.5}, "std_dev": 2},
            {"id": "b", "times": [20, 20], "zone": "rear", "uses": {"area": 2}, "take_rate": 50},
            {"id": "c", "times": [100, 100], "benches": 2, "needs": ["lift"]},
        ],
        overrun=25,
        service_level=95,
        walks=[{"from_zone": "front", "to_zone": "rear", "time": 3}],
        set_ups=[
            {"from_task": "a", "to_tasks": ["b"], "times": [2]},
            {"from_task": "b", "to_tasks": ["a"], "return_times": [1]},
        ],
        rules=[{"limit": {"name": "area", "amount": 4}}, {"tool": {"name": "lift", "stations": 1}}],
    )
    places = [("a", 1, 1), ("b", 1, 2), ("c", 2, 1)]
    placements = [{"task": task, "station": station, "position": turn} for task, station, turn in places]
    return line, evaluate(EvaluateRequest(line=line, assignment={"placements": placements}, cycle_time=60))

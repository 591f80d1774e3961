"""A request without a plan names a few rules that conflict, and says why."""

import random

import pytest

from taktline.v1 import solving_pb2 as api
from taktline.v1.line_pb2 import SCOPE_OPERATOR, SIDE_LEFT, SIDE_RIGHT, Line, Pin, Rule, StationRange, TaskGroup
from taktline.v1.plan_pb2 import Assignment, Placement
from taktline_service.engines.straight.bounds.contradictions import contradiction
from taktline_service.engines.straight.conflict.shrinking import shrink
from taktline_service.engines.straight.conflict.trial import MAX_MOVES, STATIONS, Trial
from taktline_service.search.stop import Stop, StopCondition
from tests.support.brute_force import brute_force
from tests.support.random_lines import random_line, random_rules, random_starting_plan
from tests.support.seeds import seeds
from tests.support.solving import solved


def pin(task, station=0, side=0):
    return Rule(pin=Pin(task=task, station=station, side=side))


def together(*tasks, scope=0):
    return Rule(together=TaskGroup(tasks=tasks, scope=scope))


def apart(*tasks, scope=0):
    return Rule(apart=TaskGroup(tasks=tasks, scope=scope))


def has_plan(trial):
    request = api.SolveRequest()
    request.CopyFrom(trial.request)
    request.line.ClearField("rules")
    request.line.rules.extend(trial.rules.values())
    for cap, field in ((STATIONS, "stations"), (MAX_MOVES, "max_moves")):
        if cap not in trial.requirements:
            request.options.ClearField(field)
    return brute_force(request) is not None


def test_the_named_requirements_conflict_and_none_can_be_dropped():
    conflicts = 0
    for seed in (tried := seeds(20, 50)):
        rng = random.Random(seed)
        line = random_line(rng, rng.randint(2, 5))
        line.rules.extend(random_rules(rng, line, rng.randint(2, 6)))
        options = {"cycle_time": line.cycle_time, "stations": rng.choice([None, None, 2, 3])}
        start = random_starting_plan(rng, line) if seed % 4 == 0 else None
        options["max_moves"] = start and rng.randint(0, 2)
        whole = Trial.of(api.SolveRequest(line=line, options=options, starting_plan=start))
        if has_plan(whole):
            continue
        conflicts += 1
        core = shrink(whole, StopCondition(Stop(), 60))
        assert not has_plan(core), seed
        assert all(has_plan(core.without([each])) for each in core.requirements), seed
        conflict = solved(line, start, **options).conflict
        assert (conflict.rule_indexes, conflict.minimal) == (list(core.rules), True), seed
    assert conflicts > 0.3 * len(tried)


def test_a_contradiction_is_never_claimed_where_a_plan_exists():
    claims = 0
    for seed in (tried := seeds(200, 500)):
        rng = random.Random(seed)
        line = random_line(rng, rng.randint(3, 6))
        drawn = random_rules(rng, line, 9)
        line.rules.extend([rule for rule in drawn if rule.together.tasks or rule.apart.tasks][:3] + drawn[: seed % 3])
        trial = Trial.of(api.SolveRequest(line=line, options={"no_sharing": seed % 7 == 0}))
        windows = trial.bounds.windows(trial.limits.cycle, trial.limits.stations)
        if windows and contradiction(trial.bounds.graph, trial.limits.cycle, windows):
            claims += 1
            assert not has_plan(trial), seed
    assert claims > 0.18 * len(tried)


@pytest.fixture
def long_line():
    """1,000 tasks under 300 harmless rules. The chain a, b, c, d fills one station with each two."""
    line = Line(two_sided=True, cycle_time=10)
    for task, before in zip("abcd", ["", *"abc"], strict=True):
        line.tasks.add(id=task, times=[5], predecessors=before)
    for task, side in {"l": SIDE_LEFT, "r": SIDE_RIGHT, "p": 0, "q": 0, "v": 0, "w": 0, "x": 0, "y": 0}.items():
        line.tasks.add(id=task, times=[6 if task in "vwxy" else 1], side=side)
    line.sync_pairs.add(first="p", second="q")
    for task in range(988):
        line.tasks.add(id=str(task), times=[1], predecessors=[str(task - 20)] if task >= 20 else [])
    for task in range(0, 900, 9):
        span = Rule(station_range=StationRange(task=str(task + 4), first_station=2))
        line.rules.extend([together(str(task), str(task + 1)), apart(str(task + 2), str(task + 3)), span])
    return line


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ([pin("d", 1)], "task d is pinned to station 1, but it and its predecessors need at least 2 stations"),
        ([pin("a", 5), pin("b", 3)], "but task b cannot be at an earlier station than task a"),
        ([pin("l", side=SIDE_RIGHT)], "task l can only be done on the left side"),
        ([pin("p", 2), pin("q", 3)], "tasks p and q are a synchronous pair"),
        ([pin("x", 2, SIDE_LEFT), pin("y", 2, SIDE_LEFT)], "more work than fits there"),
        ([together("x", "y"), apart("x", "y")], "tasks x and y would share a station"),
        ([together("x", "y", scope=SCOPE_OPERATOR)], "take 12, too much for one operator"),
        ([together("v", "w", "x", "y")], "take 24, too much for one station"),
        ([together("a", "c")], "precedence makes tasks a, b and c take 15"),
        ([together("l", "r", scope=SCOPE_OPERATOR)], "no choice of sides suits tasks l and r"),
        ([together("p", "q", scope=SCOPE_OPERATOR)], "no choice of sides suits tasks p and q"),
        ([pin("x", 4), pin("y", 4), apart("x", "y")], "tasks x and y would share a station"),
        ([apart("p", "q")], "tasks p and q would share a station"),
    ],
)
def test_a_conflict_among_hundreds_of_rules_is_proven_and_explained(long_line, rules, words):
    indexes = [40 + 100 * number for number in range(len(rules))]
    for index, rule in zip(indexes, rules, strict=True):
        long_line.rules.insert(index, rule)

    result = solved(long_line, time_limit_seconds=10)

    assert (result.status, result.stop_reason) == (api.STATUS_INFEASIBLE, api.STOP_REASON_PROVEN)
    assert result.conflict.rule_indexes == indexes
    assert words in result.conflict.message


def test_too_few_stations_are_blamed_alone(chassis):
    chassis.rules.append(pin("0", 1))
    conflict = solved(chassis, cycle_time=60, stations=2).conflict

    assert conflict.message == "the line needs at least 7 stations at a cycle time of 60, but only 2 are allowed"
    assert not conflict.rule_indexes


def test_too_few_moves_are_blamed_with_the_rule_that_forces_them(chassis):
    chassis.rules.append(pin("0", 2))
    conflict = solved(chassis, Assignment(placements=[Placement(task="0", station=1)]), max_moves=0).conflict

    assert conflict.message == (
        "task 0 is pinned to station 2, so the line needs at least 1 move at a cycle time of 60, but none is allowed"
    )

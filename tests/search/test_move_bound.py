"""The bound on moves is never above the fewest that will do, and it meets a small repair."""

import random
from itertools import count

import pytest

from benchmarks.generator import CYCLE, hidden_plan_line
from taktline import InvalidInputError, Line
from taktline._requests import assignment_of
from taktline.v1.solving_pb2 import OBJECTIVE_MOVES, SolveRequest
from taktline_service.problem import compile_problem
from taktline_service.search.aim import Aim
from taktline_service.search.moves import MoveBound
from tests.support.brute_force import brute_force
from tests.support.brute_force.people import brute_force_with_people
from tests.support.random_lines import random_line, random_rules, random_starting_plan
from tests.support.random_people import add_people
from tests.support.random_terms import add_some_terms
from tests.support.seeds import seeds
from tests.support.solving import solved


def bound_of(request):
    problem = compile_problem(request)
    bound = MoveBound(problem)
    return next(moves for moves in count() if not bound.refutes(Aim(problem.cycle, problem.max_stations, moves=moves)))


def test_it_is_never_above_the_optimum_of_a_tiny_line_and_mostly_meets_it():
    met = tried = 0
    for seed in seeds(40, 600):
        rng = random.Random(seed)
        line = random_line(rng, rng.randint(2, 5))
        if seed % 3:
            add_some_terms(rng, line)
        if rng.random() < 0.3:
            add_people(rng, line)
        if rng.random() < 0.4:
            line.rules.extend(random_rules(rng, line))
        options = {"cycle_time": line.cycle_time, "stations": rng.randint(3, 5), "no_sharing": rng.random() < 0.1}
        options["renumber_stations"] = rng.random() < 0.2
        request = SolveRequest(line=line, options=options, starting_plan=random_starting_plan(rng, line))
        try:
            bound = bound_of(request)
        except InvalidInputError:
            continue
        if truth := (brute_force_with_people if line.people else brute_force)(request):
            assert bound <= truth[OBJECTIVE_MOVES], seed
            met, tried = met + (bound == truth[OBJECTIVE_MOVES]), tried + 1
    assert met > 0.7 * tried > 10


@pytest.mark.parametrize("floor", [{"crew": 2}, {"shape": "SHAPE_U", "crossing": 1}], ids=["crews", "u"])
def test_it_is_never_above_the_tasks_that_were_displaced_from_a_valid_plan(floor):
    found = 0
    for seed in seeds(8, 150):
        rng = random.Random(seed)
        line = random_line(rng, 9, two_sided=False if "shape" in floor else None)
        add_some_terms(rng, line)
        line.MergeFrom(Line(**floor))
        for task in rng.sample(line.tasks[:], 2 * ("crew" in floor)):
            task.operators = 2
        if rng.random() < 0.3:
            add_people(rng, line, 12)
        if rng.random() < 0.3:
            line.rules.extend(random_rules(rng, line))
        try:
            today = solved(line, generations=1, threads=1, goal="OBJECTIVE_STATIONS")
        except InvalidInputError:
            continue
        for moves in (0, 1, 2, 3) if today.HasField("plan") else ():
            start, options = assignment_of(today.plan), {"cycle_time": line.cycle_time, "stations": today.station_count}
            for placement in rng.sample(start.placements[:], moves):
                placement.station = rng.randint(1, today.station_count)
            for placement in rng.sample(start.placements[:], seed % 3):
                for field in ("leg", "operator", "position", "joint_placements"):
                    placement.ClearField(field)
            bound = bound_of(SolveRequest(line=line, options=options, starting_plan=start))
            assert bound <= moves, seed
            found += bound
    assert found


def at(**stations):
    return {"placements": [{"task": task, "station": station} for task, station in stations.items()]}


def tasks(time, names="abcd", **fields):
    return [{"id": name, "times": [time], **fields} for name in names]


TWO_BY_TWO = at(a=1, b=1, c=2, d=2)
ZONED = [{"id": name, "times": [4], "zone": zone} for name, zone in zip("abcd", "xyxy", strict=True)]
CASES = {
    "nothing": ({"tasks": tasks(5)}, 0),
    "time": ({"tasks": tasks(6)}, 2),
    "walks": ({"tasks": ZONED, "walks": [{"from_zone": "x", "to_zone": "y", "time": 1.5}]}, 2),
    "margins": ({"tasks": tasks(4, std_dev=1), "service_level": 95}, 2),
    "average": ({"tasks": tasks(6), "overrun": 30}, 2),
    "limit": ({"tasks": tasks(1, uses={"area": 2}), "rules": [{"limit": {"name": "area", "amount": 3}}]}, 2),
    "apart": ({"tasks": tasks(1), "rules": [{"apart": {"tasks": list("abcd")}}]}, 2),
    "together": ({"tasks": tasks(1), "rules": [{"together": {"tasks": list("abc")}}]}, 1),
    "benches": ({"tasks": tasks(6) + tasks(1, "e", benches=2)}, 2),
    "skills": ({"tasks": tasks(1), "people": [{"name": own, "tasks": list(own)} for own in ("ac", "bd")]}, 2),
    "one person for two": (
        {"tasks": tasks(1), "people": [{"name": own, "tasks": list(own)} for own in ("abcd", "a")]},
        1,
    ),
    "u": ({"tasks": tasks(6), "shape": "SHAPE_U"}, 2),
}


@pytest.mark.parametrize("case", CASES)
def test_it_counts_each_kind_of_fault(case):
    line, moves = CASES[case]
    start = at(a=1, b=1, c=2, d=2, e=3) if case == "benches" else TWO_BY_TWO
    assert bound_of(SolveRequest(line=line, options={"cycle_time": 10, "stations": 6}, starting_plan=start)) == moves


def test_three_tasks_far_from_their_places_are_proven_before_any_generation():
    line = hidden_plan_line(1, 20, 2)
    today = solved(line, generations=1, threads=1, goal="OBJECTIVE_STATIONS")
    start = assignment_of(today.plan)
    for placement in start.placements[-60::20]:
        placement.station -= 10
        placement.ClearField("starts")
        placement.position = 0
    options = {"cycle_time": CYCLE, "stations": today.station_count}
    assert bound_of(SolveRequest(line=line, options=options, starting_plan=start)) == 3

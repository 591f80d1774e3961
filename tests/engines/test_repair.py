"""A starting plan is mended before any search, whichever engine takes the line."""

import random

import numpy as np
import pytest

from benchmarks.repairs import displaced
from taktline import InvalidInputError, Line
from taktline._requests import assignment_of
from taktline.v1.solving_pb2 import SolveOptions, SolveRequest
from taktline_service.engines import engine_for
from taktline_service.engines.annealing.repairing import repair
from taktline_service.jit.loading import load
from taktline_service.problem import build_plan, check_plan
from taktline_service.problem.compiling import compile_problem
from taktline_service.search.incumbent import Incumbent
from taktline_service.search.stop import Stop, StopCondition
from taktline_service.solver.warm_up import kernels_for
from tests.support.random_lines import random_line, random_rules, random_starting_plan
from tests.support.random_people import add_people
from tests.support.random_terms import PLANT_TERMS, add_some_terms
from tests.support.seeds import seeds
from tests.support.solving import solved


def moves_of_repair(line, start, **options):
    """None without a plan. A plan must pass the checker."""
    request = SolveRequest(line=line, starting_plan=start, options=SolveOptions(cycle_time=line.cycle_time, **options))
    problem = compile_problem(request)
    load(kernels_for(request), lambda progress: True)
    bounds = engine_for(request).bounds(problem, compiled=True)
    incumbent = Incumbent(bounds, problem.objectives, problem.objectives)
    layout = repair(incumbent, start, np.random.default_rng(1), StopCondition(Stop(), 600))
    if layout is None:
        return None
    plan = build_plan(problem, layout, problem.cycle_time)
    assert check_plan(line, plan, no_sharing=request.options.no_sharing) == []
    return int(problem.moved(layout).sum())


def add_crews(rng, line):
    line.crew = 2
    for task in rng.sample(line.tasks[:], 12):
        task.operators = rng.choice([1, 2])
        task.cure_time = rng.choice([0, 0, line.cycle_time])


def bend(rng, line):
    line.shape = "SHAPE_U"


def add_everyone(rng, line):
    for number in range(70):
        able = [task.id for task in line.tasks if rng.random() < 0.9]
        line.people.add(name=f"P{number}", tasks=able, paces=[rng.choice([100, 100, 110]) for _ in able])


TERMS = {name: PLANT_TERMS[name] for name in ("mix", "walking", "spread", "benches")}
TERMS |= {"none": lambda rng, line: None, "crews": add_crews, "u": bend, "people": add_everyone}


@pytest.mark.parametrize("term", TERMS)
def test_three_displaced_tasks_take_no_more_than_three_moves(term):
    rng = random.Random(5)
    line = random_line(rng, 80, models=2, two_sided=term not in ("u", "people"))
    line.cycle_time = 3 * max(max(task.times) for task in line.tasks)
    TERMS[term](rng, line)
    today = solved(line, generations=15 if term == "people" else 2, threads=1, goal="OBJECTIVE_STATIONS")
    found = []
    for seed in seeds(2, 20):
        start = displaced(assignment_of(today.plan), random.Random(seed), keeps_order=seed % 2 == 0)
        found.append(moves_of_repair(line, start, stations=today.station_count))
    assert sum(moves is None or moves > 3 for moves in found) <= len(found) // 20, found  # the search has the rest


def test_a_task_whose_operator_is_left_open_stays_on_its_side():
    rng = random.Random(5)
    line = random_line(rng, 200, models=2, two_sided=True)
    line.cycle_time, line.crew = 3 * max(max(task.times) for task in line.tasks), 2
    for task in line.tasks:
        task.ClearField("side")
    today = solved(line, generations=1, threads=1, goal="OBJECTIVE_STATIONS")
    start = displaced(assignment_of(today.plan), random.Random(1), keeps_order=False)
    for placement in start.placements:
        placement.ClearField("operator")
    assert moves_of_repair(line, start, stations=today.station_count) <= 3


def test_whatever_a_repair_returns_is_valid():
    plans = 0
    for seed in seeds(25, 400):
        rng = random.Random(seed)
        line = random_line(rng, rng.randint(3, 10))
        add_some_terms(rng, line)
        if rng.random() < 0.3:
            add_people(rng, line)
        if rng.random() < 0.3:
            line.rules.extend(random_rules(rng, line))
        try:
            start = random_starting_plan(rng, line, stations=6)
            plans += moves_of_repair(line, start, stations=12, no_sharing=rng.random() < 0.15) is not None
        except InvalidInputError:
            continue
    assert plans >= 5


def test_an_absent_persons_place_goes_to_one_who_is_free_and_nothing_moves():
    tasks = [{"id": task, "times": [5]} for task in "abcd"]
    people = [{"name": name, "tasks": list(able)} for name, able in zip("PQRS", ["ab", "cd", "cd", "a"], strict=True)]
    line = Line(tasks=tasks, people=people, cycle_time=10)
    start = assignment_of(solved(line, generations=2).plan)
    away = next(each.people[0] for each in start.placements if each.task == "c")
    next(person for person in line.people if person.name == away).absent = True
    assert moves_of_repair(line, start, stations=2) == 0

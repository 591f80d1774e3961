import random
import threading
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from taktline.files import read_line
from taktline.v1.line_pb2 import SIDE_LEFT, SIDE_RIGHT, Line, Model, Task
from taktline.v1.solving_pb2 import (
    OBJECTIVE_CYCLE_TIME,
    OBJECTIVE_MOVES,
    OBJECTIVE_OPERATORS,
    OBJECTIVE_SMOOTHNESS,
    OBJECTIVE_STATIONS,
    SolveOptions,
    SolveRequest,
)
from taktline_service.exact import Halt, Verdict, decide
from taktline_service.problem import NO_LIMIT, Layout, build_plan, check_plan, compile_problem
from tests.support.brute_force import brute_force
from tests.support.random_lines import random_line, random_rules, random_starting_plan
from tests.support.seeds import seeds

CHASSIS = Path(__file__).parents[2] / "examples" / "chassis.csv"
CAPS = {
    OBJECTIVE_CYCLE_TIME: "cycle",
    OBJECTIVE_STATIONS: "stations",
    OBJECTIVE_OPERATORS: "operators",
    OBJECTIVE_MOVES: "moves",
}


def ask(problem, **caps):
    return decide(problem, **{"effort": 20, "seed": 1, "halt": Halt(), **caps})


def chassis(**options):
    request = SolveRequest(line=read_line(CHASSIS), options=SolveOptions(cycle_time=60, **options))
    return request.line, compile_problem(request)


def tiny_request(seed):
    rng = random.Random(seed)
    line = random_line(rng, rng.randint(1, 7))
    line.rules.extend(random_rules(rng, line, rng.randint(0, 3)))
    request = SolveRequest(line=line, options=SolveOptions(no_sharing=rng.random() < 0.15))
    if rng.random() < 0.4:
        request.options.stations = rng.randint(1, 4)
        if rng.random() < 0.5:
            request.options.cycle_time = line.cycle_time
    if rng.random() < 0.4:
        request.starting_plan.CopyFrom(random_starting_plan(rng, line))
        if rng.random() < 0.3:
            request.options.max_moves = rng.randint(0, 3)
        request.options.renumber_stations = rng.random() < 0.5
    return request


def exact_optimum(request):
    problem = compile_problem(request)
    caps = {"cycle": problem.cycle or int(problem.times.sum()), "stations": NO_LIMIT}
    best, hint = {}, None
    for objective in problem.objectives[:-1]:
        verdict = ask(problem, minimise=objective, hint=hint, **caps)
        if verdict.impossible and not best:
            return None
        assert verdict.proven
        hint, caps[CAPS[objective]] = verdict.layout, verdict.bound
        best[objective] = float(verdict.bound * problem.tick) if objective == OBJECTIVE_CYCLE_TIME else verdict.bound
        plan = build_plan(problem, hint, caps["cycle"] * problem.tick)
        assert check_plan(request.line, plan, no_sharing=request.options.no_sharing) == []
    assert (len(plan.stations), plan.operator_count) == (caps["stations"], caps["operators"])
    assert problem.moved(hint).sum() == caps.get("moves", 0)
    return best


def test_optima_and_refutations_equal_those_of_brute_force():
    without_a_plan = 0
    for seed in (tried := seeds(50, 120)):
        request = tiny_request(seed)
        expected = brute_force(request)
        assert exact_optimum(request) == expected, seed
        without_a_plan += expected is None
    assert 0.07 < without_a_plan / len(tried) < 0.5


def test_cores_find_the_fewest_moves_and_keep_a_cap_on_them():
    tried = 0
    for seed in seeds(60, 400):
        request = tiny_request(seed)
        if request.HasField("starting_plan") and (best := brute_force(request)) and OBJECTIVE_CYCLE_TIME not in best:
            problem, least, tried = compile_problem(request), best[OBJECTIVE_MOVES], tried + 1
            caps = {CAPS[objective]: value for objective, value in best.items()} | {"cycle": problem.cycle}
            verdict = ask(problem, minimise=OBJECTIVE_MOVES, use_lp=False, **caps)
            assert verdict.proven and verdict.bound == problem.moved(verdict.layout).sum() == least, seed
            assert ask(problem, minimise=OBJECTIVE_MOVES, use_lp=False, **caps | {"moves": least - 1}).impossible, seed
    assert tried > 5


def test_an_operator_keeps_one_order_for_all_models():
    # To end by 2, model A needs x before y, and model B needs y before x.
    line = Line(two_sided=True, cycle_time=2, models=[Model(name="A"), Model(name="B")])
    line.tasks.extend(
        [
            Task(id="x", times=[1, 1], side=SIDE_LEFT),
            Task(id="y", times=[1, 1], side=SIDE_LEFT),
            Task(id="after x", times=[1, 0], side=SIDE_RIGHT, predecessors=["x"]),
            Task(id="after y", times=[0, 1], side=SIDE_RIGHT, predecessors=["y"]),
        ]
    )
    problem = compile_problem(SolveRequest(line=line))
    assert ask(problem, cycle=2, stations=1).impossible
    verdict = ask(problem, cycle=9, stations=1, minimise=OBJECTIVE_CYCLE_TIME)
    assert (verdict.proven, verdict.bound) == (True, 3)


def test_the_order_holds_among_three_tasks_that_meet_only_in_twos():
    line = Line(two_sided=True, cycle_time=2, models=[Model(name=name) for name in "ABC"])
    for task, times, first_on in (("x", [1, 0, 1], 0), ("y", [1, 1, 0], 1), ("z", [0, 1, 1], 2)):
        line.tasks.add(id=task, times=times, side=SIDE_LEFT)
        line.tasks.add(id=f"after {task}", times=np.eye(3)[first_on], side=SIDE_RIGHT, predecessors=[task])
    request = SolveRequest(line=line)
    assert exact_optimum(request) == brute_force(request) == {OBJECTIVE_STATIONS: 2, OBJECTIVE_OPERATORS: 2}


def test_the_smoothest_plan_is_that_of_trying_every_assignment():
    for seed in range(12):
        line = random_line(random.Random(seed), 5, two_sided=False)
        problem = compile_problem(SolveRequest(line=line))
        stations = ask(problem, cycle=problem.cycle, stations=5, minimise=OBJECTIVE_STATIONS).bound
        verdict = ask(problem, cycle=problem.cycle, stations=stations, minimise=OBJECTIVE_SMOOTHNESS)
        plans = [
            build_plan(problem, Layout(station, station * 0, np.argsort(problem.order)), problem.cycle_time)
            for station in map(np.array, product(range(stations), repeat=5))
            if (np.diff(station[problem.arcs]) >= 0).all()
        ]
        best = min(plan.smoothness for plan in plans if not check_plan(line, plan))
        assert verdict.proven
        assert build_plan(problem, verdict.layout, problem.cycle_time).smoothness == pytest.approx(best)


def test_smoothness_that_had_to_be_rounded_is_not_called_proven():
    line = Line(cycle_time=9e6, tasks=[Task(id=str(task), times=[3e6 + task / 1e6]) for task in range(4)])
    problem = compile_problem(SolveRequest(line=line))
    verdict = ask(problem, cycle=problem.cycle, stations=2, minimise=OBJECTIVE_SMOOTHNESS)
    assert not verdict.proven
    assert check_plan(line, build_plan(problem, verdict.layout, problem.cycle_time)) == []


@pytest.mark.parametrize(
    ("no_sharing", "caps"),
    [
        (False, {"cycle": 60, "stations": 6}),
        (False, {"cycle": 60, "stations": 7, "operators": 13}),
        (False, {"cycle": 58, "stations": 7}),
        (False, {"cycle": 42, "stations": 10}),
        (True, {"cycle": 60, "stations": 9}),
    ],
)
def test_the_chassis_line_cannot_beat_its_known_optima(no_sharing, caps):
    assert ask(chassis(no_sharing=no_sharing)[1], **caps).impossible


def test_the_same_seed_gives_the_same_valid_chassis_plan():
    line, problem = chassis()
    plans = [build_plan(problem, ask(problem, cycle=60, stations=7).layout, problem.cycle_time) for _ in range(2)]
    assert plans[0] == plans[1]
    assert check_plan(line, plans[0]) == []


def test_running_out_of_effort_proves_nothing():
    assert ask(chassis()[1], cycle=60, stations=7, effort=1e-6) == Verdict()


@pytest.mark.parametrize("delay", [None, 0.01, 0.3])
def test_a_halt_ends_a_search_that_would_run_for_hours(delay):
    problem = compile_problem(SolveRequest(line=random_line(random.Random(1), 80, models=4, two_sided=True)))
    halt = Halt()
    if delay is None:
        halt.set()
    else:
        threading.Timer(delay, halt.set).start()
    verdict = ask(problem, cycle=problem.cycle, stations=50, minimise=OBJECTIVE_SMOOTHNESS, effort=1e5, halt=halt)
    assert not verdict.proven
    assert not verdict.impossible


def test_a_refutation_that_trips_cp_sats_inprocessing_leaves_the_process_alive():
    rows = [
        ("2", [0, 0], [], SIDE_LEFT),
        ("9", [0, 8], ["4"], None),
        ("1", [7, 0], [], None),
        ("5", [0, 5], ["2"], None),
        ("7", [7, 0], ["1", "4"], None),
        ("10", [7, 0], [], None),
        ("6", [6, 0], [], None),
        ("4", [8, 7], ["3"], SIDE_RIGHT),
        ("8", [1, 5], [], SIDE_RIGHT),
        ("3", [0, 7], [], SIDE_LEFT),
    ]
    tasks = [Task(id=task, times=times, predecessors=before, side=side) for task, times, before, side in rows]
    line = Line(models=[Model(name="M1"), Model(name="M2")], tasks=tasks, two_sided=True, cycle_time=20)
    line.sync_pairs.add(first="5", second="6")
    request = SolveRequest(line=line)
    today = {"1": 3, "2": 1, "3": 2, "4": 2, "6": 2, "7": 2, "8": 3, "9": 3, "10": 3}
    for task, station in today.items():
        side = {"4": SIDE_RIGHT, "8": None, "9": None}.get(task, SIDE_LEFT)
        request.starting_plan.placements.add(task=task, station=station, side=side)

    verdict = ask(compile_problem(request), cycle=20, stations=4, moves=0, minimise=OBJECTIVE_MOVES)

    assert verdict.impossible  # task 7 is a station ahead of its predecessor 1

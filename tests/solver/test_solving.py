import random

import pytest

from taktline.v1 import solving_pb2 as api
from taktline.v1.line_pb2 import Line, Model, Task
from taktline_service.engines.straight.hybrid.thread_state import ThreadState
from taktline_service.problem import build_plan, check_plan
from taktline_service.solver import Stop, solve
from tests.support.random_lines import random_line
from tests.support.seeds import seeds
from tests.support.solving import solved

ALGORITHMS = [api.ALGORITHM_HYBRID, api.ALGORITHM_PAPER_GA]


def test_the_chassis_line_needs_7_stations_and_14_operators(chassis):
    result = solved(chassis, goal=api.OBJECTIVE_OPERATORS)
    assert (result.station_count, result.operator_count) == (7, 14)
    assert (result.station_lower_bound, result.operator_lower_bound) == (7, 14)
    assert (result.status, result.stop_reason) == (api.STATUS_OPTIMAL, api.STOP_REASON_PROVEN)


def test_the_chassis_line_needs_10_stations_without_sharing(chassis):
    result = solved(chassis, goal=api.OBJECTIVE_STATIONS, no_sharing=True)
    assert (result.station_count, result.status) == (10, api.STATUS_OPTIMAL)


def test_smoothing_ends_by_itself_and_claims_no_proof(chassis):
    result = solved(chassis, generations=2000, time_limit_seconds=600)
    assert (result.status, result.stop_reason) == (api.STATUS_FEASIBLE, api.STOP_REASON_STALLED)
    assert result.proven == [api.OBJECTIVE_STATIONS, api.OBJECTIVE_OPERATORS]
    assert 11.867 < result.smoothness <= 12


@pytest.mark.parametrize(("stations", "cycle_time"), [(7, 59), (10, 43)])
def test_the_chassis_lines_shortest_cycle_is_found_and_proven(chassis, stations, cycle_time):
    result = solved(chassis, stations=stations, goal=api.OBJECTIVE_STATIONS)
    assert (result.cycle_time, result.cycle_time_lower_bound) == (cycle_time, cycle_time)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("threads", [1, 3])
def test_the_same_seed_threads_and_generations_give_the_same_plan(algorithm, threads):
    line = random_line(random.Random(5), 150, models=3, two_sided=True)
    first, second = (solved(line, algorithm=algorithm, threads=threads, generations=6) for _ in range(2))
    assert first.plan == second.plan
    assert first.history[-1].evaluations == second.history[-1].evaluations
    assert (first.stop_reason, first.history[-1].generation) == (api.STOP_REASON_GENERATION_LIMIT, 6)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_random_lines_get_valid_plans(algorithm):
    for seed in seeds(10, 24):
        rng = random.Random(seed)
        line = random_line(rng, rng.randint(1, 70), models=rng.choice([1, 2, 3, 4, 4, 9]))
        question = {"stations": rng.randint(1, 8)} if seed % 4 == 0 else {}
        result = solved(line, algorithm=algorithm, generations=3, no_sharing=seed % 5 == 0, seed=seed, **question)
        assert 1 <= result.station_lower_bound <= result.station_count, seed
        assert 1 <= result.operator_lower_bound <= result.operator_count, seed


def test_decimals_add_up_exactly():
    line = Line(tasks=[Task(id="a", times=[0.1]), Task(id="b", times=[0.2])], cycle_time=0.3)
    result = solved(line)
    assert (result.station_count, result.smoothness, result.status) == (1, 0, api.STATUS_OPTIMAL)


def test_the_largest_times_with_six_decimals_do_not_overflow():
    rng = random.Random(1)
    tasks = [Task(id=str(n), times=[round(rng.uniform(1e6, 6e6), 6) for _ in range(2)]) for n in range(60)]
    line = Line(tasks=tasks, models=[Model(name="A"), Model(name="B")], two_sided=True, cycle_time=1e7)
    result = solved(line, generations=4)
    assert result.station_lower_bound <= result.station_count <= result.station_lower_bound + 3


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_stop_request_returns_the_best_plan_so_far(algorithm):
    line, stop, events = random_line(random.Random(2), 400, models=4, two_sided=True), Stop(), []

    def listener(event):
        events.append(event)
        if event.HasField("best"):
            stop.request(api.STOP_REASON_CANCELLED)

    result = solve(
        api.SolveRequest(line=line, options=api.SolveOptions(algorithm=algorithm)), stop=stop, listener=listener
    )
    assert (result.status, result.stop_reason) == (api.STATUS_FEASIBLE, api.STOP_REASON_CANCELLED)
    assert result.plan == events[-1].best.plan
    progress = events[-1].progress
    assert progress.bound <= result.station_count <= progress.best_fitness <= progress.mean_fitness + 1e-9


def test_the_best_fitness_never_rises(chassis):
    fitness = [point.best_fitness for point in solved(chassis, generations=30).history]
    assert fitness == sorted(fitness, reverse=True)
    assert fitness[0] > fitness[-1]


def test_a_resumed_search_is_no_worse_than_its_plan(chassis):
    plan = solved(chassis, goal=api.OBJECTIVE_STATIONS).plan
    options = api.SolveOptions(algorithm=api.ALGORITHM_PAPER_GA, generations=1)
    assert solve(api.SolveRequest(line=chassis, options=options), resume_from=plan).plan == plan


def test_a_drawn_seed_is_reported_and_repeats_the_search(chassis):
    drawn = solve(api.SolveRequest(line=chassis, options=api.SolveOptions(generations=3, threads=2)))
    assert solved(chassis, generations=3, seed=drawn.seed).plan == drawn.plan


def test_every_plan_that_any_method_hands_in_is_valid(chassis, monkeypatch):
    # A wrong plan that a better one replaces would never reach the final check.
    faults, post = [], ThreadState.post

    def checked_post(state, layout):
        plan, problem = post(state, layout), state.incumbent.problem
        if plan:
            faults.append(check_plan(chassis, build_plan(problem, layout, problem.cycle_time)))
        return plan

    monkeypatch.setattr(ThreadState, "post", checked_post)
    for seed in seeds(1, 2):
        solved(chassis, seed=seed, generations=25)
    assert len(faults) > 25
    assert not any(faults)


def test_a_plan_with_an_overrun_is_evened_out_whatever_the_goal():
    line = random_line(random.Random(3), 60, models=3, two_sided=False)
    line.overrun = 25
    quick, smooth = (
        solved(line, goal=goal, generations=20) for goal in (api.OBJECTIVE_STATIONS, api.OBJECTIVE_SMOOTHNESS)
    )
    assert quick.status == api.STATUS_OPTIMAL
    assert quick.smoothness < 1.03 * smooth.smoothness

import random

import pytest

from taktline.errors import InvalidInputError
from taktline.v1.line_pb2 import SIDE_LEFT, SIDE_RIGHT, Line
from taktline.v1.sequencing_pb2 import SequenceRequest
from taktline.v1.solving_pb2 import STOP_REASON_CANCELLED, SolveRequest
from taktline_service.jit.rng import Rng
from taktline_service.launch_order.annealing import anneal_order, new_working_order
from taktline_service.launch_order.bounds import Batches, capacity_bound
from taktline_service.launch_order.conveyor import new_conveyor
from taktline_service.launch_order.search import even_spread
from taktline_service.launch_order.sequencing import buildable
from taktline_service.launch_order.stations import read_stations
from taktline_service.problem.launches import unit_counts
from taktline_service.solver import Stop, sequence, solve
from tests.support.launch_orders import every_overload, random_case


def one_station(demand=(2, 2), **fields):
    models = [{"name": name, "demand_share": share} for name, share in zip(("heavy", "light"), demand, strict=True)]
    line = Line(models=models, tasks=[{"id": "a", "times": [12, 8]}], overrun=25)
    return SequenceRequest(line=line, assignment={"placements": [{"task": "a", "station": 1}]}, cycle_time=10, **fields)


def facing(**fields):
    """The right operator's task follows the left one's."""
    tasks = [{"id": "a", "times": [14]}, {"id": "b", "times": [3], "predecessors": ["a"]}]
    places = [{"task": "a", "station": 1, "side": SIDE_LEFT}, {"task": "b", "station": 1, "side": SIDE_RIGHT}]
    line = Line(tasks=tasks, two_sided=True)
    return SequenceRequest(line=line, assignment={"placements": places}, cycle_time=10, **fields)


def test_the_best_order_and_any_given_one_agree_with_a_full_enumeration():
    overloaded = 0
    for seed in range(80):
        request = random_case(rng := random.Random(seed), most_units=6)
        truth, best = every_overload(request), sequence(request)
        assert best.overload == truth[tuple(best.order)] == min(truth.values()) == best.overload_lower_bound, seed
        assert best.optimal
        request.order.extend(order := rng.choice(list(truth)))
        given = sequence(request)
        assert given.overload == truth[order] and given.overload_lower_bound <= best.overload, seed
        overloaded += 0 < best.overload < given.overload
    assert overloaded > 15


def test_annealing_and_the_bounds_are_each_right_without_the_proof():
    for seed in range(25):
        request = random_case(random.Random(seed), most_units=7)
        sequence(request)  # loads the kernels
        truth, counts = every_overload(request), unit_counts(request)
        stations = read_stations(request.line, buildable(request).plan)
        line, least = new_conveyor(stations, counts), round(min(truth.values()) * 1e6)
        assert capacity_bound(stations, counts) <= least
        work = new_working_order(line, even_spread(counts), Rng(state=seed + (1 << 40)))
        anneal_order(work, 100_000, float(work.overload))
        assert truth[tuple(f"M{model}" for model in work.order)] == work.overload * line.tick / 1e6
        assert work.best_overload * line.tick == least
        batches = Batches(line, counts) if len(line.copies) else None
        while batches and not batches.best_order:
            batches.advance(2000)
            assert batches.bound() * line.tick <= least


def test_a_given_order_shows_the_drift_and_the_run_that_causes_overload():
    answer = sequence(one_station(order=["heavy", "heavy", "light", "light"]))
    [operator], [cause] = answer.operators, answer.causes
    assert (answer.overload, answer.even_spread_overload, answer.given, answer.optimal) == (1.5, 0, True, False)
    assert (operator.starts, operator.ends) == ([0, 2, 2.5, 0.5], [12, 12.5, 10.5, 8.5])
    assert (cause.station, cause.models, cause.units, cause.overload) == (1, ["heavy", "heavy"], [2], 1.5)


def test_waiting_is_not_overload_but_the_work_behind_it_is():
    assert [operator.overload for operator in sequence(facing(units=1)).operators] == [4, 3]


@pytest.mark.parametrize(
    ("demand", "units", "counts"),
    [((2, 2), 5, [3, 2]), ((1, 2), 5, [2, 3]), ((3, 7), None, [3, 7]), ((0.5, 1), None, [33, 66]), ((0, 1), 3, [0, 3])],
)
def test_units_are_shared_by_largest_remainder(demand, units, counts):
    assert unit_counts(one_station(demand, units=units)) == counts


@pytest.mark.parametrize(
    ("fields", "field", "words"),
    [
        ({"order": ["heavy", "lite"]}, "order", "no model 'lite'"),
        ({"order": ["heavy", "heavy"]}, "order", "no unit of model light"),
        ({"order": ["heavy", "light", "light"]}, "order", "gives it 1.5 of 3"),
        ({"order": ["heavy", "light"], "units": 4}, "order", "has 2 units, but the number of units is 4"),
        ({"units": 0}, "units", "at least 1"),
        ({"units": 5001}, "units", "limit of 5,000"),
        ({"time_limit_seconds": -1}, "time_limit_seconds", "time limit"),
    ],
)
def test_bad_values_are_named(fields, field, words):
    with pytest.raises(InvalidInputError, match=words) as error:
        sequence(one_station(**fields))
    assert {violation.field for violation in error.value.violations} == {field}


def test_a_plan_that_cannot_be_built_is_refused():
    request = facing()
    request.assignment.placements[1].side = SIDE_LEFT
    request.assignment.placements[0].position, request.assignment.placements[1].position = 2, 1
    with pytest.raises(InvalidInputError, match="at station 1 wait for each other"):
        sequence(request)
    del request.assignment.placements[1]
    with pytest.raises(InvalidInputError, match=r"cannot be built: .*b"):
        sequence(request)


def test_a_stopped_search_still_gives_a_whole_order():
    stop = Stop()
    stop.request(STOP_REASON_CANCELLED)
    answer = sequence(one_station((601, 400), time_limit_seconds=600), stop=stop)
    assert answer.order[:].count("heavy") == 601 and len(answer.order) == 1001
    assert answer.interrupted != answer.optimal


def test_a_solve_that_uses_the_overrun_says_what_it_costs():
    line = one_station().line
    cost = solve(SolveRequest(line=line, options={"cycle_time": 10, "generations": 1})).overrun_cost
    assert (cost.peak, cost.station, cost.model, cost.overload, len(cost.order)) == (12, 1, "heavy", 0, 100)
    assert not solve(SolveRequest(line=line, options={"cycle_time": 12})).HasField("overrun_cost")

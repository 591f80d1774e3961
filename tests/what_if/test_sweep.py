"""The points of a sweep agree with each other, and with a full search."""

import random
from itertools import permutations

import pytest

from taktline.errors import InvalidInputError
from taktline.v1 import solving_pb2 as api
from taktline_service.problem import check_plan
from taktline_service.solver import Stop, solve
from taktline_service.what_if.sweep import Sweep
from taktline_service.what_if.validation import validate_sweep
from tests.support.brute_force import brute_force
from tests.support.random_lines import random_line, random_rules
from tests.support.seeds import seeds

WEAK = {"algorithm": api.ALGORITHM_PAPER_GA, "generations": 1, "paper_ga": {"population": 2}, "threads": 1, "seed": 1}


def swept(line, cycle_times, compare_sharing=True, counts=(), **options):
    request = api.SweepRequest(line=line, cycle_times=cycle_times, compare_sharing=compare_sharing, options=options)
    request.stations[:] = counts
    validate_sweep(request)
    sweep = Sweep(request)
    for step in sweep.steps():
        sweep.record(solve(step.request, resume_from=step.resume_from))
    return sweep.result()


def test_even_a_weak_search_never_shows_more_stations_for_a_longer_cycle_or_for_sharing():
    line = random_line(random.Random(3), 60, models=3, two_sided=True)
    longest = max(max(task.times) for task in line.tasks)

    points = swept(line, [longest * (1 + step / 18) for step in range(20)], **WEAK).points

    assert len({point.station_count for point in points}) > 5
    for point in points:
        assert point.plan.cycle_time == point.cycle_time
        assert check_plan(line, point.plan, no_sharing=point.no_sharing) == []
    for harder, easier in permutations(points, 2):
        if harder.cycle_time <= easier.cycle_time and harder.no_sharing >= easier.no_sharing:
            assert harder.station_count >= easier.station_count
            assert harder.station_lower_bound >= easier.station_lower_bound


@pytest.mark.parametrize("options", [WEAK, {"goal": api.OBJECTIVE_OPERATORS, "threads": 1, "seed": 1}])
def test_every_bound_and_proof_is_true(options):
    for seed in seeds(6, 15):
        rng = random.Random(seed)
        line = random_line(rng, 5)
        line.rules.extend(random_rules(rng, line, seed % 3))
        longest = max(max(task.times) for task in line.tasks)
        for point in swept(line, [longest, 1.5 * longest, 2 * longest], **options).points:
            question = {"cycle_time": point.cycle_time, "no_sharing": point.no_sharing}
            truth = brute_force(api.SolveRequest(line=line, options=question))
            if truth is None:
                assert not point.HasField("plan"), seed
                continue
            assert point.status != api.STATUS_INFEASIBLE, seed
            assert point.station_lower_bound <= truth[api.OBJECTIVE_STATIONS], seed
            found = {api.OBJECTIVE_STATIONS: point.station_count, api.OBJECTIVE_OPERATORS: point.operator_count}
            assert all(found[goal] == truth[goal] for goal in point.proven if goal in found), seed


def test_even_a_weak_search_never_gives_more_stations_a_longer_cycle():
    line = random_line(random.Random(3), 60, models=3, two_sided=True)

    points = swept(line, [], False, range(14, 2, -1), **WEAK).points

    assert [point.caps.stations for point in points] == list(range(3, 15))
    assert [point.cycle_time for point in points] == sorted((point.cycle_time for point in points), reverse=True)
    for point in points:
        assert check_plan(line, point.plan) == [] and point.station_count <= point.caps.stations
        assert point.capacity.units_per_shift == 8 * 3600 // point.cycle_time


def test_a_plan_that_leaves_a_station_unused_serves_the_smaller_team_too():
    sweep = Sweep(api.SweepRequest(line=random_line(random.Random(0), 5), stations=[2, 3, 4]))
    for cap, used, cycle_time, bound in [(2, 2, 120, 110), (3, 3, 99, 80), (4, 3, 80, 56)]:
        figures = {"station_count": used, "operator_count": used, "cycle_time": cycle_time, "caps": {"stations": cap}}
        sweep.record(api.Result(plan={"cycle_time": cycle_time}, cycle_time_lower_bound=bound, **figures))

    found = [(point.caps.stations, point.plan.cycle_time, bool(point.proven)) for point in sweep.result().points]
    assert found == [(2, 120, False), (3, 80, True), (4, 80, False)]


def test_a_unit_that_is_none_of_time_counts_no_units():
    line = random_line(random.Random(0), 5)
    line.time_unit = "points"
    [point] = swept(line, [], False, [3], **WEAK).points
    assert point.HasField("plan") and not point.HasField("capacity")


def test_a_crews_bound_on_stations_is_not_passed_on_where_operators_rank_first():
    sweep = Sweep(api.SweepRequest(line=random_line(random.Random(0), 5), cycle_times=[50, 51]))
    plan = {"plan": {"operator_count": 6}, "status": api.STATUS_FEASIBLE}
    plan["objectives"] = [api.OBJECTIVE_OPERATORS, api.OBJECTIVE_STATIONS]

    sweep.record(api.Result(**plan, station_count=3, operator_count=6, station_lower_bound=2))
    sweep.record(api.Result(**plan, station_count=4, operator_count=5, station_lower_bound=4))

    assert sweep.result().points[0].station_lower_bound == 2


def test_a_proof_at_a_longer_cycle_settles_a_shorter_one():
    line = random_line(random.Random(0), 5)
    sweep = Sweep(api.SweepRequest(line=line, cycle_times=[50, 51]))
    plan = {"plan": {"operator_count": 6}, "station_count": 3, "operator_count": 6}
    plan["objectives"] = [api.OBJECTIVE_STATIONS, api.OBJECTIVE_OPERATORS]

    sweep.record(api.Result(**plan, status=api.STATUS_FEASIBLE, station_lower_bound=2, operator_lower_bound=4))
    sweep.record(api.Result(**plan, status=api.STATUS_OPTIMAL, station_lower_bound=3, operator_lower_bound=6))

    shorter = sweep.result().points[0]
    assert (shorter.status, shorter.proven) == (api.STATUS_OPTIMAL, plan["objectives"])


def test_a_stopped_sweep_keeps_the_points_that_are_done():
    line = random_line(random.Random(3), 60)
    sweep, stop = (
        Sweep(api.SweepRequest(line=line, cycle_times=[10, 11, 12], options=WEAK | {"generations": 3})),
        Stop(),
    )
    for step in sweep.steps():
        sweep.record(solve(step.request, stop=stop, resume_from=step.resume_from))
        stop.request(api.STOP_REASON_CANCELLED)

    result = sweep.result()
    assert ([point.cycle_time for point in result.points], result.stop_reason) == ([10], api.STOP_REASON_CANCELLED)


@pytest.mark.parametrize(
    ("fields", "fault"),
    [
        ({"cycle_times": []}, "cycle_times"),
        ({"cycle_times": range(1, 202)}, "cycle_times"),
        ({"cycle_times": [5, float("nan")]}, "cycle_times[1]"),
        ({"options": {"cycle_time": 5}}, "options.cycle_time"),
        ({"stations": [2]}, "cycle_times"),
        ({"shift_minutes": 400}, "shift_minutes"),
        ({"cycle_times": [], "stations": [2, 0]}, "stations[1]"),
        ({"cycle_times": [], "stations": [2], "options": {"stations": 3}}, "options.stations"),
        ({"cycle_times": [], "stations": [2], "shift_minutes": 0}, "shift_minutes"),
        ({"options": {"max_moves": 1}}, "options.max_moves"),
        ({"options": {"no_sharing": True}, "compare_sharing": True}, "options.no_sharing"),
    ],
)
def test_a_bad_sweep_is_refused(fields, fault):
    with pytest.raises(InvalidInputError) as refusal:
        validate_sweep(api.SweepRequest(line=random_line(random.Random(0), 5), **{"cycle_times": [5]} | fields))

    assert [violation.field for violation in refusal.value.violations] == [fault]

"""One plan keeps pace under several mixes, and says how far each model's share may swing."""

import random

import pytest

from taktline.errors import InvalidInputError
from taktline.report.wording import describe_result
from taktline.v1 import solving_pb2 as api
from taktline.v1.line_pb2 import Line
from taktline_service.problem import check_plan
from taktline_service.solver import solve
from tests.solver.test_against_brute_force import tiny_request, values_and_bounds
from tests.support.brute_force import brute_force
from tests.support.random_lines import random_line
from tests.support.random_terms import add_mix, add_other_demands, add_some_terms
from tests.support.solving import solved


def swinging_line(*others):
    """Both tasks together take 12 on EV and 6 on FV, so one operator keeps a cycle of 10 with up to 2/3 EV."""
    return Line(
        models=[{"name": "EV", "demand_share": 30}, {"name": "FV", "demand_share": 70}],
        tasks=[{"id": name, "times": [6, 3]} for name in "ab"],
        cycle_time=10,
        overrun=25,
        other_demands=[{"shares": shares} for shares in others],
    )


def test_tiny_lines_with_several_mixes_agree_with_brute_force():
    changed = 0
    for seed in range(40):
        request, rng = tiny_request(seed, api.ALGORITHM_HYBRID), random.Random(-seed)
        if seed % 3 == 0 and len(request.line.tasks) < 5:
            add_some_terms(rng, request.line)
        if seed % 2:  # a shortest cycle time shows every difference
            request.options.ClearField("cycle_time")
            request.options.stations = 3
        if len(request.line.tasks) > 6:  # brute force would take seconds
            continue
        add_mix(rng, request.line)
        add_other_demands(rng, request.line)
        try:
            result = solve(request)
        except InvalidInputError:  # some task is too long on average
            continue
        truth = brute_force(request, result.cycle_time_step)
        assert result.status == (api.STATUS_OPTIMAL if truth else api.STATUS_INFEASIBLE), seed
        for objective, best in (truth or {}).items():
            assert values_and_bounds(result)[objective] == pytest.approx((best, best), abs=1e-9), seed
        request.line.ClearField("other_demands")
        changed += truth != brute_force(request, result.cycle_time_step)
    assert changed > 2


def test_the_heaviest_mix_sets_the_bound_and_is_named():
    assert solved(swinging_line()).station_count == 1
    result = solved(swinging_line({"EV": 50, "FV": 50}, {"EV": 70, "FV": 30}))
    assert (result.station_count, result.station_lower_bound) == (2, 2)
    assert "averaged over the mix EV=70, FV=30, a unit has 10.2 of work" in result.station_explanation.message


def test_the_checker_names_the_mix_that_a_plan_cannot_keep():
    plan = solved(swinging_line()).plan
    [violation] = check_plan(swinging_line({"EV": 2, "FV": 1}, {"EV": 70, "FV": 30}), plan)
    assert "needs 10.2 on average over the mix EV=70, FV=30" in violation.message


def test_the_result_says_how_far_each_share_may_swing_and_who_gives_way():
    line = swinging_line({"EV": 50, "FV": 50})
    result = solved(line)
    assert [(each.low, each.high) for each in result.plan.share_ranges] == [(0, 0.666666), (0.333334, 1)]
    assert result.plan.stations[0].sides[0].other_averages == [9]
    sentence = "The line keeps pace with EV at 0% to 66.6% of the units; above that station 1 gives way first."
    assert sentence in describe_result(line, result)


def test_a_plan_passes_the_checker_just_within_each_range_and_fails_just_beyond():
    ends = 0
    for seed in range(15):
        rng = random.Random(seed)
        line = random_line(rng, 10, models=3)
        line.overrun = 100
        line.other_demands.add(shares={model.name: model.demand_share or 1 for model in line.models})
        plan = solved(line, generations=2, threads=1).plan
        own = dict(line.other_demands[0].shares)
        for each in plan.share_ranges:
            rest = sum(own.values()) - own[each.model]
            for end, step, field in ((each.low, -2e-6, "gives_way_below"), (each.high, 2e-6, "gives_way_above")):
                for share in (end, end + step)[: 1 + each.HasField(field)]:
                    shares = {name: (1 - share) * amount / rest for name, amount in own.items()} | {each.model: share}
                    line.other_demands[0].shares.update(shares)
                    slow = {violation.station for violation in check_plan(line, plan)}
                    assert not slow if share == end else getattr(each, field).station in slow, seed
                    ends += share != end
    assert ends > 10


@pytest.mark.parametrize(
    ("shares", "fault"),
    [
        ({"EV": 1}, "lacks FV"),
        ({"EV": 1, "FV": 1, "HEV": 1}, "names HEV, but the models are EV and FV"),
        ({"EV": -1, "FV": 1}, "gives EV the share -1"),
        ({"EV": 0, "FV": 0}, "gives every model a share of 0"),
    ],
)
def test_a_faulty_mix_is_named(shares, fault):
    with pytest.raises(InvalidInputError, match=f"other demand number 1 {fault}"):
        solved(swinging_line(shares))

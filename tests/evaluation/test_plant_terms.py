"""Verdicts and figures under a plant's terms, against a plain statement of the rule in `Line.overrun`."""

import math
import random
from fractions import Fraction
from itertools import permutations, product
from statistics import NormalDist

import pytest

from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import VIOLATION_KIND_OVER_AVERAGE, VIOLATION_KIND_PLANT_RULE, Assignment
from taktline.v1.solving_pb2 import EvaluateRequest, SolveRequest
from taktline_service.evaluation import assess_start
from taktline_service.evaluation.arranging import BRIEF_EFFORT, Arrangement
from taktline_service.evaluation.evaluating import compile_evaluation
from taktline_service.exact import Halt
from taktline_service.problem import check_plan, compile_problem
from tests.support.plans import checked


def exact(number):
    return Fraction(repr(number))


def drawn_station(rng):
    """Four tasks with no precedence, so that nobody waits."""
    ids, models = "abcd", rng.randint(1, 3)
    line = Line(two_sided=rng.random() < 0.5, overrun=rng.choice([0, 12.5, 40]), parallel=rng.random() < 0.3)
    for model in range(models):
        line.models.add(name=f"M{model}", demand_share=rng.choice([0.1, 0.3, 2]))
    for name in ids:
        times = [rng.choice([0, rng.randint(1, 9), rng.randint(1, 9)]) for _ in range(models)]
        times[rng.randrange(models)] = rng.randint(1, 9)
        task = line.tasks.add(id=name, times=times, zone=rng.choice("xyz"), take_rate=rng.choice([None, 30, 62.5]))
        task.std_dev, task.uses["area"], task.benches = (
            rng.choice([0, 0.5]),
            rng.randint(0, 3),
            rng.choice([0] * 9 + [2]),
        )
        if rng.random() < 0.3:
            others = rng.sample(ids, 3)
            forward, back = ([rng.choice([0, 0.5, 4]) for _ in others] for _ in range(2))
            line.set_ups.add(from_task=name, to_tasks=others, times=forward, return_times=back)
    for start, to in rng.sample(["xy", "yx", "xx", "yz"], rng.choice([0, 0, 3])):
        line.walks.add(from_zone=start, to_zone=to, time=rng.randint(0, 3))
    if rng.random() < 0.4:
        line.service_level = 95
    if rng.random() < 0.3:
        line.rules.add(limit={"name": "area", "amount": 4 if line.two_sided else 8})
    return line


def between(line, one, other, field):
    walks = {(walk.from_zone, walk.to_zone): exact(walk.time) for walk in line.walks}
    time = walks.get((one.zone, other.zone), walks.get((other.zone, one.zone), 0))
    for row in line.set_ups:
        if row.from_task == one.id and other.id in row.to_tasks:
            time += exact(getattr(row, field)[list(row.to_tasks).index(other.id)])
    return time


def ends_and_average(line, tasks):
    z = NormalDist().inv_cdf(line.service_level / 100) if line.service_level else 0
    runs = [[task for task in tasks if task.times[model]] for model in range(len(line.models))]
    ends, average = [0] * len(runs), 0
    for model, run in enumerate(runs):
        if run:
            end = sum(exact(task.times[model]) for task in run)
            end += sum(between(line, run[at - 1], run[at], "times") for at in range(1, len(run)))
            end += max(between(line, run[-1], other[0], "return_times") for other in runs if other)
            ends[model] = end = end + Fraction(z * math.hypot(*(task.std_dev for task in run)))
            options = [task for task in run if task.HasField("take_rate")]
            spare = sum((1 - exact(task.take_rate) / 100) * exact(task.times[model]) for task in options)
            average += exact(line.models[model].demand_share) * (end - spare)
    return ends, average / sum(exact(model.demand_share) for model in line.models)


def pace(line, tasks):
    if any(sum(task.uses["area"] for task in tasks) > rule.limit.amount for rule in line.rules):
        return math.inf
    ends, average = ends_and_average(line, tasks)
    return max(max(ends) / (1 + exact(line.overrun) / 100), average)


def copies_at(line, cycle):
    return max(task.benches or (math.ceil(pace(line, [task]) / cycle) if line.parallel else 1) for task in line.tasks)


def best_pace(line):
    def alone(sides, own):
        tasks = [task for task, side in zip(line.tasks, sides, strict=True) if side == own]
        return min(pace(line, order) for order in permutations(tasks))

    choices = product((0, 1), repeat=3) if line.two_sided else [(0, 0, 0)]
    return min(max(alone((0, *sides), own) for own in (0, 1)) for sides in choices)


def one_station(ids):
    return Assignment(placements=[{"task": task, "station": 1} for task in ids])


def around(time):
    """The shortest cycle time of six places that is enough, and the one before."""
    least = math.ceil(time * 10**6)
    return Fraction(least, 10**6), Fraction(least - 1, 10**6)


def test_a_given_order_gets_the_rules_verdict_and_figures_on_the_boundary():
    for seed in range(25):
        rng = random.Random(seed)
        line = drawn_station(rng)
        order = rng.sample(list(line.tasks), 4)
        cut = rng.randint(1, 3) if line.two_sided else 4
        operators, plan = [order[:cut], order[cut:]][: 1 + line.two_sided], Assignment()
        for side, tasks in enumerate(operators, 1):
            for position, task in enumerate(tasks, 1):
                plan.placements.add(task=task.id, station=1, side=side * line.two_sided, position=position)
        needed = max(pace(line, tasks) for tasks in operators)
        for cycle in (*around(min(needed, 99) / rng.randint(1, 2)), Fraction(4)):
            evaluation, copies = checked(line, plan, cycle_time=float(cycle)), copies_at(line, cycle)
            assert evaluation.valid == (needed <= copies * cycle) == (not evaluation.violations), seed
            assert evaluation.plan.stations[0].copies == copies, seed
            for side, tasks in zip(evaluation.plan.stations[0].sides, operators, strict=True):
                ends, average = ends_and_average(line, tasks)
                assert [load.end for load in side.loads] == pytest.approx(list(map(float, ends)), abs=1e-6), seed
                assert side.average == pytest.approx(float(average) if line.overrun else 0, abs=1e-6), seed


def test_open_sides_and_orders_get_the_verdict_of_trying_them_all():
    for seed in range(14):
        line = drawn_station(random.Random(seed))
        needed = best_pace(line)
        least = Fraction(math.ceil(min(needed, 99) * 10), 10)
        for cycle in (least, least - Fraction(1, 10)):
            evaluation = checked(line, one_station("abcd"), cycle_time=float(cycle))
            assert evaluation.valid == (needed <= copies_at(line, cycle) * cycle) == (not evaluation.violations), seed


def test_a_starting_plan_is_taken_at_its_shortest_cycle_time():
    for seed in range(8):
        line = drawn_station(random.Random(seed))
        line.parallel, needed = False, best_pace(line)
        request = SolveRequest(line=line, options={"stations": 2}, starting_plan=one_station("abcd"))
        start = assess_start(request, compile_problem(request))
        assert start.must_move == (needed == math.inf) == (start.layout is None), seed
        if not start.must_move:
            assert start.evaluation.plan.cycle_time == pytest.approx(float(needed / copies_at(line, 1)), abs=1e-3), seed


@pytest.mark.parametrize("terms", [{"benches": 2}, {"zone": "midway"}])
def test_no_move_is_proven_needed_where_a_new_task_may_mend_the_station(terms):
    line = Line(tasks=[{"id": "a", "times": [3], "zone": "front"}, {"id": "b", "times": [3], "zone": "rear"}])
    line.tasks.add(id="new", times=[1], **terms)
    if "zone" in terms:
        line.walks.add(from_zone="front", to_zone="rear", time=2)
    request = SolveRequest(line=line, options={"cycle_time": 9 if line.walks else 5}, starting_plan=one_station("ab"))
    start = assess_start(request, compile_problem(request))
    assert len(start.evaluation.violations) == 2
    assert not start.must_move
    assert checked(line, one_station(["a", "b", "new"]), cycle_time=request.options.cycle_time).valid


def test_a_limit_that_no_choice_of_sides_keeps_is_named():
    line = Line(two_sided=True, tasks=[{"id": task, "times": [1], "uses": {"area": 3}} for task in "abc"])
    line.rules.add(limit={"name": "area", "amount": 5})
    (fault,) = checked(line, one_station("abc"), cycle_time=9).violations
    assert (fault.kind, fault.rule_index, fault.amount) == (VIOLATION_KIND_PLANT_RULE, 0, 1)
    assert fault.message == "one operator at station 1 uses at least 6 of area, which is 1 over the limit of 5"


def test_an_average_above_the_cycle_time_is_named():
    line = Line(overrun=50, models=[{"name": "EV"}, {"name": "FV"}], tasks=[{"id": "a", "times": [14, 7]}])
    (fault,) = checked(line, one_station("a"), cycle_time=10).violations
    assert fault.kind == VIOLATION_KIND_OVER_AVERAGE
    assert fault.message == "station 1 needs 10.5 on average over the demand, which is 0.5 over the cycle time of 10"


def test_the_checker_counts_tools_copies_and_walks():
    line = Line(tasks=[{"id": task, "times": [2], "needs": ["lift"], "zone": task} for task in "abc"])
    line.tasks[2].benches = 2
    assignment = one_station("abc")
    assignment.placements[2].station = 2
    plan = checked(line, assignment, cycle_time=9).plan
    line.rules.add(tool={"name": "lift", "stations": 1})
    line.rules.add(max_stations=2)
    line.walks.add(from_zone="b", to_zone="a", time=1)
    assert [fault.message for fault in check_plan(line, plan)] == [
        "task b starts 1 too early at station 1: the walk and set-up after task a take 1",
        "the tool lift is needed at stations 1 and 2, but only 1 can have it",
        "the plan has 3 stations, counting each bench, but the line has room for 2",
    ]
    plan.stations[1].copies = 1
    assert any("as its copies" in fault.message for fault in check_plan(line, plan))


@pytest.mark.parametrize("all_or_nothing", [False, True])
def test_a_starting_plan_gets_little_more_effort_once_a_station_is_refuted(all_or_nothing):
    tasks = [
        {"id": name, "times": [4.5], "std_dev": 1, "predecessors": before} for name, before in (("a", ""), ("b", "a"))
    ]
    request = EvaluateRequest(
        line=Line(tasks=tasks, two_sided=True, service_level=95),
        assignment={"placements": [{"task": name, "station": 1} for name in "ab"]},
        cycle_time=10,
    )
    problem, given = compile_evaluation(request)
    arrangement = Arrangement(problem, given, Halt(), all_or_nothing=all_or_nothing)
    arrangement.fit({0}, problem.cycle)
    assert (arrangement.refuted, arrangement._listing_left <= BRIEF_EFFORT.listing) == ({0}, all_or_nothing)

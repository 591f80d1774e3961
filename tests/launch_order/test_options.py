import random
from collections import Counter

import pytest

import taktline
from taktline.report.wording import describe_evaluation
from taktline.v1.sequencing_pb2 import SequenceRequest
from taktline.v1.solving_pb2 import EvaluateRequest
from taktline_service.evaluation import evaluate
from taktline_service.solver import sequence, solve
from tests.support.launch_orders import every_overload, random_case


def tow_bars(**fields):
    line = taktline.Line(overrun=25, cycle_time=60)
    line.tasks.add(id="base", times=[50])
    line.tasks.add(id="towbar", times=[20], predecessors=["base"], take_rate=5)
    placements = [{"task": task.id, "station": 1} for task in line.tasks]
    return SequenceRequest(line=line, assignment={"placements": placements}, seed=1, **fields)


def test_five_spaced_tow_bars_give_no_overload():
    launch = sequence(tow_bars(units=100))
    assert (launch.overload, launch.at_take_rates.overload) == (985, 0)
    assert Counter(tuple(unit.options) for unit in launch.at_take_rates.units) == {(): 95, ("towbar",): 5}
    cost = solve(taktline.SolveRequest(line=tow_bars().line)).overrun_cost
    assert (cost.overload, cost.HasField("overload_at_take_rates"), cost.overload_at_take_rates) == (985, True, 0)


def test_the_heavy_ones_among_the_days_orders_are_spaced():
    orders = [{"id": f"A{n}", "model": "default", "options": ["towbar"] * (n < 4)} for n in range(8)]
    listed, spaced = sequence(tow_bars(orders=orders, keep_order=True)), sequence(tow_bars(orders=orders))
    assert (listed.overload, listed.given, [unit.id for unit in listed.units]) == (
        25,
        True,
        [f"A{n}" for n in range(8)],
    )
    assert spaced.overload == 0 and sorted(unit.id for unit in spaced.units) == [f"A{n}" for n in range(8)]


@pytest.mark.parametrize("seed", range(25))
def test_orders_get_the_least_overload_of_a_line_that_has_each_as_a_model(seed):
    request = random_case(rng := random.Random(seed), most_units=5)
    line, as_models = request.line, SequenceRequest()
    as_models.CopyFrom(request)
    # The real models stay, with no demand, since the return is to the first task of any of them.
    for model in as_models.line.models:
        model.demand_share = 0
    firsts = {}
    for placement, task in zip(request.assignment.placements, line.tasks, strict=True):
        for model, time in enumerate(task.times):
            if time:
                firsts.setdefault((placement.station, placement.side, model), task.id)
    for number in range(4):
        model = rng.randrange(len(line.models))
        fitted = [t.id for t in line.tasks if t.times[model] and (t.id in firsts.values() or rng.random() < 0.6)]
        request.orders.add(model=line.models[model].name, options=fitted)
        as_models.line.models.add(name=f"U{number}", demand_share=1)
        for task in as_models.line.tasks:
            task.times.append(task.times[model] * (task.id in fitted))
    launch = sequence(request)
    assert launch.optimal and launch.overload == min(every_overload(as_models).values())


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        (
            {"orders": [{"model": "default", "options": ["base"]}]},
            "order 1 has the option 'base', which is no task with",
        ),
        ({"orders": [{"model": "EV"}]}, "no model 'EV'"),
        ({"orders": [{"model": "default"}], "units": 5}, "the orders say what to launch"),
        ({"keep_order": True}, "there are no orders"),
    ],
)
def test_faulty_orders_are_named(fields, words):
    with pytest.raises(taktline.InvalidInputError, match=words):
        sequence(tow_bars(**fields))


def test_the_chance_of_running_over_is_also_given_at_the_take_rates():
    request = tow_bars()
    request.line.service_level, request.line.tasks[1].std_dev = 50, 5
    evaluation = evaluate(EvaluateRequest(line=request.line, assignment=request.assignment))
    simulation = evaluation.plan.simulation
    assert simulation.chance_of_running_over == pytest.approx(0.1587, abs=simulation.sampling_error)
    assert simulation.chance_at_take_rates == pytest.approx(0.05 * 0.1587, abs=0.002)
    assert f"units, {simulation.chance_at_take_rates:.1%} run over" in " ".join(
        describe_evaluation(request.line, evaluation)
    )

import random

import pytest

from taktline.v1.sequencing_pb2 import SequenceRequest
from taktline.v1.simulating_pb2 import FLOW_UNPACED
from taktline_service.solver import sequence, simulate
from tests.support.simpy_line import simpy_throughput
from tests.support.simulations import exact_cases, fixed_case, serial_line, varied_case


@pytest.mark.parametrize(("asked", "throughput", "buffers"), list(exact_cases()), ids=range(13))
def test_a_known_throughput_is_met_with_the_best_buffers(asked, throughput, buffers):
    asked.precision = 0.4
    output = simulate(asked)
    assert output.throughput == pytest.approx(throughput, rel=0.005) and output.buffers == buffers
    assert output.precise and output.throughput_high - output.throughput_low <= 0.008 * output.throughput
    assert [point.places for point in output.buffer_curve] == list(range(asked.place_buffers + 1)) * bool(
        asked.place_buffers
    )


def test_a_paced_line_with_fixed_times_stops_exactly_for_the_orders_with_overload():
    verdicts = set()
    for seed in range(40):
        request = fixed_case(random.Random(seed))
        request.cycle_time *= 1.25
        for task in request.line.tasks:
            task.take_rate = 100
        output = simulate(request)
        asked = SequenceRequest(line=request.line, assignment=request.assignment, cycle_time=request.cycle_time)
        asked.order.extend(request.order[:] * 30)
        stops = any(station.stopping_line for station in output.stations)
        assert stops == bool(sequence(asked).overload) == (output.throughput * output.cycle_time < 1 - 1e-12), seed
        verdicts.add(stops)
    assert verdicts == {True, False}


@pytest.mark.parametrize("seed", range(16))
def test_fixed_times_give_exactly_what_the_simpy_model_does(seed):
    request = fixed_case(rng := random.Random(seed))
    if seed % 2:
        request.flow = FLOW_UNPACED
        request.buffers.extend(rng.randrange(3) for _ in range(request.assignment.placements[-1].station - 1))
    expected = simpy_throughput(request, 12 * len(request.order), warm_up=60)
    assert simulate(request).throughput == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("seed", [3, 4])
def test_a_two_sided_line_with_options_spread_and_breakdowns_agrees_with_the_simpy_model(seed):
    request = varied_case(random.Random(seed))
    request.precision = 0.5
    assert request.line.two_sided and request.downtime
    assert simulate(request).throughput == pytest.approx(simpy_throughput(request, 1500), rel=0.03)


def test_a_seed_repeats_the_result_on_any_number_of_threads():
    answers = []
    for seed, threads in [(5, 1), (5, 3), (6, 1)]:
        request = serial_line([50, 55, 52], flow="FLOW_UNPACED", distribution="DISTRIBUTION_EXPONENTIAL", precision=2)
        request.seed, request.threads = seed, threads
        answers.append(simulate(request))
        answers[-1].elapsed_seconds = 0
    assert answers[0] == answers[1] and answers[0].throughput != answers[2].throughput


def test_the_default_order_suits_its_own_repetition():
    request = serial_line([1])
    request.line.overrun = 25
    for name, share in {"A": 1, "B": 1, "C": 2}.items():
        request.line.models.add(name=name, demand_share=share)
    request.line.tasks[0].times[:] = [75, 75, 45]
    output = simulate(request)
    assert output.throughput == output.throughput_low == 1 / 60 and output.order[:].count("B") == 25

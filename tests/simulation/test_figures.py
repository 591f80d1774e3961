import math

import pytest

import taktline
from taktline.v1.solving_pb2 import STOP_REASON_CANCELLED
from taktline_service.solver import Stop, simulate
from tests.support.simulations import serial_line


def shares(station):
    return [station.working, station.waiting, station.blocked, station.down]


def test_a_paced_line_stands_for_its_slowest_station():
    output = simulate(serial_line([40, 80], target={"units_per_day": 700, "working_minutes": 480, "shifts": 2}))
    assert (output.period.is_day, output.period.mean, output.period.bad) == (True, 720, 720)
    assert (output.period.demand, output.period.chance_of_meeting_demand, output.bottleneck) == (700, 1, 2)
    assert [shares(each) for each in output.stations] == [[0.5, 0.25, 0.25, 0], [1, 0, 0, 0]]
    assert [each.stopping_line for each in output.stations] == [0, 0.25]


def test_an_unpaced_line_is_blocked_before_its_bottleneck_and_waits_after_it():
    output = simulate(serial_line([25, 50, 40], flow="FLOW_UNPACED", buffers=[3, 1]))
    assert [shares(each) for each in output.stations] == [[0.5, 0, 0.5, 0], [1, 0, 0, 0], [0.8, 0.2, 0, 0]]
    assert (output.throughput_low, output.throughput_high, output.bottleneck) == (1 / 50, 1 / 50, 2)


@pytest.mark.parametrize(
    "entry",
    [
        {"station": 1, "between": 5400, "repair": 600},
        {"station": 1, "availability": 90},
        {"station": 1, "availability": 90, "between": 900},
        {"tool": "press", "availability": 90, "repair": 120},
    ],
)
def test_an_hour_less_of_downtime_at_a_lone_station_gives_an_hours_units(entry):
    request = serial_line([60], downtime=[entry], precision=1)
    request.line.tasks[0].needs.append("press")
    output = simulate(request)
    assert output.period.mean == pytest.approx(432, rel=0.01) and output.stations[0].down == pytest.approx(0.1, rel=0.1)
    assert output.stations[0].units_per_hour_saved == pytest.approx(54, rel=0.02)
    assert any("repair is taken to last 600" in text for text in output.assumptions) == (len(entry) == 2)


def test_the_spread_of_shifts_is_that_of_a_poisson_process():
    request = serial_line([288], flow="FLOW_UNPACED", distribution="DISTRIBUTION_EXPONENTIAL", precision=0.3)
    request.target.units_per_shift = 110
    period = simulate(request).period
    chance = 1 - sum(math.exp(-100) * 100**units / math.factorial(units) for units in range(110))
    assert period.bad == pytest.approx(84, abs=1) and period.chance_of_meeting_demand == pytest.approx(chance, abs=0.02)
    assert sum(bar.share for bar in period.spread if bar.low >= 110) == pytest.approx(period.chance_of_meeting_demand)
    assert sum(bar.share for bar in period.spread) == pytest.approx(1)


def test_a_takts_availability_is_taken_off_only_without_downtime():
    request = serial_line([50], target={"working_minutes": 100, "availability": 90})
    assert simulate(request).period.length == 5400
    request.downtime.add(station=1, between=0)
    assert simulate(request).period.length == 6000


def test_a_stop_keeps_the_estimate_so_far():
    stop, request = Stop(), serial_line([50, 55], distribution="DISTRIBUTION_EXPONENTIAL", precision=0.001)
    output = simulate(request, stop=stop, listener=lambda event: stop.request(STOP_REASON_CANCELLED))
    assert output.interrupted and not output.precise and 0 < output.throughput_low < output.throughput_high


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"downtime": [{"station": 1, "between": 9, "repair": -1}]}, "the repair time of station 1 is -1"),
        ({"downtime": [{"station": 4, "availability": 90}]}, "station 4, but the plan has 3 stations"),
        ({"downtime": [{"tool": "press", "availability": 90}]}, "tool 'press', which no task needs"),
        ({"downtime": [{"station": 1, "repair": 9}]}, "station 1 needs two of"),
        ({"downtime": [{"station": 1, "availability": 0.9}]}, "must be a percentage"),
        ({"downtime": [{"station": 1, "availability": 90}] * 2}, "given twice"),
        ({"downtime": [{"station": 1, "between": 0.01, "repair": 1}]}, "over 100 times a unit"),
        ({"flow": "FLOW_UNPACED", "buffers": [1]}, "1 buffer for 3 stations: give 2"),
        ({"flow": "FLOW_UNPACED", "buffers": [1, -2]}, "the buffer after station 2 is -2"),
        ({"flow": "FLOW_UNPACED", "buffers": [1, 1], "place_buffers": 2}, "not both"),
        ({"buffers": [1, 0]}, "a paced line has no buffers"),
        ({"precision": math.nan}, "the precision"),
        ({"order": ["X"]}, "no model 'X'"),
        ({"target": {"working_minutes": 5000}}, "working minutes"),
    ],
)
def test_bad_input_is_named(fields, words):
    with pytest.raises(taktline.InvalidInputError, match=words):
        simulate(serial_line([50, 50, 50], **fields))


def test_a_task_takes_the_time_of_the_person_who_does_it():
    request = serial_line([40], flow="FLOW_UNPACED")
    request.line.CopyFrom(
        taktline.with_terms(request.line, people=taktline.Upload("people.csv", b"task,Slow\nt1,80%\n"))
    )
    assert simulate(request).throughput == pytest.approx(1 / 50, rel=0.001)

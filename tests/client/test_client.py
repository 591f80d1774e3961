import socket
import subprocess
import sys
import threading

import pytest

import taktline
from taktline import Line, Task
from tests.support.servers import ENDLESS, QUICK, chassis, first_plan


def test_a_line_built_in_code_is_solved(client):
    line = Line(
        tasks=[
            Task(id="frame", times=[40]),
            Task(id="axle", times=[35], predecessors=["frame"]),
            Task(id="wheels", times=[20], predecessors=["axle"]),
        ]
    )
    result = client.solve(line, cycle_time=60, goal="stations")
    assert (result.status, result.station_count) == (taktline.STATUS_OPTIMAL, 2)


def test_the_chassis_line_needs_7_stations_and_14_operators(client):
    result = client.solve(chassis(), cycle_time=60, goal="operators", seed=1)
    assert (result.station_count, result.operator_count, result.seed) == (7, 14, 1)


def test_a_stream_reports_progress_and_plans_and_ends_with_the_result(client):
    *events, last = client.stream(chassis(), **ENDLESS | {"time_limit_seconds": 0.6})
    assert events and all(event.HasField("progress") and not event.HasField("result") for event in events)
    generations = [event.progress.generation for event in events]
    assert generations == sorted(generations)
    assert any(event.best.HasField("plan") for event in events)
    assert [field.name for field, _ in last.ListFields()] == ["result"]
    assert last.result.stop_reason == taktline.STOP_REASON_TIME_LIMIT


def test_stopping_keeps_the_best_plan_and_frees_the_only_worker(client):
    stream = client.stream(chassis(), **ENDLESS)
    first = first_plan(stream)
    result = stream.stop()
    assert result.stop_reason == taktline.STOP_REASON_CANCELLED
    assert 7 <= len(result.plan.stations) <= first.station_count
    assert list(stream)[-1].result == result
    assert client.solve(chassis(), **QUICK, timeout=30).HasField("plan")


def test_another_thread_can_stop_a_stream_that_is_being_read(client):
    stream = client.stream(chassis(), **ENDLESS)
    first_plan(stream)
    threading.Timer(0.05, stream.stop).start()
    assert list(stream)[-1].result.stop_reason == taktline.STOP_REASON_CANCELLED


def test_dropping_a_stream_stops_its_search(client):
    for _ in client.stream(chassis(), **ENDLESS):
        break
    assert client.solve(chassis(), **QUICK, timeout=30).HasField("plan")


def test_a_plan_can_be_checked_against_another_cycle_time(client):
    plan = client.solve(chassis(), **QUICK).plan
    assert client.evaluate(chassis(), plan).valid
    tighter = client.evaluate(chassis(), plan, cycle_time=45)
    assert taktline.VIOLATION_KIND_OVER_CYCLE in {violation.kind for violation in tighter.violations}


def test_bad_input_raises_with_all_its_violations(client):
    line = Line(tasks=[Task(id="weld", times=[-1]), Task(id="paint", times=[5], predecessors=["rinse"])])
    with pytest.raises(taktline.InvalidInputError) as raised:
        client.solve(line, cycle_time=60)
    assert len(raised.value.violations) == 2
    assert all(violation.field.startswith("line.tasks[") for violation in raised.value.violations)
    assert "weld" in str(raised.value) and "rinse" in str(raised.value)
    with pytest.raises(taktline.InvalidInputError, match="weld"):
        client.evaluate(line, taktline.Assignment(), cycle_time=60)


def test_an_absent_server_is_named_in_the_error():
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{unused.getsockname()[1]}"
        with taktline.Client(address) as client, pytest.raises(taktline.UnavailableError, match=address):
            client.solve(chassis(), **QUICK)


def test_importing_the_sdk_loads_neither_grpc_nor_the_service():
    script = "import sys, taktline; print([m for m in ('grpc', 'numba', 'taktline_service') if m in sys.modules])"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"


def test_every_message_and_enum_value_is_exported():
    files = [taktline.Line.DESCRIPTOR.file, taktline.Plan.DESCRIPTOR.file, taktline.Result.DESCRIPTOR.file]
    names = {name for file in files for name in [*file.message_types_by_name, *file.enum_types_by_name]}
    names |= {value.name for file in files for enum in file.enum_types_by_name.values() for value in enum.values}
    assert names - set(taktline.__all__) == {
        "EvaluateRequest",
        "EvaluateResponse",
        "Features",  # which the clients add by themselves
        "SweepResponse",
        "StopSolveRequest",
        "StopSolveResponse",
        "TradeOffResponse",
    }
    assert all(hasattr(taktline, name) for name in taktline.__all__)

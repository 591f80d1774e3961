import contextlib
import threading

import grpc
import psutil
import pytest

import taktline
from taktline._connection import MAX_REQUEST_BYTES
from taktline._requests import solve_request
from taktline.v1.solving_pb2_grpc import BalancerServiceStub
from taktline_service.engines import validate
from taktline_service.server.request_memory import MAX_HELD_BYTES
from tests.support.servers import ENDLESS, QUICK, chassis, first_plan, wait_until
from tests.support.web import ERP, Http
from tests.support.wire import NO_PROXY, call_with_bytes, delimited


@pytest.mark.parametrize("method", ["solve", "create_job"])
def test_the_sdk_names_the_size_limit_without_sending_the_request(server, method):
    client = taktline.Client(server.address)
    with client, pytest.raises(taktline.InvalidInputError, match="64 MiB"):
        getattr(client, method)(taktline.Line(name="x" * MAX_REQUEST_BYTES), cycle_time=60)


def test_a_client_that_reads_nothing_until_it_has_sent_all_still_gets_the_refusal(server, token_server):
    body = bytes(MAX_REQUEST_BYTES + 2**20)
    response = Http(server)("POST /v1/solve", body)
    assert response.status == 413 and "64 MiB" in response.json["message"]
    assert Http(server)("POST /v1/solve", iter([body])).status == 413
    assert Http(token_server)("POST /v1/solve", body, {"Connection": "close"}).status == 401


def in_line(number, entry, times):
    return delimited(1, delimited(number, entry) * times)


MANY_TASKS = in_line(3, b"", 3_000_000)


@pytest.mark.parametrize(
    ("method", "body", "limit"),
    [
        ("BalancerService/Solve", MANY_TASKS, "line.tasks has over 20,000 entries in all, above the limit of 10,000"),
        ("BalancerService/Sweep", in_line(3, b"", 1) * 1_000_000, "limit of 10,000"),
        ("BalancerService/Evaluate", in_line(3, delimited(3, b"") * 1000, 1000), "limit of 100,000"),
        ("JobService/CreateJob", delimited(1, MANY_TASKS), "request.line.tasks has over"),
        ("ScenarioService/CreateScenario", delimited(1, delimited(4, delimited(2, b"") * 10**6)), "limit of 20,000"),
        ("JobService/GetJob", MANY_TASKS[:-1], "not a taktline.v1.GetJobRequest"),
        ("JobService/GetJob", b"\x0a\x05", "not a taktline.v1.GetJobRequest"),
    ],
    ids=["tasks", "merged lines", "arcs", "job", "scenario", "cut short", "small and cut short"],
)
def test_entries_are_counted_before_they_are_built(server, method, body, limit):
    before = resident_megabytes(server)
    call = call_with_bytes(server, method, body)
    assert call.code().name == "INVALID_ARGUMENT" and limit in call.details()
    assert resident_megabytes(server) < before + 100


@pytest.mark.parametrize("route", ["/v1/solve", "/v1/evaluate", "/v1/jobs", "/v1/report", "/page/check"])
def test_json_objects_are_counted_before_they_are_built(server, route):
    body = b'{"line": {"name": "\\"[{", "tasks" : [' + b"{}," * 1_000_000 + b"{}]}}"
    body = b'{"request":%s}' % body if route in ("/v1/jobs", "/v1/report") else body
    response = Http(server)(f"POST {route}", body)
    assert response.status == 400 and "line.tasks has over 20,000 entries" in response.json["message"]


def test_plain_json_values_are_counted_too(server):
    response = Http(server)("POST /v1/sweep", b'{"cycleTimes": [' + b"1," * 8_000_000 + b"1]}")
    assert response.status == 400 and "limit of 7,000,000" in response.json["message"]


def test_refused_calls_keep_no_memory(token_server):
    before = resident_megabytes(token_server)
    too_long = in_line(3, delimited(1, b"x" * 1000), 10_001)
    for _ in range(25):  # 150 MB and 250 MB, so that a leak stands out from the 50 MB that the allocator may keep
        assert call_with_bytes(token_server, "BalancerService/Evaluate", MANY_TASKS).code().name == "UNAUTHENTICATED"
        assert "10,001 tasks" in call_with_bytes(token_server, "BalancerService/Solve", too_long, ERP).details()
    wait_until(lambda: resident_megabytes(token_server) < before + 100, 10)


def test_waiting_calls_of_both_ports_share_one_bound_and_give_their_room_back(server, client):
    large = chassis()  # 53 MB once built, half of it from 2 MB of small entries
    large.tasks[0].needs.extend(["t"] * 800_000)
    large.name = "x" * 25_000_000
    with contextlib.ExitStack() as calls:
        first_plan(calls.enter_context(client.stream(chassis(), **ENDLESS)))
        stub = BalancerServiceStub(calls.enter_context(grpc.insecure_channel(server.address, NO_PROXY)))
        for waiting in range(1, MAX_HELD_BYTES // 53_000_000 + 1):
            calls.callback(stub.Solve(solve_request(large, QUICK)).cancel)
            wait_until(lambda waiting=waiting: server.metric("taktline_solves_waiting") == waiting)
        with pytest.raises(taktline.BusyError, match="limit of 192 MiB"):
            client.solve(large, **QUICK)
        assert Http(server)("POST /v1/evaluate", b" " * 50_000_000).status == 429
        assert Http(server)("GET /v1/jobs").status == 200 and server.is_serving()
    wait_until(lambda: Http(server)("POST /v1/evaluate", b" " * 50_000_000).status != 429)


def test_a_call_that_never_sends_its_request_holds_up_no_other(server, client):
    ended = threading.Event()

    def silence():
        ended.wait()
        yield from ()

    with grpc.insecure_channel(server.address, NO_PROXY) as channel:
        calls = [channel.stream_stream("/taktline.v1.BalancerService/Solve")(silence()) for _ in range(2)]
        assert client.solve(chassis(), **QUICK).station_count
        ended.set()
        assert {call.details() for call in calls} == {"the call ended without a request"}


def test_a_line_with_endless_faults_gets_the_first_of_them():
    line = taktline.Line(tasks=[taktline.Task(id="a", times=[1], predecessors=map(str, range(50_000)))])
    with pytest.raises(taktline.InvalidInputError) as refusal:
        validate(solve_request(line, QUICK))
    assert len(refusal.value.violations) == 10_001 and "more problems" in refusal.value.violations[-1].description


def resident_megabytes(server):
    return psutil.Process(server.process.pid).memory_info().rss / 1e6

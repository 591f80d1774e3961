import json
import re
import subprocess
from pathlib import Path

import grpc
import pytest
from google.rpc import error_details_pb2, status_pb2

import taktline
from taktline import Line, SolveRequest, Task
from taktline._connection import MAX_REQUEST_BYTES
from taktline.v1.solving_pb2_grpc import BalancerServiceStub
from tests.support.servers import ENDLESS, QUICK, TAKTLINE, chassis, first_plan, wait_until


def test_health_checks_answer_while_the_worker_is_busy(server, client):
    with client.stream(chassis(), **ENDLESS) as stream:
        first_plan(stream)
        assert server.is_serving()
        assert server.is_serving("taktline.v1.BalancerService")


def test_another_tool_streams_a_solve_through_reflection(server):
    request = {"line": {"tasks": [{"id": "a", "times": [40]}, {"id": "b", "times": [30]}], "cycleTime": 60}}
    command = [Path(TAKTLINE).with_name("buf"), "curl", "--protocol", "grpc", "--http2-prior-knowledge"]
    url = f"http://{server.address}/taktline.v1.BalancerService/Solve"
    output = subprocess.check_output([*command, "-d", json.dumps(request), url], text=True, timeout=60)
    last = json.loads(output[output.rfind("\n{") + 1 :])
    assert last["result"]["stationCount"] == 2


def test_bad_input_is_invalid_argument_with_standard_details(server):
    channel = grpc.insecure_channel(server.address, [("grpc.enable_http_proxy", 0)])
    with channel, pytest.raises(grpc.RpcError) as raised:
        list(BalancerServiceStub(channel).Solve(SolveRequest()))
    assert raised.value.code() == grpc.StatusCode.INVALID_ARGUMENT
    status = status_pb2.Status.FromString(dict(raised.value.trailing_metadata())["grpc-status-details-bin"])
    assert status.message == raised.value.details()
    assert any(detail.Is(error_details_pb2.BadRequest.DESCRIPTOR) for detail in status.details)


def test_too_many_violations_are_cut_and_counted(client):
    line = Line(tasks=[Task(id=f"{'组装' * 10}{index}", times=[-1]) for index in range(80)])
    with pytest.raises(taktline.InvalidInputError) as raised:
        client.solve(line, cycle_time=60)
    *listed, rest = raised.value.violations
    assert len(listed) + int(re.search(r"and (\d+) more", rest.description)[1]) == 80


def test_a_large_bad_line_is_refused_while_the_worker_is_busy(client):
    line = Line(tasks=[Task(id=f"task {index}", times=[1]) for index in range(3000)])
    line.tasks[0].predecessors.append("nowhere")
    with client.stream(chassis(), **ENDLESS) as stream:
        first_plan(stream)
        with pytest.raises(taktline.InvalidInputError, match="nowhere"):
            client.solve(line, cycle_time=60, timeout=30)


def test_an_oversized_request_is_bad_input_and_names_the_limit(client):
    with pytest.raises(taktline.InvalidInputError, match=str(MAX_REQUEST_BYTES)):
        client.solve(Line(name="x" * MAX_REQUEST_BYTES), cycle_time=60)


def test_the_best_plan_comes_before_the_deadline(client):
    result = client.solve(chassis(), **ENDLESS, timeout=1.5)
    assert result.stop_reason == taktline.STOP_REASON_DEADLINE
    assert result.HasField("plan")


def test_a_deadline_that_passes_in_the_queue_is_an_error(client):
    with client.stream(chassis(), **ENDLESS) as stream:
        first_plan(stream)
        with pytest.raises(taktline.DeadlineExceededError):
            client.solve(chassis(), **QUICK, timeout=0.2)
    assert client.solve(chassis(), **QUICK, timeout=30).HasField("plan")


@pytest.mark.parametrize(("asked", "used"), [(None, 2), (1, 1), (16, 2)])
def test_threads_default_to_the_workers_and_are_capped_there(client, asked, used):
    assert client.solve(chassis(), **QUICK, threads=asked).threads == used


def test_a_solve_is_logged_under_one_request_id(server, client):
    client.solve(chassis(), **QUICK)
    request_id = server.logged("solve started")[-1]["request_id"]
    assert server.logged("solve ended")[-1]["request_id"] == request_id
    ended = wait_until(lambda: [entry for entry in server.logged("call ended") if entry["request_id"] == request_id])
    assert (ended[0]["method"], ended[0]["code"]) == ("Solve", "OK")

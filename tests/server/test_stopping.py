import asyncio
import json
import signal
import subprocess
import uuid
from concurrent.futures import ThreadPoolExecutor

import pytest

import taktline
from tests.support.servers import CHASSIS, ENDLESS, TAKTLINE, chassis, first_plan, wait_until
from tests.support.web import ERP, MES, Http, chassis_request


def is_from_the_search_itself(result):
    """A result made from the events lacks the generations between them."""
    return [point.generation for point in result.history[:2]] == [0, 1]


def test_stop_gives_the_searchs_own_result_and_not_the_last_plan_streamed(client):
    stream = client.stream(chassis(), **ENDLESS)
    first_plan(stream), next(stream)
    result = stream.stop()
    assert result.stop_reason == taktline.STOP_REASON_CANCELLED and is_from_the_search_itself(result)
    assert result.smoothness == pytest.approx(result.history[-1].smoothness)


def test_so_does_the_asyncio_client(server):
    async def scenario():
        async with taktline.AsyncClient(server.address) as client, client.stream(chassis(), **ENDLESS) as stream:
            await anext(stream), await anext(stream)
            return await stream.stop()

    assert is_from_the_search_itself(asyncio.run(scenario()))


def test_sigterm_to_a_remote_solve_gives_the_best_plan(server):
    options = ["--cycle-time", "60", "--algorithm", "paper-ga", "--generations", "1000000", "--json"]
    command = [TAKTLINE, "solve", CHASSIS, "--server", server.address, *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        next(line for line in process.stderr if "stations" in line)
        process.send_signal(signal.SIGTERM)
        result = json.loads(process.communicate(timeout=30)[0])
    assert (process.returncode, result["stopReason"]) == (0, "STOP_REASON_CANCELLED") and result["plan"]


def test_only_its_own_caller_can_stop_a_search_also_over_http(token_server):
    erp, solve_id = Http(token_server, ERP), uuid.uuid4().hex
    stop = {"solveId": solve_id}
    started = len(token_server.logged("solve started"))
    with ThreadPoolExecutor(1) as thread:
        body = chassis_request(**ENDLESS | {"time_limit_seconds": 30})
        answer = thread.submit(erp, "POST /v1/solve", body, {"Taktline-Solve-Id": solve_id})
        wait_until(lambda: len(token_server.logged("solve started")) > started)
        assert Http(token_server, MES)("POST /v1/solve/stop", stop).json == {"found": False}
        assert erp("POST /v1/solve/stop", stop).json == {"found": True}
        assert answer.result().json["result"]["stopReason"] == "STOP_REASON_CANCELLED"
    assert erp("POST /v1/solve/stop", stop).json == {"found": False}

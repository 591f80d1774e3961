import asyncio
import random
from contextlib import suppress

import pytest
from google.protobuf.json_format import MessageToDict

import taktline
from tests.support.launch_orders import every_overload, random_case
from tests.support.web import ERP, Http


def long_search():
    """Twelve models and 600 units, which no proof ends."""
    rng, request = random.Random(1), taktline.SequenceRequest(cycle_time=100, units=600, time_limit_seconds=600)
    request.line.overrun = 25
    request.line.models.extend(taktline.Model(name=f"M{model}") for model in range(12))
    for station in range(1, 21):
        request.line.tasks.add(id=str(station), times=[rng.randint(75, 125) for _ in range(12)])
        request.assignment.placements.add(task=str(station), station=station)
    return request


def test_both_clients_get_the_best_order(server, client):
    request = random_case(random.Random(3))
    truth = every_overload(request)
    worst = max(truth, key=truth.get)

    async def judge():
        async with taktline.AsyncClient(server.address) as other:
            return await other.sequence(request, order=worst)

    best = client.sequence(request.line, request.assignment, cycle_time=request.cycle_time)
    assert best.overload == min(truth.values()) < asyncio.run(judge()).overload == truth[worst]
    with pytest.raises(taktline.InvalidInputError, match="no model 'X'"):
        client.sequence(request, order=["X"])


def test_a_ratio_is_repeated_to_the_least_number_of_units(client):
    line = taktline.Line(models=[{"name": "A", "demand_share": 1}, {"name": "B", "demand_share": 2}], cycle_time=5)
    line.tasks.add(id="a", times=[1, 1])
    plan = taktline.Assignment(placements=[{"task": "a", "station": 1}])
    assert [len(client.sequence(line, plan, min_units=least).order) for least in (None, 100)] == [3, 102]
    with pytest.raises(taktline.InvalidInputError, match="least number of units"):
        client.sequence(line, plan, min_units=-1)


def test_a_deadline_brings_the_best_order_so_far_and_frees_the_worker(client):
    # The server keeps back a share of the timeout for answering, and a busy machine needs a larger one.
    for timeout in (1, 6, 20):
        with suppress(taktline.DeadlineExceededError):
            answer = client.sequence(long_search(), timeout=timeout)
            break
    else:
        pytest.fail("no order came before any deadline")
    assert answer.interrupted and len(answer.order) == 600
    assert answer.overload_lower_bound <= answer.overload <= answer.even_spread_overload
    assert client.sequence(long_search(), units=2, timeout=30).optimal


def test_the_route_needs_a_token_and_is_counted(token_server):
    request = random_case(random.Random(3))
    assert Http(token_server)("POST /v1/sequence", MessageToDict(request)).status == 401
    http = Http(token_server, ERP)
    answer = http("POST /v1/sequence", MessageToDict(request)).json["launchOrder"]
    assert answer["overload"] == min(every_overload(request).values())
    assert b'taktline_calls_total{code="OK",method="Sequence"} 1.0' in http("GET /metrics").content

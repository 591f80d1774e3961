import asyncio

import pytest
from google.protobuf.json_format import MessageToDict

import taktline
from tests.support.simulations import serial_line
from tests.support.web import Http


def endless():
    return serial_line([50, 55], distribution="DISTRIBUTION_EXPONENTIAL", precision=0.001, time_limit_seconds=600)


def test_both_clients_and_http_get_the_same_answer(server, client):
    request = serial_line([40, 80], flow="FLOW_UNPACED", buffers=[2])

    async def ask():
        async with taktline.AsyncClient(server.address) as other:
            return await other.simulate(request)

    by_keywords = client.simulate(request.line, request.assignment, cycle_time=60, flow="unpaced", buffers=[2])
    over_http = Http(server)("POST /v1/simulate", MessageToDict(request)).json["result"]
    assert by_keywords.throughput == asyncio.run(ask()).throughput == over_http["throughput"] == 1 / 80
    with pytest.raises(taktline.InvalidInputError, match="flow cannot be"):
        client.simulate(request, flow="fast")
    with pytest.raises(taktline.InvalidInputError, match="2 buffers for 2 stations"):
        client.simulate(request, buffers=[1, 1])


def test_a_deadline_keeps_the_estimate_so_far(client):
    output = client.simulate(endless(), timeout=1.5)
    assert output.interrupted and 0 < output.throughput_low < output.throughput_high


def test_leaving_the_stream_frees_the_worker(client):
    def leave(so_far):
        raise InterruptedError(so_far.units)

    with pytest.raises(InterruptedError):
        client.simulate(endless(), on_progress=leave)
    assert client.simulate(serial_line([40]), timeout=30).precise


def test_the_page_has_its_tables_read_against_the_line(server):
    line, http = b'{"stationNames": ["OP10"], "timeUnit": "min"}', Http(server)
    route = f"POST /page/downtime?lineSize={len(line)}"
    read = http(route, line + b"station,MTBF (h),MTTR,remark\nOP10,2,5,old")
    assert read.json == {"entries": [{"station": 1, "between": 120, "repair": 5}], "notes": ["Not used: remark."]}
    assert "the repair time '-5' is negative" in http(route, line + b"station,MTBF,MTTR\n1,2,-5").json["message"]
    assert http("POST /page/orders?lineSize=999", line).status == 400

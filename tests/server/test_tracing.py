import contextvars
import uuid

import pytest

import taktline
from taktline_service import tracing
from tests.support.servers import wait_until
from tests.support.shared_lines import small_line

TRACE, PARENT = "4bf92f3577b34da6a3ce929d0e0e4736", "00f067aa0ba902b7"
VALID = f"00-{TRACE}-{PARENT}-01"


def causes_after(*headers):
    return contextvars.Context().run(lambda: tracing.log_trace(headers) or tracing.causes())


@pytest.mark.parametrize("header", [VALID, f" {VALID}\t", f"cc-{TRACE}-{PARENT}-f1-more"])
def test_a_valid_traceparent_is_taken_also_of_a_later_version(header):
    assert causes_after(header) == {"trace_id": TRACE, "trace_flags": "01"}


@pytest.mark.parametrize(
    "headers",
    [
        [],
        [VALID, VALID],
        [VALID.upper()],
        [VALID + "-more"],
        [VALID + "\n"],
        [VALID[:-1]],
        [f"ff-{TRACE}-{PARENT}-01"],
        [f"cc-{TRACE}-{PARENT}-01more"],
        [VALID.replace(TRACE, "0" * 32)],
        [VALID.replace(PARENT, "0" * 16)],
    ],
)
def test_an_invalid_traceparent_is_ignored(headers):
    assert causes_after(*headers) == {}


def test_the_work_that_a_call_causes_is_logged_with_its_trace_its_scenario_and_its_line(server):
    def logged(event, **fields):
        wanted = (fields | {"trace_id": trace}).items()
        return wait_until(lambda: any(wanted <= entry.items() for entry in server.logged(event)))

    trace, request = uuid.uuid4().hex, small_line()
    request.line.based_on = "Türen@3"
    with taktline.Client(server.address, traceparent=lambda: VALID.replace(TRACE, trace)) as client:
        client.solve(request)
        assert logged("solve ended", method="Solve", line="Türen")
        scenario = client.create_scenario("traced", request)
        job = client.wait_for_job(client.create_job(request, scenario_id=scenario.id).id, timeout=60)
        for event in ("job started", "solve ended", "job ended"):
            assert logged(event, job_id=job.id, scenario_id=scenario.id, line="Türen")
        trace = uuid.uuid4().hex
        client.delete_scenario(client.get_scenario(scenario.id).id)
        assert logged("call ended", method="GetScenario", scenario_id=scenario.id)
        with pytest.raises(taktline.NotFoundError):
            client.get_line("no such line")
        assert logged("call ended", method="GetLine", line="no such line")
    for invalid in ("nonsense", "späť\n"):
        with taktline.Client(server.address, traceparent=invalid) as client:
            assert client.solve(request).HasField("plan")
        assert "trace_id" not in server.logged("solve started")[-1]

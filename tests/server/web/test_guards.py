import contextlib
import re
import socket
import ssl
from urllib.parse import urlsplit

import pytest
import trustme

import taktline
from taktline._connection import MAX_REQUEST_BYTES
from taktline_service.server.request_memory import MAX_HELD_BYTES
from taktline_service.server.settings import Settings
from taktline_service.server.web.app import web_routes
from taktline_service.server.web.gateway import Gateway
from tests.support.servers import ENDLESS, QUICK, chassis, wait_until
from tests.support.web import ERP, MES, Http, chassis_request, events, reason

# Taken from the code, so that a new route cannot be forgotten here.
ROUTES = {
    f"{min(route.methods)} {route.path}": route
    for route in web_routes(Gateway(None, None), None, None)
    if not re.fullmatch(r"/|/openapi.json|/page/[\w/-]+\.\w+", route.path) or "POST" in route.methods
}


@pytest.fixture(scope="module")
def erp_job(token_server):
    with taktline.Client(token_server.address, token=ERP) as client:
        return client.wait_for_job(client.create_job(chassis(), **QUICK).id, timeout=30)


@pytest.mark.parametrize("route", ROUTES)
def test_every_route_refuses_a_missing_or_wrong_token(token_server, erp_job, route):
    for token in (None, "bad-0123456789abcdef"):
        response = Http(token_server, token)(route.format(id=erp_job.id, name="L", number=1))
        assert reason(response) == (401, "UNAUTHENTICATED") and response.headers["www-authenticate"] == "Bearer"


@pytest.mark.parametrize("route", [route for route in ROUTES if "jobs/{id}" in route])
def test_every_route_refuses_another_callers_job(token_server, erp_job, route):
    assert reason(Http(token_server, MES)(route.format(id=erp_job.id), {})) == (404, "JOB_NOT_FOUND")
    assert Http(token_server, ERP)(f"GET /v1/jobs/{erp_job.id}").status == 200


def test_a_list_holds_only_the_callers_jobs_and_the_log_no_token(token_server, erp_job):
    assert erp_job.id.encode() in Http(token_server, ERP)("GET /v1/jobs").content
    assert erp_job.id.encode() not in Http(token_server, MES)("GET /v1/jobs").content
    assert "0123456789abcdef" not in token_server.log_path.read_text()


@pytest.mark.parametrize("route", ["POST /v1/solve", "POST /v1/jobs", "POST /page/read"])
def test_an_oversized_upload_is_refused_before_any_of_it_is_sent(server, route):
    response = Http(server)(route, headers={"Content-Length": str(MAX_REQUEST_BYTES + 1)})
    assert response.status == 413 and "64 MiB" in response.json["message"]


def test_an_upload_of_unstated_size_is_cut_off_at_the_limit(server):
    mebibyte, sent = b"100000\r\n" + b"x" * 2**20 + b"\r\n", 0
    with socket.create_connection(("127.0.0.1", urlsplit(server.http).port), 30) as connection:
        connection.sendall(b"POST /page/read HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n")
        with pytest.raises(ConnectionError):
            while sent < 2 * MAX_REQUEST_BYTES:
                connection.sendall(mebibyte)
                sent += 2**20
        assert sent >= MAX_REQUEST_BYTES and connection.recv(100).startswith(b"HTTP/1.1 413")


def test_open_uploads_are_bounded_together_and_give_their_room_back(server):
    http, large = Http(server), b" " * 2**17 + b"{}"
    head = f"POST /page/read HTTP/1.1\r\nHost: localhost\r\nContent-Length: {MAX_REQUEST_BYTES}\r\n\r\n".encode()
    with contextlib.ExitStack() as uploads:
        for _ in range(MAX_HELD_BYTES // MAX_REQUEST_BYTES):
            upload = uploads.enter_context(socket.create_connection(("127.0.0.1", urlsplit(server.http).port), 30))
            upload.sendall(head + bytes(MAX_REQUEST_BYTES - 1))
        for _ in range(200):  # Each small call gives the server a turn to take in the uploads' last bytes.
            assert http("GET /healthz").status == 200
        refused = http("POST /v1/evaluate", large)
        assert reason(refused) == (429, "QUEUE_FULL") and refused.headers["retry-after"] == "1"
        assert http("POST /v1/evaluate", {}).status == 400
    wait_until(lambda: http("POST /v1/evaluate", large).status == 400)


def test_a_server_with_no_tokens_answers_to_no_foreign_name_but_its_probes_do(server, token_server):
    http, foreign = Http(server), {"Host": "foreign.example:8080"}
    for route in ("GET /", "GET /v1/jobs", "POST /page/read"):
        assert reason(http(route, headers=foreign)) == (403, "HOST_NOT_ALLOWED")
    assert [http(f"GET {path}", headers=foreign).status for path in ("/healthz", "/readyz", "/metrics")] == [200] * 3
    assert [http("GET /v1/jobs", headers={"Host": host}).status for host in ("localhost:1", "[::1]:1")] == [200] * 2
    assert Http(token_server, ERP)("GET /v1/jobs", headers=foreign).status == 200


def test_a_listed_host_name_is_answered(start_server):
    http = Http(start_server("--workers", "1", env={"TAKTLINE_HTTP_HOSTS": "Planning.example, taktline"}))
    assert http("GET /", headers={"Host": "planning.example", "Origin": "https://planning.example"}).status == 200
    assert http("GET /", headers={"Host": "planning.example.foreign.example"}).status == 403


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://foreign.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "image"},
    ],
)
def test_a_foreign_page_is_refused(server, headers):
    for route in ("POST /v1/jobs", "GET /v1/jobs", "OPTIONS /v1/jobs"):
        response = Http(server)(route, {}, headers)
        assert reason(response) == (403, "ORIGIN_NOT_ALLOWED") and "access-control-allow-origin" not in response.headers


def test_a_link_from_another_site_opens_the_page(server):
    assert Http(server)("GET /", headers={"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}).status == 200


def test_a_listed_origin_passes_its_preflight_and_still_needs_a_token(token_server):
    origin = {"Origin": "https://mes.example"}
    answers = [Http(token_server)("OPTIONS /v1/jobs", headers=origin)]
    answers += [Http(token_server, token)("GET /v1/jobs", headers=origin) for token in (None, MES)]
    assert [each.status for each in answers] == [204, 401, 200]
    assert {each.headers["access-control-allow-origin"] for each in answers} == {"https://mes.example"}
    assert "Authorization" in answers[0].headers["access-control-allow-headers"]


@pytest.mark.parametrize("setting", [{"http_origins": "*"}, {"http_origins": "a.example"}, {"http_hosts": "a:80"}])
def test_a_host_or_origin_that_could_never_match_is_refused(setting):
    with pytest.raises(ValueError, match="must be"):
        Settings(**setting)


def test_a_certificate_names_the_same_caller_on_both_ports_and_a_solve_outlasts_a_shutdown(start_server, tmp_path):
    authority = trustme.CA()
    authority.cert_pem.write_to_path(ca := tmp_path / "ca.pem")
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(own := tmp_path / "server.pem")
    server = start_server("--workers", "1", "--tls-cert", own, "--tls-key", own, "--tls-client-ca", ca)
    server.wait_until_ready()
    assert reason(Http(server, tls=ssl.create_default_context(cafile=ca))("GET /v1/jobs")) == (401, "UNAUTHENTICATED")

    for certificate in (authority.issue_cert("erp.example", common_name="erp"), authority.issue_cert("mes.example")):
        certificate.private_key_and_cert_chain_pem.write_to_path(pem := tmp_path / "caller.pem")
        with taktline.Client(server.address, tls_ca=ca, tls_cert=pem, tls_key=pem) as client:
            job = client.create_job(chassis(), **QUICK)
        tls = ssl.create_default_context(cafile=ca)
        tls.load_cert_chain(pem)
        http = Http(server, tls=tls)
        assert [each["id"] for each in http("GET /v1/jobs").json["jobs"]] == [job.id]

    with http.open("POST /v1/solve", chassis_request(**ENDLESS), {"Accept": "text/event-stream"}) as response:
        stream = events(response)
        next(event for event in stream if "best" in event["data"])
        server.process.terminate()
        *_, last = stream
    assert last["data"]["result"]["stopReason"] == "STOP_REASON_SHUTDOWN"
    assert server.process.wait(30) == 0

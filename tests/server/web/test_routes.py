import io
import json
from itertools import islice

import openpyxl
import pytest
from google.protobuf.json_format import MessageToDict, ParseDict

import taktline
from taktline.v1 import jobs_pb2, solving_pb2
from taktline_service.server.web.bindings import BINDINGS
from tests.support.servers import ENDLESS, QUICK, chassis, wait_until
from tests.support.web import Http, chassis_request, events, reason

STREAM = {"Accept": "text/event-stream"}
PAIR = {"tasks": [{"id": "a", "times": [4]}, {"id": "b", "times": [5], "predecessors": ["a"]}]}


@pytest.fixture
def http(server):
    return Http(server)


def test_solve_gives_the_plan_that_the_rpc_gives(http, client):
    answer = ParseDict(http("POST /v1/solve", chassis_request(**QUICK)).json, solving_pb2.SolveResponse())
    assert answer.result.station_count and answer.result.plan == client.solve(chassis(), **QUICK).plan


def test_a_streamed_solve_stops_when_its_caller_leaves(http, server):
    with http.open("POST /v1/solve", chassis_request(**ENDLESS), STREAM) as response:
        assert any("best" in event["data"] for event in islice(events(response), 50))
        assert server.metric("taktline_solves_running") == 1
    wait_until(lambda: server.metric("taktline_solves_running") == 0)


def test_a_solve_returns_its_best_plan_before_the_timeout(http):
    result = http("POST /v1/solve?timeoutSeconds=1.5", chassis_request(**ENDLESS)).json["result"]
    assert result["stopReason"] == "STOP_REASON_DEADLINE" and result["stationCount"] >= 7


def test_evaluate_names_the_broken_rule(http):
    placements = [{"task": "a", "station": 2}, {"task": "b", "station": 1}]
    answer = http("POST /v1/evaluate", {"line": PAIR, "assignment": {"placements": placements}, "cycleTime": 9}).json
    assert answer["evaluation"]["valid"] is False
    assert [each["kind"] for each in answer["evaluation"]["violations"]] == ["VIOLATION_KIND_PREDECESSOR_DOWNSTREAM"]


def test_a_sweep_streams_its_points_or_gives_only_its_result(http):
    request = {"line": PAIR, "cycleTimes": [5, 9]}
    with http.open("POST /v1/sweep", request, STREAM) as response:
        assert [list(event["data"]) for event in events(response)] == [["point"], ["point"], ["result"]]
    assert [point["stationCount"] for point in http("POST /v1/sweep", request).json["result"]["points"]] == [2, 1]


@pytest.mark.parametrize("headers", [{}, STREAM])
def test_bad_input_gets_the_violations_that_the_rpc_gives(http, client, headers):
    with pytest.raises(taktline.InvalidInputError) as raised:
        client.solve(chassis(), cycle_time=30)
    response = http("POST /v1/solve", chassis_request(cycle_time=30), headers)
    assert reason(response) == (400, "INVALID_INPUT")
    assert response.json["details"][1]["fieldViolations"] == [each._asdict() for each in raised.value.violations]


@pytest.mark.parametrize(
    ("route", "body", "named"),
    [
        ("POST /v1/solve", b"", "must be an object"),
        ("POST /v1/solve", b"{", "JSON"),
        ("POST /v1/solve", b"\xff", "utf-8"),
        ("POST /v1/solve", b'{"line": 3}', "JSON"),
        ("POST /v1/solve", b'{"line": {"name": "\\ud800"}}', "JSON"),
        ("POST /v1/solve", b'{"\\ud800": 1}', "JSON"),
        ("POST /v1/solve", b'{"options": {"cycleTme": 6}}', "cycleTme"),
        pytest.param("POST /v1/jobs", b'{"labels": ' + b"[" * 100_000, "JSON", id="nested"),
        ("POST /v1/solve?timeoutSeconds=nan", b"{}", "timeoutSeconds"),
        ("GET /v1/jobs?page_sise=3", None, "pageSize"),
        ("GET /v1/jobs?pageSize=many", None, "pageSize"),
        ("GET /v1/jobs?state=done", None, "state"),
        ("GET /v1/jobs?label=plant", None, "KEY=VALUE"),
        ("GET /v1/jobs/1?includeRequest=maybe", None, "includeRequest"),
        ("GET /v1/jobs/1/events?afterSequence=-1", None, "afterSequence"),
        ('POST /page/read?options={"arcs":"arcs.csv"}', b"task,time", "arcs"),
    ],
)
def test_a_malformed_request_is_refused_with_its_cause(http, route, body, named):
    response = http(route, body)
    assert response.status == 400 and named in response.json["message"]


def test_an_unknown_route_or_verb_is_refused_in_json(http):
    assert reason(http("GET /v1/plants")) == (404, "NO_SUCH_ROUTE")
    assert reason(http("GET /v1/pla%0Ants")) == (404, "NO_SUCH_ROUTE")
    assert reason(http("GET /v1/solve")) == (405, "NO_SUCH_ROUTE")
    assert http("PUT /v1/jobs").headers["allow"] == "GET, HEAD, POST"


def test_a_large_request_is_parsed_as_a_small_one_is(http, client):
    line = chassis()
    line.tasks[0].name = "Ω" * 50_000
    request = chassis_request(**QUICK) | {"line": MessageToDict(line)}
    job = http("POST /v1/jobs", {"request": request}).json["job"]
    assert http(f"GET /v1/jobs/{job['id']}?includeRequest=true").json["job"]["request"]["line"]["tasks"][0]["name"]
    assert client.get_job(job["id"], include_request=True).request.line == line
    client.delete_job(job["id"])


@pytest.mark.parametrize("path", [each.path for each in BINDINGS.values() if each.has_body and each.verb == "POST"])
def test_every_route_answers_a_large_body_as_it_does_a_small_one(http, path):
    small, large = (http(f"POST {path.format(name='L', number=1)}", b"{}" + b" " * size) for size in (0, 50_000))
    assert (large.status, large.json) == (small.status, small.json)


def test_a_job_is_created_once_listed_stopped_exported_and_deleted(http):
    creation = {"request": chassis_request(**ENDLESS), "requestId": "over http", "labels": {"port": "a=b"}}
    job_id = http("POST /v1/jobs", creation).json["job"]["id"]
    path = f"/v1/jobs/{job_id}"
    assert http("POST /v1/jobs", creation).json["job"]["id"] == job_id
    assert reason(http("POST /v1/jobs", creation | {"labels": {}})) == (409, "REQUEST_ID_REUSED")
    wait_until(lambda: "plan" in http(f"GET {path}").json["job"].get("result", {}))
    listed = http("GET /v1/jobs?label=port=a=b&state=JOB_STATE_RUNNING&pageSize=5").json
    assert [job.id for job in ParseDict(listed, jobs_pb2.ListJobsResponse()).jobs] == [job_id]

    waiting = http("POST /v1/jobs", {"request": chassis_request(**QUICK)}).json["job"]["id"]
    assert "no result yet" in http(f"GET /v1/jobs/{waiting}/report").json["message"]
    assert http(f"DELETE /v1/jobs/{waiting}").json == {}
    assert reason(http(f"GET /v1/jobs/{waiting}")) == (404, "JOB_NOT_FOUND")

    job = http(f"POST {path}/cancel").json["job"]
    assert job["state"] == "JOB_STATE_CANCELLED"
    report = http(f"GET {path}/report")
    assert f"{job['result']['stationCount']} stations".encode() in report.content
    assert report.headers["content-security-policy"].startswith("sandbox")
    assert http(f"GET {path}/work-sheets").content.count(b"<article") == job["result"]["operatorCount"]
    workbook = http(f"GET {path}/workbook")
    assert "chassis-plan.xlsx" in workbook.headers["content-disposition"]
    assert "Summary" in openpyxl.load_workbook(io.BytesIO(workbook.content)).sheetnames


def test_events_resume_after_the_last_event_id_with_no_gap_or_repeat(http, client):
    job = client.create_job(chassis(), **ENDLESS)
    route = f"GET /v1/jobs/{job.id}/events?afterSequence=0"
    with http.open(route) as response:
        before = list(islice(events(response), 3))
    ended = client.cancel_job(job.id)
    with http.open(route, headers={"Last-Event-ID": before[-1]["id"]}) as response:
        after = list(events(response))
    assert [int(event["id"]) for event in before + after] == list(range(1, ended.sequence + 1))
    assert after[-1]["data"]["job"]["state"] == "JOB_STATE_CANCELLED"
    assert http(route, headers={"Last-Event-ID": after[-1]["id"]}).status == 204


def test_a_failure_during_a_stream_is_its_last_event(http, client):
    job = client.create_job(chassis(), **ENDLESS)
    with http.open(f"GET /v1/jobs/{job.id}/events") as response:
        client.delete_job(job.id)
        *_, last = events(response)
    assert last["event"] == "error" and "JOB_NOT_FOUND" in json.dumps(last["data"])


def test_an_upload_comes_back_as_a_clean_table(server, tmp_path):
    response = Http(server)("POST /page/clean?name=line.csv", b"Op;Duration;Predecessors\na;2,5;\nb;3;a\n")
    (path := tmp_path / "clean.xlsx").write_bytes(response.content)
    tasks = taktline.read_line(path).tasks
    assert [(task.id, task.times, task.predecessors) for task in tasks] == [("a", [2.5], []), ("b", [3], ["a"])]

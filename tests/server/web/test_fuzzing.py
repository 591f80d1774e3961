"""Schemathesis against a real server: no 500, and no answer that the description does not allow.

Made-up requests seldom pass validation or name what exists. So each operation also gets a sound request, and
that request with the made-up ones' further fields.
"""

import copy

import hypothesis
import jsonschema
import pytest
import requests
from google.protobuf.json_format import MessageToDict
from hypothesis import strategies as st

from tests.support.description import DESCRIPTION, OPERATIONS, erp_server, resolved
from tests.support.receivers import Listener, receiver_table
from tests.support.seeds import seeds
from tests.support.small_team import PLAN, team
from tests.support.web import ERP, Http, reason

pytestmark = pytest.mark.system

EXAMPLES = 3  # for each operation, both within its schema and outside it
CHECKS = [
    "status_code_conformance",
    "content_type_conformance",
    "response_headers_conformance",
    "response_schema_conformance",
]


@pytest.fixture(scope="module")
def listener():
    with Listener() as listener:
        yield listener


@pytest.fixture(scope="module")
def served(tmp_path_factory, listener):
    folder = tmp_path_factory.mktemp("fuzzed")
    (folder / "receivers").write_text(receiver_table("erp", listener.url))
    with erp_server(folder, "--receivers", "receivers") as server:
        yield server


@pytest.fixture(scope="module")
def schema(served):
    import schemathesis  # Here, since every run of pytest imports this module.

    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("no_proxy", "127.0.0.1")
        yield schemathesis.openapi.from_url(f"{served.http}/openapi.json")


@pytest.fixture(scope="module")
def small_schema():
    """To make requests from. One with every field set is slow to make, and is refused for the first of them."""
    import schemathesis

    description = copy.deepcopy(DESCRIPTION)
    for message in description["components"]["schemas"].values():
        if "properties" in message:
            message |= {"maxProperties": len(message.get("required", ())) + 2, "additionalProperties": False}
            for field in message["properties"].values():
                field |= {"array": {"maxItems": 2}, "object": {"maxProperties": 2}}.get(field.get("type"), {})
    return schemathesis.openapi.from_dict(description)


class Sound:
    """Makes sound requests, and the jobs, scenarios and revisions that they name."""

    def __init__(self, server):
        self.http = Http(server, ERP)
        self.line = {"tasks": [{"id": task, "times": [4]} for task in "abcd"]}
        placements = [{"task": task, "station": 1 + at // 2} for at, task in enumerate("abcd")]
        self.assignment = {"placements": placements, "cycleTime": 12}
        self.request = {"line": self.line, "options": {"cycleTime": 12, "goal": "OBJECTIVE_STATIONS"}}
        self.job = self.new_job()
        checked = self.http("POST /v1/evaluate", {"line": self.line, "assignment": self.assignment})
        self.contents = {"request": self.request, "plan": checked.json["evaluation"]["plan"]}
        self.new_revision()
        assert self.http("POST /v1/lines/L/revisions/1/approve").status == 200

    def new_job(self, creation=None):
        job = self.http("POST /v1/jobs", creation or {"request": self.request}).json["job"]
        self.http(f"GET /v1/jobs/{job['id']}/events")
        return job

    def new_revision(self):
        return self.http("POST /v1/lines/L/revisions", self.contents).json["revision"]

    def parts(self, name):
        """The path's parameters, and the fields of the body."""
        route, operation = OPERATIONS[name]
        known = {"name": "L", "number": self.new_revision()["number"] if name == "ApproveRevision" else 1}
        scenario = self.contents | {"name": "S"}
        if "/jobs/{id}" in route:
            known["id"] = (self.new_job() if name == "DeleteJob" else self.job)["id"]
        elif "/scenarios/{id}" in route:
            scenario = self.http("POST /v1/scenarios", {"scenario": scenario}).json["scenario"]
            known["id"] = scenario["id"]
        fields = self.contents | {
            "line": self.line,
            "assignment": self.assignment,
            "startingPlan": self.assignment,
            "scenario": scenario,
            "today": self.request,
            "tasks": self.line,
            "before": {"line": self.line, "plan": self.assignment},
            "options": {} if name == "Sweep" else self.request["options"],
            "timeLimitSeconds": 0.2,
            "cycleTimes": [12],
        }
        if name in ("Staff", "Train"):
            fields |= {"line": MessageToDict(team()), "assignment": MessageToDict(PLAN)}
        path = {key: value for key, value in known.items() if f"{{{key}}}" in route}
        return path, {key: fields[key] for key in body_schema(operation).get("properties", ()) if key in fields}


@pytest.fixture(scope="module")
def sound(served):
    return Sound(served)


def body_schema(operation):
    return (
        resolved(operation["requestBody"]["content"]["application/json"]["schema"])
        if "requestBody" in operation
        else {}
    )


def with_further_fields(sound, made_up):
    if isinstance(sound, dict) and isinstance(made_up, dict):
        return made_up | {key: with_further_fields(value, made_up.get(key)) for key, value in sound.items()}
    if isinstance(sound, list) and isinstance(made_up, list):
        return [*map(with_further_fields, sound, made_up), *sound[len(made_up) :]]
    return sound


def send(case, sound, accept="*/*", seconds=0.5):
    """Checks the answer, and returns its status. No search outlasts it for long."""
    from schemathesis import Response, checks

    if "timeoutSeconds" in (parameter.name for parameter in case.operation.query):
        case.query = {**(case.query or {}), "timeoutSeconds": seconds}
    arguments = case.as_transport_kwargs(headers={"Authorization": f"Bearer {ERP}", "Accept": accept})
    with requests.request(**arguments, stream=True, timeout=60) as answer:
        if answer.ok and case.operation.path == "/v1/jobs/events":  # It never ends, so its first event stands for it.
            answer._content = next(line for line in answer.iter_lines() if line.startswith(b"data:")) + b"\n\n"
        response = Response.from_requests(answer, verify=True)
    if answer.ok and case.operation.label == "POST /v1/jobs":
        sound.http(f"DELETE /v1/jobs/{answer.json()['job']['id']}")
    assert answer.status_code != 500, case.as_curl_command()
    checks.load_all_checks()
    case.validate_response(response, checks=checks.CHECKS.get_by_names(CHECKS))
    return answer.status_code


@pytest.mark.parametrize("name", OPERATIONS)
def test_a_sound_request_gets_the_described_answer_and_needs_each_required_field(schema, sound, name):
    (route, operation), (path, body) = OPERATIONS[name], sound.parts(name)
    for field in body_schema(operation).get("required", ()):
        rest = {key: value for key, value in body.items() if key != field}
        assert reason(sound.http(route.format(**path), rest)) == (400, "INVALID_INPUT"), field
    content = {"body": body, "media_type": "application/json"} if "requestBody" in operation else {}
    for accept in operation["responses"]["200"]["content"]:
        assert send(schema.find_operation_by_id(name).Case(path_parameters=path, **content), sound, accept, 50) == 200


@pytest.mark.parametrize("kind", DESCRIPTION["components"]["schemas"]["Question"]["properties"])
def test_a_job_of_every_kind_gets_the_described_answers(schema, sound, kind):
    _, body = sound.parts(kind[0].upper() + kind[1:])
    path = {"id": sound.new_job({"question": {kind: body}})["id"]}
    for name in ("GetJob", "WatchJob", "GetJobPlanJson"):
        assert send(schema.find_operation_by_id(name).Case(path_parameters=path), sound) == 200


def test_notices_are_as_described(sound, listener):
    job = sound.new_job({"request": sound.request, "notify": "erp"})
    sound.http(f"POST /v1/lines/L/revisions/{sound.new_revision()['number']}/approve", {"notify": "erp"})
    described = DESCRIPTION["webhooks"]["notice"]["post"]
    for post in (*listener.about(job["id"]), *listener.about("revision.approved")):
        jsonschema.validate(post.verified(), body_schema(described) | {"components": DESCRIPTION["components"]})
        for header in described["parameters"]:
            jsonschema.validate(post.headers[header["name"]], header["schema"])


@pytest.mark.parametrize("seed", seeds(1, 5))
@pytest.mark.parametrize("name", [name for name, (route, _) in OPERATIONS.items() if "/v1/" in route])
def test_made_up_requests_get_no_500_and_no_answer_off_the_schema(schema, small_schema, sound, name, seed):
    from schemathesis import GenerationMode

    operation, (path, body) = schema.find_operation_by_id(name), sound.parts(name)

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=2 * EXAMPLES,
        phases=[hypothesis.Phase.generate],
        database=None,
        deadline=None,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(
        st.one_of(*(small_schema.find_operation_by_id(name).as_strategy(mode) for mode in GenerationMode))
    )
    def fuzz(made_up):
        parts = ("path_parameters", "query", "headers", "body", "media_type")
        case = operation.Case(**{part: getattr(made_up, part) for part in parts})
        send(case, sound)
        case.path_parameters = path
        if body:
            case.body = with_further_fields(body, case.body)
        send(case, sound)

    fuzz()

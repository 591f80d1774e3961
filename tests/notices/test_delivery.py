"""One server, whose receivers file each test writes anew."""

import json
import os
import threading

import pytest
from google.protobuf import json_format
from standardwebhooks import WebhookVerificationError
from typer.testing import CliRunner

import taktline
from taktline_service.cli.app import app
from tests.support.receivers import NEW_SECRET, SECRET, Listener, receiver_table
from tests.support.servers import CHASSIS, ENDLESS, Server, chassis, job_with_plan, wait_until
from tests.support.shared_lines import small_line
from tests.support.web import ERP, MES, Http

pytestmark = pytest.mark.system
TRACE = "4bf92f3577b34da6a3ce929d0e0e4736"
TRACEPARENT = f"00-{TRACE}-00f067aa0ba902b7-01"


@pytest.fixture(scope="module")
def bystander():
    """The proxy that the server's environment names, and where redirects point."""
    with Listener() as listener:
        yield listener
    assert listener.posts == []


@pytest.fixture(scope="module")
def server(tmp_path_factory, bystander):
    folder = tmp_path_factory.mktemp("notices")
    files = {"tokens": f"erp:{ERP}\nmes:{MES}\n", "rights": "erp:propose,approve:*\nmes:approve:*\n", "receivers": ""}
    for name, text in files.items():
        (folder / name).write_text(text)
    (folder / "netrc").write_text("default login anna password not-for-receivers\n")
    flags = [f"--{name}={name}" for name in files] + ["--notice-attempts=3", "--notice-pause-seconds=0.05"]
    env = {"http_proxy": bystander.url, "no_proxy": "", "NO_PROXY": "", "NETRC": str(folder / "netrc")}
    with Server(folder, "--workers=1", "--log-level=debug", *flags, env=env) as server:
        yield server.wait_until_ready()
    for path in (server.log_path, *folder.glob("jobs.sqlite*")):
        assert not [
            text for text in (SECRET[6:], NEW_SECRET[6:], "key-in-the-path") if text.encode() in path.read_bytes()
        ]


@pytest.fixture
def set_up(server):
    def set_up(*tables):
        (draft := server.log_path.with_name("draft")).write_text("\n".join(tables))
        os.replace(draft, draft.with_name("receivers"))

    return set_up


@pytest.fixture
def listener(set_up):
    with Listener() as listener:
        set_up(receiver_table("erp", listener.url + "/key-in-the-path", callers=["erp"]))
        yield listener


@pytest.fixture
def erp(server):
    with taktline.Client(server.address, token=ERP) as client:
        yield client


def logged(server, event, **fields):
    return wait_until(lambda: [entry for entry in server.logged(event) if fields.items() <= entry.items()])


def test_a_job_that_succeeds_is_told_of_in_a_small_signed_notice(erp, listener):
    job = erp.create_job(small_line(), notify="erp", request_id="order 1", labels={"Werk": "Köln"})
    [post] = listener.about(job.id)
    told = {"id": job.id, "kind": "JOB_KIND_SOLVE", "state": "JOB_STATE_SUCCEEDED", "requestId": "order 1"}
    assert post.verified() == {
        "type": "job.succeeded",
        "timestamp": erp.get_job(job.id).end_time.ToJsonString(),
        "data": {"job": told | {"labels": {"Werk": "Köln"}, "failureReason": ""}},
    }
    assert json_format.Parse(post.body, taktline.Notice()).data.job.id == job.id
    assert post.headers["content-type"] == "application/json"
    assert not {"authorization", "traceparent"} & post.headers.keys()
    with pytest.raises(taktline.AlreadyExistsError, match="another receiver"):
        erp.create_job(small_line(), request_id="order 1", labels=job.labels)


def test_every_kind_of_end_is_told(server, erp, listener):
    running, unstarted, deleted = (erp.create_job(chassis(), **ENDLESS, notify="erp").id for _ in range(3))
    job_with_plan(erp, running)
    erp.cancel_job(unstarted)
    erp.delete_job(deleted)
    erp.cancel_job(running)
    erp.delete_job(running)
    doomed = erp.create_job(chassis(), **ENDLESS, notify="erp").id
    for attempt in (1, 2, 3):
        logged(server, "job started", job_id=doomed, attempt=attempt)
        os.kill(server.worker_pids()[-1], 9)
    for job_id in (running, unstarted, deleted):
        assert [post.verified()["type"] for post in listener.about(job_id)] == ["job.cancelled"]
    failed = listener.about(doomed)[0].verified()
    assert (failed["type"], failed["data"]["job"]["failureReason"]) == ("job.failed", "WORKER_CRASHED")


def test_a_caller_picks_only_a_receiver_that_it_may_use_and_never_a_url(server, erp, listener):
    with pytest.raises(taktline.InvalidInputError, match="no receiver 'epr' that you may use; choose from erp"):
        erp.create_job(small_line(), notify="epr")
    with pytest.raises(taktline.InvalidInputError, match="never a URL"):
        erp.create_job(small_line(), notify=listener.url)
    number = erp.propose_revision("refused", small_line()).number
    with taktline.Client(server.address, token=MES) as mes:
        with pytest.raises(taktline.InvalidInputError, match="no receiver 'erp' that you may use"):
            mes.create_job(small_line(), notify="erp")
        with pytest.raises(taktline.InvalidInputError, match="no receiver 'erp' that you may use"):
            mes.approve_revision("refused", number, notify="erp")
        assert list(mes.list_jobs()) == [] and not mes.get_revision("refused", number).HasField("approval")


def test_a_failure_is_tried_again_with_the_same_id_up_to_the_limit_and_no_redirect_is_followed(
    server, erp, listener, bystander
):
    abandoned = server.metric('taktline_notices_total{outcome="abandoned"}')
    listener.answer = lambda post: (307, {"location": bystander.url}) if b"moved" in post.body else 410
    moved, gone = (erp.create_job(small_line(), notify="erp", labels={"is": word}).id for word in ("moved", "gone"))
    assert logged(server, "notice abandoned", job_id=moved)[0]["attempt"] == 3
    assert logged(server, "notice abandoned", job_id=gone)[0]["attempt"] == 1
    assert len(posts := listener.about(moved)) == 3 and len({(post.id, post.body) for post in posts}) == 1
    wait_until(lambda: server.metric('taktline_notices_total{outcome="abandoned"}') == abandoned + 2)


def test_a_waiting_notice_is_signed_with_the_secrets_of_its_attempt(server, erp, listener, set_up):
    def rotate(post):
        secrets = [NEW_SECRET, SECRET][: 2 - len(listener.posts)] or [NEW_SECRET]
        set_up(receiver_table("erp", listener.url, secrets))
        return (503, {"retry-after": "1"}) if not listener.posts else 500 if len(listener.posts) == 1 else 200

    listener.answer = rotate
    job = erp.create_job(small_line(), notify="erp")
    old, both, new = listener.about(job.id, 3)
    assert old.verified() == both.verified() == both.verified(NEW_SECRET) == new.verified(NEW_SECRET)
    with pytest.raises(WebhookVerificationError):
        new.verified()
    assert int(both.headers["webhook-timestamp"]) > int(old.headers["webhook-timestamp"])


def test_a_notice_is_not_posted_once_its_caller_may_no_longer_use_the_receiver(server, erp, listener, set_up):
    job = erp.create_job(chassis(), **ENDLESS, notify="erp")
    set_up(receiver_table("erp", listener.url, callers=["mes"]))
    erp.cancel_job(job.id)
    assert "does not allow it" in logged(server, "notice abandoned", job_id=job.id)[0]["error"]
    assert listener.posts == []


def test_a_slow_receiver_holds_up_no_search_and_no_other_receiver(server, erp, listener, set_up):
    may_answer, calls = threading.Event(), []
    with Listener(lambda post: calls.append(post) or (may_answer.wait(120) and 200)) as slow:
        set_up(receiver_table("slow", slow.url), receiver_table("erp", listener.url))
        held_up = [erp.create_job(small_line(), notify="slow").id for _ in range(6)]
        wait_until(lambda: len(calls) >= 4)
        listener.about(erp.create_job(small_line(), notify="erp").id)
        wait_until(lambda: server.metric("taktline_notices_waiting") == 6)
        assert server.metric("taktline_notices_oldest_seconds") > 0 and slow.posts == []
        may_answer.set()
        assert all(map(slow.about, held_up))


def test_an_approval_is_told_once_to_the_receiver_picked_and_to_those_that_follow_the_line(
    server, erp, listener, set_up
):
    set_up(
        receiver_table("erp", listener.url + "/picked", callers=["erp"]),
        receiver_table("floor", listener.url + "/follows", approvals=["Türen"]),
        receiver_table("seats", listener.url + "/other", approvals=["seats"]),
    )
    erp.propose_revision("Türen", small_line())
    command = ["lines", "approve", "Türen", "1", "--notify", "erp", "--effective", "2999-03-01T06:00+01:00"]
    for _ in range(2):
        env = {"TAKTLINE_TOKEN": ERP, "TRACEPARENT": TRACEPARENT}
        assert CliRunner().invoke(app, [*command, "--server", server.address], env=env).exit_code == 0
    listener.about("Türen", 2)
    listener.about(erp.create_job(small_line(), notify="erp").id)
    posts = listener.about("Türen")
    assert sorted(post.path for post in posts) == ["/follows", "/picked"] and posts[0].id != posts[1].id
    notice = json_format.ParseDict(posts[0].verified(), taktline.Notice())
    assert (notice.type, notice.data.revision.number) == ("revision.approved", 1)
    assert notice.data.revision.approval == erp.get_revision("Türen", 1).approval
    logged(server, "notice delivered", line="Türen", trace_id=TRACE, receiver="floor")


def test_a_trace_goes_from_an_http_request_through_its_job_to_the_notice(server, listener):
    body = {"question": {"sweep": {"line": json_format.MessageToDict(small_line().line), "cycleTimes": [10]}}}
    created = Http(server, ERP)("POST /v1/jobs", body | {"notify": "erp"}, {"traceparent": TRACEPARENT})
    [post] = listener.about(job_id := created.json["job"]["id"])
    version, trace, parent, flags = post.headers["traceparent"].split("-")
    assert (version, trace, flags) == ("00", TRACE, "01") and parent not in TRACEPARENT
    for event in ("call ended", "job started", "solve ended", "job ended", "notice delivered"):
        logged(server, event, job_id=job_id, trace_id=TRACE, caller="erp")


def test_the_command_names_a_receiver(server, listener):
    command = ["jobs", "submit", str(CHASSIS), "--cycle-time=60", "--stations=2", "--notify=erp", "--json"]
    printed = CliRunner().invoke(app, [*command, "--server", server.address], env={"TAKTLINE_TOKEN": ERP}).stdout
    assert listener.about(json.loads(printed)["id"])

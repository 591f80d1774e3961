"""All of a caller's jobs on one stream. tests/notices/test_crashes.py follows it from one replica to another."""

import json
import signal
import subprocess

import pytest

import taktline
from tests.support.servers import ENDLESS, TAKTLINE, chassis, job_with_plan
from tests.support.shared_lines import small_line
from tests.support.web import ERP, MES, Http, events


@pytest.fixture
def erp(token_server):
    with taktline.Client(token_server.address, token=ERP) as client:
        before = {job.id for job in client.list_jobs()}
        yield client
        for job_id in {job.id for job in client.list_jobs()} - before:
            client.delete_job(job_id)


def until_end_of(stream, job_id):
    seen = []
    for event in stream:
        seen.append(event)
        if event.job.id == job_id and event.job.state >= taktline.JOB_STATE_SUCCEEDED:
            return seen


def test_it_starts_with_the_unfinished_jobs_and_shows_only_the_callers_own(token_server, erp):
    stream = erp.watch_jobs(timeout=60)
    next(stream)
    until_end_of(stream, ended := erp.create_job(small_line()).id)
    running = job_with_plan(erp, erp.create_job(chassis(), **ENDLESS).id).id
    stream = erp.watch_jobs(timeout=60)
    assert not next(stream).HasField("job")
    first = next(each for each in stream if each.job.id in (ended, running))
    assert first.job.id == running and first.job.result.station_count and not first.job.result.HasField("plan")
    with taktline.Client(token_server.address, token=MES) as mes:
        mes.delete_job(others := mes.create_job(small_line()).id)
        with pytest.raises(taktline.InvalidInputError, match="start again without one"):
            next(mes.watch_jobs(resume_token=first.resume_token))
    erp.cancel_job(running)
    assert not {ended, others} & {event.job.id for event in until_end_of(stream, running)}


def test_a_resumed_stream_has_each_end_and_each_deletion_since_its_token_once(erp):
    token = next(erp.watch_jobs()).resume_token
    sweep = taktline.SweepRequest(line=small_line().line, cycle_times=[10])
    ids = [erp.wait_for_job(erp.create_job(each).id, timeout=60).id for each in (small_line(), sweep, small_line())]
    erp.delete_job(ids[0])
    last = erp.wait_for_job(erp.create_job(small_line()).id, timeout=60).id
    ends, stream = [], erp.watch_jobs(resume_token=token, timeout=60)
    while len(ends) < 4:
        event = next(stream)
        ends += [event] * (event.job.id in [*ids, last] and event.job.state == taktline.JOB_STATE_SUCCEEDED)
    assert {each.job.id: each.deleted for each in ends} == {ids[0]: True, ids[1]: False, ids[2]: False, last: False}
    rest = until_end_of(erp.watch_jobs(resume_token=ends[1].resume_token, timeout=60), ends[-1].job.id)
    assert [each for each in rest if each.job.state == taktline.JOB_STATE_SUCCEEDED] == ends[2:]


@pytest.mark.parametrize("change", [lambda token: "page 2", lambda token: token.replace("-", "-9999", 1)])
def test_a_token_that_the_database_never_gave_is_refused(erp, change):
    with pytest.raises(taktline.InvalidInputError, match="resume token"):
        next(erp.watch_jobs(resume_token=change(next(erp.watch_jobs()).resume_token)))


def test_an_event_source_and_the_command_resume_it(token_server, erp):
    http = Http(token_server, ERP)
    with http.open("GET /v1/jobs/events") as response:
        token = next(events(response))["id"]
    job_id = erp.wait_for_job(erp.create_job(small_line()).id, timeout=60).id
    with http.open("GET /v1/jobs/events", headers={"Last-Event-ID": token}) as response:
        told = next(each for each in events(response) if each["data"].get("job", {}).get("id") == job_id)
    assert told["id"] == told["data"]["resumeToken"] != token

    command = [TAKTLINE, "jobs", "events", "--server", token_server.address, "--token", ERP, "--resume-token", token]
    for flags in ([], ["--json"]):
        with subprocess.Popen([*command, *flags], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
            line = next(each for each in process.stdout if job_id in each and "succeeded" in each.lower())
            process.send_signal(signal.SIGTERM)
            assert "--resume-token" in process.communicate()[1] and process.returncode == 0
    assert json.loads(line)["job"]["result"]["stationCount"] == 2

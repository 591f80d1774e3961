"""Jobs that ask something other than `Solve`."""

import json
import sqlite3
import subprocess
import sys
import uuid
from contextlib import closing

import grpc
import pytest
from google.protobuf import json_format
from typer.testing import CliRunner

import taktline
from taktline._job_kinds import asked_in, kind_name, outcome_of
from taktline._requests import assignment_of
from taktline.v1.jobs_pb2 import CreateJobRequest, ListJobsRequest
from taktline.v1.jobs_pb2_grpc import JobServiceStub
from taktline_service.cli.app import app
from taktline_service.what_if.sweep import Sweep
from tests.support.releases import earlier_release
from tests.support.servers import QUICK, chassis, wait_until
from tests.support.shared_lines import small_line
from tests.support.small_team import PLAN, PLAN_CSV, SKILLS, TASKS, team
from tests.support.web import Http

LINE, TODAY = small_line().line, small_line().starting_plan
ABOUT_TODAY = {"line": LINE, "assignment": TODAY, "cycle_time": 10, "seed": 1}
# A seed does not decide between equal answers. This line has one order, and one task that is long enough to shorten.
CHAIN = taktline.Line(
    tasks=[
        {"id": "a", "times": [1]},
        {"id": "b", "times": [1], "predecessors": ["a"]},
        {"id": "c", "times": [9], "predecessors": ["b"]},
    ]
)
QUESTIONS = {
    "sweep": taktline.SweepRequest(line=LINE, cycle_times=[6, 9, 16], options={"seed": 1}),
    "trade_off": taktline.TradeOffRequest(line=LINE, starting_plan=TODAY, options={"cycle_time": 16, "seed": 1}),
    "save_station": taktline.SaveStationRequest(**{**ABOUT_TODAY, "line": CHAIN}, time_limit_seconds=60),
    "sequence": taktline.SequenceRequest(**ABOUT_TODAY),
    "simulate": taktline.SimulateRequest(**ABOUT_TODAY),
    "staff": taktline.StaffRequest(line=team(), assignment=PLAN, seed=1),
    "train": taktline.TrainRequest(line=team(), assignment=PLAN, seed=1, max_trainings=0),
}
TRACE = "0af7651916cd43dd8448eb211c80319c"


def long_sweep(seconds):
    """Each point takes all its time."""
    options = {"algorithm": "ALGORITHM_PAPER_GA", "generations": 10**6, "time_limit_seconds": seconds, "threads": 1}
    return taktline.SweepRequest(line=chassis(), cycle_times=[1, *range(60, 66)], options=options)


def long_simulation(client, seconds):
    line = chassis()
    for task in line.tasks:
        task.std_dev = 3
    plan = assignment_of(client.solve(chassis(), **QUICK).plan)
    return taktline.SimulateRequest(line=line, assignment=plan, precision=0.001, time_limit_seconds=seconds, threads=1)


def with_answer(client, job_id, condition):
    return wait_until(lambda: condition((job := client.get_job(job_id)).answer) and job)


def test_every_kind_of_question_is_tried_here():
    assert list(QUESTIONS) == list(taktline.Question.DESCRIPTOR.fields_by_name)
    assert list(QUESTIONS) == list(taktline.Answer.DESCRIPTOR.fields_by_name)


@pytest.mark.parametrize("kind", QUESTIONS)
def test_a_job_gives_the_answer_that_the_call_gives_and_its_question_back(server, client, kind, tmp_path):
    created = client.create_job(QUESTIONS[kind], request_id=f"{kind} once")
    assert client.create_job(QUESTIONS[kind], request_id=f"{kind} once").id == created.id
    job = client.wait_for_job(created.id, timeout=120)
    assert (job.state, kind_name(job.kind)) == (taktline.JOB_STATE_SUCCEEDED, kind.replace("_", "-"))
    assert job.progress.fraction_done == 1 and not job.HasField("result")
    assert asked_in(client.get_job(job.id, include_request=True)) == QUESTIONS[kind]
    line, called = QUESTIONS[kind].line, getattr(client, kind)(QUESTIONS[kind])
    table = taktline.export(line, called, ".csv")
    assert taktline.export(line, getattr(job.answer, kind), ".csv") == table

    assert Http(server)(f"GET /v1/jobs/{job.id}/plan.csv").content == table
    shown = CliRunner().invoke(app, ["jobs", "get", job.id, "-o", tmp_path / "a.csv", "--server", server.address])
    assert shown.exit_code == 0 and shown.stdout.count("\n") > 2, shown.output
    assert (tmp_path / "a.csv").read_bytes() == table
    client.delete_job(job.id)


def test_keywords_and_a_plan_go_into_the_question(client):
    plan = client.solve(LINE, cycle_time=10).plan
    job = client.create_job(taktline.SimulateRequest(line=LINE), plan=plan, seed=7, overrun=10)
    asked = client.get_job(job.id, include_request=True).question.simulate
    assert (asked.seed, asked.line.overrun, len(asked.assignment.placements)) == (7, 10, 3)
    with pytest.raises(TypeError, match="no option 'generations'"):
        client.create_job(asked, generations=3)
    client.delete_job(job.id)


def test_a_bad_question_is_refused_at_once(server, client):
    with pytest.raises(taktline.InvalidInputError, match="from 1 to 200 cycle times"):
        client.create_job(taktline.SweepRequest(line=LINE))
    both = CreateJobRequest(request=small_line(), question={"sweep": QUESTIONS["sweep"]})
    for body, words in ((json_format.MessageToDict(both), "not both"), ({"question": {}}, "one of sweep, trade_off")):
        refused = Http(server)("POST /v1/jobs", body)
        assert refused.status == 400 and words in refused.json["message"]


def test_other_kinds_are_listed_only_for_a_client_that_asks_and_the_page_says_what_they_are(server, client):
    labels = {"test": uuid.uuid4().hex}
    solve, sweep = (client.create_job(each, labels=labels).id for each in (small_line(), QUESTIONS["sweep"]))
    client.wait_for_job(sweep, timeout=60)
    assert [job.id for job in client.list_jobs(labels=labels)] == [sweep, solve]
    assert [(job.id, outcome_of(job)) for job in client.list_jobs(labels=labels, kind="sweep")] == [(sweep, None)]
    with grpc.insecure_channel(server.address, [("grpc.enable_http_proxy", 0)]) as channel:
        assert [job.id for job in JobServiceStub(channel).ListJobs(ListJobsRequest(labels=labels)).jobs] == [solve]
    http = Http(server)
    assert len(http(f"GET /v1/jobs?allKinds=true&label=test={labels['test']}").json["jobs"]) == 2
    assert "is a sweep job" in http(f"POST /page/jobs/{sweep}/draw", {}).json["message"]
    assert "no work sheets" in http(f"GET /v1/jobs/{sweep}/work-sheets").json["message"]


def test_a_sweep_tells_of_its_points_lets_calls_pass_and_keeps_its_points_when_cancelled(client):
    job_id = client.create_job(long_sweep(0.5)).id
    event = next(each for each in client.watch_job(job_id, timeout=60) if len(each.answer.sweep.points) > 1)
    assert event.progress.fraction_done >= 2 / 7
    assert client.solve(small_line(), timeout=60).HasField("plan")
    job = client.cancel_job(job_id)
    assert (job.state, job.answer.sweep.stop_reason) == (taktline.JOB_STATE_CANCELLED, taktline.STOP_REASON_CANCELLED)
    assert 2 <= len(job.answer.sweep.points) < 7 and job.answer.sweep.points[1].HasField("plan")


@pytest.mark.parametrize(
    "cases",
    [{"cycle_times": [6, 7, 9, 16], "compare_sharing": True, "options": {"stations": 2}}, {"stations": [1, 2, 3]}],
)
def test_a_resumed_sweep_takes_only_the_steps_that_are_left_and_ends_alike(client, cases):
    request = taktline.SweepRequest(line=LINE, **cases)
    whole = client.sweep(request)
    resumed = Sweep(request)
    resumed.resume(whole.points[:-1], seconds_spent=1)
    for _ in resumed.steps():
        resumed.record(whole.points[-1])
    assert resumed.result() == whole


def test_a_cancelled_simulation_keeps_its_estimate_and_a_deleted_one_frees_its_worker(client):
    request = long_simulation(client, 600)
    running = with_answer(client, client.create_job(request).id, lambda answer: answer.simulate.units)
    output = client.cancel_job(running.id).answer.simulate
    assert output.interrupted and output.units >= running.answer.simulate.units
    client.delete_job(with_answer(client, client.create_job(request).id, lambda answer: answer.simulate.units).id)
    assert client.solve(small_line(), timeout=60).HasField("plan")


def test_each_command_leaves_its_question_as_a_job(server, client, tmp_path):
    for name, text in (("line.csv", TASKS), ("skills.csv", SKILLS), ("plan.csv", PLAN_CSV)):
        (tmp_path / name).write_text(text)
    (tmp_path / "places.csv").write_text("task,station\na,1\nb,1\nc,2\nd,2\ne,3\nf,3\n")
    line, places = tmp_path / "line.csv", tmp_path / "places.csv"
    staffed = (line, tmp_path / "plan.csv", "--people", tmp_path / "skills.csv")

    def run(*arguments):
        done = CliRunner().invoke(app, [*map(str, arguments), "--server", server.address])
        assert done.exit_code == 0, done.output
        return done.stdout

    for command, *arguments in (
        ("trade-off", line, "--from", places),
        *((each, line, places) for each in ("save-station", "sequence", "simulate")),
        *((each, *staffed) for each in ("staff", "train")),
    ):
        job = client.get_job(run(command, *arguments, "--cycle-time", 12, "--job").strip())
        assert kind_name(job.kind) == command
        client.delete_job(job.id)
    job = json.loads(run("sweep", line, "--cycle-times", "8,12", "--label", "by=hand", "--wait", "--json"))
    assert [point["stationCount"] for point in job["answer"]["sweep"]["points"]] == [3, 2]
    run("jobs", "get", job["id"], "--plans", tmp_path / "point.csv")
    assert sorted(path.name for path in tmp_path.glob("point*")) == ["point-at-12.csv", "point-at-8.csv"]
    assert "sweep:" in run("jobs", "list", "--kind", "sweep", "--label", "by=hand")


def test_after_kill_9_a_sweep_goes_on_and_after_a_shutdown_a_simulation_starts_again(start_server, postgres):
    flags = ("--workers", "1", "--database", postgres.new_database(), "--replica-timeout-seconds", "1")
    first = start_server(*flags)
    with taktline.Client(first.wait_until_ready().address, traceparent=f"00-{TRACE}-b7ad6b7169203331-00") as client:
        simulation = long_simulation(client, 2)
        sweep_id = client.create_job(long_sweep(0.4)).id
        before = with_answer(client, sweep_id, lambda answer: len(answer.sweep.points) > 2).answer.sweep.points
        first.process.kill()
    second = start_server(*flags)
    with taktline.Client(second.wait_until_ready().address) as client:
        job = client.wait_for_job(sweep_id, timeout=120)
        points = job.answer.sweep.points
        assert (job.state, job.attempts, job.answer.sweep.stop_reason) == (taktline.JOB_STATE_SUCCEEDED, 2, 0)
        assert [point.cycle_time for point in points] == [1, *range(60, 66)]
        assert [point.plan for point in points[: len(before)]] == [point.plan for point in before]
        assert len(second.logged("solve started")) <= 7 - len(before)
        for event in ("job lost its replica", "job started", "solve started", "job ended"):
            assert {entry["trace_id"] for entry in second.logged(event)} == {TRACE}
        running = with_answer(client, client.create_job(simulation).id, lambda answer: answer.simulate.units)
        assert second.stop() == 0
    with taktline.Client(start_server(*flags).wait_until_ready().address) as client:
        job = client.wait_for_job(running.id, timeout=120)
    assert (job.state, job.attempts) == (taktline.JOB_STATE_SUCCEEDED, 2) and job.answer.simulate.elapsed_seconds > 1


_OLD_PROGRAM = """
import sys, taktline
with taktline.Client(sys.argv[1]) as client:
    print(*(client.get_job(job.id).result.station_count for job in client.list_jobs()))
"""


def status_of_workflow(path, job_id):
    with closing(sqlite3.connect(path)) as connection:
        return connection.execute("SELECT status FROM workflow_status WHERE workflow_uuid = ?", [job_id]).fetchone()[0]


def test_released_clients_and_replicas_are_not_confused_by_questions(start_server, tmp_path):
    try:
        releases = [earlier_release(tmp_path / commit, commit) for commit in ("329f021", "aae2f7e")]
    except subprocess.CalledProcessError:
        pytest.skip("it needs the git history")
    flags = ("--workers", "1", "--database", str(tmp_path / "db"))
    new = start_server(*flags).wait_until_ready()
    with taktline.Client(new.address) as on_new:
        solve, sweep = (on_new.wait_for_job(on_new.create_job(each).id) for each in (small_line(), QUESTIONS["sweep"]))
        for env in releases:
            printed = subprocess.check_output([sys.executable, "-c", _OLD_PROGRAM, new.address], env=env, text=True)
            assert printed.split() == [str(solve.result.station_count)]
        running, waiting = (on_new.create_job(long_sweep(600)).id for _ in range(2))
        stream = on_new.watch_jobs(timeout=120)
        next(stream)
        old = start_server(*flags, env=releases[1])
        with taktline.Client(old.address) as on_old:
            with pytest.raises(taktline.ServerError, match="does not know sweep_job"):
                on_old.create_job(QUESTIONS["sweep"])
            with pytest.raises(taktline.ServerError, match="does not know notify"):
                on_old.create_job(small_line(), notify="erp")
            # Once it has taken a later job, it has passed over the one that waits.
            later = on_old.create_job(small_line()).id
            wait_until(lambda: status_of_workflow(tmp_path / "db", later) != "ENQUEUED")
            assert status_of_workflow(tmp_path / "db", waiting) == "ENQUEUED"
            assert on_old.get_job(sweep.id, include_request=True).unknown_features == ["sweep_job"]
            assert on_old.cancel_job(waiting).state == taktline.JOB_STATE_CANCELLED
        assert any(each.job.id == waiting and each.job.HasField("end_time") for each in stream)
        on_new.cancel_job(running)
    with taktline.Client([old.address, new.address]) as on_both:
        assert all(on_both.get_job(sweep.id) == sweep for _ in range(2))

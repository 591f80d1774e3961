import signal

import pytest

import taktline
from tests.support.postgres import PASSWORD, free_port
from tests.support.servers import ENDLESS, QUICK, chassis, first_plan, job_with_plan, rank, starting_servers, wait_until


@pytest.fixture(scope="module")
def on_postgres(postgres, tmp_path_factory):
    """Two replicas. The last test that uses them kills one."""
    with starting_servers(tmp_path_factory) as start_server:
        yield start_two(start_server, postgres.new_database())


@pytest.fixture(params=["sqlite", "postgres"])
def servers(request, start_server, tmp_path):
    if request.param == "sqlite":
        return start_two(start_server, str(tmp_path / "jobs.sqlite"))
    return request.getfixturevalue("on_postgres")


def start_two(start_server, database):
    flags = ("--workers", "1", "--database", database, "--replica-timeout-seconds", "2")
    return [server.wait_until_ready() for server in (start_server(*flags), start_server(*flags))]


def starts_of(server, job_id):
    return [entry for entry in server.logged("job started") if entry["job_id"] == job_id]


def runner_first(servers, job_id):
    wait_until(lambda: any(starts_of(server, job_id) for server in servers))
    return sorted(servers, key=lambda server: not starts_of(server, job_id))


def test_finished_running_and_waiting_jobs_survive_a_restart_and_a_watch_goes_through_it(start_server, tmp_path):
    flags = ("--workers", "1", "--port", str(free_port()))
    # With no --database, the file is in the user's data folder.
    home = {"TAKTLINE_DATABASE": "", "XDG_DATA_HOME": str(tmp_path)}
    server = start_server(*flags, "--http-port", "0", env=home).wait_until_ready()
    with taktline.Client(server.address) as client:
        finished = client.wait_for_job(client.create_job(chassis(), **QUICK).id, timeout=30)
        running = job_with_plan(client, client.create_job(chassis(), **ENDLESS | {"time_limit_seconds": 2}).id)
        waiting = client.create_job(chassis(), **QUICK)
        watch = client.watch_job(running.id, timeout=60)
        events = [next(watch)]
        assert server.stop() == 0
        assert (tmp_path / "taktline" / "jobs.sqlite").exists()

        again = start_server(*flags, "--http-port", "0", env=home)
        events += watch
        assert [event.sequence for event in events] == list(range(1, len(events) + 1))
        resumed = events[-1].job
        assert (resumed.state, resumed.attempts) == (taktline.JOB_STATE_SUCCEEDED, 2)
        assert rank(resumed.result) <= rank(running.result)
        assert client.get_job(finished.id) == finished
        assert client.wait_for_job(waiting.id, timeout=30).result.plan == finished.result.plan
    assert not again.logged("job lost its replica")


def test_while_the_database_is_down_solve_works_and_jobs_are_unavailable_but_not_lost(start_server, postgres):
    database = postgres.new_database()
    postgres.stop()
    server = start_server("--workers", "1", "--log-level", "debug", "--database", database)
    with taktline.Client(server.address) as client:

        def check_outage():
            with pytest.raises(taktline.UnavailableError) as raised:
                client.create_job(chassis(), **QUICK)
            assert raised.value.reason == "DATABASE_UNAVAILABLE"
            assert client.solve(chassis(), **QUICK, timeout=30).HasField("plan")
            assert server.fetch("/readyz")[0] == 200
            wait_until(lambda: server.metric("taktline_database_up") == 0)

        try:
            server.wait_until_ready()
            check_outage()
        finally:
            postgres.start()
        wait_until(lambda: server.logged("jobs ready"))
        watch = client.watch_job(client.create_job(chassis(), **ENDLESS | {"time_limit_seconds": 1.5}).id, timeout=60)
        first_plan(watch)
        postgres.stop()
        try:
            check_outage()
        finally:
            postgres.start()
        job = list(watch)[-1].job
        assert (job.state, job.attempts) == (taktline.JOB_STATE_SUCCEEDED, 1)
        assert [each.id for each in client.list_jobs(labels={})] == [job.id]
    assert PASSWORD not in server.log_path.read_text()


def test_a_replica_that_was_frozen_gives_way_and_the_job_can_be_cancelled_from_it(on_postgres):
    with taktline.Client(on_postgres[0].address) as client:
        job_id = job_with_plan(client, client.create_job(chassis(), **ENDLESS).id).id
    frozen, other = runner_first(on_postgres, job_id)
    frozen.process.send_signal(signal.SIGSTOP)
    try:
        wait_until(lambda: other.logged("job started"))
    finally:
        frozen.process.send_signal(signal.SIGCONT)
    wait_until(lambda: frozen.logged("job withdrawn"))
    with taktline.Client(frozen.address) as client:
        job = client.cancel_job(job_id)
    assert job.attempts == 2 and job.result.HasField("plan")
    assert other.logged("job ended"), "the replica that ran it must have stored its last plan"


def test_a_job_whose_replica_is_killed_finishes_on_the_other_with_the_time_it_had_left(servers):
    with taktline.Client(servers[0].address) as client:
        job_id = client.create_job(chassis(), **ENDLESS | {"time_limit_seconds": 3}).id
    victim, survivor = runner_first(servers, job_id)
    with taktline.Client([victim.address, survivor.address]) as client:
        # Of two watches in a row, one is on each replica.
        watches = [client.watch_job(job_id, timeout=60) for _ in range(2)]
        seen = [[next(watch)] for watch in watches]
        reported = wait_until(lambda: (job := client.get_job(job_id)).progress.elapsed_seconds > 1 and job)
        victim.process.kill()
        for events, watch in zip(seen, watches, strict=True):
            events += watch
            assert [event.sequence for event in events] == list(range(1, events[-1].job.sequence + 1))
        assert all(client.solve(chassis(), **QUICK).HasField("plan") for _ in range(2))
    job = events[-1].job
    assert (job.state, job.attempts) == (taktline.JOB_STATE_SUCCEEDED, 2)
    assert rank(job.result) <= rank(reported.result)
    for figures in (
        [-event.progress.best_fitness for event in events if event.progress.station_count],
        [point.elapsed_seconds for point in job.result.history],
    ):
        assert figures == sorted(figures)
    [resumed] = starts_of(survivor, job_id)
    assert resumed["time_limit_seconds"] < 2

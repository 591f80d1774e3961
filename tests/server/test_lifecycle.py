import os
import signal
import subprocess

import pytest

import taktline
from tests.support.servers import ENDLESS, QUICK, START_SECONDS, TAKTLINE, chassis, first_plan, is_running, wait_until


def test_a_call_waits_for_a_warm_worker_and_a_killed_server_leaves_its_plan_but_no_worker(start_server):
    server = start_server("--workers", "1", "--max-waiting", "0")
    assert (not server.is_serving() and server.fetch("/readyz")[0] == 503) or server.worker_pids()
    assert server.fetch("/healthz")[0] == 200
    with taktline.Client(server.address) as client:
        assert client.solve(chassis(), **QUICK, timeout=START_SECONDS).HasField("plan")
        wait_until(server.is_serving)

        stream = client.stream(chassis(), **ENDLESS)
        first_plan(stream)
        server.process.kill()
        with pytest.raises(taktline.UnavailableError):
            stream.result()
    assert stream.best.HasField("plan")
    wait_until(lambda: not is_running(server.worker_pids()[0]))


def test_sigterm_ends_streams_with_their_best_plans_and_turns_away_those_who_wait(start_server):
    server = start_server("--workers", "1").wait_until_ready()
    [worker] = server.worker_pids()
    with taktline.Client(server.address) as client:
        running = client.stream(chassis(), **ENDLESS)
        first_plan(running)
        waiting = client.stream(chassis(), **ENDLESS)
        next(running), next(running)  # By now the second call has arrived.
        os.kill(worker, signal.SIGTERM)  # As a supervisor does that signals every process.
        assert server.stop() == 0
        assert running.result().stop_reason == taktline.STOP_REASON_SHUTDOWN
        assert running.result().HasField("plan")
        with pytest.raises(taktline.UnavailableError):
            waiting.result()
    assert not is_running(worker)


def test_a_port_in_use_is_refused(server, tmp_path):
    command = [TAKTLINE, "serve", "--port", server.address.split(":")[1], "--database", "jobs.sqlite"]
    second = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=60)
    assert second.returncode == 3
    assert f"cannot listen on {server.address}" in second.stderr


def test_a_server_whose_workers_cannot_start_gives_up(start_server, tmp_path):
    (tmp_path / "llvmlite.py").write_text("raise ImportError('a broken installation')")
    server = start_server("--workers", "1", env={"PYTHONPATH": str(tmp_path)})
    assert server.process.wait(60) == 3
    assert "a broken installation" in server.log_path.read_text()

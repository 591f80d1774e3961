"""One server for both: it lacks what Windows lacks, and its heartbeats come quickly enough for an impatient nginx."""

import os
import signal
import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest

import taktline
from taktline._requests import solve_request
from taktline.v1.jobs_pb2 import WatchJobRequest
from taktline.v1.jobs_pb2_grpc import JobServiceStub
from taktline.v1.solving_pb2_grpc import BalancerServiceStub
from tests.deploy.tools import tool
from tests.support.servers import CHASSIS, ENDLESS, QUICK, Server, chassis, first_plan, is_running, wait_until
from tests.support.web import Http

SITE = """
import asyncio, os, sys
import psutil  # Its Linux part needs what is removed here.

def missing(*arguments):
    raise NotImplementedError

asyncio.SelectorEventLoop.add_signal_handler = missing
sys.modules["resource"] = None
del os.sched_getaffinity, os.setsid, os.killpg
os.process_cpu_count = os.cpu_count
if "serve" in sys.orig_argv:
    from taktline_service.server import heartbeats
    heartbeats._HEADERS_SECONDS = heartbeats._QUIET_SECONDS = 0.1
"""
NGINX = """
daemon off; master_process off; pid nginx.pid; error_log stderr;
events {{}}
http {{
    access_log off;
    client_body_temp_path a; proxy_temp_path b; fastcgi_temp_path c; uwsgi_temp_path d; scgi_temp_path e;
    server {{ listen {address} http2; location / {{ grpc_pass {server}; grpc_read_timeout 1500ms; }} }}
}}
"""


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("server")
    (folder / "sitecustomize.py").write_text(SITE)
    path = os.pathsep.join(filter(None, [str(folder), os.environ.get("PYTHONPATH")]))
    with Server(folder, "--workers", "1", env={"PYTHONPATH": path}) as server:
        yield server.wait_until_ready()


@pytest.fixture
def proxy(server, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as unused:
        address = f"127.0.0.1:{unused.getsockname()[1]}"
    (tmp_path / "nginx.conf").write_text(NGINX.format(address=address, server=server.address))
    with subprocess.Popen([tool("nginx"), "-p", tmp_path, "-c", "nginx.conf"]) as nginx:
        try:
            wait_until((tmp_path / "nginx.pid").exists)
            yield address
        finally:
            nginx.terminate()


def test_calls_that_wait_outlast_a_proxys_timeout_and_sdk_users_see_no_heartbeat(server, client, proxy):
    line, channel = chassis(), grpc.insecure_channel(proxy, [("grpc.enable_http_proxy", 0)])
    with channel, taktline.Client(proxy) as proxied, ThreadPoolExecutor() as threads:
        first_plan(blocker := client.stream(line, **ENDLESS | {"time_limit_seconds": 2.5}))
        job = client.create_job(line, **QUICK)
        solving = threads.submit(list, proxied.stream(line, **QUICK))
        sweeping = threads.submit(proxied.sweep, line, [60], algorithm="paper-ga", generations=2)
        watching = threads.submit(list, proxied.watch_job(job.id))
        plain = threads.submit(list, BalancerServiceStub(channel).Solve(solve_request(line, QUICK)))
        with grpc.insecure_channel(server.address, [("grpc.enable_http_proxy", 0)]) as direct:
            unasked = list(JobServiceStub(direct).WatchJob(WatchJobRequest(id=job.id)))
        blocker.result()
        assert all(event.progress.elapsed_seconds for event in solving.result()[:-1])
        assert len(sweeping.result().points) == 1
        for events in (watching.result(), unasked):
            assert [event.sequence for event in events] == list(range(1, len(events) + 1))
        *waiting, last = plain.result()
        assert all(event.HasField("progress") for event in waiting) and last.result.HasField("plan")


def test_a_proxys_size_limit_is_named(proxy):
    with taktline.Client(proxy) as client, pytest.raises(taktline.TaktlineError, match="client_max_body_size"):
        client.solve(taktline.Line(name="x" * 2**21), cycle_time=60)


def test_without_posix_calls_it_reads_files_replaces_a_worker_and_stops_in_order(server, client):
    assert Http(server)("POST /page/read?name=chassis.csv", CHASSIS.read_bytes()).status == 200
    first_plan(stream := client.stream(chassis(), **ENDLESS))
    os.kill(server.worker_pids()[0], signal.SIGKILL)
    with pytest.raises(taktline.ServerError) as raised:
        stream.result()
    assert raised.value.best.HasField("plan")

    first_plan(stream := client.stream(chassis(), **ENDLESS))
    assert server.stop() == 0
    assert stream.result().stop_reason == taktline.STOP_REASON_SHUTDOWN
    assert not is_running(server.worker_pids()[1])

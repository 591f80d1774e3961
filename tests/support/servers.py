"""Real servers on loopback, and requests to keep them busy."""

import json
import os
import signal
import ssl
import subprocess
import sys
import time
import urllib.error
import urllib.request
from contextlib import ExitStack, contextmanager
from pathlib import Path

import grpc
from grpc_health.v1 import health_pb2, health_pb2_grpc

import taktline

TAKTLINE = str(Path(sys.executable).with_name("taktline"))
CHASSIS = Path(__file__).parents[2] / "examples" / "chassis.csv"
# Long enough for the kernels to compile on a slow machine.
START_SECONDS = 300

QUICK = {"cycle_time": 60, "algorithm": "paper-ga", "generations": 5, "seed": 1}
# Runs until it is stopped, as far as a test can tell.
ENDLESS = {"cycle_time": 60, "algorithm": "paper-ga", "generations": 1_000_000, "time_limit_seconds": 600, "threads": 1}


def chassis():
    return taktline.read_line(CHASSIS)


def wait_until(condition, seconds=120):
    began = time.monotonic()
    while not (value := condition()):
        waited = time.monotonic() - began
        assert waited < seconds, "the condition never came true"
        time.sleep(min(0.02 + waited / 5, 0.25))  # asking a browser takes the CPU from what is waited for
    return value


def first_plan(stream):
    return next(event.best for event in stream if event.best.HasField("plan"))


def is_running(pid):
    try:
        os.kill(pid, 0)
        # An orphan that has ended stays a zombie in a container with no init.
        return sys.platform != "linux" or ") Z " not in Path(f"/proc/{pid}/stat").read_text()
    except (ProcessLookupError, FileNotFoundError):
        return False


class Server:
    """`taktline serve` on a free port. It listens once this is made, but may not be ready yet."""

    def __init__(self, folder, *flags, env=None):
        self.log_path = folder / "server.log"
        inherited = {k: v for k, v in os.environ.items() if not k.startswith("TAKTLINE_") or k == "TAKTLINE_CACHE_DIR"}
        with self.log_path.open("w") as log:
            self.process = subprocess.Popen(
                [TAKTLINE, "serve", "--port", "0", *flags],
                cwd=folder,
                env=inherited | {"TAKTLINE_DATABASE": str(folder / "jobs.sqlite")} | (env or {}),
                stdout=subprocess.PIPE,
                stderr=log,
                text=True,
            )
        with self.process.stdout:
            announcement = self.process.stdout.readline()
            self.http = self.process.stdout.readline().rpartition(" ")[2].strip()
        assert announcement.startswith("Listening on "), self.log_path.read_text()
        self.address = announcement.split()[-1]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        """Kills it, and its workers follow. An orderly end takes a second: a test that needs one calls `stop`."""
        self.process.kill()
        self.process.wait()

    def logged(self, event):
        """The log's entries for one event."""
        lines = self.log_path.read_text().split("\n")[:-1]
        return [entry for line in lines if line.startswith("{") and (entry := json.loads(line))["event"] == event]

    def worker_pids(self):
        """Every worker that has become ready, oldest first."""
        return [entry["pid"] for entry in self.logged("worker ready")]

    def is_serving(self, service=""):
        with grpc.insecure_channel(self.address, [("grpc.enable_http_proxy", 0)]) as channel:
            answer = health_pb2_grpc.HealthStub(channel).Check(health_pb2.HealthCheckRequest(service=service), 10)
        return answer.status == health_pb2.HealthCheckResponse.SERVING

    def fetch(self, path):
        """The status and the text of a GET, made as a probe makes it: with no proxy and no certificate."""
        tls = ssl.create_default_context()
        tls.check_hostname, tls.verify_mode = False, ssl.CERT_NONE
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}), urllib.request.HTTPSHandler(context=tls))
        try:
            with opener.open(self.http + path, timeout=10) as response:
                return response.status, response.read().decode()
        except urllib.error.HTTPError as error:
            with error:
                return error.code, error.read().decode()

    def metric(self, series):
        """The value of a series, written as /metrics writes it."""
        lines = self.fetch("/metrics")[1].splitlines()
        return next(float(line.split()[-1]) for line in lines if line.startswith(series + " "))

    def wait_until_ready(self):
        wait_until(lambda: self.process.poll() is not None or self.worker_pids(), START_SECONDS)
        assert self.process.poll() is None, self.log_path.read_text()
        wait_until(lambda: self.fetch("/readyz")[0] == 200)
        return self

    def stop(self):
        """Sends SIGTERM, and returns the exit status."""
        self.process.send_signal(signal.SIGTERM)
        try:
            return self.process.wait(30)
        finally:
            self.process.kill()


@contextmanager
def starting_servers(tmp_path_factory):
    """Yields a function that starts a server in a new folder, and stops them all afterwards."""
    with ExitStack() as servers:
        yield lambda *flags, env=None: servers.enter_context(Server(tmp_path_factory.mktemp("server"), *flags, env=env))


def job_with_plan(client, job_id):
    """Waits until a job has stored a plan."""
    return wait_until(lambda: (job := client.get_job(job_id)).result.HasField("plan") and job)


def rank(result):
    """Lower is better, as the paper's algorithm ranks plans."""
    return result.station_count, result.smoothness

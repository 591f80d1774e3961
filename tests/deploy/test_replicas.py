"""Two replicas of the trial overlay on one PostgreSQL."""

import json
import math
import re
import subprocess
import urllib.parse
import urllib.request
from contextlib import contextmanager, suppress

import pytest
import yaml

import taktline
from tests.deploy.pods import TOKEN, check_probes, command_of, start_locally
from tests.deploy.tools import DEPLOY, alerts, load, tool
from tests.support.postgres import free_port
from tests.support.servers import ENDLESS, QUICK, chassis, starting_servers, wait_until

SOLVES = 'taktline_calls_total{code="OK",method="Solve"}'
SELECTOR = re.compile(r"\b(?:taktline_\w+|up)\b(?:\{[^}]*\})?")


@pytest.fixture(scope="module")
def replicas(postgres, tmp_path_factory):
    """The last test stops one of them."""
    database = postgres.new_database()
    command = command_of("overlays/trial", tmp_path_factory.mktemp("pod"), database)
    with starting_servers(tmp_path_factory) as start_server:
        servers = [start_locally(start_server, *command, database) for _ in range(2)]
        for server in servers:
            check_probes(server.wait_until_ready(), "overlays/trial")
        yield servers


@contextmanager
def scraping(replicas, folder):
    """A Prometheus with the Compose file's configuration, sped up. Yields a function that queries it."""
    config = load("prometheus/prometheus.yaml")
    config["global"] = {"scrape_interval": "1s", "evaluation_interval": "1s"}
    config["rule_files"] = [str(DEPLOY / "prometheus" / name) for name in config["rule_files"]]
    (job,) = config["scrape_configs"]
    del job["dns_sd_configs"]
    job["static_configs"] = [{"targets": [server.http.removeprefix("http://") for server in replicas]}]
    (folder / "prometheus.yaml").write_text(yaml.safe_dump(config))
    address = f"127.0.0.1:{free_port()}"
    flags = ["--config.file=prometheus.yaml", "--storage.tsdb.path=data", f"--web.listen-address={address}"]
    flags.append("--scrape.discovery-reload-interval=100ms")  # or it waits five seconds before its first scrape

    def query(expression):
        url = f"http://{address}/api/v1/query?" + urllib.parse.urlencode({"query": expression})
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url, timeout=10) as response:
            return [float(series["value"][1]) for series in json.load(response)["data"]["result"]]

    def sees_both():
        assert process.poll() is None, "Prometheus has ended"
        with suppress(OSError):
            return query("up") == [1, 1]

    with subprocess.Popen([tool("prometheus"), *flags], cwd=folder) as process:
        try:
            wait_until(sees_both)
            yield query
        finally:
            process.kill()


def dashboard_queries():
    dashboard = json.loads((DEPLOY / "grafana" / "dashboards" / "taktline.json").read_text())
    queries = [target["expr"] for panel in dashboard["panels"] for target in panel["targets"]]
    return [query.replace("$namespace", "taktline").replace("$__rate_interval", "1m") for query in queries]


def test_every_query_finds_its_series_and_the_shared_queue_counts_once(replicas, tmp_path):
    scaling = load("components/keda/scaled-object.yaml")["spec"]["triggers"][0]["metadata"]["query"]
    addresses = [server.address for server in replicas]
    with scraping(replicas, tmp_path) as query, taktline.Client(addresses, token=TOKEN) as client:
        for _ in range(2):
            client.solve(chassis(), **QUICK)
        jobs = [client.create_job(chassis(), **ENDLESS) for _ in range(5)]
        wait_until(lambda: query('taktline_jobs{state="queued"}') == [3, 3])
        wait_until(lambda: query("taktline_solves_running") == [1, 1])
        wait_until(lambda: query(scaling) == [5])

        for expression in [*dashboard_queries(), scaling]:
            wait_until(lambda expression=expression: any(map(math.isfinite, query(expression))))
        for rule in alerts():
            assert query(rule["expr"]) == [], f"{rule['alert']} fires on a healthy service"
        for expression in [*dashboard_queries(), scaling, *(rule["expr"] for rule in alerts())]:
            selectors = SELECTOR.findall(expression)
            assert selectors and all(map(query, selectors)), expression
            # A misspelt label would merge all series into one without an error.
            for label in re.findall(r"\w+", " ".join(re.findall(r"\b(?:by|on) \(([^)]*)\)", expression))):
                assert query(f"count by ({label}) ({selectors[0]}) unless on ({label}) vector(0)"), expression
        for job in reversed(jobs):
            client.cancel_job(job.id)


def solve_count(server):
    """The series appears with the first call."""
    return server.metric(SOLVES) if SOLVES in server.fetch("/metrics")[1] else 0


def test_the_sdk_spreads_calls_and_carries_on_when_a_replica_stops(replicas):
    first, second = replicas
    before = [solve_count(server) for server in replicas]

    def solves():
        return [solve_count(server) - count for server, count in zip(replicas, before, strict=True)]

    listed = taktline.Client(f"{first.address},{second.address}", token=TOKEN)
    # One target with two addresses, which is what gRPC makes of a headless Service's name.
    named = taktline.Client([f"ipv4:{first.address},{second.address}"], token=TOKEN)
    with listed, named:
        for _ in range(6):
            listed.solve(chassis(), **QUICK)
        wait_until(lambda: solves() == [3, 3])
        for _ in range(6):
            named.solve(chassis(), **QUICK)
        wait_until(lambda: sum(solves()) == 12)
        assert min(solves()) > 3
        job = listed.create_job(chassis(), **QUICK)

        first.process.terminate()
        wait_until(lambda: listed.get_job(job.id) and named.get_job(job.id) and first.process.poll() is not None)
        assert first.process.returncode == 0
        for client in (listed, listed, named, named):
            assert client.solve(chassis(), **QUICK).HasField("plan")
        assert named.wait_for_job(job.id, timeout=60).state == taktline.JOB_STATE_SUCCEEDED

import gc
import os
from contextlib import closing

import pytest

import taktline
from tests.support.postgres import Postgres
from tests.support.servers import CHASSIS, Server, starting_servers
from tests.support.web import ERP, MES, Relay

SYSTEM_FIXTURES = {"start_server", "postgres", "chromium"}


def pytest_configure():
    # Or each of over a hundred child processes would compile the project's source again.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(50_000)  # as the command does, since a full collection walks all the libraries


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        cases = item.callspec.id.split("-") if hasattr(item, "callspec") else ()
        if SYSTEM_FIXTURES.intersection(item.fixturenames) or any(case.startswith("postgres") for case in cases):
            item.add_marker("system")


@pytest.fixture
def chassis():
    line = taktline.read_line(CHASSIS)
    line.cycle_time = 60
    return line


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """A ready server with one worker, shared by the tests that leave it as they found it."""
    with Server(tmp_path_factory.mktemp("server"), "--workers", "1", "--threads", "2") as server:
        yield server.wait_until_ready()


@pytest.fixture(scope="session")
def postgres():
    with Postgres() as postgres:
        yield postgres


@pytest.fixture
def client(server):
    with taktline.Client(server.address) as client:
        yield client


@pytest.fixture
def start_server(tmp_path_factory):
    """Starts servers of a test's own, and stops them afterwards."""
    with starting_servers(tmp_path_factory) as start:
        yield start


@pytest.fixture(scope="session")
def token_server(tmp_path_factory):
    """A ready server with the callers "erp" and "mes", which lets in the pages of one other origin."""
    folder = tmp_path_factory.mktemp("token_server")
    (folder / "tokens").write_text(f"erp:{ERP}\nmes:{MES}\n")
    with Server(folder, "--workers", "1", "--tokens", "tokens", "--http-origins", "https://MES.example:443/") as server:
        yield server.wait_until_ready()


@pytest.fixture
def relay(token_server):
    with closing(Relay(token_server)) as relay:
        yield relay

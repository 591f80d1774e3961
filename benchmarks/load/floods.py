"""What floods of large and refused requests do to the main process's memory and to its probe."""

import contextlib
import multiprocessing
import time
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from multiprocessing.connection import Connection
from pathlib import Path
from tempfile import TemporaryDirectory
from types import SimpleNamespace
from typing import Any, NamedTuple

import psutil

import taktline
from benchmarks.load.serving import serve
from tests.support.servers import ENDLESS, chassis, first_plan
from tests.support.web import ERP, Http
from tests.support.wire import call_with_bytes, delimited

_HELD_MB, _PEAK_MB, _PROBE_SECONDS, _REFUSAL_SECONDS = 400, 700, 1, 2
_TASK = delimited(3, b"")


class Flood(NamedTuple):
    name: str
    send: Callable[[], object]
    calls: int
    at_once: int = 1
    has_no_hurry: bool = False


def floods() -> tuple[bool, str]:
    met, rows = True, []
    with ExitStack() as stack:
        tokens = Path(stack.enter_context(TemporaryDirectory()), "tokens")
        tokens.write_text(f"erp:{ERP}\n")
        server = serve(stack, "--workers", "1", "--tokens", str(tokens))
        client = stack.enter_context(taktline.Client(server.address, token=ERP))
        first_plan(stack.enter_context(client.stream(chassis(), **ENDLESS)))  # So that valid requests must wait.
        for flood in _floods(server):
            with _watching(server) as (probes, sizes), ThreadPoolExecutor(flood.at_once) as pool:
                answers, seconds = zip(*pool.map(_timed, [flood.send] * flood.calls), strict=True)
            met &= sizes[-1] < _HELD_MB and max(sizes) < _PEAK_MB and max(probes) < _PROBE_SECONDS
            met &= flood.has_no_hurry or max(seconds) < _REFUSAL_SECONDS
            rows.append(
                f"\n  {flood.name}: {dict(Counter(answers))} within {max(seconds):.2f} s; "
                f"peak {max(sizes):.0f} MB, then {sizes[-1]:.0f} MB; /healthz within {max(probes):.2f} s"
            )
    return met, "".join(rows)


def _floods(server: Any) -> Iterator[Flood]:
    def rpc(method: str, line: bytes, token: str | None = ERP, timeout: float = 60) -> Callable[[], object]:
        request = delimited(1, line)
        return lambda: call_with_bytes(server, f"BalancerService/{method}", request, token, timeout).code().name

    def post(tasks: int, token: str | None = ERP) -> Callable[[], object]:
        body = b'{"line":{"tasks":[' + b"{}," * (tasks - 1) + b"{}]}}"
        return lambda: Http(server, token)("POST /v1/solve", body).status

    tasks = [taktline.Task(id=str(number), times=[1]) for number in range(10_001)]
    rows = [taktline.SetUps(from_task=str(row), to_tasks=map(str, range(500)), times=[1] * 500) for row in range(500)]
    valid = taktline.Line(tasks=tasks[:500], set_ups=rows, cycle_time=60).SerializeToString()
    yield Flood("gRPC, 7 of 3,000,000 tasks with no token", rpc("Evaluate", _TASK * 3_000_000, None), 7)
    yield Flood("gRPC, 1,000 of 10,001 tasks", rpc("Solve", taktline.Line(tasks=tasks).SerializeToString()), 1000)
    yield Flood("gRPC, 3 of 30,000,000 tasks", rpc("Solve", _TASK * 30_000_000), 3)
    yield Flood("gRPC, 12 of those at once", rpc("Solve", _TASK * 30_000_000), 12, 12, has_no_hurry=True)
    yield Flood("gRPC, 32 valid ones of 250,000 set-ups at once", rpc("Solve", valid, timeout=6), 32, 32, True)
    yield Flood("HTTP, 7 of 3,000,000 tasks with no token", post(3_000_000, None), 7)
    yield Flood("HTTP, 1,000 of 10,001 tasks", post(10_001), 1000, has_no_hurry=True)
    yield Flood("HTTP, 3 of 20,000,000 tasks", post(20_000_000), 3)
    yield Flood("HTTP, 12 of those at once", post(20_000_000), 12, 12, has_no_hurry=True)


def _timed(send: Callable[[], object]) -> tuple[object, float]:
    start = time.monotonic()
    return send(), time.monotonic() - start


@contextlib.contextmanager
def _watching(server: Any) -> Iterator[tuple[list[float], list[float]]]:
    """Collects the probe's times and the main process's megabytes, from a process that the senders cannot hold up."""
    probes: list[float] = []
    sizes: list[float] = []
    context = multiprocessing.get_context("spawn")
    here, there = context.Pipe()
    watcher = context.Process(target=_watch, args=(server.process.pid, server.http, there), daemon=True)
    watcher.start()
    here.recv()
    yield probes, sizes
    time.sleep(1)
    here.send("stop")
    probes[:], sizes[:] = here.recv()
    watcher.join()


def _watch(pid: int, url: str, pipe: Connection) -> None:
    process, http = psutil.Process(pid), Http(SimpleNamespace(http=url))

    def repeat(measure: Callable[[], float], pause: float) -> list[float]:
        values = [measure()]
        while not pipe.poll(pause):
            values.append(measure())
        return values

    pipe.send("ready")
    with ThreadPoolExecutor(1) as pool:
        probes = pool.submit(repeat, lambda: _timed(lambda: http("GET /healthz"))[1], 0.05)
        sizes = repeat(lambda: process.memory_info().rss / 1e6, 0.005)
        pipe.send((probes.result(), sizes))

"""How long a server takes to answer a planner who moves tasks, over HTTP, with its workers idle and all busy."""

import argparse
import http.client
import json
import random
import statistics
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlsplit

from google.protobuf.json_format import MessageToDict

import taktline
from taktline._requests import assignment_of
from taktline.v1.solving_pb2 import EvaluateRequest

from .generator import hidden_plan_line
from .load.serving import serve

_CHASSIS = Path(__file__).parents[1] / "examples" / "chassis.csv"
_ENDLESS: dict[str, Any] = {"algorithm": "paper-ga", "generations": 10**9, "time_limit_seconds": 3600}


def lines() -> Iterator[tuple[str, taktline.Line]]:
    chassis = taktline.read_line(_CHASSIS)
    chassis.cycle_time = 60
    yield "chassis", chassis
    yield "1,000 tasks, 4 models", hidden_plan_line(1, stations=72, models=4)
    uncertain = hidden_plan_line(1, stations=72, models=4)
    uncertain.service_level = 95
    for task in uncertain.tasks:
        task.std_dev = max(task.times) / 20
    yield "the same, with a service level", uncertain


@contextmanager
def busy_workers(client: taktline.Client, workers: int) -> Iterator[None]:
    with ExitStack() as searches:
        for _ in range(workers):
            next(iter(searches.enter_context(client.stream(next(lines())[1], **_ENDLESS))))
        yield


def _moves(request: EvaluateRequest, count: int) -> Iterator[tuple[str, bytes]]:
    """Each is a random task, and the plan with that task last at a random operator."""
    rng = random.Random(0)
    for _ in range(count):
        edited = EvaluateRequest.FromString(request.SerializeToString())
        moved, beside = rng.sample(edited.assignment.placements[:], 2)
        moved.station, moved.side, moved.position = beside.station, beside.side, len(request.line.tasks) + 1
        yield moved.task, json.dumps(MessageToDict(edited)).encode()


def _milliseconds(url: str, path: str, body: bytes) -> float:
    began = time.perf_counter()
    with closing(http.client.HTTPConnection(urlsplit(url).netloc)) as connection:
        connection.request("POST", path, body)
        response = connection.getresponse()
        content = response.read()
    if response.status != 200:
        raise RuntimeError(content.decode())
    return 1000 * (time.perf_counter() - began)


def _measure(url: str, title: str, moves: list[tuple[str, bytes]]) -> None:
    _milliseconds(url, "/v1/evaluate", moves[0][1])  # starts the process that checks
    verdicts = [_milliseconds(url, "/v1/evaluate", body) for _, body in moves]
    hints = [_milliseconds(url, f"/page/places?task={quote(task)}", body) for task, body in moves]
    cells = (f"{statistics.median(times):>9.0f}{max(times):>9.0f}" for times in (verdicts, hints))
    print(f"{title:<40}{''.join(cells)}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.editing", description=__doc__)
    parser.add_argument("--moves", type=int, default=20)
    parser.add_argument("--workers", type=int, default=2, help="each has one thread, so give the number of cores")
    arguments = parser.parse_args()
    print(f"{'ms':<40}{'verdict':>9}{'worst':>9}{'places':>9}{'worst':>9}", flush=True)
    with ExitStack() as stack:
        server = serve(stack, "--workers", str(arguments.workers))
        client = stack.enter_context(taktline.Client(server.address))
        for name, line in lines():
            assignment = assignment_of(client.solve(line, time_limit_seconds=2).plan)
            for placement in assignment.placements:
                placement.ClearField("starts")
            moves = list(_moves(EvaluateRequest(line=line, assignment=assignment, no_simulation=True), arguments.moves))
            _measure(server.http, f"{name}, idle", moves)
            with busy_workers(client, arguments.workers):
                _measure(server.http, f"{name}, busy", moves)


if __name__ == "__main__":
    main()

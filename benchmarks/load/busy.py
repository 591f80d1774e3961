"""Health checks and job look-ups, while every worker is busy and 100 watchers follow the running jobs."""

import asyncio
import statistics
import time
from collections.abc import Awaitable, Callable
from contextlib import ExitStack
from typing import Any

import grpc
import psutil
from grpc_health.v1 import health_pb2, health_pb2_grpc

import taktline
from benchmarks.load.serving import serve
from taktline._connection import channel_options
from tests.support.servers import ENDLESS, chassis

WORKERS, WATCHERS = 2, 100
_JOB_SECONDS = 4
_TARGET_MS = 100
_LEVEL_MB = 2  # The most growth over the last third that still counts as level.


def busy_lookups(database: str, seconds: int) -> tuple[bool, str]:
    with ExitStack() as stack:
        return asyncio.run(_measure(serve(stack, "--workers", str(WORKERS), "--database", database), seconds))


async def _measure(server: Any, seconds: int) -> tuple[bool, str]:
    process, began, events = psutil.Process(server.process.pid), time.monotonic(), 0
    search = ENDLESS | {"time_limit_seconds": _JOB_SECONDS}
    channel = grpc.aio.insecure_channel(server.address, channel_options(server.address))
    async with taktline.AsyncClient(server.address) as client, channel:
        count = WORKERS * (seconds // _JOB_SECONDS + 2)
        job_ids = [(await client.create_job(chassis(), **search)).id for _ in range(count)]

        async def watch(offset: int) -> None:
            nonlocal events
            for job_id in job_ids[offset::WORKERS]:
                async for _ in client.watch_job(job_id):
                    events += 1

        async def timed(call: Callable[[], Awaitable[object]]) -> list[float]:
            milliseconds = []
            while (start := time.monotonic()) < began + seconds:
                await call()
                milliseconds.append((time.monotonic() - start) * 1000)
                await asyncio.sleep(0.02)
            return milliseconds

        async def memory() -> list[float]:
            sizes = []
            for _ in range(3):
                await asyncio.sleep(seconds / 3)
                sizes.append(process.memory_info().rss / 2**20)
            return sizes

        health: Any = health_pb2_grpc.HealthStub(channel)
        watchers = [asyncio.create_task(watch(number % WORKERS)) for number in range(WATCHERS)]
        checks, lookups, sizes = await asyncio.gather(
            timed(lambda: health.Check(health_pb2.HealthCheckRequest(), timeout=10)),
            timed(lambda: client.get_job(job_ids[int(time.monotonic() - began) // _JOB_SECONDS * WORKERS], timeout=10)),
            memory(),
        )
        watching = sum(not watcher.done() for watcher in watchers)
        for watcher in watchers:
            watcher.cancel()
        await asyncio.gather(*watchers, return_exceptions=True)

    check, lookup = (statistics.quantiles(times, n=100)[98] for times in (checks, lookups))
    return max(check, lookup) < _TARGET_MS and sizes[2] - sizes[1] < _LEVEL_MB and watching == WATCHERS, (
        f"99th percentile: health {check:.0f} ms of {len(checks)}, look-up {lookup:.0f} ms of {len(lookups)}; "
        f"{watching} watchers got {events} events; the server's memory after each third of {seconds} s: "
        f"{', '.join(f'{size:.1f}' for size in sizes)} MB"
    )

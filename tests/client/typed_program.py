"""What a type checker sees of both clients. mypy checks this file, and reports an `ignore` that is not needed."""

from typing import assert_type

import taktline
from taktline import Evaluation, Job, Line, Result, SolveResponse, SweepResult, WatchJobResponse


def blocking(line: Line) -> None:
    with taktline.Client("127.0.0.1:50051", tls=True) as client:
        result = assert_type(client.solve(line, cycle_time=60, goal="stations"), Result)
        assert_type(client.evaluate(line, result.plan), Evaluation)
        assert_type(client.sweep(line, [60, 61], seed=1), SweepResult)
        assert_type(client.create_job(line, stations=7), Job)
        with client.stream(line) as search:
            assert_type(search, taktline.SolveStream)
            for event in search:
                assert_type(event, SolveResponse)
            assert_type(search.stop(), Result)
        for job in client.list_jobs():
            assert_type(job, Job)
        for change in client.watch_job("id"):
            assert_type(change, WatchJobResponse)
        client.solve(line, cycle=60)  # type: ignore[call-arg]
        client.solve(line, goal="speed")  # type: ignore[arg-type]


async def with_asyncio(line: Line) -> None:
    async with taktline.AsyncClient("127.0.0.1:50051", tls=True) as client:
        result = assert_type(await client.solve(line, cycle_time=60, goal="stations"), Result)
        assert_type(await client.evaluate(line, result.plan), Evaluation)
        assert_type(await client.sweep(line, [60, 61], seed=1), SweepResult)
        assert_type(await client.create_job(line, stations=7), Job)
        async with client.stream(line) as search:
            assert_type(search, taktline.AsyncSolveStream)
            async for event in search:
                assert_type(event, SolveResponse)
            assert_type(await search.stop(), Result)
        async for job in client.list_jobs():
            assert_type(job, Job)
        async for change in client.watch_job("id"):
            assert_type(change, WatchJobResponse)
        await client.solve(line, cycle=60)  # type: ignore[call-arg]
        await client.solve(line, goal="speed")  # type: ignore[arg-type]

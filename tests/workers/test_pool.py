import asyncio
import contextlib
import os
import signal

import pytest
from prometheus_client import REGISTRY

import taktline
from taktline._requests import solve_request
from taktline_service.workers.pool import Pool
from tests.support.servers import ENDLESS, QUICK, Server, chassis, first_plan, is_running, wait_until


def test_callers_are_served_in_order_up_to_a_bound_and_no_reader_holds_a_worker():
    async def scenario():
        pool = Pool(workers=1, threads=1, max_waiting=3)
        running = asyncio.create_task(pool.run())
        try:
            unread = await pool.solve(solve_request(chassis(), ENDLESS))
            bad, gone, last = [
                asyncio.create_task(pool.solve(request))
                for request in (taktline.SolveRequest(), *[solve_request(chassis(), QUICK)] * 2)
            ]
            await asyncio.sleep(0)
            assert (pool.admission.running, pool.admission.waiting) == (1, 3)
            with pytest.raises(taktline.BusyError):
                await pool.solve(taktline.SolveRequest())

            gone.cancel()
            unread.stop(taktline.STOP_REASON_CANCELLED)
            refused = await bad
            assert not last.done()
            with pytest.raises(taktline.InvalidInputError):
                await anext(refused.events())
            assert [event async for event in (await last).events()][-1].result.HasField("plan")
            assert [event async for event in unread.events()][-1].result.stop_reason == taktline.STOP_REASON_CANCELLED
            assert (pool.admission.waiting, REGISTRY.get_sample_value("taktline_worker_restarts_total")) == (0, 0)
        finally:
            running.cancel()
            with contextlib.suppress(asyncio.CancelledError):
                await running

    asyncio.run(scenario())


def test_a_full_server_says_when_to_retry(start_server):
    server = start_server("--workers", "2", "--max-waiting", "0").wait_until_ready()
    with taktline.Client(server.address) as client:
        streams = [client.stream(chassis(), **ENDLESS) for _ in range(2)]
        assert all(first_plan(stream) for stream in streams)
        with pytest.raises(taktline.BusyError) as raised:
            client.solve(chassis(), **QUICK)
    assert raised.value.reason == "QUEUE_FULL"
    assert raised.value.retry_after_seconds > 0


@pytest.fixture(scope="module")
def own_server(tmp_path_factory):
    """For the tests that end its one worker, and leave a new one ready."""
    with Server(tmp_path_factory.mktemp("server"), "--workers", "1") as server:
        yield server.wait_until_ready()


def test_a_crashed_worker_fails_its_call_with_the_last_plan_received_and_is_replaced(own_server):
    def blocking():
        with taktline.Client(own_server.address) as client, client.stream(chassis(), **ENDLESS) as stream:
            first = first_plan(stream)
            os.kill(own_server.worker_pids()[-1], signal.SIGKILL)
            with pytest.raises(taktline.ServerError) as raised:
                stream.result()
        return first, stream.best, raised.value

    async def with_asyncio():
        async with taktline.AsyncClient(own_server.address) as client, client.stream(chassis(), **ENDLESS) as stream:
            first = await anext(event.best async for event in stream if event.best.HasField("plan"))
            os.kill(own_server.worker_pids()[-1], signal.SIGKILL)
            with pytest.raises(taktline.ServerError) as raised:
                await stream.result()
        return first, stream.best, raised.value

    with taktline.Client(own_server.address) as client:
        for first, last, error in (blocking(), asyncio.run(with_asyncio())):
            assert (error.reason, error.best) == ("WORKER_CRASHED", last)
            assert error.best.station_count <= first.station_count
            assert client.evaluate(chassis(), error.best.plan).valid

        ended = len(own_server.logged("worker ended"))
        os.kill(own_server.worker_pids()[-1], signal.SIGKILL)  # This one is idle.
        wait_until(lambda: len(own_server.logged("worker ended")) > ended)
        assert client.solve(chassis(), **QUICK, timeout=60).HasField("plan")


def test_a_frozen_worker_still_gives_a_plan_by_the_deadline_and_is_replaced(own_server):
    worker = own_server.worker_pids()[-1]
    with taktline.Client(own_server.address) as client:
        stream = client.stream(chassis(), **ENDLESS, timeout=2)
        first_plan(stream)
        os.kill(worker, signal.SIGSTOP)
        assert stream.result().stop_reason == taktline.STOP_REASON_DEADLINE
        assert stream.result().HasField("plan")
        assert client.solve(chassis(), **QUICK, timeout=60).HasField("plan")
    assert not is_running(worker)


def test_a_search_that_overruns_its_time_limit_is_stopped(monkeypatch):
    # The pool's patience ends 0.3 s into a search that would itself go on.
    monkeypatch.setattr("taktline_service.workers.pool._OVERRUN_SECONDS", 0.3 - ENDLESS["time_limit_seconds"])

    async def scenario():
        pool = Pool(workers=1, threads=1, max_waiting=0)
        running = asyncio.create_task(pool.run())
        try:
            search = await pool.solve(solve_request(chassis(), ENDLESS))
            async with asyncio.timeout(30):
                return [event async for event in search.events()][-1].result
        finally:
            running.cancel()
            await asyncio.gather(running, return_exceptions=True)

    assert asyncio.run(scenario()).stop_reason == taktline.STOP_REASON_TIME_LIMIT

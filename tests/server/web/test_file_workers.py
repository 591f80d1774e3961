import asyncio
import os
import time

import pytest

from taktline.errors import BusyError, ServerError
from taktline_service.server.web.file_workers import FileWorkers
from tests.support.servers import is_running


async def gone(pid):
    async with asyncio.timeout(30):
        while is_running(pid):
            await asyncio.sleep(0.02)
    await asyncio.sleep(0.05)  # Lets the loop close the pipes.


def test_work_past_the_memory_limit_fails_alone_and_a_full_queue_refuses_and_cancelling_stops_the_work():
    async def scenario():
        file_workers = FileWorkers()
        with pytest.raises(ServerError, match="more memory"):
            await file_workers.run(bytearray, 3 * 2**30)
        pid = await file_workers.run(os.getpid)
        assert pid == await file_workers.run(os.getpid) != os.getpid()

        waiting = [asyncio.create_task(file_workers.run(time.sleep, 600)) for _ in range(18)]
        await asyncio.sleep(0.1)
        with pytest.raises(BusyError):
            await file_workers.run(os.getpid)
        for task in waiting:
            task.cancel()
        await gone(pid)

    asyncio.run(scenario())


def test_cancelled_work_that_ends_within_the_patience_keeps_its_process():
    async def scenario():
        workers = FileWorkers(at_once=1, idle_seconds=0.2, patience_seconds=30)
        pid = await workers.run(os.getpid)
        with pytest.raises(TimeoutError):
            await asyncio.wait_for(workers.run(time.sleep, 0.1), 0.02)
        assert await workers.run(os.getpid) == pid
        await gone(pid)

    asyncio.run(scenario())

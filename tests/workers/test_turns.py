import asyncio
import os
import time

import pytest

import taktline
from taktline_service.server.web.file_workers import FileWorkers
from taktline_service.workers.turns import FairQueue, FairSemaphore, identify_caller
from tests.support.servers import ENDLESS, QUICK, chassis, first_plan, wait_until
from tests.support.web import ERP, MES


def start_as(name, work, address=""):
    async def run():
        identify_caller(name, address)
        return await work()

    return asyncio.create_task(run())


def test_a_caller_who_fills_the_queue_neither_shuts_out_another_nor_goes_before_it(token_server):
    server, line = token_server, chassis()
    with taktline.Client(server.address, token=ERP) as erp, taktline.Client(server.address, token=MES) as mes:
        running = erp.stream(line, **ENDLESS)
        first_plan(running)
        waiting = [erp.stream(line, **ENDLESS) for _ in range(32)]
        wait_until(lambda: server.metric("taktline_solves_waiting") == len(waiting))
        with pytest.raises(taktline.BusyError):
            erp.solve(line, **QUICK)
        other = mes.stream(line, **QUICK, timeout=30)
        wait_until(lambda: server.metric("taktline_solves_waiting") == 33)
        running.stop()
        assert other.result().HasField("plan")
    wait_until(lambda: server.metric("taktline_solves_running") == 0)


def test_callers_who_keep_coming_back_do_not_starve_one_with_a_backlog_and_nameless_ones_differ_by_address():
    async def scenario():
        semaphore, order = FairSemaphore(1), []

        def work(label, times):
            async def run():
                for _ in range(times):
                    async with semaphore.turn():
                        order.append(label)
                        await asyncio.sleep(0)

            return start_as("", run, address=f"127.0.0.{ord(label)}")

        await asyncio.gather(*(work("a", 1) for _ in range(3)), work("b", 3), work("c", 3))
        return "".join(order)

    assert asyncio.run(scenario()) == "abcabcabc"


def test_the_room_kept_for_other_callers_is_bounded():
    queue = FairQueue()
    for number in range(8):
        queue.add("first", number)
    for caller in map(str, range(100)):
        while queue.is_under_share(caller, 8):
            queue.add(caller, object())
    assert len(queue) == 32
    assert not FairQueue().is_under_share("any", 0)


def test_one_callers_slow_files_do_not_hold_up_anothers():
    async def scenario():
        file_workers = FileWorkers()
        slow = [start_as("erp", lambda: file_workers.run(time.sleep, 600)) for _ in range(18)]
        with pytest.raises(taktline.BusyError):
            await start_as("erp", lambda: file_workers.run(os.getpid))
        with pytest.raises(taktline.ServerError, match="more memory"):  # It ran, and its process has ended.
            await asyncio.wait_for(start_as("mes", lambda: file_workers.run(os._exit, 1)), 30)
        for task in slow:
            task.cancel()
        await asyncio.sleep(0.2)  # Lets the loop close the pipes.

    asyncio.run(scenario())

"""Starts the server's parts, and stops them in order on SIGTERM or Ctrl-C."""

import asyncio
import contextlib
import signal
from collections.abc import Callable

import structlog

from taktline_service.jobs.service import Jobs
from taktline_service.lines.service import Lines
from taktline_service.notices.delivery import Delivery
from taktline_service.notices.receivers import Receivers
from taktline_service.scenarios.service import Scenarios
from taktline_service.server.access import Access
from taktline_service.server.balancer import Balancer
from taktline_service.server.http import HttpServer, build_app
from taktline_service.server.request_memory import RequestMemory
from taktline_service.server.rpcs import RpcServer, build_servicers
from taktline_service.server.settings import Settings
from taktline_service.server.web.app import build_web, web_routes
from taktline_service.server.web.file_workers import FileWorkers
from taktline_service.server.web.gateway import Gateway
from taktline_service.storage.database import Database, parse_url
from taktline_service.workers.pool import Pool
from taktline_service.workers.processes import STOP_SIGNALS

log = structlog.get_logger()


async def run_server(settings: Settings, on_listening: Callable[[str, str], None]) -> None:
    """Serves until signalled. Raises ServerError if a port, the workers or the database cannot be had.

    Threads of DBOS may outlive it, so the process must then end without waiting for them.
    """
    stopping = asyncio.Event()
    _on_stop_signal(stopping.set)

    pool_changed = asyncio.Event()
    workers, threads = settings.worker_count, settings.threads_per_worker
    pool = Pool(workers=workers, threads=threads, max_waiting=settings.max_waiting, on_change=pool_changed.set)
    balancer = Balancer(pool)
    database = Database(parse_url(settings.chosen_database))
    receivers = Receivers(settings.receivers)
    jobs = Jobs(
        database,
        pool,
        balancer.validate,
        Delivery(
            database, receivers, attempts=settings.notice_attempts, first_pause_seconds=settings.notice_pause_seconds
        ),
        max_waiting=settings.max_waiting_jobs,
        replica_timeout_seconds=settings.replica_timeout_seconds,
        retention_days=settings.retention_days,
    )
    scenarios = Scenarios(database, jobs.opened)
    access = Access(settings.tokens, by_certificate=settings.tls_client_ca is not None, rights=settings.rights)
    lines = Lines(database, jobs.opened, access.rights_of, FileWorkers(), receivers)
    memory = RequestMemory()
    gateway = Gateway(access, memory)
    servicers = build_servicers(balancer, jobs, scenarios, lines)
    web = build_web(settings, web_routes(gateway, servicers, jobs))
    # A database that is down leaves the server ready, since `Solve` needs none.
    http = HttpServer(settings, build_app(lambda: pool.ready and jobs.started.is_set(), web))
    rpcs = RpcServer(settings, access, memory, servicers)

    async def report_readiness() -> None:
        await jobs.started.wait()
        while await pool_changed.wait():
            pool_changed.clear()
            await rpcs.set_ready(pool.ready)

    address = await rpcs.start()
    url = http.start()
    log.info("listening", address=address, http=url, workers=workers, threads=threads)
    if settings.tokens and not settings.tls_cert and not settings.is_local:
        log.warning("tokens cross the network in the clear unless a proxy adds TLS")
    on_listening(address, url)
    parts = [asyncio.create_task(part) for part in (pool.run(), jobs.run(), report_readiness())]
    for part in parts:
        part.add_done_callback(lambda _: stopping.set())
    try:
        await stopping.wait()
    finally:
        log.info("stopping")
        pool.drain()
        await asyncio.gather(rpcs.stop(), gateway.drain(settings.drain_seconds), jobs.stop(settings.drain_seconds))
        await http.stop()
        for part in parts:
            part.cancel()
            with contextlib.suppress(asyncio.CancelledError):
                await part
    log.info("stopped")


def _on_stop_signal(action: Callable[[], None]) -> None:
    loop = asyncio.get_running_loop()
    for number in STOP_SIGNALS:
        try:
            loop.add_signal_handler(number, action)
        except NotImplementedError:  # The event loop of Windows.
            signal.signal(number, lambda *_: loop.call_soon_threadsafe(action))

"""All that we ask of DBOS: one workflow for each job, whose only step sees the job through.

A workflow carries just the job's id. Its methods block, and while the database is down some block for long.
"""

import contextlib
import logging
import threading
import time
from collections.abc import Callable, Collection
from datetime import UTC, datetime, timedelta

import sqlalchemy as sa
from dbos import DBOS, DBOSClient, DBOSPortableJSONSerializer, EnqueueOptions

from taktline_service.jobs.database import SECONDS_BETWEEN_WARNINGS, Database
from taktline_service.jobs.engines import new_engine
from taktline_service.jobs.turns import priority_of

# These four are stored with each waiting job, so changing one strands it.
_APPLICATION, _VERSION, _QUEUE, _WORKFLOW = "taktline", "1", "jobs", "run_job"
_POLLING_SECONDS = 0.25
_ACTIVE = ["ENQUEUED", "PENDING"]
_ENDED = ["SUCCESS", "ERROR", "CANCELLED"]


class _Thinning(logging.Filter):
    """Keeps an outage from flooding the log with the same warnings."""

    def __init__(self) -> None:
        super().__init__()
        self._next: dict[tuple[str, int], float] = {}

    def filter(self, record: logging.LogRecord) -> bool:
        source, now = (record.pathname, record.lineno), time.monotonic()
        if record.levelno == logging.WARNING and now < self._next.get(source, 0):
            return False
        self._next[source] = now + SECONDS_BETWEEN_WARNINGS
        return True


class JobQueue:
    def __init__(self, database: Database, replica: str, run: Callable[[str], None]) -> None:
        self._replica = replica
        self._engine = new_engine(database.url)
        self._client = DBOSClient(
            system_database_engine=database.engine,
            serializer=DBOSPortableJSONSerializer(),
            application_name=_APPLICATION,
            lazy=True,
            retry_connection_errors=False,
        )

        # With a handler in place DBOS adds none of its own, and its lines go out as JSON with ours.
        logging.getLogger("dbos").addHandler(logging.NullHandler())
        logging.getLogger("dbos").addFilter(_Thinning())

        @DBOS.step(name="search")
        def search(job_id: str) -> None:
            run(job_id)

        # Failures are counted with the job, since DBOS would count every orderly restart as one.
        @DBOS.workflow(name=_WORKFLOW, max_recovery_attempts=None)
        def run_job(job_id: str) -> None:
            search(job_id)
            threading.Timer(0.02, self.wake).start()  # By then DBOS has seen that there is room.

    def launch(self) -> None:
        try:
            DBOS(
                config={
                    "name": _APPLICATION,
                    "application_version": _VERSION,
                    "executor_id": self._replica,
                    "system_database_engine": self._engine,
                    "serializer": DBOSPortableJSONSerializer(),
                    "use_listen_notify": False,
                    "log_level": "WARNING",
                }
            )
            DBOS.launch()
        except Exception:
            DBOS.destroy()
            raise

    def stop(self) -> None:
        """Takes no more jobs. Those in hand stay ours until another replica recovers them."""
        DBOS.destroy()

    def set_jobs_per_replica(self, count: int) -> None:
        queue = DBOS.retrieve_queue(_QUEUE)
        if queue is None or queue.worker_concurrency != count:
            DBOS.register_queue(
                _QUEUE, worker_concurrency=count, polling_interval_sec=_POLLING_SECONDS, on_conflict="always_update"
            )

    def enqueue(self, connection: sa.Connection, job_id: str) -> None:
        options = EnqueueOptions(workflow_name=_WORKFLOW, queue_name=_QUEUE, workflow_id=job_id, app_version=_VERSION)
        options["priority"] = priority_of(connection, job_id)
        self._client.enqueue_in_transaction(connection, options, job_id)

    def wake(self) -> None:
        with contextlib.suppress(Exception):  # It only saves a wait for the next poll.
            DBOS.wake_queue(_QUEUE)

    def replicas_with_jobs(self) -> set[str]:
        held = DBOS.list_workflows(status="PENDING", name=_WORKFLOW, load_input=False, load_output=False)
        return {workflow.executor_id for workflow in held if workflow.executor_id}

    def recover(self, replicas: Collection[str]) -> None:
        DBOS.recover_workflows(list(replicas))
        self.wake()

    def restore(self, job_ids: list[str]) -> list[str]:
        """Gives a new workflow to each of these jobs that has none, and returns those jobs."""
        active = DBOS.list_workflows(status=_ACTIVE, name=_WORKFLOW, load_input=False, load_output=False)
        known = {workflow.workflow_id for workflow in active}
        stranded = [job_id for job_id in job_ids if job_id not in known]
        for job_id in stranded:
            DBOS.delete_workflow(job_id)
            with self._engine.begin() as connection:
                self.enqueue(connection, job_id)
        return stranded

    def forget_ended(self) -> None:
        before = (datetime.now(UTC) - timedelta(minutes=10)).isoformat()
        ended = DBOS.list_workflows(
            status=_ENDED, name=_WORKFLOW, end_time=before, limit=5000, load_input=False, load_output=False
        )
        if ended:
            DBOS.delete_workflows([workflow.workflow_id for workflow in ended])

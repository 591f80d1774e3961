"""All that we ask of DBOS: to keep a workflow for each job and notice, and to queue it again when its replica has gone.

A job's workflow carries just its id. Its methods block, and while the database is down some block for long.
"""

import logging
import time
from collections.abc import Collection
from datetime import UTC, datetime, timedelta

import sqlalchemy as sa
from dbos import DBOS, DBOSPortableJSONSerializer

from taktline.v1.jobs_pb2 import Job
from taktline_service.jobs import workflows
from taktline_service.jobs.features import queue_for
from taktline_service.jobs.tables import jobs
from taktline_service.jobs.turns import priority_of
from taktline_service.notices import outbox
from taktline_service.storage import workflow_table
from taktline_service.storage.connection_pools import new_engine
from taktline_service.storage.database import SECONDS_BETWEEN_WARNINGS, Database
from taktline_service.storage.workflow_table import APPLICATION, DONE, FAILED, HELD, VERSION, WAITING

_WORKFLOWS = [workflows.NAME, outbox.WORKFLOW]
_ACTIVE = [WAITING, HELD]
_ENDED = [DONE, FAILED, "CANCELLED"]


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
    def __init__(self, database: Database, replica: str) -> None:
        self._replica = replica
        self._engine = new_engine(database.url)
        # With a handler in place DBOS adds none of its own, and its lines go out as JSON with ours.
        logging.getLogger("dbos").addHandler(logging.NullHandler())
        logging.getLogger("dbos").addFilter(_Thinning())

    def launch(self) -> None:
        try:
            DBOS(
                config={
                    "name": APPLICATION,
                    "application_version": VERSION,
                    "executor_id": self._replica,
                    "system_database_engine": self._engine,
                    "serializer": DBOSPortableJSONSerializer(),
                    "use_listen_notify": False,
                    "log_level": "WARNING",
                }
            )
            DBOS.listen_queues([])  # See `workflow_table`.
            DBOS.launch()
        except Exception:
            DBOS.destroy()
            raise

    def stop(self) -> None:
        """The jobs in hand stay ours until another replica recovers them."""
        DBOS.destroy()

    def enqueue(self, connection: sa.Connection, job_id: str) -> None:
        if (summary := connection.scalar(sa.select(jobs.c.summary).filter_by(id=job_id))) is None:
            return
        queue = queue_for(Job.FromString(summary).unknown_features)
        workflow_table.enqueue(connection, workflows.NAME, queue, job_id, job_id, priority_of(connection, job_id))

    def replicas_with_work(self) -> set[str]:
        held = DBOS.list_workflows(status=HELD, name=_WORKFLOWS, load_input=False, load_output=False)
        return {workflow.executor_id for workflow in held if workflow.executor_id}

    def recover(self, replicas: Collection[str]) -> None:
        DBOS.recover_workflows(list(replicas))

    def restore(self, job_ids: list[str]) -> list[str]:
        """Gives a new workflow to each of these jobs that has none, and returns those jobs."""
        active = DBOS.list_workflows(status=_ACTIVE, name=workflows.NAME, load_input=False, load_output=False)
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
            status=_ENDED, name=_WORKFLOWS, end_time=before, limit=5000, load_input=False, load_output=False
        )
        with self._engine.begin() as connection:
            abandoned = workflows.abandoned(connection)
        if needless := [*abandoned, *(workflow.workflow_id for workflow in ended)]:
            DBOS.delete_workflows(needless)

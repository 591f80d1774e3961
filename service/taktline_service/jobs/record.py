"""One stored job, locked for a change. A change and the event that tells of it are one transaction."""

import json
import time
from typing import Any, Self

import sqlalchemy as sa
import structlog

from taktline.v1.jobs_pb2 import (
    JOB_KIND_SOLVE,
    JOB_STATE_CANCELLED,
    JOB_STATE_FAILED,
    JOB_STATE_QUEUED,
    JOB_STATE_RUNNING,
    JOB_STATE_SUCCEEDED,
    Answer,
    Job,
    JobState,
    WatchJobResponse,
)
from taktline.v1.solving_pb2 import (
    STOP_REASON_CANCELLED,
    STOP_REASON_SHUTDOWN,
    STOP_REASON_UNSPECIFIED,
    Progress,
    Result,
    StopReason,
)
from taktline_service import metrics
from taktline_service.jobs.tables import answers, events, jobs, results

MAX_WORKER_CRASHES = 3
# Higher, since a replica mostly dies of something other than the jobs that it runs.
MAX_REPLICA_LOSSES = 10
_HISTORY_POINTS = 400

log = structlog.get_logger()


class Record:
    def __init__(self, connection: sa.Connection, row: sa.Row[Any]) -> None:
        self._connection = connection
        self._row = row
        self.job = Job.FromString(row.summary)

    @classmethod
    def lock(cls, connection: sa.Connection, *which: sa.ColumnElement[bool]) -> Self | None:
        # An update that changes nothing is the one lock that both databases have.
        row = connection.execute(jobs.update().where(*which).values(sequence=jobs.c.sequence).returning(jobs)).first()
        return None if row is None else cls(connection, row)

    @property
    def ended(self) -> bool:
        return self.job.HasField("end_time")

    @property
    def cancelling(self) -> bool:
        return self._row.ended is not None and not self.ended

    @property
    def _logged(self) -> dict[str, str]:
        """It may be changed by a call or a chore that is about something else."""
        return {**json.loads(self._row.causes), "job_id": self.job.id}

    def best(self) -> Result | Answer | None:
        if self.job.kind > JOB_KIND_SOLVE:
            stored = self._connection.scalar(sa.select(answers.c.answer).where(answers.c.job_id == self.job.id))
            return None if stored is None else Answer.FromString(stored)
        stored = self._connection.scalar(sa.select(results.c.result).where(results.c.job_id == self.job.id))
        return None if stored is None else Result.FromString(stored)

    def start(self, replica: str) -> None:
        if not self.job.HasField("start_time"):
            self.job.start_time.GetCurrentTime()
        self.job.attempts += 1
        self.job.state = JOB_STATE_RUNNING
        self.save(replica=replica)

    def mark_cancelling(self) -> None:
        self._connection.execute(jobs.update().filter_by(id=self.job.id).values(ended=time.time_ns() // 1000))

    def cancel(self, result: Result | Answer | None = None) -> None:
        self.end(JOB_STATE_CANCELLED, STOP_REASON_CANCELLED, result)

    def requeue(self, **columns: object) -> None:
        self.job.state = JOB_STATE_QUEUED
        self.save(None, replica=None, **columns)

    def lose_worker(self) -> None:
        crashes = self._row.worker_crashes + 1
        if crashes < MAX_WORKER_CRASHES:
            self.requeue(worker_crashes=crashes)
        else:
            self.fail("WORKER_CRASHED", f"its worker process died {crashes} times, perhaps for lack of memory")

    def lose_replica(self) -> None:
        losses = self._row.replica_losses + 1
        log.warning("job lost its replica", **self._logged, replica=self._row.replica)
        if self.cancelling:
            self.cancel()
        elif losses < MAX_REPLICA_LOSSES:
            self.requeue(replica_losses=losses)
        else:
            self.fail("REPLICA_LOST", f"the server that ran it died {losses} times")

    def fail(self, reason: str, message: str) -> None:
        self.job.failure.reason, self.job.failure.message = reason, message
        self.end(JOB_STATE_FAILED, STOP_REASON_UNSPECIFIED)

    def end(self, state: JobState, stop_reason: StopReason, result: Result | Answer | None = None) -> None:
        """Ends with `result`, or else with the stored best. One with no history gets it from the events."""
        result = result or self.best()
        if isinstance(result, Answer) and state != JOB_STATE_SUCCEEDED:
            _mark_cut_short(result, stop_reason or STOP_REASON_SHUTDOWN)
        elif isinstance(result, Result):
            result.stop_reason = stop_reason
            if not result.history:
                result.history.extend(self._history())
        self.job.state = state
        self.job.end_time.GetCurrentTime()
        self.save(result, replica=None, ended=self.job.end_time.ToMicroseconds())
        word = JobState.Name(state).removeprefix("JOB_STATE_").lower()
        metrics.jobs_ended.labels(word).inc()
        log.info("job ended", **self._logged, state=word, reason=self.job.failure.reason or None)

    def save(self, best: Result | Answer | None = None, **columns: object) -> None:
        """Stores `job` as it now is, with a new event."""
        job, execute = self.job, self._connection.execute
        job.sequence += 1
        event = WatchJobResponse(sequence=job.sequence, state=job.state)
        if job.HasField("progress"):
            event.progress.CopyFrom(job.progress)
        execute(events.insert().values(job_id=job.id, sequence=job.sequence, event=event.SerializeToString()))
        if isinstance(best, Answer):
            execute(answers.delete().where(answers.c.job_id == job.id))
            execute(answers.insert().values(job_id=job.id, sequence=job.sequence, answer=best.SerializeToString()))
        elif best is not None:
            execute(results.delete().where(results.c.job_id == job.id))
            execute(results.insert().values(job_id=job.id, sequence=job.sequence, result=best.SerializeToString()))
            job.result.CopyFrom(best)
            for large in ("plan", "moves", "before", "history"):
                job.result.ClearField(large)
        summary = job.SerializeToString()
        execute(
            jobs.update()
            .filter_by(id=job.id)
            .values(state=job.state, sequence=job.sequence, summary=summary, **columns)
        )

    def _history(self) -> list[Progress]:
        step = self.job.sequence // _HISTORY_POINTS + 1
        query = sa.select(events.c.event).where(events.c.job_id == self.job.id, events.c.sequence % step == 0)
        stored = map(WatchJobResponse.FromString, self._connection.scalars(query.order_by(events.c.sequence)))
        points = [event.progress for event in stored if event.HasField("progress")]
        points += [self.job.progress] if self.job.HasField("progress") else []
        return list({point.elapsed_seconds: point for point in points}.values())


def _mark_cut_short(answer: Answer, reason: StopReason) -> None:
    """An answer that was stored on the way must not pass for a whole one."""
    for _, contents in answer.ListFields():
        if hasattr(contents, "interrupted"):
            contents.interrupted = True
        elif contents.stop_reason in (STOP_REASON_UNSPECIFIED, STOP_REASON_SHUTDOWN):
            contents.stop_reason = reason

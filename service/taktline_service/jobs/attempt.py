"""One try at a job on one worker. Once the job has ended, gone or been taken over, its writes change nothing."""

import operator
from typing import Self

import sqlalchemy as sa

from taktline._features import unmark
from taktline._job_kinds import asked_in
from taktline.errors import InvalidInputError, ServerError, TaktlineError
from taktline.v1.jobs_pb2 import JOB_KIND_SOLVE, JOB_STATE_RUNNING, JOB_STATE_SUCCEEDED, Answer, Job
from taktline.v1.solving_pb2 import (
    ALGORITHM_PAPER_GA,
    STOP_REASON_SHUTDOWN,
    Progress,
    Result,
    SolveRequest,
    StopReason,
)
from taktline_service.jobs.reading import get_question, get_request
from taktline_service.jobs.record import Record
from taktline_service.jobs.tables import jobs
from taktline_service.workers.worker import WorkerCrashedError

# The defaults that `SolveOptions` states.
_DEFAULT_SECONDS, _DEFAULT_PAPER_GENERATIONS = 30.0, 250
_SHORTEST_RESUMED_SECONDS = 0.1


class Attempt:
    """`job` has its request or its question, and `stored` is what earlier attempts have found."""

    def __init__(self, job: Job, stored: Result | Answer | None) -> None:
        unmark(asked_in(job).line)
        self.job, self.stored = job, stored
        self.resume_from = stored.plan if isinstance(stored, Result) and stored.HasField("plan") else None
        if job.HasField("request") and job.HasField("progress"):
            _leave_remainder(job.request, job.progress)

    @classmethod
    def claim(cls, connection: sa.Connection, job_id: str, replica: str) -> Self | None:
        """Returns None if the job has ended or gone."""
        record = Record.lock(connection, jobs.c.id == job_id)
        if record is not None and record.job.state == JOB_STATE_RUNNING:
            record.lose_replica()
        elif record is not None and record.cancelling:
            record.cancel()  # A replica of an earlier release has handed it back.
        if record is None or record.ended:
            return None
        record.start(replica)
        if record.job.kind > JOB_KIND_SOLVE:
            record.job.question.CopyFrom(get_question(connection, job_id))
        else:
            record.job.request.CopyFrom(get_request(connection, job_id))
        return cls(record.job, record.best())

    def is_wanted(self, connection: sa.Connection) -> bool:
        """False once the job has been cancelled or deleted."""
        return connection.scalar(sa.select(jobs.c.id).filter_by(id=self.job.id, ended=None)) is not None

    def report(self, connection: sa.Connection, progress: Progress, best: Result | Answer | None) -> bool:
        """Tells whether the job is still this attempt's."""
        record = self._lock(connection)
        # A report that timed out can still reach the database, after a later one.
        clock = operator.attrgetter("elapsed_seconds" if self.job.HasField("question") else "evaluations")
        if record and clock(record.job.progress) <= clock(self.job.progress) + clock(progress):
            self._add_progress(record.job.progress, progress, best)
            record.save(best)
        return record is not None

    def conclude(
        self,
        connection: sa.Connection,
        progress: Progress,
        best: Result | Answer | None,
        outcome: "Result | StopReason | TaktlineError",
    ) -> bool:
        """Tells whether the job is to be tried again. `best` is an answer that has not been stored yet.

        The outcome of a question is what interrupted it, if anything did.
        """
        record = self._lock(connection)
        if record is None:
            return False
        # With no plan, a resumed search was cut short before it had taken up the stored one.
        if isinstance(outcome, Result) and (outcome.HasField("plan") or self.resume_from is None):
            best = Result()
            best.CopyFrom(outcome)
            if self.job.attempts > 1:
                best.ClearField("history")  # It covers this attempt only.
        self._add_progress(record.job.progress, progress, best)
        if record.cancelling:
            record.cancel(best)
            return False
        ending = outcome.stop_reason if isinstance(outcome, Result) else outcome
        if not isinstance(ending, TaktlineError) and ending != STOP_REASON_SHUTDOWN:
            if self.job.HasField("question"):
                record.job.progress.fraction_done = 1
            record.end(JOB_STATE_SUCCEEDED, ending, best)
            return False
        if isinstance(best, Answer):
            record.save(best)
        elif best is not None and best.HasField("plan"):
            best.ClearField("stop_reason")
            best.ClearField("history")
            record.save(best)
        if not isinstance(outcome, TaktlineError):
            record.requeue()
        elif isinstance(outcome, WorkerCrashedError):
            record.lose_worker()
        elif isinstance(outcome, InvalidInputError):
            record.fail("INVALID_INPUT", str(outcome)[:1000])
        else:
            record.fail(outcome.reason if isinstance(outcome, ServerError) else "INTERNAL", str(outcome))
        return not record.ended

    def _lock(self, connection: sa.Connection) -> Record | None:
        record = Record.lock(connection, jobs.c.id == self.job.id, jobs.c.state == JOB_STATE_RUNNING)
        return record if record is not None and record.job.attempts == self.job.attempts else None

    def _add_progress(self, total: Progress, progress: Progress, best: Result | Answer | None) -> None:
        """Brings `total` up to date. Its figures of a plan change only along with the stored plan, to `best`."""
        before = self.job.progress
        total.generation = before.generation + progress.generation
        total.evaluations = before.evaluations + progress.evaluations
        total.elapsed_seconds = max(total.elapsed_seconds, before.elapsed_seconds + progress.elapsed_seconds)
        total.bound = progress.bound or total.bound
        if progress.HasField("fraction_done"):
            total.fraction_done = progress.fraction_done
        if isinstance(best, Result) and best.HasField("plan"):
            total.station_count, total.operator_count = best.station_count, best.operator_count
            total.smoothness = best.smoothness
            if progress.HasField("best_fitness"):
                total.best_fitness = progress.best_fitness
        if total.station_count and progress.HasField("mean_fitness"):
            total.mean_fitness = progress.mean_fitness


def _leave_remainder(request: SolveRequest, done: Progress) -> None:
    options = request.options
    seconds = options.time_limit_seconds or _DEFAULT_SECONDS
    options.time_limit_seconds = max(seconds - done.elapsed_seconds, _SHORTEST_RESUMED_SECONDS)
    if options.HasField("generations"):
        options.generations = max(options.generations - done.generation, 0)
    elif options.algorithm == ALGORITHM_PAPER_GA:
        options.generations = max(_DEFAULT_PAPER_GENERATIONS - done.generation, 0)

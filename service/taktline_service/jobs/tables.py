"""The stored format. Messages are stored in protobuf's binary form, and times as microseconds since 1970.

A change here needs a step in storage/migrations/jobs.
"""

import sqlalchemy as sa

from taktline_service.storage.schema import Schema

_metadata = sa.MetaData()


def _job_id() -> sa.Column[str]:
    return sa.Column("job_id", sa.Text, sa.ForeignKey("taktline_jobs.id", ondelete="CASCADE"), primary_key=True)


formats = sa.Table("taktline_format", _metadata, sa.Column("version", sa.Integer, nullable=False))
SCHEMA = Schema("jobs", formats)

jobs = sa.Table(
    "taktline_jobs",
    _metadata,
    sa.Column("id", sa.Text, primary_key=True),
    sa.Column("owner", sa.Text, nullable=False),
    sa.Column("request_id", sa.Text),
    sa.Column("state", sa.Integer, nullable=False),
    sa.Column("created", sa.BigInteger, nullable=False),
    # On a job that still runs, when it was cancelled: its replica has yet to store the last plan.
    sa.Column("ended", sa.BigInteger),
    sa.Column("sequence", sa.BigInteger, nullable=False),
    sa.Column("replica", sa.Text),
    sa.Column("worker_crashes", sa.Integer, nullable=False, default=0),
    sa.Column("replica_losses", sa.Integer, nullable=False, default=0),
    # The Job as a list shows it. The columns above repeat what queries need of it.
    sa.Column("summary", sa.LargeBinary, nullable=False),
    # Releases 1.0.0 and 1.1.0 know of none of these four.
    sa.Column("kind", sa.Integer, nullable=False, server_default="1"),
    sa.Column("causes", sa.Text, nullable=False, server_default="{}"),  # `tracing.causes`, as JSON
    # The `sequence` that it had when it got its position in its owner's feed.
    sa.Column("announced", sa.BigInteger, nullable=False, server_default="0"),
    sa.Column("position", sa.BigInteger),
    sa.UniqueConstraint("owner", "request_id"),
    sa.Index("taktline_jobs_by_owner", "owner", "created", "id"),
    sa.Index("taktline_jobs_by_state", "state"),
    sa.Index("taktline_jobs_by_end", "ended"),
    sa.Index("taktline_jobs_by_position", "owner", "position"),
)
UNANNOUNCED = jobs.c.sequence != jobs.c.announced
sa.Index("taktline_jobs_to_announce", jobs.c.created, sqlite_where=UNANNOUNCED, postgresql_where=UNANNOUNCED)

labels = sa.Table(
    "taktline_job_labels",
    _metadata,
    _job_id(),
    sa.Column("key", sa.Text, primary_key=True),
    sa.Column("value", sa.Text, nullable=False),
    sa.Index("taktline_job_labels_by_value", "key", "value"),
)

requests = sa.Table("taktline_job_requests", _metadata, _job_id(), sa.Column("request", sa.LargeBinary, nullable=False))

# A job's best Result, and the event that brought it.
results = sa.Table(
    "taktline_job_results",
    _metadata,
    _job_id(),
    sa.Column("sequence", sa.BigInteger, nullable=False),
    sa.Column("result", sa.LargeBinary, nullable=False),
)

# In place of those two, for the other kinds. Releases 1.0.0 and 1.1.0 need a row in `requests` too, with no tasks.
questions = sa.Table(
    "taktline_job_questions", _metadata, _job_id(), sa.Column("question", sa.LargeBinary, nullable=False)
)
answers = sa.Table(
    "taktline_job_answers",
    _metadata,
    _job_id(),
    sa.Column("sequence", sa.BigInteger, nullable=False),
    sa.Column("answer", sa.LargeBinary, nullable=False),
)

# The last position that was given out in each caller's feed.
feeds = sa.Table(
    "taktline_job_feeds",
    _metadata,
    sa.Column("owner", sa.Text, primary_key=True),
    sa.Column("position", sa.BigInteger, nullable=False),
)

# What a feed keeps of a deleted job: a Job with only its id, kind and state.
deletions = sa.Table(
    "taktline_job_deletions",
    _metadata,
    sa.Column("id", sa.Text, primary_key=True),
    sa.Column("owner", sa.Text, nullable=False),
    sa.Column("deleted", sa.BigInteger, nullable=False),
    sa.Column("position", sa.BigInteger),
    sa.Column("summary", sa.LargeBinary, nullable=False),
    sa.Index("taktline_job_deletions_by_position", "position"),
)

# Each is a WatchJobResponse with no `best`, `answer` or `job`.
events = sa.Table(
    "taktline_job_events",
    _metadata,
    _job_id(),
    sa.Column("sequence", sa.BigInteger, primary_key=True, autoincrement=False),
    sa.Column("event", sa.LargeBinary, nullable=False),
)

replicas = sa.Table(
    "taktline_replicas",
    _metadata,
    sa.Column("id", sa.Text, primary_key=True),
    sa.Column("workers", sa.Integer, nullable=False),
    sa.Column("expires", sa.BigInteger, nullable=False),
)


def take_turn(connection: sa.Connection) -> None:
    """Until the transaction ends, no other replica creates or announces a job."""
    connection.execute(formats.update().values(version=formats.c.version))

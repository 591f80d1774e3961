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
    sa.UniqueConstraint("owner", "request_id"),
    sa.Index("taktline_jobs_by_owner", "owner", "created", "id"),
    sa.Index("taktline_jobs_by_state", "state"),
    sa.Index("taktline_jobs_by_end", "ended"),
)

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

# Each is a WatchJobResponse with no `best` and no `job`.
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

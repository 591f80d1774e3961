"""The tables of release 1.0.0."""

import sqlalchemy as sa
from alembic import op

revision, down_revision = "1", None


def upgrade() -> None:
    formats = op.create_table("taktline_format", sa.Column("version", sa.Integer, nullable=False))
    op.bulk_insert(formats, [{"version": 1}])
    op.create_table(
        "taktline_jobs",
        sa.Column("id", sa.Text, primary_key=True),
        sa.Column("owner", sa.Text, nullable=False),
        sa.Column("request_id", sa.Text),
        sa.Column("state", sa.Integer, nullable=False),
        sa.Column("created", sa.BigInteger, nullable=False),
        sa.Column("ended", sa.BigInteger),
        sa.Column("sequence", sa.BigInteger, nullable=False),
        sa.Column("replica", sa.Text),
        sa.Column("worker_crashes", sa.Integer, nullable=False),
        sa.Column("replica_losses", sa.Integer, nullable=False),
        sa.Column("summary", sa.LargeBinary, nullable=False),
        sa.UniqueConstraint("owner", "request_id"),
        sa.Index("taktline_jobs_by_owner", "owner", "created", "id"),
        sa.Index("taktline_jobs_by_state", "state"),
        sa.Index("taktline_jobs_by_end", "ended"),
    )
    _create_for_each_job(
        "taktline_job_labels",
        sa.Column("key", sa.Text, primary_key=True),
        sa.Column("value", sa.Text, nullable=False),
        sa.Index("taktline_job_labels_by_value", "key", "value"),
    )
    _create_for_each_job("taktline_job_requests", sa.Column("request", sa.LargeBinary, nullable=False))
    _create_for_each_job(
        "taktline_job_results",
        sa.Column("sequence", sa.BigInteger, nullable=False),
        sa.Column("result", sa.LargeBinary, nullable=False),
    )
    _create_for_each_job(
        "taktline_job_events",
        sa.Column("sequence", sa.BigInteger, primary_key=True, autoincrement=False),
        sa.Column("event", sa.LargeBinary, nullable=False),
    )
    op.create_table(
        "taktline_replicas",
        sa.Column("id", sa.Text, primary_key=True),
        sa.Column("workers", sa.Integer, nullable=False),
        sa.Column("expires", sa.BigInteger, nullable=False),
    )


def _create_for_each_job(name: str, *parts: sa.schema.SchemaItem) -> None:
    job = sa.ForeignKey("taktline_jobs.id", ondelete="CASCADE")
    op.create_table(name, sa.Column("job_id", sa.Text, job, primary_key=True), *parts)

"""Questions as jobs, and the stream of all of a caller's jobs. Releases 1.0.0 and 1.1.0 pass over all of it."""

import sqlalchemy as sa
from alembic import op

revision, down_revision = "2", "1"


def upgrade() -> None:
    for column in (
        sa.Column("kind", sa.Integer, nullable=False, server_default="1"),
        sa.Column("causes", sa.Text, nullable=False, server_default="{}"),
        sa.Column("announced", sa.BigInteger, nullable=False, server_default="0"),
        sa.Column("position", sa.BigInteger),
    ):
        op.add_column("taktline_jobs", column)
    op.execute("UPDATE taktline_jobs SET announced = sequence WHERE state > 2")  # Those that have ended are no news.
    op.create_index("taktline_jobs_by_position", "taktline_jobs", ["owner", "position"])
    due = sa.text("sequence != announced")
    op.create_index("taktline_jobs_to_announce", "taktline_jobs", ["created"], sqlite_where=due, postgresql_where=due)
    op.create_table("taktline_job_questions", _job_id(), sa.Column("question", sa.LargeBinary, nullable=False))
    op.create_table(
        "taktline_job_answers",
        _job_id(),
        sa.Column("sequence", sa.BigInteger, nullable=False),
        sa.Column("answer", sa.LargeBinary, nullable=False),
    )
    op.create_table(
        "taktline_job_feeds",
        sa.Column("owner", sa.Text, primary_key=True),
        sa.Column("position", sa.BigInteger, nullable=False),
    )
    op.create_table(
        "taktline_job_deletions",
        sa.Column("id", sa.Text, primary_key=True),
        sa.Column("owner", sa.Text, nullable=False),
        sa.Column("deleted", sa.BigInteger, nullable=False),
        sa.Column("position", sa.BigInteger),
        sa.Column("summary", sa.LargeBinary, nullable=False),
        sa.Index("taktline_job_deletions_by_position", "position"),
    )


def _job_id() -> sa.Column[str]:
    return sa.Column("job_id", sa.Text, sa.ForeignKey("taktline_jobs.id", ondelete="CASCADE"), primary_key=True)

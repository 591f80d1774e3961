"""The tables of release 1.1.0."""

import sqlalchemy as sa
from alembic import op

revision, down_revision = "1", None


def upgrade() -> None:
    formats = op.create_table("taktline_scenario_format", sa.Column("version", sa.Integer, nullable=False))
    op.bulk_insert(formats, [{"version": 1}])
    op.create_table(
        "taktline_scenarios",
        sa.Column("id", sa.Text, primary_key=True),
        sa.Column("owner", sa.Text, nullable=False),
        sa.Column("request_id", sa.Text),
        sa.Column("first_digest", sa.Text, nullable=False),
        sa.Column("created", sa.BigInteger, nullable=False),
        sa.Column("etag", sa.Text, nullable=False),
        sa.Column("size", sa.BigInteger, nullable=False),
        sa.Column("summary", sa.LargeBinary, nullable=False),
        sa.Column("scenario", sa.LargeBinary, nullable=False),
        sa.UniqueConstraint("owner", "request_id"),
        sa.Index("taktline_scenarios_by_owner", "owner", "created", "id"),
    )

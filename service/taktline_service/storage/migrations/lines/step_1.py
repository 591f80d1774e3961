"""Shared lines, their revisions and their approvals."""

import sqlalchemy as sa
from alembic import op

revision, down_revision = "1", None


def upgrade() -> None:
    op.create_table(
        "taktline_lines",
        sa.Column("name", sa.Text, primary_key=True),
        sa.Column("folded_name", sa.Text, nullable=False, unique=True),
    )
    op.create_table(
        "taktline_revisions",
        sa.Column("line", sa.Text, sa.ForeignKey("taktline_lines.name"), primary_key=True),
        sa.Column("number", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("author", sa.Text, nullable=False),
        sa.Column("request_id", sa.Text),
        sa.Column("request_digest", sa.Text, nullable=False),
        sa.Column("created", sa.BigInteger, nullable=False),
        sa.Column("features", sa.Text, nullable=False),
        sa.Column("size", sa.BigInteger, nullable=False),
        sa.Column("summary", sa.LargeBinary, nullable=False),
        sa.Column("revision", sa.LargeBinary, nullable=False),
        sa.UniqueConstraint("line", "author", "request_id"),
    )
    op.create_table(
        "taktline_approvals",
        sa.Column("line", sa.Text, primary_key=True),
        sa.Column("number", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("starts", sa.BigInteger, nullable=False),
        sa.Column("approval", sa.LargeBinary, nullable=False),
        sa.ForeignKeyConstraint(["line", "number"], ["taktline_revisions.line", "taktline_revisions.number"]),
    )

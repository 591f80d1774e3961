"""The stored format of shared lines. Rows are only ever added.

Messages are in protobuf's binary form, and times in microseconds since 1970. A change here needs a step in
storage/migrations/lines.
"""

import sqlalchemy as sa

from taktline_service.storage.schema import Schema

SCHEMA = Schema("lines")

_metadata = sa.MetaData()

lines = sa.Table(
    "taktline_lines",
    _metadata,
    sa.Column("name", sa.Text, primary_key=True),
    sa.Column("folded_name", sa.Text, nullable=False, unique=True),
)

revisions = sa.Table(
    "taktline_revisions",
    _metadata,
    sa.Column("line", sa.Text, sa.ForeignKey(lines.c.name), primary_key=True),
    sa.Column("number", sa.Integer, primary_key=True, autoincrement=False),
    sa.Column("author", sa.Text, nullable=False),
    sa.Column("request_id", sa.Text),
    sa.Column("request_digest", sa.Text, nullable=False),
    sa.Column("created", sa.BigInteger, nullable=False),
    # What a replica must know to show it whole, with spaces between.
    sa.Column("features", sa.Text, nullable=False),
    sa.Column("size", sa.BigInteger, nullable=False),
    # The Revision as a list shows it, and whole. Neither has its approval or its state.
    sa.Column("summary", sa.LargeBinary, nullable=False),
    sa.Column("revision", sa.LargeBinary, nullable=False),
    sa.UniqueConstraint("line", "author", "request_id"),
)

approvals = sa.Table(
    "taktline_approvals",
    _metadata,
    sa.Column("line", sa.Text, primary_key=True),
    sa.Column("number", sa.Integer, primary_key=True, autoincrement=False),
    # 0 if it held at once, so that it also does on a replica whose clock is behind.
    sa.Column("starts", sa.BigInteger, nullable=False),
    sa.Column("approval", sa.LargeBinary, nullable=False),
    sa.ForeignKeyConstraint(["line", "number"], [revisions.c.line, revisions.c.number]),
)

"""The stored format of scenarios. Messages are in protobuf's binary form, and times in microseconds since 1970.

A change here needs a step in storage/migrations/scenarios.
"""

import sqlalchemy as sa

from taktline_service.storage.schema import Schema

_metadata = sa.MetaData()

formats = sa.Table("taktline_scenario_format", _metadata, sa.Column("version", sa.Integer, nullable=False))
SCHEMA = Schema("scenarios", formats)

scenarios = sa.Table(
    "taktline_scenarios",
    _metadata,
    sa.Column("id", sa.Text, primary_key=True),
    sa.Column("owner", sa.Text, nullable=False),
    sa.Column("request_id", sa.Text),
    # Of what it was created with, by which a repeated creation is known after any update.
    sa.Column("first_digest", sa.Text, nullable=False),
    sa.Column("created", sa.BigInteger, nullable=False),
    sa.Column("etag", sa.Text, nullable=False),
    sa.Column("size", sa.BigInteger, nullable=False),
    # The Scenario as a list shows it, and whole. The latter is last, since SQLite reads a row from its start.
    sa.Column("summary", sa.LargeBinary, nullable=False),
    sa.Column("scenario", sa.LargeBinary, nullable=False),
    sa.UniqueConstraint("owner", "request_id"),
    sa.Index("taktline_scenarios_by_owner", "owner", "created", "id"),
)

"""The stored format of scenarios. Messages are in protobuf's binary form, and times in microseconds since 1970.

It has its own version, apart from that of the jobs, so that a release without scenarios can share the database.
Any change here is a new FORMAT_VERSION, with a step in `prepare` that upgrades the one before.
"""

import sqlalchemy as sa

from taktline.errors import ServerError
from taktline_service.storage.schema import lock_schema

FORMAT_VERSION = 1

_metadata = sa.MetaData()

formats = sa.Table("taktline_scenario_format", _metadata, sa.Column("version", sa.Integer, nullable=False))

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


def prepare(connection: sa.Connection) -> None:
    """Makes the tables if they are missing."""
    lock_schema(connection)
    if not sa.inspect(connection).has_table(formats.name):
        _metadata.create_all(connection)
        connection.execute(formats.insert().values(version=FORMAT_VERSION))


def check_format(connection: sa.Connection) -> None:
    if (version := connection.execute(sa.select(formats.c.version)).scalar_one()) > FORMAT_VERSION:
        raise ServerError(
            f"the stored scenarios have format {version}, from a newer Taktline, and this release reads up to format "
            f"{FORMAT_VERSION}; upgrade Taktline",
            "NEWER_FORMAT",
        )

"""What the stored formats share."""

import sqlalchemy as sa

_CREATION_LOCK = 0x74616B74


def lock_schema(connection: sa.Connection) -> None:
    """Until the transaction ends, no other replica makes tables."""
    if connection.dialect.name == "sqlite":
        connection.exec_driver_sql("BEGIN IMMEDIATE")
    else:
        connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_CREATION_LOCK)))

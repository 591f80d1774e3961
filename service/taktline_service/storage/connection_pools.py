"""Pools of connections, set up to outlast a failover and to pass through PgBouncer."""

from typing import Any

import sqlalchemy as sa
from sqlalchemy.engine import ExceptionContext
from sqlalchemy.pool import ConnectionPoolEntry

POOL_SIZE, _OVERFLOW = 6, 2
_READ_ONLY_TRANSACTION = "25006"


def new_engine(url: sa.URL) -> sa.Engine:
    options = {"pool_size": POOL_SIZE, "max_overflow": _OVERFLOW, "hide_parameters": True}
    if url.get_backend_name() == "sqlite":
        engine = sa.create_engine(url, connect_args={"isolation_level": "IMMEDIATE"}, **options)
        sa.event.listen(engine, "connect", _set_up_sqlite)
        return engine
    # Libraries log an engine's URL, so it holds none of the options, several of which are secrets.
    # Nothing is prepared, since behind PgBouncer each transaction may get another session.
    arguments = {"password": url.password, **url.query, "prepare_threshold": None}
    bare = sa.URL.create(url.drivername, url.username, host=url.host, port=url.port, database=url.database)
    engine = sa.create_engine(bare, connect_args=arguments, **options)
    sa.event.listen(engine, "checkout", _check_writable)
    sa.event.listen(engine, "handle_error", _disconnect_if_read_only)
    sa.event.listen(engine, "begin", _limit_idle_time)
    return engine


def sqlstate(error: BaseException) -> str | None:
    return getattr(getattr(error, "orig", error), "sqlstate", None)


def _set_up_sqlite(connection: Any, _: object) -> None:
    connection.execute("PRAGMA busy_timeout = 10000")
    connection.execute("PRAGMA foreign_keys = ON")


def _check_writable(connection: Any, entry: ConnectionPoolEntry, _: object) -> None:
    """Renews the pool if its server has gone or been demoted. Reads alone would never notice a demotion."""
    if not entry.info.get("used"):
        entry.info["used"] = True  # libpq has just checked it.
        return
    try:
        connection.autocommit = True
        [read_only] = connection.execute("SHOW transaction_read_only").fetchone()
        connection.autocommit = False
    except connection.Error as error:
        raise sa.exc.InvalidatePoolError(str(error)) from None
    if read_only == "on":
        raise sa.exc.InvalidatePoolError("the server has become read-only")


def _disconnect_if_read_only(context: ExceptionContext) -> None:
    """For a demotion since the check. DBOS tries again after a lost connection, but not after other errors."""
    if sqlstate(context.original_exception) == _READ_ONLY_TRANSACTION:
        context.is_disconnect = True


def _limit_idle_time(connection: sa.Connection) -> None:
    """A frozen replica's locks would hold up the recovery of its jobs. PgBouncer keeps no session's settings."""
    if connection.get_execution_options().get("isolation_level") != "AUTOCOMMIT":
        connection.exec_driver_sql("SET LOCAL idle_in_transaction_session_timeout = 10000")

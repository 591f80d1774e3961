"""Refuses, at the start, a database that could not run jobs."""

import sqlite3

import sqlalchemy as sa
import structlog

from taktline.errors import ServerError

_OLDEST_SQLITE = (3, 35)  # The first with RETURNING.
# SQL_ASCII stores the bytes that it is given.
_UNICODE_ENCODINGS = ("UTF8", "SQL_ASCII")

log = structlog.get_logger()


def check_sqlite_version() -> None:
    if sqlite3.sqlite_version_info < _OLDEST_SQLITE:
        found, needed = (".".join(map(str, version)) for version in (sqlite3.sqlite_version_info, _OLDEST_SQLITE))
        raise ServerError(
            f"jobs need SQLite {needed} or newer, and this Python has {found}; "
            "use a Python with a newer SQLite, or name a PostgreSQL database with --database"
        )


def check_encoding(connection: sa.Connection, jobs_table: str) -> None:
    """A PostgreSQL database that holds jobs already still opens, so that none is lost."""
    encoding = connection.exec_driver_sql("SHOW server_encoding").scalar_one()
    if encoding in _UNICODE_ENCODINGS:
        return
    if not sa.inspect(connection).has_table(jobs_table):
        raise ServerError(
            f"the job database has the encoding {encoding}, but jobs need UTF-8; name another with --database, "
            "made with CREATE DATABASE name ENCODING 'UTF8' LOCALE 'C' TEMPLATE template0"
        )
    log.warning("the database is not UTF-8, so it refuses some labels and request ids", encoding=encoding)

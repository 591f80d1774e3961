"""Connections to SQLite or PostgreSQL, used from the event loop without blocking it."""

import asyncio
import contextvars
import difflib
import itertools
import re
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Concatenate, ParamSpec, TypeVar
from urllib.parse import unquote

import sqlalchemy as sa
import structlog

from taktline.errors import FieldViolation, InvalidInputError, UnavailableError
from taktline_service.storage.connection_pools import POOL_SIZE, new_engine, sqlstate

_PATIENCE_SECONDS = 15
SECONDS_BETWEEN_WARNINGS = 10
_POSTGRES_DEFAULTS = {
    "application_name": "taktline",
    "target_session_attrs": "read-write",
    # libpq's own defaults wait many minutes for a host that has vanished.
    "connect_timeout": "3",
    "keepalives_idle": "5",
    "keepalives_interval": "2",
    "tcp_user_timeout": "10000",
}
_HOST_LIST = re.compile(r"([\w+]+://(?:[^@]*@)?)([^@/?]*,[^@/?]*)([/?][^@]*)?")
_HOST_AND_PORT = re.compile(r"(?:\[([^]]+)]|([^:]*))(?::([0-9]*))?")
_INVALID_URL = "it is not a valid URL; percent-encode any special characters in the password"
_UNTRANSLATABLE_CHARACTER = "22P05"

P = ParamSpec("P")
T = TypeVar("T")
log = structlog.get_logger()


class DatabaseDownError(UnavailableError):
    def __init__(self) -> None:
        super().__init__("the job database is unavailable; try again later", "DATABASE_UNAVAILABLE")


def parse_url(text: str) -> sa.URL:
    """Takes a URL or an SQLite file's path. Its errors never repeat the text, which may hold a password."""
    if "://" not in text:
        if any(sign in text for sign in "@=") or text.startswith("sqlite:"):
            raise _refusal("it must be postgresql://USER:PASSWORD@HOST/NAME, sqlite:///PATH or a file's path")
        return _sqlite_url(text)
    listed = _HOST_LIST.fullmatch(text)  # SQLAlchemy does not read libpq's HOST:PORT,HOST:PORT.
    try:
        url = sa.make_url(listed[1] + (listed[3] or "") if listed else text)
    except (sa.exc.ArgumentError, ValueError):
        raise _refusal(_INVALID_URL) from None
    if url.get_backend_name() == "sqlite":
        if url.host or listed:
            raise _refusal("write sqlite:///PATH with three slashes before the path")
        return _sqlite_url(url.database or ":memory:")
    if url.get_backend_name() not in ("postgres", "postgresql"):
        raise _refusal("it must begin with postgresql:// or sqlite:///")
    # Each of these mistakes would put a part of a password where it is logged, as a host or a name.
    if text.count("@") > 1 or re.search(r"[?&]\w*password=.*@", text):
        raise _refusal("write an @ in the user or the password as %40")
    if re.search("password=", f"{url.host} {url.database}", re.IGNORECASE):
        raise _refusal("put a ? before the first option, and an & before each of the others")
    hosts = listed[2].split(",") if listed else []
    return url.set(drivername="postgresql+psycopg", query=_libpq_options(url, hosts))


def _libpq_options(url: sa.URL, hosts: list[str]) -> dict[str, str]:
    from psycopg import pq  # Imported here, since a server on SQLite has no need of it.

    known = [option.keyword.decode() for option in pq.Conninfo.get_defaults()]
    for name in url.query.keys() - known:
        close = difflib.get_close_matches(name.lower(), known, n=1)
        advice = f"did you mean {close[0]}?" if close else "write an & in a password as %26"
        raise _refusal(f"it has an option that libpq does not know; {advice}")
    given = url.normalized_query
    options = _POSTGRES_DEFAULTS | {name: values[-1] for name, values in given.items()} | {"client_encoding": "UTF8"}
    # SQLAlchemy's own way to list hosts is ?host=HOST:PORT&host=HOST:PORT.
    if len(repeated := given.get("host", ())) > 1 or (repeated and repeated[0].count(":") == 1):
        hosts = list(repeated)
    if hosts:
        matches = [match for host in hosts if (match := _HOST_AND_PORT.fullmatch(host))]
        if len(matches) < len(hosts):
            raise _refusal(_INVALID_URL)
        options["host"] = ",".join(unquote(match[1] or match[2]) for match in matches)
        if any(match[3] for match in matches):
            options["port"] = ",".join(match[3] or "5432" for match in matches)
    return options


def _sqlite_url(path: str) -> sa.URL:
    if path == ":memory:":
        raise _refusal("jobs need a file, not an SQLite database in memory")
    return sa.URL.create("sqlite", database=str(Path(path).expanduser().absolute()))


def _refusal(description: str) -> InvalidInputError:
    return InvalidInputError([FieldViolation("database", f"--database: {description}")])


def cause_of(error: BaseException) -> str:
    """The driver's own words, without the statement."""
    return " ".join(str(getattr(error, "orig", error)).split()) or type(error).__name__


class Database:
    def __init__(self, url: sa.URL) -> None:
        self.url = url
        self.is_file = url.get_backend_name() == "sqlite"
        self.engine = new_engine(url)
        self._threads = ThreadPoolExecutor(POOL_SIZE, "database")
        self._next_warning = 0.0

    @property
    def name(self) -> str:
        """Safe to log."""
        url = self.url
        if self.is_file:
            return str(url.database)
        hosts = str(url.query.get("host", url.host or "")).split(",")
        ports = str(url.query.get("port", url.port or 5432)).split(",")
        addresses = (f"{host}:{port}" for host, port in zip(hosts, itertools.cycle(ports)))
        return f"postgresql://{','.join(addresses)}/{url.database}"

    async def run(self, work: Callable[Concatenate[sa.Connection, P], T], *args: P.args, **kwargs: P.kwargs) -> T:
        """Does `work` in one transaction. After a DatabaseDownError, it may or may not have been done."""

        def transact() -> T:
            with self.engine.begin() as connection:
                return work(connection, *args, **kwargs)

        try:
            async with asyncio.timeout(_PATIENCE_SECONDS):
                context = contextvars.copy_context()
                return await asyncio.get_running_loop().run_in_executor(self._threads, lambda: context.run(transact))
        except (sa.exc.DBAPIError, sa.exc.TimeoutError, TimeoutError) as error:
            if sqlstate(error) == _UNTRANSLATABLE_CHARACTER:
                description = "the job database is not UTF-8, and lacks a character of a label, request_id or caller"
                raise InvalidInputError([FieldViolation("", description)]) from None
            if isinstance(error, sa.exc.IntegrityError | sa.exc.DataError):
                raise
            if time.monotonic() >= self._next_warning:
                self._next_warning = time.monotonic() + SECONDS_BETWEEN_WARNINGS
                log.warning("database call failed", error=cause_of(error))
            raise DatabaseDownError from None

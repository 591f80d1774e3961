"""Lists rows a page at a time."""

import base64
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any, Protocol

import sqlalchemy as sa

from taktline.errors import FieldViolation, InvalidInputError

ID_PATTERN = "[0-9a-f]{20}"
_DEFAULT_PAGE, _LARGEST_PAGE = 50, 500


class PageRequest(Protocol):
    page_size: int
    page_token: str


def page_size_faults(request: PageRequest) -> Iterator[FieldViolation]:
    if request.page_size < 0:
        yield FieldViolation("page_size", f"the page size is {request.page_size}, but cannot be negative")


def read_page(connection: sa.Connection, query: sa.Select[Any], request: PageRequest) -> tuple[Sequence[Any], str]:
    """The rows, newest first, and the token of the next page if there is one. It must select `created` and `id`."""
    columns = query.selected_columns
    if last := last_listed(request, f"([0-9]{{1,18}}):({ID_PATTERN})"):
        query = query.where(sa.tuple_(columns.created, columns.id) < (int(last[1]), last[2]))
    query = query.order_by(columns.created.desc(), columns.id.desc())
    return read_rows(connection, query, request, lambda row: f"{row.created}:{row.id}")


def read_rows(
    connection: sa.Connection, query: sa.Select[Any], request: PageRequest, key: Callable[[Any], object]
) -> tuple[Sequence[Any], str]:
    """The first rows of an ordered query. The next page's token holds the key of the last."""
    size = min(request.page_size or _DEFAULT_PAGE, _LARGEST_PAGE)
    rows = connection.execute(query.limit(size + 1)).all()
    if len(rows) <= size:
        return rows, ""
    return rows[:size], base64.urlsafe_b64encode(str(key(rows[size - 1])).encode()).decode()


def last_listed(request: PageRequest, pattern: str) -> re.Match[str] | None:
    """The key in the request's token, or None for the first page."""
    if not request.page_token:
        return None
    with suppress(ValueError):
        if match := re.fullmatch(pattern, base64.urlsafe_b64decode(request.page_token).decode()):
            return match
    raise InvalidInputError([FieldViolation("page_token", "the page token is not one that a list returned")])

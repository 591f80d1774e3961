"""Lists rows a page at a time, newest first."""

import base64
import re
from collections.abc import Iterator, Sequence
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
    """The rows, and the token of the next page if there is one. The query must select `created` and `id`."""
    size = min(request.page_size or _DEFAULT_PAGE, _LARGEST_PAGE)
    columns = query.selected_columns
    if request.page_token:
        query = query.where(sa.tuple_(columns.created, columns.id) < _place_of(request.page_token))
    rows = connection.execute(query.order_by(columns.created.desc(), columns.id.desc()).limit(size + 1)).all()
    if len(rows) <= size:
        return rows, ""
    last = rows[size - 1]
    return rows[:size], base64.urlsafe_b64encode(f"{last.created}:{last.id}".encode()).decode()


def _place_of(token: str) -> tuple[int, str]:
    try:
        match = re.fullmatch(f"([0-9]{{1,18}}):({ID_PATTERN})", base64.urlsafe_b64decode(token).decode())
    except ValueError:
        match = None
    if match is None:
        raise InvalidInputError([FieldViolation("page_token", "the page token is not one that a list returned")])
    return int(match[1]), match[2]

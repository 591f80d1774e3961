"""Finds a plain table by its titles, for the small files that go with a question."""

import os
from collections.abc import Callable, Iterator, Set
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from taktline.errors import FieldViolation, InvalidInputError
from taktline.files.cells.sheet import TOP_ROWS, Row
from taktline.files.formats.sheets import read_sheets
from taktline.files.formats.text import read_bytes

Source = str | os.PathLike[str] | bytes


class TitledTable(NamedTuple):
    sheet: str
    titles: Row
    roles: list[str]  # by column; empty for a title that is not known
    rows: list[Row]

    def cell(self, row: Row, role: str) -> str:
        return row.cell(self.roles.index(role)) if role in self.roles else ""

    def faults(self) -> Iterator[str]:
        for role in dict.fromkeys(filter(None, self.roles)):
            if self.roles.count(role) > 1:
                titles = [self.titles.cell(column) for column, other in enumerate(self.roles) if other == role]
                yield f"the columns {' and '.join(titles)} mean the same: keep one"

    def notes(self) -> Iterator[str]:
        unknown = (self.titles.cell(column) for column, role in enumerate(self.roles) if not role)
        if titles := [title for title in unknown if title]:
            yield f"Not used{f' on sheet {self.sheet}' * bool(self.sheet)}: {', '.join(titles)}."


def titled_tables(
    source: Source, role_of: Callable[[str], str], is_header: Callable[[Set[str]], bool]
) -> Iterator[TitledTable]:
    """One for each sheet that has such a header near its top."""
    for sheet in read_sheets(source if isinstance(source, bytes) else read_bytes(Path(source))):
        for index, row in enumerate(sheet.rows[:TOP_ROWS]):
            roles = [role_of(row.cell(column)) for column in range(len(row.cells))]
            if not sheet.hidden and is_header(set(roles)):
                if sheet.excess:
                    raise InvalidInputError([FieldViolation("file", sheet.excess)])
                yield TitledTable(sheet.name, row, roles, sheet.rows[index + 1 :])
                break


@contextmanager
def faults_of(field: str) -> Iterator[None]:
    """Says which of a command's files is at fault."""
    try:
        yield
    except InvalidInputError as error:
        raise InvalidInputError(FieldViolation(field, f"the {field}: {text}") for _, text in error.violations) from None

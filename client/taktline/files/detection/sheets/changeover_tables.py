"""Finds a table of walking or set-up times: rows of from, to and time, or a matrix."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice

from taktline._limits import MAX_SET_UPS
from taktline._text import listed
from taktline.files.cells.ledger import Ledger
from taktline.files.cells.problems import Note, unreadable
from taktline.files.cells.sheet import MOST_COLUMNS, TOP_ROWS, Row, Sheet, refuse_excess
from taktline.files.cells.sizes import too_many_set_ups
from taktline.files.detection.table import Table
from taktline.files.formats.delimited import split_text
from taktline.files.formats.sheets import is_workbook, read_sheets
from taktline.files.formats.text import decode
from taktline.files.words.titles import read_title
from taktline.files.words.vocabulary import HEADERS, LISTS, fold

KINDS = ("walking", "set_ups")
_SHAPE = "name the columns 'from', 'to' and 'time', or make a matrix with the same names at its left and top"
_LONG_TEXT = 2**20  # bytes, past which a text's rows are not all held at once
_FIRST_ROWS = 500


@dataclass(frozen=True)
class ChangeoverTable:
    """A matrix has no `after` column. `table.body` may be only the first of the rows, and `more` the rest."""

    table: Table
    before: int
    after: int | None
    times: list[int]
    returns: int | None = None
    more: Iterable[Row] = ()

    def rows(self) -> Iterator[Row]:
        return chain(self.table.body, self.more)


def named_kind(sheet: Sheet) -> str:
    """One of `KINDS`, if the sheet's name says so."""
    return next((kind for kind in KINDS if fold(sheet.name) in LISTS[kind]), "")


def find_changeover_table(sheet: Sheet) -> ChangeoverTable | None:
    for at, header in enumerate(sheet.rows[:TOP_ROWS]):
        titles = [header.cell(column) for column in range(len(header.cells))]
        table = Table(sheet, header, titles, sheet.rows[at + 1 :], title_rows=[header])
        if found := _as_list(table) or _as_matrix(table):
            return found
    return None


def changeover_file(kind: str, name: str, data: bytes, ledger: Ledger, note: Note) -> ChangeoverTable:
    """Of a workbook's several tables, the one on the sheet that is named for the kind."""
    more: Iterable[Row] = ()
    if is_workbook(data) or len(data) < _LONG_TEXT:
        sheets = read_sheets(data, on_note=lambda text: note(f"{name}: {text}"))
    else:
        sheet, more = _stream(decode(data))
        sheets = [sheet]
    sheets = [sheet for sheet in ledger.open(sheets, name) if not sheet.hidden and named_kind(sheet) in (kind, "")]
    sheets = [sheet for sheet in sheets if named_kind(sheet)] or sheets
    found = [*filter(None, map(find_changeover_table, sheets))]
    if not found:
        raise unreadable(f"the file holds no table of times: {_SHAPE}")
    if len(found) > 1:
        names = listed(each.table.sheet.name for each in found)
        raise unreadable(f"several sheets could hold the times ({names}): hide those that do not apply")
    refuse_excess([found[0].table.sheet])
    return replace(found[0], more=more)


def _stream(text: str) -> tuple[Sheet, Iterator[Row]]:
    if text.count("\n") > MAX_SET_UPS + TOP_ROWS and text.count("\n") - text.count("\n\r") > MAX_SET_UPS + TOP_ROWS:
        raise too_many_set_ups()
    lines = io.TextIOWrapper(io.BytesIO(text.rstrip("\x1a\0").encode()), encoding="utf-8", newline="")
    sheet = split_text("".join(islice(lines, _FIRST_ROWS)))
    if sheet.separator == " ":  # an empty cell shows only by its position
        return split_text(text), iter(())

    def rest() -> Iterator[Row]:
        reader = csv.reader(lines, delimiter=sheet.separator, skipinitialspace=True, strict=True)
        try:
            yield from (Row(*each) for each in enumerate(reader, _FIRST_ROWS + 1))
        except csv.Error as error:
            raise unreadable(f"row {_FIRST_ROWS + reader.line_num} is not valid CSV ({error})") from None

    return sheet, rest()


def _as_list(table: Table) -> ChangeoverTable | None:
    roles = [_role(title) for title in table.titles]
    if any(roles.count(role) != 1 for role in ("from", "to", "time")) or roles.count("return") > 1:
        return None
    returns = roles.index("return") if "return" in roles else None
    return ChangeoverTable(table, roles.index("from"), roles.index("to"), [roles.index("time")], returns)


def _role(title: str) -> str:
    words = [fold(word) for word in re.split(r"[\s_(\[]+", title)]
    role = read_title(title).role
    if not LISTS["return"].isdisjoint(words):
        return "return"
    if role == "time" or any(fold(re.sub(r"[(\[].*", "", title)) in LISTS[kind] for kind in KINDS):
        return "time"
    role = {"predecessors": "from", "successors": "to"}.get(role) or HEADERS.get(words[0], role)
    return role if role in ("from", "to") else ""


def _as_matrix(table: Table) -> ChangeoverTable | None:
    if not table.body:
        return None
    side = next(at for at in range(len(table.body[0].cells) + 1) if table.body[0].cells[at].strip())
    columns = [at for at, title in enumerate(table.titles) if title and at > side]
    across = {table.titles[at].casefold() for at in columns}
    down = {row.cell(side).casefold() for row in table.body[: 2 * MOST_COLUMNS]}
    if len(across) < max(2, len(columns)) or 2 * len(across & down) < min(len(across), len(down)):
        return None
    if len(table.titles) >= MOST_COLUMNS:
        raise unreadable(f"a matrix must have fewer than {MOST_COLUMNS:,} columns: write rows of from, to and time")
    return ChangeoverTable(table, side, None, columns)

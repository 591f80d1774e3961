"""How a table was taken, saved as JSON so that a later export is taken in the same way."""

import json
from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Literal, Self

from taktline._terms import COLUMNS
from taktline._text import listed
from taktline.files.cells.addresses import column_letter
from taktline.files.cells.problems import LineFileError, Note, unreadable
from taktline.files.cells.row_ranges import write_ranges
from taktline.files.cells.sheet import Sheet
from taktline.files.detection.roles import ROLES
from taktline.files.detection.table import Table
from taktline.files.formats.text import decode
from taktline.files.line_file import Column, ReadOptions
from taktline.files.mapped_rows import MappedRows, words_of
from taktline.files.words.vocabulary import fold

_VERSION_KEY, _VERSION = "taktline_mapping", 1
_LATER = ("stations_as", "time_unit", "kept")
_TEXTS = ("sheet", "rows", "row_order", "encoding", "decimal", "stations_as", "time_unit")


@dataclass(frozen=True, kw_only=True)
class SavedMapping:
    """The user's choices, as in `ReadOptions`, and what a later export is checked against.

    `columns` holds them all, and `chosen` the letters of those whose role the user gave.
    `marks` finds the chosen header and rows again, and `kept` the rows that are tasks whatever they look like.
    """

    sheet: str = ""
    header_row: int | None = None
    rows: str = ""
    row_order: Literal["", "keep", "free"] = ""
    encoding: str = ""
    decimal: Literal["", "point", "comma"] = ""
    stations_as: Literal["", "names", "numbers"] = ""
    time_unit: str = ""
    columns: tuple[Column, ...] = ()
    chosen: tuple[str, ...] = ()
    marks: MappedRows = field(default_factory=MappedRows)
    kept: tuple[str, ...] = ()

    @classmethod
    def of(cls, table: Table, columns: tuple[Column, ...], options: ReadOptions) -> Self:
        given = set(map(fold, options.columns)) - {""}
        return cls(
            **{name: getattr(options, name) for name in (*_TEXTS, "header_row")},
            columns=columns,
            chosen=tuple(letter for letter, title, _ in columns if given & {fold(letter), fold(title)}),
            marks=MappedRows.of(table, options.rows) if options.rows or options.header_row else MappedRows(),
            kept=tuple(words_of(row) for row in table.body if row.number in table.kept_rows),
        )

    @classmethod
    def from_json(cls, data: bytes) -> Self:
        try:
            fields = json.loads(decode(data))
            version = fields.pop(_VERSION_KEY)
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError, LineFileError):
            raise unreadable("the file is not a mapping: save one with 'taktline read FILE --save-mapping'") from None
        if version != _VERSION:
            raise unreadable(f"the mapping has format {version}, and this release reads {_VERSION}: upgrade Taktline")
        try:
            fields["columns"] = tuple(Column(**column) for column in fields["columns"])
            marks = fields["marks"] = MappedRows(**fields.get("marks", {}))
            mapping = cls(**fields)
            texts = [*(getattr(mapping, name) for name in _TEXTS), *mapping.chosen, *mapping.kept]
            texts += [
                *marks.header,
                *marks.left_out,
                marks.end,
                *(text for column in mapping.columns for text in column),
            ]
            numbers = (mapping.header_row or 0, marks.headers_above)
            if all(isinstance(text, str) for text in texts) and all(isinstance(number, int) for number in numbers):
                return mapping
        except (KeyError, TypeError):
            pass
        raise unreadable("the mapping has a field that is missing, unknown or of the wrong type: save it again")

    def to_json(self) -> str:
        fields = {_VERSION_KEY: _VERSION, **asdict(self), "columns": [column._asdict() for column in self.columns]}
        # Release 1.1.0 refuses a field that it does not know.
        fields = {name: value for name, value in fields.items() if value or name not in _LATER}
        return json.dumps(fields, indent=2, ensure_ascii=False) + "\n"

    def under(self, options: ReadOptions) -> ReadOptions:
        """The saved choices, wherever the options make none."""
        saved: dict[str, Any] = {name: getattr(options, name) or getattr(self, name) for name in _TEXTS}
        chosen = self._roles((column for column in self.columns if column.letter in self.chosen), options)
        header_row = self.header_row if options.header_row is None else options.header_row
        return replace(options, **saved, header_row=header_row, columns=chosen | dict(options.columns))

    def at_header(self, sheets: list[Sheet], options: ReadOptions) -> Self:
        """With the header where it is now, and without the rows, which `fitted` finds below it."""
        name = (options.sheet or self.sheet).strip().casefold()
        sheets = [sheet for sheet in sheets if (sheet.name.strip().casefold() == name if name else not sheet.hidden)]
        return replace(self, header_row=self.marks.header_row(sheets) or self.header_row, rows="")

    def kept_rows(self, table: Table) -> str:
        """As for `ReadOptions.keep_rows`."""
        return ",".join(write_ranges(row.number for row in table.body if self.kept and words_of(row) in self.kept))

    def lost_roles(self, found: Iterable[Column], options: ReadOptions) -> dict[str, str]:
        """The saved roles that a reading did not arrive at by itself, as for `ReadOptions.columns`."""
        roles = {fold(key): column.role for column in found for key in (column.letter, column.title)}
        lost = (column for column in self.columns if roles.get(fold(self._key(column))) != column.role)
        return self._roles(lost, options)

    def fitted(self, table: Table, options: ReadOptions, note: Note) -> Self:
        """With the rows where they are now, and without the unused columns that are gone. A used one must be there."""
        titles = {column_letter(at): title for at, title in enumerate(table.titles)}
        counts, known = Counter(map(fold, table.titles)), {fold(column.title) for column in self.columns}
        given = set(map(fold, options.columns))
        new = [title for title in table.titles if title and fold(title) not in known | given]

        def is_there(column: Column) -> bool:
            if self._key(column) == column.title:
                return counts[fold(column.title)] == 1
            return column.letter in titles and fold(titles[column.letter]) == fold(column.title)

        gone = [column for column in self.columns if not is_there(column)]
        if needed := [column for column in gone if column.role not in ("ignore", *options.columns.values())]:
            names = listed(f"'{column.title or column.letter}' ({column.role})" for column in needed)
            raise unreadable(
                f"the table's columns no longer match the mapping. Missing or repeated: {names}. "
                + f"New: {listed(new)}. " * bool(new)
                + f'Name the one that takes its place with --column "TITLE={needed[0].role}", or leave the mapping out'
            )
        if new:
            note(f"These columns are new since the mapping was saved: {listed(new)}")
        is_cut = (self.marks.left_out or self.marks.end) and not options.rows
        columns = tuple(column for column in self.columns if column not in gone)
        return replace(self, columns=columns, rows=self.marks.rows(table, note) if is_cut else "")

    def _roles(self, columns: Iterable[Column], options: ReadOptions) -> dict[str, str]:
        given = set(map(fold, options.columns))
        return {
            self._key(column): column.role
            for column in columns
            if column.role.partition(":")[0] in (*ROLES, *COLUMNS)
            and fold(self._key(column)) not in given
            and (column.role == "ignore" or column.role not in options.columns.values())
        }

    def _key(self, column: Column) -> str:
        """A title follows its column when that moves. The letter serves where the title tells nothing."""
        twins = sum(fold(other.title) == fold(column.title) for other in self.columns)
        return column.title if fold(column.title) and twins == 1 else column.letter

"""A sheet's table: its titles, and the rows below them."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

from taktline._text import listed as listed
from taktline.files.cells.addresses import Address, column_letter
from taktline.files.cells.problems import Problems
from taktline.files.cells.remedies import Guess
from taktline.files.cells.sheet import Broken, Date, Row, Sheet
from taktline.files.detection.header_rows import find_header, first_task, read_titles
from taktline.files.words.titles import read_title
from taktline.files.words.vocabulary import LISTS, fold, is_nothing

# What a date looks like once a spreadsheet has saved it as text: 2026-02-03, 3/2/2026, 03-Feb, 03. Feb, 2月3日.
_MONTH = "(?:jan|feb|mar|mär|mrz|apr|may|mai|jun|jul|aug|sep|oct|okt|nov|dec|dez|fév|avr|ene|abr|ago|dic|fev|set|out)"
DATE = re.compile(
    rf"(?:(?:19|20)\d\d([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2(?:19|20)\d\d)(?:[ T][\d:]+)?|0\d([/.])\d\d\3\d\d"
    rf"|\d\d?[-./ ]+{_MONTH}[a-z]*\.?(?:[- ]\d+)?|{_MONTH}[-. ]+\d+|\d+[月월] ?\d+[日일]",
    re.IGNORECASE,
)
_ERROR = re.compile(r"#[A-ZÀ-Ý/0¡¿]{2,}[!?]?|#{3,}")


@dataclass
class Table:
    """A sheet with its header read. Row 0 is no header at all, and `title_rows` are all that the titles came from.

    `inferred` holds the roles that columns' contents show, and `reasons` says how.
    `spread_times` are columns of which each task has its time in one.
    `arcs` are those that stand on the same sheet. `frame` holds the cells that a matrix has besides its marks.
    `stations` gives the station of each row that was joined. `numbering` is a column that was added to count the rows.
    """

    sheet: Sheet
    header: Row
    titles: list[str]
    body: list[Row]
    inferred: dict[int, str] = field(default_factory=dict)
    reasons: dict[int, str] = field(default_factory=dict)
    title_rows: list[Row] = field(default_factory=list)
    are_rows_chosen: bool = False
    kept_rows: frozenset[int] = frozenset()
    spread_times: list[int] = field(default_factory=list)
    arcs: "Table | None" = None
    frame: list[tuple[Row, list[int]]] = field(default_factory=list)
    stations: dict[int, str] = field(default_factory=dict)
    numbering: int | None = None
    guesses: list[Guess] = field(default_factory=list)

    @property
    def label(self) -> str:
        return self.sheet.label

    @property
    def is_foreign(self) -> bool:
        """Whether the times' title is unknown, so that the labels of totals and figures may be so too."""
        return "time" in self.inferred.values() and not self.spread_times

    def role(self, column: int) -> str:
        return self.inferred.get(column) or read_title(self.titles[column]).role

    def columns(self, *roles: str) -> list[int]:
        """The columns that have these roles, in the order of `roles`."""
        return [at for role in roles for at in range(len(self.titles)) if self.role(at) == role]

    def column(self, *roles: str) -> int | None:
        return next(iter(self.columns(*roles)), None)

    def values(self, column: int) -> list[str]:
        return [text for row in self.body if (text := row.cell(column))]

    def is_empty(self, *columns: int) -> bool:
        """Whether the columns hold nothing but dashes and words such as 'none'."""
        return all(is_nothing(row.cell(column)) for column in columns for row in self.body)

    def address(self, row: Row, column: int | None = None) -> Address:
        """In the file, wherever the cell has been moved since."""
        if not row.origins:
            return Address(self.sheet.label, row.number, -1 if column is None else column)
        if column is not None and column < len(row.origins):
            return row.origins[column]
        first = row.origins[0]
        return first._replace(column=-1) if first.row == row.origins[-1].row else first._replace(row=0)

    def called(self, column: int) -> str:
        """What to call a column in a message or an option."""
        title = self.titles[column]
        is_clear = title and '"' not in title and list(map(fold, self.titles)).count(fold(title)) == 1
        return title if is_clear or (title and not fold(title)) else column_letter(column)

    def choices(self) -> str:
        """The columns that an option can name."""
        return listed(filter(None, self.titles)) or f"columns A to {column_letter(len(self.titles) - 1)}"

    def take(self, row: Row, column: int | None) -> str:
        """The text of a cell that goes into the line. Any other cell is reported as unused."""
        text = row.cell(column)
        if text and column is not None and (marks := self.sheet.marks):
            if not row.origins:
                marks.taken[self.sheet.label, row.number] |= 1 << column
            elif column < len(row.origins):
                marks.taken[row.origins[column][:2]] |= 1 << row.origins[column].column
        return text

    def take_all(self, row: Row, columns: Iterable[int | None]) -> None:
        for column in columns:
            self.take(row, column)

    def pass_over(self, rows: Iterable[Row], reason: str, column: int | None = None, name: str = "") -> None:
        """Says why these rows, or their cells in one column, may be left. A `name` stands for them all."""
        if not (marks := self.sheet.marks):
            return
        claim = (-1 if column is None else 1 << column, reason, name)
        for row in rows:
            if not row.origins:
                marks.claims[self.sheet.label, row.number].append(claim)
            for origin in row.origins if column is None else row.origins[column : column + 1]:
                marks.claims[origin[:2]].append((1 << origin.column, reason, name))

    def text(self, row: Row, column: int | None, problems: Problems) -> str | None:
        """Takes a cell, or gives None where the spreadsheet has spoilt it."""
        text = self.take(row, column)
        if isinstance(text, Broken) or (text.startswith("#") and _ERROR.fullmatch(text)):
            problems.add(
                f"the cell holds {text}: type the value, or mend the formula and save the file in a spreadsheet",
                self.address(row, column),
            )
        elif isinstance(text, Date):
            problems.add(date_problem(self.address(row, column), text), self.address(row, column))
        else:
            return text
        return None


def date_problem(address: Address, text: str) -> str:
    return (
        f"a spreadsheet turned cell {column_letter(address.column)}{address.row} into a date ({text}): "
        "format the column as Text, then type the value again"
    )


def find_table(sheet: Sheet, mapped: Collection[str] = ()) -> Table:
    """`mapped` holds titles that the user has explained, which count as known ones."""
    return table_under(sheet, find_header(sheet.rows, mapped))


def table_under(sheet: Sheet, at: int | None) -> Table:
    """The table whose header has this index among the sheet's rows, or that has none."""
    if at is None:
        first = first_task(sheet.rows)
        header, titles, used = Row(0, []), list[str](), slice(first, first)
    else:
        header, (titles, used) = sheet.rows[at], read_titles(sheet.rows, at)
    width = max(len(row.cells) for row in sheet.rows[at or 0 :])
    titles = [" ".join(title.split()) for title in titles] + [""] * (width - len(titles))
    return Table(sheet, header, titles, sheet.rows[used.stop :], title_rows=sheet.rows[used])


def arc_columns(table: Table) -> tuple[int, int] | None:
    """The columns of the earlier and of the later task."""
    before, after = table.column("predecessors", "from"), table.column("successors", "to")
    task = table.column("task_id", "task", "id")
    if task is not None and (before is None) != (after is None) and table.columns("predecessors", "successors"):
        before, after = (task if before is None else before), (task if after is None else after)
    return None if before is None or after is None else (before, after)


def amount_column(table: Table) -> int | None:
    return next((at for at, title in enumerate(table.titles) if fold(title) in LISTS["amount"]), None)

"""A sheet's table: its titles, and the rows below them."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field

from taktline._text import listed as listed
from taktline.files.cells.addresses import Address, column_letter
from taktline.files.cells.problems import Problems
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


@dataclass
class Table:
    """A sheet with its header read. `label` names it in messages, and is empty where it is the only one.

    `inferred` holds the roles that columns' contents show, and `reasons` says how. Row 0 is no header at all.
    `columns_beside` gives the letters of another table, which was cut off at the right.
    `spread_times` are columns of which each task has its time in one.
    Where the tasks were rearranged, `origins` holds the address of each row's first cell, and `stations` its station.
    """

    sheet: Sheet
    label: str
    header: Row
    titles: list[str]
    body: list[Row]
    inferred: dict[int, str] = field(default_factory=dict)
    reasons: dict[int, str] = field(default_factory=dict)
    are_rows_chosen: bool = False
    columns_beside: str = ""
    spread_times: list[int] = field(default_factory=list)
    origins: dict[int, Address] = field(default_factory=dict)
    stations: dict[int, str] = field(default_factory=dict)
    is_turned: bool = False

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
        if origin := self.origins.get(row.number):
            return origin._replace(column=-1 if column is None else origin.column + column)
        if self.is_turned:
            return Address(self.label, 0 if column is None else column + 1, row.number - 1)
        return Address(self.label, row.number, -1 if column is None else column)

    def called(self, column: int) -> str:
        """What to call a column in a message or an option."""
        title = self.titles[column]
        is_clear = title and '"' not in title and list(map(fold, self.titles)).count(fold(title)) == 1
        return title if is_clear or (title and not fold(title)) else column_letter(column)

    def choices(self) -> str:
        """The columns that an option can name."""
        return listed(filter(None, self.titles)) or f"columns A to {column_letter(len(self.titles) - 1)}"

    def text(self, row: Row, column: int | None, problems: Problems) -> str | None:
        """A cell's text, or None where the spreadsheet has spoilt it."""
        text = row.cell(column)
        if isinstance(text, Broken) or re.fullmatch(r"#[A-ZÀ-Ý/0¡¿]{2,}[!?]?|#{3,}", text):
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


def find_table(sheet: Sheet, label: str, mapped: Collection[str] = ()) -> Table:
    """`mapped` holds titles that the user has explained, which count as known ones."""
    return table_under(sheet, label, find_header(sheet.rows, mapped))


def table_under(sheet: Sheet, label: str, at: int | None) -> Table:
    """The table whose header has this index among the sheet's rows, or that has none."""
    if at is None:
        header, titles, first = Row(0, []), list[str](), first_task(sheet.rows)
    else:
        header, (titles, first) = sheet.rows[at], read_titles(sheet.rows, at)
    width = max(len(row.cells) for row in sheet.rows[at or 0 :])
    titles = [" ".join(title.split()) for title in titles] + [""] * (width - len(titles))
    return Table(sheet, label, header, titles, sheet.rows[first:])


def arc_columns(table: Table) -> tuple[int, int] | None:
    """The columns of the earlier and of the later task."""
    before, after = table.column("predecessors", "from"), table.column("successors", "to")
    task = table.column("task_id", "task", "id")
    if task is not None and (before is None) != (after is None) and table.columns("predecessors", "successors"):
        before, after = (task if before is None else before), (task if after is None else after)
    return None if before is None or after is None else (before, after)


def amount_column(table: Table) -> int | None:
    return next((at for at, title in enumerate(table.titles) if fold(title) in LISTS["amount"]), None)

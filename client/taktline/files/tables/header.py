"""Finds a sheet's header, under any title rows and over one or two rows."""

import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass

from taktline.files.places import Place, column_letter
from taktline.files.problems import Problems
from taktline.files.sheet import TOP_ROWS, Broken, Date, Row, Sheet
from taktline.files.titles import Title, read_title
from taktline.files.words import UNITS, fold, is_nothing

Note = Callable[[str], None]

ID_ROLES = ("task_id", "task", "id", "name")

# What a date looks like once a spreadsheet has saved it as text: 2026-02-03, 3/2/2026, 03-Feb, 03. Feb, 2月3日.
_MONTH = "(?:jan|feb|mar|mär|mrz|apr|may|mai|jun|jul|aug|sep|oct|okt|nov|dec|dez|fév|avr|ene|abr|ago|dic|fev|set|out)"
DATE = re.compile(
    rf"(?:(?:19|20)\d\d([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2(?:19|20)\d\d)(?:[ T][\d:]+)?|0\d([/.])\d\d\3\d\d"
    rf"|\d\d?[-./ ]+{_MONTH}[a-z]*\.?(?:[- ]\d+)?|{_MONTH}[-. ]+\d+|\d+[月월] ?\d+[日일]",
    re.IGNORECASE,
)


@dataclass
class Table:
    """A sheet with its header read. `label` names it in messages, and is empty where it is the only one."""

    sheet: Sheet
    label: str
    header: Row
    titles: list[str]
    body: list[Row]

    def columns(self, *roles: str) -> list[int]:
        """The columns whose titles name these roles, in the order of `roles`."""
        return [at for role in roles for at, title in enumerate(self.titles) if read_title(title).role == role]

    def column(self, *roles: str) -> int | None:
        return next(iter(self.columns(*roles)), None)

    def values(self, column: int) -> list[str]:
        return [text for row in self.body if (text := row.cell(column))]

    def is_empty(self, *columns: int) -> bool:
        """Whether the columns hold nothing but dashes and words such as 'none'."""
        return all(is_nothing(row.cell(column)) for column in columns for row in self.body)

    def place(self, row: Row, column: int | None = None) -> Place:
        return Place(self.label, row.number, -1 if column is None else column)

    def called(self, column: int) -> str:
        """What to call a column in a message or an option."""
        return self.titles[column] or column_letter(column)

    def text(self, row: Row, column: int | None, problems: Problems) -> str | None:
        """A cell's text, or None where the spreadsheet has spoilt it."""
        text = row.cell(column)
        if isinstance(text, Broken) or re.fullmatch(r"#[A-ZÀ-Ý/0¡¿]{2,}[!?]?|#{3,}", text):
            problems.add(
                f"the cell holds {text}: type the value, or mend the formula and save the file in a spreadsheet",
                self.place(row, column),
            )
        elif isinstance(text, Date):
            problems.add(date_problem(self.place(row, column), text), self.place(row, column))
        else:
            return text
        return None


def date_problem(place: Place, text: str) -> str:
    return (
        f"a spreadsheet turned cell {column_letter(place.column)}{place.row} into a date ({text}): "
        "format the column as Text, then type the value again"
    )


def find_table(sheet: Sheet, label: str, mapped: Collection[str] = ()) -> Table:
    """`mapped` holds titles that the user has explained, which count as known ones."""
    wanted = set(map(fold, mapped))

    def sense(cells: list[str]) -> tuple[int, int, bool]:
        kinds = {fold(cell) if fold(cell) in wanted else read_title(cell).role for cell in cells if cell} - {""}
        needed = sum(not kinds.isdisjoint(roles) for roles in (ID_ROLES, ["time"], ["predecessors", "successors"]))
        return needed + len(kinds & wanted), len(kinds), len(set(cells) - {""}) > 1

    top = [[row.cell(column) for column in range(len(row.cells))] for row in sheet.rows[:TOP_ROWS]]
    at = max(range(len(top)), key=lambda index: sense(top[index]))
    titles, first = top[at], at + 1
    if at + 1 < len(top) and _continues(titles, top[at + 1]):
        titles, first = _joined(titles, top[at + 1]), at + 2
    elif at and sheet.rows[at - 1].number + 1 == sheet.rows[at].number and _spans(top[at - 1], titles):
        titles = _joined(top[at - 1], titles)
    body = sheet.rows[first:]
    width = max(len(row.cells) for row in sheet.rows[at:])
    titles = [" ".join(title.split()) for title in titles] + [""] * (width - len(titles))
    return Table(sheet, label, sheet.rows[at], titles, body)


def listed(items: Iterable[object], most: int = 12) -> str:
    texts = [str(item)[:80] for item in items]
    return ", ".join(texts[:most]) + (f" and {len(texts) - most:,} more" if len(texts) > most else "")


def _continues(upper: list[str], lower: list[str]) -> bool:
    """Whether the next row holds models' names or units, and no task."""
    pairs = list(zip(upper + [""] * len(lower), lower, strict=False))
    own = [(read_title(above).role, below) for above, below in pairs if below and below != above]
    has_id = any(
        role in ID_ROLES and not is_nothing(below) and not re.fullmatch(r"[(\[].*[)\]]", below) for role, below in own
    )
    has_time = any(role == "time" for role, _ in own)
    return has_time and not has_id and not any(re.fullmatch(r"[\d.,: ]+\w{0,3}", below) for _, below in own)


def _spans(upper: list[str], lower: list[str]) -> bool:
    """Whether the row above says 'Time' over the models' names."""
    return not any(read_title(title).role == "time" and not read_title(title).is_model for title in lower) and any(
        read_title(above).role == "time" and not read_title(above).qualifier and below and at
        for at, (above, below) in enumerate(zip(upper, lower, strict=False))
    )


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    width = max(len(upper), len(lower))
    titles, group = [], ""
    for above, below in zip(upper + [""] * (width - len(upper)), lower + [""] * (width - len(lower)), strict=True):
        group = above or (group if below else "")
        title, under = read_title(group), read_title(below)
        if not below or below == above or is_nothing(below):
            titles.append(above)
        elif title.role == "time" and (fold(below) in UNITS or under == Title("time", unit=under.unit)):
            titles.append(f"{group} ({below.strip('()[]')})" if under.unit or fold(below) in UNITS else group)
        elif title.role == "time" and under.role in ("", "time", "to"):
            titles.append(f"{group} {below}")
        else:
            titles.append(below if under.role or not group else f"{group} {below}")
    return titles

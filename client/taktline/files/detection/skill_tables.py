"""Finds a skill matrix, and turns each of its layouts into marks: who, at what, and how well."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from taktline._text import listed
from taktline.files.cells.addresses import Address
from taktline.files.cells.ledger import IGNORED_COLUMN
from taktline.files.cells.problems import Problems, unreadable
from taktline.files.cells.sheet import TOP_ROWS, Row, Sheet, refuse_excess
from taktline.files.detection.table import Table
from taktline.files.words.titles import read_title
from taktline.files.words.vocabulary import HEADERS, LISTS, fold, is_ticked

SUBJECTS = ("task", "station", "skill")
_SHAPE = "title the first column 'Task', with a column for each person, or 'Person', with a column for each task"

# Whether a text names one of the line's tasks, stations or skills.
Knows = Callable[[str], bool]


class Label(NamedTuple):
    text: str
    address: Address


class Mark(NamedTuple):
    person: str
    subject: str
    text: str
    address: Address


class SkillTable(NamedTuple):
    """A subject is a task, a station or a skill. `titled` is which of them a title says, if any."""

    people: list[Label]
    subjects: list[Label]
    marks: list[Mark]
    titled: str


class _Layout(NamedTuple):
    """The columns that name the people and the subjects. The one that is None runs along the header."""

    table: Table
    roles: list[str]
    person: int | None
    subject: int | None


def find_skill_table(sheets: list[Sheet], knows: Knows, problems: Problems) -> SkillTable:
    """Of a workbook's several tables, the one on the sheet that is named for skills."""
    shown = [sheet for sheet in sheets if not sheet.hidden]
    named = [sheet for sheet in shown if fold(sheet.name) in LISTS["skill"] | LISTS["skill_sheet"]]
    found = [layout for sheet in named or shown if (layout := _find_layout(sheet, knows))]
    if not found:
        raise unreadable(f"the file holds no skill matrix: {_SHAPE}")
    if len(found) > 1:
        names = listed(each.table.sheet.name for each in found)
        raise unreadable(f"several sheets could be the skill matrix ({names}): name the right one Skills")
    [layout] = found
    refuse_excess([layout.table.sheet])
    is_list = layout.person is not None and layout.subject is not None
    return _read_list(layout, problems) if is_list else _read_matrix(layout, knows, problems)


def _find_layout(sheet: Sheet, knows: Knows) -> _Layout | None:
    """A header with a known title goes first. A caption above it is much shorter than the rows below."""
    top = sheet.rows[:TOP_ROWS]
    filled = [sum(bool(text.strip()) for text in row.cells) for row in top]
    width = max(len(row.cells) for row in sheet.rows)
    tables = [
        Table(sheet, row, [row.cell(column) for column in range(width)], sheet.rows[at + 1 :])
        for at, row in enumerate(top)
        if 2 * filled[at] >= max(filled)
    ]
    tables.sort(key=lambda table: {"person", "name", *SUBJECTS}.isdisjoint(map(_role, table.titles)))
    return next(filter(None, (_layout(table, knows) for table in tables)), None)


def _layout(table: Table, knows: Knows) -> _Layout | None:
    roles = [_role(title) for title in table.titles]

    def first(*wanted: str) -> int | None:
        return next((roles.index(role) for role in wanted if role in roles), None)

    person, subject = first("name", "person"), first(*SUBJECTS)
    side = next((at for at in (subject, person) if at is not None), None)
    side = next((at for at in range(len(roles)) if table.values(at)), 0) if side is None else side
    others = [title for at, title in enumerate(table.titles) if title and not roles[at] and at != side]
    across, down = _mostly(knows, others), _mostly(knows, table.values(side))
    if person is not None and subject is not None and not across and ("person" in roles or not others):
        return _Layout(table, roles, person, subject)
    if not others:
        return None
    if "person" in roles or (person is not None and (across or (subject is None and not down))):
        return _Layout(table, roles, person, None)
    if across and not down:
        return _Layout(table, roles, side, None)
    if subject is not None or (down and not across and knows(table.body[0].cell(side))):
        return _Layout(table, roles, None, side)
    if across and down:
        raise unreadable(f"the people could be in the rows or in the columns: {_SHAPE}")
    return None


def _role(title: str) -> str:
    word = fold(title)
    if word in LISTS["operator"] or word in LISTS["person"]:
        return "person"
    if word in LISTS["skill"] or word in LISTS["skill_level"]:
        return "skill" if word in LISTS["skill"] else "level"
    if word in LISTS["beside_skills"] or word in LISTS["sum"] or word in LISTS["id"]:
        return "other"
    role = HEADERS.get(word) or read_title(title).role.removesuffix("_id") * (not any(map(str.isdecimal, title)))
    return role if role in ("task", "station", "name") else ""


def _mostly(knows: Knows, texts: list[str]) -> bool:
    return bool(texts) and 2 * sum(map(knows, set(texts))) >= len(texts)


def _read_list(layout: _Layout, problems: Problems) -> SkillTable:
    """One row for each person and subject. With no column of levels, a row is a tick."""
    table, roles, person, subject = layout
    assert subject is not None
    levels = [at for at, role in enumerate(roles) if role == "level"]
    unknown = [table.titles[at] or table.called(at) for at, role in enumerate(roles) if not role and table.values(at)]
    if len(levels) > 1 or (unknown and not levels):
        names = listed([table.titles[at] for at in levels] or unknown)
        raise unreadable(f"it is not clear which column says how well ({names}): title only that one 'Level'")
    table.take_all(table.header, [person, subject, *levels])
    _pass_over(table, (at for at in range(len(roles)) if at not in (person, subject, *levels)))
    people, subjects, marks = dict[str, Label](), dict[str, Label](), list[Mark]()
    for row in table.body:
        who, what = (Label(table.take(row, at), table.address(row, at)) for at in (person, subject))
        if not who.text and what.text:
            problems.add(f"the row for {what.text} names no person", who.address)
        elif who.text:
            name = people.setdefault(who.text.casefold(), who).text
            text = table.text(row, levels[0], problems) if levels else "x" * bool(what.text)
            if text and not what.text:
                problems.add(f"the row has a skill of {name}, but no task", what.address)
            elif text:
                subjects.setdefault(what.text, what)
                marks.append(Mark(name, what.text, text, table.address(row, [*levels, subject][0])))
    return SkillTable([*people.values()], [*subjects.values()], marks, roles[subject])


def _read_matrix(layout: _Layout, knows: Knows, problems: Problems) -> SkillTable:
    table, roles, person, subject = layout
    side, people_down = subject if person is None else person, person is not None
    assert side is not None

    def holds_marks(at: int) -> bool:
        """A person may have a name that is also a title."""
        if people_down:
            return at > side and (not roles[at] or knows(table.titles[at]))
        cells = table.values(at)
        return not roles[at] or (bool(cells) and all((is_ticked(c) and c != "1") or c.endswith("%") for c in cells))

    columns = [at for at in range(len(roles)) if at != side and (table.titles[at] or table.values(at))]
    _pass_over(table, (at for at in columns if not holds_marks(at)))
    table.take(table.header, side)
    across = {
        at: Label(table.take(table.header, at), table.address(table.header, at)) for at in columns if holds_marks(at)
    }
    for at in [at for at, label in across.items() if not label.text]:
        lacking = "task" if people_down else "person's name"
        problems.add(f"the column has skills, but no {lacking} above them", across.pop(at).address)
    down, marks = list[Label](), list[Mark]()
    for row in table.body:
        if reason := _aside(row, side, across, knows, people_down):
            table.pass_over([row], reason)
            continue
        down.append(label := Label(table.take(row, side), table.address(row, side)))
        if not label.text:
            problems.add(f"the row has skills, but no {'person' if people_down else 'task'}", down.pop().address)
        for at, title in across.items() if label.text else ():
            if row.cell(at) and (text := table.text(row, at, problems)):
                who, what = (label, title) if people_down else (title, label)
                marks.append(Mark(who.text, what.text, text, table.address(row, at)))
    people, subjects = (down, [*across.values()]) if people_down else ([*across.values()], down)
    return SkillTable(people, subjects, marks, roles[side] * (roles[side] in SUBJECTS))


def _aside(row: Row, side: int, columns: Iterable[int], knows: Knows, people_down: bool) -> str:
    """Why the row is neither a person nor a subject, if it is not."""
    label = row.cell(side)
    if label and not people_down and knows(label):
        return ""
    if fold(label) in LISTS["total"]:
        return "total"
    return "" if (label and people_down) or any(map(row.cell, columns)) else "no skills"


def _pass_over(table: Table, columns: Iterable[int]) -> None:
    for at in columns:
        table.pass_over([table.header, *table.body], IGNORED_COLUMN, at, table.called(at))

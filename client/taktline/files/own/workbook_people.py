"""Reads the people of an exported workbook: a row for each, and their skill matrix."""

from collections.abc import Mapping

from taktline._text import nearest
from taktline.files.building.draft import Draft
from taktline.files.building.people import set_skills
from taktline.files.building.skill_marks import STANDARD_PACE
from taktline.files.cells.addresses import Address
from taktline.files.cells.problems import unreadable
from taktline.files.cells.quoting import unquote
from taktline.files.cells.sheet import Row, Sheet
from taktline.files.detection.ids import Ids
from taktline.files.numbers import parse_time
from taktline.files.own import workbook_layout as layout
from taktline.files.own.plan_sheets import PEOPLE, SKILLS
from taktline.files.own.workbook_columns import SheetColumns
from taktline.files.words.vocabulary import is_tick, is_ticked

PERSON, ABSENT, PACE, SKILLS_ARE = layout.PERSON, "Absent", "Pace at every task (%)", "Skills are"
# In place of the matrix, where that would be too large: two lists side by side.
LISTED_TASKS, LISTED_MARKS = "Tasks", layout.VALUE

# By person: each task as it is written, its mark, and where that stands.
_Marks = dict[str, list[tuple[str, str, Address]]]


def read_people_sheets(draft: Draft, named: Mapping[str, Sheet], ids: Ids) -> None:
    if PEOPLE not in named and SKILLS not in named:
        return
    table = SheetColumns(named, PEOPLE, PERSON)
    rows = [(name, row) for row in table.rows if (name := unquote(table.text(row, PERSON).strip()))]
    marks = _listed(draft, table, rows) if LISTED_TASKS in table.titles else _matrix(draft, named, dict(rows))
    for name, row in rows:
        draft.addresses[f"line.people[{len(draft.line.people)}]"] = table.address(row)
        person, absent = draft.line.people.add(name=name), table.text(row, ABSENT).strip()
        person.absent, kind = is_ticked(absent), table.text(row, SKILLS_ARE).strip().casefold()
        if not is_tick(absent):
            draft.problems.add(f"write yes or nothing, not '{absent}'", table.address(row, ABSENT))
        if kind not in ("", "paces", "times"):
            draft.problems.add(f"write paces or times, not '{kind}'", table.address(row, SKILLS_ARE))
        if pace := table.text(row, PACE).strip():
            person.pace = _value(draft, name, pace, table.address(row, PACE), own_times=False)
        values = {}
        for text, mark, address in marks.get(name, ()):
            if draft.exists(task := ids.find(text) or text, "the skills are for task", address):
                values[task] = _value(draft, name, mark, address, own_times=kind == "times")
        set_skills(person, values, own_times=kind == "times")


def _matrix(draft: Draft, named: Mapping[str, Sheet], people: Mapping[str, Row]) -> _Marks:
    """Its first column holds the tasks, so that a person may have any name."""
    if SKILLS not in named:
        raise unreadable(f"the workbook has lost its sheet {SKILLS}: put it back, under that name")
    header, *rows = named[SKILLS].rows or [Row(1, [])]
    marks: _Marks = {}
    for column in range(1, max(len(row.cells) for row in (header, *rows))):
        name, address = unquote(header.cell(column)), Address(f"sheet {SKILLS}", header.number, column)
        cells = [
            (unquote(row.cell(0)), row.cell(column), address._replace(row=row.number))
            for row in rows
            if row.cell(column)
        ]
        if name in marks:
            draft.problems.add(f"two columns are called {name}: keep one", address)
        elif name in people:
            marks[name] = cells
        elif cells:
            hint = f" (did you mean {close}?)" if (close := nearest(name, people)) else ""
            draft.problems.add(
                f"'{name}' has no row on the sheet {PEOPLE}{hint}: add it, or delete the column", address
            )
    return marks


def _listed(draft: Draft, table: SheetColumns, rows: list[tuple[str, Row]]) -> _Marks:
    marks: _Marks = {}
    for name, row in rows:
        tasks, cells = (
            [part.strip() for part in table.text(row, title).split(";") if part.strip()]
            for title in (LISTED_TASKS, LISTED_MARKS)
        )
        if len(tasks) != len(cells):
            draft.problems.add(
                f"{name} has {len(cells)} values for {len(tasks)} tasks: give each one", table.address(row)
            )
        marks[name] = [(unquote(task), cell, table.address(row)) for task, cell in zip(tasks, cells, strict=False)]
    return marks


def _value(draft: Draft, name: str, mark: str, address: Address, *, own_times: bool) -> float:
    """A bare 1 among paces is a tick, and any other bare number is a percentage."""
    if is_tick(mark) and not (own_times and is_ticked(mark)):
        return STANDARD_PACE * is_ticked(mark)
    try:
        return parse_time(mark if own_times else mark.removesuffix("%").strip())
    except ValueError:
        wanted = "their own time" if own_times else "x or a pace such as 85%"
        draft.problems.add(f"{name} has '{mark[:80]}': write {wanted}", address)
        return 0

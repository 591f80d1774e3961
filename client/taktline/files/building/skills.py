"""Reads a skill matrix: a column of tasks, and a column for each person."""

import re
from collections.abc import Iterable
from difflib import get_close_matches

from taktline._text import listed
from taktline.files.building.draft import Draft
from taktline.files.cells.addresses import Address
from taktline.files.cells.problems import Note, unreadable
from taktline.files.cells.sheet import TOP_ROWS, Row, Sheet
from taktline.files.detection.ids import Ids
from taktline.files.numbers import parse_time
from taktline.v1.people_pb2 import Person


def read_people(draft: Draft, sheets: list[Sheet], table: str, ids: Ids, note: Note, *, own_times: bool) -> None:
    """They replace the line's own."""
    sheet, header, task_column = _find_matrix(sheets)
    rows = sheet.rows[sheet.rows.index(header) + 1 :]
    del draft.line.people[:]
    people: dict[int, Person] = {}
    for column in range(max(len(row.cells) for row in (header, *rows))):
        address = Address(table, header.number, column)
        if column != task_column and header.cell(column):
            draft.addresses[f"line.people[{len(people)}]"] = address
            people[column] = draft.line.people.add(name=header.cell(column))
        elif column != task_column and any(row.cell(column) for row in rows):
            draft.problems.add("the column has skills, but no person's name above them", address)
    if not people:
        raise unreadable("it names no person: give each a column beside 'task'")
    first_rows: dict[str, int] = {}
    for row in rows:
        text, address = row.cell(task_column), Address(table, row.number, task_column)
        if not text:
            draft.problems.add("the row has skills, but no task", address)
        elif draft.exists(task := ids.find(text) or text, "the skills are for task", address):
            if first_rows.setdefault(task, row.number) != row.number:
                draft.problems.add(f"task {task} already has its skills in row {first_rows[task]}", address)
            else:
                _read_row(draft, row, task, people, table, own_times)
    if lacking := [task for task in draft.tasks if task not in first_rows]:
        note(f"{table} has no row for these tasks, so nobody can do them: {listed(lacking)}")


def set_absent(draft: Draft, texts: Iterable[str]) -> None:
    """Everyone else is there. A text is a name, or names with commas between."""
    people = {person.name: person for person in draft.line.people}
    lists = ([text] if text in people else re.split("[,;]", text) for text in texts)
    names = dict.fromkeys(name.strip() for each in lists for name in each if name.strip())
    for name, person in people.items():
        person.absent = name in names
    if names and not people:
        draft.problems.add("the line has no people: give a skill matrix with --people", Address("--absent"))
    for name in names if people else ():
        if name not in people:
            folded = {each.casefold(): each for each in people}
            close = get_close_matches(name.casefold()[:200], folded, n=1, cutoff=0.5)
            hint = f" (did you mean {folded[close[0]]}?)" if close else f": the people are {listed(people)}"
            draft.problems.add(f"nobody is called {name}{hint}", Address("--absent"))


def _find_matrix(sheets: list[Sheet]) -> tuple[Sheet, Row, int]:
    for sheet in sheets:
        for row in sheet.rows[:TOP_ROWS]:
            titles = [row.cell(column).casefold() for column in range(len(row.cells))]
            if "task" in titles:
                return sheet, row, titles.index("task")
    raise unreadable("the header row must name a 'task' column, and then the people")


def _read_row(draft: Draft, row: Row, task: str, people: dict[int, Person], table: str, own_times: bool) -> None:
    for column, person in people.items():
        if text := row.cell(column):
            try:
                (person.times if own_times else person.paces).append(_time(text) if own_times else _pace(text))
                person.tasks.append(task)
            except ValueError as error:
                fault = f"{person.name} has '{text}' for task {task}, which {error}"
                draft.problems.add(fault, Address(table, row.number, column))


def _time(text: str) -> float:
    if not (time := parse_time(text)):
        raise ValueError("is no time: leave the cell empty if they cannot do it")
    return time


def _pace(text: str) -> float:
    if text in ("x", "X"):
        return 100
    if not text.endswith("%"):
        raise ValueError("is neither x nor a pace such as 85%; for people's own times, give --skills-are times")
    return _time(text[:-1].rstrip())

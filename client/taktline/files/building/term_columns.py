"""Reads the columns that the terms declare."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from taktline._limits import MAX_ID_LENGTH
from taktline._terms import COLUMNS
from taktline.files.building.draft import Draft
from taktline.files.building.links import TaskRows
from taktline.files.building.term_names import loosely, name_words
from taktline.files.building.times import Times
from taktline.files.cells.addresses import Address
from taktline.files.cells.problems import Note, Problems
from taktline.files.cells.remedies import Guess, column_as
from taktline.files.cells.sheet import Number, Row
from taktline.files.detection.columns.columns import Columns
from taktline.files.detection.roles import term_kind
from taktline.files.detection.table import Table
from taktline.files.words.titles import read_title
from taktline.files.words.vocabulary import LISTS, fold, is_nothing
from taktline.v1.line_pb2 import Task

_PERCENT = ("%", "％")

# Gives the field of a task that one cell fills. A ValueError ends the sentence 'the take rate X ...'.
_CellReader = Callable[[str, Row], Task]


def problems_of(draft: Draft, role: str) -> Problems:
    """Where a column's faults go."""
    role, colon, name = role.partition(":")
    flag = COLUMNS[role].flag
    return draft.term_problems[f"{flag} {name}" if colon else flag] if flag else draft.problems


def read_term_columns(
    draft: Draft,
    table: Table,
    rows: TaskRows,
    columns: Columns,
    unit_of: Callable[[Row], str],
    decimal: str,
    note: Note,
) -> None:
    """`unit_of` gives the unit in which a row's times are written."""
    for column, role in sorted(columns.roles.items()):
        if not (kind := term_kind(role)):
            continue
        problems, title = problems_of(draft, role), table.called(column)
        # A file that an earlier release read must still read, whatever else the plant means by such a title.
        if is_doubted := role in COLUMNS and COLUMNS[role].binds and title != role and column not in columns.chosen:
            problems, draft.plant_titles[role] = Problems(), title
        filled = [(task, row) for task, row in rows if not _is_empty(row.cell(column), kind)]
        cells = [(row.cell(column), read_title(title).unit or unit_of(row)) for _, row in filled]
        if kind == "time":
            times = Times(cells, table.sheet.separator, decimal, note, draft.line.time_unit)
            read = _time_reader(role, times, read_title(title).unit, unit_of)
        else:
            read = _reader(role, title, [text for text, _ in cells], table.sheet.separator, decimal, note)
        way_out = [column_as(title, "ignore", "to leave the column out")] * (problems is draft.problems)
        for task, row in filled:
            if text := table.text(row, column, problems):
                address = table.address(row, column)
                try:
                    merge_terms(draft, task, read(text, row), address)
                except ValueError as error:
                    problems.add(f"task {task} has the {title} '{text[:100]}', which {error}", address, *way_out)
        if is_doubted and problems.summary():
            draft.guesses.append(Guess(f"Cells that could not be read were left out. {problems.summary()}"))


def doubt_term_columns(draft: Draft) -> None:
    """For the finished line: says which of the plant's own columns change the answer."""
    for role, title in draft.plant_titles.items():
        if (binds := COLUMNS[role].binds) and any(binds(draft.line, task) for task in draft.line.tasks):
            draft.guesses.append(
                Guess(f"'{title}' was read as {COLUMNS[role].meaning}.", (column_as(title, "ignore"),))
            )


def merge_terms(draft: Draft, task: str, terms: Task, address: Address) -> None:
    """A task may have a row or a sheet for each model. Its longest time counts, and all the names of a list."""
    entry = draft.tasks[task]
    for field, value in terms.ListFields():
        if not (kind := term_kind(field.name)):
            continue
        held = getattr(entry, field.name)
        if kind == "amount":
            for name, amount in value.items():
                if held.setdefault(name, amount) != amount:
                    _disagree(draft, task, f"{field.name}:{name}", address)
        elif kind == "names":
            held[:] = dict.fromkeys([*held, *value])
        elif kind == "time":
            setattr(entry, field.name, max(held, value))
        elif field not in dict(entry.ListFields()):
            setattr(entry, field.name, value)
        elif loosely(str(held)) != loosely(str(value)):
            _disagree(draft, task, field.name, address)
        draft.record(task, f".{field.name}", address)


def checked(role: str, number: float) -> Task:
    """A term that is a number, within its range."""
    column = COLUMNS[role.partition(":")[0]]
    if fault := column.fault(number):
        raise ValueError(fault)
    if column.kind == "amount":
        return task_with(column.role, {role.partition(":")[2]: number})
    return task_with(role, int(number) if column.kind == "count" else number)


def task_with(field: str, value: Any) -> Task:
    return Task(**{field: value})


def _is_empty(text: str, kind: str) -> bool:
    """NO and NA may be names."""
    return is_nothing(text) and (kind != "name" or not fold(text))


def _disagree(draft: Draft, task: str, role: str, address: Address) -> None:
    problems_of(draft, role).add(f"task {task} has another {role} in an earlier cell: make the two agree", address)


def _time_reader(role: str, times: Times, unit: str, unit_of: Callable[[Row], str]) -> _CellReader:
    return lambda text, row: checked(role, times.read(text, unit or unit_of(row)))


def _reader(role: str, title: str, texts: list[str], separator: str, decimal: str, note: Note) -> _CellReader:
    if (kind := term_kind(role)) == "name":
        return lambda text, _: task_with(role, _name(" ".join(text.split())))
    if kind == "names":
        return lambda text, _: task_with(role, [_name(word) for word in name_words(text) if fold(word) not in _NO_NAME])
    numbers = Times([(_bare(text), "") for text in texts], separator, decimal, note)
    if kind == "percent":
        return _percent_reader(role, numbers, title, texts, note)
    return lambda text, _: checked(role, numbers.read_plain(text))


_NO_NAME = {"", "0", "and", "und", "et"} | LISTS["nothing"]


def _percent_reader(role: str, numbers: Times, title: str, texts: list[str], note: Note) -> _CellReader:
    """0.3 is what a cell of 30% holds, and so what a column of such cells becomes when it loses its format."""
    plain = list[float]()
    for text in texts:
        with suppress(ValueError):
            plain.append(numbers.read_plain(text))
    says_percent = any(mark in title for mark in _PERCENT)
    are_fractions = 0 < max(plain, default=0) <= 1 and not says_percent
    if are_fractions:
        note(f"No plain number under '{title}' is above 1, so 0.3 was read as 30%. For 0.3%, write the % sign.")
    elif any(0 < rate < 1 for rate in plain):
        note(f"The numbers under '{title}' were read as percentages, so 0.3 is 0.3%, and not 30%.")

    def read(text: str, _: Row) -> Task:
        scale = 100 if are_fractions and not text.endswith(_PERCENT) else 1
        return checked(role, round(scale * numbers.read_plain(_bare(text)), 9))

    return read


def _bare(text: str) -> str:
    return text if isinstance(text, Number) else text.rstrip("%％").strip()


def _name(text: str) -> str:
    if len(text) > MAX_ID_LENGTH:
        raise ValueError(f"is longer than {MAX_ID_LENGTH} characters")
    return text

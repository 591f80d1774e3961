"""Reads a task's take rate, benches, zone, amounts, tools and standard deviation from its row."""

from collections.abc import Callable, Mapping
from contextlib import suppress

from taktline._limits import MAX_BENCHES, MAX_ID_LENGTH, MAX_TIME
from taktline.files.draft import Draft
from taktline.files.places import Place
from taktline.files.problems import Problems
from taktline.files.sheet import Number, Row
from taktline.files.tables.header import Note, Table
from taktline.files.tables.links import TaskRows
from taktline.files.tables.term_names import loosely, tool_words
from taktline.files.tables.times import Times
from taktline.files.titles import read_title
from taktline.files.words import LISTS, fold, is_nothing
from taktline.v1.line_pb2 import Task

TERM_ROLES = ("take_rate", "benches", "zone", "needs", "std_dev")  # and uses:NAME
_FLAGS = {"take_rate": "--overrun", "zone": "--walking", "needs": "--tool", "std_dev": "--service-level"}
_PERCENT = ("%", "％")

# Gives the field of a task that one cell fills. A ValueError ends the sentence 'the take rate X ...'.
_CellReader = Callable[[str, Row], Task]


def term_role(title: str) -> str:
    """Empty for a title that names no term."""
    found = read_title(title)
    return f"uses:{found.qualifier}" if found.role == "uses" else found.role if found.role in TERM_ROLES else ""


def is_term(role: str) -> bool:
    return role in TERM_ROLES or role.startswith("uses:")


def problems_of(draft: Draft, role: str) -> Problems:
    """Where a column's faults go. Only benches count with no flag."""
    if role == "benches":
        return draft.problems
    return draft.term_problems[_FLAGS.get(role) or f"--limit {role.removeprefix('uses:')}"]


def read_term_columns(
    draft: Draft,
    table: Table,
    rows: TaskRows,
    roles: Mapping[int, str],
    unit_of: Callable[[Row], str],
    decimal: str,
    note: Note,
) -> None:
    """`unit_of` gives the unit in which a row's times are written."""
    for column, role in sorted(roles.items()):
        if not is_term(role):
            continue
        problems, title = problems_of(draft, role), table.called(column)
        filled = [(task, row) for task, row in rows if not _is_empty(row.cell(column), role)]
        cells = [(row.cell(column), read_title(title).unit or unit_of(row)) for _, row in filled]
        if role == "std_dev":
            times = Times(cells, table.sheet.separator, decimal, note, draft.line.time_unit)
            read = _std_dev_reader(times, read_title(title).unit, unit_of)
        else:
            read = _reader(role, title, [text for text, _ in cells], table.sheet.separator, decimal, note)
        way_out = f'. To leave the column out, give --column "{title}=ignore"' if role == "benches" else ""
        for task, row in filled:
            if text := table.text(row, column, problems):
                place = table.place(row, column)
                try:
                    merge_terms(draft, task, read(text, row), place)
                except ValueError as error:
                    problems.add(f"task {task} has the {title} '{text[:100]}', which {error}{way_out}", place)


def merge_terms(draft: Draft, task: str, terms: Task, place: Place) -> None:
    """A task may have a row or a sheet for each model. Its widest spread counts, and all its tools."""
    entry = draft.tasks[task]
    for field, value in terms.ListFields():
        if field.name == "uses":
            for name, amount in value.items():
                if entry.uses.setdefault(name, amount) != amount:
                    _disagree(draft, task, f"uses:{name}", place)
        elif field.name == "needs":
            entry.needs[:] = dict.fromkeys([*entry.needs, *value])
        elif field.name == "std_dev":
            entry.std_dev = max(entry.std_dev, value)
        elif field.name not in TERM_ROLES:
            continue
        elif field not in dict(entry.ListFields()):
            setattr(entry, field.name, value)
        elif loosely(str(getattr(entry, field.name))) != loosely(str(value)):
            _disagree(draft, task, field.name, place)
        draft.record(task, f".{field.name}", place)


def checked(role: str, number: float) -> Task:
    """A term that is a number, within its range."""
    if role == "take_rate":
        if number > 100:
            raise ValueError("is above 100: write the percentage of units that get the task")
        return Task(take_rate=number)
    if role == "benches":
        if not 1 <= number <= MAX_BENCHES or number % 1:
            raise ValueError(f"is not a whole number from 1 to {MAX_BENCHES}")
        return Task(benches=int(number))
    if number > MAX_TIME:
        raise ValueError(f"is over the limit of {MAX_TIME:,}")
    return Task(std_dev=number) if role == "std_dev" else Task(uses={role.removeprefix("uses:"): number})


def _is_empty(text: str, role: str) -> bool:
    """A zone may be called NO or NA."""
    return is_nothing(text) and (role != "zone" or not fold(text))


def _disagree(draft: Draft, task: str, role: str, place: Place) -> None:
    problems_of(draft, role).add(f"task {task} has another {role} in an earlier cell: make the two agree", place)


def _std_dev_reader(times: Times, unit: str, unit_of: Callable[[Row], str]) -> _CellReader:
    return lambda text, row: checked("std_dev", times.read(text, unit or unit_of(row)))


def _reader(role: str, title: str, texts: list[str], separator: str, decimal: str, note: Note) -> _CellReader:
    if role == "zone":
        return lambda text, _: Task(zone=_name(" ".join(text.split())))
    if role == "needs":
        return lambda text, _: Task(needs=[_name(word) for word in tool_words(text) if fold(word) not in _NO_TOOL])
    numbers = Times([(_bare(text), "") for text in texts], separator, decimal, note)
    if role == "take_rate":
        return _take_rate_reader(numbers, title, texts, note)
    return lambda text, _: checked(role, numbers.read_plain(text))


_NO_TOOL = {"", "0", "and", "und", "et"} | LISTS["nothing"]


def _take_rate_reader(numbers: Times, title: str, texts: list[str], note: Note) -> _CellReader:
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
        return checked("take_rate", round(scale * numbers.read_plain(_bare(text)), 9))

    return read


def _bare(text: str) -> str:
    return text if isinstance(text, Number) else text.rstrip("%％").strip()


def _name(text: str) -> str:
    if len(text) > MAX_ID_LENGTH:
        raise ValueError(f"is longer than {MAX_ID_LENGTH} characters")
    return text

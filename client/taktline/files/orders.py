"""Reads the day's orders: a row for each unit, with its model and its options."""

import re
from collections.abc import Callable, Iterator

from taktline._terms.options import is_option
from taktline._text import listed
from taktline.files.cells.addresses import Address
from taktline.files.cells.problems import Problems, unreadable
from taktline.files.cells.sheet import Row
from taktline.files.titled_tables import Source, TitledTable, faults_of, titled_tables
from taktline.files.words.vocabulary import fold, is_nothing
from taktline.v1.line_pb2 import Line
from taktline.v1.sequencing_pb2 import Unit

_TITLES = {
    "id": "id|order|order id|order no|order number|serial|serial no|serial number|vin",
    "model": "model|product|variant",
    "options": "options|option|extras",
}
_ROLES = {fold(word): role for role, words in _TITLES.items() for word in words.split("|")}
_OPTION = "option:"  # begins the role of a column for one option
_YES, _NO = {"x", "1", "y", "yes", "true", "✓"}, {"0", "n", "no", "false"}


def read_orders(source: Source, line: Line, *, on_note: Callable[[str], None] = lambda note: None) -> list[Unit]:
    """Reads a table with a `model` column, and perhaps `id`. A line of one model needs no `model`.

    Options are listed under `options`, or ticked in a column each. An option is a task's id or name. `source` is a path
    or a file's content: a text table, or a workbook with such a sheet. Raises `InvalidInputError` with its problems.
    """
    tasks = [task for task in line.tasks if is_option(task)]
    options = {key.casefold(): task.id for task in tasks for key in (task.name, task.id) if key}
    options |= {task.id: task.id for task in tasks}

    def role_of(title: str) -> str:
        option = options.get(title) or options.get(title.casefold())
        return _ROLES.get(fold(title)) or (_OPTION + option if option else "")

    with faults_of("orders"):
        tables = list(titled_tables(source, role_of, lambda roles: "model" in roles if line.models[1:] else any(roles)))
        if not tables:
            raise unreadable("no table has the titles model and options")
        named = [table for table in tables if "order" in fold(table.sheet)]
        table, problems = (named or tables)[0], Problems()
        for fault in table.faults():
            problems.add(fault, Address(table.sheet, table.titles.number))
        for note in [*[f"The orders are those on sheet {table.sheet}."] * (len(tables) > 1), *table.notes()]:
            on_note(note)
        units = [_read_row(table, row, line, options, problems) for row in table.rows]
        if not units:
            problems.add("the table has no rows")
        problems.raise_any()
    return units


def _read_row(table: TitledTable, row: Row, line: Line, options: dict[str, str], problems: Problems) -> Unit:
    models, text = [model.name for model in line.models] or ["default"], table.cell(row, "model")
    alike = [model for model in models if model.casefold() == text.casefold() or (not text and len(models) == 1)]
    unit = Unit(id=table.cell(row, "id"), model=text if text in models or not alike else alike[0])
    if unit.model not in models:
        problems.add(
            f"the line has no model '{text[:80]}': write one of {listed(models)}", Address(table.sheet, row.number)
        )
    for column, role in enumerate(table.roles):
        try:
            unit.options.extend(_options_in(row.cell(column), role, options))
        except ValueError as error:
            problems.add(str(error), Address(table.sheet, row.number, column))
    unit.options[:] = list(dict.fromkeys(unit.options))
    return unit


def _options_in(text: str, role: str, options: dict[str, str]) -> Iterator[str]:
    if role.startswith(_OPTION) and text.casefold() in _YES:
        yield role.removeprefix(_OPTION)
    elif role.startswith(_OPTION) and not (text.casefold() in _NO or is_nothing(text)):
        raise ValueError(f"'{text[:80]}' is neither yes nor no: write x, or nothing")
    elif role == "options" and (text.casefold() in options or not is_nothing(text)):
        parts = [text] if text.casefold() in options else [part.strip() for part in re.split("[;,+|]", text)]
        for word in (word for part in parts for word in ([part] if part.casefold() in options else part.split())):
            if not (option := options.get(word) or options.get(word.casefold())):
                known = listed(dict.fromkeys(options.values())) or "none, since no task has a take rate below 100"
                raise ValueError(f"'{word[:80]}' is not an option of the line: it has {known}")
            yield option

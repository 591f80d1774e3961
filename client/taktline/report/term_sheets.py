"""The columns and sheets in which a workbook holds a plant's terms. A line with none gets none."""

from collections.abc import Iterator, Sequence
from functools import cache

from taktline._terms import COLUMNS
from taktline.files.cells.quoting import IN_LIST, quote
from taktline.files.numbers import format_time
from taktline.files.own import workbook_layout as layout
from taktline.files.own.plan_sheets import SET_UPS, WALKING
from taktline.report.tables import Cell, Table
from taktline.v1.line_pb2 import Line, Task

# Beyond this, a row holds all of one task's set-ups, or the workbook would be too large to read back.
_MOST_SET_UP_ROWS = 20_000


def term_cells(task: Task) -> dict[str, Cell]:
    """By title, for the terms that the task has."""
    cells: dict[str, Cell] = {}
    amounts: dict[str, Cell] = {}
    held = {field.name: value for field, value in task.ListFields()}
    for role, column in COLUMNS.items():
        if (value := held.get(role)) is None:
            continue
        if column.kind == "amount":
            amounts |= {column.title + quote(name, IN_LIST): amount for name, amount in value.items()}
        elif column.kind == "name":
            cells[column.title] = quote(value, IN_LIST)
        else:
            cells[column.title] = layout.id_list(value) if column.kind == "names" else value
    return cells | amounts


def changeover_tables(line: Line) -> Iterator[Table]:
    if line.walks:
        walks: list[list[Cell]] = [
            [quote(walk.from_zone, IN_LIST), quote(walk.to_zone, IN_LIST), walk.time] for walk in line.walks
        ]
        yield Table(WALKING, [layout.FROM, layout.TO, layout.TIME], walks)
    if rows := list(_set_up_rows(line)):
        yield Table(SET_UPS, [layout.FROM, layout.TO, layout.TIME, layout.RETURN_TIME], rows)


def _set_up_rows(line: Line) -> Iterator[list[Cell]]:
    name, show = cache(lambda task: layout.id_list([task])), cache(format_time)
    as_lists = sum(len(each.to_tasks) for each in line.set_ups) > _MOST_SET_UP_ROWS

    def joined(times: Sequence[float]) -> Cell:
        return "; ".join(map(show, times)) or 0

    for each in line.set_ups:
        start, ends, zeros = name(each.from_task), list(map(name, each.to_tasks)), [0.0] * len(each.to_tasks)
        if not as_lists:
            for end, time, back in zip(ends, each.times or zeros, each.return_times or zeros, strict=False):
                yield [start, end, time, back]
        elif ends:
            yield [start, "; ".join(ends), joined(each.times), joined(each.return_times)]

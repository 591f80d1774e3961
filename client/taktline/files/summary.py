"""Sums up what was read from a table, so that a planner can hold it against the sheet."""

from collections.abc import Iterable
from itertools import groupby
from math import fsum, isclose

from taktline._text import format_time, listed
from taktline.files.building.draft import RowsRead
from taktline.files.cells.ledger import IGNORED_COLUMN, IGNORED_SHEET, UnusedCells
from taktline.files.cells.row_ranges import write_ranges
from taktline.files.line_file import StatedTotal
from taktline.v1.line_pb2 import Line

_MOST_RANGES = 20
_ROUNDING = 0.001  # a sheet may add up times that it shows rounded


def summarise(line: Line, rows: RowsRead, sheet: str = "") -> list[str]:
    """`sheet` names the one that the layout is of, where each model has its own."""
    names = [model.name for model in line.models] if len(line.models) > 1 else [""]
    work = {
        name: fsum(time for task in line.tasks for time in task.times[at : at + 1]) for at, name in enumerate(names)
    }
    arcs = sum(len(task.predecessors) for task in line.tasks)
    amounts = listed((f"{name} {_shown(time, line)}".strip() for name, time in work.items()), 64)
    sentences = [f"Tasks: {len(line.tasks):,}. Arcs: {arcs:,}. Total work: {amounts}."]
    if rows.task_rows:
        header = f"The header is row {rows.header_row}" if rows.header_row else "There is no header"
        header = f"{sheet}: {header}" if sheet else header
        sentences.insert(0, f"{header}, and the tasks are in rows {listed(write_ranges(rows.task_rows))}.")
    totals = [(total, work.get(total.model if len(names) > 1 else "")) for total in rows.totals]
    compared = [(total, time) for total, time in totals if time is not None]
    differences = [
        _difference(*pair, line) for pair in compared if not isclose(pair[0].time, pair[1], rel_tol=_ROUNDING)
    ]
    if compared and not differences:
        sentences[-1] += " The sheet's own total agrees."
    return sentences + differences


def describe_unused(unused: Iterable[UnusedCells]) -> list[str]:
    """A sentence for each reason."""
    by_reason: dict[str, list[UnusedCells]] = {}
    for cells in unused:
        by_reason.setdefault(cells.reason, []).append(cells)
    return [
        f"{reason.capitalize()}s: {listed(dict.fromkeys(cells.text for cells in group), 80)}"
        if reason in (IGNORED_COLUMN, IGNORED_SHEET)
        else f"Not used ({reason}): {_ranges(group)}"
        for reason, group in by_reason.items()
    ]


def _ranges(group: list[UnusedCells]) -> str:
    parts = [
        ", ".join(f"{cells.cells} '{cells.text[:120]}'" for cells in own) + f" of {table}" * bool(table)
        for table, own in groupby(group[:_MOST_RANGES], lambda cells: cells.table)
    ]
    return "; ".join(parts) + f", and {len(group) - _MOST_RANGES:,} more" * (len(group) > _MOST_RANGES)


def _difference(total: StatedTotal, work: float, line: Line) -> str:
    return (
        f"The sheet's own total{f' for {total.model}' * bool(total.model)} is {_shown(total.time, line)} "
        f"(row {total.row}), but the tasks that were read add up to {_shown(work, line)}. "
        "Check the rows, the time column and the sheet's formula."
    )


def _shown(time: float, line: Line) -> str:
    return f"{format_time(time)} {line.time_unit}".strip()

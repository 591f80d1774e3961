"""Reads Scholl's .IN2 precedence graphs: a task count, one time per row, then arcs up to -1,-1."""

import re
from collections.abc import Callable
from itertools import islice

from taktline._limits import MAX_ARCS, MAX_TASKS
from taktline.files.building.draft import Draft
from taktline.files.cells.problems import unreadable
from taktline.files.cells.remedies import Remedy
from taktline.files.cells.sizes import check_count, too_many
from taktline.files.numbers import parse_count
from taktline.v1.line_pb2 import Line

_MOST_ROWS = MAX_TASKS + 2 * MAX_ARCS  # an arc may be repeated


def read_in2(text: str, note: Callable[[str], None]) -> Line:
    """Reads a text that starts with a number."""
    filled = ((number, row.strip()) for number, row in enumerate(text.splitlines(), 1) if row.strip())
    _, first = next(filled)
    try:
        count = parse_count(first)
    except ValueError as error:
        raise unreadable(f"the number of tasks, {first}, {error}") from None
    check_count("tasks", count)
    rows = list(islice(filled, _MOST_ROWS))

    rows = _plain(rows, count)
    end = _end(rows, count, note)
    times = next((index for index, (_, row) in enumerate(rows) if "," in row), end)
    if times != count:
        raise unreadable(f"the first row announces {count} tasks, but {times} times follow")

    draft = Draft()
    for index, (number, time) in enumerate(rows[:count], 1):
        task = str(index)
        draft.add_task(task, number)
        draft.tasks[task].times.append(draft.time(task, time, number))
    for number, row in rows[count:end]:
        match row.replace(",", " ").split():
            case [before, after]:
                draft.add_arc(before, after, number)
            case _:
                draft.problems.add(f"expected two tasks, such as 1,2, but found '{row}'", number)
    return draft.finish()


def _plain(rows: list[tuple[int, str]], count: int) -> list[tuple[int, str]]:
    """Without the numbers before the times, and with commas in the arcs."""
    numbered = [row.split() for _, row in rows[:count]]
    if all(len(words) == 2 and words[0] == str(task) for task, words in enumerate(numbered, 1)):
        rows[:count] = [(number, row.split()[1]) for number, row in rows[:count]]
    if not any("," in row for _, row in rows):
        rows = [(number, re.sub(r"^(-?\d+)\s+(-?\d+)$", r"\1,\2", row)) for number, row in rows]

    return rows


def _end(rows: list[tuple[int, str]], count: int, note: Callable[[str], None]) -> int:
    # Notes and deleted arcs may follow the end mark.
    end = next((index for index, (_, row) in enumerate(rows) if row.replace(" ", "").startswith("-1,-1")), None)
    if end is None and len(rows) == _MOST_ROWS:
        raise too_many("precedence arcs" if "," in rows[-1][1] else "tasks")
    if end is None and not any("," in row for _, row in rows[count:]):
        raise unreadable(
            "there are no arcs and no end mark -1,-1, so the .IN2 file may be cut short",
            Remedy("header_row", 0, "if each row is a task's time"),
        )
    if end is None:
        end = len(rows)
        note(f"There is no end mark -1,-1. Check that the file is whole: its last arc is {rows[-1][1]}.")
    return end

"""Numbers the tasks of a table that has no ids of its own."""

import re

from taktline.files.cells.problems import Note, Problems
from taktline.files.cells.sheet import Row
from taktline.files.detection.columns.columns import Columns
from taktline.files.detection.contents import is_phrase, rough_time
from taktline.files.detection.ids import tasks_by_code
from taktline.files.detection.table import Table
from taktline.files.words.vocabulary import is_nothing

_NUMBERS = re.compile(r"\d{1,6}(?:\s*[,;/.&+\s]\s*\d{1,6})*")


def counts_rows(rows: list[Row], columns: Columns) -> bool:
    """Whether the first tasks have names for ids, and numbers for precedence."""
    links = [*columns.all("predecessors"), *columns.all("successors")]
    timed = [row for row in rows[:50] if any(rough_time(row.cell(at)) for at in columns.times.all)]
    ids = [row.cell(columns.one("task")) for row in timed]
    texts = [text for row in timed for at in links if not is_nothing(text := row.cell(at))]
    are_names = 2 * sum(map(is_phrase, ids)) > len(ids) and not any(map(str.isdecimal, ids))
    return are_names and not tasks_by_code(ids) and bool(texts) and all(map(_NUMBERS.fullmatch, texts))


def numbers_in_links(whole: Table, rows: list[Row], columns: Columns, problems: Problems, note: Note) -> list[str]:
    """The tasks' numbers, where they have only names and the precedence counts rows. Otherwise nothing."""
    links = [*columns.all("predecessors"), *columns.all("successors")]
    named = (
        _numbers_named(rows, links, columns)
        if links and _are_names([row.cell(columns.one("task")) for row in rows])
        else []
    )
    if not named:
        return []
    has_task_0 = any(not other for *_, other in named)
    top = whole.body[0].number
    ways = {
        "count the tasks from 1": list(range(1, len(rows) + 1)),
        "count all rows below the header": [row.number - top + 1 for row in rows],
        "are the sheet's row numbers": [row.number for row in rows],
    } | ({"count the tasks from 0": list(range(len(rows)))} if has_task_0 else {})

    def faults(numbers: list[int]) -> tuple[int, int]:
        turns = {task: turn for turn, task in enumerate(numbers)}
        steps = [(turns.get(other, turn) - turn) * (-1 if is_before else 1) for turn, is_before, other in named]
        return steps.count(0), sum(step < 0 for step in steps)

    least = min(map(faults, ways.values()))
    best: dict[tuple[int | None, ...], str] = {}  # two ways that name the same tasks are one
    for way, numbers in ways.items():
        if faults(numbers) == least:
            turns = {task: turn for turn, task in enumerate(numbers)}
            best.setdefault(tuple(turns.get(other) for *_, other in named), way)
    if 3 * least[0] > len(named):
        return []
    if len(best) > 1 and not least[0]:
        problems.add(
            f"the tasks have no ids, and the numbers in the precedence either {' or '.join(best.values())}: "
            "add a column 'No.' that gives each task its number",
            whole.address(whole.header, links[0]),
        )
    way = next(iter(best.values()))
    note(f"The tasks have no ids, so the numbers in the precedence {way}.")
    return list(map(str, ways[way]))


def _are_names(ids: list[str]) -> bool:
    return (
        2 * sum(map(is_phrase, ids[:20])) > len(ids[:20])
        and not tasks_by_code(ids)
        and not any(map(str.isdecimal, ids))
    )


def _numbers_named(rows: list[Row], links: list[int], columns: Columns) -> list[tuple[int, bool, int]]:
    """For each number in the links: its row's turn, and whether it is a predecessor. Nothing if a link is a word."""
    cells = [(turn, at, row.cell(at)) for turn, row in enumerate(rows) for at in links]
    texts = [(turn, at, text) for turn, at, text in cells if not is_nothing(text)]
    if not all(_NUMBERS.fullmatch(text) for _, _, text in texts):
        return []
    # Beside empty cells or in a list, 0 is a task.
    has_task_0 = any("0" in re.findall(r"\d+", text) and (text != "0" or len(texts) < len(cells)) for *_, text in texts)
    return [
        (turn, columns.roles[at] == "predecessors", int(other))
        for turn, at, text in texts
        for other in re.findall(r"\d+", text)
        if int(other) or has_task_0
    ]


def numbers_for_repeats(rows: list[Row], columns: Columns, note: Note) -> list[str]:
    """In a plain list, steps may start again at each station, and two may have one name.

    Where most rows come twice, the list may hold several models, so their ids stay and are refused.
    """
    ids = [row.cell(columns.one("task")) for row in rows]
    if (
        len(set(ids)) == len(ids)
        or not all(ids)
        or 3 * len({work_named(row, columns) for row in rows}) <= 2 * len(rows)
    ):
        return []
    if columns.all("models") or columns.all("task_set"):
        return []
    note("Some tasks have the same id, so all were numbered from 1 in the order of their rows.")
    return [str(count + 1) for count in range(len(rows))]


def work_named(row: Row, columns: Columns) -> str:
    """The row's name, or else its id."""
    return " ".join(map(row.cell, columns.all("name"))).strip() or row.cell(columns.one("task"))

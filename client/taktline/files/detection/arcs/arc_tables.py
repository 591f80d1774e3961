"""Finds arcs by their contents: two columns of ids, pairs in one cell or a matrix."""

import re
from dataclasses import replace
from itertools import islice, pairwise, takewhile

from taktline.files.cells.addresses import Address
from taktline.files.cells.problems import unreadable
from taktline.files.cells.remedies import Remedy
from taktline.files.cells.sheet import Row
from taktline.files.detection.arcs.matrices import matrix_arcs, square_size
from taktline.files.detection.contents import (
    LEAST_ROWS,
    counts_up,
    filled,
    holds_phrases,
    is_filled,
    is_unique,
    rough_time,
    share_of_numbers,
    typical_rows,
)
from taktline.files.detection.references import Tasks
from taktline.files.detection.roles import ID_ROLES, LINK_ROLES
from taktline.files.detection.table import Table
from taktline.files.words.titles import read_title
from taktline.files.words.vocabulary import is_nothing

_SAMPLE = 200
_MOST_GRADES = 5
_ARROW = re.compile(r" ?(?:-+>|=>|→|⇒|≺|[<>](?!-)) ?")
_BETWEEN = [_ARROW, *map(re.compile, (r" ?[;\t|] ?", r" ?, ?", r" ?[-–] ?", r" +"))]
_WORDS = re.compile(r"[^\W_]+")
_ENDS = {"from": "from", "predecessors": "from", "to": "to", "successors": "to"}


def possible_tasks(table: Table) -> list[Tasks]:
    """By each column that may hold the ids, with numbers and codes before names."""
    sample = typical_rows(table.body)
    columns = table.columns(*ID_ROLES)[:3] or [at for at in range(3) if is_unique(sample, at)][:2] or [0]
    return [Tasks.of(table.body, column) for column in sorted(columns, key=lambda at: holds_phrases(sample, at))]


def find_arcs(table: Table, candidates: list[Tasks], *, is_expected: bool) -> Table | None:
    """The table as a list of arcs between these tasks, if it is one. A name or an option makes it `is_expected`."""
    for tasks in candidates if is_expected or not table.columns("station") else ():
        found = matrix_arcs(table, tasks) or _in_columns(table, tasks, is_expected)
        if found := found or _in_one_cell(table, tasks, is_expected):
            return found
    return None


def with_id_column(arcs: Table) -> Table:
    """Of 'No.' and 'Operation' beside a list of predecessors, the id is the one that the list names."""
    ids, links = arcs.columns(*ID_ROLES[:3]), arcs.column(*LINK_ROLES)
    if len(ids) < 2 or links is None:
        return arcs
    best = max(ids, key=lambda at: Tasks.of(arcs.body, at).references(links).known)
    return arcs if best == ids[0] else replace(arcs, inferred=dict.fromkeys(ids, "ignore") | {best: "task"})


def seems_to_relate(table: Table, candidates: list[Tasks]) -> bool:
    """Whether a sheet that gave no arcs looks like precedence all the same: a square of marks, or only tasks' ids."""
    rows = table.sheet.rows[:_SAMPLE]
    if len(rows) <= LEAST_ROWS or table.columns("station", "time", "cycle_time", "models", "demand"):
        return False
    if any(2 * square_size(rows) >= min(len(tasks.turns), _SAMPLE) for tasks in candidates):
        return True
    width = len(table.titles)
    if table.header.number and width > 1 and _are_amounts(table.body[:_SAMPLE], list(range(width)), width):
        return False
    words = [_WORDS.findall(" ".join(row.cells)) for row in rows]
    for tasks in candidates:
        found = [list(map(tasks.ids.find, each)) for each in words]
        lists = [each for each in found if all(each) and len(set(each)) == len(each) > 1]
        named = {task for each in lists for task in each}
        is_other = any(len(each) == 2 and each[0] and each[0] == each[1] for each in found)  # no task follows itself
        if not is_other and len(lists) >= 0.6 * len(rows) and len(named) >= 0.6 * min(len(tasks.turns), len(rows)):
            return True
    return False


def _in_columns(table: Table, tasks: Tasks, is_expected: bool) -> Table | None:
    rows = table.sheet.rows
    first = next((at for at, row in enumerate(rows[:_SAMPLE]) if len(_naming(row, tasks)) > 1), None)
    if first is None:
        return None
    # A first task has no predecessor, so its row names only itself.
    while first and _naming(rows[first - 1], tasks):
        first -= 1
    body, above = rows[first:], rows[first - 1] if first else Row(0, [])
    sample = body[:_SAMPLE]
    width = max(len(row.cells) for row in sample)
    columns = [at for at in range(width) if _holds_ids(sample, at, tasks)]
    if len(columns) > 2 and counts_up(sample, columns[0]) and all(is_filled(sample, at) for at in columns):
        del columns[0]  # it numbers the arcs
    if len(columns) < 2 or any(read_title(above.cell(at)).role == "station" for at in columns):
        return None
    if not is_expected and _are_amounts(sample, columns, width) and not all(_end(above.cell(at)) for at in columns[:2]):
        return None
    # A task's list may go on in further columns, each emptier than the one before.
    further = list(takewhile(lambda at: _goes_on(body, at, tasks), range(columns[1] + 1, width)))
    if not set(columns[2:]) <= set(further):
        return None
    titles = [above.cell(at) for at in range(width)]
    arcs = _directed(
        Table(table.sheet, above, titles, body, title_rows=[above]), columns[0], columns[1], tasks, is_expected
    )
    if arcs and further:
        arcs.inferred |= {columns[0]: "task"} | dict.fromkeys(further, arcs.inferred[columns[1]])
    return arcs


def _are_amounts(rows: list[Row], columns: list[int], width: int) -> bool:
    """A summary's loads may happen to be ids, and so may the few grades that a table of abilities gives each task."""
    numeric = [at for at in range(width) if share_of_numbers(rows, at) == 1]
    if sum(at not in columns and is_filled(rows, at) for at in numeric) > 1:
        return True
    grades = [rough_time(row.cell(at)) for row in rows for at in columns[1:] if at in numeric]
    return bool(grades) and max(grades) <= min(_MOST_GRADES, len(rows) / 2 - 1) and is_unique(rows, columns[0], 1)


def _goes_on(rows: list[Row], column: int, tasks: Tasks) -> bool:
    used = [row for row in rows if not is_nothing(text := row.cell(column)) and text != "0"]
    before = {row.number for row in rows if tasks.named(row.cell(column - 1))}
    return 0 < len(used) < len(before) and all(row.number in before and tasks.named(row.cell(column)) for row in used)


def _in_one_cell(table: Table, tasks: Tasks, is_expected: bool) -> Table | None:
    """Such as '1;2', '(1, 2)' or '1 → 2 → 4'."""
    firsts = ((row, cell) for row in table.sheet.rows for cell in islice(filled(row).items(), 1))
    cells = [(table.address(row, at), text.strip("()[] ")) for row, (at, text) in firsts]
    if any(len(tasks.ids.arcs(text)) > 1 for _, text in cells[:_SAMPLE]):  # a cell may list several
        cells = [(address, part.strip()) for address, text in cells for part in re.split(r"[,;\n]", text)]
    for between in _BETWEEN:
        parts = [between.split(text) for _, text in cells[:_SAMPLE]]
        arcs = [at for at, ends in enumerate(parts) if len(ends) > 1 and all(map(tasks.ids.find, ends))]
        if not arcs or arcs[0] > 5 or len(arcs) < 0.7 * (len(parts) - arcs[0]):
            continue
        if between is not _ARROW and any(len(parts[at]) > 2 for at in arcs):
            return None
        first = arcs[0] - (arcs[0] > 0 and any(map(tasks.ids.find, parts[arcs[0] - 1])))
        split = _split_cells(table, cells, first, between)
        return (
            replace(split, titles=["from", "to"]) if between is _ARROW else _directed(split, 0, 1, tasks, is_expected)
        )
    return None


def _split_cells(table: Table, cells: list[tuple[Address, str]], first: int, between: re.Pattern[str]) -> Table:
    """A row for each arc, from the `first` cell on."""

    def rows(address: Address, text: str) -> list[Row]:
        return [
            Row(address.row, list(pair), [address] * 2) for pair in [*pairwise(between.split(text))] or [(text, "")]
        ]

    above = rows(*cells[first - 1]) if first else []
    titles = above[0].cells if len(above) == 1 and all(above[0].cells) else ["", ""]
    return Table(
        table.sheet, Row(0, []), titles, [row for cell in cells[first:] for row in rows(*cell)], title_rows=above
    )


def _directed(table: Table, left: int, right: int, tasks: Tasks, is_expected: bool) -> Table | None:
    """The titles may say which task comes first. Otherwise the order of the task table does."""
    steps = [
        after - before
        for row in table.body[:_SAMPLE]
        for before in tasks.named(row.cell(left)) or ()
        for after in tasks.named(row.cell(right)) or ()
    ]
    ends = [_end(table.titles[at]) for at in (left, right)]
    forward, backward = sum(step > 0 for step in steps), sum(step < 0 for step in steps)
    if not is_expected and not all(ends) and (0 in steps or len(steps) < 2):
        return None
    if ends[0] != ends[1]:
        is_forward = ends[0] == "from" or ends[1] == "to"
    elif forward >= 4 * backward or backward >= 4 * forward:
        is_forward = forward >= backward
    elif is_expected and not any(table.titles):
        is_forward = True
    else:
        raise unreadable(
            f"{table.label or 'the list below the tasks'} pairs tasks, but does not show which comes first: "
            "title its columns 'from' and 'to', or remove it if it is not the precedence"
        )
    roles = dict(zip((left, right), LINK_ROLES if is_forward else LINK_ROLES[::-1], strict=True))
    return replace(table, inferred=dict.fromkeys(range(len(table.titles)), "ignore") | roles)


def _end(title: str) -> str:
    """Which end of an arc a title such as 'From node' names."""
    ends = {_ENDS.get(read_title(word).role) for word in (title, *re.split(r"[\s_]+", title)) if len(word) > 1}
    return next(iter(ends - {None})) or "" if len(ends - {None}) == 1 else ""


def _naming(row: Row, tasks: Tasks) -> list[int]:
    return [at for at, text in filled(row).items() if tasks.named(text)]


def _holds_ids(rows: list[Row], column: int, tasks: Tasks) -> bool:
    texts = [text for row in rows if not is_nothing(text := row.cell(column)) and text != "0"]
    return 3 * len(texts) >= len(rows) and sum(bool(tasks.named(text)) for text in texts) >= 0.7 * len(texts)


def refuse_unread_precedence(unread: Table, where: str, tasks: Table) -> None:
    """The rows' order stands in for the precedence only where nothing else seems to give one."""
    if not unread.sheet.hidden and seems_to_relate(unread, possible_tasks(tasks)):
        raise unreadable(
            f"{where} may hold the precedence, but cannot be read as arcs between the tasks' ids: name two columns "
            "'from' and 'to', with one arc per row",
            Remedy("row_order", "keep", "if it is something else"),
            Remedy("row_order", "free"),
        )

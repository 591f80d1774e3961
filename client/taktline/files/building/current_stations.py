"""Finds today's stations where the layout shows them: in merged cells, or in a row that heads or closes each."""

import re
from bisect import bisect
from itertools import groupby, pairwise

from taktline.files.building.draft import Draft
from taktline.files.building.links import TaskRows
from taktline.files.cells.problems import Note
from taktline.files.detection.columns.columns import Columns
from taktline.files.detection.contents import filled
from taktline.files.detection.roles import PLAN_ROLES
from taktline.files.detection.table import Table
from taktline.files.words.labels import first_number, is_station_title, names_station, station_named
from taktline.files.words.station_cells import Numbered, read_numbered, split_side
from taktline.files.words.vocabulary import LISTS, SIDE_OF, SIDE_WORDS, fold, is_nothing
from taktline.v1.plan_pb2 import Assignment, Placement

_MOST_COLUMNS = 40


def find_station_column(table: Table, columns: Columns, *, is_plain_list: bool) -> int | None:
    """A column that groups the tasks' rows by station. One that only lists stations could be pins, and is left."""
    titled = [at for at in columns.all("current_station") if at not in columns.chosen]
    if len(titled) < sum(len(columns.all(role)) for role in PLAN_ROLES):
        return None
    for column in titled or [at for at in table.columns("station") or _untitled(table) if at not in columns.roles]:
        if _groups_rows(table, column, is_titled=bool(titled), is_plain_list=is_plain_list):
            return column
    return None


def _groups_rows(table: Table, column: int, *, is_titled: bool, is_plain_list: bool) -> bool:
    texts = [row.cell(column) for row in table.body]
    groups = [text for text, _ in groupby(filter(None, texts))]
    if len(groups) < 2 or not texts[0] or any(map(is_nothing, groups)):
        return False
    # Saved as text, a merged cell leaves its value in the first row alone.
    numbers = [first_number(text) for text in groups]
    steps = {after - before for before, after in pairwise([0, *numbers])}
    if sum(map(bool, texts)) == len(groups) <= 0.75 * len(texts) and steps in ({1}, {10}):
        return True
    if is_titled:
        return all(texts) and not any(numbers) and len(set(groups)) == len(groups)
    return all(texts) and (is_plain_list or _is_merged(table, column))


def _untitled(table: Table) -> list[int]:
    """Columns that number their groups of rows 1, 2, 3, and name stations or operators, or have a foreign title."""
    found = []
    for at, title in enumerate(table.titles[:_MOST_COLUMNS]):
        groups = [text for text, _ in groupby(filter(None, (row.cell(at) for row in table.body[:200])))]
        if 2 < len(groups) < len(table.body) and all(
            first_number(text) == count for count, text in enumerate(groups, 1)
        ):
            is_named = fold(title) in LISTS["operator"] or all(map(names_station, groups))
            is_bare = table.numbering is not None and at != table.numbering
            is_sparse = not all(row.cell(at) for row in table.body)
            if is_named or (
                table.is_foreign and not table.role(at) and (is_sparse or is_bare or _is_merged(table, at))
            ):
                found.append(at)
    return found


def stations_in_column(table: Table, column: int) -> dict[int, str]:
    """By row number. An empty cell stands for the one above it."""
    labels, label = {}, ""
    for row in table.body:
        labels[row.number] = label = table.take(row, column) or label
    return labels


def stations_in_rows(whole: Table, table: Table) -> dict[int, str]:
    """By row number, from the rows between the tasks that name a station."""
    tasks = [row.number for row in table.body]
    if not tasks or len(tasks) == len(whole.body):
        return {}
    taken = set(tasks)
    marks = [
        (bisect(tasks, row.number), station)
        for row in whole.body
        if row.number not in taken and (station := next(filter(None, map(station_named, filled(row).values())), ""))
    ]
    # A station may have both a heading and a subtotal, and a summary may list them all again.
    starts = {station: at for at, station in reversed(marks)}
    turns = sorted(starts.values())
    if len(turns) < 2 or len(set(turns)) < len(turns) or not (turns[0] == 0 or turns[-1] == len(tasks)):
        return {}
    for row in whole.body:
        if row.number not in taken:
            whole.take_all(
                row, [at for at, text in filled(row).items() if station_named(text) and is_station_title(text)]
            )
    order, shift = sorted(starts, key=lambda station: starts[station]), turns[0] == 0
    return {row: order[bisect(turns, at) - shift] for at, row in enumerate(tasks)}


def as_plan(draft: Draft, labels: dict[int, str], rows: TaskRows, source: str, note: Note) -> Assignment | None:
    if not labels:
        return None
    sides = {text: _side(text) if draft.line.two_sided else "" for text in dict.fromkeys(labels.values()) if text}
    numbers = {str(first_number(text)) if side else fold(text): first_number(text) for text, side in sides.items()}
    are_numbered = all(numbers.values()) and len(set(numbers.values())) == len(numbers)
    naming, codes = draft.naming, {}
    naming.are_laid_out = True
    for text, side in sides.items():
        if are_numbered:
            number = first_number(text)
            codes[text] = naming.numbered(read_numbered(text) or Numbered("", number, SIDE_OF["either"], str(number)))
        else:
            codes[text] = naming.unnumbered(split_side(text)[0] if side else text)
    placements = {
        task: Placement(task=task, station=codes[text], side=SIDE_OF[sides[text] or "either"])
        for task, row in reversed(rows)
        if (text := labels[row.number])
    }
    note(f"The stations in {source} were taken as today's, and give the starting plan: {len(numbers)} stations.")
    return Assignment(placements=reversed(placements.values()))


def _side(text: str) -> str:
    return SIDE_WORDS.get(fold(re.split(r"\d+", text)[-1]), "") if first_number(text) else ""


def _is_merged(table: Table, column: int) -> bool:
    return any(column in columns and len(rows) > 1 for rows, columns in table.sheet.merged)

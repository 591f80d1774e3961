"""Finds the rows among the tasks that head a group of them, or only explain the form."""

from itertools import pairwise

from taktline.files.cells.sheet import Row
from taktline.files.detection.columns.columns import Columns
from taktline.files.detection.contents import filled
from taktline.files.words.labels import id_shape, names_station
from taktline.files.words.vocabulary import LISTS, fold


def find_headings(rows: list[Row], columns: Columns, linked: set[int]) -> set[int]:
    """Their rows' numbers. One untimed row may be a task that lacks its time, but not several that divide the table."""
    id_column, times = columns.one("task"), columns.times.all
    examples = {row.number for row in rows[:1] if row.number not in linked and _is_example(row, columns)}
    named = [row for row in rows if row.cell(id_column)]
    untimed = {row.number for row in named if not any(map(row.cell, times))}
    tasks = [row for row in named if row.number not in untimed]
    return examples | (_heads(rows, tasks, untimed - linked, id_column, linked) if untimed - linked else set())


def _heads(rows: list[Row], tasks: list[Row], untimed: set[int], id_column: int | None, linked: set[int]) -> set[int]:
    shapes = {id_shape(row.cell(id_column)) for row in tasks[:200] if row.number in linked or not linked}
    heads = [
        row
        for row, below in pairwise(rows)
        if row.number in untimed and below.number not in untimed and _is_label(row, row.cell(id_column), shapes)
    ]
    first = next((row.number for row in tasks[1:]), 0)  # a total may stand above the first heading
    if len(heads) > 1 and heads[0].number < first and len(heads) <= len(tasks):
        return {row.number for row in heads}
    return {row.number for row in heads if names_station(row.cell(id_column)) and "station" not in shapes}


def _is_label(row: Row, task: str, shapes: set[str]) -> bool:
    texts, shape = set(filled(row).values()), id_shape(task)
    return len(texts) <= 2 if shape not in shapes else shape == "text" and len(texts) == 1


def _is_example(row: Row, columns: Columns) -> bool:
    """A form's first row may show how to fill it in. Beside no name, 'Sample' may well be a task."""
    is_named = bool(row.cell(columns.one("name")))
    return is_named and fold(row.cell(columns.one("task"))) in LISTS["example"]

"""Finds the rows that name a task or are named by one, which no total or heading is."""

import re

from taktline.files.detection.columns.columns import Columns
from taktline.files.detection.ids import Ids
from taktline.files.detection.rows.row_numbers import counts_rows
from taktline.files.detection.table import Table, arc_columns


def linked_rows(table: Table, columns: Columns, arc_tables: list[Table]) -> set[int]:
    """Their numbers."""
    (id_column,) = columns.all("task")
    links = [at for role in ("predecessors", "successors", "sync_with") for at in columns.all(role)]
    if counts_rows(table.body, columns):
        return {row.number for row in table.body if any(row.cell(at)[:1] in set("123456789") for at in links)}
    # A label that is merged across the table would name itself.
    cells = {row.number: {row.cell(at) for at in links} - {"", row.cell(id_column)} for row in table.body}
    lists = set[str]().union(*cells.values(), _ends_of_arcs(table, columns, arc_tables))
    if not lists:
        return set()
    ids = Ids(table.values(id_column))
    mentioned, known = set[str | None](), set[str]()
    for text in lists:
        try:
            tasks = [end for arc in ids.arcs(text) for end in arc] or ids.split(text)
        except ValueError:
            tasks = re.split(r"[,;\s-]+", text)
        found = set(map(ids.find, tasks))
        mentioned |= found
        if found and None not in found:
            known.add(text)
    return {
        row.number for row in table.body if row.cell(id_column) in mentioned or not known.isdisjoint(cells[row.number])
    }


def _ends_of_arcs(table: Table, columns: Columns, arc_tables: list[Table]) -> set[str]:
    arcs = [(other, pair) for other in arc_tables if (pair := arc_columns(other))]
    arcs += [(table, pair) for pair in zip(columns.all("from"), columns.all("to"), strict=False)]
    ends = ([row.cell(at) for at in pair] for other, pair in arcs for row in other.body)
    return {text for texts in ends if all(texts) for text in texts}

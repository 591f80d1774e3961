"""Takes a table's titles, and says why the cells outside its used columns are left."""

from collections.abc import Collection, Mapping
from itertools import chain, takewhile

from taktline.files.cells.addresses import column_letter
from taktline.files.cells.ledger import IGNORED_COLUMN
from taktline.files.cells.sheet import Row
from taktline.files.detection.contents import filled
from taktline.files.detection.rows.task_rows import ABOVE
from taktline.files.detection.table import Table
from taktline.files.words.titles import Title, read_title
from taktline.files.words.vocabulary import UNITS, fold


def take_titles(table: Table, used: Mapping[int, str], known: Collection[int] = (), *, where: str = "") -> None:
    """`used` gives the roles. A title is taken if it says something, or its column is `known` by that title.

    `where` goes with the name of an ignored column, in any table but that of the tasks.
    """
    for row in table.title_rows:
        for column, text in filled(row).items():
            if column not in used:
                continue
            if (
                (column in known and row is table.title_rows[-1])
                or read_title(text) != Title()
                or fold(text) in UNITS
                or fold(text) in fold(used[column])
            ):
                table.take(row, column)
            else:
                table.pass_over([row], "unknown title", column)
    for column, title in enumerate(table.titles):
        if column not in used:
            name = (title or f"column {column_letter(column)}") + f" ({where})" * bool(where)
            table.pass_over(chain(table.title_rows, table.body), IGNORED_COLUMN, column, name)
    table.pass_over(rows_above(table), ABOVE)


def rows_above(table: Table) -> list[Row]:
    first = next((row.number for row in (*table.title_rows, *table.body[:1]) if row.number), 0)
    return list(takewhile(lambda row: row.number < min(first, table.header.number or first), table.sheet.rows))

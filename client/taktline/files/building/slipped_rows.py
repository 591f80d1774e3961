"""Finds the rows of a text whose cells are not under their titles."""

from statistics import mode

from taktline.files.cells.problems import Problems
from taktline.files.cells.sheet import Row
from taktline.files.detection.columns.columns import Columns
from taktline.files.detection.ids import Ids
from taktline.files.detection.table import Table


def check_widths(table: Table, rows: list[Row], columns: Columns, ids: Ids, problems: Problems) -> set[int]:
    """The rows of a text file whose cells have slipped, because a list or a number holds the separator."""
    if not table.sheet.separator or not rows or table.numbering is not None:
        return set()
    header = len(table.header.cells) or mode(len(row.cells) for row in rows)
    titled = max(at for at, title in enumerate(table.titles) if title or at in columns.roles) + 1
    if not table.header.cells:
        titled = header if table.sheet.separator == "," else max(header, titled)
    usual = max(header, titled, min(len(row.cells) for row in rows))
    slipped = set()
    for row in rows:
        beyond = [text for at in range(titled, len(row.cells)) if (text := row.cell(at))]
        if len(row.cells) <= usual and not beyond:
            continue
        could_have_split = _could_have_split(table, row, columns, ids)
        is_long = len(row.cells) > usual or (beyond and len(row.cells) > header)
        if (is_long and (could_have_split or beyond)) or (beyond and could_have_split and beyond[0].isdecimal()):
            slipped.add(row.number)
            problems.add(
                "the row has more cells than the header: put quotation marks around a list, a name or a number "
                f"that holds '{table.sheet.separator}', or give the extra column a title",
                table.address(row),
            )
    return slipped


def _could_have_split(table: Table, row: Row, columns: Columns, ids: Ids) -> bool:
    lists = [*columns.all("predecessors"), *columns.all("successors")]
    return any(
        row.cell(at) and (row.cell(at + 1).isdecimal() or ids.find(row.cell(at + 1)))
        for at in lists + (columns.times.all if table.sheet.separator == "," else [])
        if at + 1 not in lists or at not in lists
    )

"""Makes one list of tasks that stand on a sheet per station, in blocks side by side, or across the columns."""

from taktline.files.cells.problems import Note
from taktline.files.detection.sheets.joining import join_blocks, join_station_sheets
from taktline.files.detection.sheets.sheet_kinds import kind_of
from taktline.files.detection.sheets.turning import turned
from taktline.files.detection.table import Table
from taktline.files.line_file import ReadOptions


def rearranged(tables: list[Table], options: ReadOptions, note: Note) -> list[Table]:
    """Chosen rows are those of the sheet as it stands, so they leave it so."""
    if options.rows or options.header_row is not None or any(table.sheet.excess for table in tables):
        return tables
    if not options.sheet and (joined := join_station_sheets(tables, options, note)):
        return joined
    listing = [table for table in tables if kind_of(table) == "tasks" and not table.sheet.hidden]
    return [
        table
        if table.sheet.hidden or (table.sheet.name != options.sheet and any(other is not table for other in listing))
        else join_blocks(table, options, note) or turned(table, options, note) or table
        for table in tables
    ]

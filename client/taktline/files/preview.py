"""The cells of a table as they stand, for a user to point at sheets, rows and columns."""

from contextlib import suppress
from functools import partial
from typing import NamedTuple

from taktline.files.cells.addresses import column_letter
from taktline.files.cells.ledger import Ledger
from taktline.files.cells.problems import LineFileError
from taktline.files.cells.sheet import Sheet
from taktline.files.detection.roles import ROLES
from taktline.files.detection.sheets.book import sort_sheets
from taktline.files.detection.sheets.excess import line_excess
from taktline.files.detection.sheets.sheet_kinds import column_roles
from taktline.files.detection.table import Table, find_table
from taktline.files.formats.kinds import other_format
from taktline.files.formats.sheets import read_sheets
from taktline.files.line_file import Column, ReadOptions, Upload
from taktline.files.mapping import SavedMapping
from taktline.files.own.own_files import read_own_text
from taktline.files.own.workbook_line import holds_line
from taktline.files.reading import load_mapping

_FIRST_ROWS, _LAST_ROWS, _COLUMNS, _CHARACTERS = 150, 30, 80, 60


class Preview(NamedTuple):
    """`columns` have the roles that their titles or the options give. Of a long sheet, `rows` are both ends."""

    sheets: list[str]
    sheet: str
    header_row: int
    columns: list[Column]
    rows: list[tuple[int, list[str]]]


def preview_table(upload: Upload, options: ReadOptions) -> Preview | None:
    """Also of a table that cannot be read as a line. None for a file that leaves nothing to choose."""
    given, mapping = options, SavedMapping()
    with suppress(LineFileError):
        mapping = load_mapping(options.mapping) if options.mapping else mapping
    options = mapping.under(given)
    try:
        if read_own_text(*upload) or other_format(upload.data, options):
            return None
        sheets = read_sheets(upload.data, options.encoding, excess=partial(line_excess, options=options))
    except LineFileError:
        return None
    filled = Ledger().open(sheets)
    if not filled or holds_line(sheets):
        return None
    options = mapping.at_header(filled, given).under(given)
    table = _likeliest_table(filled, options)
    rows = table.sheet.rows[:_FIRST_ROWS] + table.sheet.rows[_FIRST_ROWS:][-_LAST_ROWS:]
    width = min(_COLUMNS, max(len(row.cells) for row in rows))
    titles, roles = table.titles + [""] * width, column_roles(table, options) + [""] * width
    return Preview(
        [sheet.name for sheet in filled if sheet.name],
        table.sheet.name,
        table.header.number,
        [Column(column_letter(at), titles[at], roles[at] if roles[at] in ROLES else "") for at in range(width)],
        [(row.number, [row.cell(at)[:_CHARACTERS] for at in range(width)]) for row in rows],
    )


def _likeliest_table(sheets: list[Sheet], options: ReadOptions) -> Table:
    with suppress(LineFileError):
        if table := sort_sheets(sheets, options, lambda text: None).tasks:
            return table
    sheet = max(sheets, key=lambda sheet: (sheet.name == options.sheet, not sheet.hidden, len(sheet.rows)))
    return find_table(sheet, options.columns)

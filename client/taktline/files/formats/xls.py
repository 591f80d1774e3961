"""Reads the cells of an Excel 97-2003 workbook."""

import io

import xlrd

from taktline.files.cells.sheet import Broken, Excess, Sheet
from taktline.files.formats.grid import Allowance, Grid, show_number


def read_xls(data: bytes, excess: Excess) -> list[Sheet]:
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
    )
    codes = {key: entry.format_str or "d" for key, entry in book.format_map.items()}
    formats = [codes.get(style.format_key, "") for style in book.xf_list]
    struck_fonts = {index for index, font in enumerate(book.font_list) if font.struck_out}
    struck = {index for index, style in enumerate(book.xf_list) if style.font_index in struck_fonts}
    allowance, sheets = Allowance(), []
    for index in range(book.nsheets):
        source = book.sheet_by_index(index)
        grid = Grid(source.name, bool(source.visibility), allowance, excess)
        for row in range(source.nrows):
            if grid.excess:
                break
            allowance.spend(source.row_len(row) // 8)
            for column, kind in enumerate(source.row_types(row)):
                value = source.cell_value(row, column)
                if kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                    value = show_number(
                        value, formats[source.cell_xf_index(row, column)], counts_from_1904=bool(book.datemode)
                    )
                elif kind == xlrd.XL_CELL_ERROR:
                    value = Broken(xlrd.error_text_from_code.get(value, "#N/A"))
                elif kind == xlrd.XL_CELL_BOOLEAN:
                    value = "TRUE" if value else "FALSE"
                grid.put(row, column, value, is_struck=source.cell_xf_index(row, column) in struck)
        for top, bottom, left, right in source.merged_cells:
            grid.merge(range(top, bottom), range(left, right))
        grid.hidden_rows.update(row for row, info in source.rowinfo_map.items() if info.hidden)
        sheets.append(grid.sheet())
        book.unload_sheet(index)
    return sheets

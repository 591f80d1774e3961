"""Turns the bytes of any table file into sheets of text cells."""

from collections.abc import Callable

from taktline.files.cells.problems import LineFileError, unreadable
from taktline.files.cells.sheet import Excess, Row, Sheet, no_excess
from taktline.files.formats.code_pages import describe_guess, guess_code_page
from taktline.files.formats.delimited import header_sense, split_text
from taktline.files.formats.graph_sheets import graph_sheets
from taktline.files.formats.graphviz import is_graph
from taktline.files.formats.ods import read_ods
from taktline.files.formats.package import Package
from taktline.files.formats.text import decode, unicode_encoding
from taktline.files.formats.xlsx import read_xlsx, workbook_part

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def read_sheets(
    data: bytes, encoding: str = "", on_note: Callable[[str], None] | None = None, excess: Excess = no_excess
) -> list[Sheet]:
    """Reads text, Graphviz, XLSX, XLS or ODS, as the content says. A text table is one sheet with no name.

    Reading a sheet stops once `excess` finds it too large.
    """
    if is_workbook(data):
        sheets = [_unpacked(sheet, excess) for sheet in _read_workbook(data, excess)]
        for sheet in sheets:
            # Programs that write formulas without working them out save 0 for each.
            if on_note and sheet.formulas_give_0 and not sheet.hidden:
                on_note(
                    f"Every formula on sheet {sheet.name} has the saved result 0, and was read so. "
                    "If a program wrote the file, recalculate and save it in a spreadsheet."
                )
        return sheets
    if data.startswith(b"%PDF"):
        raise unreadable("the file is a PDF: bring the table as XLSX or CSV")
    text = read_text(data, encoding, on_note)
    if is_graph(text):
        return graph_sheets(text, on_note or (lambda text: None))
    return [_unpacked(split_text(text, excess), excess)]


def read_text(data: bytes, encoding: str, on_note: Callable[[str], None] | None) -> str:
    encoding = encoding or unicode_encoding(data)
    if not encoding:
        encoding = guess_code_page(data)
        if on_note:
            on_note(describe_guess(data, encoding))
    return decode(data, encoding)


def _read_workbook(data: bytes, excess: Excess) -> list[Sheet]:
    try:
        if data.startswith(_OLE):
            if "EncryptedPackage".encode("utf-16-le") in data:
                raise unreadable("the workbook has a password: save a copy without one")
            from taktline.files.formats.xls import read_xls  # xlrd is slow to load, and seldom needed

            return read_xls(data, excess)
        package = Package(data)
        if workbook := workbook_part(package):
            return read_xlsx(package, workbook, excess)
        if "content.xml" in package:
            return read_ods(package, excess)
    except LineFileError:
        raise
    except Exception as error:  # damage shows as anything from zlib.error to IndexError
        raise unreadable(
            f"the workbook is damaged or protected ({str(error)[:100]}): open it and save it again as XLSX"
        ) from None
    raise unreadable("the file is not an XLSX, XLS or ODS workbook: save it as one of these")


def _unpacked(sheet: Sheet, excess: Excess) -> Sheet:
    """A spreadsheet that opens a CSV with another country's separator puts each whole row into column A."""
    if any(any(row.cells[1:]) or "\n" in row.cells[0] for row in sheet.rows):
        return sheet
    text = "\n".join(row.cells[0] for row in sheet.rows)
    if header_sense(text) < 3:
        return sheet
    inner = split_text(text, excess)
    rows = [Row(sheet.rows[min(row.number, len(sheet.rows)) - 1].number, row.cells) for row in inner.rows]
    return sheet._replace(rows=rows, separator=inner.separator, excess=inner.excess or sheet.excess)

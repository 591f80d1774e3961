"""Reads the arcs or the rules that come in a file of their own."""

from functools import partial

from taktline.files.cells.problems import Note
from taktline.files.detection.ids import Ids
from taktline.files.detection.roles import ID_ROLES
from taktline.files.detection.sheets.book import Book
from taktline.files.detection.sheets.excess import line_excess
from taktline.files.detection.table import Table
from taktline.files.formats.code_pages import fits, guess_code_page
from taktline.files.formats.graph_sheets import arc_sheet
from taktline.files.formats.graphviz import is_graph
from taktline.files.formats.sheets import is_workbook, read_sheets, read_text
from taktline.files.formats.text import decode_leniently, unicode_encoding
from taktline.files.line_file import ReadOptions, Upload


def further_tables(upload: Upload, kind: str, encoding: str, tasks: Table | None, ids: Ids, note: Note) -> list[Table]:
    """`encoding` is that of the line's file. The tasks are those of the table, or else the `ids`."""
    name, data = upload

    def named_note(text: str) -> None:
        note(f"{name}: {text}")

    is_text = not is_workbook(data)
    encoding = encoding if is_text and not unicode_encoding(data) and fits(data, encoding) else ""
    if kind == "arcs" and is_text and is_graph(decode_leniently(data)):
        if tasks:
            ids = Ids(text for column in tasks.columns(*ID_ROLES) or [0] for text in tasks.values(column))
        sheets = [arc_sheet(read_text(data, encoding, named_note), ids.find, note)]
    else:
        sheets = read_sheets(data, encoding, named_note, partial(line_excess, options=ReadOptions()))
    return Book.of_kind(kind, name, sheets, tasks)


def code_page_of(data: bytes, options: ReadOptions) -> str:
    """A further file is often too short for a guess, and is likely to be in the code page of the line's."""
    return options.encoding or ("" if is_workbook(data) or unicode_encoding(data) else guess_code_page(data))

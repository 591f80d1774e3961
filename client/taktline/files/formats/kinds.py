"""Tells tables from the formats that are none."""

import re

from taktline.files.formats.sheets import is_workbook
from taktline.files.formats.text import decode_leniently
from taktline.files.line_file import ReadOptions

# How each format that is no table begins.
_STARTS = {
    "markup": r"\s*<(\?xml|!doctype|html|table|head|meta)",
    "tagged": r"\s*<[^<>\r\n]*>\s*?[\r\n]",
    "in2": r"\s*\d+ *[\r\n]\s*\d",
    "json": r'\s*(\{|\[\s*[\[\]{"\d])',
}
_ONLY_NUMBERS = re.compile(r"\s*+(?:\d++(?:\.\d++)? *+(?:[\r\n]\s*+|$))++")


def other_format(data: bytes, options: ReadOptions) -> str:
    """Empty for a table. Bare times look like an .IN2 file that was cut short, unless an option shows otherwise."""
    text = "" if is_workbook(data) else decode_leniently(data)
    kind = next((name for name, start in _STARTS.items() if re.match(start, text, re.IGNORECASE)), "")
    is_told = options.arcs or options.columns or options.rows or options.row_order or options.header_row is not None
    return "" if kind == "in2" and is_told and _ONLY_NUMBERS.fullmatch(text) else kind

"""Reads the cells of an XLSX workbook.

The usual libraries give an error or an unsaved formula as an empty cell, which would drop a predecessor
unnoticed, or fill in the whole rectangle up to a far-away cell.
"""

import posixpath
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from taktline.files.cells.sheet import Broken, Date, Excess, Sheet
from taktline.files.formats.grid import DATE_OR, UNSAVED, Allowance, Grid, parse_duration, show_number
from taktline.files.formats.package import Event, Package, one_branch

_REFERENCE = re.compile(r"\$?([A-Z]{1,3})\$?(\d{1,9})")
_BUILT_IN_FORMATS = {
    **dict.fromkeys([*range(14, 18), 22, *range(27, 32), 36, *range(50, 55), 57, 58], "d"),
    **dict.fromkeys([18, 20, 32], "h:mm"),
    **dict.fromkeys([19, 21, 33, 46], "h:mm:ss"),
    # Clock times in Chinese, but dates in Japanese or Korean.
    **dict.fromkeys([34, 55], f"{DATE_OR}h:mm"),
    **dict.fromkeys([35, 56], f"{DATE_OR}h:mm:ss"),
    **dict.fromkeys([45, 47], "mm:ss"),
    **dict.fromkeys([9, 10], "0%"),
}


class _Style(NamedTuple):
    number_format: str = ""
    is_struck: bool = False


class _Content(NamedTuple):
    """None stands for an element that is absent. `text` is without Japanese reading aids."""

    stored: str | None
    text: str
    formula: str | None


class _SharedTexts:
    """Read only as far as the cells need them, so that refusing a huge sheet does not wait for all its texts."""

    def __init__(self, events: Iterator[Event]) -> None:
        self._unread = (_content(events, "/si").text for name, _ in events if name == "si")
        self._texts: list[str] = []

    def __getitem__(self, index: int) -> str:
        if index >= len(self._texts):
            self._texts += islice(self._unread, index + 1 - len(self._texts))
        return self._texts[index]


def workbook_part(package: Package) -> str:
    """The name of the part that lists the sheets, or nothing if the package is no XLSX workbook."""
    named = [part for _, kind, part in _links(package, "") if kind == "officeDocument" and part.endswith(".xml")]
    parts = (part for part in (*named, "xl/workbook.xml") if part in package)
    return next((part for part in parts if next(package.walk(part))[0] == "workbook"), "")


def read_xlsx(package: Package, workbook: str, excess: Excess) -> list[Sheet]:
    links = _links(package, workbook)
    parts = {key: part for key, _, part in links}
    kinds = {kind: one_branch(package.walk(part)) for _, kind, part in links if part in package}
    texts, styles = _SharedTexts(kinds.get("sharedStrings", iter(()))), _styles(kinds.get("styles", iter(())))
    allowance, sheets = Allowance(), []
    book = [(name, entry) for name, entry in one_branch(package.walk(workbook)) if name in ("sheet", "workbookPr")]
    is_1904 = any(entry.get("date1904") in ("1", "true") for _, entry in book)
    for entry in [entry for name, entry in book if name == "sheet" and entry.get("id")]:
        grid = Grid(entry["name"], entry.get("state", "visible") != "visible", allowance, excess)
        _fill(grid, package.walk(parts[entry["id"]]), texts, styles, is_1904)
        sheets.append(grid.sheet())
    return sheets


def _links(package: Package, part: str) -> list[tuple[str, str, str]]:
    """The id, the kind and the name of each part that a part refers to. The package itself is the part ''."""
    folder, name = posixpath.split(part)
    listing = posixpath.join(folder, "_rels", f"{name}.rels")
    links = [link for name, link in package.walk(listing) if name == "Relationship"] if listing in package else []
    return [
        (
            link["Id"],
            link["Type"].rpartition("/")[2],
            posixpath.normpath(posixpath.join("/", folder, link["Target"])).lstrip("/"),
        )
        for link in links
    ]


def _fill(grid: Grid, events: Iterator[Event], texts: _SharedTexts, styles: dict[str, _Style], is_1904: bool) -> None:
    row, column, plain = -1, -1, _Style()
    for name, attributes in events:
        if name == "row":
            if grid.excess:
                return
            row, column = int(attributes.get("r", row + 2)) - 1, -1
            if attributes.get("hidden") in ("1", "true"):
                grid.hidden_rows.add(row)
        elif name == "c":
            row, column = _position(attributes["r"]) if "r" in attributes else (row, column + 1)
            content, style = _content(events, "/c"), styles.get(attributes.get("s", "0"), plain)
            if content.formula:
                grid.put_formula(row, column, content.formula, content.stored or "")
            text = _shown(content, attributes.get("t", "n"), style.number_format, texts, is_1904)
            grid.put(row, column, text, is_struck=style.is_struck)
        elif name == "mergeCell" and ":" in attributes["ref"]:
            (top, left), (bottom, right) = map(_position, attributes["ref"].split(":"))
            grid.merge(range(top, bottom + 1), range(left, right + 1))


def _shown(content: _Content, kind: str, number_format: str, texts: _SharedTexts, is_1904: bool) -> str:
    stored, inline, formula = content
    # Some programs write a cell's content twice, as a value and as inline text. Its type says which counts.
    value = inline if inline and (kind == "inlineStr" or not stored) else stored or ""
    if not value and formula is not None:
        return "" if kind == "str" and stored is not None else UNSAVED
    if kind == "e":
        return Broken(value or "#N/A")
    if not stored:
        return inline
    match kind:
        case "s":
            return texts[int(value)]
        case "n":
            return show_number(float(value), number_format, counts_from_1904=is_1904)
        case "b":
            return "TRUE" if value.strip().lower() in ("1", "true") else "FALSE"
        case "d":
            return _iso_value(value, number_format)
    return value


def _iso_value(text: str, number_format: str) -> str:
    """Strict workbooks spell dates and clock times out. A clock time may stand on the day that they count from."""
    clock = re.fullmatch(r"(?:1899-12-3[01]|1904-01-01)?T?(\d+):(\d+):([\d.]+)Z?", text)
    seconds = parse_duration("PT{}H{}M{}S".format(*clock.groups()) if clock else text)
    if seconds is None:
        return Date(text[:10]) if "-" in text else text.strip("TZ")
    shown = show_number(seconds / 86_400, number_format)
    return shown if ":" in shown else show_number(seconds / 86_400, "h:mm:ss")


def _content(events: Iterator[Event], end: str) -> _Content:
    value, pieces, formula, inside, is_aid = None, [], None, "", False
    for name, attributes in events:
        if name == end:
            break
        if name:
            inside = name
            if name == "v":
                value = ""
            elif name == "f":
                formula = ""
            elif name in ("rPh", "/rPh"):
                is_aid = name == "rPh"
        elif inside == "v":
            value = (value or "") + attributes["text"]
        elif inside == "t" and not is_aid:
            pieces.append(attributes["text"])
        elif inside == "f":
            formula = formula or attributes["text"]
    return _Content(value and _unescaped(value), _unescaped("".join(pieces)), formula)


def _unescaped(text: str) -> str:
    return re.sub("_x(?![dD][89a-fA-F])([0-9a-fA-F]{4})_", _unescape, text) if "_x" in text else text


def _unescape(match: re.Match[str]) -> str:
    return chr(int(match[1], 16))


def _styles(events: Iterator[Event]) -> dict[str, _Style]:
    codes, styles, section = dict(_BUILT_IN_FORMATS), dict[str, _Style](), ""
    font, struck_fonts = -1, set[str]()
    for name, attributes in events:
        if name == "numFmt" and section != "dxfs":  # a conditional format's ids are its own
            codes[int(attributes["numFmtId"])] = attributes.get("formatCode", "")
        elif name in ("fonts", "/fonts", "cellXfs", "/cellXfs", "dxfs", "/dxfs"):
            section = name
        elif section == "fonts" and name == "font":
            font += 1
        elif section == "fonts" and name == "strike" and attributes.get("val") not in ("0", "false"):
            struck_fonts.add(str(font))
        elif section == "cellXfs" and name == "xf":
            code = codes.get(int(attributes.get("numFmtId", 0)), "")
            styles[str(len(styles))] = _Style(code, attributes.get("fontId") in struck_fonts)
    return styles


def _position(reference: str) -> tuple[int, int]:
    match = _REFERENCE.fullmatch(reference.upper())
    if not match:
        raise ValueError(f"no such cell: {reference}")
    column = 0
    for letter in match[1]:
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(match[2]) - 1, column - 1

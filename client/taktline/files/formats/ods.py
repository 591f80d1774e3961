"""Reads the cells of an OpenDocument workbook."""

import re
from collections.abc import Iterator
from itertools import chain

from taktline.files.cells.sheet import MOST_COLUMNS, Broken, Date, Excess, Number, Sheet
from taktline.files.formats.grid import UNSAVED, Allowance, Grid, parse_duration, show_clock, show_number
from taktline.files.formats.package import Event, Package


def read_ods(package: Package, excess: Excess) -> list[Sheet]:
    events = package.walk("content.xml")
    allowance, sheets, hidden_styles, style = Allowance(), [], set(), ""
    struck_styles = set[str]()
    for name, attributes in chain(package.walk("styles.xml") if "styles.xml" in package else (), events):
        if name == "style":
            style = attributes.get("name", "")
            if attributes.get("parent-style-name") in struck_styles:
                struck_styles.add(style)
        elif name == "table-properties" and attributes.get("display") == "false":
            hidden_styles.add(style)
        elif name == "text-properties" and (line := attributes.get("text-line-through-style")):
            (struck_styles.discard if line == "none" else struck_styles.add)(style)
        elif name == "table":
            grid = Grid(attributes.get("name", ""), attributes.get("style-name") in hidden_styles, allowance, excess)
            _fill(grid, events, allowance, struck_styles)
            if grid.excess:
                package.skip_to_end(events, "table")
            sheets.append(grid.sheet())
    return sheets


def _fill(grid: Grid, events: Iterator[Event], allowance: Allowance, struck_styles: set[str]) -> None:
    merges, column_styles, row_style = [], list[str](), ""
    rows = columns = range(0)
    for name, attributes in events:
        if name == "/table":
            break
        if name == "shapes":
            _shown(events, "/shapes")  # a drawing may hold a table of its own
        elif name == "table-column":
            count = min(int(attributes.get("number-columns-repeated", 1)), MOST_COLUMNS - len(column_styles))
            column_styles += [attributes.get("default-cell-style-name", "")] * count
        elif name == "table-row":
            row_style = attributes.get("default-cell-style-name", "")
            rows, columns = range(rows.stop, rows.stop + int(attributes.get("number-rows-repeated", 1))), range(0)
            if attributes.get("visibility", "visible") != "visible":
                grid.hidden_rows.add(rows.start)
        elif name in ("table-cell", "covered-table-cell"):
            columns = range(columns.stop, columns.stop + int(attributes.get("number-columns-repeated", 1)))
            text = _value(attributes, _shown(events, f"/{name}"))
            if "formula" in attributes and columns.start < MOST_COLUMNS:
                grid.put_formula(rows.start, columns.start, attributes["formula"], text)
            if not text or columns.start >= MOST_COLUMNS:
                continue
            style = (
                attributes.get("style-name") or row_style or "".join(column_styles[columns.start : columns.start + 1])
            )
            for row in rows:
                allowance.spend(1)
                for column in columns[:MOST_COLUMNS]:
                    grid.put(row, column, text, is_struck=style in struck_styles)
                if grid.excess:
                    return
            height, width = (int(attributes.get(f"number-{way}-spanned", 1)) for way in ("rows", "columns"))
            if height * width > 1:
                merges.append((range(rows.start, rows.start + height), range(columns.start, columns.start + width)))
    for merge in merges:
        grid.merge(*merge)


def _shown(events: Iterator[Event], end: str) -> str:
    """A cell's paragraphs, without those of its comment or of a drawing that is anchored to it."""
    pieces, inside, depth = [], False, 0
    for name, attributes in events:
        if name == end and not depth:
            break
        if depth or (name and name not in ("p", "h") and not inside) or name == "annotation":
            depth += -1 if name.startswith("/") else bool(name)
        elif name in ("p", "/p", "h", "/h"):
            inside = name in ("p", "h")
            pieces.append("\n" * inside)
        elif inside and name == "s":
            pieces.append(" " * min(int(attributes.get("c", 1)), 20))
        elif inside:
            pieces.append({"tab": "\t", "line-break": "\n"}.get(name) or attributes.get("text", ""))
    return "".join(pieces).removeprefix("\n")


def _value(attributes: dict[str, str], shown: str) -> str:
    kind = attributes.get("value-type") or ("float" if "value" in attributes and not shown else None)
    if "formula" in attributes and shown.startswith(("#", "Err:")):
        return Broken(shown)
    if not shown and (kind == "error" or ("formula" in attributes and not kind)):
        return UNSAVED
    if kind in ("float", "currency", "percentage"):
        value = float(attributes["value"])
        if re.fullmatch(r"0\d{1,14}", shown) and int(shown) == value:
            return Number(shown)
        return show_number(
            value, "0%" if kind == "percentage" or _is_percent(shown, value) else f'0"{shown.lstrip("0123456789., ")}"'
        )
    if kind == "date":
        return Date(attributes["date-value"][:10])
    if kind == "time" and (seconds := parse_duration(attributes["time-value"])) is not None:
        return _clock(seconds, shown)
    if kind == "boolean" and not shown:
        return attributes.get("boolean-value", "").upper()
    return attributes.get("string-value") or shown


def _is_percent(shown: str, value: float) -> bool:
    """Gnumeric saves a percentage as a plain number. A format may also put a mere % sign after one."""
    match = re.fullmatch(r"(-?\d+(?:[.,]\d+)?)\s?%", shown)
    number = float(match[1].replace(",", ".")) if match else value
    return abs(number - 100 * value) < abs(number - value)


def _clock(seconds: float, shown: str) -> str:
    """What the cell shows tells its format. Gnumeric saves parts of a second only there."""
    if (match := re.search(r":\d\d[.,](\d+)$", shown)) and seconds.is_integer():
        part = float(f"0.{match[1]}")
        is_rounded_up = int(shown[match.start() + 1 : match.start() + 3]) != seconds % 60
        seconds += part - is_rounded_up
    short = show_clock(seconds, with_seconds=False)
    if shown in (short, f"0{short}"):
        return short
    return show_number(seconds / 86_400, "mm:ss" if shown and shown.count(":") < 2 else "h:mm:ss")

"""Splits text into cells at commas, semicolons, tabs or spaces."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable
from itertools import count, islice, pairwise

from taktline._limits import MAX_TASKS
from taktline.files.cells.problems import unreadable
from taktline.files.cells.sheet import (
    CHECKPOINTS,
    MOST_CELLS,
    MOST_COLUMNS,
    MOST_ROWS,
    TOP_ROWS,
    Excess,
    Row,
    Sheet,
    no_excess,
)
from taktline.files.formats.spaced import rough_cells, split_at_spaces, split_at_tab_stops
from taktline.files.words.titles import known_titles

_SEPARATORS = ",;\t|"
# A spreadsheet puts quotation marks around a cell with several lines, when that is copied or saved.
_ONE_CELL = re.compile(r'\s*"([^"\r\n]*+[\r\n][^"]*+)"\s*')
_LISTS_AFTER_TIMES = re.compile(r"\s*(\w+) +(\d[\d.,]*+)((?: +[\w,]++)*+) *(?:[;|]([\w, -]*+))?(?=[\r\n]|$)")


def split_text(text: str, excess: Excess = no_excess) -> Sheet:
    """Splits CSV, TSV or columns set apart by spaces, whichever makes most sense of the first rows."""
    text = text.rstrip("\x1a\0")
    if pasted := _ONE_CELL.fullmatch(text):
        text = pasted[1]
    if _LISTS_AFTER_TIMES.match(text) and (rows := _with_lists(text)):
        return _collect(rows, " ", excess)
    if declared := re.match(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :].removeprefix("\r").removeprefix("\n")
    else:
        separator = max(_SEPARATORS, key=lambda separator: _fitness(text, separator))
    if separator in '"\r\n ':
        raise unreadable("the first row declares a separator that cannot be used: delete that row")
    is_spaced = not declared and _is_spaced(text, separator)
    cells = len(text.split(maxsplit=MOST_CELLS)) if is_spaced else text.count(separator)
    if cells > MOST_CELLS or max(text.count("\n"), text.count("\r")) > 2 * MOST_ROWS:
        raise unreadable(
            f"the table is over the limit of {MOST_CELLS:,} cells or {MOST_ROWS:,} rows, "
            f"and a line may have {MAX_TASKS:,} tasks"
        )
    if is_spaced:
        return _collect(split_at_spaces(text), " ", excess)
    if separator == "\t" and (lines := split_at_tab_stops(text)):
        return _collect(lines, separator, excess)
    try:
        return _split(text, separator, excess)
    except csv.Error:
        # People leave spaces or words after a closing quotation mark. An unclosed one would swallow cells.
        mark = re.escape(separator)
        text = re.sub(rf'(?<![^{mark}\r\n])"([^"{mark}\r\n]+)"( +\w[^"{mark}\r\n]*)', r'"""\1""\2"', text)
    try:
        return _split(re.sub(rf'" +(?=[{mark}\r\n]|$)', '"', text), separator, excess)
    except csv.Error as error:
        raise unreadable(f"{error}: check its quotation marks") from None


def header_sense(text: str) -> int:
    """How many kinds of column the text's header names."""
    sense = max(_sense(text, separator)[0] for separator in _SEPARATORS)
    return sense if sense >= 3 else max([sense, *(known_titles(cells) for rows in rough_cells(text) for cells in rows)])


def _is_spaced(text: str, separator: str) -> bool:
    """Whether spaces make more sense of the text than its best separator, which a list or a number may hold too."""
    if _sense(text, separator)[0] >= 2:
        return False
    runs, words = rough_cells(text)
    lines, mark = [" ".join(cells) for cells in runs], re.escape(separator)
    # Between digits it may be a decimal mark.
    if 5 * sum(bool(re.search(rf"(?<!\d){mark}|{mark}(?! ?\d)", line)) for line in lines) >= 4 * len(lines):
        return False
    if _has_gaps(runs, separator):
        return True
    has_titles = any(known_titles(cells) >= 2 for cells in runs + words if separator not in "".join(cells))
    widths = {len(cells) for cells in words}
    if len(widths) == 1 and min(widths) > 2 and not all(separator in line for line in lines) and _are_figures(words):
        return True
    short = [cells for cells in words if 2 <= len(cells) <= 4 and re.search(r"\d|^[A-Z]{2}$", "".join(cells))]
    share = sum(separator in line for line in lines) / len(lines)
    is_tabbed = separator == "\t" and 2 * _sense(text, separator)[1] > len(lines)
    return not is_tabbed and (share < 0.8 if has_titles else share < 0.6 and 2 * len(short) > len(lines))


def _are_figures(rows: list[list[str]]) -> bool:
    return len(rows) > 2 and all(
        2 * sum(word[:1].isdecimal() for word in words) >= len(words) - 1 for words in rows[1:]
    )


def _with_lists(text: str) -> list[tuple[int, list[str]]]:
    """Where each line is an id, a time and a list of tasks, then a mark and another list, as in '3 15 5 6 ; 1'."""
    if not re.search("[;|]", text[:2000]):
        return []
    rows = []
    for row, line in enumerate(text.splitlines(), 1):
        if match := _LISTS_AFTER_TIMES.fullmatch(line):
            rows.append((row, [(part or "").strip() for part in match.groups()]))
        elif line.strip():
            return []
    return rows


def _has_gaps(rows: list[list[str]], separator: str) -> bool:
    """Spaces beside a separator only pad it."""
    gaps = [sum(separator not in left[-1:] + right[:1] for left, right in pairwise(cells)) for cells in rows]
    return separator != "\t" and 2 * sum(map(bool, gaps)) > len(rows)


def _split(text: str, separator: str, excess: Excess) -> Sheet:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True)
    numbers = count(1)
    try:
        return _collect(zip(numbers, reader, strict=False), separator, excess)
    except csv.Error as error:
        raise csv.Error(f"row {next(numbers) - 1} is not valid CSV ({error})") from None


def _collect(lines: Iterable[tuple[int, list[str]]], separator: str, excess: Excess) -> Sheet:
    rows = list[Row]()
    sheet = Sheet("", rows, separator=separator)
    for number, cells in lines:
        if any(map(str.strip, cells)):
            rows.append(Row(number, cells[:MOST_COLUMNS]))
            if len(rows) in CHECKPOINTS and (cause := excess(sheet)):
                return sheet._replace(excess=cause)
    return sheet._replace(excess=excess(sheet))


def _fitness(text: str, separator: str) -> tuple[int, int]:
    """A decimal comma in every row also splits them all alike, but only in two."""
    titles, rows, width = _sense(text, separator)
    return titles, rows * min(width - 1, 2)


def _sense(text: str, separator: str) -> tuple[int, int, int]:
    """How many kinds of column the header names, how many rows have the usual width, and that width."""
    reader = csv.reader(io.StringIO(text[:30_000], newline=""), delimiter=separator, skipinitialspace=True)
    rows = [cells[:MOST_COLUMNS] for cells in islice(reader, TOP_ROWS) if len(cells) > 1]
    width, alike = max(Counter(map(len, rows)).items(), key=lambda each: each[1], default=(0, 0))
    return max(map(known_titles, rows), default=0), alike, width

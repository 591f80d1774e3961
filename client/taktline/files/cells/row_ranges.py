"""Rows as a user chooses them, such as '5:40,43,50:'."""

import re
from collections.abc import Iterable

from taktline.files.cells.problems import unreadable

_RANGE = re.compile(r"(\d{1,9})|(\d{0,9}) *(?::|-|–|\.\.) *(\d{0,9})")
_PAST_THE_END = 10**9


class RowRanges:
    """Rows count as a spreadsheet shows them, and both ends are included. An empty text means every row."""

    def __init__(self, text: str, flag: str = "--rows") -> None:
        self._ranges = [_range(part.strip(), flag) for part in re.split("[,;]", text or ":")]

    def __contains__(self, row: int) -> bool:
        return any(row in rows for rows in self._ranges)


def _range(text: str, flag: str) -> range:
    if match := _RANGE.fullmatch(text):
        rows = range(int(match[1] or match[2] or 1), int(match[1] or match[3] or _PAST_THE_END) + 1)
        if rows and rows.start:
            return rows
    raise unreadable(f"{flag}: '{text[:40]}' names no rows: write them as in 5:40 or 5:20,23,30:")


def write_ranges(rows: Iterable[int]) -> list[str]:
    """Such as ['5:7', '9'] for 5, 6, 7 and 9."""
    runs: list[list[int]] = []
    for row in sorted(set(rows)):
        if runs and runs[-1][1] + 1 == row:
            runs[-1][1] = row
        else:
            runs.append([row, row])
    return [f"{first}:{last}" if first < last else str(first) for first, last in runs]

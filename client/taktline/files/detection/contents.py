"""What a table's cells look like, whatever their titles say."""

import re
from itertools import pairwise
from statistics import median, mode

from taktline.files.cells.sheet import Date, Row
from taktline.files.words.labels import says_sum
from taktline.files.words.vocabulary import UNITS, fold, is_nothing

LEAST_ROWS = 3  # fewer prove nothing about a column
_SAMPLE = 200
_MOST_BEFORE_IDS = 3
FOOTNOTE_MARK = r" ?(?:[*†‡]{1,3}|[⁰¹²³⁴-⁹]{1,2})[)⁾]?"
_NUMBER = re.compile(
    rf"(\d{{1,15}}(?::\d\d){{0,2}}(?:[.,]\d+)?)(?:[eE][+-]\d\d?)? ?(%|[^\W\d_]{{1,7}}?\.?)??(?:{FOOTNOTE_MARK})?"
)


def rough_time(text: str) -> float:
    """A cell's leading number or clock time, or 0: enough to tell whether rows add up."""
    if text.isdecimal() and len(text) < 16:
        return int(text)
    if re.fullmatch(r"\d(\.\d{1,15})?[eE][+-]\d\d?", text):
        return float(text)
    match = re.match(r"(?:(\d{1,9}):)?(?:(\d{1,9}):)?(\d{1,15}(?:[.,]\d+)?)", text)
    if not match:
        return 0
    total = 0.0
    for part in filter(None, match.groups()):
        total = 60 * total + float(part.replace(",", "."))
    return total


def number(text: str) -> float | None:
    """The value of a cell such as 12,5 or 1:30 or 90 s, with no regard to its unit."""
    match = None if isinstance(text, Date) else _NUMBER.fullmatch(text)
    if not match or (match[2] and match[2] != "%" and fold(match[2]) not in UNITS):
        return None
    return rough_time(text)


def filled(row: Row) -> dict[int, str]:
    """A row's cells by column, without the empty ones."""
    return {at: text for at in range(len(row.cells)) if row.cells[at] and (text := row.cell(at))}


def typical_rows(rows: list[Row]) -> list[Row]:
    """Some rows that are surely tasks. Headings, totals and unused rows fill fewer cells."""
    weighed, seen = [], set[str]()
    for row in rows[:_SAMPLE]:
        texts = [text for text in filled(row).values() if text != "0"]
        numbers = sum(number(text) is not None for text in texts)
        is_note = len(texts) == 2 and texts[0] in seen and is_phrase(texts[1])  # numbered from 1 again
        seen.update(texts[:1])
        if numbers and len(texts) > 1 and not is_note and not (len(texts) == 2 and says_sum(texts[0])):
            weighed.append((row, numbers + len({text for text in texts if number(text) is None})))
    if not weighed:
        return []
    usual = sorted(weight for _, weight in weighed)[3 * len(weighed) // 4]
    full = [row for row, weight in weighed if weight >= min(0.7 * usual, usual - 1) and (weight > 2 or usual <= 3)]
    return _with_like_ids(full)


def _with_like_ids(full: list[Row]) -> list[Row]:
    """A total has a label, or nothing, where the tasks have their ids."""
    for at in range(_MOST_BEFORE_IDS + 1):
        kinds = [_kind(row.cell(at)) for row in full]
        kind = mode(kinds or [""])
        alike = [row for row, own in zip(full, kinds, strict=True) if own == kind]
        if kind and 2 * len(alike) > len(full) and len(alike) >= LEAST_ROWS and is_unique(alike, at):
            return alike
    return full


def _kind(text: str) -> str:
    return text and ("phrase" if is_phrase(text) else "code")


def share_of_numbers(rows: list[Row], column: int) -> float:
    """Of the cells that hold something."""
    texts = [text for row in rows if not is_nothing(text := row.cell(column))]
    return sum(number(text) is not None for text in texts) / max(1, len(texts))


def is_filled(rows: list[Row], column: int, share: float = 0.75) -> bool:
    return sum(not is_nothing(row.cell(column)) for row in rows) >= share * len(rows)


def is_unique(rows: list[Row], column: int, share: float = 0.9) -> bool:
    texts = [text for row in rows if (text := row.cell(column))]
    return is_filled(rows, column) and len(set(texts)) >= share * len(texts)


def counts_up(rows: list[Row], column: int) -> bool:
    """Whether a column holds whole numbers that mostly rise by one same step, as those of tasks and stations do."""
    texts = [text for row in rows if (text := row.cell(column))]
    if len(texts) < 2 or not all(text.isdecimal() and len(text) < 16 for text in texts):
        return False
    steps = [int(after) - int(before) for before, after in pairwise(texts) if before != after]
    rises = [step for step in steps if step > 0]
    if not rises or len(rises) < 0.6 * len(steps):
        return False
    return min(rises) in (1, 5, 10, 100) and 2 * rises.count(min(rises)) > len(steps)


def holds_phrases(rows: list[Row], column: int) -> bool:
    """Whether a column holds words, and not numbers or codes such as C40-110."""
    texts = [text for row in rows if not is_nothing(text := row.cell(column))]
    return 2 * sum(map(is_phrase, texts)) > len(texts) and median(map(len, texts)) >= 2


def is_phrase(text: str) -> bool:
    words = text[:100].split()
    is_code = any(map(str.isdecimal, text[:100])) and (len(words) == 1 or (len(words) == 2 and len(words[0]) <= 2))
    return not is_code and any(map(str.isalpha, text[:100])) and (len(text) > 2 or not text.isascii())


def holds_codes(rows: list[Row], column: int) -> bool:
    """Such as an order's number, which is the same in all rows, or has too many digits for a task's time."""
    texts = {row.cell(column) for row in rows} - {""}
    return all(text.isdecimal() and len(text) >= (3 if len(texts) == 1 else 6) for text in texts)

"""Reads a table's times together, since one cell's marks and unit can settle another's."""

import math
import re
import unicodedata
from collections.abc import Iterable

from taktline.files.cells.problems import Note
from taktline.files.cells.remedies import Remedy
from taktline.files.cells.sheet import Number
from taktline.files.detection.contents import FOOTNOTE_MARK
from taktline.files.detection.table import DATE
from taktline.files.words.vocabulary import SECONDS, UNITS, fold

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[1-9]\d{0,2}([., '’])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?")
_CLOCK = re.compile(r"(?:(\d{1,4}):)?(\d{1,4}):([0-5]?\d(?:[.,]\d+)?)")
_PART = re.compile(r"([\d.,]+) ?([^\W\d_]+\.?|''|[\"'’”]|′′|′) ?")
_MARKED = re.compile(rf"(.*?[^\s*†‡]){FOOTNOTE_MARK}")
_MARKS = {"'": "min", "’": "min", "′": "min", "''": "s", '"': "s", "”": "s", "′′": "s", "m": "min"}


class UnclearMarkError(ValueError):
    remedies = Remedy("decimal", "point"), Remedy("decimal", "comma")


class Times:
    """Converts cells to `unit`. A ValueError ends the sentence 'the time X ...'."""

    def __init__(
        self, cells: Iterable[tuple[str, str]], separator: str, decimal: str, note: Note, line_unit: str = ""
    ) -> None:
        """`cells` pairs each text with the unit of its column or row, which may be a clock format or empty.

        With a `line_unit`, times are converted to it, and are in it where they state none.
        """
        fixed = UNITS.get(fold(line_unit), "")
        cells = [(text if text.isdecimal() and text.isascii() else _tidy(text), unit or fixed) for text, unit in cells]
        self._known: dict[tuple[str, bool, str], float] = {}
        self._note = note
        self._mark = {"point": ".", "comma": ","}.get(decimal) or _decimal_mark([text for text, _ in cells], separator)
        self._is_point_usual = separator != ";"
        given = {unit if unit in SECONDS else "s" for _, unit in cells if unit}
        self._own = {unit for text, column_unit in set(cells) if not column_unit for unit in _own_units(text)}
        units = {fixed} if fixed else given | self._own
        self.unit = "s" if len(units) > 1 or "clock" in units else min(units, default="")
        self._is_mixed = len(units) > 1 or "clock" in units
        if len(units - {"clock"}) > 1:
            note(f"The times mix units ({', '.join(sorted(units - {'clock'}))}), and were converted to seconds.")
        long = [match for text, _ in cells if (match := _CLOCK.fullmatch(text)) and match[1]]
        self._whole_minutes = len(long) > 2 and all(match[3] in ("0", "00") for match in long)

    def read(self, text: str, unit: str) -> float:
        key = (text, isinstance(text, Number), unit)
        if key not in self._known:
            self._known[key] = self._read(text, unit)
        return self._known[key]

    def read_plain(self, text: str) -> float:
        """A number that is no time, and so has no unit."""
        if (text := _tidy(text)).startswith(("-", "−")):
            raise ValueError("is negative: write 0 or more")
        if not isinstance(text, Number) and not re.fullmatch(r"\+?[\d., '’]*\d\.?([eE][+-]?\d+)?", text):
            raise ValueError("is not a plain number")
        return self._number(text)

    def _read(self, text: str, unit: str) -> float:
        if _MARKED.fullmatch(text[:100]):
            self._note("Footnote marks after times, as in 25*, were passed over.")
        text = _tidy(text)
        if text.startswith(("-", "−")):
            raise ValueError("is negative: write 0 or more")
        if clock := _CLOCK.fullmatch(text):
            return self._convert(self._seconds(clock, unit), "s")
        if DATE.fullmatch(text):
            raise ValueError("a spreadsheet turned into a date: format the column as Number, then type it again")
        if parts := _parts(text):
            if len(parts) == 1 and (clock := _CLOCK.fullmatch(parts[0][0])):
                return self._convert(self._seconds(clock, parts[0][1]), "s")
            return round(sum(self._convert(self._number(number), own) for number, own in parts), 9)
        time = self._number(text)
        if time and ":" in unit:
            raise ValueError(f"is not written as {unit}: write it so, or with a unit such as '{text} s'")
        if time and not unit and (self._is_mixed or self._own - {"s"}):
            raise ValueError("has no unit, while other times have: add one, or put it in the title, as in 'time (s)'")
        return self._convert(time, unit if unit in SECONDS else self.unit)

    def _convert(self, time: float, unit: str) -> float:
        return time if unit == self.unit else round(time * SECONDS[unit] / SECONDS[self.unit], 9)

    def _seconds(self, clock: re.Match[str], unit: str) -> float:
        hours, minutes, seconds = int(clock[1] or 0), int(clock[2]), float(clock[3].replace(",", "."))
        if not clock[1] and unit in ("h", "hh:mm"):
            return 3600 * minutes + 60 * seconds
        if not clock[1]:
            self._note("Times written as 1:30 were read as minutes and seconds.")
        elif unit not in ("h", "hh:mm", "hh:mm:ss") and not seconds and (hours or (minutes and self._whole_minutes)):
            # Spreadsheets take a typed 1:30 for an hour and a half.
            raise ValueError(
                f"could be {hours}:{minutes:02} in minutes and seconds, which a spreadsheet took for hours: "
                "write seconds, or put (hh:mm:ss) in the title if it is right"
            )
        return 3600 * hours + 60 * minutes + seconds

    def _number(self, text: str) -> float:
        if isinstance(text, Number):
            return float(text)
        if _EITHER.fullmatch(text):
            mark, whole = text[-4], text[:-4] + text[-3:]
            if self._mark and self._mark != mark:
                self._note(f"In times such as 1{mark}200, the mark was read as separating thousands. See --decimal.")
                return float(whole)
            if not self._mark and not (mark == "." and self._is_point_usual):
                raise UnclearMarkError(f"could mean {whole} or {float(text.replace(',', '.')):g}: write one of these")
        elif grouped := _GROUPED.fullmatch(text):
            # '12 345' may be two numbers, but no other reading makes a time.
            text = text.replace(grouped[1], "")
        text = text.replace(",", ".")
        if not _PLAIN.fullmatch(text):
            raise ValueError("is not a number: write it as 12.5, 1:30 or 90 s")
        if not math.isfinite(time := float(text)):
            raise ValueError("is too large")
        return time


def _tidy(text: str) -> str:
    if not text[-1:].isdecimal() and (marked := _MARKED.fullmatch(text[:100])):
        text = marked[1]
    if text.endswith("?") and text[-2:-1].isalpha():
        text = text[:-1]  # a project plan marks an estimate so: '12 mins?'
    return text if isinstance(text, Number) else " ".join(unicodedata.normalize("NFKC", text[:100]).split()).lstrip("'")


def _parts(text: str) -> list[tuple[str, str]]:
    """'1 min 30 s' as numbers and units, or nothing where the text is not of that form."""
    if clock := re.fullmatch(r"(\d+:[\d:.,]+) ?([^\W\d_]+)", text):
        pairs = [(clock[1], clock[2])]
    else:
        pairs = _PART.findall(text) if not _PART.sub("", text) else []
    parts = [(number, _MARKS.get(word) or UNITS.get(fold(word), "")) for number, word in pairs]
    return parts if all(unit for _, unit in parts) else []


def _own_units(text: str) -> list[str]:
    return ["clock"] if ":" in text else [unit for _, unit in _parts(text)]


def _decimal_mark(texts: list[str], separator: str) -> str:
    """The mark that the cells show beyond doubt, or nothing."""
    numbers = [match[0] for text in texts if not isinstance(text, Number) and (match := re.match(r"[\d.,]+", text))]
    marks = set()
    for number in set(numbers):
        if (grouped := _GROUPED.fullmatch(number)) and not _EITHER.fullmatch(number):
            marks.add(grouped[2] or ("," if grouped[1] == "." else "."))
        elif not grouped:
            marks.update(re.findall(r"[.,](?=\d+$)", number))
    # A column formatted to three places has no bare whole numbers, while one with thousands has.
    used = [number for number in numbers if number != "0"]
    if not marks and len(used) > 2 and all(map(_EITHER.fullmatch, used)):
        marks = {number[-4] for number in used} - ({","} if separator != ";" else {"."})
    return marks.pop() if len(marks) == 1 else ""

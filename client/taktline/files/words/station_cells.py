"""Reads the text of a cell that names a station."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from typing import NamedTuple

from taktline._limits import MAX_STATIONS
from taktline._station_names import station_label
from taktline.files.words.vocabulary import HEADERS, LISTS, SIDE_OF, SIDE_WORDS, fold
from taktline.v1.line_pb2 import SIDE_UNSPECIFIED, Side

_NUMBERED = re.compile(r"(([^\W\d_]*)[ .\-_#]*(\d{1,6}))(?:[.,]0+)?[ \-_/]*([^\W\d_]*)")


class Numbered(NamedTuple):
    prefix: str
    number: int
    side: Side
    name: str


def read_numbered(text: str) -> Numbered | None:
    """Such as '3', 'OP30', 'Station 3' and, with a side, '3L'."""
    if not (match := _NUMBERED.fullmatch(unicodedata.normalize("NFKC", text))):
        return None
    prefix, number, suffix = fold(match[2]), int(match[3]), fold(match[4])
    if prefix in ("l", "r") and not suffix:
        prefix, suffix = "", prefix
    side = SIDE_WORDS.get(suffix) if suffix else "either"
    is_name = prefix and not _is_noun(match[2])
    return Numbered(prefix, number, SIDE_OF[side], match[1] if is_name else match[3]) if number and side else None


def without_noun(text: str) -> str:
    """'Station A' is called A, since reports add the noun themselves."""
    word, _, rest = text.partition(" ")
    return rest.strip() if rest.strip() and _is_noun(word) else text


def split_side(text: str) -> tuple[str, Side]:
    """Such as 'A1' and left, from 'A1-L'."""
    match = re.fullmatch(r"(.*\d|.*[^ \-_/](?=[ \-_/]))[ \-_/]*([^\W\d_]+)", text[:250])
    side = SIDE_OF[SIDE_WORDS.get(fold(match[2]), "either")] if match else SIDE_UNSPECIFIED
    return (match[1], side) if match and side else (text, SIDE_UNSPECIFIED)


def split_stations(text: str, names: Collection[str] = ()) -> list[str]:
    """The stations of a list such as '1 3', 'Station 1, Station 3' or '2-4; 7'. Any of `names` stays whole."""
    whole, found = {key_of(name) for name in names}, list[str]()
    parts = [text]
    for marks in ("[;；]", "[,、，]"):
        parts = [each for part in parts for each in ([part] if key_of(part) in whole else re.split(marks, part))]
    for part in parts:
        if key_of(part := part.strip()) in whole or (read_numbered(part) and not re.search(r"\d\D+\d", part)):
            found.append(part)
            continue
        for word in re.split(r"[\s/|]+", re.sub(r"\s*[-–]\s*", "-", part)):
            span = None if key_of(word) in whole else re.fullmatch(r"(\d{1,4})-(\d{1,4})", word)
            # Names such as 10 and 30 have no stations 11 to 29 between them.
            are_names = span and whole.issuperset(span.groups()) and str(int(span[1]) + 1) not in whole
            is_range = span and int(span[1]) < int(span[2]) and not are_names
            found += map(str, range(int(span[1]), int(span[2]) + 1)) if span and is_range else filter(None, [word])
    return found


def key_of(name: str) -> str:
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())


def are_unnumbered(texts: Collection[str], stations_as: str) -> bool:
    """Whether a column holds names that no number tells apart, such as A1 and B1, rather than a slip among numbers."""
    cells = {text: read_numbered(text) for text in texts}
    others = [text for text, cell in cells.items() if not cell]
    if stations_as == "numbers" or not (others or len({cell.prefix for cell in cells.values() if cell} - {""}) > 1):
        return False
    are_alike = len({any(map(str.isdecimal, text)) for text in cells}) == 1
    return stations_as == "names" or (len(cells) > 1 and are_alike and all(any(map(str.isalpha, t)) for t in others))


class KnownStations:
    """Finds the stations of a line that has its names."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = names
        self._numbers = {key_of(name): number for number, name in enumerate(names, 1)}
        self._numbers |= {name: number for number, name in enumerate(names, 1)}
        cells = [read_numbered(name) for name in names]
        numbers = [cell.number if cell else 0 for cell in cells]
        self._by_digits = {digits: at for at, digits in enumerate(numbers, 1) if digits}
        self._least = min(self._by_digits, default=MAX_STATIONS + 1)
        if len(self._by_digits) < sum(map(bool, numbers)):
            self._by_digits = {}

    def number(self, text: str) -> int:
        """Takes 20 for OP20, and counts along the line with a number below all the names'. Raises `ValueError`."""
        if (
            number := self._numbers.get(text)
            or self._numbers.get(key := key_of(without_noun(text)))
            or self._further(key)
        ):
            return number
        digits = cell.number if (cell := read_numbered(text)) and not cell.side and cell.name.isdecimal() else 0
        if number := self._by_digits.get(digits, digits * (digits < self._least)):
            return number
        some = ", ".join(self._names[:12]) + ", …" * (len(self._names) > 12)
        following = station_label(self._names, len(self._names) + 1)
        raise ValueError(f"is not a station of the line: write one of {some}, or {following} for one more")

    def _further(self, key: str) -> int:
        """The station past the last name that has this label, or 0."""
        last = len(self._names)
        given, first = (re.search(r"[0-9]{1,6}\Z", text) for text in (key, station_label(self._names, last + 1)))
        number = last + 1 + int(given[0]) - int(first[0]) if given and first else 0
        return number if number > last and key_of(station_label(self._names, number)) == key else 0


def _is_noun(word: str) -> bool:
    """Short forms, such as ST and OP, are part of a name."""
    is_known = HEADERS.get(fold(word)) == "station" or fold(word) in LISTS["operator"]
    return is_known and (len(word) > 3 or not word.isascii())

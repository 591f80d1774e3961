"""Reads a column of sides. One letter can mean different sides in different languages."""

import re

from taktline.files.cells.problems import Note, Problems
from taktline.files.cells.sheet import Row
from taktline.files.detection.table import Table
from taktline.files.words.vocabulary import SIDE_OF, SIDE_WORDS, fold, is_nothing
from taktline.v1.line_pb2 import SIDE_UNSPECIFIED, Side


def rules_name_sides(rules: Table) -> bool:
    """In a column of sides, or with a station as in 3L."""
    stations = [text for at in rules.columns("station", "pinned_station") for text in rules.values(at)]
    return not rules.is_empty(*rules.columns("side", "pinned_side")) or any(
        fold(re.split(r"\d+", text)[-1]) in SIDE_WORDS for text in stations
    )


class Sides:
    """E is 'either', but also 'esquerda'. I is 'izquierda', but also 'indifférent'. The other cells decide."""

    def __init__(self, table: Table, column: int | None, problems: Problems, note: Note) -> None:
        self._table, self._column, self._problems = table, column, problems
        self._words = dict(SIDE_WORDS)
        texts = [] if column is None else table.values(column)
        used = set(map(fold, texts))
        if any(SIDE_WORDS.get(fold(text)) == "both" or "+" in text or "&" in text for text in texts):
            note("A side such as 'both' was read as either side. Work on both sides at once is a synchronous pair.")
        if any(SIDE_WORDS.get(word) == "left" for word in used):
            self._words["i"] = "either"
        elif "d" in used and {"e", "i"} <= used:
            del self._words["e"]
        elif "d" in used and "r" not in used and (letter := "i" if "i" in used else "e") in used:
            self._words |= {letter: "left", "a": "both"}
            note(f"The side {letter.upper()} was read as left.")

    def read(self, row: Row) -> Side:
        text = self._table.text(row, self._column, self._problems)
        if not text or is_nothing(text):
            return SIDE_UNSPECIFIED
        # 'Left (L)' and '左(L)' say it twice.
        meaning = self._words.get(fold(text)) or self._words.get(fold(text.replace("（", "(").partition("(")[0]))
        if meaning is None:
            doubt = "could mean left or either" if fold(text) in ("e", "i") else "is not known"
            address = self._table.address(row, self._column)
            self._problems.add(f"the side '{text}' {doubt}: write L, R or E (either) throughout the column", address)
        return SIDE_OF[meaning or "either"]

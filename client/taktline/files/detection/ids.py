"""Matches the ids in a cell with the table's tasks, however they are spelt and separated."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import pairwise

from taktline.files.cells.problems import Note, Problems
from taktline.files.cells.sheet import Row
from taktline.files.detection.table import DATE, Table, date_problem
from taktline.files.words.vocabulary import HEADERS, LISTS, fold, is_nothing

# From the strongest to the weakest, since an id may itself hold the weaker ones.
_SEPARATORS = [re.compile(marks) for marks in (r"[;\n\r|；、，､・،؛]", ",", r"[/+&\\和及と]")]
_RANGE = re.compile(r"(.+?) ?(?:\.{2,3}|…|[~～〜]| to | bis ) ?(.+)")
_ARROW = re.compile(r"-+>|=>|[→⇒]")
_DASH = re.compile(r" ?[-–—－] ?")
_WHOLE = re.compile(r"(\d+)[.,]0+")
# The commonest lists, such as '2, 3' and 'T2 T3', which can be read in only one way.
_PLAIN_LIST = re.compile(r"[A-Za-z]*[1-9][0-9]*(?:[,; ]+[A-Za-z]*[1-9][0-9]*)*")
# A project plan's link, such as 3FS+2 days. The first kinds are finish to start, in several languages.
_IN_SEQUENCE, _OVERLAPPING = "FS|EA|FC|FD|TI|ОН", "SS|FF|SF|AA|EE|AE|CC|CF|DD|DF|НН|ОО|НО"
_LINK = re.compile(
    rf"(?<![\w.])(\d+) ?(?:{_IN_SEQUENCE}|({_OVERLAPPING}))\b"
    r"( ?[+-] ?\d+(?:\.\d+|,\d+(?= [^\W\d]{3}))?(?: ?(?:%|[^\W\d]+\.?))?\??)?"
)
_CODE = r"([A-Za-z]|[A-Z]{0,3}\d{1,5})"
_CODE_AND_NAME = re.compile(rf"{_CODE}(?:[.:)] ?| [-–] )[^\W\d].+|.+ \({_CODE}\)")
_MOST_WORDS_IN_ID = 8
_MOST_IN_RANGES = 200_000


def tidy_ids(texts: list[str]) -> list[str]:
    """Makes 7.0 into 7, unless ids such as 7.1 show that the decimals count."""
    if (joined := "".join(texts)).isascii() and joined.isdecimal():
        return texts
    texts = [re.sub(r'^="(.*)"$', r"\1", text) for text in texts]
    texts = [text[1:] if re.match(r"'[=+\-@\d]", text) else text for text in texts]
    texts = [_plain_number(text) for text in texts]
    if any(re.fullmatch(r"\d+[.,]\d+", text) and not _WHOLE.fullmatch(text) for text in texts):
        return texts
    return [match[1] if (match := _WHOLE.fullmatch(text)) else text for text in texts]


def tasks_by_code(tasks: list[str]) -> dict[str, str]:
    """Where ids and names share a cell, as in 'A. Fit axle' or 'Fit axle (A)'. A total and a note may have no code."""
    found: dict[str, str] = {}
    for count, task in enumerate(tasks):
        if match := _CODE_AND_NAME.fullmatch(task[:300]):
            if found.setdefault(match[1] or match[2], task) != task:
                return {}
        elif count - len(found) > 2:
            return {}
    return found if len(found) > max(2, len(tasks) / 2) else {}


def names_no_task(text: str) -> bool:
    """Such as '-', 'none' or 'Start'."""
    return is_nothing(text) or fold(text) in LISTS["terminal"]


class Ids:
    def __init__(self, ids: Iterable[str], note: Note = lambda text: None) -> None:
        self._order = list(dict.fromkeys(ids))
        if all(task.isdecimal() and len(task) < 20 for task in self._order):
            self._order.sort(key=int)
        self._index = {task: index for index, task in enumerate(self._order)}
        self._loose: dict[str, str | None] = {}
        for task in self._order:
            key = _key(task)
            self._loose[key] = None if key in self._loose else task
        self._by_code = tasks_by_code(self._order)
        self._has_points = any("." in task.rstrip(".") for task in self._order)
        self._are_words = all(task.isalnum() for task in self._order)
        self._note = note
        self._in_ranges = 0
        self.spellings: dict[str, str] = {}
        self.dash_separates = False
        self.lags: dict[str, str] = {}  # of the tasks that were just read, for the reader of the links to take

    def find(self, text: str) -> str | None:
        """The task of this id. Letter case and leading zeros count only where they tell two tasks apart."""
        if text in self._index:
            return text
        return self.spellings.get(text) or self._loose.get(_key(text)) or self._by_code.get(text)

    def knows_all(self, text: str) -> bool:
        try:
            found = self.split(text)
        except ValueError:
            return False
        return bool(found) and all(task in self._index for task in found)

    def arcs(self, text: str) -> list[tuple[str, str]]:
        """Of a cell that holds nothing but whole arcs, such as 'A→C, B→C'."""
        if not _ARROW.search(text) or self.find(text):
            return []
        chains = [[self.find(end.strip()) or "" for end in _ARROW.split(part)] for part in re.split(r"[,;\n]", text)]
        is_whole = all(len(chain) > 1 and all(chain) for chain in chains)
        return [arc for chain in chains for arc in pairwise(chain)] if is_whole else []

    def means_none(self, text: str) -> bool:
        """Of the first task's predecessors or the last one's successors: among codes, a word there names no task."""
        is_word = all(unicodedata.category(sign)[0] in "LMZ" for sign in text[:100]) and not text.isupper()
        if len(text) < 3 or not is_word or names_no_task(text) or fold(text) in LISTS["undecided"]:
            return False
        are_codes = all(len(task) == 1 or any(map(str.isdecimal, task)) for task in self._order[:100])
        return are_codes and not any(map(self.find, text.split())) and not self.knows_all(text)

    def learn_dashes(self, texts: Iterable[str]) -> None:
        """'2-5-7' cannot be a range, and shows that '2-5' in the same table is not one either."""
        for text in texts:
            parts = _DASH.split(text)
            if len(parts) > 2 and not self.find(text) and all(map(self.find, parts)):
                self.dash_separates = True

    def read(self, table: Table, row: Row, column: int | None, problems: Problems) -> list[str]:
        """The ids in a cell. Unknown ones are given as they stand."""
        text, address = table.text(row, column, problems), table.address(row, column)
        if not text:
            return []
        if DATE.fullmatch(text) and not self.knows_all(text):
            problems.add(date_problem(address, text), address)
            return []
        try:
            return self.split(text)
        except ValueError as error:
            problems.add(f"'{text}' {error}", address)
            return []

    def split(self, text: str, level: int = 0) -> list[str]:
        text = text.strip()
        if self._are_words and text not in self.spellings and _PLAIN_LIST.fullmatch(text):
            parts = text.replace(",", " ").replace(";", " ").split()
            if all(part in self._index for part in parts):
                return parts
        if task := self.find(text):
            return [task]
        if names_no_task(text) or re.fullmatch(r"0+([.,]0+)?|-1", text):
            return []
        if re.fullmatch(r"[1-9]\d?,0\d\d", text) and text[-3:] not in self._index:
            return [text.replace(",", "")]  # task 1,001, and not tasks 1 and 001
        if level == 0 and (bare := re.fullmatch(r"""[\[({](.*)[\])}]|="(.*)\"""", text, re.DOTALL)):
            text = bare[1] or bare[2] or ""
        if level == 0:
            text = _LINK.sub(self._linked_task, text)
        if level < len(_SEPARATORS):
            return self._split_on(text, level)
        return self._range(text) or self._split_words(text)

    def _linked_task(self, link: re.Match[str]) -> str:
        if self.find(link[0].removesuffix(link[3] or "")) or not self.find(link[1]):
            return link[0]
        if link[2]:
            raise ValueError(f"lets two tasks overlap: write {link[1]} if that task must end first, or delete the link")
        if re.search("[1-9]", link[3] or ""):
            if "-" in link[3] or "%" in link[3]:
                raise ValueError(f"has a lag that cannot be kept: write a time to wait, or {link[1]} alone for none")
            self.lags[self.find(link[1]) or ""] = link[3].strip(" +?")
        return link[1]

    def _split_on(self, text: str, level: int) -> list[str]:
        return [task for part in _SEPARATORS[level].split(text) for task in self.split(part, level + 1)]

    def _split_words(self, text: str) -> list[str]:
        words, found, first = text.split(), [], 0
        if len(words) == 3 and self._joins_capitals(*words):
            del words[1]
        while first < len(words):
            for last in range(min(len(words), first + _MOST_WORDS_IN_ID), first, -1):
                if task := self.find(" ".join(words[first:last])):
                    found.append(task)
                    break
            else:
                word, last = words[first], first + 1
                if 0 < first < len(words) - 1 and _DASH.fullmatch(word):
                    raise ValueError("mixes a dash with other separators: list every task, with commas between")
                # The Portuguese 'e' and the Spanish 'y' could also be a missing task.
                joins = 0 < first < len(words) - 1 and (len(word) > 1 or words[first - 1][-1].isdecimal())
                is_prefix = HEADERS.get(fold(word)) == "task" and self.find("".join(words[last : last + 1]))
                if not (is_nothing(word) or word == "0" or is_prefix or (joins and fold(word) in LISTS["and"])):
                    found += self._range(word) or self._pointed(word) or self._run_together(word) or [word]
            first = last
        is_one_name = len(found) > 1 and not any(task in self._index or task.isdecimal() for task in found)
        return [text] if is_one_name else found

    def _joins_capitals(self, before: str, word: str, after: str) -> bool:
        """In 'B e C', the small letter is no task E."""
        return (before + after).isupper() and word.islower() and word in LISTS["and"] and word not in self._index

    def _run_together(self, text: str) -> list[str]:
        """Such as 'BC', where every id is one letter or sign."""
        turns = [self._index.get(letter, -1) for letter in text[:30]]
        if -1 in turns or turns != sorted(set(turns)) or any(map(str.isdecimal, text)):
            return []
        if any(len(task) == len(text) for task in self._order[:100]) or len(self._order) > 100:
            return []
        self._note("Letters with nothing between them, such as BC, were read as a task each.")
        return list(text)

    def _range(self, text: str) -> list[str]:
        match = _RANGE.fullmatch(text) if len(text) < 500 else None
        ends = [self.find(part) or "" for part in (match.groups() if match else _DASH.split(text))]
        if len(ends) < 2 or not all(ends):
            return []
        first, last = sorted(self._index[task] for task in (ends[0], ends[-1]))
        if match:
            self._in_ranges += last - first
            if self._in_ranges > _MOST_IN_RANGES:
                raise ValueError(f"takes the ranges over the limit of {_MOST_IN_RANGES:,} tasks in all")
            return self._order[first : last + 1]
        if len(ends) == 2 and last - first > 1 and not self.dash_separates:
            one, other = ends
            raise ValueError(
                f"could mean tasks {one} and {other}, or all from {one} to {other}: "
                f"write '{one}; {other}' or '{one}..{other}'"
            )
        return ends

    def _pointed(self, text: str) -> list[str]:
        """Where the comma is the decimal mark, a spreadsheet stores the list 2,3 as 2.3, and 2,30 as well."""
        parts = text.split(".")
        found = [self.find(part) or "" for part in parts]
        if len(parts) < 2 or self._has_points or not found[0]:
            return []
        if len(parts) == 2 and parts[1].isdecimal():
            seconds = [task for zeros in range(4) if (task := self.find(parts[1] + "0" * zeros))]
            if len(seconds) > 1:
                raise ValueError(
                    f"is a list that a spreadsheet took for a number, and may end in task {' or '.join(seconds)}: "
                    f"write it again with a semicolon, as in '{found[0]}; {seconds[0]}'"
                )
            found[1] = seconds[0] if seconds else ""
        if not all(found):
            return []
        self._note("Lists of tasks that look like decimal numbers, such as 2.3, were read as two tasks.")
        return found


def _plain_number(text: str) -> str:
    """Undoes full-width digits, and the 5.7E+01 of a column in scientific format."""
    if re.fullmatch(r"\d(\.\d{1,12})?[eE]\+0?\d", text) and float(text).is_integer():
        return f"{float(text):.0f}"
    return unicodedata.normalize("NFKC", text) if text.isdecimal() else text


def _key(text: str) -> str:
    if text.isascii() and text.isdecimal():
        return text.lstrip("0") or "0"
    text = _plain_number(text)
    text = " ".join(unicodedata.normalize("NFKC", text).casefold().split()).strip("'\"").removesuffix(".")
    text = re.sub(r"(?<=[^\W\d]) (?=\d+$)", "", text) if text.count(" ") == 1 and not text[0].isdecimal() else text
    return re.sub(r"(?<![\d.,])0+(?=\d)", "", re.sub(r"^(\d+)\.0+$", r"\1", text))

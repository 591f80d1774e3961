"""What a row's first words say of it: a task's id, a station, a total or a setting."""

import re

from taktline.files.words.titles import read_title
from taktline.files.words.vocabulary import HEADERS, LISTS, UNITS, fold

_LETTERS = re.compile(r"[^\W\d_]+")
_NUMBER_FIRST = re.compile(r"[第제]?(\d{1,3})[号號번.]? ?(\D{2,20}?)(?:小计|合计|小計|合計| 소계|:.*)?")
_SUM_ENDINGS = tuple(word for word in LISTS["sum"] if word[0] > "\u2e80")  # these scripts need no spaces


def id_shape(task: str) -> str:
    if task.isdecimal():
        return "number"
    if re.fullmatch(r"[\d.]+", task):
        return f"outline {task.count('.')}"
    if names_station(task):
        return "station"
    if re.fullmatch(r"[^\W\d_]{4,} \d+", task):
        return "word and number"
    return task and ("code" if len(task) <= 2 or re.fullmatch(r"\S* ?\d\S*", task[:200]) else "text")


def names_station(text: str) -> bool:
    """Such as 'Station 2', 'ST2: front end', 'Operator 3' or '2. Station'."""
    match = re.match(r"(\D{2,30}?)\d", text) or _NUMBER_FIRST.fullmatch(text)
    word = fold(match[match.re.groups]) if match else ""
    return HEADERS.get(word) == "station" or word in LISTS["operator"] or word in ("st", "sta", "ws")


def is_station_title(text: str) -> bool:
    """Of a sheet or a column, where 'OP10' and 'Process 2' are stations too. In a row they would be tasks."""
    match = re.fullmatch(r"(\D{2,30}?)\d{1,4}", text.strip())
    is_lettered = bool(re.fullmatch(r"\D{2,30} [A-Z]", text)) and names_station(f"{text[:-1]}1")
    return names_station(text) or is_lettered or bool(match and fold(match[1]) in LISTS["station_title"])


def first_number(text: str) -> int:
    match = re.search(r"\d{1,6}", text)
    return int(match[0]) if match else 0


def says_sum(text: str) -> bool:
    words = map(fold, _LETTERS.findall(text[:100]))
    return any(word in LISTS["sum"] or (not word.isascii() and word.endswith(_SUM_ENDINGS)) for word in words)


def is_summary(label: str, task: str) -> bool:
    """A totals row, or a setting such as the cycle time below the table."""
    if task and task != label:
        return False
    first_word = fold(re.split(r"[\s:(]", label)[0])
    bare = fold(re.sub(r"[(\[].*", "", label))
    return (
        bare in LISTS["total"]
        or label in ("Σ", "∑")
        or read_title(label.rstrip(":= ")).role == "cycle_time"
        or (not task and first_word in LISTS["total"])
    )


def is_figure(label: str) -> bool:
    """Such as 'Available time' or 'Operators needed', but not 'Check idle speed'."""
    words = {fold(word) for word in _LETTERS.findall(re.sub(r"[(\[].*", "", label[:100]))}
    others = words - LISTS["figure"] - LISTS["figure_filler"] - LISTS["filler"] - LISTS["sum"] - UNITS.keys()
    return not words.isdisjoint(LISTS["figure"]) and all(HEADERS.get(word) in ("time", "station") for word in others)


def station_named(text: str) -> str:
    """The number, and any side, in 'Station 2L', 'ST2: front end' or 'Total station 2'. Otherwise nothing."""
    if (match := _NUMBER_FIRST.fullmatch(text)) and names_station(text):
        return match[1]
    match = re.match(r"(\D{2,40}?)(\d{1,6})([ -]?[LR]\b)?", text)
    words = [word for word in match[1].split() if not says_sum(word)] if match else []
    return match[2] + (match[3] or "") if match and names_station(f"{' '.join(words)} 1") else ""

"""Works out what a column's title says."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from taktline._terms import COLUMNS
from taktline.files.words.vocabulary import HEADERS, LISTS, TERMS, UNITS, fold

_LONGEST_TITLE = 250
_MOST_WORDS = 12
_CJK = "\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af"
# Chinese, Japanese and Korean need no spaces, so each of their characters stands as a word.
# So does each part of TaskTime.
_WORD = re.compile(rf"[{_CJK}#]|[^\W_{_CJK}](?:(?!(?<=[a-z])[A-Z])[^\W_{_CJK}])*")
_CLOCK = re.compile(r"[(\[]?\b(h{1,2}:mm(:ss)?|m{1,2}:ss|min:se[ck]|min:s)(\.0+)?\b[)\]]?", re.IGNORECASE)
_LAST_WORD = re.compile(r"(?:[(\[]\s*(?:in |en |em )?|(?: in | en | em |[ _/,]+))([^\W\d_]+)\.?\s*[)\]]?$")
_LATIN_C = re.compile(r"(?<=[\u0430-\u044f][, ][ (])c\b")  # typed for the Cyrillic sign of seconds, on the same key
_BRACKETS = re.compile(r"[(\[].*?[)\]]")
_LISTS = ("predecessors", "successors", "sync_with", "together", "together_operator", "apart", "apart_operator")
_TIMED = ("", "time", "cycle_time", "from", "to")  # 'Before (s)' and 'After (s)' hold times
_NAMED = [role for role, column in COLUMNS.items() if column.kind == "amount"]
_VOCABULARY = HEADERS | dict.fromkeys(LISTS["filler"], "filler") | dict.fromkeys(LISTS["id"], "id")

# Run together, as in 'taskid' and 'Vorgangsbeschreibung'.
_ENDINGS = {word: role for word, role in HEADERS.items() if role in ("name", "time") and len(word) > 3}
_COMPOUNDS = {
    task + joint + ending: role
    for task in (word for word, role in HEADERS.items() if role == "task" and word.isascii())
    for ending, role in (_ENDINGS | dict.fromkeys(("id", "no", "nr", "number", "nummer"), "task_id")).items()
    for joint in ("", "s")
}


class Title(NamedTuple):
    """`role` is a key of the header or term words, 'task_id' (as in 'Task no.'), 'id' (a bare 'No.') or empty.

    A time may have a `qualifier`, such as 'EV' or 'Setup'. `is_model` is set where the title says that it is a model.
    """

    role: str = ""
    qualifier: str = ""
    is_model: bool = False
    unit: str = ""


def read_title(text: str) -> Title:
    return _read_title(text) if len(text) <= _LONGEST_TITLE else Title()


@lru_cache(maxsize=4096)
def _read_title(text: str) -> Title:
    text = " ".join(unicodedata.normalize("NFKC", text).split())
    if term := _read_term(text):
        return term
    text, unit = _split_unit(text)
    head, _, model = text.partition(":")
    if model.strip():
        head, head_unit = _split_unit(head.strip())
        if _read_words(head) == Title("time"):
            return Title("time", model.strip(), True, unit or head_unit)
    title = _read_words(text)
    if not title.role:
        # Brackets often hold a hint, as in 'Side (L/R/E)'.
        title = _read_words(_BRACKETS.sub(" ", text))
    if title in (Title("time"), Title("cycle_time")) and not unit and "%" in text and not re.search(r"\d", text):
        return Title()  # a share of the time, as in 'Takt %'
    if unit and title.role in ("", "task", "from", "to"):
        title = Title("time") if text.lower() in ("", "t", "ti") else Title("", text)
    return title._replace(unit=unit)


def _read_term(text: str) -> Title | None:
    """Such as 'Take rate (%)', 'std_dev:EV' and 'uses:time', whose qualifier is the amount's name."""
    head, _, name = (part.strip() for part in _BRACKETS.sub(" ", text).partition(":"))
    if (role := TERMS.get(fold(head), "")) in _NAMED:
        return Title(role, name) if name else None
    for named in () if name else _NAMED:
        if head.casefold().startswith((f"{named} ", f"{named}_")):
            return Title(named, head[len(named) + 1 :].strip())
    bare, unit = _split_unit(text)
    if not (role := role or TERMS.get(fold(bare), "")) or role in _NAMED:
        return None
    return Title(role, unit=unit) if not name or COLUMNS[role].kind == "time" else None


def known_titles(cells: list[str]) -> int:
    """How many kinds of column a row names. The header row is the one that names the most."""
    return len({read_title(cell).role for cell in cells if cell} - {""})


def _split_unit(text: str) -> tuple[str, str]:
    text = _LATIN_C.sub("\u0441", text)
    if clock := _CLOCK.search(text):
        unit = "hh:mm" if clock[1].lower().endswith(":mm") else "hh:mm:ss" if clock[2] else "mm:ss"
        return _CLOCK.sub("", text).strip(), unit
    if fold(text) in UNITS and len(text) > 2 and fold(text) != "min" and fold(text) not in LISTS["id"]:
        return "", UNITS[fold(text)]
    for bracket in _BRACKETS.finditer(text):
        word = fold(re.sub(r"^.(in|en|em) |(/| per | pro ).*", "", bracket[0]))
        if word in UNITS:
            # 'Task(s)' is a plural.
            plural = word == "s" and _read_words(text[: bracket.start()]).role not in _TIMED
            return text.replace(bracket[0], " ").strip(), "" if plural else UNITS[word]
    last = _LAST_WORD.search(text)
    # In 'time:S' and 'Model H', the letter is a model.
    if last and fold(last[1]) in UNITS and last[1] not in ("S", "H") and not text[: last.start()].endswith(":"):
        return text[: last.start()], UNITS[fold(last[1])]
    return text, ""


def _read_words(text: str) -> Title:
    if role := HEADERS.get(fold(text)) or _COMPOUNDS.get(fold(text)):
        return Title(role)
    words = list(_WORD.finditer(text))
    if len(words) > _MOST_WORDS:
        return Title()
    parts = _phrases(words)
    kinds = {kind for kind, _, _ in parts} - {"filler"}
    return _time_title(text, parts, kinds) or _other_title(text, parts, kinds)


def _time_title(text: str, parts: list[tuple[str, int, int]], kinds: set[str]) -> Title | None:
    if "time" not in kinds and not (len(parts) > 1 and parts[0][0] == "models" and "name" not in kinds):
        return None
    # 'A' is French for 'to' and 'D' a filler, but here they name models.
    rest = [
        (start, end)
        for kind, start, end in parts
        if kind not in ("time", "models", "task") and (kind != "filler" or text[start:end].isupper())
    ]
    qualifier = text[rest[0][0] : rest[-1][1]] if rest else ""
    is_time = "time" in kinds or (qualifier and not kinds & {"id", "demand"})
    return Title("time", qualifier, bool(qualifier) and "models" in kinds) if is_time else None


def _other_title(text: str, parts: list[tuple[str, int, int]], kinds: set[str]) -> Title:
    unknown = [text[start:end] for kind, start, end in parts if not kind]
    main = kinds - {"task", "id", ""}
    if not unknown and not main:
        return Title("task_id" if kinds == {"task", "id"} else min(kinds, default=""))
    if parts[0][0] == "id" and main & {*_LISTS, "side", "station", "models"}:
        return Title()  # 'No. of predecessors' is a count
    if len(main) == 1 and (not unknown or (main <= set(_LISTS) and all(word.isdecimal() for word in unknown))):
        return Title(main.pop())
    if not unknown and main in ({"models", "name"}, {"models", "demand"}):
        return Title("demand" if "demand" in main else "models")
    numbered = HEADERS.get(fold(text).rstrip("0123456789"), "")
    return Title(numbered if numbered in _LISTS else "")


def _phrases(words: list[re.Match[str]]) -> list[tuple[str, int, int]]:
    """The longest known phrases from left to right, each with its kind and its span in the text."""
    parts, first = [], 0
    while first < len(words):
        for last in range(len(words), first, -1):
            if kind := _VOCABULARY.get(fold("".join(word[0] for word in words[first:last])), ""):
                break
        parts.append((kind, words[first].start(), words[last - 1].end()))
        first = last
    return parts


def says_standard_minutes(title: str) -> bool:
    return not LISTS["standard_minutes"].isdisjoint(map(fold, re.split(r"[^\w.]+|_", title)))


def says_value_class(title: str) -> bool:
    """Such as 'NVA (s)': one of the kinds into which a lean study divides a task's time."""
    return fold(read_title(title).qualifier or title) in LISTS["value_class"]


def is_other_amount(title: str) -> bool:
    return "%" in title or not LISTS["not_time"].isdisjoint(map(fold, re.split(r"[\s/()]+", title)))

"""The words that tables use. The lists themselves are in words.toml."""

import tomllib
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from importlib.resources import files

from taktline._terms import AMOUNT_RULES, COLUMNS
from taktline.v1.line_pb2 import SIDE_LEFT, SIDE_RIGHT, SIDE_UNSPECIFIED

_DATA = tomllib.loads(files("taktline.files.words").joinpath("words.toml").read_text(encoding="utf-8"))
_PUNCTUATION = dict.fromkeys(code for code in range(128) if not chr(code).isalnum() and chr(code) != "#")
_DASHES = "-‐‑‒–—―−－ー_/∅Ø. "


def fold(text: str) -> str:
    """Keeps only what tells words apart: no letter case, accents, spaces or punctuation."""
    return _fold(text[:250])


@lru_cache(maxsize=4096)
def _fold(text: str) -> str:
    if text.isascii():
        return text.lower().translate(_PUNCTUATION)
    letters = unicodedata.normalize("NFKD", text).casefold().replace("ı", "i")
    return "".join(letter for letter in letters if letter.isalnum() or letter == "#")


def _meanings(section: Mapping[str, str]) -> dict[str, str]:
    return {fold(word): meaning for meaning, words in section.items() for word in words.split("|")}


HEADERS = _meanings(_DATA["headers"])
SIDE_WORDS = _meanings(_DATA["sides"])
UNITS = _meanings(_DATA["units"])
TERMS = _meanings({role: column.words for role, column in COLUMNS.items()})
RULES = _meanings({kind: rule.words for kind, rule in AMOUNT_RULES.items()} | _DATA["rules"])
LISTS = {name: frozenset(map(fold, words.split("|"))) for name, words in _DATA["lists"].items()}

SIDE_OF = {"left": SIDE_LEFT, "right": SIDE_RIGHT, "either": SIDE_UNSPECIFIED, "both": SIDE_UNSPECIFIED}
SIDES = {word: SIDE_OF[meaning] for word, meaning in SIDE_WORDS.items()} | {"": SIDE_UNSPECIFIED}

SECONDS = {"s": 1.0, "min": 60.0, "h": 3600.0, "ms": 0.001, "tmu": 0.036, "cmin": 0.6}

# Hu and Sukhotu's notation: electric-only, fuel-only and public (common) tasks.
TASK_SET_MODELS = ("EV", "FV")
TASK_SETS = {"et": ("EV",), "ft": ("FV",), "pt": ("EV", "FV")}


_YES = ("x", "1", "y", "yes", "true", "ja", "oui", "si", "sí", "sim", "evet", "是", "✓", "✔", "√", "○", "●", "〇")
_NO = ("0", "n", "false", "nein", "non", "não", "hayır", "否")


def is_nothing(text: str) -> bool:
    """Whether a cell is empty, a dash, or a word such as 'none'."""
    return not text.strip(_DASHES) or fold(text) in LISTS["nothing"]


def is_ticked(text: str) -> bool:
    return text.casefold() in _YES


def is_tick(text: str) -> bool:
    return is_ticked(text) or is_nothing(text) or text.casefold() in _NO

"""Refuses a name, a note or a date that cannot be used."""

import re
import unicodedata
from datetime import datetime

from taktline.errors import FieldViolation, InvalidInputError
from taktline_service.problem.faults import Faults
from taktline_service.storage.texts import MAX_TEXT_LENGTH, text_faults

MAX_NAME_LENGTH = 100
MAX_NOTE_LENGTH = 2000
_LONGEST_DATE = 40
_YEARS = range(1971, 3000)


def is_name(text: str) -> bool:
    """It must be usable as it is in a URL's path and in the rights file."""
    return (
        0 < len(text) <= MAX_NAME_LENGTH
        and text[0].isalnum()
        and all(_is_letter(each) or each in " ._-" for each in text)
        and _is_letter(text[-1])
    )


def _is_letter(character: str) -> bool:
    return character.isalnum() or unicodedata.category(character) in ("Mn", "Mc")


def folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold()


def name_faults(name: str) -> Faults:
    if not is_name(name):
        yield FieldViolation(
            "name",
            f"{name[:MAX_NAME_LENGTH]!r} cannot name a line: write up to {MAX_NAME_LENGTH} letters, digits, spaces, "
            "dots, hyphens and underscores, with a letter or a digit at each end",
        )


def label_faults(note: str, request_id: str, base_number: int) -> Faults:
    yield from text_faults("note", "the note", re.sub(r"[\t\r\n]", " ", note), MAX_NOTE_LENGTH)
    yield from text_faults("request_id", "the request_id", request_id, MAX_TEXT_LENGTH)
    if base_number < 0:
        yield FieldViolation("base_number", f"the base is revision {base_number}, but cannot be negative")


def parse_effective(text: str) -> datetime | None:
    """With its offset, which is this machine's unless the text has one."""
    if not text:
        return None
    try:
        if len(text) <= _LONGEST_DATE and (time := datetime.fromisoformat(text)).year in _YEARS:
            return (time if time.tzinfo else time.astimezone()).replace(microsecond=0)
    except ValueError:
        pass
    advice = f"write one such as 2027-03-01 or 2027-03-01T06:00, in the years {_YEARS[0]} to {_YEARS[-1]}"
    raise InvalidInputError([FieldViolation("effective", f"{text[:_LONGEST_DATE]!r} is not a date: {advice}")])

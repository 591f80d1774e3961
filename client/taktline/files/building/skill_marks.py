"""Works out what the marks of a skill matrix mean: ticks, percentages, levels or times."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from taktline._text import listed
from taktline.files.building.term_names import loosely
from taktline.files.cells.problems import Note, Problems
from taktline.files.cells.remedies import Remedy
from taktline.files.detection.skill_tables import Mark
from taktline.files.numbers import parse_time
from taktline.files.words.vocabulary import is_nothing, is_tick, is_ticked

STANDARD_PACE = 100.0
_HIGHEST_LEVEL = 10  # a pace in percent is above this
_HIGHEST_FRACTION = 3
_CIRCLES = ("○", "〇", "●")  # a tick alone, and a level beside other signs


def read_marks(
    marks: Sequence[Mark], skills_are: str | None, levels: Mapping[str, float], problems: Problems, note: Note
) -> dict[str, float]:
    """By text: the pace in percent, or the own time. 0 is for someone who cannot. An unclear mark is a problem."""
    first = {mark.text: mark for mark in reversed(marks)}
    given = {_key(level): pace for level, pace in levels.items()}
    values = {text: given[_key(text)] for text in first if _key(text) in given}
    rest = [text for text in reversed(first) if text not in values]
    if skills_are == "times":
        values |= _times(rest)
    else:
        values |= _paces(rest, as_numbers=skills_are == "paces", beside_levels=bool(levels), note=note)
    unclear = sorted((text for text in rest if text not in values), key=lambda text: (_number(text) or 0, text))
    if unclear:
        where = min((first[text] for text in unclear), key=lambda mark: mark.address)
        _ask(unclear, where, skills_are, bool(levels), problems)
    return values


def _times(texts: list[str]) -> dict[str, float]:
    times = {text: 0.0 if is_nothing(text) or text.casefold() == "inf" else _number(text) or None for text in texts}
    return {text: time for text, time in times.items() if time is not None}


def _paces(texts: list[str], *, as_numbers: bool, beside_levels: bool, note: Note) -> dict[str, float]:
    numbers = {text: number for text in texts if (number := _number(text)) is not None}
    paces = {text: pace for text in texts if text.endswith("%") and (pace := _number(text[:-1])) is not None}
    scale = 0.0
    if set(numbers.values()) <= {0, 1} and not (beside_levels or paces):
        scale = STANDARD_PACE
    elif as_numbers and (highest := max(numbers.values(), default=0)):
        are_fractions = highest <= _HIGHEST_FRACTION and (highest == 1 or any(n % 1 for n in numbers.values()))
        scale = STANDARD_PACE if are_fractions else float(highest > _HIGHEST_LEVEL)
        if are_fractions:
            note("The skill matrix's numbers were read as shares of the standard pace, so 0.85 is 85%.")
    paces |= {text: round(number * scale, 6) for text, number in numbers.items() if scale or not number}
    words = [text for text in texts if text not in paces and text not in numbers]
    is_a_scale = sum(is_ticked(text) or not is_tick(text) for text in words) > 1
    ticks = [text for text in words if is_tick(text) and not (text in _CIRCLES and (is_a_scale or beside_levels))]
    return paces | {text: STANDARD_PACE * is_ticked(text) for text in ticks}


def _ask(unclear: list[str], mark: Mark, skills_are: str | None, has_levels: bool, problems: Problems) -> None:
    found = f"{mark.person} has '{mark.text[:80]}' for {mark.subject}"
    if skills_are == "times":
        problems.add(f"{found}, which is no time: leave the cell empty if they cannot do it", mark.address)
        return
    order = "ILUO".find if set(unclear) <= set("ILUO") else unclear.index
    example = ",".join(f"{text[:20]}=PACE" for text in sorted(unclear, key=order)[:5])
    advice = "add them as in" if has_levels else "if they are levels, give"
    text = f"{found}, and it is not clear what {listed(unclear, 6)} stand{'s' * (len(unclear) == 1)} for"
    remedies = [
        Remedy("skills_are", "paces", "if they are paces"),
        Remedy("skills_are", "times", "if they are own times"),
    ]
    are_numbers = all(_number(text) is not None for text in unclear) and not has_levels
    problems.add(
        f"{text}: {advice} --levels {example}, with 0 for one who cannot", mark.address, *remedies * are_numbers
    )


def _key(mark: str) -> str | float:
    return loosely(mark) if (number := _number(mark)) is None else number


def _number(text: str) -> float | None:
    with suppress(ValueError):
        return parse_time(text.strip())
    return None

"""Matches the names in the tasks' columns, such as zones, with those that the line's terms give."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable
from difflib import get_close_matches

from taktline._terms import COLUMNS, TERMS
from taktline._terms.term import TermColumn
from taktline._text import listed
from taktline.files.cells.problems import Note
from taktline.v1.line_pb2 import Line, Task

_MOST_SLIPS = 10


def loosely(name: str) -> str:
    """Letter case, width, spacing and a full stop at the end do not count."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).removesuffix(".")


def name_words(text: str) -> list[str]:
    """Spaces separate names too. `match_names` joins the words of one such as 'torque wrench' again."""
    return re.findall(r"[^\s,;/|+&、，；]+", text)


def match_names(line: Line) -> None:
    """Gives the tasks the terms' spelling, since the service compares names exactly."""
    _spell_spaces_alike(line)
    for role, column in COLUMNS.items():
        if not column.names:
            continue
        spell = _speller(names := column.names.of_line(line))
        phrases = [(words, name) for name in names if len(words := name_words(loosely(name))) > 1]
        phrases.sort(key=lambda phrase: -len(phrase[0]))
        for task in line.tasks:
            held = getattr(task, role)
            if column.kind == "name":
                setattr(task, role, spell(held))
            elif column.kind == "names":
                held[:] = dict.fromkeys(map(spell, _joined(list(held), phrases)))
            else:
                for name in list(held):
                    if spell(name) not in held:
                        held[spell(name)] = held[name]
                        del held[name]


def _spell_spaces_alike(line: Line) -> None:
    """No term lists the work spaces, so the first spelling of each counts."""
    first: dict[str, str] = {}
    for task in line.tasks:
        for held in filter(None, (task.occupies, task.blocks)):
            held[:] = dict.fromkeys(first.setdefault(loosely(name), name) for name in held[:])


def note_unmatched(line: Line, note: Note) -> None:
    """Names what the tasks hold to no effect, and the terms that no task answers to."""
    for term in TERMS:
        for text in term.reading_notes(line):
            note(text)
    slips = []
    for column in COLUMNS.values():
        if column.names:
            given = column.names.of_line(line)
            used = dict.fromkeys(name for task in line.tasks for name in _names_of(task, column))
            slips.append((given, used, column.names.slip))
            known = set(given)
            if free := [name for name in used if name not in known]:
                for text in column.names.unmatched(line, free):
                    note(text)
    for given, used, finding in slips:
        _note_slips(given, used, finding, note)


def _names_of(task: Task, column: TermColumn) -> Iterable[str]:
    held = getattr(task, column.role)
    return filter(None, [held]) if column.kind == "name" else sorted(held) if column.kind == "amount" else held


def _joined(words: list[str], phrases: list[tuple[list[str], str]]) -> list[str]:
    for phrase, name in phrases:
        for at in range(len(words)):
            if list(map(loosely, words[at : at + len(phrase)])) == phrase:
                words[at : at + len(phrase)] = [name]
    return words


def _note_slips(names: Iterable[str], known: Collection[str], finding: str, note: Note) -> None:
    slips = [name for name in names if name not in known]
    for name in slips[:_MOST_SLIPS]:
        nearest = get_close_matches(name[:200], known, n=1, cutoff=0)
        hint = f" (the nearest name is '{nearest[0]}')" if nearest else ""
        note(f"{finding.format(name=name)}, so it has no effect. That is likely a typing slip{hint}.")
    if len(slips) > _MOST_SLIPS:
        note(f"The same holds for {listed(slips[_MOST_SLIPS:])}.")


def _speller(names: list[str]) -> Callable[[str], str]:
    exact, loose = set(names), {loosely(name): name for name in names}
    return lambda name: name if name in exact else loose.get(loosely(name), name)

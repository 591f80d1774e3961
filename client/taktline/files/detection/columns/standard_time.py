"""Finds the time that a table's other numbers lead to: the readings' mean, rated, with allowances, or a sum."""

from typing import NamedTuple

from taktline.files.detection.columns.time_study import Step, TimeStudy
from taktline.files.detection.table import Table
from taktline.files.words.titles import read_title
from taktline.files.words.vocabulary import SECONDS

_HOW = ("the mean of", "the sum of", "worked out from")  # by a step's kind


class StandardTime(NamedTuple):
    """`explained` holds the columns that lead to `column`, or only restate those that do."""

    column: int
    kind: int
    sources: set[int]
    explained: set[int]
    reason: str


def find_standard_time(table: Table, free: list[int]) -> StandardTime | None:
    """None unless the `free` columns lead to exactly one."""
    study = TimeStudy(table, free)
    steps = study.steps()
    used = {source for step in steps.values() for source in step.sources}
    sources = {column: _sources(column, steps) for column in steps if column not in used}
    kinds = {end: max(steps[at].kind for at in (end, *found) if at in steps) for end, found in sources.items()}
    ends = [end for end in kinds if kinds[end] == max(kinds.values())]
    if not ends or not all(study.is_proportional(ends[0], end) for end in ends):
        return None
    end = max(ends, key=lambda at: (round(sum(study.values[at])), at))  # with the allowance, and in seconds
    chain = {end, *sources[end]}
    explained = chain | study.statistics | {at for at in study.values if study.is_proportional(end, at)}
    named = ", ".join(f"'{table.called(at)}'" for at in steps[end].sources)
    return StandardTime(end, kinds[end], sources[end], explained, f"is {_HOW[steps[end].kind]} {named}")


def in_one_unit(table: Table, columns: list[int]) -> int | None:
    """Of columns that give one time in different units, that in seconds or else the first."""
    units = {at: read_title(table.titles[at]).unit for at in columns}
    study = TimeStudy(table, columns)
    if len(set(units.values()) & SECONDS.keys()) < len(columns) or len(study.values) < len(columns):
        return None
    best = min(columns, key=lambda at: units[at] != "s")
    for at in columns:
        if not study.equals(
            at, [time * SECONDS[units[best]] / SECONDS[units[at]] for time in study.values[best]], 0.01
        ):
            return None
    return best


def _sources(column: int, steps: dict[int, Step]) -> set[int]:
    found, waiting = set[int](), [column]
    while waiting:
        if step := steps.get(waiting.pop()):
            waiting += set(step.sources) - found
            found.update(step.sources)
    return found

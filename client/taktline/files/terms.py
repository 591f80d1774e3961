"""Puts a plant's terms in force on a line, over whatever its file held."""

import math
from collections.abc import Mapping
from typing import TypedDict

from taktline._features import unmark
from taktline._limits import MAX_OVERRUN
from taktline.files.draft import Draft
from taktline.files.line_file import ReadOptions, Source
from taktline.files.places import Place
from taktline.files.tables.header import Note
from taktline.files.tables.term_names import limits_of, loosely, note_unmatched
from taktline.v1.line_pb2 import Line, Rule


class TermKeywords(TypedDict, total=False):
    """The fields of `ReadOptions` that say something about the plant, and not about the file."""

    demand: Mapping[str, float]
    overrun: float | None
    parallel: bool | None
    service_level: float | None
    walking: Source | None
    set_ups: Source | None
    limits: Mapping[str, float]
    tools: Mapping[str, int]


def set_terms(draft: Draft, options: ReadOptions, note: Note) -> None:
    """All but the demand and the tables."""
    line, refuse = draft.line, draft.problems.add
    if options.parallel is not None:
        line.parallel = options.parallel
    if (overrun := options.overrun) is not None:
        if 0 <= overrun <= MAX_OVERRUN:
            line.overrun = overrun
        else:
            refuse(f"write a percentage from 0 to {MAX_OVERRUN:,}, not {overrun:g}", Place("--overrun"))
        if 0 < overrun < 1:
            note(f"The overrun is {overrun:g}%. For {100 * overrun:g}%, give --overrun {100 * overrun:g}.")
    if (level := options.service_level) is not None:
        if 50 <= level < 100:
            line.service_level = level
        else:
            refuse(f"write a percentage from 50 to below 100, such as 95, not {level:g}", Place("--service-level"))
    for name, amount in options.limits.items():
        if name.strip() and 0 <= amount < math.inf:
            _set_rule(draft, "limit", Rule(limit={"name": name, "amount": amount}))
        else:
            refuse(f"write a name and an amount of 0 or more, not {name}={amount:g}", Place("--limit"))
    for name, stations in options.tools.items():
        if name.strip() and 1 <= stations < 10**9 and stations == int(stations):
            _set_rule(draft, "tool", Rule(tool={"name": name, "stations": int(stations)}))
        else:
            refuse(f"write a name and a whole number of stations from 1, not {name}={stations:g}", Place("--tool"))


def judge_term_cells(draft: Draft, note: Note) -> None:
    """A faulty cell is a problem only where its term is in force, so that a plant's own 'Zone' column does no harm."""
    flags = _flags_in_force(draft.line)
    for flag, problems in draft.term_problems.items():
        if loosely(flag) in flags:
            draft.problems.extend(problems)
        elif problems.summary():
            note(f"Cells that could not be read were left out, which matters only with {flag}. {problems.summary()}")
    note_unmatched(draft.line, note)


def _flags_in_force(line: Line) -> set[str]:
    flags = {
        "--overrun": line.overrun,
        "--service-level": line.HasField("service_level"),
        "--walking": line.walks,
        "--tool": any(rule.HasField("tool") for rule in line.rules),
    }
    return {flag for flag, is_set in flags.items() if is_set} | {loosely(f"--limit {name}") for name in limits_of(line)}


def _set_rule(draft: Draft, kind: str, rule: Rule) -> None:
    """Takes the place of the line's own rules of that name."""
    unmark(draft.line)  # that rule would no longer be the last
    name, place = loosely(getattr(rule, kind).name), Place(f"--{kind}")
    rules = enumerate(draft.line.rules)
    same = [at for at, old in rules if old.WhichOneof("kind") == kind and loosely(getattr(old, kind).name) == name]
    for at in same:
        draft.line.rules[at].CopyFrom(rule)
        draft.places[f"line.rules[{at}]"] = place
    if not same:
        draft.credit("line.rules", place.table)
        draft.add_rule(rule, place)

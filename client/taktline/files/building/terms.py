"""Puts a plant's terms in force on a line, over whatever its file held."""

import math
from collections.abc import Mapping

from taktline._features import unmark
from taktline._terms import AMOUNT_RULES, FEATURES, FLAGS
from taktline._terms.costs import cost_faults
from taktline._terms.term import Flag
from taktline.files.building.demand import set_other_demands
from taktline.files.building.draft import Draft
from taktline.files.building.equipment import set_fixed_tools
from taktline.files.building.term_names import loosely, note_unmatched
from taktline.files.cells.addresses import Address
from taktline.files.cells.problems import Note
from taktline.files.line_file import ReadOptions
from taktline.v1.line_pb2 import Line


def set_terms(draft: Draft, options: ReadOptions, note: Note) -> None:
    """All but the demand and the tables."""
    set_fixed_tools(draft, options)
    if options.also_demand is not None:
        set_other_demands(draft, options.also_demand)
    _set_costs(draft, options.costs or {})
    for flag in FLAGS:
        if (value := getattr(options, flag.keyword)) is None:
            continue
        if flag.kind == "amounts":
            for name, amount in value.items():
                _set_rule(draft, flag, name, amount)
        elif flag.kind == "choice" and flag.feature:
            if value in flag.choices:
                setattr(draft.line, flag.feature, f"{flag.feature}_{value}".upper())
            else:
                draft.problems.add(f"write {' or '.join(flag.choices)}, not '{value}'", Address(flag.name))
        elif flag.kind in ("percent", "count", "time", "switch"):
            if fault := flag.fault(value):
                draft.problems.add(fault, Address(flag.name))
            else:
                setattr(draft.line, flag.feature, value)
            if remark := flag.remark(value):
                note(remark)


def _set_costs(draft: Draft, amounts: Mapping[str, float]) -> None:
    faults = dict(cost_faults(amounts))
    for name, amount in amounts.items():
        if name in faults:
            draft.problems.add(faults[name], Address("--cost"))
        else:
            setattr(draft.line.costs, name, amount)


def judge_term_cells(draft: Draft, note: Note) -> None:
    """A faulty cell is a problem only where its term is in force, so that a plant's own 'Zone' column does no harm."""
    flags = _flags_in_force(draft.line)
    flags |= {"--tool"} if "--tool-at" in flags else set()  # both read the column of needs
    for flag, problems in draft.term_problems.items():
        if loosely(flag) in flags:
            draft.problems.extend(problems)
        elif problems.summary():
            note(f"Cells that could not be read were left out, which matters only with {flag}. {problems.summary()}")
    note_unmatched(draft.line, note)


def _flags_in_force(line: Line) -> set[str]:
    flags = [flag for flag in FLAGS if flag.feature and FEATURES[flag.feature](line)]
    return {flag.name for flag in flags} | {
        loosely(f"{flag.name} {name}")
        for flag in flags
        if flag.kind == "amounts"
        for name in AMOUNT_RULES[flag.feature].names(line)
    }


def _set_rule(draft: Draft, flag: Flag, name: str, amount: float) -> None:
    """Takes the place of the line's own rules of that name."""
    kind, address = flag.feature, Address(flag.name)
    shape = AMOUNT_RULES[kind]
    in_range = 1 <= amount < 10**9 and amount == int(amount) if shape.whole else 0 <= amount < math.inf
    if not (name.strip() and in_range):
        wanted = f"a whole number of {shape.field} from 1" if shape.whole else "an amount of 0 or more"
        draft.problems.add(f"write a name and {wanted}, not {name}={amount:g}", address)
        return
    unmark(draft.line)  # that rule would no longer be the last
    rule, name = shape.of(name, amount), loosely(name)
    rules = enumerate(draft.line.rules)
    same = [at for at, old in rules if old.WhichOneof("kind") == kind and loosely(getattr(old, kind).name) == name]
    for at in same:
        draft.line.rules[at].CopyFrom(rule)
        draft.addresses[f"line.rules[{at}]"] = address
    if not same:
        draft.credit("line.rules", address.table)
        draft.add_rule(rule, address)

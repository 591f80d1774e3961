"""Settles whether a table's stations are numbers or names, and numbers the names along the line."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median_low
from typing import Any

from taktline._text import listed
from taktline.files.building.station_naming import UNNUMBERED, StationNaming
from taktline.files.cells.problems import Note
from taktline.files.cells.remedies import Guess, Remedy
from taktline.files.words.station_cells import key_of
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Assignment


def settle_stations(naming: StationNaming, line: Line, plan: Assignment | None, note: Note) -> list[Guess]:
    """Gives the line its names, and puts numbers in place of the codes."""
    placements = plan.placements if plan else ()
    today = sorted({placement.station for placement in placements})
    ruled = {getattr(*field) for field in station_fields(line)}
    ruled.update(*_station_lists(line))
    if not plan or not today:
        if ruled and look_like_names(sorted(ruled), is_partial=True):
            text = (
                f"The rules' stations were taken as numbers, so {max(ruled)} is that far along the line. "
                "If they are names, add the tasks' current stations, which give their order."
            )
            return [Guess(text)]
        return []
    if not _are_names(naming, today, is_partial=2 * len(placements) < len(line.tasks)):
        _keep_numbers(naming, line, today, note)
        return []
    # A rule may name a station that has no task today, or count along the line.
    counted = {code for code in ruled if code < today[0] and naming.name(code).isdecimal()}
    if today[-1] >= UNNUMBERED:
        counted = ruled - set(today)
    order, is_sure = _in_order(naming, sorted({*today, *ruled - counted}), line, plan)
    numbers = {code: number for number, code in enumerate(order, 1)}
    line.station_names[:] = map(naming.name, order)
    for message, field in [*station_fields(line), *((placement, "station") for placement in placements)]:
        setattr(message, field, numbers.get(code := getattr(message, field), code))
    for stations in _station_lists(line):
        stations[:] = [numbers.get(code, code) for code in stations]
    if added := sorted(ruled - counted - set(today)):
        note(f"These stations have no task today, and come from the rules: {listed(map(naming.name, added))}.")
    if counted:
        note(f"These numbers in the rules are no station's name, so they count along the line: {listed(counted)}.")
    return _tell_order(naming, line, today, note, is_sure=is_sure)


def _tell_order(naming: StationNaming, line: Line, today: list[int], note: Note, *, is_sure: bool) -> list[Guess]:
    text = f"The stations were taken as names, in this order: {listed(line.station_names)}."
    if not is_sure:
        return [Guess(f"{text} Nothing in the table confirms it: if it is wrong, number them.")]
    remedy = Remedy("stations_as", "numbers", "if they count along the line, with empty stations between")
    has_gaps = len(today) < today[-1] < UNNUMBERED
    # Tens, as in OP10 and OP20, leave no doubt.
    if has_gaps and not naming.stations_as and any(code % 10 for code in today) and today[0] < 100:
        return [Guess(text, (remedy,))]
    note(str(Guess(text, (remedy,) * has_gaps)))
    return []


def _are_names(naming: StationNaming, today: list[int], *, is_partial: bool) -> bool:
    if naming.stations_as or today[-1] >= UNNUMBERED:
        return naming.stations_as != "numbers" or today[-1] >= UNNUMBERED
    return today[-1] > len(today) + 2 if naming.are_laid_out else look_like_names(today, is_partial=is_partial)


def _keep_numbers(naming: StationNaming, line: Line, today: list[int], note: Note) -> None:
    """S1, S2 and S4 keep their spelling, and S3 is empty."""
    if empty := today[-1] - len(today):
        note(
            f"The stations were taken as numbers along the line, which leaves {empty:,} of {today[-1]:,} empty. "
            "If they are names, give --stations-as names."
        )
    last = naming.name(today[-1])
    if (stem := last.rstrip("0123456789")) and naming.stations_as != "numbers" and empty <= 2 * len(today):
        names = (naming.name(number) for number in range(1, today[-1] + 1))
        line.station_names[:] = (stem + name if name.isdecimal() else name for name in names)


def _in_order(naming: StationNaming, codes: list[int], line: Line, plan: Assignment) -> tuple[list[int], bool]:
    """Names without numbers go in natural order or as the table first has them, whichever suits the precedence.

    Also says whether that is sure: both are the same, or the precedence suits only one.
    """
    if codes[-1] < UNNUMBERED:
        return codes, True
    natural = sorted(codes, key=lambda code: _natural_key(naming.name(code)))
    at = {placement.task: placement.station for placement in plan.placements}
    arcs = [(at.get(before), at.get(task.id)) for task in line.tasks for before in task.predecessors]

    def backward_arcs(order: list[int]) -> int:
        number = {code: count for count, code in enumerate(order)}
        return sum(number[one] > number[other] for one, other in arcs if one and other)

    are_words = any(len(name) > 2 and name.isalpha() for name in map(naming.name, codes))
    best, other = sorted([codes, natural] if naming.are_laid_out or are_words else [natural, codes], key=backward_arcs)
    steps = {(one, two) for one, two in arcs if one != two}
    return best, not backward_arcs(best) and (best == other or steps >= set(pairwise(best)))


def look_like_names(numbers: Sequence[int], *, is_partial: bool = False) -> bool:
    """Such as 10, 20, 30 or 101, 102, but not 1, 2, 4. A few tasks alone may well stand far apart. Numbers rise."""
    if is_partial:
        return len(numbers) > 1 and (numbers[0] > 100 or not any(number % 10 for number in numbers))
    return numbers[0] >= 10 or (len(numbers) > 1 and median_low(b - a for a, b in pairwise([0, *numbers])) >= 5)


def station_fields(line: Line) -> Iterator[tuple[Any, str]]:
    """The fields in which the line's rules name a station."""
    for rule in line.rules:
        span = rule.station_range
        fields = (rule.pin, "station"), (rule.closed_side, "station"), (span, "first_station"), (span, "last_station")
        yield from (field for field in fields if getattr(*field))


def _station_lists(line: Line) -> list[Any]:
    """Those in which they name several."""
    lists = ((rule.allowed_stations.stations, rule.fixed_tool.stations, rule.fixed_tool.down) for rule in line.rules)
    return [stations for each in lists for stations in each if stations]


def _natural_key(name: str) -> list[str | int]:
    return [int(part) if at % 2 else part for at, part in enumerate(re.split(r"(\d{1,9})", key_of(name)))]

"""Sums over an operator's tasks that are too large with any choice of a station's open sides."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from taktline_service.evaluation.station import Station
from taktline_service.problem.arrays import NONE
from taktline_service.problem.compiled import Problem
from taktline_service.problem.terms.mix import ALL_UNITS, Mix

MAX_SUMS = 5_000  # the ways to share a sum that are tried before halving it instead


class Excess(NamedTuple):
    side: int  # NONE where it is one operator or the other
    tasks: list[int]  # of the line
    least: Fraction | int


def excesses(station: Station, amounts: Sequence[Fraction | int], most: int) -> Iterator[Excess]:
    """`amounts` are by the station's tasks."""
    leader, offset, tasks = station.sides.leader.tolist(), station.sides.offset.tolist(), station.tasks.tolist()
    counted = [task for task, amount in enumerate(amounts) if amount]
    own = [[task for task in counted if leader[task] == NONE and offset[task] == side] for side in (0, 1)]
    settled = [sum(amounts[task] for task in each) for each in own]
    if max(settled) > most:
        yield from (
            Excess(side, [tasks[task] for task in own[side]], settled[side]) for side in (0, 1) if settled[side] > most
        )
        return
    total, lefts = sum(amounts), {settled[0]}
    if total <= most:
        return
    for block in station.blocks:
        ways = [sum(amounts[task] for task in block if offset[task] == side) for side in (0, 1)]
        lefts = {left + way for left in lefts for way in ways}
        if len(lefts) > MAX_SUMS:
            lefts = {Fraction(total, 2)}
            break
    if (least := min(max(left, total - left) for left in lefts)) > most:
        yield Excess(NONE, [tasks[task] for task in counted], least)


def average_times(problem: Problem, mix: Mix, station: Station) -> list[Fraction]:
    """Each of the station's tasks' work per unit, over this demand and its take rate."""
    rows = zip(mix.take_rate[station.tasks].tolist(), problem.reserved[station.tasks].tolist(), strict=True)
    return [
        Fraction(rate, ALL_UNITS) * sum(share * time for share, time in zip(mix.shares, times, strict=True))
        for rate, times in rows
    ]

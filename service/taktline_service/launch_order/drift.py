"""Follows an order through the stations, step by step. It shares no arithmetic with the search."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from taktline.v1.sequencing_pb2 import OperatorDrift, OverloadCause
from taktline_service.problem.reading import MILLION

from .stations import StationWork

_LONGEST_RUN = 5
_MOST_CAUSES = 100


class Visit(NamedTuple):
    """One unit at one station. Each field is by side."""

    starts: tuple[int, int]
    ends: list[int]
    overloads: list[int]


def follow(work: StationWork, order: Sequence[int]) -> list[Visit]:
    window = work.window

    @cache
    def visit(model: int, starts: tuple[int, int]) -> Visit:
        free, overloads, finishes = [*starts, 0], [0, 0], list[int]()
        for side, time, after in work.steps[model]:
            finish = free[side]
            for other in after:
                if finishes[other] > finish:
                    finish = finishes[other]
            if time:
                free[side] = finish = finish + time
                if finish > window:
                    overloads[side] += min(time, finish - window)
            finishes.append(finish)
        return Visit(starts, [min(end, window) for end in free[:2]], overloads)

    visits: list[Visit] = []
    copies, alike = max(work.station.copies, 1), work.first_alike
    for unit, model in enumerate(order):
        left, right = visits[unit - copies].ends if unit >= copies else (0, 0)
        visits.append(visit(alike[model], (max(0, left - work.interval), max(0, right - work.interval))))
    return visits


def total_overload(visits: Sequence[Sequence[Visit]]) -> int:
    return sum(sum(visit.overloads) for row in visits for visit in row)


def operator_drifts(work: StationWork, visits: Sequence[Visit]) -> list[OperatorDrift]:
    return [
        OperatorDrift(
            station=work.station.number,
            side=operator.side,
            copies=max(work.station.copies, 1),
            window=work.window / MILLION,
            starts=[visit.starts[side] / MILLION for visit in visits],
            ends=[visit.ends[side] / MILLION for visit in visits],
            overloads=[visit.overloads[side] / MILLION for visit in visits],
            overload=sum(visit.overloads[side] for visit in visits) / MILLION,
        )
        for side, operator in enumerate(work.station.sides)
        if operator.tasks
    ]


def causes(
    stations: Sequence[StationWork], visits: Sequence[Sequence[Visit]], order: Sequence[str]
) -> list[OverloadCause]:
    found: dict[tuple[int, int, tuple[str, ...]], dict[int, int]] = defaultdict(dict)
    for index, (work, row) in enumerate(zip(stations, visits, strict=True)):
        copies = max(work.station.copies, 1)
        for unit, visit in enumerate(row):
            for side, overload in enumerate(visit.overloads):
                if overload:
                    first = unit
                    while any(row[first].starts) and unit - first < (_LONGEST_RUN - 1) * copies:
                        first -= copies
                    found[index, side, tuple(order[first : unit + 1 : copies])][unit + 1] = overload
    largest = sorted(found.items(), key=lambda item: -sum(item[1].values()))[:_MOST_CAUSES]
    return [
        OverloadCause(
            station=stations[index].station.number,
            side=stations[index].station.sides[side].side,
            models=models,
            units=units,
            overload=sum(units.values()) / MILLION,
        )
        for (index, side, models), units in largest
    ]

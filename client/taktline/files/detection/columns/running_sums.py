"""Knows a column that adds up the times of several rows: the time so far, or a station's load."""

from itertools import groupby, pairwise
from math import isclose

from taktline.files.detection.contents import LEAST_ROWS, filled, number
from taktline.files.detection.table import Table
from taktline.files.words.labels import says_sum

_MOST_ROWS = 60

_Pairs = list[tuple[float, float]]


def adds_up_rows(table: Table, column: int, times: int) -> bool:
    pairs = [
        (number(row.cell(column)) or 0.0, time)
        for row in table.body[:_MOST_ROWS]
        if (time := number(row.cell(times))) and not says_sum(next(iter(filled(row).values())))
    ]
    return len(pairs) > LEAST_ROWS and (_runs_on(pairs) or _are_loads(pairs) or _are_loads(pairs[::-1]))


def _runs_on(pairs: _Pairs) -> bool:
    """As a start or a finish does, which may begin again at each station."""
    steps = [(after - before, time, own, after) for (before, time), (after, own) in pairwise(pairs)]
    finishes = [_is_near(step, own) for step, _, own, _ in steps], [_is_near(after, own) for *_, own, after in steps]
    starts = [_is_near(step, time) for step, time, _, _ in steps], [not after for *_, after in steps]
    return any(
        sum(goes_on) >= max(LEAST_ROWS + 1, 0.4 * len(steps)) and sum(goes_on) + sum(begins) >= 0.8 * len(steps)
        for goes_on, begins in (finishes, starts)
    )


def _are_loads(pairs: _Pairs) -> bool:
    """A load stands in the first row of its tasks, or in all of them."""
    load, loads = 0.0, []
    for value, time in pairs:
        loads.append((load := value or load, time))
    groups = [(load, [time for _, time in group]) for load, group in groupby(loads, lambda pair: pair[0])]
    sizes = [len(times) for load, times in groups if _is_near(load, sum(times))]
    return sum(size > 1 for size in sizes) > 1 and sum(sizes) >= 0.7 * len(pairs)


def _is_near(one: float, other: float) -> bool:
    return isclose(one, other, rel_tol=0.005)

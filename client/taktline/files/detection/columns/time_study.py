"""Works out which of a table's columns of numbers follow from which others."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from statistics import fmean, median
from typing import NamedTuple

from taktline.files.cells.sheet import TOP_ROWS, Row
from taktline.files.detection.contents import LEAST_ROWS, filled, number, typical_rows
from taktline.files.detection.table import Table
from taktline.files.words.titles import read_title
from taktline.files.words.vocabulary import LISTS, fold, is_nothing

_MOST_ROWS = 30
_MOST_COLUMNS = 40
_MOST_FACTORS = 12
_MOST_PARTS = 6
MEAN, SUM, RATED = range(3)  # a later kind of step outranks an earlier one

_Values = list[float]


class Step(NamedTuple):
    """A column that follows from others, in every row."""

    column: int
    kind: int
    sources: tuple[int, ...]


class TimeStudy:
    """The numbers of some typical rows. An empty cell counts as 0."""

    def __init__(self, table: Table, free: list[int]) -> None:
        self._table = table
        rows = typical_rows(table.body)[:_MOST_ROWS]
        numeric = [at for at in free if _is_numeric(rows, at)][:_MOST_COLUMNS]
        # A subtotal that looks like a task still lacks most of the numbers.
        counts = [sum(bool(row.cell(at)) for at in numeric) for row in rows]
        rows = [row for row, count in zip(rows, counts, strict=True) if 2 * count > median(counts)]
        numeric = numeric if len(rows) >= LEAST_ROWS else []
        self.values = {at: [_signed(row.cell(at)) or 0.0 for row in rows] for at in numeric}
        self._rounding = {at: 0.51 * 10 ** -max(_decimals(row.cell(at)) for row in rows) for at in numeric}
        self._times = [at for at, values in self.values.items() if _could_be_times(values, self._rounding[at])]
        self.statistics: set[int] = set()

    def steps(self) -> dict[int, Step]:
        steps, bases = self._means()
        results = [at for at in self._times if at not in self.statistics]
        bases = {(at,): self.values[at] for at in reversed(results)} | bases
        factors = list(self._factors())[:_MOST_FACTORS]
        for at in results:
            means = (Step(at, MEAN, key) for key, base in bases.items() if len(key) > 1 and self.equals(at, base))
            if step := self._rated(at, bases, factors) or steps.get(at) or next(means, None) or self._sum(at):
                steps[at] = step
        for at in results:
            if at not in steps and (
                step := self._with_allowance(at, results, steps) or self._rerated(at, bases, factors)
            ):
                steps[at] = step
        return steps

    def equals(self, column: int, expected: Sequence[float], slack: float = 0) -> bool:
        """Within the column's rounding and a relative `slack`. One row in ten may have been typed over."""
        misses, rounding = len(expected) // 10, self._rounding[column] + 1e-9
        for value, other in zip(self.values[column], expected, strict=True):
            if abs(value - other) > rounding + slack * other and (misses := misses - 1) < 0:
                return False
        return True

    def is_proportional(self, column: int, other: int) -> bool:
        """Directly, as a share of the takt is, or inversely, as pieces per hour are."""
        times, values = self.values[column], self.values[other]
        scaled = (times, [time and 1 / time for time in times])
        return any(self.equals(other, [x * sum(values) / sum(each) for x in each], 0.02) for each in scaled)

    def _means(self) -> tuple[dict[int, Step], dict[tuple[int, ...], _Values]]:
        """The columns that are the mean of some readings, and the means of each run of readings."""
        steps: dict[int, Step] = {}
        bases: dict[tuple[int, ...], _Values] = {}
        for readings in self._readings():
            rows = [[value for value in row if value] or [0] for row in self._rows(readings)]
            bases[readings] = [fmean(row) for row in rows]
            for at in set(self.values) - set(readings):
                if self._rounding[at] > 0.5 > self._rounding[readings[0]] and at in self._times:
                    continue  # rounded to whole numbers, a standard time may pass for any of these
                if at in self._times and self.equals(at, bases[readings]):
                    steps[at] = Step(at, MEAN, readings)
                elif any(self.equals(at, [each(row) for row in rows], 0.002) for each in (min, max, sum)):
                    self.statistics.add(at)
            self.statistics.update(readings)
        return steps, bases

    def _rows(self, columns: Sequence[int]) -> Iterator[tuple[float, ...]]:
        return zip(*(self.values[at] for at in columns), strict=True)

    def _readings(self) -> Iterator[tuple[int, ...]]:
        """Runs of columns with like values, whose titles differ only in a number."""
        runs: list[list[int]] = []
        for at in self.values:
            if runs and runs[-1][-1] == at - 1 and self._stem(at) == self._stem(at - 1) and self._are_alike(at, at - 1):
                runs[-1].append(at)
            else:
                runs.append([at])
        for run in runs:
            if self._stem(run[0]) or self._table.titles[run[0]]:
                yield from [tuple(run)] * (len(run) > 1)
            else:  # with no titles, the run may end in what the readings lead to
                ends = (
                    end for end in range(3, len(run)) if self.equals(run[end], list(map(fmean, self._rows(run[:end]))))
                )
                yield from [tuple(run[:end]) for end in ends][:1]

    def _stem(self, column: int) -> str:
        return fold(re.sub(r"\d+(st|nd|rd|th)?|\b[IVX]+\b", "", self._table.titles[column]))

    def _are_alike(self, one: int, other: int) -> bool:
        ratios = [min(pair) / max(pair) for pair in self._rows((one, other)) if all(pair)]
        return bool(ratios) and median(ratios) > 0.7

    def _factors(self) -> Iterator[tuple[int, _Values]]:
        """What a column would multiply a time by, as a rating, an allowance or a frequency."""
        for at, values in self.values.items():
            if fold(self._table.titles[at]) in LISTS["frequency"]:
                yield at, values
            if at in self.statistics or set(values) <= {0, 1, 2}:  # such as a number of operators
                continue
            shares = [value / 100 for value in values] if max(map(abs, values)) > 2 else values
            if median(shares) >= 0.4 and max(shares) <= 2:
                yield at, shares
            elif 0 < max(map(abs, shares)) <= 0.5:
                yield at, [1 + share for share in shares]
                yield at, [1 / (1 - share) for share in shares]

    def _rated(self, at: int, bases: dict[tuple[int, ...], _Values], factors: list[tuple[int, _Values]]) -> Step | None:
        for count in (1, 2):
            for sources, base in bases.items():
                usable = [factor for factor in factors if factor[0] not in (at, *sources)]
                for chosen in combinations(usable, count) if at not in sources else ():
                    columns = tuple(column for column, _ in chosen)
                    expected = base
                    for _, factor in chosen:
                        expected = [time * share for time, share in zip(expected, factor, strict=True)]
                    # Readings in seconds may lead to minutes.
                    fits = self.equals(at, expected, 0.004) or self.equals(at, [time / 60 for time in expected], 0.004)
                    if fits and len(set(columns)) == count and (at > max(sources) or not self.equals(at, base)):
                        return Step(at, RATED, (*sources, *columns))
        return None

    def _rerated(
        self, at: int, bases: dict[tuple[int, ...], _Values], factors: list[tuple[int, _Values]]
    ) -> Step | None:
        """A rating that varies shows the way, though the one allowance for all rows has no column."""
        for sources, base in bases.items():
            for column, factor in factors if at > max(sources) else ():
                rated = [time * share for time, share in zip(base, factor, strict=True)]
                if column not in (at, *sources) and max(factor) > 1.08 * min(factor) and self._allowance(at, rated):
                    return Step(at, RATED, (*sources, column))
        return None

    def _allowance(self, at: int, base: _Values) -> float:
        """The share by which a column exceeds these times in every row, or 0."""
        share = sum(self.values[at]) / (sum(base) or 1) - 1
        return share if 0.01 < share <= 0.5 and self.equals(at, [time * (1 + share) for time in base], 0.004) else 0

    def _sum(self, at: int) -> Step | None:
        """Columns with like values are readings or models, and no parts of one time."""
        title = read_title(self._table.titles[at])
        if title.role == "time" and title.qualifier and fold(title.qualifier) not in LISTS["sum"]:
            return None
        others = [column for column in self.values if column != at and column not in self.statistics]
        runs = [others[first : first + size] for size in range(3, _MOST_PARTS + 1) for first in range(len(others))]
        for parts in (*combinations(others, 2), *runs):
            if len(parts) > 1 and self.equals(at, list(map(sum, self._rows(parts)))):
                used = [part for part in parts if any(self.values[part])]
                is_exact = sum(abs(sum(row[1:]) - row[0]) < 0.11 for row in self._rows((at, *parts)))
                if (
                    len(used) > 1
                    and 10 * is_exact >= 9 * len(self.values[at])
                    and not all(self._are_alike(*pair) for pair in pairwise(used))
                    and not any(self._is_finish(at, part) for part in used)
                ):
                    return Step(at, SUM, tuple(used))
        return None

    def _is_finish(self, column: int, start: int) -> bool:
        """A start and a duration make a finish, which is the next task's start."""
        pairs = list(zip(self.values[column], self.values[start][1:], strict=False))
        return 2 * sum(finish == following for finish, following in pairs) >= len(pairs)

    def _with_allowance(self, at: int, results: list[int], steps: dict[int, Step]) -> Step | None:
        """One allowance for all rows counts if the sheet states it, or the time before it came from a study."""
        for source in reversed([column for column in results if column < at]):
            if (share := self._allowance(at, self.values[source])) and (
                source in steps or any(abs(share - each) < 0.003 for each in _stated_shares(self._table))
            ):
                return Step(at, RATED, (source,))
            for observed in results if share else ():
                if observed < source and self._is_unrated(observed, source, at):
                    return Step(at, RATED, (observed, source))
        return None

    def _is_unrated(self, observed: int, normal: int, standard: int) -> bool:
        """With no column of ratings. A shortest time, unlike an observed one, is never above the usual time."""
        words = map(fold, re.split(r"[\W_]+", self._table.titles[standard]))
        signs = {time > rated for time, rated in self._rows((observed, normal)) if time != rated}
        return self._are_alike(observed, normal) and (len(signs) > 1 or not LISTS["standard"].isdisjoint(words))


def _stated_shares(table: Table) -> Iterator[float]:
    """The percentages above and below the tasks, and the numbers beside a word for an allowance."""
    rows = [row for row in table.sheet.rows[:TOP_ROWS] if row.number <= table.header.number + 1]
    for row in rows + [row for row in table.body[-TOP_ROWS:] if len(filled(row)) <= 3]:
        text = " ".join(filled(row).values())
        is_named = not LISTS["rating"].isdisjoint(map(fold, text.split()))
        for digits, percent in re.findall(r"(?<![\d.,])(\d\d?(?:[.,]\d+)?)(?!\d) ?(%?)", text):
            value = float(digits.replace(",", "."))
            if percent or is_named:
                yield from [value / 100] if percent else [value / 100, value % 1]


def _signed(text: str) -> float | None:
    """A rating may be given as a correction, such as -0.05."""
    value = number(text[1:] if text.startswith(("+", "-")) else text)
    return -value if value and text.startswith("-") else value


def _is_numeric(rows: list[Row], column: int) -> bool:
    texts = [text for row in rows if not is_nothing(text := row.cell(column))]
    return bool(texts) and sum(_signed(text) is not None for text in texts) >= 0.7 * len(texts)


def _decimals(text: str) -> int:
    match = re.search(r"[.,](\d+)", text)
    return min(len(match[1]), 6) if match else 0


def _could_be_times(values: _Values, rounding: float) -> bool:
    """Small counts are rounded so coarsely that they would follow from anything."""
    is_filled = 4 * sum(map(bool, values)) >= 3 * len(values)
    return is_filled and len(set(values)) > 1 and min(values) >= 0 and max(values) > 8 * rounding

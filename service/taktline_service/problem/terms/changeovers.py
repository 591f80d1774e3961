"""Walks and set-ups: the time between two tasks of one operator."""

import math
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from taktline.errors import FieldViolation
from taktline.v1.line_pb2 import (
    Line,
    SetUps,
)
from taktline_service.problem.arrays import Ints
from taktline_service.problem.faults import Faults, count_faults, range_faults, shown
from taktline_service.problem.features import Feature
from taktline_service.problem.limits import (
    MAX_SET_UPS,
    MAX_TASKS,
    MAX_TIME,
    MAX_WALKS,
)
from taktline_service.problem.names import Names
from taktline_service.problem.reading import MILLION, millionths
from taktline_service.problem.terms.term import Term, Uses

MAX_ZONES = 1_000  # that the walks name
MOST_FAULTS = 1_000  # of each table: one slip in an export may spoil all its rows


@dataclass(frozen=True, eq=False)
class Changeovers:
    """The walk and the set-up between two tasks of one operator. Each method takes arrays of tasks."""

    zone: Ints  # [task]; zone 0 is no walk away from any
    walk: Ints  # [zone, zone]
    pairs: Ints  # those with a set-up, as `from * tasks + to`, sorted
    set_up: Ints  # [pair, 2]: on the same unit, and returning to the next

    def walks(self, one: Ints, other: Ints) -> Ints:
        return np.asarray(self.walk[self.zone[one], self.zone[other]])

    def set_ups(self, one: Ints, other: Ints, *, returning: bool = False) -> Ints:
        wanted = one * len(self.zone) + other
        if not len(self.pairs):
            return np.zeros_like(wanted)
        at = np.minimum(np.searchsorted(self.pairs, wanted), len(self.pairs) - 1)
        return np.where(self.pairs[at] == wanted, self.set_up[at, int(returning)], 0)

    def between(self, one: Ints, other: Ints, *, returning: bool = False) -> Ints:
        return self.walks(one, other) + self.set_ups(one, other, returning=returning)

    def least_set_ups(self) -> Ints:
        """Into each task from any other, on the same unit or returning."""
        size = len(self.zone)
        one, other = np.divmod(self.pairs, size)
        set_ups = np.full(size, self.set_up.max(initial=0))
        np.minimum.at(set_ups, other[one != other], self.set_up[one != other].min(axis=1))
        return np.asarray(set_ups * (np.bincount(other[one != other], minlength=size) == size - 1))

    @property
    def longest(self) -> int:
        return int(self.walk.max() + self.set_up.max(initial=0))

    def of(self, tasks: Ints) -> "Changeovers":
        """For these tasks alone, numbered in this order."""
        size = len(self.zone)
        number = np.full(size, -1)
        number[tasks] = np.arange(len(tasks))
        begins, ends = (np.searchsorted(self.pairs, rows * size).tolist() for rows in (tasks, tasks + 1))
        kept = np.concatenate([np.zeros(0, np.int64), *map(np.arange, begins, ends)])
        kept = kept[number[self.pairs[kept] % size] >= 0]
        pairs = number[self.pairs[kept] // size] * len(tasks) + number[self.pairs[kept] % size]
        zones, order = np.union1d([0], self.zone[tasks]), np.argsort(pairs)
        zone, walk = np.searchsorted(zones, self.zone[tasks]), self.walk[np.ix_(zones, zones)]
        return Changeovers(zone, walk, pairs[order], self.set_up[kept[order]])

    @property
    def divisor(self) -> int:
        return math.gcd(*(int(np.gcd.reduce(times, axis=None)) for times in (self.walk, self.set_up)))

    def divided(self, divisor: int) -> "Changeovers":
        return replace(self, walk=self.walk // divisor, set_up=self.set_up // divisor)


def read_changeovers(line: Line, index: dict[str, int]) -> Changeovers | None:
    """In millionths."""
    used = {task.zone for task in line.tasks} if line.walks else set()
    walks = [walk for walk in line.walks if walk.from_zone in used and walk.to_zone in used]
    names = dict.fromkeys(zone for walk in walks for zone in (walk.from_zone, walk.to_zone))
    zones = {name: number for number, name in enumerate(names, 1)}
    walk = np.zeros((len(zones) + 1, len(zones) + 1), np.int64)
    for each in walks:
        walk[zones[each.to_zone], zones[each.from_zone]] = millionths(each.time)
    for each in walks:
        walk[zones[each.from_zone], zones[each.to_zone]] = millionths(each.time)
    pairs, times = [np.zeros(0, np.int64)], [np.zeros((0, 2))]
    for row in line.set_ups:
        count = len(row.to_tasks)
        pairs.append(index[row.from_task] * len(index) + np.fromiter(map(index.get, row.to_tasks[:]), np.int64, count))
        times.append(np.column_stack([each[:] or np.zeros(count) for each in (row.times, row.return_times)]))
    codes, set_up = np.concatenate(pairs), np.rint(np.concatenate(times) * MILLION).astype(np.int64)
    kept = np.flatnonzero(set_up.any(axis=1))
    if not (len(kept) or walk.any()):
        return None
    kept = kept[np.argsort(codes[kept])]
    zone = np.array([zones.get(task.zone, 0) for task in line.tasks], np.int64)
    return Changeovers(zone, walk, codes[kept], set_up[kept])


def no_sharing_faults(line: Line, field: str) -> Faults:
    """Without sharing all models have one schedule, but each has its own neighbours in a run."""
    names = [name for _, name in _uses(line)]
    if names and len(line.models) > 1:
        text = f"a line of several models with {' and '.join(names)} cannot be balanced without workstation sharing"
        yield FieldViolation(field, f"{text}: what lies between two tasks depends on the model")


def _uses(line: Line) -> Uses:
    if line.walks:
        yield "line.walks", "walking times (--walking)"
    if line.set_ups:
        yield "line.set_ups", "set-up times"


def _size_faults(line: Line) -> Faults:
    yield from count_faults("line.walks", "the line", len(line.walks), "walks", MAX_WALKS)
    yield from count_faults("line.set_ups", "the line", len(line.set_ups), "lists of set-ups", MAX_TASKS)
    pairs = sum(len(row.to_tasks) for row in line.set_ups)
    yield from count_faults("line.set_ups", "the line", pairs, "pairs of tasks with a set-up", MAX_SET_UPS)
    if len(line.walks) <= MAX_WALKS:
        zones = {zone for walk in line.walks for zone in (walk.from_zone, walk.to_zone)}
        yield from count_faults("line.walks", "the table of walks", len(zones), "zones", MAX_ZONES)


def _faults(line: Line, names: Names) -> Faults:
    yield from islice(_walk_faults(line), MOST_FAULTS)
    yield from islice(_set_up_faults(line, names), MOST_FAULTS)


def _walk_faults(line: Line) -> Faults:
    seen: dict[tuple[str, str], float] = {}
    for index, walk in enumerate(line.walks):
        field, start, to, time = f"line.walks[{index}]", walk.from_zone, walk.to_zone, walk.time
        what = f"the walk from zone {start[:200]} to zone {to[:200]}"
        if not (start.strip() and to.strip()):
            end = "to_zone" if start.strip() else "from_zone"
            yield FieldViolation(f"{field}.{end}", f"walk number {index + 1} needs a zone at both ends")
        elif not 0 <= time <= MAX_TIME:
            yield from range_faults(f"{field}.time", what, time, 0, MAX_TIME)
        elif millionths(first := seen.setdefault((start, to), time)) != millionths(time):
            yield FieldViolation(f"{field}.time", f"{what} is given twice, as {shown(first)} and as {shown(time)}")


def _set_up_faults(line: Line, names: Names) -> Faults:
    """A sound row is passed in bulk, since there may be millions of pairs."""
    seen, known = set(), set(names.index)
    for index, row in enumerate(line.set_ups):
        field, task = f"line.set_ups[{index}]", row.from_task[:200]
        if row.from_task not in known:
            yield FieldViolation(f"{field}.from_task", f"a set-up follows task {names.unknown(row.from_task)}")
        elif task in seen:
            yield FieldViolation(f"{field}.from_task", f"the set-ups after task {task} are listed twice; join them")
        seen.add(task)
        following = row.to_tasks[:]
        if len(known.intersection(following)) < len(following):
            yield from _following_faults(field, task, following, names)
        yield from _time_faults(field, row, following)


def _following_faults(field: str, task: str, following: list[str], names: Names) -> Faults:
    seen = set()
    for number, other in enumerate(following):
        at = f"{field}.to_tasks[{number}]"
        if other not in names.index:
            yield FieldViolation(at, f"a set-up leads from task {task} to task {names.unknown(other)}")
        elif other in seen:
            yield FieldViolation(at, f"the set-up from task {task} to task {other} is given twice")
        seen.add(other)


def _time_faults(field: str, row: SetUps, following: list[str]) -> Faults:
    task = row.from_task[:200]
    for name, what, listed in (("times", "set-up", row.times), ("return_times", "return", row.return_times)):
        if not listed:
            continue
        if len(listed) != len(following):
            text = f"task {task} needs one {what} time per next task, so {len(following)}, but has {len(listed)}"
            yield FieldViolation(f"{field}.{name}", text)
            continue
        times = np.fromiter(listed[:], float, len(listed))
        for number in np.flatnonzero(~((times >= 0) & (times <= MAX_TIME))).tolist():
            between = f"the {what} from task {task} to task {following[number][:200]}"
            yield from range_faults(f"{field}.{name}[{number}]", between, listed[number], 0, MAX_TIME)


CHANGEOVERS = Term(Feature.CHANGEOVERS, ("walks", "set_ups"), _uses, _faults, _size_faults)

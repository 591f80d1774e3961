"""Faults in the walks and set-ups. A sound row of set-ups is passed in bulk, since there may be millions."""

from itertools import islice

import numpy as np

from taktline.errors import FieldViolation
from taktline.v1.line_pb2 import Line, SetUps
from taktline_service.problem.limits import MAX_TIME
from taktline_service.problem.reading import millionths
from taktline_service.problem.validation.names import Names
from taktline_service.problem.validation.numbers import Faults, range_faults, shown

MOST_FAULTS = 1_000  # of each table: one slip in an export may spoil all its rows


def changeover_faults(line: Line, names: Names) -> Faults:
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

"""Faults that follow from a line's terms together, once each field is known to be valid."""

import math
from collections.abc import Iterable

from taktline.errors import FieldViolation
from taktline.v1.line_pb2 import Line
from taktline_service.problem.faults import Faults, shown
from taktline_service.problem.limits import MAX_BENCHES, MAX_CLOCK, MAX_STATIONS
from taktline_service.problem.lone_tasks import LoneTasks, fits_by_pace, fits_by_time
from taktline_service.problem.reading import time_table
from taktline_service.problem.terms.benches import BENCHES

WAYS_OUT = (
    "split it, build its station several times (benches, --parallel) or, if it fits on average over the demand,"
    " let heavy models run over (--overrun)"
)
_LARGEST_Z = 9  # above the normal quantile of any double below 1


def clock_faults(line: Line) -> Faults:
    """An operator's end is worked out in doubles, which must hold it to six places."""
    if fits_by_time(line) and not (line.walks or line.set_ups):
        return
    set_up = max((max(times[:]) for row in line.set_ups for times in (row.times, row.return_times) if times), default=0)
    changeover = set_up + max((walk.time for walk in line.walks), default=0)
    spread = math.hypot(*(task.std_dev for task in line.tasks)) if line.HasField("service_level") else 0
    longest = time_table(line).max(axis=1).sum() + changeover * len(line.tasks) + _LARGEST_Z * spread
    if longest > MAX_CLOCK:
        text = f"the task times with their walks, set-ups and margins may add up to {shown(round(longest))}"
        yield FieldViolation("line.tasks", f"{text}, above the limit of {MAX_CLOCK:,}; use a larger unit")


def fit_faults(line: Line, cycle_time: float | None, *, no_sharing: bool, must_fit: bool) -> Faults:
    """Without `must_fit`, only benches past their limits are faults."""
    if line.people:  # the standard times then decide the benches, and nothing else
        must_fit = False
    if not (fits_by_pace(line) or (line.people and any(BENCHES.uses(line)))):
        return
    if cycle_time is None:
        yield from _total_faults([task.benches or 1 for task in line.tasks])
        return
    tasks = LoneTasks(line, no_sharing=no_sharing)
    crowded = tasks.too_many_benches(cycle_time)
    for task, model, text in tasks.misfits(cycle_time) if must_fit else crowded:
        yield FieldViolation(f"line.tasks[{task}].times[{model}]", text if crowded else f"{text}; {WAYS_OUT}")
    if not crowded:
        yield from _total_faults(tasks.benches(cycle_time))


def sweep_bench_faults(line: Line, cycle_times: Iterable[float], *, no_sharing: bool) -> Faults:
    """A cycle time at which some task has too many benches is a point with no plan, and no fault."""
    if fits_by_pace(line):
        counts = map(LoneTasks(line, no_sharing=no_sharing).benches, sorted(cycle_times))
        yield from _total_faults(next((benches for benches in counts if max(benches) <= MAX_BENCHES), []))


def _total_faults(benches: list[int]) -> Faults:
    if (extra := sum(benches) - len(benches)) > MAX_STATIONS:
        text = f"the tasks have {extra:,} extra benches in all, above the limit of {MAX_STATIONS:,}"
        yield FieldViolation("line.tasks", text)

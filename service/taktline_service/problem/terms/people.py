"""People: each operator is a named person, who can do only some tasks, and at their own pace."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from taktline.errors import FieldViolation
from taktline.v1.line_pb2 import Line
from taktline.v1.people_pb2 import Person
from taktline_service.problem.arrays import Ints
from taktline_service.problem.faults import Faults, count_faults, range_faults, shown
from taktline_service.problem.features import Feature
from taktline_service.problem.limits import MAX_CLOCK, MAX_ID_LENGTH, MAX_TIME
from taktline_service.problem.names import Names
from taktline_service.problem.reading import MILLION, time_table
from taktline_service.problem.terms.term import Term, Uses

MAX_PEOPLE = 2_000
MAX_SKILL_TIMES = 8_000_000  # people times tasks times models
SLOWEST_PACE, FASTEST_PACE = 1, 1_000


class Skills(NamedTuple):
    """People keep the order of `Line.people`."""

    present: NDArray[np.bool_]  # [person]
    able: NDArray[np.bool_]  # [person, task], whether present or not
    times: Ints  # [person, task, model], 0 where unable

    @property
    def usable(self) -> NDArray[np.bool_]:
        """By person and task: able, and there."""
        return self.able & self.present[:, None]


def read_skills(line: Line, index: dict[str, int], standard: Ints) -> Skills | None:
    """In millionths, as `standard` is.

    Rounding down keeps work that fits exactly, such as 100 and 80 at 90% in a cycle of 200, within the cycle.
    """
    if not line.people:
        return None
    able = np.zeros((len(line.people), len(index)), bool)
    times, longest = np.zeros((*able.shape, standard.shape[1]), np.int64), standard.max(axis=1)
    for number, person in enumerate(line.people):
        tasks = np.fromiter(map(index.__getitem__, person.tasks[:]), np.int64, len(person.tasks))
        own_times, paces = _in_force(person)
        given = np.rint(np.array(own_times or paces) * MILLION).astype(np.int64)
        above, below = (given, longest[tasks]) if own_times else (np.full_like(given, 100 * MILLION), given)
        able[number, tasks], times[number, tasks] = True, _scaled(standard[tasks], above, below)
    return Skills(np.array([not person.absent for person in line.people]), able, times)


def _in_force(person: Person) -> tuple[list[float], list[float]]:
    """The own times, if they count, and the paces."""
    if person.pace:
        return [], [person.pace] * len(person.tasks)
    return person.times[:], person.paces[:] or [100] * len(person.tasks)


def _scaled(times: Ints, above: Ints, below: Ints) -> Ints:
    common = np.gcd(above, below)
    fits_a_word = int(times.max(initial=0)) * int((above // common).max(initial=0)) < 1 << 63
    product = times.astype(np.int64 if fits_a_word else object) * (above // common)[:, None]
    return np.asarray(np.maximum(product // (below // common)[:, None], times > 0), np.int64)


def _uses(line: Line) -> Uses:
    if line.people:
        yield "line.people", "people (--people)"


def _size_faults(line: Line) -> Faults:
    yield from count_faults("line.people", "the line", len(line.people), "people", MAX_PEOPLE)
    cells = len(line.people) * len(line.tasks) * (len(line.models) or 1)
    yield from count_faults("line.people", "the line", cells, "times of a person, task and model", MAX_SKILL_TIMES)
    for number, person in enumerate(line.people[:MAX_PEOPLE]):
        field, whose = f"line.people[{number}]", f"person number {number + 1}"
        yield from count_faults(f"{field}.name", f"the name of {whose}", len(person.name), "characters", MAX_ID_LENGTH)
        yield from count_faults(f"{field}.tasks", whose, len(person.tasks), "tasks", len(line.tasks) + MAX_PEOPLE)


def _faults(line: Line, names: Names) -> Faults:
    if not line.people:
        return
    seen, standard = set(), time_table(line).max(axis=1)
    slowest = np.zeros(len(standard))
    for number, person in enumerate(line.people):
        field, name = f"line.people[{number}]", person.name
        if not name or name != name.strip() or ";" in name or not name.isprintable():
            text = f"person number {number + 1} needs a printable name with no semicolon, and no space at either end"
            yield FieldViolation(f"{field}.name", text)
        elif name in seen:
            yield FieldViolation(f"{field}.name", f"two people are called {name}; each needs their own name")
        seen.add(name)
        if faults := [*_list_faults(field, person, names)] or [*_value_faults(field, person, names, standard)]:
            yield from faults
        else:
            tasks = list(map(names.index.__getitem__, person.tasks[:]))
            own_times, paces = _in_force(person)
            slowest[tasks] = np.maximum(slowest[tasks], own_times or 100 * standard[tasks] / paces)
    if math.isfinite(work := slowest.sum()) and work > MAX_CLOCK:
        text = f"the slowest people's times add up to {shown(round(work))}, above the limit of {MAX_CLOCK:,}"
        yield FieldViolation("line.people", f"{text}; use a larger unit")


def _list_faults(field: str, person: Person, names: Names) -> Faults:
    tasks = person.tasks[:]
    if person.paces and person.times:
        yield FieldViolation(field, f"{person.name} has both paces and own times; give one of them")
    for kind, values in (("paces", person.paces), ("times", person.times)):
        if values and len(values) != len(tasks):
            yield FieldViolation(f"{field}.{kind}", f"{person.name} has {len(tasks)} tasks, but {len(values)} {kind}")
    if len(distinct := set(tasks)) == len(tasks) and distinct <= names.index.keys():
        return
    for at, task in enumerate(tasks):
        if task not in names.index:
            yield FieldViolation(f"{field}.tasks[{at}]", f"{person.name} can do task {names.unknown(task)}")
        elif task not in distinct:
            yield FieldViolation(f"{field}.tasks[{at}]", f"the skills of {person.name} name task {task} twice")
        distinct.discard(task)


def _value_faults(field: str, person: Person, names: Names, standard: NDArray[np.float64]) -> Faults:
    if person.HasField("pace"):
        yield from range_faults(
            f"{field}.pace", f"the pace in percent of {person.name}", person.pace, SLOWEST_PACE, FASTEST_PACE
        )
    for at, pace in _outside(person.paces[:], SLOWEST_PACE, FASTEST_PACE):
        what = f"the pace in percent of {person.name} at task {person.tasks[at]}"
        yield from range_faults(f"{field}.paces[{at}]", what, pace, SLOWEST_PACE, FASTEST_PACE)
    for at, time in _outside(person.times[:], 1 / MILLION, MAX_TIME):
        what = f"the time of {person.name} for task {person.tasks[at]}"
        yield from range_faults(f"{field}.times[{at}]", what, time, 1 / MILLION, MAX_TIME)
    for at, task in enumerate(person.tasks[:] if person.times else ()):
        if abs(standard[names.index[task]]) * MILLION <= 0.5:
            text = f"{person.name} has an own time for task {task}, which no model has; give the task a standard time"
            yield FieldViolation(f"{field}.times[{at}]", text)


def _outside(values: list[float], low: float, high: float) -> Iterator[tuple[int, float]]:
    numbers = np.array(values)
    return ((at, values[at]) for at in np.flatnonzero(~((low <= numbers) & (numbers <= high))).tolist())


PEOPLE = Term(Feature.PEOPLE, ("people",), _uses, _faults, _size_faults)

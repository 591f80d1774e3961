"""Proposes trainings. It only estimates what each would bring, which the caller then checks.

Without someone, a plan can be staffed if a chain of exchanges leads from their place to a spare person. So one training
covers every absence whose chains reach its place, provided that the trainee can be freed.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from taktline._operators import Operator, operators_of
from taktline._terms.mix import window
from taktline._terms.people import paces_of
from taktline.v1.line_pb2 import Line
from taktline.v1.people_pb2 import Person
from taktline.v1.plan_pb2 import Plan
from taktline_service.what_if.searches import copy_of

_STANDARD = 100
_ARRANGING = 2  # a training costs as much to arrange as this many tasks do to learn
_NEIGHBOURS = 3
# The share of a loss that is hoped to go if a neighbour learns what nobody else knows, or the rest of the place.
_SOLE_SHARE, _PLACE_SHARE = 0.8, 0.3


class Candidate(NamedTuple):
    person: str
    tasks: tuple[str, ...]
    absences: tuple[str, ...]
    keeps_plan: bool  # it is meant to let the plan be staffed as it stands


class Candidates:
    def __init__(self, line: Line, plan: Plan) -> None:
        self._times = {task.id: task.times[:] for task in line.tasks}
        self._paces = {person.name: paces_of(person, line) for person in line.people if not person.absent}
        self._set_paces = {person.name: person.pace for person in line.people if person.pace}
        self._window = window(line, plan)
        places = [(one, name) for one in operators_of(plan) for name in one.work.people]
        self._places = [one for one, _ in places]
        self._row = {name: row for row, (_, name) in enumerate(places)}

    def best_first(self, losses: Mapping[str, float]) -> list[Candidate]:
        """`losses` are by absent person."""
        proposed = [*self._by_chains(losses), *self._by_neighbours(losses)]
        proposed.sort(key=lambda each: -each[0] / (_ARRANGING + len(each[1].tasks)))
        return [candidate for _, candidate in proposed]

    def _by_chains(self, losses: Mapping[str, float]) -> Iterator[tuple[float, Candidate]]:
        lessons = [{name: self._lessons(place, name) for name in self._paces} for place in self._places]
        # [a, b]: the person of place b can take place a, so that a vacancy passes from a to b.
        reach = _closure(np.array([[each[name] == () for name in self._row] for each in lessons], bool))
        spare = [name for name in self._paces if name not in self._row]
        refilled = np.array([any(each[name] == () for name in spare) for each in lessons], bool)
        free = [*spare, *(name for name, row in self._row.items() if (reach[row] & refilled).any())]
        for row, each in enumerate(lessons):
            absences = tuple(name for name in losses if reach[self._row[name], row])
            trainees = [(tasks, name) for name in free if (tasks := each[name]) and name not in absences]
            for tasks, name in sorted(trainees, key=lambda one: len(one[0]))[: _NEIGHBOURS * bool(absences)]:
                yield sum(map(losses.__getitem__, absences)), Candidate(name, tasks, absences, True)

    def _by_neighbours(self, losses: Mapping[str, float]) -> Iterator[tuple[float, Candidate]]:
        """For a line with nobody to spare, where the place's tasks must be shared out."""
        for absent, loss in losses.items():
            place, others = self._places[self._row[absent]], [name for name in self._paces if name != absent]
            work = [task.task for task in place.work.tasks]
            sole = [task for task in work if all(task not in self._paces[name] for name in others)]
            away = {name: abs(self._places[row].station - place.station) for name, row in self._row.items()}
            for name in sorted(others, key=lambda name: away.get(name, 0))[:_NEIGHBOURS]:
                if tasks := tuple(task for task in sole or work if task not in self._paces[name]):
                    yield loss * (_SOLE_SHARE if sole else _PLACE_SHARE), Candidate(name, tasks, (absent,), False)

    def _lessons(self, place: Operator, name: str) -> tuple[str, ...] | None:
        """What the person must learn to keep up at the place, or None if that would not do. Waits do not count."""
        work, paces = [task.task for task in place.work.tasks], self._paces[name]
        learnt = self._set_paces.get(name, _STANDARD)
        lessons = [task for task in work if task not in paces]
        slow = sorted((task for task in work if paces.get(task, learnt) < learnt), key=paces.__getitem__)
        while not self._keeps_up(place, {task: learnt if task in lessons else paces[task] for task in work}):
            if not slow:
                return None
            lessons.append(slow.pop(0))
        return tuple(task for task in work if task in lessons)

    def _keeps_up(self, place: Operator, paces: Mapping[str, float]) -> bool:
        return all(
            sum(self._times[task][model] * _STANDARD / pace for task, pace in paces.items())
            <= self._window * place.copies - spent.walk - spent.set_up - spent.margin + 1e-6
            for model, spent in enumerate(place.work.loads)
        )


def with_training(line: Line, name: str, tasks: tuple[str, ...]) -> tuple[Line, Person]:
    trained = copy_of(line)
    person = next(each for each in trained.people if each.name == name)
    standard = {task.id: max(task.times) for task in line.tasks}
    own_times = bool(person.times)
    values = person.times if own_times else person.paces
    held = dict(zip(person.tasks, values or [_STANDARD] * len(person.tasks), strict=True))
    held |= {task: standard[task] if own_times else _STANDARD for task in tasks}
    person.tasks[:], values[:] = held, held.values()
    return trained, person


def _closure(steps: NDArray[np.bool_]) -> NDArray[np.bool_]:
    reach = steps | np.eye(len(steps), dtype=bool)
    for middle in range(len(reach)):
        reach[reach[:, middle]] |= reach[middle]
    return reach

"""One pass along the line: it keeps the most promising partial plans, and gives each a few next stations."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from taktline_service.jit.rng import new_rng
from taktline_service.problem import NO_LIMIT, NONE, Layout
from taktline_service.problem.arrays import Ints
from taktline_service.search.aim import Aim

from .arrays import Tasks, groups_of, new_station
from .bounds import CrewBounds
from .loading import Load, Loading, find_load
from .priorities import Priorities

_MUST = 8.0  # cycles that a task is worth at its last station
_MOST_EMPTY = 1_000  # stations in a row, while rules or cures let nothing be placed


class Effort(NamedTuple):
    width: int
    steps: int  # for each task that a station is likely to have


class Partial(NamedTuple):
    station: Ints  # [task], or NONE
    slots: Ints
    rank: Ints
    cured: Ints
    group_stations: Ints  # [group]: how many more may have its tasks
    staff: dict[int, tuple[int, ...]]
    operators: int
    moves: int


class BeamPass:
    def __init__(
        self, bounds: CrewBounds, tasks: Tasks, aim: Aim, effort: Effort, move_price: float, rng: np.random.Generator
    ) -> None:
        """The `move_price` is in cycles. `aim.stations` is a cap, and the pass also plans for it if it is tight."""
        self._bounds, self._problem, self._aim, self._effort, self._rng = bounds, bounds.problem, aim, effort, rng
        problem, size = bounds.problem, bounds.problem.size
        self._priorities, groups = Priorities(bounds, aim, rng), groups_of(problem)
        self._members = np.zeros((len(groups), size), np.int64)
        for row, (members, *_) in zip(self._members, groups, strict=True):
            row[list(members)] = 1
        self._station = station = new_station(problem, tasks)
        station.cycle, station.window = aim.cycle, min(int(problem.terms.window(aim.cycle)), 1 << 60)

        def ints(length: int = size) -> Ints:
            return np.zeros(length, np.int64)

        current, best = (
            Load(count=0, value=0, order=ints(), slots=ints(), person=ints(len(station.person))) for _ in "ab"
        )
        self._loading = Loading(
            station=station,
            rng=new_rng(rng),
            left=ints(),
            left_count=0,
            worth=np.zeros(size),
            urgency=np.zeros(size),
            home=ints(),
            move_price=move_price * aim.cycle,
            group_left=ints(len(groups)),
            group_price=_MUST * aim.cycle,
            free_people=ints(len(tasks.able)),
            free_count=0,
            person_price=self._priorities.person_price,
            candidates=ints(),
            tried=ints(),
            builds=0,
            current=current,
            best=best,
        )
        rationed = np.array([stations for *_, stations in groups], np.int64)
        self._start = Partial(ints() + NONE, ints(), ints(), np.zeros_like(problem.times), rationed, {}, 0, 0)
        self.layouts: list[Layout] = []

    @property
    def builds(self) -> int:
        return self._loading.builds

    def run(self) -> Iterator[None]:
        """Yields after each load. It ends with the `layouts` that place every task."""
        layer, empty = [self._start], 0
        for number in range(self._aim.stations):
            children: dict[bytes, tuple[float, Partial]] = {}
            for parent in layer:
                for open_slots in self._crews(parent, number, repeats=-(-self._effort.width // len(layer))):
                    if child := self._child(parent, number, open_slots):
                        left = child.station == NONE
                        if not left.any():
                            self.layouts.append(self._layout(child))
                        elif (doubt := self._doubt(child, number + 1)) < children.get(left.tobytes(), [math.inf])[0]:
                            children[left.tobytes()] = doubt, child
                    yield
            layer = [child for _, child in sorted(children.values(), key=lambda each: each[0])[: self._effort.width]]
            empty = 0 if any((child.station == number).any() for child in layer) else empty + 1
            if self.layouts or not layer or (empty and not self._may_wait(number, layer[0])) or empty > _MOST_EMPTY:
                return

    def _may_wait(self, number: int, partial: Partial) -> bool:
        curing = partial.cured.max() > number * self._aim.cycle
        return bool(curing or number < max(self._problem.ruled_stations, self._problem.current_length))

    def _crews(self, parent: Partial, number: int, repeats: int) -> list[int]:
        """Masks of the slots to open: all, or about the share of them that the aim leaves each station."""
        problem, crew, rng = self._problem, self._station.tasks.crew, self._rng
        sides = [side for side in range(problem.side_count) if (number, side) not in problem.closed]
        most, stations = crew * len(sides), self._aim.stations - number
        left = min(self._aim.operators - parent.operators, self._people(parent))
        if self._station.tasks.is_u:
            return [3 * bool(sides and left)] * min(repeats + 1, 4)
        sizes = [min(most, left)] * min(repeats + 1, 4)
        if left < most * stations and self._aim.operators != NO_LIMIT and stations > 1:
            even, least = left // stations, int(parent.cured.max() <= number * self._aim.cycle)
            sizes = sorted(min(max(size, least), most, left) for size in range(even - 1, even + 3))
        masks = []
        for size in sizes:
            half = int(np.clip((size + rng.integers(-1, 3)) // 2, max(size - crew, 0), min(crew, size)))
            counts = [size] if len(sides) < 2 else [half, size - half]
            masks.append(sum((1 << count) - 1 << side * crew for side, count in zip(sides, counts, strict=False)))
        return masks

    def _people(self, parent: Partial) -> int:
        skills = self._problem.terms.skills
        return int(skills.present.sum()) - parent.operators if skills else NO_LIMIT

    def _child(self, parent: Partial, number: int, open_slots: int) -> Partial | None:
        problem, station, loading = self._problem, self._station, self._loading
        self._pose(parent, number, open_slots)
        if loading.left_count and open_slots:
            steps = 1 + self._effort.steps * self._priorities.tasks_for(open_slots.bit_count())
            find_load(loading, steps, self._priorities.heat, self._priorities.noise)
        tasks = station.order[: station.count]
        place, slots, rank = parent.station.copy(), parent.slots.copy(), parent.rank.copy()
        place[tasks], slots[tasks], rank[tasks] = number, station.slots[tasks], np.arange(len(tasks))
        left, rationed = place == NONE, parent.group_stations - (station.group_count > 0)
        if (left & (self._priorities.last <= number)).any() or ((rationed < 1) & (self._members @ left > 0)).any():
            return None
        per_station = problem.operators.per_station
        busy = [slot for slot in range(len(station.person)) if station.busy_slots >> slot & 1]
        staff = parent.staff | {
            number * per_station + slot % per_station: (int(station.person[slot]),) for slot in busy
        }
        home = self._priorities.home
        at_home = (problem.current_station[tasks] == number) & (home[tasks] & ~slots[tasks] == 0)
        moves = parent.moves + int(((problem.current_station[tasks] != NONE) & ~at_home).sum())
        cured = parent.cured if problem.terms.cure is None else station.cured * ~left[:, None]
        return Partial(place, slots, rank, cured, rationed, staff, len(staff), moves)

    def _pose(self, parent: Partial, number: int, open_slots: int) -> None:
        """Sets the kernels' question, on an empty station."""
        problem, station, loading, priorities = self._problem, self._station, self._loading, self._priorities
        left, (before, after) = parent.station == NONE, problem.arcs.T
        station.number, station.open_slots, station.count, station.busy_slots = number, open_slots, 0, 0
        station.slots[:], station.group_count[:], station.cured[:] = 0, 0, parent.cured
        station.waiting[:] = [
            np.bincount(ends[left[others]], minlength=problem.size)
            for ends, others in ((after, before), (before, after))
        ]
        station.allowed[:] = left & (problem.first_station <= number)
        station.allowed[[task for task, stations in problem.allowed_stations.items() if number not in stations]] = 0
        ready = np.flatnonzero(station.allowed & (station.waiting[: 1 + station.tasks.is_u] == 0).any(axis=0))
        loading.left[: len(ready)], loading.left_count = ready, len(ready)
        at_home, due = problem.current_station == number, _MUST * self._aim.cycle * (priorities.last <= number)
        # A task that is late already costs its move wherever it goes.
        pull = loading.move_price * (at_home - 1.0 * (problem.current_station > number))
        loading.worth[:] = priorities.worth(left, number) * priorities.blur() + due + pull
        loading.urgency[:] = priorities.urgency(loading.worth)
        loading.home[:] = priorities.home * at_home * (loading.move_price > 0)
        loading.group_left[:] = self._members @ left * (parent.group_stations == 1)
        start, current = self._bounds.starting_layout, loading.current
        tasks = np.flatnonzero(at_home & left & (loading.move_price > 0))
        tasks = tasks if start is None else tasks[np.argsort(priorities.start_rank[tasks])]
        current.count = len(tasks)
        current.order[: len(tasks)], current.slots[: len(tasks)] = tasks, priorities.home[tasks]
        if problem.terms.skills and open_slots:
            people = self._rng.permutation(np.flatnonzero(self._free(parent)))
            loading.free_people[: len(people)], loading.free_count = people, len(people)
            slots = [slot for slot in range(len(station.person)) if open_slots >> slot & 1]
            station.person[slots] = people[: 1 if station.tasks.is_u else len(slots)]

    def _free(self, partial: Partial) -> NDArray[np.bool_]:
        assert self._problem.terms.skills
        free = self._problem.terms.skills.present.copy()
        free[[person for (person,) in partial.staff.values()]] = False
        return free

    def _doubt(self, child: Partial, stations: int) -> float:
        """Lower is better: how full the operators and stations that are left would have to be."""
        aim, left, skills = self._aim, child.station == NONE, self._problem.terms.skills
        late = int((left & (self._problem.current_station != NONE) & (self._problem.current_station < stations)).sum())
        room = min(aim.operators - child.operators, self._people(child))
        room = min(room, (aim.stations - stations) * self._problem.operators.per_station)
        if self._priorities.operators_for(left) > room or room < 1 or child.moves + late > aim.moves:
            return math.inf
        work = self._priorities.work_left(left, stations)
        if skills:
            free = self._free(child)
            if (skills.usable[free][:, left].sum(axis=0) < self._bounds.needs[left]).any():
                return math.inf
            work += self._priorities.person_price[~free].sum()
        return float(work + self._loading.move_price * (child.moves + late)) / room

    def _layout(self, plan: Partial) -> Layout:
        problem, crew = self._problem, self._station.tasks.crew
        staff = plan.staff if problem.terms.skills else None
        if self._station.tasks.is_u:
            leg = plan.slots >> 1
            return Layout(plan.station, 0 * leg, np.where(leg, -plan.rank, plan.rank), staff, leg=leg)
        side = (plan.slots >> crew > 0).astype(np.int64)
        return Layout(
            plan.station, side, plan.rank, staff, crew=plan.slots >> side * crew if problem.terms.crew else None
        )

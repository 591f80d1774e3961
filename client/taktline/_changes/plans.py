"""Compares two plans: which station is which, who does what, and in which order."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from taktline._changes.fields import Comparison, Difference, number_text, reordered
from taktline._operators import OperatorName
from taktline._station_names import station_label
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Assignment, Placement
from taktline.v1.solving_pb2 import Renumbering

_PLACE = ("station", "side", "operator")


class Place(NamedTuple):
    """An operator of either plan. `station` is 0 at a removed station, and `old_station` at an inserted one."""

    station: int
    old_station: int
    side: int
    number: int


class PlanPair:
    def __init__(
        self, lines: tuple[Line, Line], old: Assignment, new: Assignment, renumbering: Renumbering | None = None
    ) -> None:
        self._lines = lines
        self.old, self.new = ({each.task: each for each in plan.placements} for plan in (old, new))
        self._numbered = any(each.operator > 1 for each in (*old.placements, *new.placements))
        self._forward = _matching(lines, renumbering, {each.station for each in (*old.placements, *new.placements)})
        back = {after: before for before, after in self._forward.items()}
        self.new_places = {
            task: Place(each.station, back.get(each.station, 0), each.side, each.operator or 1)
            for task, each in self.new.items()
        }
        self.old_places = {task: self._old_place(each) for task, each in self.old.items()}
        self.old_work, self.new_work = _work(self.old, self.old_places), _work(self.new, self.new_places)
        self.moved = [task for task, place in self.new_places.items() if self.old_places.get(task, place) != place]

    def _old_place(self, placement: Placement) -> Place:
        """A side that was not known is taken for the one that the task has in the new plan."""
        side = placement.side or self.new.get(placement.task, placement).side
        return Place(self._forward.get(placement.station, 0), placement.station, side, placement.operator or 1)

    def station_name(self, number: int, *, is_new: bool) -> str:
        return station_label(self._lines[is_new].station_names, number)

    def name(self, place: Place, *, is_new: bool) -> str:
        label = self.station_name(place.station if is_new else place.old_station, is_new=is_new)
        return OperatorName(label, place.side, place.number * self._numbered).place

    def staying(self, place: Place) -> list[str]:
        """The tasks that the operator keeps and whose old position is known, in their old order."""
        tasks = self.old_work.get(place, [])
        return [task for task in tasks if self.old[task].position and self.new_places.get(task) == place]

    def new_order(self, place: Place) -> Iterator[Difference]:
        known, new = [task for task in self.staying(place) if self.new[task].position], self.new_work.get(place, [])
        name = self.name(place, is_new=True)
        return reordered(f"placements[{name}].position", (f"order at {name}",), known, new)

    def differences(self, retimed: Collection[str]) -> Iterator[Difference]:
        """A move is one difference, and so is an operator's new order."""
        rest = Comparison({f"Placement.{name}": lambda *_: iter(()) for name in (*_PLACE, "position", "starts")}, {})
        for task in self.new | self.old:
            path, old, new = f"placements[{task}]", self.old.get(task), self.new.get(task)
            before = self.name(self.old_places[task]._replace(side=old.side), is_new=False) if old else ""
            after = self.name(self.new_places[task], is_new=True) if new else ""
            if old is None or new is None:
                yield Difference(path, (f"place of task {task}",), before, after)
                continue
            if self.old_places[task] != self.new_places[task] or old.side != new.side:
                field = next((name for name in _PLACE if getattr(old, name) != getattr(new, name)), "station")
                yield Difference(f"{path}.{field}", (f"place of task {task}",), before, after)
            for each in rest.differences(old, new):
                # The times that a plan was made for are mostly the line's own.
                if not each.path.startswith("times[") or (old.times and new.times and task not in retimed):
                    yield each.within(path, f"task {task} in the plan")
        for place in self.new_work:
            yield from self.new_order(place)
        yield from self._given_in_one("position", "order")
        yield from self._given_in_one("starts", "start times")
        for place in self.new_work:
            yield from self.new_starts(place)

    def new_starts(self, place: Place) -> Iterator[Difference]:
        """Of the tasks that the operator keeps. A task that moves starts at another time as a matter of course."""
        stay = [task for task in self.new_work.get(place, []) if self.old_places.get(task) == place]
        timed = [task for task in stay if self.old[task].starts and self.new[task].starts]
        if shifted := [task for task in timed if _starts(self.old[task]) != _starts(self.new[task])]:
            name = self.name(place, is_new=True)
            texts = ("; ".join(f"{task} at {_starts(plan[task])}" for task in shifted) for plan in (self.old, self.new))
            yield Difference(f"placements[{name}].starts", (f"start times at {name}",), *texts)

    def _given_in_one(self, field: str, title: str) -> Iterator[Difference]:
        both = [task for task in self.new if task in self.old]
        old, new = ({task for task in both if getattr(plan[task], field)} for plan in (self.old, self.new))
        if old != new:
            texts = (f"given for {len(tasks)} of {len(both)} tasks" for tasks in (old, new))
            yield Difference(f"placements.{field}", (title,), *texts)


def _starts(placement: Placement) -> str:
    starts = {model: number_text(round(start, 6)) for model, start in sorted(placement.starts.items())}
    if len(set(starts.values())) == 1:
        return min(starts.values())
    return ", ".join(f"{start} ({model})" for model, start in starts.items())


def _work(placements: dict[str, Placement], places: dict[str, Place]) -> dict[Place, list[str]]:
    work: dict[Place, list[str]] = defaultdict(list)
    for task in sorted(placements, key=lambda task: (places[task], placements[task].position)):
        work[places[task]].append(task)
    return dict(work)


def _matching(lines: tuple[Line, Line], renumbering: Renumbering | None, used: set[int]) -> dict[int, int]:
    """The new number of each old station that stays. One that is only renamed is the same station."""
    if renumbering and (renumbering.inserted or renumbering.removed):
        numbers = range(1, max(used, default=0) + len(renumbering.inserted) + len(renumbering.removed) + 1)
        kept = (sorted(set(numbers) - set(left_out)) for left_out in (renumbering.removed, renumbering.inserted))
        return dict(zip(*kept, strict=False))
    if not all(line.station_names for line in lines):
        return {number: number for number in used}
    old, new = (
        {
            station_label(line.station_names, number): number
            for number in {*used, *range(1, len(line.station_names) + 1)}
        }
        for line in lines
    )
    unmatched = {number for name, number in new.items() if name not in old}
    return {number: new.get(name, number) for name, number in old.items() if name in new or number in unmatched}

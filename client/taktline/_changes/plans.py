"""Compares two plans: which station is which, who does what, and in which order."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from taktline._changes.fields import Comparison, Difference, number_text, reordered
from taktline._operators import OperatorName
from taktline._station_names import station_label
from taktline._text import listing
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import LEG_IN, LEG_OUT, Assignment, Placement
from taktline.v1.solving_pb2 import Renumbering

_PLACE = ("station", "side", "operator")
_BY_OPERATOR = ("position", "starts", "joint_placements")


class Place(NamedTuple):
    """An operator of either plan. `station` is 0 at a removed station, and `old_station` at an inserted one."""

    station: int
    old_station: int
    side: int
    number: int


class Duty(NamedTuple):
    """One operator's part in a task."""

    position: int
    people: Sequence[str]


Teams = dict[str, dict[Place, Duty]]  # by task, with its first operator first


class PlanPair:
    def __init__(
        self, lines: tuple[Line, Line], old: Assignment, new: Assignment, renumbering: Renumbering | None = None
    ) -> None:
        self._lines = lines
        self.old, self.new = ({each.task: each for each in plan.placements} for plan in (old, new))
        self._numbered = any(each.operator > 1 or each.joint_placements for each in (*old.placements, *new.placements))
        self._forward = _matching(lines, renumbering, {each.station for each in (*old.placements, *new.placements)})
        back = {after: before for before, after in self._forward.items()}
        self.new_places = {
            task: Place(each.station, back.get(each.station, 0), each.side, each.operator or 1)
            for task, each in self.new.items()
        }
        self.old_places = {task: self._old_place(each) for task, each in self.old.items()}
        self.old_teams, self.new_teams = _teams(self.old, self.old_places), _teams(self.new, self.new_places)
        self.old_work, self.new_work = _work(self.old, self.old_teams), _work(self.new, self.new_teams)
        self.moved = [task for task in self.new if task in self.old and (self.leavers(task) or self.changes_leg(task))]

    def leavers(self, task: str) -> list[Place]:
        """The operators who did the task, and do it no more."""
        return [place for place in self.old_teams.get(task, ()) if place not in self.new_teams.get(task, ())]

    def joiners(self, task: str) -> list[Place]:
        return [place for place in self.new_teams.get(task, ()) if place not in self.old_teams.get(task, ())]

    def changes_leg(self, task: str) -> bool:
        legs = {plan[task].leg for plan in (self.old, self.new) if task in plan}
        return legs == {LEG_IN, LEG_OUT}

    def _old_place(self, placement: Placement) -> Place:
        """A side that was not known is taken for the one that the task has in the new plan."""
        side = placement.side or self.new.get(placement.task, placement).side
        return Place(self._forward.get(placement.station, 0), placement.station, side, placement.operator or 1)

    def station_name(self, number: int, *, is_new: bool) -> str:
        return station_label(self._lines[is_new].station_names, number)

    def name(self, place: Place, *, is_new: bool) -> str:
        label = self.station_name(place.station if is_new else place.old_station, is_new=is_new)
        return OperatorName(label, place.side, place.number * self._numbered).place

    def team_name(self, team: Sequence[Place], *, is_new: bool) -> str:
        """Such as 'station 2, operator 1 with 3', for operators of one side."""
        partners = listing([str(place.number) for place in team[1:]]) if team[1:] else ""
        return self.name(team[0], is_new=is_new) + f" with {partners}" * bool(partners)

    def staying(self, place: Place) -> list[str]:
        """The tasks that the operator keeps and whose old position is known, in their old order."""
        tasks = [task for task in self.old_work.get(place, []) if self.old_teams[task][place].position]
        return [task for task in tasks if place in self.new_teams.get(task, ())]

    def new_order(self, place: Place) -> Iterator[Difference]:
        known = [task for task in self.staying(place) if self.new_teams[task][place].position]
        new, name = self.new_work.get(place, []), self.name(place, is_new=True)
        return reordered(f"placements[{name}].position", (f"order at {name}",), known, new)

    def differences(self, retimed: Collection[str]) -> Iterator[Difference]:
        """A move is one difference, and so is an operator's new order."""
        rest = Comparison({f"Placement.{name}": lambda *_: iter(()) for name in (*_PLACE, *_BY_OPERATOR)}, {})
        for task in self.new | self.old:
            path, old, new = f"placements[{task}]", self.old.get(task), self.new.get(task)
            team = [place._replace(side=old.side) for place in self.old_teams[task]] if old else []
            before = self.team_name(team, is_new=False) if old else ""
            after = self.team_name(list(self.new_teams[task]), is_new=True) if new else ""
            if old is None or new is None:
                yield Difference(path, (f"place of task {task}",), before, after)
                continue
            if self.old_places[task] != self.new_places[task] or old.side != new.side:
                field = next((name for name in _PLACE if getattr(old, name) != getattr(new, name)), "station")
                yield Difference(f"{path}.{field}", (f"place of task {task}",), before, after)
            elif self.leavers(task) or self.joiners(task):
                yield Difference(f"{path}.joint_placements.operator", (f"place of task {task}",), before, after)
            elif (partners := _partners(old)) != (others := _partners(new)):
                yield Difference(f"{path}.joint_placements.people", (f"partners for task {task}",), partners, others)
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
        stay = [task for task in self.new_work.get(place, []) if place in self.old_teams.get(task, ())]
        changed = [task for task in stay if self.old[task] != self.new[task]]
        timed = [task for task in changed if self.old[task].starts and self.new[task].starts]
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


def _partners(placement: Placement) -> str:
    return ", ".join(person for joint in placement.joint_placements for person in joint.people)


def _teams(placements: dict[str, Placement], places: dict[str, Place]) -> Teams:
    teams: Teams = {}
    for task, placement in placements.items():
        teams[task] = {places[task]: Duty(placement.position, placement.people)}
        for joint in placement.joint_placements:
            teams[task][places[task]._replace(number=joint.operator)] = Duty(joint.position, joint.people)
    return teams


def _work(placements: dict[str, Placement], teams: Teams) -> dict[Place, list[str]]:
    """On a U, the way out follows the way in."""
    duties = [
        (place, placements[task].leg == LEG_OUT, duty.position, task)
        for task, team in teams.items()
        for place, duty in team.items()
    ]
    work: dict[Place, list[str]] = defaultdict(list)
    for place, *_, task in sorted(duties, key=lambda duty: duty[:3]):
        work[place].append(task)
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

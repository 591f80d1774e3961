"""Works out which tasks each of a skill matrix's subjects stands for: a task, a station or a skill."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, cached_property

from taktline._station_names import station_label
from taktline._text import listed, nearest
from taktline.files.building.draft import Draft
from taktline.files.building.term_names import loosely, name_words
from taktline.files.cells.addresses import Address
from taktline.files.cells.quoting import unquote
from taktline.files.cells.remedies import Remedy
from taktline.files.detection.ids import Ids
from taktline.files.detection.skill_tables import SUBJECTS, Label, SkillTable
from taktline.files.words.station_cells import KnownStations, read_numbered, split_side
from taktline.v1.plan_pb2 import Assignment

_STATION_PREFIXES = ("s", "st", "stn", "op", "ws")
_MOST_SUGGESTIONS = 20

# Today's plan, and the names of its stations.
Today = tuple[Assignment, Sequence[str]]


class Subjects:
    def __init__(self, draft: Draft, ids: Ids, today: Callable[[], Today]) -> None:
        self._draft, self._ids, self._today = draft, ids, cache(today)
        self.tasks_of = cache(self._tasks_of)

    def knows(self, text: str) -> bool:
        return any(self.tasks_of(kind, text) for kind in SUBJECTS)

    def kind_of(self, table: SkillTable, address: Address) -> str:
        """Empty where that is unclear, which is then a problem."""
        known = {kind: sum(bool(self.tasks_of(kind, one.text)) for one in table.subjects) for kind in SUBJECTS}
        likeliest = [kind for kind in SUBJECTS if known[kind] == max(known.values())]
        if table.titled == "station" or (table.titled and 2 * known[table.titled] >= len(table.subjects)):
            return table.titled
        if len(likeliest) == 1 or not any(known.values()):
            return likeliest[0] if any(known.values()) else table.titled or "task"
        kinds = " or ".join(f"{kind}s" for kind in likeliest)
        remedies = [Remedy("skills_by", kind) for kind in likeliest]
        self._draft.problems.add(
            f"{listed(one.text for one in table.subjects[:3])} could be {kinds}", address, *remedies
        )
        return ""

    def needed(self, kind: str, labels: list[Label], address: Address) -> dict[str, list[str]]:
        """By task, the subjects that a person must all have. It lacks the tasks that the matrix lets nobody do."""
        if kind == "station" and not self._today()[0].placements:
            self._draft.problems.add("skills by station need today's plan: give --stations-from PLAN", address)
            return {}
        if kind == "skill" and not self._by_skill:
            self._draft.problems.add("no task needs a skill: give the task table a column 'Skill'", address)
            return {}
        needed: dict[str, list[str]] = defaultdict(list)
        self._refuse_unknown(kind, [label for label in labels if not self.tasks_of(kind, label.text)])
        for label in labels:
            for task in self.tasks_of(kind, label.text):
                if label.text in needed[task] or (kind == "task" and needed[task]):
                    self._draft.problems.add(f"{kind} {label.text} has its skills twice: keep one", label.address)
                needed[task].append(label.text)
        if kind != "skill":
            return dict(needed)
        return {
            task.id: needed[task.id]
            for task in self._draft.line.tasks
            if _words(*task.skills) <= _words(*needed[task.id])
        }

    def _tasks_of(self, kind: str, text: str) -> list[str]:
        if kind == "station":
            return self._at_station(text)
        if kind == "skill":
            return sorted(set.intersection(*(self._by_skill.get(word, set()) for word in _words(text) or [""])))
        task = self._ids.find(text) or self._ids.find(unquote(text))
        named = self._by_name.get(loosely(text), [])
        return [task] if task else named * (len(named) == 1)

    def _at_station(self, text: str) -> list[str]:
        plan, names = self._today()
        number, side = 0, 0
        for name, its_side in ((text, 0), split_side(text)) if names else ():
            with suppress(ValueError):
                number, side = (number, side) if number else (KnownStations(names).number(name), its_side)
        cell = None if names else read_numbered(text)
        if cell and (cell.name.isdecimal() or cell.prefix in _STATION_PREFIXES):
            number, side = cell.number, cell.side
        return [one.task for one in plan.placements if one.station == number and side in (0, one.side)]

    @cached_property
    def _by_name(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for task in self._draft.line.tasks:
            for text in (task.name, f"{task.id} {task.name}") if task.name else ():
                found[loosely(text)].append(task.id)
        return found

    @cached_property
    def _by_skill(self) -> dict[str, set[str]]:
        found = defaultdict(set)
        for task in self._draft.line.tasks:
            for word in _words(*task.skills):
                found[word].add(task.id)
        return found

    def _refuse_unknown(self, kind: str, labels: list[Label]) -> None:
        tasks = self._draft.line.tasks
        if kind == "station":
            plan, names = self._today()
            known = [station_label(names, number) for number in sorted({one.station for one in plan.placements})]
        elif kind == "skill":
            known = sorted({skill for task in tasks for skill in task.skills})
        else:
            known = [*(task.id for task in tasks), *(task.name for task in tasks if task.name)]
        for number, (text, address) in enumerate(labels):
            if kind == "task" and len(same := self._by_name.get(loosely(text), [])) > 1:
                self._draft.problems.add(f"the tasks {listed(same)} are all called {text}: write the id", address)
                continue
            close = nearest(text, known) if number < _MOST_SUGGESTIONS else ""
            fault = {"task": "does not exist", "station": "has no task in the plan", "skill": "no task needs"}[kind]
            hint = f" (did you mean {close}?)" if close else f": the {kind}s are {listed(known, 6)}"
            self._draft.problems.add(f"the skills are for {kind} {text}, which {fault}{hint}", address)


def _words(*skills: str) -> set[str]:
    """A task's cell is split at spaces too, so a skill of several words is matched word by word."""
    return {word for skill in skills for word in name_words(loosely(skill))}

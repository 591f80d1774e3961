"""Compares two lines: the fields whose meaning depends on another field."""

from collections.abc import Iterator, Sequence
from itertools import repeat, zip_longest

from taktline._changes.fields import Comparison, Difference, by_key, number_text
from taktline._text import listed
from taktline.v1.line_pb2 import Line, SetUps, Task
from taktline.v1.people_pb2 import Person


def model_names(line: Line) -> list[str]:
    return [model.name for model in line.models] or ["default"]


def describe_tasks(added: Sequence[str], dropped: Sequence[str], retimed: Sequence[str]) -> str:
    """Such as 'Tasks added: a, b. Tasks retimed: c.', or nothing."""
    lists = {"added": added, "dropped": dropped, "retimed": retimed}
    return " ".join(f"Tasks {what}: {listed(tasks, 30)}." for what, tasks in lists.items() if tasks)


class LinePair:
    def __init__(self, old: Line, new: Line) -> None:
        self.old, self.new = old, new
        self.old_tasks, self.new_tasks = ({task.id: task for task in line.tasks} for line in (old, new))
        self._models = model_names(old), model_names(new)
        if len(self._models[0]) == len(self._models[1]) == 1:  # The only model is the same under any name.
            self._models = self._models[1], self._models[1]
        self.added = [task for task in self.new_tasks if task not in self.old_tasks]
        self.dropped = [task for task in self.old_tasks if task not in self.new_tasks]
        self.retimed = [
            task.id
            for task in self.new_tasks.values()
            if task.id in self.old_tasks and any(self._times(self.old_tasks[task.id], task))
        ]
        self.comparison = Comparison(
            special={
                "Task.times": self._times,
                "Person.tasks": _skills,
                "Person.paces": lambda old, new: _skill_values(old, new, "paces", "pace at task", 100),
                "Person.times": lambda old, new: _skill_values(old, new, "times", "time for task", 0),
                "SetUps.to_tasks": _next_tasks,
                "SetUps.times": lambda old, new: _set_ups(old, new, "times", "time to"),
                "SetUps.return_times": lambda old, new: _set_ups(old, new, "return_times", "return time to"),
            },
            wording={},
        )

    @property
    def changes_all_sheets(self) -> bool:
        """Whether a term differs that any work sheet may show."""
        fields = ("time_unit", "overrun", "service_level", "walks")
        differs = any(getattr(self.old, name) != getattr(self.new, name) for name in fields)
        return differs or self._models[0] != self._models[1]

    def _times(self, old: Task, new: Task) -> Iterator[Difference]:
        """By model. Times that no model has a name for go by their place in the list."""
        if self._models[0] == self._models[1] and old.times == new.times:
            return
        before, after = (
            {
                models[index] if index < len(models) else str(index + 1): number_text(time)
                for index, time in enumerate(task.times)
            }
            for task, models in zip((old, new), self._models, strict=True)
        )
        for model in after | before:
            if (one := before.get(model, "0")) != (other := after.get(model, "0")):
                subject = "time" if len(after | before) == 1 else f"time on {model}"
                yield Difference(f"times[{model}]", (subject,), one, other)


def _skills(old: Person, new: Person) -> Iterator[Difference]:
    return by_key("tasks", "skill at task", *(dict.fromkeys(each.tasks, "yes") for each in (old, new)))


def _skill_values(old: Person, new: Person, field: str, title: str, usual: float) -> Iterator[Difference]:
    """By task, since the lists run side by side in any order."""
    before, after = (
        {
            task: number_text(value)
            for task, value in zip(each.tasks, getattr(each, field) or repeat(usual), strict=False)
            if value
        }
        for each in (old, new)
    )
    both = set(old.tasks) & set(new.tasks)
    return by_key(field, title, *({task: each[task] for task in each.keys() & both} for each in (before, after)))


def _next_tasks(old: SetUps, new: SetUps) -> Iterator[Difference]:
    gone, come = set(old.to_tasks) - set(new.to_tasks), set(new.to_tasks) - set(old.to_tasks)
    if gone or come:
        yield Difference("to_tasks", ("next tasks",), ", ".join(sorted(gone)), ", ".join(sorted(come)))


def _set_ups(old: SetUps, new: SetUps, field: str, title: str) -> Iterator[Difference]:
    before, after = (
        {str(task): number_text(time) for task, time in zip_longest(each.to_tasks, getattr(each, field)) if time}
        for each in (old, new)
    )
    return by_key(field, title, before, after)

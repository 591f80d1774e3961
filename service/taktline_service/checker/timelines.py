"""A plan's times, model by model."""

from collections.abc import Iterator
from typing import NamedTuple

from taktline_service.checker.plan_index import PlanIndex


class Timeline(NamedTuple):
    """The tasks that take time on one model. `when` is how a message names it."""

    model: str
    when: str
    times: dict[str, int]
    start: dict[str, int]
    finish: dict[str, int]
    end: int  # the latest finish


def timelines_of(indexed: PlanIndex, no_sharing: bool) -> Iterator[Timeline]:
    """Without sharing, the first holds the times that are reserved on all models, and names none."""
    several = len(indexed.times) > 1
    if no_sharing and several:
        start: dict[str, int] = {}
        for starts in indexed.starts.values():
            start |= {task: max(time, start.get(task, time)) for task, time in starts.items()}
        longest = {task: max(times.get(task, 0) for times in indexed.times.values()) for task in start}
        finish = {task: time + longest[task] for task, time in start.items()}
        yield Timeline("", "without sharing, ", longest, start, finish, max(finish.values(), default=0))
        if all(starts.items() <= start.items() for starts in indexed.starts.values()):
            return  # each model's work lies within the reserved times
    for model, starts in indexed.starts.items():
        times = indexed.times[model]
        finish = {task: time + times[task] for task, time in starts.items()}
        yield Timeline(
            model, f"on {model}, " if several else "", times, starts, finish, max(finish.values(), default=0)
        )

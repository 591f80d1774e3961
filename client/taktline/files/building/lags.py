"""Keeps the lags of links, as in 1FS+120, as cure times of the earlier tasks."""

from collections import Counter, defaultdict

from taktline._text import listed
from taktline.files.building.draft import Draft
from taktline.files.building.times import Times
from taktline.files.cells.problems import Note
from taktline.files.cells.remedies import Guess


def keep_lags(draft: Draft, note: Note) -> None:
    """A cure holds up all of a task's successors, so its longest lag counts."""
    lags: dict[str, list[float]] = defaultdict(list)
    for (before, _), (text, address) in draft.lags.items():
        times = Times([(text, "")], ",", "", note, draft.line.time_unit)
        try:
            if times.unit and not draft.line.time_unit:
                raise ValueError("has a unit, while the task times have none: give --time-unit")
            lags[before].append(times.read(text, draft.line.time_unit))
        except ValueError as error:
            draft.problems.add(f"the lag '{text}' after task {before} {error}", address)
    if not lags:
        return
    note(f"Lags, as in 3FS+1, were read as the cure times of {listed(lags)}.")
    successors = Counter(before for task in draft.tasks.values() for before in task.predecessors)
    if uneven := [task for task, own in lags.items() if own.count(max(own)) < successors[task]]:
        text = f"The links from {listed(uneven)} have different lags. All of a task's successors wait for its longest."
        draft.guesses.append(Guess(text))
    for task, own in lags.items():
        draft.tasks[task].cure_time = max(draft.tasks[task].cure_time, *own)

"""Keeps the lags of links, as in 1FS+120, as cure times of the earlier tasks."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection

from taktline._text import listed
from taktline.files.building.draft import Draft
from taktline.files.building.times import Times
from taktline.files.cells.problems import Note
from taktline.files.cells.remedies import Guess
from taktline.files.detection.table import Table


def keep_lags(draft: Draft, note: Note) -> None:
    """A cure holds up all of a task's successors, so its longest lag counts."""
    lags: dict[str, list[float]] = defaultdict(list)
    for (before, _), (text, address) in draft.lags.items():
        times = Times([(text, "")], ",", "", note, draft.line.time_unit)
        try:
            if times.unit and not draft.line.time_unit:
                raise ValueError("has a unit, while the task times have none: give --time-unit")
            if not any(draft.tasks[before].times):
                raise ValueError(f"cannot be kept, since task {before} takes no time: put it on the link before")
            lag = times.read(text, draft.line.time_unit)
            lags[before].append(lag)
        except ValueError as error:
            draft.problems.add(f"the lag '{text}' after task {before} {error}", address)
    if not lags:
        return
    text = f"Lags, as in 3FS+1, were read as the cure times of {listed(lags)}: their successors wait that long."
    draft.guesses.append(Guess(text))
    successors = Counter(before for task in draft.tasks.values() for before in task.predecessors)
    if uneven := [task for task, own in lags.items() if own.count(max(own)) < successors[task]]:
        text = f"The links from {listed(uneven)} have different lags. All of a task's successors wait for its longest."
        draft.guesses.append(Guess(text))
    for task, own in lags.items():
        draft.tasks[task].cure_time = max(draft.tasks[task].cure_time, *own)


def doubt_lag_columns(draft: Draft, table: Table, settled: Collection[int]) -> None:
    """A column does not say to which of a row's links its lag belongs, so the result says that it is not kept."""
    for column, title in enumerate(table.titles):
        is_lag = column not in settled and re.match(r"(time )?lags?\b", title, re.IGNORECASE)
        if is_lag and any(re.search("[1-9]", text) for text in table.values(column)):
            guess = Guess(f"The lags under '{title}' are not kept: write each in its link, as in 3FS+120.")
            draft.guesses += [guess] * (guess not in draft.guesses)

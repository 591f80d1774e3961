"""Reads the literature's tagged benchmark files (.alb, and the two-sided sets)."""

import io
import re
from collections.abc import Callable
from functools import cache

from taktline._limits import MAX_ARCS, MAX_SET_UPS, MAX_TASKS
from taktline.files.building.draft import Draft
from taktline.files.building.set_ups import SetUpTimes
from taktline.files.cells.problems import LineFileError, Problems
from taktline.files.cells.sheet import Row
from taktline.files.cells.sizes import too_many, too_many_set_ups
from taktline.files.numbers import parse_count, parse_time
from taktline.v1.line_pb2 import Line

_STATION_TAGS = ("<mated-station number>", "<number of stations>")
_SET_UP_TAGS = ("<setup times forward>", "<setup times backward>")
_SET_UP = re.compile(r"([^\s,:]+)\s*[,\s]\s*([^\s,:]+)\s*:\s*(\S+)")
_TAGS = (
    "<number of tasks>",
    "<cycle time>",
    *_STATION_TAGS,
    "<order strength>",
    "<task times>",
    "<task directions>",
    "<precedence relations>",
)


def read_tagged(text: str) -> Line:
    """Reads a text that starts with a tag."""
    draft = Draft()
    problems = draft.problems
    # What follows the end is no part of the line, and may be its answer.
    if end := re.search(r"<end>", text, re.IGNORECASE):
        text = text[: end.start()]
    if text.count(":") > 2 * MAX_SET_UPS:
        raise too_many_set_ups()
    set_ups = _SetUpSections(problems)
    sections = _split_sections(text, set_ups, problems)
    if not end:
        problems.add("there is no <end> tag, so the file may be cut short")

    for row, task, time in _pairs(sections["<task times>"], "a task and its time", problems):
        if draft.add_task(task, row):
            draft.tasks[task].times.append(draft.time(task, time, row))
    for row, task, side in _pairs(sections["<task directions>"], "a task and its side", problems):
        draft.line.two_sided = True
        draft.set_side(task, side, row)
    arcs = [
        Row(row.number, " ".join(row.cells).replace(",", " ").split()) for row in sections["<precedence relations>"]
    ]
    for row, before, after in _pairs(arcs, "two tasks, such as 1,2", problems):
        draft.add_arc(before, after, row)
    for task, (_, row) in set_ups.tasks.items():
        draft.exists(task, "the set-up names task", row)
    set_ups.times.move_to(draft.line)

    if (cycle_time := _value(sections, "<cycle time>", parse_time, problems)) is not None:
        draft.line.cycle_time = cycle_time
    for tag in _STATION_TAGS:
        if (stations := _value(sections, tag, parse_count, problems)) is not None:
            draft.line.stations = int(stations)
    count = _value(sections, "<number of tasks>", parse_count, problems)
    if count is not None and count != len(sections["<task times>"]):
        problems.add(f"<number of tasks> is {count}, but <task times> lists {len(sections['<task times>'])}")
    return draft.finish()


class _SetUpSections:
    """Takes each row as it comes, since there may be millions."""

    def __init__(self, problems: Problems) -> None:
        self.times = SetUpTimes()
        self.tasks: dict[str, tuple[str, int]] = {}  # one copy of each id, and the first row that names it
        self._problems, self._parse = problems, cache(parse_time)

    def add(self, content: str, row: int, *, is_return: bool) -> None:
        if not (match := _SET_UP.fullmatch(content)):
            self._problems.add(f"expected two tasks and a time, such as 1,2:5, but found '{content[:100]}'", row)
            return
        before, after, text = match.groups()
        before, after = self.tasks.setdefault(before, (before, row))[0], self.tasks.setdefault(after, (after, row))[0]
        if len(self.tasks) > MAX_TASKS:
            raise too_many("tasks")
        try:
            if not self.times.add(before, after, self._parse(text), is_return=is_return):
                self._problems.add(f"the set-up from task {before} to task {after} has two times: keep one", row)
        except LineFileError:
            raise
        except ValueError as error:
            self._problems.add(f"the set-up has the time '{text}', which {error}", row)


def _split_sections(text: str, set_ups: _SetUpSections, problems: Problems) -> dict[str, list[Row]]:
    sections: dict[str, list[Row]] = {tag: [] for tag in _TAGS}
    section: list[Row] = []
    tag, what, most = "", "tasks", MAX_TASKS
    lines = io.TextIOWrapper(io.BytesIO(text.encode()), encoding="utf-8")
    for number, content in enumerate(map(str.strip, lines), 1):
        if content.startswith("<"):
            # Passing over a section could drop a constraint.
            if (tag := content.lower()) not in (*sections, *_SET_UP_TAGS):
                problems.add(f"the section {content} is not supported", number)
            section = sections.get(tag, [])
            # An arc may be repeated.
            what, most = ("tasks", MAX_TASKS) if tag.startswith("<task ") else ("precedence arcs", 2 * MAX_ARCS)
        elif content and tag in _SET_UP_TAGS:
            set_ups.add(content, number, is_return=tag == _SET_UP_TAGS[1])
        elif content:
            section.append(Row(number, content.split()))
            if len(section) > most:
                problems.raise_any()
                raise too_many(what)
    return sections


def _pairs(rows: list[Row], expected: str, problems: Problems) -> list[tuple[int, str, str]]:
    for row in rows:
        if len(row.cells) != 2:
            problems.add(f"expected {expected}, but found '{' '.join(row.cells)}'", row.number)
    return [(row.number, row.cells[0], row.cells[1]) for row in rows if len(row.cells) == 2]


def _value(sections: dict[str, list[Row]], tag: str, parse: Callable[[str], float], problems: Problems) -> float | None:
    if not sections[tag]:
        return None
    text = " ".join(cell for row in sections[tag] for cell in row.cells)
    try:
        return parse(text)
    except ValueError as error:
        problems.add(f"{tag} is '{text}', which {error}", sections[tag][0].number)
        return None

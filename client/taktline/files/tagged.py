"""Reads the literature's tagged benchmark files (.alb, and the two-sided sets)."""

from collections.abc import Callable

from taktline._limits import MAX_ARCS, MAX_TASKS
from taktline.files.draft import Draft
from taktline.files.numbers import parse_count, parse_time
from taktline.files.problems import Problems
from taktline.files.sheet import Row
from taktline.files.sizes import too_many
from taktline.v1.line_pb2 import Line

_STATION_TAGS = ("<mated-station number>", "<number of stations>")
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
    sections = _split_sections(text, problems)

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

    if (cycle_time := _value(sections, "<cycle time>", parse_time, problems)) is not None:
        draft.line.cycle_time = cycle_time
    for tag in _STATION_TAGS:
        if (stations := _value(sections, tag, parse_count, problems)) is not None:
            draft.line.stations = int(stations)
    count = _value(sections, "<number of tasks>", parse_count, problems)
    if count is not None and count != len(sections["<task times>"]):
        problems.add(f"<number of tasks> is {count}, but <task times> lists {len(sections['<task times>'])}")
    return draft.finish()


def _split_sections(text: str, problems: Problems) -> dict[str, list[Row]]:
    sections: dict[str, list[Row]] = {tag: [] for tag in _TAGS}
    section: list[Row] = []
    what, most = "tasks", MAX_TASKS
    for number, content in enumerate(map(str.strip, text.splitlines()), 1):
        if content.lower() == "<end>":
            return sections
        if content.startswith("<"):
            # Passing over a section could drop a constraint.
            if content.lower() not in sections:
                problems.add(f"the section {content} is not supported", number)
            section = sections.get(content.lower(), [])
            # An arc may be repeated.
            what, most = (
                ("tasks", MAX_TASKS) if content.lower().startswith("<task ") else ("precedence arcs", 2 * MAX_ARCS)
            )
        elif content:
            section.append(Row(number, content.split()))
            if len(section) > most:
                problems.raise_any()
                raise too_many(what)
    problems.add("there is no <end> tag, so the file may be cut short")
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

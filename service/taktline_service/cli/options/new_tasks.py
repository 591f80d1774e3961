"""An engineering change in the command: `--tasks`, and what is lost without it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from pathlib import Path

from taktline._changes.lines import model_names
from taktline._diff import diff
from taktline._task_change import NOT_TERMS, read_tasks, with_tasks
from taktline._text import count, listing
from taktline.errors import InvalidInputError
from taktline.files import LineFile, ReadOptions, Upload, read_line_file, with_terms
from taktline.files.line_file import TermKeywords
from taktline.files.own.saved_request import embed_request
from taktline.v1.diff_pb2 import Snapshot
from taktline.v1.line_pb2 import Line

# These options speak of the changed line. All others say how to read the new list.
_FOR_THE_LINE = ("rules", *TermKeywords.__annotations__)


@dataclass(frozen=True, kw_only=True)
class ChangedFile(LineFile):
    """The new list as it was read, with today's rules, terms, settings and plan."""

    starting_line: Line | None


def read_changed(today: Path, tasks: Path, options: ReadOptions, on_note: Callable[[str], None]) -> ChangedFile:
    said: set[str] = set()

    def note(text: str) -> None:
        if text not in said:
            said.add(text)
            on_note(text)

    for_line = {name: getattr(options, name) for name in _FOR_THE_LINE}
    saved = read_line_file(today, on_note=note)
    try:
        for_list = replace(options, **{name: getattr(ReadOptions(), name) for name in for_line})
        table = read_tasks(tasks, for_list, list(options.demand) or model_names(saved.line))
    except InvalidInputError as error:
        raise InvalidInputError(
            each._replace(description=f"--tasks {tasks.name}: {each.description}") for each in error.violations
        ) from None
    notes, about_terms = list[str](), list[str]()
    request = with_tasks(saved, table, on_note=notes.append)
    with_terms(request.line, on_note=about_terms.append)  # The flags may yet put those columns in force.
    for text in notes:
        if text not in about_terms:
            note(text)
    # The flags then do to the changed line just what they do to any saved one.
    as_saved = Upload(today.name, embed_request("<head></head>", request).encode())
    changed = read_line_file(as_saved, ReadOptions(**for_line), on_note=note)
    parts = {field.name: getattr(table, field.name) for field in fields(table)}
    parts |= {"line": changed.line, "starting_plan": changed.starting_plan, "options": changed.options}
    return ChangedFile(**parts, starting_line=request.starting_line if request.HasField("starting_line") else None)


def describe_unused(plan: Path, file: Path, line: Line) -> str:
    """What a saved workbook or report holds beside its plan, and the line lacks. Empty for any other plan file."""
    try:
        saved = None if plan.suffix.lower() in (".csv", ".json") else read_line_file(plan)
    except InvalidInputError:
        return ""
    if saved is None or saved.options is None:
        return ""
    changes = diff(Snapshot(line=saved.line), Snapshot(line=line)).changes
    lost = [re.split(r"[.\[]", change.path)[1] for change in changes if change.before not in ("", "0", "no")]
    names = [count(lost.count("rules"), "rule")] * ("rules" in lost)
    names += [name.replace("_", " ") for name in dict.fromkeys(lost) if name not in NOT_TERMS]
    had_demand, has_demand = (any(model.demand_share for model in each.models) for each in (saved.line, line))
    names += ["demand"] * (had_demand and not has_demand)
    if not names:
        return ""
    remedy = f"To keep all that with a new list of tasks, write: {plan.name} --tasks {file.name}"
    return f"{plan.name} gives only its plan here. Not used: its {listing(names)}. {remedy}"

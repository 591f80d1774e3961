"""Takes the line out of a file that Taktline wrote, or says what to pass where the file has none."""

import json
import re
from itertools import product
from typing import NamedTuple

from taktline.files.building.draft import Draft
from taktline.files.cells.problems import LineFileError, Note, unreadable
from taktline.files.cells.sheet import Sheet, refuse_excess
from taktline.files.formats.text import decode_leniently
from taktline.files.line_file import ReadOptions
from taktline.files.own.plan_csv import plan_columns
from taktline.files.own.plan_sheets import (
    AS_SAVED,
    ASSIGNMENT,
    MODELS,
    PEOPLE,
    RULES,
    SCHEDULE,
    SET_UPS,
    SETTINGS,
    SKILLS,
    STATIONS,
    SUMMARY,
    TASKS,
    WALKING,
)
from taktline.files.own.saved_request import embedded_request
from taktline.files.own.workbook_line import holds_line, read_workbook
from taktline.v1.plan_pb2 import Assignment
from taktline.v1.solving_pb2 import SolveOptions, SolveRequest


class Saved(NamedTuple):
    draft: Draft
    request: SolveRequest

    @property
    def plan(self) -> Assignment | None:
        return self.request.starting_plan if self.request.starting_plan.placements else None

    @property
    def options(self) -> SolveOptions:
        return self.request.options


def read_own_text(name: str, data: bytes) -> Saved | None:
    """None for any file but a report."""
    if request := embedded_request(data):
        return Saved(Draft(request.line), request)
    if re.match(rb"(\xef\xbb\xbf)?\s*\{", data) and re.search(rb'"(status|valid|placements|points)"\s*:', data):
        try:
            fields = set(json.loads(decode_leniently(data)))
        except (ValueError, RecursionError):
            return None  # reading it as a line names the fault
        if "against" in fields and "tasks" not in fields:
            raise unreadable(f"{name} holds a trade-off without its line: pass the task table")
        if "tasks" not in fields:
            raise _no_line(name, is_sweep="points" in fields)
    return None


def read_own_sheets(name: str, sheets: list[Sheet], options: ReadOptions, note: Note) -> Saved | None:
    """None for a plant's own table."""
    if holds_line(sheets):
        if options.columns or options.sheet:
            raise unreadable("--column and --sheet are not for a workbook that Taktline wrote: leave them out")
        used = (
            ASSIGNMENT,
            TASKS,
            MODELS,
            RULES,
            SETTINGS,
            SCHEDULE,
            AS_SAVED,
            WALKING,
            SET_UPS,
            PEOPLE,
            SKILLS,
            STATIONS,
        )
        refuse_excess(sheet for sheet in sheets if sheet.name in used)
        return Saved(*read_workbook(sheets, note))
    if not options.columns and not options.sheet:
        names = [sheet.name for sheet in sheets]
        header = tuple(sheets[0].rows[0].cells) if len(sheets) == 1 and sheets[0].rows else ()
        is_plan = header in (
            plan_columns(numbered=numbered, named=named, legs=legs)
            for numbered, named, legs in product((False, True), repeat=3)
        )
        if is_plan or names == [SUMMARY, ASSIGNMENT, SCHEDULE, "Loads", *_findings(names)]:
            raise _no_line(name, is_sweep=False)
        if header[:1] in (("cycle_time",), ("stations_allowed",)) and {"lower_bound", "result"} <= set(header):
            raise _no_line(name, is_sweep=True)
    return None


def _findings(names: list[str]) -> list[str]:
    """The further sheets of a workbook from release 1.0.0. Any other may be a task table that a planner added."""
    known = ("Before and after", "Moves", "Faults of the starting plan", "Broken rules", "Plant rules")
    return [name for name in names if name in known]


def _no_line(name: str, *, is_sweep: bool) -> LineFileError:
    if is_sweep:
        return unreadable(f"{name} holds a sweep without its line: pass the task table, or the sweep's workbook")
    return unreadable(
        f"{name} holds a plan without its line: pass the task table too, as in 'taktline check LINE {name}' or "
        f"'taktline solve LINE --from {name}'. A new workbook (-o plan.xlsx) holds both"
    )

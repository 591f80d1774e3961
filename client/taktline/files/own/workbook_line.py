"""Reads the line, the settings and the plan of an exported workbook, with a planner's edits.

Unlike in a plant's own table, nothing here is guessed: the titles are Taktline's, and an id is exactly its cell.
"""

import math
from collections.abc import Mapping
from contextlib import suppress

from taktline._text import listed
from taktline.errors import InvalidInputError
from taktline.files.building.draft import Draft
from taktline.files.building.rule_rows import read_rule_rows
from taktline.files.cells.problems import Note
from taktline.files.cells.quoting import unquote
from taktline.files.cells.sheet import TOP_ROWS, Row, Sheet
from taktline.files.detection.ids import Ids
from taktline.files.detection.roles import RULE_ROLES
from taktline.files.detection.table import find_table
from taktline.files.numbers import parse_time
from taktline.files.own import workbook_layout as layout
from taktline.files.own.plan_csv import numbers_operators, plan_header, read_placements
from taktline.files.own.plan_sheets import (
    AS_SAVED,
    ASSIGNMENT,
    GUESSES,
    MODELS,
    RULES,
    SCHEDULE,
    SETTINGS,
    TASKS,
    exported_plan,
    saved_cycle_time,
    saved_station_names,
    saved_station_parser,
)
from taktline.files.own.saved_request import set_question
from taktline.files.own.settings import settings_of
from taktline.files.own.workbook_columns import SheetColumns
from taktline.files.own.workbook_people import read_people_sheets
from taktline.files.own.workbook_terms import read_changeover_sheets, read_task_terms, term_titles
from taktline.files.words.titles import read_title
from taktline.files.words.vocabulary import SIDES
from taktline.v1.solving_pb2 import SolveOptions, SolveRequest

_TITLES = (
    *(layout.TASK, layout.NAME, layout.NOTES, layout.ORDER, layout.PREDECESSORS, layout.NEEDS_SIDE, layout.SYNC_WITH),
    *(layout.WITH_OPERATORS, layout.LEG),
    *layout.PLACE,
    *layout.CURRENT_PLACE,
    layout.PERSON,
)


def holds_line(sheets: list[Sheet]) -> bool:
    """Some programs drop the hidden sheet, and a plant's own workbook may have a sheet of settings too."""
    return any(
        sheet.name == AS_SAVED or any(row.cells.count(layout.ORDER) and layout.PREDECESSORS in row.cells for row in top)
        for sheet in sheets
        if sheet.name in (AS_SAVED, ASSIGNMENT, TASKS) and (top := sheet.rows[:TOP_ROWS])
    )


def read_workbook(sheets: list[Sheet], note: Note) -> tuple[Draft, SolveRequest]:
    """The draft holds the request's line, and the problems of its cells."""
    named, request = {sheet.name: sheet for sheet in sheets}, SolveRequest()
    request.line.SetInParent()
    draft = Draft(request.line)
    _read_settings(draft, request, SheetColumns(named, SETTINGS, layout.SETTING, layout.VALUE))
    draft.line.station_names[:] = saved_station_names(named)
    if GUESSES in named:
        draft.line.guesses[:] = (unquote(row.cells[1]) for row in named[GUESSES].rows[1:] if row.cell(1))
    _read_models(draft, SheetColumns(named, MODELS, layout.MODEL, layout.DEMAND))
    tasks = SheetColumns(named, TASKS if TASKS in named and ASSIGNMENT not in named else ASSIGNMENT, layout.TASK)
    ids = _read_tasks(draft, tasks, note)
    read_changeover_sheets(draft, named, ids)
    read_people_sheets(draft, named, ids)
    if (rules := SheetColumns(named, RULES, "Rule")).rows:
        sheet = named[RULES]._replace(rows=[rules.header, *rules.rows], hidden_rows=frozenset(), label=f"sheet {RULES}")
        read_rule_rows(draft, find_table(sheet), ids, note)
    try:
        _read_plan(request, named, tasks, note)
    except InvalidInputError as error:
        for violation in error.violations:
            draft.problems.add(violation.description)
    if request.options.HasField("cycle_time") and request.options.HasField("takt"):
        request.options.ClearField("takt")
        note("The workbook's cycle time was edited, so it goes before the takt in its settings.")
    set_question(request.line, request.options)
    return draft, request


def read_options(sheets: list[Sheet]) -> SolveOptions:
    """The settings alone, for a workbook that serves only as a plan."""
    named, request, draft = {sheet.name: sheet for sheet in sheets}, SolveRequest(), Draft()
    _read_settings(draft, request, SheetColumns(named, SETTINGS, layout.SETTING, layout.VALUE))
    draft.problems.raise_any()
    if request.options.HasField("cycle_time") or saved_cycle_time(named)[1]:
        request.options.ClearField("takt")
    return request.options


class _ListedIds(Ids):
    """Takes lists as `id_list` writes them, and what a planner adds as in any task table."""

    def split(self, text: str, level: int = 0) -> list[str]:
        if level:
            return super().split(text, level)
        parts = [unquote(part.strip()) for part in text.split(";")]
        return [task for part in parts for task in ([part] if self.find(part) == part else Ids.split(self, part))]


def _read_settings(draft: Draft, request: SolveRequest, table: SheetColumns) -> None:
    settings = {title.casefold(): setting for title, setting in settings_of(request).items()}
    for row in table.rows:
        title, value = table.text(row, layout.SETTING).strip(), table.text(row, layout.VALUE)
        if setting := settings.pop(title.casefold(), None):
            try:
                setting.read(value)
            except ValueError as error:
                draft.problems.add(f"{title}: '{value}' {error}", table.address(row, layout.VALUE))
        elif value.strip():
            text = f"the setting '{title}' is given twice, or is not known to this release: correct or delete the row"
            draft.problems.add(text, table.address(row))


def _read_models(draft: Draft, table: SheetColumns) -> None:
    titles = [title for title in table.titles if title.casefold().startswith(layout.ALSO_DEMAND.casefold())]
    others = {
        title: draft.line.other_demands.add() for title in titles if any(table.text(row, title) for row in table.rows)
    }
    for number, title in enumerate(others):
        draft.addresses[f"line.other_demands[{number}]"] = table.address(table.header, title)
    for row in table.rows:
        name, demand = unquote(table.text(row, layout.MODEL)), table.text(row, layout.DEMAND).strip()
        if not name and not demand:
            continue
        draft.addresses[f"line.models[{len(draft.line.models)}]"] = table.address(row)
        model = draft.line.models.add(name=name)
        if (share := _share(draft, table, row, layout.DEMAND)) is not None:
            model.demand_share = share
        for title, other in others.items():
            if (share := _share(draft, table, row, title)) is not None:
                other.shares[name] = share


def _share(draft: Draft, table: SheetColumns, row: Row, title: str) -> float | None:
    cell = table.text(row, title).strip()
    try:
        return parse_time(cell.removesuffix("%")) / (100 if cell.endswith("%") else 1) if cell else None
    except ValueError as error:
        draft.problems.add(f"the demand '{cell}' {error}", table.address(row, title))
        return None


def _time_titles(draft: Draft, table: SheetColumns) -> list[str]:
    """In the order of the models. The unit in a title may be an older one."""
    titles, models = [], [model.name for model in draft.line.models]
    for model in models or [""]:
        names = [model] if len(models) > 1 else [model, ""]
        bare = [layout.time_title(name, "") for name in names]
        found = [title for name in names if (title := layout.time_title(name, draft.line.time_unit)) in table.titles]
        found = found or [title for title in table.titles if title in bare or title.rpartition(" (")[0] in bare]
        table.need(*found or bare[-1:])
        titles.append(found[0])
    return titles


def _read_tasks(draft: Draft, table: SheetColumns, note: Note) -> Ids:
    table.need(layout.PREDECESSORS)
    times = _time_titles(draft, table)
    crews = (layout.OPERATOR, layout.CURRENT_OPERATOR) if numbers_operators(_as_plan(table)) else ()
    others = [title for title in table.titles if title and title not in (*_TITLES, *crews, *times)]
    terms = term_titles(others)
    others = [title for title in others if title not in terms]
    for title in others:
        if read_title(title).role in (*RULE_ROLES, "time", "predecessors", "successors") or title.startswith("Time:"):
            remedy = f"list every model on the sheet {MODELS} and every rule on the sheet {RULES}, or delete it"
            draft.problems.add(f"the column '{title}' would not count: {remedy}", table.address(table.header, title))
    if others:
        note(f"Ignored columns: {listed(others)}")

    def order(row: Row) -> float:
        with suppress(ValueError):
            return parse_time(table.text(row, layout.ORDER))
        return math.inf

    rows = {}
    for row in sorted(table.rows, key=order):
        task = unquote(table.text(row, layout.TASK))
        is_used = task or any(table.text(row, title).strip() for title in (*times, layout.PREDECESSORS))
        if is_used and draft.add_task(task, table.address(row)):
            rows[task] = row
    if struck := [task for task, row in rows.items() if row.number in table.struck]:
        note(f"Struck-out tasks still count, until their rows are deleted: {listed(struck)}")
    ids = _ListedIds(rows, note)
    for task, row in rows.items():
        _read_task(draft, table, row, task, times, ids)
        read_task_terms(draft, table, row, task, terms)
    return ids


def _read_task(draft: Draft, table: SheetColumns, row: Row, task: str, times: list[str], ids: Ids) -> None:
    draft.tasks[task].name = unquote(table.text(row, layout.NAME))
    for model, title in enumerate(times):
        cell, address, time = table.text(row, title).strip(), table.address(row, title), 0.0
        try:
            time = parse_time(cell)
        except ValueError as error:
            fault = f"has the time '{cell}', which {error}" if cell else "has no time: write 0 if it takes none"
            draft.problems.add(f"task {task} {fault}", address)
        draft.tasks[task].times.append(time)
        draft.record(task, f".times[{model}]", address)
    if (side := SIDES.get((cell := table.text(row, layout.NEEDS_SIDE).strip()).casefold())) is None:
        text = f"task {task} needs the side '{cell}': write L, R or E (either)"
        draft.problems.add(text, table.address(row, layout.NEEDS_SIDE))
    else:
        draft.tasks[task].side = side
    for title in (layout.PREDECESSORS, layout.SYNC_WITH):
        cell, address = table.text(row, title), table.address(row, title)
        try:
            for other in ids.split(cell) if cell else ():
                if title == layout.PREDECESSORS:
                    draft.add_arc(other, task, address, ids.lags.pop(other, ""))
                else:
                    draft.add_pair(task, other, address)
        except ValueError as error:
            draft.problems.add(f"'{cell}' {error}", address)


def _as_plan(tasks: SheetColumns) -> Sheet:
    header = Row(tasks.header.number, [title.removeprefix("Current ") for title in tasks.titles])
    return Sheet(tasks.name, [header, *tasks.rows])


def _read_plan(request: SolveRequest, named: Mapping[str, Sheet], tasks: SheetColumns, note: Note) -> None:
    plan, (cycle_time, edited) = request.starting_plan, saved_cycle_time(named)
    if edited and cycle_time is not None:
        request.options.cycle_time = cycle_time
    if tasks.name == ASSIGNMENT:
        plan.MergeFrom(exported_plan(named))
    elif layout.CURRENT_PLACE[0] in tasks.titles:
        sheet = _as_plan(tasks)
        plan.placements.extend(read_placements(sheet, saved_station_parser(named), exported=True).values())
    if not plan.placements:
        request.ClearField("starting_plan")
    elif AS_SAVED not in named or not any(row.cell(1) == layout.checksum(request) for row in named[AS_SAVED].rows[-1:]):
        for placement in plan.placements:
            placement.ClearField("starts")
        if SCHEDULE in named and plan_header(named[SCHEDULE]):
            known = {task.id for task in request.line.tasks}
            if gone := [task for task in read_placements(named[SCHEDULE], exported=True) if task not in known]:
                note(f"Tasks whose rows were deleted, and which are no longer part of the line: {listed(gone)}")

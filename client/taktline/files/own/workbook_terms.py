"""Reads the tasks' terms, the walks and the set-ups of an exported workbook."""

from collections.abc import Mapping
from functools import cache

from taktline._terms import COLUMNS
from taktline.files.building.draft import Draft
from taktline.files.building.set_ups import SetUpTimes
from taktline.files.building.term_columns import checked, merge_terms, problems_of, task_with
from taktline.files.cells.quoting import unquote
from taktline.files.cells.sheet import Row, Sheet
from taktline.files.detection.ids import Ids
from taktline.files.detection.roles import NAMED_ROLES, term_kind, term_role
from taktline.files.numbers import parse_time
from taktline.files.own import workbook_layout as layout
from taktline.files.own.plan_sheets import SET_UPS, WALKING
from taktline.files.own.workbook_columns import SheetColumns


def term_titles(titles: list[str]) -> dict[str, str]:
    """The role of each column that holds a term, which a planner may have added."""
    return {title: role for title in titles if (role := _role(title))}


def _role(title: str) -> str:
    for role in NAMED_ROLES:
        if title.startswith(prefix := COLUMNS[role].title):
            return f"{role}:{unquote(title.removeprefix(prefix))}"
    return next((role for role, column in COLUMNS.items() if column.title == title), "") or term_role(title)


def read_task_terms(draft: Draft, table: SheetColumns, row: Row, task: str, roles: Mapping[str, str]) -> None:
    for title, role in roles.items():
        cell, address = table.text(row, title), table.address(row, title)
        if (kind := term_kind(role)) == "name":
            merge_terms(draft, task, task_with(role, unquote(cell.strip())), address)
        elif kind == "names":
            merge_terms(draft, task, task_with(role, _split(cell)), address)
        elif cell := cell.strip():
            try:
                number = parse_time(cell.removesuffix("%") if kind == "percent" else cell)
                merge_terms(draft, task, checked(role, number), address)
            except ValueError as error:
                problems_of(draft, role).add(f"task {task} has the {title} '{cell}', which {error}", address)


def read_changeover_sheets(draft: Draft, named: Mapping[str, Sheet], ids: Ids) -> None:
    if WALKING in named:
        _read_walks(draft, SheetColumns(named, WALKING, layout.FROM, layout.TO, layout.TIME))
    if SET_UPS in named:
        _read_set_ups(draft, SheetColumns(named, SET_UPS, layout.FROM, layout.TO, layout.TIME), ids)


def _read_walks(draft: Draft, table: SheetColumns) -> None:
    for row in table.rows:
        start, end, time = (table.text(row, title).strip() for title in (layout.FROM, layout.TO, layout.TIME))
        if start or end or time:
            try:
                walk = {"from_zone": unquote(start), "to_zone": unquote(end), "time": parse_time(time)}
                draft.addresses[f"line.walks[{len(draft.line.walks)}]"] = table.address(row)
                draft.line.walks.add(**walk)
            except ValueError as error:
                draft.problems.add(f"the time '{time}' {error}", table.address(row, layout.TIME))


def _read_set_ups(draft: Draft, table: SheetColumns, ids: Ids) -> None:
    """A row holds one pair, or lists that run side by side."""
    set_ups, parse = SetUpTimes(), cache(lambda text: parse_time(text.strip()))

    @cache
    def task(text: str) -> str:
        name = unquote(text.strip())
        return ids.find(name) or name

    for row in table.rows:
        start, ends, forward = (table.text(row, title).strip() for title in (layout.FROM, layout.TO, layout.TIME))
        backward = table.text(row, layout.RETURN_TIME).strip() or forward
        if not (start or ends or backward):
            continue
        before, afters, address = task(start), list(map(task, ends.split(";"))), table.address(row)
        if not all(draft.exists(name, "the set-up names task", address) for name in (before, *afters)):
            continue
        for is_return, cell in ((False, forward), (True, backward)):
            try:
                times = list(map(parse, cell.split(";")))
            except ValueError as error:
                draft.problems.add(f"the time '{cell[:100]}' {error}", address)
                continue
            if len(times) not in (1, len(afters)):
                draft.problems.add(f"there are {len(times)} times for {len(afters)} tasks: give each one", address)
            for after, time in zip(afters, times * (len(afters) if len(times) == 1 else 1), strict=False):
                if not set_ups.add(before, after, time, is_return=is_return):
                    draft.problems.add(
                        f"the set-up from task {before} to task {after} has two times: keep one", address
                    )
    set_ups.move_to(draft.line)


def _split(cell: str) -> list[str]:
    return [unquote(part.strip()) for part in cell.split(";") if part.strip()]

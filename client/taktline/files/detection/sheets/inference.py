"""Takes each sheet that may hold tasks through the steps that go by its contents."""

from dataclasses import replace

from taktline.files.detection.arcs.arc_tables import find_arcs, possible_tasks
from taktline.files.detection.arcs.blocks import split_off_arcs, without_summary_beside
from taktline.files.detection.columns.station_times import with_spread_times
from taktline.files.detection.columns.unknown_titles import infer_roles
from taktline.files.detection.references import Tasks
from taktline.files.detection.roles import DOUBTFUL, LINK_ROLES
from taktline.files.detection.sheets.overruling import with_chosen_header, with_chosen_rows
from taktline.files.detection.sheets.sheet_kinds import column_roles, kind_by_name, kind_of
from taktline.files.detection.sheets.summaries import is_convincing, without_summaries
from taktline.files.detection.table import Table
from taktline.files.line_file import ReadOptions


def infer_tables(tables: list[Table], options: ReadOptions) -> list[Table]:
    """The tables, with the roles that their contents show and the arcs within each."""
    visible = [table for table in tables if not table.sheet.hidden]
    arc_sheets = {table.sheet.name for table in visible if "arcs" in (kind_of(table), kind_by_name(table))}
    found, candidates = list(tables), _candidates(tables, options)
    is_only_one = len(tables) == 1 or bool(options.sheet)
    for at in candidates:
        table = _infer(tables[at], options, has_arcs=bool(options.arcs or arc_sheets - {tables[at].sheet.name}))
        if is_only_one or not kind_of(tables[at]) or kind_of(table) == "tasks":
            found[at] = table
    others = [at for at, table in enumerate(tables) if _is_open(table) and not (is_only_one and at in candidates)]
    for at in () if arc_sheets or options.arcs else sorted(candidates, key=lambda at: not is_convincing(found[at])):
        _find_arc_sheets(at, others, tables, found, options)
    return found


def _is_open(table: Table) -> bool:
    return not (kind_of(table) or table.sheet.hidden or table.sheet.excess)


def _find_arc_sheets(at: int, others: list[int], titled: list[Table], found: list[Table], options: ReadOptions) -> None:
    """A sheet of arcs with unknown titles may pass for tasks, and explains why the tasks have no precedence."""
    if others and kind_of(found[at]) == "tasks" and not (found[at].arcs or found[at].columns(*LINK_ROLES)):
        tasks = possible_tasks(found[at])
        for other in others:
            if other != at and _holds_arcs(titled[other], found[other], tasks):
                found[other] = titled[other]
                if found[at].columns(DOUBTFUL):
                    found[at] = _infer(titled[at], options, has_arcs=True)


def _candidates(tables: list[Table], options: ReadOptions) -> list[int]:
    """The indexes of the tables that may hold the tasks. One that is titled so leaves little to look for."""
    titled = [table for table in tables if kind_of(table) == "tasks" and not table.sheet.hidden]
    is_settled = any(table.columns(*LINK_ROLES) for table in titled)
    has_titled = bool(without_summaries(titled))

    def could_be_tasks(table: Table) -> bool:
        if len(tables) == 1 or options.sheet:
            return len(tables) == 1 or table.sheet.name.strip().casefold() == options.sheet.strip().casefold()
        kind = kind_of(table)
        return kind == "tasks" or not (is_settled or kind_by_name(table) or table.sheet.hidden or (kind and has_titled))

    return [at for at, table in enumerate(tables) if could_be_tasks(table) and not table.sheet.excess]


def _infer(table: Table, options: ReadOptions, *, has_arcs: bool) -> Table:
    table = with_chosen_header(table, options)
    if not table.arcs and set(column_roles(table, options)).isdisjoint(LINK_ROLES):
        tasks, arcs = split_off_arcs(table)
        table = replace(tasks, arcs=arcs)
    if not options.columns:
        table = without_summary_beside(table)
    table, roles = with_spread_times(with_chosen_rows(table, options), column_roles(table, options))
    return infer_roles(table, roles, has_arcs=has_arcs or bool(table.arcs))


def _holds_arcs(table: Table, inferred: Table, tasks: list[Tasks]) -> bool:
    """Not where it seems to be a task table in its own right, with names, times and precedence."""
    is_whole = all(inferred.columns(*roles) for roles in (["name"], ["time"], LINK_ROLES))
    return not is_whole and bool(find_arcs(table, tasks, is_expected=False))

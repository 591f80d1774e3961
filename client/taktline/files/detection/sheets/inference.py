"""Takes each sheet that may hold tasks through the steps that go by its contents."""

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


def infer_tables(tables: list[Table], options: ReadOptions) -> tuple[list[Table], dict[str, Table]]:
    """The tables, with the roles that their contents show. Also the arcs within each, by its sheet's name."""
    visible = [table for table in tables if not table.sheet.hidden]
    arc_sheets = {table.sheet.name for table in visible if "arcs" in (kind_of(table), kind_by_name(table))}
    found, arcs = list(tables), {}
    is_only_one = len(tables) == 1 or bool(options.sheet)
    candidates = _candidates(tables, options)
    for at in candidates:
        name = tables[at].sheet.name
        table, own = _infer(tables[at], options, has_arcs=bool(options.arcs or arc_sheets - {name}))
        if own:
            arcs[name] = own
        if is_only_one or not kind_of(tables[at]) or kind_of(table) == "tasks":
            found[at] = table
    # A sheet of arcs with unknown titles may pass for tasks, and explains why the tasks have no precedence.
    for at in sorted(candidates, key=lambda at: not is_convincing(found[at])) if not arc_sheets else ():
        has_arcs = options.arcs or found[at].sheet.name in arcs or found[at].columns(*LINK_ROLES)
        if kind_of(found[at]) == "tasks" and not has_arcs:
            tasks = possible_tasks(found[at])
            for other, table in enumerate(tables):
                is_open = other != at and not kind_of(table) and not table.sheet.hidden and not table.sheet.excess
                if is_open and not (is_only_one and other in candidates) and _holds_arcs(table, found[other], tasks):
                    found[other] = table
                    if found[at].columns(DOUBTFUL):
                        found[at] = _infer(tables[at], options, has_arcs=True)[0]
    return found, arcs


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


def _infer(table: Table, options: ReadOptions, *, has_arcs: bool) -> tuple[Table, Table | None]:
    table, own = with_chosen_header(table, options), None
    if set(column_roles(table, options)).isdisjoint(LINK_ROLES):
        table, own = split_off_arcs(table)
    if not options.columns:
        table = without_summary_beside(table)
    table, roles = with_spread_times(with_chosen_rows(table, options), column_roles(table, options))
    return infer_roles(table, roles, has_arcs=has_arcs or bool(own)), own


def _holds_arcs(table: Table, inferred: Table, tasks: list[Tasks]) -> bool:
    """Not where it seems to be a task table in its own right, with names, times and precedence."""
    is_whole = all(inferred.columns(*roles) for roles in (["name"], ["time"], LINK_ROLES))
    return not is_whole and bool(find_arcs(table, tasks, is_expected=False))

"""Takes each sheet that may hold tasks through the steps that go by its contents."""

from taktline.files.line_file import ReadOptions
from taktline.files.tables.arc_tables import matrix_beside, split_off_arcs
from taktline.files.tables.header import Table
from taktline.files.tables.header_rows import LINK_ROLES
from taktline.files.tables.overruling import with_chosen_header, with_chosen_rows
from taktline.files.tables.sheet_kinds import column_roles, kind_by_name, kind_of
from taktline.files.tables.summaries import without_summaries
from taktline.files.tables.unknown_titles import infer_roles


def infer_tables(tables: list[Table], options: ReadOptions) -> tuple[list[Table], dict[str, Table]]:
    """The tables, with the roles that their contents show. Also the arcs within each, by its sheet's name."""
    titled = [table for table in tables if kind_of(table) == "tasks" and not table.sheet.hidden]
    is_settled = any(table.columns(*LINK_ROLES) for table in titled)
    has_titled = bool(without_summaries(titled))
    arc_sheets = [
        table for table in tables if "arcs" in (kind_of(table), kind_by_name(table)) and not table.sheet.hidden
    ]
    found, arcs = [], {}
    for table in tables:
        kind = kind_of(table)
        if len(tables) == 1 or options.sheet:
            could_be_tasks = len(tables) == 1 or table.sheet.name.strip().casefold() == options.sheet.strip().casefold()
        else:
            is_other = is_settled or kind_by_name(table) or table.sheet.hidden or (kind and has_titled)
            could_be_tasks = kind == "tasks" or not is_other
        if could_be_tasks and not table.sheet.excess:
            table = with_chosen_header(table, options)
            roles, own = column_roles(table, options), None
            if set(roles).isdisjoint(LINK_ROLES):
                table, own = split_off_arcs(table)
                own = own or matrix_beside(table)
            if own:
                arcs[table.sheet.name] = own
            has_arcs = bool(options.arcs or own) or any(other.sheet is not table.sheet for other in arc_sheets)
            inferred = infer_roles(with_chosen_rows(table, options), roles, has_arcs=has_arcs)
            table = inferred if not kind or kind_of(inferred) == "tasks" or len(tables) == 1 or options.sheet else table
        found.append(table)
    return found, arcs

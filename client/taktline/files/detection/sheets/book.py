"""Sorts a workbook's sheets into tasks, arcs, rules, demand, walking and set-ups."""

from dataclasses import dataclass, field, replace

from taktline._text import listed
from taktline.files.cells.problems import Note, unreadable
from taktline.files.cells.sheet import Sheet, refuse_excess
from taktline.files.cells.sizes import check_count
from taktline.files.detection.arcs.arc_tables import find_arcs, possible_tasks, refuse_unread_precedence, with_id_column
from taktline.files.detection.ids import Ids
from taktline.files.detection.roles import ID_ROLES, LINK_ROLES
from taktline.files.detection.sheets.changeover_tables import ChangeoverTable, find_changeover_table, named_kind
from taktline.files.detection.sheets.inference import infer_tables
from taktline.files.detection.sheets.overruling import check_choices
from taktline.files.detection.sheets.rearranging import rearranged
from taktline.files.detection.sheets.sheet_choice import choose_task_table, model_tables, repeats_tasks, task_tables
from taktline.files.detection.sheets.sheet_kinds import column_roles, kind_by_name, kind_of
from taktline.files.detection.table import Table, arc_columns, find_table
from taktline.files.line_file import ReadOptions
from taktline.files.words.titles import read_title

_NEEDS = {
    "arcs": "name two columns 'from' and 'to', with one arc per row",
    "rules": "name the columns 'rule', 'tasks', 'station' and 'side', with one rule per row",
    "demand": "name two columns 'model' and 'demand', with one model per row",
}


@dataclass
class Book:
    """Where each model has a sheet, `models` holds them all, and `tasks` is one of them."""

    tasks: Table | None = None
    models: dict[str, Table] = field(default_factory=dict)
    arcs: list[Table] = field(default_factory=list)
    rules: list[Table] = field(default_factory=list)
    demand: list[Table] = field(default_factory=list)
    changeovers: dict[str, ChangeoverTable] = field(default_factory=dict)

    def has_links(self, options: ReadOptions) -> bool:
        """Whether a column gives precedence, even an empty one. Of several models' sheets, one may give it for all."""
        tables = [*self.models.values(), *filter(None, [self.tasks])]
        return any(role in LINK_ROLES for table in tables for role in column_roles(table, options))

    @staticmethod
    def of_kind(kind: str, name: str, sheets: list[Sheet], tasks: Table | None = None) -> list[Table]:
        """The tables of one kind in a file that was given for them. Arcs are found in more shapes with the `tasks`."""
        tables = [
            find_table(sheet, f"{name}, sheet {sheet.name}" if sheet.name else name) for sheet in sheets if sheet.rows
        ]
        tables = [as_arcs(table, tasks, is_expected=True) if kind == "arcs" else table for table in tables]
        tables = [table for table in tables if kind_of(table) == kind and not table.sheet.hidden]
        if not tables:
            raise unreadable(f"the file holds no {kind}: {_NEEDS[kind]}")
        refuse_excess(table.sheet for table in tables)
        return tables


def sort_sheets(sheets: list[Sheet], options: ReadOptions, note: Note) -> Book:
    filled = [sheet for sheet in sheets if sheet.rows]
    if not filled:
        raise unreadable("the file is empty")
    changeovers = _changeover_sheets(filled, options) if len(filled) > 1 else {}
    others = [sheet for sheet in filled if all(sheet is not each.table.sheet for each in changeovers.values())]
    tables = [
        find_table(sheet, f"sheet {sheet.name}" * (len(filled) > 1), options.columns) for sheet in others or filled
    ]
    tables = rearranged(tables, options, note)
    titled, (tables, arcs_below) = tables, infer_tables(tables, options)
    models = model_tables(tables, options)
    check_count("models", len(models))
    linked = [table for table in models.values() if table.columns("predecessors", "successors")]
    book = Book([*linked, *models.values()][0] if models else choose_task_table(tables, options), models)
    assert book.tasks
    check_choices(book.tasks, options)
    book.changeovers = changeovers
    if models:
        note(f"Each of these sheets is a model, which lacks the tasks that it does not list: {listed(models, 64)}")
    elif len(filled) > 1:
        note(f"Tasks are from {book.tasks.label}.")
    several_lines = not models and len(task_tables(tables)) > 1
    if (below := arcs_below.get(book.tasks.sheet.name)) and not options.arcs:
        book.arcs.append(below)
    has_links = options.arcs or book.arcs or book.has_links(options)
    has_arcs = options.arcs or book.arcs or not book.tasks.is_empty(*book.tasks.columns("predecessors", "successors"))
    needed = ["rules", *["demand"] * (not options.demand), *["arcs"] * (not has_arcs)]
    ignored = []
    are_arcs_titled = any(kind_of(table) == "arcs" for table in titled if table.sheet is not book.tasks.sheet)
    for table in titled:
        if any(table.sheet is used.sheet for used in (book.tasks, *models.values())):
            continue
        if kind_by_name(table) == "arcs" and not table.sheet.hidden:
            table = as_arcs(table, None if has_arcs else book.tasks, is_expected=True)
        elif not (has_links or are_arcs_titled or table.sheet.hidden or read_title(table.sheet.name).role):
            table = as_arcs(table, book.tasks, is_expected=False)
        kind = "" if table.sheet.hidden else kind_of(table)
        if kind == "arcs" and has_links and not _shares_ids(table, book.tasks):
            kind = "other"  # such as a list of revisions, from one date to another
        if kind in _NEEDS and not (kind == "arcs" and options.arcs):
            getattr(book, kind).append(with_id_column(table) if kind == "arcs" else table)
        elif (
            not kind
            and not table.sheet.hidden
            and kind_by_name(table) in needed
            and (table.body or not has_links or kind_by_name(table) != "arcs")
        ):
            kind = kind_by_name(table)
            raise unreadable(f"{table.label} cannot be read as {kind}: {_NEEDS[kind]}, or rename the sheet")
        else:
            ignored.append(table)
            if (
                table.columns("time", "cycle_time")
                and kind in ("", "tasks")
                and _is_unchosen_twin(table, book, options)
            ):
                note(
                    f'The same tasks are on {table.label}. To read that instead, give --sheet "{table.sheet.name}". '
                    "If the sheets are two models, name both in --demand."
                )
            if named_kind(table.sheet) and not table.sheet.hidden:
                note(f"To be used, {table.label} needs the columns 'from', 'to' and 'time', or a matrix.")
    for kind in _NEEDS:
        if len(found := getattr(book, kind)) > 1 and (several_lines or kind != "rules"):
            raise unreadable(
                f"several sheets hold {kind} ({listed(table.sheet.name for table in found)}): "
                "join them, or hide those that do not apply"
            )
    refuse_excess(table.sheet for table in (book.tasks, *models.values(), *book.arcs, *book.rules, *book.demand))
    if not (has_links or book.arcs or options.row_order):
        for table in ignored:
            refuse_unread_precedence(table, table.label, book.tasks)
    if ignored:
        note(f"Ignored sheets: {listed(table.sheet.name for table in ignored)}")
    return book


def _is_unchosen_twin(table: Table, book: Book, options: ReadOptions) -> bool:
    return bool(book.tasks and not options.sheet and not table.sheet.hidden and repeats_tasks(table, book.tasks))


def _changeover_sheets(sheets: list[Sheet], options: ReadOptions) -> dict[str, ChangeoverTable]:
    """Both the name and the shape must fit, since a sheet called 'Setup' may hold anything."""
    tables: dict[str, ChangeoverTable] = {}
    for sheet in sheets:
        kind = "" if sheet.hidden or sheet.name == options.sheet else named_kind(sheet)
        if kind and (found := find_changeover_table(sheet, f"sheet {sheet.name}")):
            refuse_excess([sheet])
            if (first := tables.setdefault(kind, found)) is not found:
                raise unreadable(f"{first.table.label} and {found.table.label} hold the same kind of times: hide one")
    return tables


def as_arcs(table: Table, tasks: Table | None, *, is_expected: bool) -> Table:
    """Where arcs are expected, two columns of ids with no header run from left to right."""
    if kind_of(table):
        return table
    rows = table.sheet.rows
    used = sorted({at for row in rows for at in range(len(row.cells)) if row.cell(at)})
    if is_expected and len(used) == 2 and all(any(map(str.isdecimal, rows[0].cell(at))) for at in used):
        titles = [""] * (used[1] + 1)
        titles[used[0]], titles[used[1]] = "from", "to"
        return replace(table, titles=titles, body=rows)
    return (tasks and find_arcs(table, possible_tasks(tasks), is_expected=is_expected)) or table


def _shares_ids(arcs: Table, tasks: Table) -> bool:
    ids = Ids(text for column in tasks.columns(*ID_ROLES) for text in tasks.values(column))
    cells = [text for column in arc_columns(arcs) or () for text in arcs.values(column)]
    return kind_by_name(arcs) == "arcs" or any(map(ids.knows_all, cells))

"""Sorts a workbook's sheets into tasks, arcs, rules, demand, walking and set-ups."""

from dataclasses import dataclass, field, replace

from taktline._text import listed
from taktline.files.cells.problems import Note, unreadable
from taktline.files.cells.remedies import Guess, Remedy
from taktline.files.cells.sheet import Sheet, refuse_excess
from taktline.files.cells.sizes import check_count
from taktline.files.detection.arcs.arc_tables import find_arcs, possible_tasks, refuse_unread_precedence, with_id_column
from taktline.files.detection.ids import Ids
from taktline.files.detection.references import Tasks
from taktline.files.detection.roles import ID_ROLES, LINK_ROLES
from taktline.files.detection.sheets.changeover_tables import ChangeoverTable, find_changeover_table, named_kind
from taktline.files.detection.sheets.inference import infer_tables
from taktline.files.detection.sheets.numbering import with_numbered_rows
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


def sort_sheets(sheets: list[Sheet], options: ReadOptions, note: Note) -> Book:
    """`sheets` are those that a ledger has opened."""
    if not sheets:
        raise unreadable("the file is empty")
    changeovers = _changeover_sheets(sheets, options) if len(sheets) > 1 else {}
    others = [sheet for sheet in sheets if all(sheet is not each.table.sheet for each in changeovers.values())]
    titled = rearranged([find_table(sheet, options.columns) for sheet in others or sheets], options, note)
    tables = infer_tables(titled, options)
    models = model_tables(tables, options)
    check_count("models", len(models))
    linked = [table for table in models.values() if table.columns(*LINK_ROLES)]
    tasks = (
        [*linked, *models.values()][0] if models else with_numbered_rows(choose_task_table(tables, options), options)
    )
    check_choices(tasks, options)
    if models:
        note(f"Each of these sheets is a model, which lacks the tasks that it does not list: {listed(models, 64)}")
    elif len(sheets) > 1:
        note(f"Tasks are from {tasks.label}.")
    book = Book(tasks, models, [tasks.arcs] if tasks.arcs and not options.arcs else [], changeovers=changeovers)
    rest = [table for table in titled if all(table.sheet is not used.sheet for used in (tasks, *models.values()))]
    _add_other_sheets(book, tasks, rest, options, note)
    _refuse_repeats(book, has_several_lines=not models and len(task_tables(tables)) > 1)
    return book


def tables_of_kind(kind: str, sheets: list[Sheet], tasks: Table | None) -> list[Table]:
    """Of a file that was given for them. Arcs are found in more shapes with the `tasks`."""
    tables = [as_arcs(table, tasks, is_expected=True) if kind == "arcs" else table for table in map(find_table, sheets)]
    tables = [table for table in tables if kind_of(table) == kind and not table.sheet.hidden]
    if not tables:
        raise unreadable(f"the file holds no {kind}: {_NEEDS[kind]}")
    refuse_excess(table.sheet for table in tables)
    return tables


def _add_other_sheets(book: Book, tasks: Table, rest: list[Table], options: ReadOptions, note: Note) -> None:
    has_links = bool(options.arcs or book.arcs or book.has_links(options))
    has_arcs = bool(options.arcs or book.arcs or not tasks.is_empty(*tasks.columns(*LINK_ROLES)))
    seeks_arcs = not has_links and all(kind_of(table) != "arcs" for table in rest)
    needed = {"rules": True, "demand": not options.demand, "arcs": not has_arcs}
    ignored = []
    for table in (table for table in rest if not table.sheet.hidden):
        if kind_by_name(table) == "arcs":
            table = as_arcs(table, None if has_arcs else tasks, is_expected=True)
        elif seeks_arcs:
            table = _guess_arcs(table, tasks)
        kind = kind_of(table)
        # A list of revisions also goes from one date to another.
        if kind == "arcs" and not options.arcs and (not has_links or _shares_ids(table, tasks)):
            book.arcs.append(with_id_column(table))
        elif kind in ("rules", "demand"):
            getattr(book, kind).append(table)
        else:
            _pass_over(table, tasks, needed, options, note, has_links=has_links)
            ignored.append(table)
    for table in () if has_links or book.arcs or options.row_order else ignored:
        refuse_unread_precedence(table, table.label, tasks)


def _guess_arcs(table: Table, tasks: Table) -> Table:
    found = table if read_title(table.sheet.name).role else as_arcs(table, tasks, is_expected=False)
    if found.inferred:
        text = f"Only its cells suggest that {table.label} holds the precedence. If it does not, hide it."
        tasks.guesses = [*tasks.guesses, Guess(text)]
    return found


def _pass_over(
    table: Table, tasks: Table, needed: dict[str, bool], options: ReadOptions, note: Note, *, has_links: bool
) -> None:
    """Not a sheet whose name says that it is needed."""
    kind, named = kind_of(table), kind_by_name(table)
    if not kind and needed.get(named) and (table.body or not has_links or named != "arcs"):
        raise unreadable(f"{table.label} cannot be read as {named}: {_NEEDS[named]}, or rename the sheet")
    if (
        table.columns("time", "cycle_time")
        and kind in ("", "tasks")
        and not options.sheet
        and repeats_tasks(table, tasks)
    ):
        text = (
            f"The same tasks are on {table.label}, which was not read. If it is another model, name both in --demand."
        )
        tasks.guesses = [*tasks.guesses, Guess(text, (Remedy("sheet", table.sheet.name, "to read it instead"),))]
    if named_kind(table.sheet):
        note(f"To be used, {table.label} needs the columns 'from', 'to' and 'time', or a matrix.")


def _refuse_repeats(book: Book, *, has_several_lines: bool) -> None:
    for kind in _NEEDS:
        if len(found := getattr(book, kind)) > 1 and (has_several_lines or kind != "rules"):
            raise unreadable(
                f"several sheets hold {kind} ({listed(table.sheet.name for table in found)}): "
                "join them, or hide those that do not apply"
            )
    tables = (book.tasks, *book.models.values(), *book.arcs, *book.rules, *book.demand)
    refuse_excess(table.sheet for table in tables if table)


def _changeover_sheets(sheets: list[Sheet], options: ReadOptions) -> dict[str, ChangeoverTable]:
    """Both the name and the shape must fit, since a sheet called 'Setup' may hold anything."""
    tables: dict[str, ChangeoverTable] = {}
    for sheet in sheets:
        kind = "" if sheet.hidden or sheet.name == options.sheet else named_kind(sheet)
        if kind and (found := find_changeover_table(sheet)):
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
        return replace(table, titles=titles, body=rows, title_rows=[])
    candidates = [*possible_tasks(tasks), *[Tasks.counted(tasks.body)] * is_expected] if tasks else []
    return find_arcs(table, candidates, is_expected=is_expected) or table


def _shares_ids(arcs: Table, tasks: Table) -> bool:
    ids = Ids(text for column in tasks.columns(*ID_ROLES) for text in tasks.values(column))
    cells = [text for column in arc_columns(arcs) or () for text in arcs.values(column)]
    return kind_by_name(arcs) == "arcs" or any(map(ids.knows_all, cells))

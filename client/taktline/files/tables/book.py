"""Sorts a workbook's sheets into tasks, arcs, rules, demand, walking and set-ups."""

from dataclasses import dataclass, field, replace

from taktline.files.line_file import ReadOptions
from taktline.files.places import column_letter
from taktline.files.problems import LineFileError, unreadable
from taktline.files.sheet import TOP_ROWS, Sheet, refuse_excess
from taktline.files.sizes import check_count
from taktline.files.tables.arc_tables import find_arcs, matrix_beside, possible_tasks, split_off_arcs
from taktline.files.tables.changeover_tables import ChangeoverTable, find_changeover_table, named_kind
from taktline.files.tables.header import Note, Table, find_table, listed
from taktline.files.tables.header_rows import ID_ROLES, LINK_ROLES
from taktline.files.tables.ids import Ids
from taktline.files.tables.links import arc_columns
from taktline.files.tables.model_sheets import model_of
from taktline.files.tables.overruling import check_choices, with_chosen_header, with_chosen_rows
from taktline.files.tables.rule_columns import RULE_ROLES
from taktline.files.tables.rule_rows import amount_column
from taktline.files.tables.sheet_choice import is_convincing, without_summaries
from taktline.files.tables.time_columns import looks_like_model
from taktline.files.tables.unknown_titles import infer_roles
from taktline.files.titles import known_titles, read_title
from taktline.files.words import LISTS, fold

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
        tables = [_as_arcs(table, tasks, is_expected=True) if kind == "arcs" else table for table in tables]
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
    titled, (tables, arcs_below) = tables, _inferred(tables, options)
    models = _model_sheets(tables, options)
    check_count("models", len(models))
    linked = [table for table in models.values() if table.columns("predecessors", "successors")]
    book = Book([*linked, *models.values()][0] if models else _task_table(tables, options), models)
    assert book.tasks
    check_choices(book.tasks, options)
    book.changeovers = changeovers
    if models:
        note(f"Each of these sheets is a model, which lacks the tasks that it does not list: {listed(models, 64)}")
    elif len(filled) > 1:
        note(f"Tasks are from {book.tasks.label}.")
    several_lines = not models and len(_task_tables(tables)) > 1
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
        if _named_kind(table) == "arcs" and not table.sheet.hidden:
            table = _as_arcs(table, None if has_arcs else book.tasks, is_expected=True)
        elif not (has_links or are_arcs_titled or table.sheet.hidden or read_title(table.sheet.name).role):
            table = _as_arcs(table, book.tasks, is_expected=False)
        kind = "" if table.sheet.hidden else kind_of(table)
        if kind == "arcs" and has_links and not _shares_ids(table, book.tasks):
            kind = "other"  # such as a list of revisions, from one date to another
        if kind in _NEEDS and not (kind == "arcs" and options.arcs):
            getattr(book, kind).append(table)
        elif (
            not kind
            and not table.sheet.hidden
            and _named_kind(table) in needed
            and (table.body or not has_links or _named_kind(table) != "arcs")
        ):
            kind = _named_kind(table)
            raise unreadable(f"{table.label} cannot be read as {kind}: {_NEEDS[kind]}, or rename the sheet")
        else:
            ignored.append(table.sheet.name)
            if named_kind(table.sheet) and not table.sheet.hidden:
                note(f"To be used, {table.label} needs the columns 'from', 'to' and 'time', or a matrix.")
    for kind in _NEEDS:
        if len(found := getattr(book, kind)) > 1 and (several_lines or kind != "rules"):
            raise unreadable(
                f"several sheets hold {kind} ({listed(table.sheet.name for table in found)}): "
                "join them, or hide those that do not apply"
            )
    refuse_excess(table.sheet for table in (book.tasks, *models.values(), *book.arcs, *book.rules, *book.demand))
    if ignored:
        note(f"Ignored sheets: {listed(ignored)}")
    return book


def _inferred(tables: list[Table], options: ReadOptions) -> tuple[list[Table], dict[str, Table]]:
    """The tables, with the roles that their contents show. Also the arcs within each, by its sheet's name."""
    titled = [table for table in tables if kind_of(table) == "tasks" and not table.sheet.hidden]
    is_settled = any(table.columns(*LINK_ROLES) for table in titled)
    has_titled = bool(without_summaries(titled))
    arc_sheets = [
        table for table in tables if "arcs" in (kind_of(table), _named_kind(table)) and not table.sheet.hidden
    ]
    found, arcs = [], {}
    for table in tables:
        kind = kind_of(table)
        if len(tables) == 1 or options.sheet:
            could_be_tasks = len(tables) == 1 or table.sheet.name.strip().casefold() == options.sheet.strip().casefold()
        else:
            is_other = is_settled or _named_kind(table) or table.sheet.hidden or (kind and has_titled)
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


def _task_tables(tables: list[Table]) -> list[Table]:
    """Those that could hold the tasks, the likeliest first."""
    found = [table for table in tables if kind_of(table) == "tasks"]
    found = without_summaries([table for table in found if not table.sheet.hidden] or found)
    found = [table for table in found if is_convincing(table)] or found
    return sorted(found, key=lambda table: (not table.columns(*LINK_ROLES), -len(table.body)))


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


def _task_table(tables: list[Table], options: ReadOptions) -> Table:
    names = listed(table.sheet.name for table in tables)
    if options.sheet:
        if not tables[0].sheet.name:
            raise unreadable("--sheet is for workbooks, and the file is text: leave it out")
        named = [table for table in tables if table.sheet.name == options.sheet]
        named = named or [table for table in tables if table.sheet.name.strip().casefold() == options.sheet.casefold()]
        if not named:
            raise unreadable(f"--sheet: no sheet with content is called '{options.sheet}': choose from {names}")
        return named[0]
    found = _task_tables(tables)
    linked = [table for table in found if table.columns("predecessors", "successors")]
    if len(found) > 1 and (len(linked) != 1 or any(kind_of(table) == "arcs" for table in tables)):
        raise _several_task_sheets(found)
    others = [table for table in tables if not kind_of(table)] or tables
    table = (linked or found or [max(others, key=lambda table: (known_titles(table.titles), len(table.body)))])[0]
    if len(table.titles) == 1:
        raise unreadable("the table has only one column: separate its cells with commas, semicolons or tabs")
    if (not found or table.inferred) and known_titles([row.cell(0) for row in table.sheet.rows[:TOP_ROWS]]) >= 3:
        raise unreadable("the tasks run across the columns: transpose the table, so that each task has a row")
    rivals = [other for other in without_summaries(tables) if other is table or _is_rival(other, table, options)]
    if len(rivals) > 1:
        raise _several_task_sheets(rivals)
    return table


def _several_task_sheets(tables: list[Table]) -> LineFileError:
    return unreadable(
        f"several sheets could hold the tasks ({listed(table.sheet.name for table in tables)}): choose one, as in "
        f'--sheet "{tables[0].sheet.name}". If each is a model, start their names with "Model"'
    )


def _model_sheets(tables: list[Table], options: ReadOptions) -> dict[str, Table]:
    """Nothing, unless there are several sheets of tasks and each is named for another model."""
    if options.sheet or len(tables) == 1:
        return {}
    demand = [table for table in tables if kind_of(table) == "demand"]
    known = [*options.demand, *(model for table in demand for model in table.values(table.columns("models")[0]))]
    timed = without_summaries([table for table in tables if _has_times(table, options) and is_convincing(table)])
    models = {model_of(table, known): table for table in timed}
    return models if len(models) == len(timed) > 1 and "" not in models else {}


def column_roles(table: Table, options: ReadOptions) -> list[str]:
    """What each column's title says, or the user says of it."""
    mapped = {fold(title): role.partition(":")[0].strip().lower() for title, role in options.columns.items()}
    return [
        (fold(title) and mapped.get(fold(title))) or mapped.get(fold(column_letter(at))) or table.role(at)
        for at, title in enumerate(table.titles)
    ]


def _has_times(table: Table, options: ReadOptions) -> bool:
    """Whether a visible sheet lists tasks with times. Some plants call a task's time its cycle time."""
    roles = column_roles(table, options)
    times = [at for at, role in enumerate(roles) if role in ("time", "cycle_time")]
    return not table.sheet.hidden and not set(roles).isdisjoint(ID_ROLES) and not table.is_empty(*times)


def _is_rival(other: Table, chosen: Table, options: ReadOptions) -> bool:
    """Whether passing over a sheet could lose a model: it has the chosen one's titles, or both have models' names."""
    if not _has_times(other, options):
        return False
    is_twin = {*map(fold, other.titles), ""} == {*map(fold, chosen.titles), ""}
    are_models = all(model_of(table, options.demand) or looks_like_model(table.sheet.name) for table in (other, chosen))
    return is_twin or are_models or (kind_of(chosen) != "tasks" and _overlap(other, chosen))


def _overlap(one: Table, other: Table) -> bool:
    first, second = (
        {text for at in table.columns(*ID_ROLES)[:1] for text in table.values(at)} for table in (one, other)
    )
    return 2 * len(first & second) > len(first) and bool(one.columns("cycle_time") and other.columns("cycle_time"))


def kind_of(table: Table) -> str:
    has_ids = bool(table.columns(*ID_ROLES))
    if has_ids and table.columns("time"):
        return "tasks"
    if table.columns("rule") and (table.columns("task", "task_id", "station") or amount_column(table) is not None):
        return "rules"
    if has_ids and table.columns("cycle_time") and table.columns("predecessors", "successors"):
        return "tasks"
    if arc_columns(table) and not table.columns("cycle_time", "station"):
        return "arcs"
    if table.columns("models") and table.columns("demand") and not table.columns("task", "task_id"):
        return "demand"
    if has_ids and table.columns(*RULE_ROLES) and not table.columns("predecessors", "successors"):
        return "rules"
    return ""


def _as_arcs(table: Table, tasks: Table | None, *, is_expected: bool) -> Table:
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
    return _named_kind(arcs) == "arcs" or any(map(ids.knows_all, cells))


def _named_kind(table: Table) -> str:
    role = read_title(table.sheet.name).role
    if fold(table.sheet.name) in LISTS["arc_sheet"] or role in LINK_ROLES:
        return "arcs"
    return {"rule": "rules", "demand": "demand"}.get(role, "")

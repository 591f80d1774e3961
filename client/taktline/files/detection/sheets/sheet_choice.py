"""Chooses the sheet that holds the tasks, or one sheet for each model."""

import re
from collections.abc import Collection

from taktline._text import listed
from taktline.files.cells.problems import LineFileError, unreadable
from taktline.files.cells.remedies import Remedy
from taktline.files.cells.sheet import TOP_ROWS
from taktline.files.detection.arcs.arc_tables import possible_tasks
from taktline.files.detection.columns.time_columns import looks_like_model
from taktline.files.detection.contents import share_of_numbers
from taktline.files.detection.roles import ID_ROLES, LINK_ROLES
from taktline.files.detection.sheets.sheet_kinds import column_roles, kind_of
from taktline.files.detection.sheets.summaries import is_convincing, without_summaries
from taktline.files.detection.table import Table, arc_columns
from taktline.files.line_file import ReadOptions
from taktline.files.words.labels import is_station_title, names_station
from taktline.files.words.titles import known_titles, read_title
from taktline.files.words.vocabulary import LISTS, TASK_SET_MODELS, fold


def choose_task_table(tables: list[Table], options: ReadOptions) -> Table:
    if options.sheet:
        return _named(tables, options.sheet)
    table, is_titled = _likeliest(tables)
    if len(table.titles) == 1 and share_of_numbers(table.body, 0) < 0.7:
        raise unreadable("the table has only one column: separate its cells with commas, semicolons or tabs")
    labels = [row.cell(0) for row in table.sheet.rows[:TOP_ROWS]]
    if (not is_titled or (table.inferred and known_titles(table.titles) < 3)) and known_titles(labels) >= 3:
        raise unreadable("the tasks run across the columns: transpose the table, so that each task has a row")
    rivals = [other for other in without_summaries(tables) if other is table or _is_rival(other, table, options)]
    if len(rivals) > 1:
        raise _several_task_sheets(rivals)
    return table


def _named(tables: list[Table], name: str) -> Table:
    if not tables[0].sheet.name:
        raise unreadable("--sheet is for workbooks, and the file is text: leave it out")
    named = [table for table in tables if table.sheet.name == name]
    named = named or [table for table in tables if table.sheet.name.strip().casefold() == name.casefold()]
    if not named:
        names = listed(table.sheet.name for table in tables)
        raise unreadable(f"--sheet: no sheet with content is called '{name}': choose from {names}")
    return named[0]


def _likeliest(tables: list[Table]) -> tuple[Table, bool]:
    """Also says whether it has the columns of a task table."""
    found = task_tables(tables)
    linked = [table for table in found if table.columns(*LINK_ROLES) or table.arcs]
    found = _named_by_arcs(found, tables) if len(found) > 1 and not linked else found
    if len(found) > 1 and (len(linked) != 1 or "arcs" in map(kind_of, tables)):
        raise _several_task_sheets(found)
    others = [table for table in tables if not kind_of(table)] or tables
    longest = max([*others, *found], key=lambda table: len(table.body))
    # A cover is no line, though no other sheet could be understood.
    if found and not is_convincing(found[0]) and len(longest.body) > len(found[0].body):
        others, found = [longest], []
    best = max(others, key=lambda table: (known_titles(table.titles), len(table.body)))
    return (linked or found or [best])[0], bool(found)


def task_tables(tables: list[Table]) -> list[Table]:
    """Those that could hold the tasks, the likeliest first."""
    found = [table for table in tables if kind_of(table) == "tasks"]
    found = without_summaries([table for table in found if not table.sheet.hidden] or found)
    found = [table for table in found if is_convincing(table)] or found
    return sorted(found, key=lambda table: (not table.columns(*LINK_ROLES), -len(table.body)))


def model_tables(tables: list[Table], options: ReadOptions) -> dict[str, Table]:
    """Nothing, unless there are several sheets of tasks and each is named for another model."""
    if options.sheet or len(tables) == 1:
        return {}
    demand = [table for table in tables if kind_of(table) == "demand"]
    known = [*options.demand, *(model for table in demand for model in table.values(table.columns("models")[0]))]
    timed = without_summaries([table for table in tables if _has_times(table, options) and is_convincing(table)])
    models = {model_of(table, known): table for table in timed}
    return models if len(models) == len(timed) > 1 and "" not in models else {}


def _named_by_arcs(found: list[Table], tables: list[Table]) -> list[Table]:
    """Those of which a sheet of arcs names some task."""
    arcs = [(table, ends) for table in tables if kind_of(table) == "arcs" and (ends := arc_columns(table))]
    cells = [row.cell(at) for table, ends in arcs for row in table.body[:200] for at in ends]
    return [table for table in found if any(any(map(each.named, cells)) for each in possible_tasks(table))] or found


def _several_task_sheets(tables: list[Table]) -> LineFileError:
    names = [table.sheet.name for table in tables]
    if all(map(names_station, names)) or (all(map(is_station_title, names)) and not repeats_tasks(*tables[:2])):
        return unreadable(
            f"each station has a sheet ({listed(sorted(names))}), and one alone is not the line: "
            "give all the same titles and each task to one of them, "
            "or copy their rows to one sheet, each under a heading such as 'Station 1'"
        )
    return unreadable(
        f"several sheets could hold the tasks ({listed(names)}): choose one. "
        'If each is a model, start their names with "Model", or name them all in --demand',
        *(Remedy("sheet", name) for name in names[:4]),
    )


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
    are_models = all(model_of(table, options.demand) or _is_model_code(table.sheet.name) for table in (other, chosen))
    have_cycle_times = kind_of(chosen) != "tasks" and all(table.columns("cycle_time") for table in (other, chosen))
    return is_twin or (repeats_tasks(other, chosen) and (are_models or have_cycle_times))


def _is_model_code(name: str) -> bool:
    """Not a word in capitals, nor the number of a version or a week."""
    return looks_like_model(name) and not re.fullmatch(r"[A-Z]{3,}|(?i:v|r|rev|[ck]?w)-?\d+", name)


def repeats_tasks(one: Table, other: Table) -> bool:
    first, second = (
        {text for at in table.columns(*ID_ROLES)[:1] for text in table.values(at)} for table in (one, other)
    )
    return 2 * len(first & second) > len(first)


def model_of(table: Table, known: Collection[str]) -> str:
    """The model that a sheet's name gives beyond doubt. 'A' and 'V2' may as well be lines or revisions."""
    name = table.sheet.name.strip()
    if fold(name) in {*LISTS["product"], *map(fold, (*known, *TASK_SET_MODELS))}:
        return name
    title = read_title(name)
    return title.qualifier if title.is_model else ""

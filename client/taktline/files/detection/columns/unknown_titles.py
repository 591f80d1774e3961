"""Finds the ids, names, precedence and times in columns whose titles are unknown, foreign or missing."""

from dataclasses import replace

from taktline.files.detection.columns.link_columns import (
    find_ids_of_links,
    find_links,
    find_misspelt_links,
    find_rest_of_chosen_list,
)
from taktline.files.detection.columns.role_search import RoleSearch
from taktline.files.detection.contents import LEAST_ROWS, counts_up, holds_codes, holds_phrases, is_unique
from taktline.files.detection.roles import ID_ROLES, LINK_ROLES
from taktline.files.detection.table import Table
from taktline.files.words.titles import is_other_amount, read_title


def infer_roles(table: Table, roles: list[str], *, has_arcs: bool) -> Table:
    """`roles` holds what each title, or the user, says of its column. Only what those leave out is looked for."""
    search = RoleSearch(replace(table, inferred=dict(table.inferred), reasons=dict(table.reasons)), roles)
    has_links = bool(search.having(*LINK_ROLES))
    if len(search.sample) >= LEAST_ROWS and (search.unknown() or search.misnamed_ids() or not has_links):
        if has_links:
            find_ids_of_links(search)
            find_rest_of_chosen_list(search)
        elif not has_arcs and not (search.having("from") and search.having("to")):
            find_links(search)
        lacks_titles = bool(search.table.inferred) or not search.having(*ID_ROLES)
        if not search.having(*LINK_ROLES) or lacks_titles:
            find_id_and_name(search, needs_name=lacks_titles or not has_arcs)
        if not search.having("time"):
            find_times(search)
    if not has_arcs and not search.having(*LINK_ROLES):
        find_misspelt_links(search)
    return search.table


def find_id_and_name(search: RoleSearch, *, needs_name: bool) -> None:
    def is_name(at: int) -> bool:
        return holds_phrases(search.sample, at) and is_unique(search.sample, at, 0.6)

    titled = search.having(*ID_ROLES)
    names = [at for at in titled if is_name(at)] or search.having("name")
    if not names and needs_name and (names := [at for at in search.unknown() if is_name(at)][:1]):
        search.take(names[0], "name", "holds the names")
        # A verb and its object may stand under one title, or none.
        more = names[0] + 1
        if (
            search.table.header.number
            and more in search.unknown()
            and not any(search.table.titles[more - 1 : more + 1])
            and is_name(more)
        ):
            search.take(more, "name", "")
    if all(at in names for at in titled):
        _find_id(search, min(names, default=2))


def _find_id(search: RoleSearch, name: int) -> None:
    # Ids stand to the left of the names, unlike part numbers and times.
    left = [at for at in search.unknown() if at < name]
    codes = [at for at in left if is_unique(search.sample, at) and search.looks_like_ids(at)]
    is_only_time = not search.having("time", "cycle_time") and _possible_times(search) == codes[:1]
    if codes and not is_only_time:
        search.take(codes[0], "id", "holds the ids, since it numbers the rows")


def find_times(search: RoleSearch) -> None:
    """Marks every column that could be the time. Arithmetic or the user must choose among several."""
    if not any(len(set(search.table.values(at))) > 1 for at in search.having("cycle_time")):
        for at in _possible_times(search):
            search.take(at, "time", "holds the times, since no other column could")


def _possible_times(search: RoleSearch) -> list[int]:
    titles, rows = search.table.titles, search.sample
    numeric = [
        at
        for at in search.unknown()
        if search.is_amount(at)
        and not is_other_amount(titles[at])
        and not any(row.cell(at).endswith("%") for row in rows)
    ]
    if with_unit := [at for at in numeric if read_title(titles[at]).unit]:
        return with_unit
    varied = [at for at in numeric if not (counts_up(rows, at) or holds_codes(rows, at))]
    if all(_holds_grades(search, at) for at in varied) or _are_quantities(search, varied):
        return []
    return [at for at in varied if len(numeric) == 1 or not _is_small_count(search, at)]


def _are_quantities(search: RoleSearch, columns: list[int]) -> bool:
    """Beside an order's number, which comes in row after row, whole numbers that repeat are likely to count pieces."""
    cells = [[row.cell(at) for row in search.sample] for at in range(len(search.roles))]
    has_order = any(
        2 * len(set(texts)) <= len(texts) and all(text.isdecimal() and len(text) > 3 for text in texts)
        for texts in cells
    )
    are_whole = all("".join(cells[at]).isdecimal() and len(set(cells[at])) < len(cells[at]) for at in columns)
    return has_order and are_whole and not search.having(*LINK_ROLES)


def _holds_grades(search: RoleSearch, column: int) -> bool:
    """Such as who can do a task, or how well."""
    texts = search.table.values(column)
    return set(texts) <= set("012345") and 5 * texts.count("0") >= len(texts)


def _is_small_count(search: RoleSearch, column: int) -> bool:
    """Such as a number of operators, or a value that is the same for all."""
    texts = {row.cell(column) for row in search.sample} - {""}
    return len(texts) == 1 or texts <= {"0", "1", "2", "3"}

"""Finds the columns of precedence, and that of the ids which they name, by their cells."""

import re
from difflib import get_close_matches

from taktline.files.cells.sheet import Row
from taktline.files.detection.columns.role_search import MOST_ID_COLUMNS, RoleSearch
from taktline.files.detection.contents import counts_up, holds_phrases, is_unique, number, rough_time
from taktline.files.detection.references import References, Tasks
from taktline.files.detection.roles import DOUBTFUL, ID_ROLES, LINK_ROLES
from taktline.files.words.labels import id_shape, is_figure, names_station, says_sum
from taktline.files.words.titles import is_other_amount, read_title
from taktline.files.words.vocabulary import HEADERS, LISTS, fold, is_nothing

# What a column says of some tasks, that column, and the column of their ids.
_List = tuple[References, int, int | None, Tasks]
_LINK_WORDS = [word for word, role in HEADERS.items() if role in LINK_ROLES and len(word) > 6]


def find_ids_of_links(search: RoleSearch) -> None:
    links, titled = search.having(*LINK_ROLES), search.having(*ID_ROLES)
    cells = [text for at in links for row in search.sample if not is_nothing(text := row.cell(at)) and text != "0"]
    known = {row.cell(at) for at in titled for row in search.table.body}
    if 2 * sum(text in known or re.split(r"[,;\s]", text)[0] in known for text in cells) >= len(cells):
        return

    def fit(column: int) -> int:
        tasks = Tasks.of(search.table.body, column)
        return sum(found.known - found.own for found in map(tasks.references, links))

    serials = [at for at in search.unknown() if _holds_serials(search, at)][:MOST_ID_COLUMNS]
    fits = {column: fit(column) for column in search.possible_ids() + search.misnamed_ids() + serials}
    best = max(fits, key=lambda column: (fits[column], column in titled), default=None)
    if best is not None and best not in titled and fits[best] >= 0.7 * len(cells):
        search.take(best, "task_id", "holds the ids, since the precedence names them")


def find_rest_of_chosen_list(search: RoleSearch) -> None:
    """Naming the second column of a list must not lose the first."""
    chosen = [at for at in search.having(*LINK_ROLES) if search.table.role(at) not in LINK_ROLES]
    for id_column in search.having(*ID_ROLES)[:2] if chosen else ():
        tasks = _tasks(search, id_column)
        for at in search.unknown():
            if tasks.references(at).is_flawless and _continues_list(search, chosen[0], at, tasks):
                search.take(at, search.roles[chosen[0]], f"begins the list of {search.roles[chosen[0]]}")


def find_links(search: RoleSearch) -> None:
    likely = search.possible_ids()
    candidates: list[tuple[int | None, Tasks]] = [(at, _tasks(search, at)) for at in likely]
    names = min((at for at in likely if holds_phrases(search.sample, at)), default=None)
    counted = [] if names is None else _counted(search, names)
    if names == min(likely, default=None) and not search.having("id", "task_id"):
        candidates += [(None, tasks) for tasks in counted]
    # 'Needs' and 'Start after' suggest something else, so their cells must leave no doubt.
    columns = search.unknown() + search.having("needs", "rule")
    vague = [at for at in columns if at not in search.unknown() or _suggests_amounts(search.table.titles[at])]
    found = _possible_lists(search, candidates, columns, vague)
    if not found:
        _doubt_lists(search, columns, [tasks for _, tasks in candidates] + counted)
    else:
        _take_best(search, found, vague)


def _possible_lists(
    search: RoleSearch, candidates: list[tuple[int | None, Tasks]], columns: list[int], vague: list[int]
) -> list[_List]:
    # Ids may be any whole numbers, if the precedence names nothing else. But a task's start is another's end.
    unlikely = [
        at
        for at in search.unknown()
        if at not in dict(candidates)
        and _holds_serials(search, at)
        and fold(search.table.titles[at]) not in LISTS["terminal"]
    ][:MOST_ID_COLUMNS] + search.misnamed_ids()
    return [
        (references, column, id_column, tasks)
        for id_column, tasks in candidates + [(at, _tasks(search, at)) for at in unlikely]
        for column in columns
        if column != id_column
        and (references := tasks.references(column)).is_possible
        and ((id_column not in unlikely and column not in vague) or references.is_flawless)
    ]


def _take_best(search: RoleSearch, found: list[_List], vague: list[int]) -> None:
    references, column, id_column, tasks = max(
        found, key=lambda each: (each[0].is_sure, each[0].backward + each[0].forward, each[0].backward)
    )
    possible = [(at, each) for _, at, _, each in found]
    if id_column is not None and id_column not in search.having(*ID_ROLES):
        search.take(id_column, "task_id", f"holds the ids, since column '{search.table.called(column)}' names them")
    is_other = column not in search.unknown() or (column in vague and references.are_numbers)
    role = references.role if references.is_sure else _said_role(search.table.titles[column], references)
    if is_other or not role or (id_column is not None and _is_reversed(search, id_column)):
        search.take(column, DOUBTFUL, "")
        return
    while (column - 1, tasks) in possible and _continues_list(search, column, column - 1, tasks):
        column -= 1
    _take_list(search, column, role, tasks, [at for at in search.unknown() if at not in vague])


def _said_role(title: str, references: References) -> str:
    """Where the tasks are in no order, a word such as 'next' in the title says which way a sound list runs."""
    roles = {read_title(word).role for word in re.split(r"[\W_]+", title)} & set(LINK_ROLES)
    is_sound = references.known == references.cells and not references.has_loop and not references.role
    return roles.pop() if len(roles) == 1 and is_sound else ""


def _take_list(search: RoleSearch, column: int, role: str, tasks: Tasks, columns: list[int]) -> None:
    """The list that starts in `column`, and whatever other `columns` belong to it."""
    where = "above" if role == "predecessors" else "below"
    is_by_order = tasks.references(column).role
    search.take(column, role, f"holds {role}, since it names tasks" + f" {where} its own" * bool(is_by_order))
    # A list may go on in the next columns.
    while column + 1 in columns and _continues_list(search, column + 1, column, tasks):
        column += 1
        search.take(column, role, f"holds more {role}")
    arcs = {arc for at in search.having(role) for arc in tasks.pairs(at)}
    for at in set(columns) & set(search.unknown()):
        if arcs == {arc[::-1] for arc in tasks.pairs(at)}:
            search.take(at, "ignore", "")  # the same arcs, from their other end
        elif _continues_list(search, at, column, tasks):
            search.take(at, DOUBTFUL, "")


def find_misspelt_links(search: RoleSearch) -> None:
    for at in search.unknown():
        if get_close_matches(fold(search.table.titles[at]), _LINK_WORDS, n=1, cutoff=0.85):
            search.take(at, DOUBTFUL, "")


def _is_reversed(search: RoleSearch, column: int) -> bool:
    """Where the ids fall, it is unclear which way the table runs."""
    return counts_up(search.sample[::-1], column)


def _holds_serials(search: RoleSearch, column: int) -> bool:
    return is_unique(search.sample, column, 1) and all(row.cell(column).isdecimal() for row in search.sample)


def _timed(search: RoleSearch, id_column: int) -> list[Row]:
    """Not the headings, totals, notes and figures, whose empty cells would pass for tasks that come first."""
    numeric = [at for at in range(len(search.roles)) if at != id_column and search.is_amount(at)]
    rows = [
        row
        for row in search.table.body
        if (task := row.cell(id_column))
        and (task.isdecimal() or not (says_sum(task) or is_figure(task) or names_station(task)))
    ]
    timed = [row for row in rows if not numeric or any(rough_time(row.cell(at)) for at in numeric)]
    if not timed or len(timed) == len(rows):
        return timed
    # Among the tasks, a row with an id like theirs is one, though its time is faulty or 0.
    numbers, ids = {row.number for row in timed}, {row.cell(id_column) for row in timed}
    shape = id_shape(timed[0].cell(id_column))

    def is_alike(row: Row) -> bool:
        task = row.cell(id_column)
        has_cell = shape != "text" or any(row.cell(at) not in ("", task) for at in numeric)
        return row.number < timed[-1].number and task not in ids and id_shape(task) == shape and has_cell

    return [row for row in rows if row.number in numbers or is_alike(row)]


def _tasks(search: RoleSearch, column: int) -> Tasks:
    return Tasks.of(_timed(search, column), column)


def _counted(search: RoleSearch, name: int) -> list[Tasks]:
    """Numbered from 1, and as the sheet does. A total that is counted by mistake leaves predecessors above."""
    rows = _timed(search, name)
    return [
        Tasks.counted(rows),
        Tasks([(str(row.number), row) for row in rows]),
    ]


def _doubt_lists(search: RoleSearch, columns: list[int], candidates: list[Tasks]) -> None:
    """Lists of tasks, in one column or two, that make no convincing precedence may be one all the same."""
    for at in columns:
        texts = [text for row in search.table.body[:200] if not is_nothing(text := row.cell(at))]
        for tasks in candidates:
            lists = [text for text in texts if number(text) is None and len(tasks.named(text) or ()) > 1]
            has_lists = len(lists) > 1 and sum(bool(tasks.named(text)) for text in texts) >= 0.7 * len(texts)
            has_first = 2 < len(texts) < len(tasks.turns) and not tasks.references(at).own
            if has_lists or (has_first and at + 1 in columns and _continues_list(search, at + 1, at, tasks)):
                search.take(at, DOUBTFUL, "")


def _continues_list(search: RoleSearch, column: int, before: int, tasks: Tasks) -> bool:
    """Each of the columns names one task, and the later one only where the earlier names another."""
    found = tasks.references(column)
    rows = [row for row in search.table.body if tasks.named(row.cell(column))]
    cells = ([tasks.named(row.cell(at)) or [] for at in (before, column)] for row in rows)
    is_after_another = all(len(one) == len(other) == 1 and one != other for one, other in cells)
    is_one_way = not found.own and not (found.backward and found.forward)
    is_same_way = is_one_way and found.role == tasks.references(before).role
    return 0 < found.cells == found.known and is_after_another and is_same_way


def _suggests_amounts(title: str) -> bool:
    return is_other_amount(title) or fold(title) in LISTS["not_task_time"]

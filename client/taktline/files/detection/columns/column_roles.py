"""Works out what each column of a task table holds."""

import re
from collections.abc import Collection, Mapping

from taktline._terms import COLUMNS
from taktline._text import listed
from taktline.files.cells.addresses import column_letter
from taktline.files.cells.problems import Note, Problems
from taktline.files.cells.remedies import Guess, Remedy, column_as
from taktline.files.detection.columns.columns import Columns
from taktline.files.detection.columns.time_columns import find_time_columns
from taktline.files.detection.contents import is_unique, share_of_numbers
from taktline.files.detection.ids import Ids
from taktline.files.detection.roles import (
    DOUBTFUL,
    GROUP_ROLES,
    ID_ROLES,
    LINK_ROLES,
    NAMED_ROLES,
    ROLES,
    TERM_ROLES,
    term_kind,
    term_role,
)
from taktline.files.detection.table import Table
from taktline.files.words.titles import read_title
from taktline.files.words.vocabulary import HEADERS, LISTS, SIDE_WORDS, TASK_SETS, UNITS, fold, is_nothing

_REPEATABLE = ("predecessors", "successors", "sync_with", *GROUP_ROLES)


def find_columns(
    table: Table,
    chosen: Mapping[str, str],
    arcs: list[Table],
    known_models: Collection[str],
    note: Note,
) -> Columns:
    """Refuses a header that lacks a needed column or could be read in two ways."""
    problems = Problems()
    roles = _chosen_roles(table, chosen, problems)
    columns = Columns(roles, frozenset(roles))
    taken = set(columns.roles.values()) - set(_REPEATABLE)
    for column in range(len(table.titles)):
        role = table.role(column)
        if (
            role in ROLES
            and role not in ("task", "name", "time", *TERM_ROLES, *taken)
            and _suits(role, table.values(column))
        ):
            columns.roles.setdefault(column, role)
    _find_terms(table, columns, known_models, note)
    _find_side_by_side_arcs(table, columns)
    _find_by_content(table, columns, problems, note)
    _find_id_and_name(table, columns, arcs)
    columns.times = find_time_columns(table, columns.roles, known_models, problems)
    _find_machine_time(table, columns)

    _check_roles(table, columns, problems)
    problems.raise_any()
    return columns


def _check_roles(table: Table, columns: Columns, problems: Problems) -> None:
    header = table.address(table.header)
    for role in ROLES:
        same = [at for at in columns.all(role) if role != "name" or table.titles[at]]
        if role not in (*_REPEATABLE, *TERM_ROLES, "time", "ignore") and len(same) > 1:
            first, second = (table.called(column) for column in same[:2])
            remedies = (column_as(column_letter(at), "ignore") for at in same[1::-1])
            problems.add(f"columns '{first}' and '{second}' mean the same: keep one", header, *remedies)
    if not columns.all("task"):
        unique = [at for at in range(len(table.titles)) if at not in columns.roles and is_unique(table.body, at)]
        text = 'give the table a header row with one, or name it with --column "TITLE=task"'
        remedies = (column_as(table.called(at), "task") for at in unique[:2])
        problems.add(f"there is no 'task' column among {table.choices()}: {text}", header, *remedies)
    if columns.all("models") and columns.all("task_set"):
        problems.add("both a 'models' and a 'task set' column say which models have a task: keep one", header)


def drop_empty_models(table: Table, columns: Columns, known_models: Collection[str], note: Note) -> None:
    """A form's spare column is no model, unless the demand or an option names it. `table` holds the tasks alone."""
    models = columns.times.by_model or columns.times.ticks
    known = {fold(spelling) for model in known_models for spelling in (model, model.rpartition(" ")[2])}
    empty = [
        model
        for model, at in models.items()
        if not table.values(at) and at not in columns.chosen and fold(model) not in known
    ]
    is_needed = columns.all("models") or columns.all("task_set") or len(empty) == len(columns.times.by_model)
    if empty and len(table.body) > 1 and not is_needed:
        note(f"No task has a time for {listed(empty)}.")
        note("A model whose column is empty is left out. To keep it, name it in --demand.")
        for model in empty:
            del columns.roles[models.pop(model)]


def _chosen_roles(table: Table, chosen: Mapping[str, str], problems: Problems) -> dict[int, str]:
    roles = {}
    for title, given in chosen.items():
        role, _, model = given.partition(":")
        role = role.strip().lower().replace("-", "_").replace(" ", "_")
        every = range(len(table.titles))
        found = [at for at in every if table.titles[at] == title.strip()]
        found = found or [at for at in every if fold(title) and fold(table.titles[at]) == fold(title)]
        found = found or [at for at in every if column_letter(at) == title.strip().upper()]
        if not (role in ("time", *NAMED_ROLES) if model.strip() else role in ROLES):
            choices = ", ".join(["time:MODEL", *(f"{named}:NAME" for named in NAMED_ROLES)]) + f" or {', '.join(ROLES)}"
            problems.add(f"--column: '{given}' is not a role: write TITLE=ROLE, with {choices}")
        elif not found:
            problems.add(
                f"--column: no column is called '{title}': choose from {listed(filter(None, table.titles), 30)}"
            )
        elif role == "time" and re.fullmatch(r"\d[\d., ]*", table.titles[found[0]]):
            text = "the table has no header row: add one above the first task"
            problems.add(text, table.address(table.header), Remedy("header_row", 0))
        elif given == "time" and len(found) > 1:
            picks = (column_as(column_letter(at), "time") for at in found[:3])
            problems.add(f"--column: several columns are called '{title}': name one by its letter", 0, *picks)
        else:
            roles.update(dict.fromkeys(found, f"{role}:{model.strip()}" if model.strip() else role))
    problems.raise_any()
    return roles


def _suits(role: str, values: list[str]) -> bool:
    """Some titles have other meanings too."""
    if role == "task_set":
        return any(fold(value) in TASK_SETS for value in values)
    if role == "unit":
        return any(fold(value) in UNITS for value in values)
    return role != "models" or bool(values)


def _find_terms(table: Table, columns: Columns, known_models: Collection[str], note: Note) -> None:
    taken, models = set(columns.roles.values()), set(map(fold, known_models))
    for column, title in enumerate(table.titles):
        role = "" if table.role(column) in (DOUBTFUL, "task_id") else term_role(title)
        role = title if title in COLUMNS and COLUMNS[title].kind != "amount" else role
        if not role or role in taken or column in columns.roles or fold(title) in models:
            continue
        texts = [text for text in table.values(column) if not is_nothing(text)]
        is_text = len(texts) > 1 and not any(text[0].isdecimal() or text[0] == "-" for text in texts)
        if is_text and term_kind(role) == "count":
            note(f"'{title}' holds no numbers, so it was not read as {COLUMNS[role].meaning}.")
        elif role == "operators" != title and any(re.fullmatch(r"\d*[.,]\d*[1-9]\d*", text) for text in texts):
            note(f"'{title}' holds fractions, as of a manning, so it was not read as {COLUMNS[role].meaning}.")
        else:
            columns.roles[column] = role


def _find_machine_time(table: Table, columns: Columns) -> None:
    """Only if it is left over: in sewing, a machine's time is a part of the operator's."""
    timed = [at for at in table.columns("time") if at not in columns.roles]
    found = [at for at in timed if fold(read_title(table.titles[at]).qualifier) in LISTS["machine_time"]]
    if len(found) == 1 and not columns.all("machine_time"):
        columns.roles[found[0]] = "machine_time"


def _find_side_by_side_arcs(table: Table, columns: Columns) -> None:
    before, after = table.column("from"), table.column("to")
    lists = [*columns.all("predecessors"), *columns.all("successors")]
    if before is None or after is None or not table.is_empty(*lists):
        return
    ids = Ids(text for at in table.columns(*ID_ROLES) for text in table.values(at))
    if not lists or any(ids.find(row.cell(before)) and ids.find(row.cell(after)) for row in table.body):
        columns.roles.setdefault(before, "from")
        columns.roles.setdefault(after, "to")


def _find_by_content(table: Table, columns: Columns, problems: Problems, note: Note) -> None:
    """Columns that would change the line too much to be passed over for their title."""
    for column, title in enumerate(table.titles):
        if column in columns.roles or table.inferred.get(column) == "task_id":
            continue
        values, called = [value for value in table.values(column) if not is_nothing(value)], table.called(column)
        if not title and (role := _list_at_left(table, column, columns)):
            known = Ids(text for at in table.columns(*ID_ROLES) for text in table.values(at))
            if values and all(map(known.find, values)):
                columns.roles[column] = role
                note(f"Column {column_letter(column)} has no title, and was read as more {role}.")
        elif (values and _names_links(title)) or table.role(column) == DOUBTFUL:
            remedies = (column_as(called, role) for role in (*LINK_ROLES, "ignore"))
            problems.add(f"column '{called}' may hold precedence", table.address(table.header, column), *remedies)
        else:
            _find_sets_or_sides(table, column, list(map(fold, values)), columns, problems, note)


def _list_at_left(table: Table, column: int, columns: Columns) -> str:
    """The role of a list that may go on in this column."""
    role = columns.roles.get(column - 1, "")
    if role not in LINK_ROLES or column - 1 in table.inferred:
        return ""
    return "" if table.sheet.separator == "," and _may_be_decimals(table, column - 1, columns) else role


def _find_sets_or_sides(
    table: Table, column: int, words: list[str], columns: Columns, problems: Problems, note: Note
) -> None:
    sides, called = [SIDE_WORDS.get(word) for word in words], table.called(column)
    if len(set(words)) > 1 and set(words) <= TASK_SETS.keys() and not columns.all("task_set"):
        if not any(read_title(other).qualifier for other in table.titles):
            columns.roles[column] = "task_set"
    elif (
        {"left", "right"} <= set(sides) and sides.count(None) * 5 < len(sides) and table.is_empty(*columns.all("side"))
    ):
        remedy = column_as(called, "side", "for a two-sided line")
        if 2 * len(words) < len(table.body):  # most tasks have none, so it may be a remark
            columns.guesses.append(Guess(f"'{called}' names a side for some tasks, and was not used.", (remedy,)))
        else:
            address = table.address(table.header, column)
            problems.add(f"column '{called}' seems to hold sides", address, remedy, column_as(called, "ignore"))


def _may_be_decimals(table: Table, column: int, columns: Columns) -> bool:
    """Where commas separate the cells, a list's first number may be the rest of a time such as 12,5."""
    is_last = not any(table.titles[column + 1 :])
    return not is_last or any(text.isdecimal() for text in table.values(columns.all(columns.roles[column])[0]))


def _names_links(title: str) -> bool:
    """Such as 'Other predecessors', but not 'Predecessor count' or 'Next review'."""
    words = [fold(word) for word in title.split()]
    is_link = any(len(word) > 8 and HEADERS.get(word) in ("predecessors", "successors") for word in words)
    return is_link and LISTS["count"].isdisjoint(words)


def _find_id_and_name(table: Table, columns: Columns, arcs: list[Table]) -> None:
    """Of 'No.' and 'Task', the id is the one that the predecessors refer to."""
    free = [column for column in table.columns(*ID_ROLES) if column not in columns.roles]
    if not columns.all("task") and free:
        cells = [
            text
            for role in ("predecessors", "successors", "to")
            for at in columns.all(role)
            for text in table.values(at)
        ]
        cells += [row.cell(at) for other in arcs for row in other.body[:200] for at in range(len(row.cells))]

        def fitness(column: int) -> tuple[int, bool, bool]:
            values = table.values(column)
            ids = Ids(values)
            has_task_0 = values.count("0") == 1  # a form's formulas give 0 for every unused name
            hits = sum(ids.knows_all(cell) for cell in cells[:500] if cell != "0" or has_task_0)
            return hits, 2 * len(set(values)) > len(table.body), 2 * sum(" " in text for text in values) <= len(values)

        columns.roles[max(free, key=fitness) if len(free) > 1 else free[0]] = "task"
    if not columns.all("task") and columns.all("name"):
        columns.roles[columns.all("name")[0]] = "task"  # with no ids, the names serve
    elif not columns.all("name"):
        for column in sorted(table.columns("name", "task"), key=lambda at: not table.values(at)):
            is_text = table.role(column) == "name" or share_of_numbers(table.body[:200], column) < 0.7
            if column not in columns.roles and is_text:
                columns.roles[column] = "name"
                break

"""Finds times that are spread over a column for each station, or kind of worker, with one time in each row."""

from dataclasses import replace
from itertools import takewhile

from taktline.files.cells.sheet import Row
from taktline.files.detection.contents import (
    LEAST_ROWS,
    counts_up,
    filled,
    is_filled,
    rough_time,
    share_of_numbers,
    typical_rows,
)
from taktline.files.detection.table import Table
from taktline.files.words.labels import is_figure, is_station_title, is_summary, says_sum
from taktline.files.words.titles import is_other_amount, read_title, says_standard_minutes, says_value_class
from taktline.files.words.vocabulary import is_nothing

_MOST_COLUMNS = 200


def with_spread_times(table: Table, roles: list[str]) -> tuple[Table, list[str]]:
    """The table and its roles, with such columns marked as times. Not beside a time column of the usual kind."""
    free = [at for at, role in enumerate(roles) if role in ("", "time")]
    columns = (
        [at for at in station_columns(table) if at in free]
        or [at for at in free if says_standard_minutes(table.titles[at])]
        or ([] if "time" in roles else _take_turns(table, free))
    )
    has_other = any(role == "time" and at not in columns for at, role in enumerate(roles))
    if has_other or not are_spread(table, columns):
        return table, roles
    reasons = {columns[0]: "and those like it hold the times, since each task has a time in only one of them"}
    return (
        replace(table, inferred=dict.fromkeys(columns, "time"), reasons=reasons, spread_times=columns),
        ["time" if at in columns else role for at, role in enumerate(roles)],
    )


def _take_turns(table: Table, free: list[int]) -> list[int]:
    """Titled columns of numbers that are filled in turns, and between them give every task one."""
    rows = typical_rows(table.body)
    columns = [
        at
        for at in free[:_MOST_COLUMNS]
        if table.titles[at]
        and (
            not is_other_amount(table.titles[at])
            or "station" in (read_title(word).role for word in table.titles[at].split())
        )
        and share_of_numbers(rows, at) == 1
        and 0 < sum(bool(rough_time(row.cell(at))) for row in rows) < 0.9 * len(rows)
    ]
    is_whole = sum(any(rough_time(row.cell(at)) for at in columns) for row in rows) >= 0.95 * len(rows)
    amounts = (
        at
        for at in free[:_MOST_COLUMNS]
        if at not in columns and is_filled(rows, at) and share_of_numbers(rows, at) == 1
    )
    has_rival = any(not counts_up(rows, at) and len({row.cell(at) for row in rows}) > 3 for at in amounts)
    return columns if is_whole and not has_rival else []


def station_columns(table: Table) -> list[int]:
    return [at for at in range(len(table.titles)) if _station(table, at)]


def are_spread(table: Table, columns: list[int]) -> bool:
    """Ticks, such as 1 under a task's station, are no times. A last row with several times may be their totals."""
    if len(columns) < 2 or any(read_title(table.titles[at]).is_model for at in columns):
        return False
    rows = [[at for at in columns if rough_time(row.cell(at))] for row in table.body if not _is_figure(row, columns)]
    rows = [row for row in rows if row]
    rows = rows[:-1] if rows and len(rows[-1]) > 1 else rows
    times = {rough_time(row.cell(at)) for row in table.body[: len(rows)] for at in columns}
    is_single = len(rows) >= LEAST_ROWS and all(len(row) == 1 for row in rows)
    return is_single and len({row[0] for row in rows}) > 1 and not times <= {0, 1}


def own_columns(row: Row, columns: list[int]) -> list[int]:
    """Those that hold the row's time. A 0 counts only where there is nothing else."""
    given = [at for at in columns if not is_nothing(row.cell(at))]
    return [at for at in given if row.cell(at).strip("0.,:")] or given[:1] or columns[:1]


def stations_of_times(table: Table, columns: list[int]) -> dict[int, str]:
    """By row number, if the columns are those of stations."""
    stations = {at: _station(table, at) for at in columns}
    if not all(stations.values()):
        stations = _in_steps(table, columns)
    if not stations:
        return {}
    labels, label = {}, stations[columns[0]]
    for row in table.body:
        own = own_columns(row, columns)[0]
        # A 0 in every column names no station, so the task stays with the one above it.
        if rough_time(row.cell(own)) or sum(not is_nothing(row.cell(at)) for at in columns) == 1:
            label = stations[own]
        labels[row.number] = label
    return labels


def _in_steps(table: Table, columns: list[int]) -> dict[int, str]:
    """Whatever they are called, columns are stations where the times step from one to the next and never return."""
    turns = [own_columns(row, columns)[0] for row in table.body]
    # A title over them all, such as 'Work station', is no part of their names.
    words = [table.titles[at].split() for at in columns]
    shared = sum(
        1 for _ in takewhile(lambda same: len(set(same)) == 1, zip(*(each[:-1] for each in words), strict=False))
    )
    names = {at: " ".join(each[shared:]) for at, each in zip(columns, words, strict=True)}
    are_kinds = any(says_standard_minutes(name) or says_value_class(name) for name in names.values())
    is_stair = turns == sorted(turns) and len(turns) > len(columns) + 2 and len(set(names.values())) == len(names)
    return names if is_stair and not are_kinds else {}


def _station(table: Table, column: int) -> str:
    name = read_title(table.titles[column]).qualifier or table.titles[column]
    return name if is_station_title(name) else ""


def _is_figure(row: Row, columns: list[int]) -> bool:
    labels = [text for at, text in filled(row).items() if at not in columns]
    return not labels or says_sum(labels[0]) or is_figure(labels[0]) or is_summary(labels[0], "")

"""Finds the columns whose sum is a task's time, where the table does not add them up itself."""

from statistics import median

from taktline.files.detection.contents import LEAST_ROWS, is_filled, rough_time, share_of_numbers, typical_rows
from taktline.files.detection.table import Table
from taktline.files.words.titles import Title, is_other_amount, says_standard_minutes, says_value_class
from taktline.files.words.vocabulary import LISTS, fold

_SMALL = 0.45  # of the main part. Models, readings and other ways to do a task come closer


def find_time_parts(table: Table, rivals: list[int], titles: dict[int, Title]) -> list[int]:
    """`rivals` could each be the time. `titles` are those of the columns with no other role."""
    timed = {at: title for at, title in titles.items() if title.role == "time"}
    if any(not title.qualifier for title in timed.values()):
        return []
    columns = sorted(
        {*rivals, *like_times(table, rivals, titles), *(at for at, title in timed.items() if _may_be_part(title))}
    )
    rows = typical_rows(table.body)
    values = {at: own for at in columns if any(own := [rough_time(row.cell(at)) for row in rows])}
    if len(values) < 2 or len(rows) < LEAST_ROWS:
        return []
    names = [table.titles[at] for at in values]
    are_named = all(map(says_value_class, names))
    units = {titles[at].unit for at in values}
    are_times = values.keys() <= timed.keys() or (len(units) == 1 and units != {""})
    is_one_kind = all(map(says_standard_minutes, names))
    return list(values) if are_named or _complete_each_other([*values.values()], are_times, is_one_kind) else []


def like_times(table: Table, rivals: list[int], titles: dict[int, Title]) -> list[int]:
    """Columns of numbers with unknown titles, which only their gaps keep from being rivals."""
    if not all(at in table.inferred for at in rivals):
        return []
    rows, units = typical_rows(table.body), {titles[at].unit for at in rivals}
    return [
        at
        for at, title in titles.items()
        if not table.role(at)
        and table.titles[at]
        and (
            not rivals
            or (title.unit in units and (title.unit or not all(is_filled(rows, each, 0.9) for each in rivals)))
        )
        and not is_other_amount(table.titles[at])
        and share_of_numbers(rows, at) == 1
        and not is_filled(rows, at)
    ]


def _may_be_part(title: Title) -> bool:
    return fold(title.qualifier) in LISTS["value_class"] | LISTS["machine_time"]


def _complete_each_other(columns: list[list[float]], are_times: bool, is_one_kind: bool) -> bool:
    """No column has a time for every task, or several small ones come and go beside a main one."""
    main, *others = sorted(columns, key=sum, reverse=True)
    pairs = [[(own, other) for own, other in zip(main, column, strict=True) if own and other] for column in others]
    if any(2 * sum(own == other for own, other in both) > len(both) for both in pairs):
        return False  # as models have for the tasks that they share
    are_small = all(not both or median(other / own for own, other in both) < _SMALL for both in pairs)
    are_apart = all(2 * len(both) <= len(main) for both in pairs)
    gaps = min(column.count(0) for column in columns)
    if 5 * gaps >= len(main) and all(map(any, zip(*columns, strict=True))):
        return are_small or are_apart
    come_and_go = all(0 in column for column in others)
    return (are_times or gaps > 0) and are_small and come_and_go and (len(others) > 1 or is_one_kind)

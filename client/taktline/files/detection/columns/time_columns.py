"""Tells a task's time from other numbers, and one time per model from several kinds of time."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field

from taktline._text import listed
from taktline.files.cells.problems import Problems
from taktline.files.detection.columns.running_sums import adds_up_rows
from taktline.files.detection.columns.standard_time import StandardTime, find_standard_time, in_one_unit
from taktline.files.detection.columns.station_times import are_spread, station_columns
from taktline.files.detection.columns.time_study import RATED
from taktline.files.detection.contents import share_of_numbers
from taktline.files.detection.table import Table
from taktline.files.words.titles import Title, read_title
from taktline.files.words.vocabulary import LISTS, TASK_SET_MODELS, fold, is_tick


@dataclass
class TimeColumns:
    """Either one `plain` time, or one per model. Beside a plain time, `ticks` may say which models have the task.

    Where each task has its plain time in one of several columns, `spread` holds them.
    """

    plain: int | None = None
    by_model: dict[str, int] = field(default_factory=dict)
    ticks: dict[str, int] = field(default_factory=dict)
    spread: list[int] = field(default_factory=list)

    @property
    def all(self) -> list[int]:
        return self.spread or (list(self.by_model.values()) if self.plain is None else [self.plain])


def find_time_columns(
    table: Table, roles: dict[int, str], known_models: Collection[str], problems: Problems
) -> TimeColumns:
    """Also enters the columns in `roles`."""
    found = {column: role.partition(":")[2] for column, role in roles.items() if role.partition(":")[0] == "time"}
    titles = {column: read_title(title) for column, title in enumerate(table.titles) if column not in roles}
    header = table.address(table.header)
    spread = table.spread_times if found.keys() <= set(table.spread_times) else sorted(found)
    spread = [at for at in spread if at in found or at not in roles]
    if len(found) != 1 and not any(found.values()) and are_spread(table, spread):
        roles.update(dict.fromkeys(spread, "time"))
        return TimeColumns(spread[0], spread=spread)
    if not found:
        found = _by_title(table, titles, {fold(model) for model in (*known_models, *TASK_SET_MODELS)})
        found = found or {at: "" for at in titles if table.inferred.get(at) == "time"}
        if not any(found.values()):
            found = _by_arithmetic(table, titles, list(found))
    elif all(found.values()):
        found |= {column: title.qualifier for column, title in titles.items() if title.is_model}
    plain = [column for column, model in found.items() if not model]
    times = TimeColumns(plain[0] if plain else None)
    for column, model in sorted(found.items()):
        ticks = bool(plain and model) and all(map(is_tick, table.values(column)))
        first = (times.ticks if ticks else times.by_model).setdefault(model, column) if model else column
        if first != column:
            problems.add(
                f"columns '{table.called(first)}' and '{table.called(column)}' mean the same: keep one", header
            )
        roles[column] = f"model:{model}" if ticks else f"time:{model}" if model else "time"

    if not found and len(stations := station_columns(table)) > 1:
        problems.add(
            f"the columns {listed(table.titles[at] for at in stations)} are stations, but the rows do not each have "
            "a time in one of them: give each task a row of its own, with one time",
            header,
        )
    elif not found:
        problems.add(
            f"there is no time column among {table.choices()}: name it with "
            '--column "TITLE=time", or each model\'s with --column "TITLE=time:MODEL"',
            header,
        )
    elif len(plain) > 1 or (plain and times.by_model):
        called = [table.called(column) for column in sorted(found)]
        likeliest, second = sorted(found, key=lambda at: (bool(read_title(table.titles[at]).qualifier), -at))[:2]
        count = "two" if len(called) == 2 else len(called)
        problems.add(
            f"{count} columns could be the time ({listed(f'{title!r}' for title in called)}): pick one, as in "
            f'--column "{table.called(likeliest)}=time" or --column "{table.called(second)}=time". '
            'If they are models, give each as --column "TITLE=time:MODEL"',
            header,
        )
    return times


def _by_arithmetic(table: Table, titles: dict[int, Title], rivals: list[int]) -> dict[int, str]:
    """The column that the others lead to, if the figures show one. Otherwise all the rivals."""
    free = [at for at, title in titles.items() if title.role in ("", "time", "cycle_time", "demand", "to")]
    numeric = [at for at in free[:40] if share_of_numbers(table.body[:60], at) >= 0.7]
    sums = {at: other for at in rivals[:8] for other in numeric if at != other and adds_up_rows(table, at, other)}
    if sums and len(added := set(sums.values()) - set(sums)) == 1:
        rivals = sorted({*rivals, *added} - set(sums))
        free = [at for at in free if at not in sums]
        table.reasons[added.pop()] = f"holds the times, which '{table.called(min(sums))}' adds up over several rows"
    standard = find_standard_time(table, free) if len(free) > 1 else None
    if standard and _settles(table, standard, rivals, titles):
        same = [at for at in rivals if at != standard.column and at in standard.explained - standard.sources]
        column = next(filter(None, (in_one_unit(table, [standard.column, at]) for at in same)), standard.column)
        if rivals != [column] or column in table.inferred:
            table.reasons[column] = f"holds the times, since it {standard.reason}"
        if len(rivals) == 1 and rivals != [column]:
            table.reasons[column] += f'. Otherwise give --column "{table.called(rivals[0])}=time"'
        return {column: ""}
    if len(rivals) > 1 and (same_time := in_one_unit(table, rivals)) is not None:
        table.reasons[same_time] = "holds the times, which another column repeats in another unit"
        return {same_time: ""}
    return dict.fromkeys(rivals, "")


def _settles(table: Table, standard: StandardTime, rivals: list[int], titles: dict[int, Title]) -> bool:
    timed = {at for at, title in titles.items() if title.role == "time"}
    if standard.explained.isdisjoint(rivals or timed):
        return False
    plain = [at for at in rivals if at in table.inferred or not titles[at].qualifier]
    if len(rivals) == 1 and plain == rivals != [standard.column]:
        # The one column called 'Time' gives way only to a rating or an allowance that is called so.
        words = {fold(word) for at in standard.sources for word in table.titles[at].split()}
        return standard.kind == RATED and not LISTS["rating"].isdisjoint(words)
    return standard.explained.issuperset(plain)


def _by_title(table: Table, titles: dict[int, Title], known: set[str]) -> dict[int, str]:
    """The columns that could be a time, each with its model where that is beyond doubt."""
    timed = {column: title for column, title in titles.items() if title.role == "time"}
    models = {column: title.qualifier for column, title in timed.items() if title.is_model}
    bare = {
        column: name
        for column, title in titles.items()
        if title.role in ("", "to") and fold(name := title.qualifier or table.titles[column]) in known
    }
    others = {
        column: title.qualifier
        for column, title in timed.items()
        if title.qualifier
        and not title.is_model
        and not _is_other_time(title.qualifier)
        and _has_numbers(table, column)
    }
    named = {column: name for column, name in others.items() if fold(name) in known or looks_like_model(name)}
    plain = dict.fromkeys((column for column, title in timed.items() if not title.qualifier), "")
    # An empty column is no rival.
    if models or named or len(plain) > 1:
        plain = {column: "" for column in plain if table.values(column)}
    if len(by_model := models | named | bare) > 1 or models:
        # 'Time EV', 'Time FV' and 'Time Roadster': leaving the last out would lose a model.
        doubtful = [column for column in others if column not in named and fold(others[column]) not in _NOT_MODELS]
        return plain | by_model | dict.fromkeys(doubtful, "")
    if plain or others:
        return plain | dict.fromkeys(others, "")
    # Some plants call each task's time its cycle time. The line's own would be the same in every row.
    return {
        column: ""
        for column, title in titles.items()
        if title.role == "cycle_time" and len(set(table.values(column))) > 1
    }


_NOT_MODELS = LISTS["not_model"] | LISTS["total"]


def _has_numbers(table: Table, column: int) -> bool:
    return any(text[0].isdecimal() for text in table.values(column))


def _is_other_time(qualifier: str) -> bool:
    return any(fold(word) in LISTS["not_task_time"] for word in (qualifier, *qualifier.split()))


def looks_like_model(name: str) -> bool:
    """Codes such as EV, A or X5, and kinds of vehicle. A bare number may count observations."""
    if fold(name) in _NOT_MODELS or re.fullmatch(r"(t|obs|run|rep) ?\d+", name, re.IGNORECASE):
        return False
    return fold(name) in LISTS["product"] or bool(re.fullmatch(r"[A-Z]{1,4}|[a-z]|[A-Za-z]{1,3}-?\d+[A-Za-z]?", name))

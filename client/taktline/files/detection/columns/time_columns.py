"""Tells a task's time from other numbers, and one time per model from several kinds of time."""

import re
from collections.abc import Collection

from taktline._text import listed, listing
from taktline.files.cells.problems import Problems
from taktline.files.cells.remedies import Guess, Remedy, column_as
from taktline.files.detection.columns.columns import TimeColumns
from taktline.files.detection.columns.running_sums import adds_up_rows
from taktline.files.detection.columns.standard_time import StandardTime, find_standard_time, in_one_unit
from taktline.files.detection.columns.station_times import are_spread, station_columns
from taktline.files.detection.columns.time_parts import find_time_parts, like_times
from taktline.files.detection.columns.time_study import RATED
from taktline.files.detection.contents import (
    LEAST_ROWS,
    counts_up,
    holds_codes,
    is_filled,
    rough_time,
    share_of_numbers,
    typical_rows,
)
from taktline.files.detection.table import Table
from taktline.files.words.titles import Title, is_other_amount, read_title
from taktline.files.words.vocabulary import LISTS, TASK_SET_MODELS, UNITS, fold, is_tick

_MOST_PICKS = 3


def find_time_columns(
    table: Table, roles: dict[int, str], known_models: Collection[str], problems: Problems
) -> TimeColumns:
    """Also enters the columns in `roles`."""
    given = {column: role.partition(":")[2] for column, role in roles.items() if role.partition(":")[0] == "time"}
    titles = {column: read_title(title) for column, title in enumerate(table.titles) if column not in roles}
    titles = {column: title for column, title in titles.items() if not _numbers_steps(table, column)}
    if times := _given_parts(table, given, titles):
        roles.update(dict.fromkeys(times.parts, "time"))
        return times
    if given:
        models = {column: title.qualifier for column, title in titles.items() if title.is_model}
        return _assign(table, given | models if all(given.values()) else given, roles, problems)
    found = _by_title(table, titles, {fold(model) for model in (*known_models, *TASK_SET_MODELS)})
    found = found or {at: "" for at in titles if table.inferred.get(at) == "time"}
    if any(found.values()):
        return _assign(table, found, roles, problems)
    return _among_rivals(table, list(found), titles, roles, problems)


def _numbers_steps(table: Table, column: int) -> bool:
    """'SEC' over 1, 2, 3 and so on is short for a sequence, and no unit."""
    texts = table.values(column) if fold(table.titles[column]) in UNITS else []
    return len(texts) > LEAST_ROWS and texts == [str(turn + 1) for turn in range(len(texts))]


def _given_parts(table: Table, given: dict[int, str], titles: dict[int, Title]) -> TimeColumns | None:
    """Those that the user names, or that the table's layout has shown."""
    if len(given) == 1 or any(given.values()):
        return None
    spread = [at for at in table.spread_times if at in given or at in titles]
    spread = spread if given.keys() <= set(spread) else sorted(given)
    if are_spread(table, spread):
        return TimeColumns(spread[0], parts=spread, is_spread=True)
    return TimeColumns(min(given), parts=sorted(given)) if given else None


def _among_rivals(
    table: Table, rivals: list[int], titles: dict[int, Title], roles: dict[int, str], problems: Problems
) -> TimeColumns:
    """Columns that could each be the time of a line's only model. A choice among them is a guess."""
    column, reason = _by_arithmetic(table, titles, rivals)
    if column is None and (parts := find_time_parts(table, rivals, titles)):
        roles.update(dict.fromkeys(parts, "time"))
        table.reasons.update(dict.fromkeys(parts, ""))
        text = f"A task's time was taken as the sum of {listing([repr(table.called(at)) for at in parts])}."
        return TimeColumns(parts[0], parts=parts, guess=Guess(text, _picks(table, parts, "for that alone")))
    times = _assign(table, dict.fromkeys(rivals if column is None else [column], ""), roles, problems)
    if times.plain is None:
        return times
    like = {*rivals, *like_times(table, rivals, titles), *(at for at in titles if titles[at].role == "time")}
    others = [at for at in sorted(like) if at != times.plain and _has_numbers(table, at)]
    reason = reason or _doubt(table, times.plain, titles[times.plain], others)
    if reason:
        table.reasons[times.plain] = ""
        times.guess = Guess(f"Column '{table.called(times.plain)}' {reason}.", _picks(table, others))
    return times


def _doubt(table: Table, column: int, title: Title, others: list[int]) -> str:
    """What speaks for a column whose title does not settle it. Empty if it does."""
    if column in table.inferred and not title.unit:
        return table.reasons.get(column, "")
    if title.qualifier and others:
        return f"holds the task times, rather than {listing([repr(table.called(at)) for at in others[:6]])}"
    return ""


def _picks(table: Table, columns: list[int], purpose: str = "") -> tuple[Remedy, ...]:
    """The likeliest first."""
    best = sorted(
        columns, key=lambda at: (bool(read_title(table.titles[at]).qualifier), -at if table.titles[at] else at)
    )[:_MOST_PICKS]
    return tuple(column_as(table.called(at), "time", purpose * (at == best[-1])) for at in best)


def _assign(table: Table, found: dict[int, str], roles: dict[int, str], problems: Problems) -> TimeColumns:
    """`found` gives each column's model, or nothing for a plain time."""
    header, plain = table.address(table.header), [column for column, model in found.items() if not model]
    times = TimeColumns(plain[0] if plain else None)
    for column, model in sorted(found.items()):
        ticks = bool(plain and model) and all(map(is_tick, table.values(column)))
        first = (times.ticks if ticks else times.by_model).setdefault(model, column) if model else column
        if first != column:
            problems.add(
                f"columns '{table.called(first)}' and '{table.called(column)}' mean the same: keep one", header
            )
        roles[column] = f"model:{model}" if ticks else f"time:{model}" if model else "time"
    if not found:
        _refuse_lack(table, roles, problems)
    elif len(plain) > 1 or (plain and times.by_model):
        _refuse_rivals(table, sorted(found), problems)
    return times


def _refuse_lack(table: Table, roles: dict[int, str], problems: Problems) -> None:
    if len(stations := station_columns(table)) > 1:
        problems.add(
            f"the columns {listed(table.titles[at] for at in stations)} are stations, but the rows do not each have "
            "a time in one of them: give each task a row of its own, with one time",
            table.address(table.header),
        )
        return
    rows = typical_rows(table.body)
    amounts = [
        at
        for at, title in enumerate(table.titles)
        if at not in roles
        and not is_other_amount(title)
        and is_filled(rows, at)
        and share_of_numbers(rows, at) >= 0.7
        and len({row.cell(at) for row in rows}) > 1
        and not ((counts_up(rows, at) and rough_time(rows[0].cell(at)) <= 1) or holds_codes(rows, at))
    ]
    problems.add(
        f"there is no time column among {table.choices()}: add one, or name it with "
        '--column "TITLE=time", or each model\'s with --column "TITLE=time:MODEL"',
        table.address(table.header),
        *_picks(table, amounts),
    )


def _refuse_rivals(table: Table, columns: list[int], problems: Problems) -> None:
    called = [table.called(column) for column in columns]
    are_unlike = len(columns) <= _MOST_PICKS and not any(read_title(table.titles[at]).role for at in columns)
    problems.add(
        f"{'two' if len(called) == 2 else len(called)} columns could be the time ({listed(map(repr, called))}): "
        'pick one, or if they are models, give each as --column "TITLE=time:MODEL"',
        table.address(table.header),
        *_picks(table, columns),
        *[Remedy("columns", dict.fromkeys(called, "time"), "to add them up")] * are_unlike,
    )


def _by_arithmetic(table: Table, titles: dict[int, Title], rivals: list[int]) -> tuple[int | None, str]:
    """The column that the others lead to, if the figures show one, and why, if there was a choice."""
    free = [at for at, title in titles.items() if title.role in ("", "time", "cycle_time", "demand", "to")]
    sums, reason = _running_sums(table, free, rivals), ""
    if len(added := set(sums.values()) - set(sums)) == 1:
        rivals, free = sorted({*rivals, *added} - set(sums)), [at for at in free if at not in sums]
        reason = f"holds the times, which '{table.called(min(sums))}' adds up over several rows"
    standard = find_standard_time(table, free) if len(free) > 1 else None
    if standard and _settles(table, standard, rivals, titles):
        same = [at for at in rivals if at != standard.column and at in standard.explained - standard.sources]
        column = next(filter(None, (in_one_unit(table, [standard.column, at]) for at in same)), standard.column)
        is_choice = rivals != [column] or column in table.inferred
        return column, f"holds the times, since it {standard.reason}" if is_choice else reason
    if len(rivals) > 1 and (same_time := in_one_unit(table, rivals)) is not None:
        table.reasons[same_time] = "holds the times, which another column repeats in another unit"
        return same_time, ""
    return (rivals[0], reason) if reason and len(rivals) == 1 else (None, "")


def _running_sums(table: Table, free: list[int], rivals: list[int]) -> dict[int, int]:
    """The rivals that add up another column over several rows, each with that column."""
    numeric = [at for at in free[:40] if share_of_numbers(table.body[:60], at) >= 0.7]
    return {at: other for at in rivals[:8] for other in numeric if at != other and adds_up_rows(table, at, other)}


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
    others = _qualified(table, timed)
    named = {column: name for column, name in others.items() if fold(name) in known or looks_like_model(name)}
    plain = [column for column, title in timed.items() if not title.qualifier]
    if models or named or len(plain) > 1:
        plain = [*filter(table.values, plain)]  # an empty column is no rival
    if len(by_model := models | named | _bare_models(table, titles, known)) > 1 or models:
        # 'Time EV', 'Time FV' and 'Time Roadster': leaving the last out would lose a model.
        doubtful = [column for column in others if column not in named and fold(others[column]) not in _NOT_MODELS]
        return dict.fromkeys(plain, "") | by_model | dict.fromkeys(doubtful, "")
    # Some plants call each task's time its cycle time. The line's own would be the same in every row.
    cycles = (at for at, title in titles.items() if title.role == "cycle_time" and len(set(table.values(at))) > 1)
    return dict.fromkeys([*plain, *others] or cycles, "")


def _qualified(table: Table, timed: dict[int, Title]) -> dict[int, str]:
    """Such as 'Time EV' and 'Observed time', but not 'Idle time'."""
    return {
        column: title.qualifier
        for column, title in timed.items()
        if title.qualifier
        and not title.is_model
        and not _is_other_time(title.qualifier)
        and _has_numbers(table, column)
    }


def _bare_models(table: Table, titles: dict[int, Title], known: set[str]) -> dict[int, str]:
    return {
        column: name
        for column, title in titles.items()
        if title.role in ("", "to") and fold(name := title.qualifier or table.titles[column]) in known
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

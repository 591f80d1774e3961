"""Finds the rows that hold a table's titles, by their words or else by their position above the tasks."""

import re
from collections.abc import Collection
from itertools import pairwise

from taktline.files.cells.sheet import TOP_ROWS, Row
from taktline.files.detection.contents import filled, is_filled, number, share_of_numbers, typical_rows
from taktline.files.detection.roles import ID_ROLES, LINK_ROLES
from taktline.files.words.labels import names_station
from taktline.files.words.titles import Title, read_title
from taktline.files.words.vocabulary import UNITS, fold, is_nothing


def find_header(rows: list[Row], mapped: Collection[str]) -> int | None:
    """The index of the header among the rows, or None where the first task has no titles above it."""
    senses = [_sense(row, set(map(fold, mapped))) for row in rows[:TOP_ROWS]]
    at = senses.index(max(senses))
    needed, kinds, _ = senses[at]
    if needed >= 3 or (kinds >= 2 and _are_titles(rows[at]) and (needed >= 2 or at == 0)):
        return at
    tasks = typical_rows(rows)
    if len(tasks) < 2:
        return None if all(number(text) is not None for text in filled(rows[at]).values()) else at
    # The header is above most of the tasks, unlike the signatures and further tables below them.
    above = [row for row in rows[:TOP_ROWS] if row.number < tasks[len(tasks) // 2].number]
    used, numeric = _used_columns(tasks)
    covers = _nearest([_cover(row, used, numeric) for row in above], rows, tasks[0])
    best = max(range(len(above)), key=lambda index: (covers[index], senses[index]), default=0)
    if covers and 2 * covers[best] > len(used):
        return best
    could_be_titles = at < len(above) and (kinds >= 2 or (_are_titles(rows[at]) and kinds))
    return at if needed >= 2 or not numeric or could_be_titles else None


def _sense(row: Row, mapped: set[str]) -> tuple[int, int, bool]:
    """How many of the needed columns the row names, and how many kinds. A form's 'Process:' is a field's label."""
    cells = set(filled(row).values())
    labels = {cell for cell in cells if cell.endswith((":", "："))}
    titles = cells - labels if 1 < len(labels) <= len(cells) - 2 else cells
    kinds = {fold(cell) if fold(cell) in mapped else read_title(cell).role for cell in titles} - {""}
    needed = sum(not kinds.isdisjoint(roles) for roles in (ID_ROLES, ["time"], LINK_ROLES))
    return needed + len(kinds & mapped), len(kinds), len(cells) > 1


def _used_columns(tasks: list[Row]) -> tuple[list[int], list[int]]:
    """Those that most tasks fill, and those of them with numbers. The numbers may be spread over several."""
    every = range(max(len(row.cells) for row in tasks))
    dense = [column for column in every if is_filled(tasks, column)]
    numeric = [column for column in every if share_of_numbers(tasks, column) >= 0.7]
    both = [column for column in numeric if column in dense]
    return (dense, both) if both else (dense + numeric, numeric)


def _cover(row: Row, used: list[int], numeric: list[int]) -> int:
    """How many of the used columns the row gives a title."""
    titles = [row.cell(column) for column in used]
    over_numbers = [text for column in numeric if (text := row.cell(column))]
    is_header = len(set(titles) - {""}) > 1 and any(number(text) is None for text in over_numbers)
    return sum(map(bool, titles)) if is_header and _are_titles(row) else 0


def _nearest(covers: list[int], rows: list[Row], task: Row) -> list[int]:
    """A form's fields stand apart from the titles, which are just above the first task."""
    last = max((at for at, row in enumerate(rows[: len(covers)]) if row.number < task.number), default=0)
    return [
        0
        if rows[at].number + 1 < rows[last].number
        and cover <= covers[last]
        and rows[at + 1].number > rows[at].number + 1
        else cover
        for at, cover in enumerate(covers)
    ]


def first_task(rows: list[Row]) -> int:
    """The index at which a table with no header starts. Only rows with no number are passed over."""
    starts = (any(number(text) or names_station(text) for text in filled(row).values()) for row in rows)
    return next((at for at, is_start in enumerate(starts) if is_start), 0)


def read_titles(rows: list[Row], at: int) -> tuple[list[str], slice]:
    """The titles of the header at this index, joined with a second row of them, and the rows that they take."""
    above, own, below = (
        [rows[index].cell(column) for column in range(len(rows[index].cells))] if 0 <= index < len(rows) else []
        for index in (at - 1, at, at + 1)
    )
    if below and _repeats(own, below):
        return own, slice(at, at + 2)
    if below and (
        _continues(own, below) or _numbers(own, below) or (_are_titles(rows[at + 1]) and _groups(own, below))
    ):
        return _joined(own, below), slice(at, at + 2)
    is_next = above and rows[at - 1].number + 1 == rows[at].number
    if is_next and (_spans(above, own) or (_are_titles(rows[at - 1]) and _groups(above, own))):
        return _joined(above, own), slice(at - 1, at + 1)
    return own, slice(at, at + 1)


def _are_titles(row: Row) -> bool:
    """Titles are words, but for a run such as 1, 2, 3 over a time study's readings."""
    texts = list(filled(row).values())
    numbers = [text for text in texts if number(text) is not None]
    is_run = len(numbers) >= (2 if len(texts) > 5 else 3) and _count_from_1(numbers)
    return not numbers or (is_run and number(texts[0]) is None)


def _count_from_1(texts: list[str]) -> bool:
    return texts == [str(count + 1) for count in range(len(texts))]


def _numbers(upper: list[str], lower: list[str]) -> bool:
    """Whether the only numbers of the lower row count the columns under one title."""
    ats = [at for at, text in enumerate(lower) if number(text) is not None]
    group, *others = [upper[at] if at < len(upper) else "" for at in ats] or [""]
    is_run = bool(others) and ats[-1] - ats[0] == len(others) and _count_from_1([lower[at] for at in ats])
    return is_run and ats[0] > 0 and bool(group) and set(others) <= {"", group}


def _repeats(upper: list[str], lower: list[str]) -> bool:
    """Whether the lower row numbers all the columns, or gives the titles again in another language."""
    titled = [text.strip("()") for above, text in zip(upper, lower, strict=False) if above]
    if len(titled) > 3 and len(titled) == sum(map(bool, upper)) and _count_from_1(titled):
        return True
    pairs = [(above, below) for above, below in zip(upper, lower, strict=False) if above != below]
    same = {role for above, below in pairs if (role := read_title(above).role) == read_title(below).role}
    return "time" in same and len(same - {""}) > 1 and not _groups(upper, lower)


def _groups(upper: list[str], lower: list[str]) -> bool:
    """Whether titles of the upper row stand over several of the lower, and its others over none."""
    width = max(len(upper), len(lower))
    pairs = list(zip(upper + [""] * width, lower + [""] * width, strict=False))[:width]
    alone = [above for above, below in pairs if above and below in ("", above)]
    groups = [
        above
        for (above, below), (beside, next_below) in pairwise(pairs)
        if above and beside in ("", above) and below and next_below and above != below != next_below
    ]
    is_merged = any(above == beside != "" for above, beside in pairwise(upper))
    return bool(groups) and len(set(upper) - {""}) > 1 and (bool(alone) or is_merged)


def _continues(upper: list[str], lower: list[str]) -> bool:
    """Whether the next row holds models' names or units, and no task."""
    pairs = list(zip(upper + [""] * len(lower), lower, strict=False))
    own = [(read_title(above).role, below) for above, below in pairs if below and below != above]
    has_id = any(
        role in ID_ROLES and not is_nothing(below) and not re.fullmatch(r"[(\[].*[)\]]", below) for role, below in own
    )
    has_time = any(role == "time" for role, _ in own)
    return has_time and not has_id and not any(re.fullmatch(r"[\d.,: ]+\w{0,3}", below) for _, below in own)


def _spans(upper: list[str], lower: list[str]) -> bool:
    """Whether the row above says 'Time' over the models' names."""
    return not any(read_title(title).role == "time" and not read_title(title).is_model for title in lower) and any(
        read_title(above).role == "time" and not read_title(above).qualifier and below and at
        for at, (above, below) in enumerate(zip(upper, lower, strict=False))
    )


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    width = max(len(upper), len(lower))
    titles, group = [], ""
    for above, below in zip(upper + [""] * (width - len(upper)), lower + [""] * (width - len(lower)), strict=True):
        group = above or (group if below else "")
        title, under = read_title(group), read_title(below)
        if not below or below == above or is_nothing(below):
            titles.append(above)
        elif title.role == "time" and (fold(below) in UNITS or under == Title("time", unit=under.unit)):
            titles.append(f"{group} ({below.strip('()[]')})" if under.unit or fold(below) in UNITS else group)
        elif title.role in LINK_ROLES and under.role in ("", "id", "task", "task_id"):
            titles.append(group)
        elif title.role == "time" and under.role in ("", "time", "to"):
            titles.append(f"{group} {below}")
        else:
            titles.append(below if under.role or not group else f"{group} {below}")
    return titles

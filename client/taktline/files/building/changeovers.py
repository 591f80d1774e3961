"""Reads the times in a walking or set-up table."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache
from itertools import islice

from taktline._limits import MAX_TIME
from taktline._text import listed
from taktline.files.building.draft import Draft
from taktline.files.building.set_ups import SetUpTimes
from taktline.files.building.term_names import loosely
from taktline.files.building.times import Times
from taktline.files.building.titles_used import take_titles
from taktline.files.cells.problems import Note
from taktline.files.cells.sheet import Row
from taktline.files.detection.ids import Ids
from taktline.files.detection.sheets.changeover_tables import ChangeoverTable
from taktline.files.words.titles import read_title
from taktline.files.words.vocabulary import LISTS, fold, is_nothing

_SAMPLE = 20_000  # cells that show the decimal mark

# The row, the two ends, the time, and the return time if there is one.
_Entry = tuple[Row, str, str, float, float | None]


def sheets_that_apply(
    draft: Draft, sheets: Mapping[str, ChangeoverTable], ids: Ids, note: Note
) -> dict[str, ChangeoverTable]:
    """A workbook may have such a sheet for another purpose, such as the changeovers between models."""
    zones, kept = {loosely(task.zone) for task in draft.line.tasks if task.zone}, {}
    for kind, found in sheets.items():
        columns = [found.before, *([] if found.after is None else [found.after])]
        names = dict.fromkeys(text for column in columns for text in found.table.values(column))
        if any(loosely(name) in zones if kind == "walking" else ids.find(name) for name in names):
            kept[kind] = found
        elif names:
            what = "task's zone" if kind == "walking" else "task"
            note(f"Ignored {found.table.label}, since it names no {what}, which may be a typing slip: {listed(names)}")
    return kept


def read_walking(draft: Draft, found: ChangeoverTable, decimal: str, note: Note) -> None:
    """Replaces the line's walks. A return time is that of the reverse walk."""
    spellings = {task.zone: task.zone for task in draft.line.tasks}
    loose: dict[str, str] = {}

    def zone(text: str) -> str:
        return spellings.get(text) or loose.setdefault(loosely(text), " ".join(text.split()))

    walks: dict[tuple[str, str], float] = {}
    for row, start, end, time, back in _entries(draft, found, lambda text, *_: zone(text), decimal, note):
        for pair, each in (((start, end), time), ((end, start), back)):
            if each is not None and walks.setdefault(pair, each) != each:
                text = f"the walk from {pair[0]} to {pair[1]} already has another time: keep one"
                draft.problems.add(text, found.table.address(row))
    del draft.line.walks[:]
    for (start, end), time in walks.items():
        draft.line.walks.add(from_zone=start, to_zone=end, time=time)
    if walks:
        note(f"Walks from {found.table.label}: {len(walks):,}")


def read_set_ups(draft: Draft, found: ChangeoverTable, ids: Ids, decimal: str, note: Note) -> None:
    """Replaces the line's set-ups. Without a return time, a change takes as long between units as within one."""

    def task(text: str, row: Row, column: int) -> str:
        name = ids.find(text) or text
        return name if draft.exists(name, "the set-up names task", found.table.address(row, column)) else ""

    set_ups, lacks_return = SetUpTimes(), False
    for row, before, after, time, back in _entries(draft, found, task, decimal, note):
        if not (time or back) and found.after is None:
            continue
        if back is None:
            back, lacks_return = time, True
        is_new = set_ups.add(before, after, time if before != after else 0, is_return=False)
        if not (is_new and set_ups.add(before, after, back, is_return=True)):
            text = f"the set-up from task {before} to task {after} already has another time: keep one"
            draft.problems.add(text, found.table.address(row))
    set_ups.move_to(draft.line)
    if draft.line.set_ups:
        note(f"Set-ups from {found.table.label}: {sum(len(each.to_tasks) for each in draft.line.set_ups):,}")
    if lacks_return:
        note("A set-up with no return time takes its time also from an operator's last task back to the first.")


def _entries(
    draft: Draft, found: ChangeoverTable, resolve: Callable[[str, Row, int], str], decimal: str, note: Note
) -> Iterator[_Entry]:
    """`resolve` gives the zone or task that a cell names, or nothing once it has reported it."""
    table, read_time, names = found.table, _time_reader(draft, found, decimal, note), dict[str, str]()

    def name(row: Row, column: int) -> str:
        if (text := row.cell(column)) not in names:
            if not text:
                draft.problems.add("the row needs both a 'from' and a 'to': fill it in", table.address(row, column))
                return ""
            names[text] = resolve(text, row, column) if table.text(row, column, draft.problems) else ""
        return names[text]

    width = len(table.titles)
    _take_cells(found)
    across = {column: name(table.header, column) for column in found.times if found.after is None}
    for row in found.rows():
        if len(row.cells) > width and table.sheet.separator and any(map(str.strip, row.cells[width:])):
            text = "the row has more cells than the header: put quotation marks around a cell that holds the separator"
            draft.problems.add(text, table.address(row))
        elif found.after is None:
            for column, after in across.items():
                if (time := read_time(row, column)) is not None and (before := name(row, found.before)) and after:
                    yield row, before, after, time, None
        else:
            time = read_time(row, column := found.times[0])
            back = None if found.returns is None else read_time(row, found.returns)
            if time is None and back is None:
                if row.cell(found.before) and row.cell(found.after) and _is_missing(row.cell(column)):
                    draft.problems.add("the row has no time: write 0 if it takes none", table.address(row, column))
                continue
            if not row.cell(found.after) and fold(row.cell(found.before)) in LISTS["total"]:
                continue
            before, after = name(row, found.before), name(row, found.after)
            if before and after:
                yield row, before, after, time or 0, back


def _take_cells(found: ChangeoverTable) -> None:
    """Every cell in these columns is read or refused, but for a total's."""
    table, used = found.table, [at for at in (found.before, found.after, *found.times, found.returns) if at is not None]
    for row in table.body:
        if found.after is None or row.cell(found.after):
            table.take_all(row, used)
    take_titles(table, dict.fromkeys(used, ""), used, where=table.label)


def _is_missing(text: str) -> bool:
    """A dash or 'none' says that there is no such time. These say that nobody knows it."""
    return not text or fold(text) in ("nan", "null", "na")


def _time_reader(draft: Draft, found: ChangeoverTable, decimal: str, note: Note) -> Callable[[Row, int], float | None]:
    """Gives a cell's time in the line's unit, or None for one that is empty or faulty."""
    table, columns = found.table, [*found.times, *([] if found.returns is None else [found.returns])]
    # A matrix may have its unit in the corner.
    stated = read_title(table.titles[found.before if found.after is None else columns[0]]).unit
    units = {at: (at == found.returns and read_title(table.titles[at]).unit) or stated for at in columns}
    sample = islice(((row.cell(at), units[at]) for row in table.body for at in columns), _SAMPLE)
    times = Times(sample, table.sheet.separator, decimal, note, draft.line.time_unit)
    if not draft.line.time_unit and times.unit and table.body:
        note(f"The times of {table.label} are in {times.unit}, and the tasks' are taken to be so too.")

    @cache
    def parse(text: str, kind: type, unit: str) -> float | None:
        if kind is str and is_nothing(text):
            return None
        if (time := times.read(text, unit)) > MAX_TIME:
            raise ValueError(f"is over the limit of {MAX_TIME:,}")
        return time

    def read(row: Row, column: int) -> float | None:
        text = row.cell(column)
        try:
            return parse(text, type(text), units[column])
        except ValueError as error:
            if table.text(row, column, draft.problems):
                draft.problems.add(f"the cell has the time '{text[:100]}', which {error}", table.address(row, column))
            return None

    return read

"""Joins the parts of a list of tasks: a sheet for each station, or blocks side by side."""

from dataclasses import dataclass, replace
from itertools import pairwise
from math import isclose
from typing import Self

from taktline._text import listed
from taktline.files.cells.addresses import column_letter
from taktline.files.cells.problems import LineFileError, Note, Problems, prefixed
from taktline.files.cells.remedies import Guess
from taktline.files.cells.sheet import Row, Sheet
from taktline.files.detection.columns.column_roles import find_columns
from taktline.files.detection.columns.columns import Columns
from taktline.files.detection.contents import filled, is_phrase, rough_time
from taktline.files.detection.rows.row_numbers import counts_rows, work_named
from taktline.files.detection.rows.task_rows import ABOVE, TOTAL, UNUSED, SortedRows, sort_rows
from taktline.files.detection.sheets.inference import infer_tables
from taktline.files.detection.sheets.sheet_choice import task_tables
from taktline.files.detection.table import Table
from taktline.files.line_file import ReadOptions
from taktline.files.words.labels import first_number, is_station_title
from taktline.files.words.titles import read_title
from taktline.files.words.vocabulary import fold


def join_station_sheets(tables: list[Table], options: ReadOptions, note: Note) -> list[Table] | None:
    """Not beside a sheet that lists the tasks itself."""
    parts = [table for table in tables if is_station_title(table.sheet.name) and not table.sheet.hidden]
    if len(parts) < 2 or any(table.sheet.name in options.demand for table in parts):
        return None
    others = [table for table in tables if all(table is not part for part in parts)]
    parts.sort(key=lambda table: first_number(table.sheet.name))
    names = [table.sheet.name for table in parts]
    sheet = Sheet("", [], label="the stations' sheets", marks=parts[0].sheet.marks)
    stack = _Stack.of([_part(table, range(len(table.titles))) for table in parts], sheet, options)
    joined = stack and stack.joined(names)
    if (
        not stack
        or not joined
        or any(table is not joined and not table.sheet.hidden for table in task_tables([joined, *others]))
    ):
        return None
    note(f"Each station has a sheet, and their tasks were joined into one list: {listed(names, 64)}")
    stack.report(names, note)
    return [joined, *others]


def join_blocks(table: Table, options: ReadOptions, note: Note) -> Table | None:
    """The same titles come again."""
    blocks = _blocks(table)
    stations = _captions(table, blocks) if blocks else None
    if stations is None:
        return None
    sheet = Sheet(table.sheet.name, [], label=table.label, marks=table.sheet.marks)
    stack = _Stack.of([_part(table, block) for block in blocks], sheet, options)
    if not stack:
        return None
    letters = [column_letter(block.start) for block in blocks]
    is_guess = not stations and stack.are_stations()
    joined = stack.joined([str(turn + 1) for turn in range(len(blocks))] if is_guess else stations)
    if joined:
        note(f"The blocks that start in columns {listed(letters)} were joined into one list.")
        table.pass_over((row for row in table.sheet.rows if row.number < table.header.number), ABOVE)
        stack.report(stations or [f"Column {letter}" for letter in letters], note)
        joined.sheet = joined.sheet._replace(separator=table.sheet.separator)
        joined.guesses += [
            Guess("Each block of tasks was taken for one of today's stations, from the left.")
        ] * is_guess
    return joined


def _blocks(table: Table) -> list[range]:
    """Their columns. Whatever stands past the last is something else."""
    titles = list(map(fold, table.titles))
    first = next(filter(None, titles), None)
    starts = [at for at, title in enumerate(titles) if title == first and titles[at - 1 : at] != [first]]
    if len(starts) < 2 or not table.body:
        return []
    return [range(*ends) for ends in pairwise([*starts, min(len(titles), 2 * starts[-1] - starts[-2])])]


def _captions(table: Table, blocks: list[range]) -> list[str] | None:
    """The stations that head the blocks, if any do. None for other captions, such as of models or two proposals."""
    above = [row for row in table.sheet.rows if table.header.number - 2 <= row.number < table.body[0].number]
    stations = []
    for turn, block in enumerate(blocks, 1):
        captions = {row.cell(at) for row in above for at in block} - {"", *table.titles[block.start : block.stop]}
        counted = (
            text for text in captions if first_number(text) == turn and is_phrase(text) and not read_title(text).role
        )
        stations.append(min(filter(is_station_title, captions), default="") or min(counted, default=""))
        if captions and turn > 1 and not stations[-1]:
            return None
    return stations if all(stations) and len(set(stations)) == len(stations) else []


def _part(table: Table, columns: range) -> Table:
    def cut(rows: list[Row]) -> list[Row]:
        cuts = (
            Row(row.number, row.cells[columns.start : columns.stop], [table.address(row, at) for at in columns])
            for row in rows
        )
        return [row for row in cuts if filled(row)]

    titles, rows = table.titles[columns.start : columns.stop], cut(table.sheet.rows)
    sums = frozenset((number, at - columns.start) for number, at in table.sheet.sum_cells if at in columns)
    sheet = table.sheet._replace(rows=rows, separator="", merged=(), sum_cells=sums)
    return Table(sheet, table.header._replace(cells=titles), titles, cut(table.body), title_rows=cut(table.title_rows))


@dataclass
class _Stack:
    """Parts with the same titles. Their columns get roles together, but each has its own totals and unused rows."""

    sheet: Sheet
    columns: Columns
    parts: list[Table]
    rows: list[SortedRows]

    @classmethod
    def of(cls, parts: list[Table], sheet: Sheet, options: ReadOptions) -> Self | None:
        if len({tuple((at, fold(title)) for at, title in enumerate(part.titles) if title) for part in parts}) > 1:
            return None
        whole = _stacked(sheet, parts, [row for part in parts for row in part.body])
        if not whole.body:
            return None
        (whole,), problems = infer_tables([whole], replace(options, sheet="", keep_rows="")), Problems()
        try:
            columns = find_columns(whole, options.columns, [], [], lambda text: None)
            rows = [_sort(replace(part, inferred=whole.inferred), columns, problems) for part in parts]
            problems.raise_any()
        except LineFileError:
            return None
        if any(counts_rows(each.tasks, columns) for each in rows):
            return None  # each part may count its own
        _share_totals(parts, rows, columns)
        return cls(sheet, columns, parts, rows)

    def are_stations(self) -> bool:
        """Whether each part has a total or counts its tasks anew, which one long list does not."""
        used = [each for each in self.rows if each.tasks]
        firsts = {each.tasks[0].cell(self.columns.one("task")) for each in used}
        return len(used) > 1 and (len(firsts) == 1 or all(TOTAL in each.reasons.values() for each in used))

    def joined(self, stations: list[str]) -> Table | None:
        """None unless most tasks come only once."""
        table = _stacked(self.sheet, self.parts, [row for each in self.rows for row in each.tasks])
        labels = (station for station, each in zip(stations, self.rows, strict=False) for _ in each.tasks)
        table.stations = {row.number: label for row, label in zip(table.body, labels, strict=False)}
        table.are_rows_chosen = True
        # No option can name a row of one part.
        table.guesses = [Guess(guess.text) for each in self.rows for guess in each.guesses]
        return table if 3 * len({work_named(row, self.columns) for row in table.body}) > 2 * len(table.body) else None

    def report(self, names: list[str], note: Note) -> None:
        for name, part, rows in zip(names, self.parts, self.rows, strict=True):
            rows.report(part, prefixed(note, name))
            part.pass_over((row for row in part.sheet.rows if row.number < part.header.number), ABOVE)


def _stacked(sheet: Sheet, parts: list[Table], rows: list[Row]) -> Table:
    titles = max((part.titles for part in parts), key=len)
    header, body = Row(1, titles), [row._replace(number=number) for number, row in enumerate(rows, 2)]
    title_rows = [row for part in parts for row in part.title_rows]
    return Table(sheet._replace(rows=[header, *body]), header, list(titles), body, title_rows=title_rows)


def _sort(part: Table, columns: Columns, problems: Problems) -> SortedRows:
    """A form has blocks to spare, which may repeat a label and count their rows."""
    times = [row.cell(at) for row in part.body for at in columns.times.all]
    named = [row for row in part.body if any(map(is_phrase, row.cells))]
    if any(map(rough_time, times)) or len(named) > (len(part.body) > 1):
        return sort_rows(part, columns, [], problems)
    return SortedRows([], {row.number: UNUSED for row in part.body})


def _share_totals(parts: list[Table], rows: list[SortedRows], columns: Columns) -> None:
    """A label that marks a total in one part does so in all, whatever its language. So does one that always adds up."""

    def label(row: Row) -> str:
        return next(iter(filled(row).values()))

    def halves(tasks: list[Row]) -> set[str]:
        times = [sum(rough_time(row.cell(at)) for at in columns.times.all) for row in tasks]
        return {label(row) for row, time in zip(tasks, times, strict=True) if isclose(2 * time, sum(times))}

    labels = {
        label(row)
        for part, each in zip(parts, rows, strict=True)
        for row in part.body
        if each.reasons.get(row.number) == TOTAL
    }
    if len(sums := [halves(each.tasks) for each in rows if each.tasks]) > 1:
        labels |= set.intersection(*sums)
    for each in rows:
        if totals := {row.number: TOTAL for row in each.tasks if label(row) in labels and is_phrase(label(row))}:
            each.reasons |= totals
            each.tasks, each.guesses = [row for row in each.tasks if row.number not in totals], []

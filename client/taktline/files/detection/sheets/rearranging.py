"""Makes one list of tasks that stand on a sheet per station, in blocks side by side, or across the columns."""

from dataclasses import replace

from taktline._text import listed
from taktline.files.building.draft import Draft
from taktline.files.cells.addresses import column_letter
from taktline.files.cells.problems import LineFileError, Note, prefixed
from taktline.files.cells.sheet import MOST_COLUMNS, TOP_ROWS, Row, Sheet
from taktline.files.detection.columns.column_roles import find_columns
from taktline.files.detection.contents import filled, number
from taktline.files.detection.roles import ID_ROLES
from taktline.files.detection.rows.row_numbers import counts_rows
from taktline.files.detection.rows.task_rows import task_rows
from taktline.files.detection.sheets.inference import infer_tables
from taktline.files.detection.sheets.sheet_choice import task_tables
from taktline.files.detection.sheets.sheet_kinds import kind_of
from taktline.files.detection.table import Table, find_table
from taktline.files.line_file import ReadOptions
from taktline.files.words.labels import first_number, is_station_title
from taktline.files.words.titles import read_title
from taktline.files.words.vocabulary import fold


def rearranged(tables: list[Table], options: ReadOptions, note: Note) -> list[Table]:
    """Chosen rows are those of the sheet as it stands, so they leave it so."""
    if options.rows or options.header_row is not None or any(table.sheet.excess for table in tables):
        return tables
    if not options.sheet and (joined := _join_station_sheets(tables, options, note)):
        return joined
    listing = [table for table in tables if kind_of(table) == "tasks" and not table.sheet.hidden]
    return [
        table
        if table.sheet.hidden or (table.sheet.name != options.sheet and any(other is not table for other in listing))
        else _join_blocks(table, options, note) or _turned(table, options, note) or table
        for table in tables
    ]


def _join_station_sheets(tables: list[Table], options: ReadOptions, note: Note) -> list[Table] | None:
    """Not beside a sheet that lists the tasks itself."""
    parts = [table for table in tables if is_station_title(table.sheet.name) and not table.sheet.hidden]
    if len(parts) < 2 or any(table.sheet.name in options.demand for table in parts):
        return None
    others = [table for table in tables if all(table is not part for part in parts)]
    parts.sort(key=lambda table: first_number(table.sheet.name))
    names, notes = [table.sheet.name for table in parts], list[str]()
    joined = _stacked(parts, names, [0] * len(parts), options, notes.append)
    if not joined or any(table is not joined for table in task_tables([joined, *others]) if not table.sheet.hidden):
        return None
    note(f"Each station has a sheet, and their tasks were joined into one list: {listed(names, 64)}")
    for text in notes:
        note(text)
    return [replace(joined, label="the stations' sheets"), *others]


def _join_blocks(table: Table, options: ReadOptions, note: Note) -> Table | None:
    """The same titles come again. Captions other than stations' could be those of models, or of two proposals."""
    titles = list(map(fold, table.titles))
    first = next((at for at, title in enumerate(titles) if title), 0)
    starts = [at for at, title in enumerate(titles) if title == titles[first]]
    if len(starts) < 2 or not table.body or not table.columns("time"):
        return None
    above = [row for row in table.sheet.rows if table.header.number - 2 <= row.number < table.body[0].number]
    parts, stations = [], []
    for start, end in zip(starts, [*starts[1:], len(titles)], strict=True):
        own = table.titles[start:end]
        captions = {text for row in above for at in range(start, end) if (text := row.cell(at))} - set(own)
        stations.append(min(filter(is_station_title, captions), default=""))
        if captions and start != first and not stations[-1]:
            return None
        body = [cut for row in table.body if filled(cut := row._replace(cells=row.cells[start:end]))]
        header = table.header._replace(cells=own)
        sheet = table.sheet._replace(rows=[header, *body], separator="", merged=(), sum_cells=frozenset())
        parts.append(Table(sheet, table.label, header, own, body))
    are_stations = all(stations) and len(set(stations)) == len(stations)
    notes = list[str]()
    if joined := _stacked(parts, stations if are_stations else [], starts, options, notes.append):
        note(f"The blocks that start in columns {listed(map(column_letter, starts))} were joined into one list.")
        for text in notes:
            note(text)
        sheet = joined.sheet._replace(name=table.sheet.name, separator=table.sheet.separator)
        return replace(joined, sheet=sheet, label=table.label)
    return None


def _stacked(
    parts: list[Table], stations: list[str], starts: list[int], options: ReadOptions, note: Note
) -> Table | None:
    """The parts' tasks under one header, if all have the same titles and most tasks come only once."""
    if len({tuple((at, fold(title)) for at, title in enumerate(part.titles) if title) for part in parts}) > 1:
        return None
    width = max(len(part.titles) for part in parts)
    titles = parts[0].titles + [""] * (width - len(parts[0].titles))
    header = Row(1, titles)
    joined = Table(Sheet("", [header]), "", header, titles, [], are_rows_chosen=True)
    names = set[str]()
    for turn, part in enumerate(parts):
        inferred, draft = infer_tables([part], replace(options, sheet=""))[0][0], Draft()
        where = stations[turn] if stations else f"Column {column_letter(starts[turn])}"
        try:
            columns = find_columns(inferred, options.columns, [], [], lambda text: None)
            rows = task_rows(inferred, columns, [], draft, prefixed(note, where))
            draft.problems.raise_any()
        except LineFileError:
            return None
        if counts_rows(rows, columns):
            return None  # each part may count its own
        for row in rows:
            joined.body.append(Row(at := len(joined.body) + 2, row.cells))
            joined.origins[at] = part.address(row, starts[turn])
            joined.stations.update({at: where} if stations else {})
            names.add(row.cell(columns.one("name")) or row.cell(columns.one("task")))
    joined.sheet.rows.extend(joined.body)
    return joined if 3 * len(names) > 2 * len(joined.body) else None


def _turned(table: Table, options: ReadOptions, note: Note) -> Table | None:
    """The first column holds the titles, and nothing else."""
    rows = [row for row in table.sheet.rows[:TOP_ROWS] if len(set(filled(row).values())) > 2]
    if not rows or len(table.sheet.rows) > TOP_ROWS:
        return None
    first, width = min(filled(rows[0])), max(len(row.cells) for row in rows)
    roles = [read_title(row.cell(first)).role for row in rows]
    has_times = any(
        role == "time" and number(row.cell(first + 1)) is not None for role, row in zip(roles, rows, strict=True)
    )
    is_titled = roles[0] in ID_ROLES and 2 * sum(map(bool, roles)) > len(roles)
    if not has_times or not is_titled or roles.count(roles[0]) > 1 or table.columns("time") or width >= MOST_COLUMNS:
        return None
    by_number = {row.number: row for row in table.sheet.rows if rows[0].number <= row.number <= rows[-1].number}
    lines = [by_number.get(at + 1, Row(0, [])) for at in range(rows[-1].number)]
    turned = [row for at in range(first, width) if filled(row := Row(at + 1, [line.cell(at) for line in lines]))]
    note("The tasks run across the columns, so the table was turned. In these notes, row 2 is column B, and so on.")
    sheet = Sheet(table.sheet.name, turned, separator=table.sheet.separator)
    return replace(find_table(sheet, table.label, options.columns), is_turned=True)

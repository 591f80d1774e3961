"""Says how a task table was taken: its columns' roles, the rows that are no tasks, and what was guessed."""

from taktline._text import listed
from taktline.files.building.draft import Draft
from taktline.files.building.titles_used import rows_above, take_titles
from taktline.files.cells.addresses import column_letter
from taktline.files.cells.problems import Note
from taktline.files.cells.remedies import column_as, either
from taktline.files.detection.columns.columns import Columns
from taktline.files.detection.contents import filled
from taktline.files.detection.rows.task_rows import ABOVE, SortedRows
from taktline.files.detection.stated_figures import states_cycle_time
from taktline.files.detection.table import Table
from taktline.files.line_file import Column, SkippedRow


def account_for_table(
    draft: Draft, table: Table, columns: Columns, rows: SortedRows, arcs: list[Table], note: Note
) -> tuple[Column, ...]:
    described = columns.describe(table)
    _note_columns(table, columns, described, note)
    rows.report(table, note)
    used = {at: role for at, role in columns.roles.items() if role != "ignore"}
    stations = columns.times.parts * columns.times.is_spread
    take_titles(table, used, {*columns.chosen, *stations})
    if table.are_rows_chosen:
        inside = {row.number for row in table.body}
        outside = (row for row in table.sheet.rows if row.number > table.header.number and row.number not in inside)
        table.pass_over(outside, "not among the chosen rows")
    for column in range(len(table.titles), max(len(row.cells) for row in table.sheet.rows)):
        table.pass_over(table.sheet.rows, "beside the table", column, f"column {column_letter(column)}")
    _record(
        draft, table, rows, {row.number for each in arcs if each is table.arcs for row in (each.header, *each.body)}
    )
    draft.guesses += [*table.guesses, *filter(None, [columns.times.guess]), *columns.guesses, *rows.guesses]
    if states_cycle_time(table, columns, rows.tasks):
        note("The cycle time in the table is not used: only the one that you give counts.")
    return described


def _record(draft: Draft, table: Table, rows: SortedRows, arc_rows: set[int]) -> None:
    draft.rows.header_row, draft.rows.task_rows = table.header.number, [row.number for row in rows.tasks]
    above = [row for row in rows_above(table) if row.number not in arc_rows]
    reasons = {row.number: ABOVE for row in above} | rows.reasons
    draft.rows.skipped_rows += [
        SkippedRow(row.number, str(next(iter(filled(row).values()), "")[:40]), reasons[row.number], table.sheet.name)
        for row in (*above, *table.body)
        if row.number in reasons
    ]


def _note_columns(table: Table, columns: Columns, described: tuple[Column, ...], note: Note) -> None:
    used = [
        title if title.casefold() == role.casefold() else f"{title or f'column {letter}'} ({role})"
        for letter, title, role in described
        if role != "ignore"
    ]
    note(f"Columns used: {listed(used, 80)}")
    for column, reason in sorted(table.reasons.items()):
        if reason and columns.roles.get(column, "ignore") != "ignore" and column not in columns.chosen:
            note(f"Column '{table.called(column)}' {reason}.")
    for column in table.columns("station"):
        if column not in columns.roles:
            title = table.called(column)
            roles = (
                column_as(title, "current_station", "to start from it"),
                column_as(title, "pinned_station", "to keep it"),
            )
            note(f"'{title}' could be today's plan or a rule, so it was not used. Give {either(roles)}.")

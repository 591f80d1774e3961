"""Tells a table's tasks from its totals, headings and footnotes."""

import re
from statistics import mode

from taktline._text import listed
from taktline.files.building.draft import Draft
from taktline.files.cells.problems import Note, Problems
from taktline.files.cells.sheet import TOP_ROWS, Row
from taktline.files.detection.columns.column_roles import Columns
from taktline.files.detection.contents import filled, rough_time
from taktline.files.detection.ids import Ids
from taktline.files.detection.rows.extent import refuse_doubtful_end, table_end
from taktline.files.detection.rows.headings import find_headings
from taktline.files.detection.rows.outlines import find_summary_rows
from taktline.files.detection.rows.row_numbers import counts_rows
from taktline.files.detection.rows.totals import find_totals
from taktline.files.detection.rows.unused_rows import find_unused_rows
from taktline.files.detection.table import Table, arc_columns
from taktline.files.line_file import SkippedRow
from taktline.files.words.labels import is_figure, is_summary, says_sum
from taktline.files.words.titles import read_title
from taktline.files.words.vocabulary import LISTS, SIDE_WORDS, fold, is_nothing


def task_rows(table: Table, columns: Columns, arc_tables: list[Table], draft: Draft, note: Note) -> list[Row]:
    """The rows that are, or ought to be, tasks. Every other row is named in a note, and in the draft's layout."""
    (id_column,) = columns.all("task")
    side, times = columns.one("side"), columns.times.all
    arcs = [*columns.all("from"), *columns.all("to")]
    linked = _linked_rows(table, columns, arc_tables)
    end = table_end(table, columns, linked)
    unused = find_unused_rows(table.body[:end], columns, linked)
    body = [row for row in table.body[:end] if row.number not in unused]
    headings = find_headings(body, columns, linked)
    totals = find_totals(table, body, columns, linked, draft.problems, note)
    headings |= find_summary_rows(table, body, columns, linked, draft.problems)
    timed = [row.cell(id_column) for row in body if row.number not in totals and any(row.cell(at) for at in times)]
    usual_look = mode(map(_look, timed[: len(timed) // 2 + 1] or [""]))  # footers are in the other half
    header = [fold(text) for text in table.header.cells]
    sums = dict.fromkeys(times, 0.0)
    kept, skipped, is_numbered = list[Row](), list[str](), True
    for row in body:
        cells = [row.cell(at) if at not in arcs else "" for at in range(len(row.cells))]
        texts, task = [text for text in cells if text], row.cell(id_column)
        if all(map(is_nothing, texts)) and (not task or len(texts) > 1 or task.startswith("--")):
            continue
        is_linked = row.number in linked
        is_odd = _look(task) not in (usual_look, "code")
        # Such as 'Demand, 400' below numbered tasks. Apart from them it is a footer, and next to them a task.
        is_stray = is_odd and is_numbered and bool(kept) and not re.search(r"\d", task) and len(texts) <= len(sums) + 1
        is_other = not is_linked and (
            row.number in totals
            or row.number in headings
            or ((not task or (is_odd and usual_look == "code")) and is_figure(task or texts[0]))
            or (is_summary(texts[0], task) and fold(row.cell(side)) not in SIDE_WORDS)
            or (len(kept) > 1 and _is_sum(row, task if not is_stray else "", texts, sums))
            or (is_stray and kept[-1].number + 1 < row.number)
            or _is_text(row, task, texts, is_odd, columns)
        )
        if is_other or (fold(task) in header and list(map(fold, cells)) == header):
            skipped.append(f"{row.number} ({texts[0][:30]})")
        else:
            if is_stray and not is_linked:
                note(f"Row {row.number} ({task[:30]}) was read as a task, though its id is unlike the others.")
            kept.append(row)
            is_numbered = is_numbered and bool(re.search(r"\d", task))
            sums = {at: total + rough_time(row.cell(at)) for at, total in sums.items()}
    if not table.are_rows_chosen:
        refuse_doubtful_end(table, kept, columns, linked)
    _record(draft, table, kept, dict.fromkeys(unused, "unused") | dict.fromkeys(totals, "total"), end, columns)
    if unused:
        note(f"Rows with no name and no time were taken as unused: {listed(sorted(unused))}")
    if skipped:
        note(f"Rows that are not tasks: {listed(skipped)}")
    if below := [row.number for row in table.body[end:]]:
        note(f"Rows below the tasks were passed over: {below[0]}{f' to {below[-1]}' * (len(below) > 1)}")
    if hidden := [row.number for row in kept if row.number in table.sheet.hidden_rows]:
        note(f"Hidden rows were read as tasks too: {listed(hidden)}")
    if struck := [row.number for row in kept if row.number in table.sheet.struck_rows]:
        note(f"Struck-out cells were read like any other, so delete what no longer applies. Rows: {listed(struck)}")
    if _states_cycle_time(table, columns, kept):
        note("The cycle time in the table is not used: only the one that you give counts.")
    return kept


def _record(draft: Draft, table: Table, kept: list[Row], reasons: dict[int, str], end: int, columns: Columns) -> None:
    found, tasks = draft.rows, {row.number for row in kept}
    found.header_row, found.task_rows = table.header.number, sorted(tasks)
    for at, row in enumerate(table.body):
        if row.number not in tasks:
            text = next(iter(filled(row).values()), "")
            has_time = any(rough_time(row.cell(column)) for column in columns.times.all)
            other = "heading or note" if not has_time else "total" if says_sum(text) else "other figure"
            reason = reasons.get(row.number) or ("below the table" if at >= end else other)
            found.skipped_rows.append(SkippedRow(row.number, str(text[:40]), reason, table.sheet.name))


def check_widths(table: Table, rows: list[Row], columns: Columns, ids: Ids, problems: Problems) -> set[int]:
    """The rows of a text file whose cells have slipped, because a list or a number holds the separator."""
    if not table.sheet.separator or not rows:
        return set()
    header = len(table.header.cells) or mode(len(row.cells) for row in rows)
    titled = max(at for at, title in enumerate(table.titles) if title or at in columns.roles) + 1
    if not table.header.cells:
        titled = header if table.sheet.separator == "," else max(header, titled)
    usual = max(header, titled, min(len(row.cells) for row in rows))
    lists = [*columns.all("predecessors"), *columns.all("successors")]
    splittable = lists + (columns.times.all if table.sheet.separator == "," else [])
    slipped = set()
    for row in rows:
        beyond = [text for at in range(titled, len(row.cells)) if (text := row.cell(at))]
        if len(row.cells) <= usual and not beyond:
            continue
        could_have_split = any(
            row.cell(at) and (row.cell(at + 1).isdecimal() or ids.find(row.cell(at + 1)))
            for at in splittable
            if at + 1 not in lists or at not in lists
        )
        is_long = len(row.cells) > usual or (beyond and len(row.cells) > header)
        if (is_long and (could_have_split or beyond)) or (beyond and could_have_split and beyond[0].isdecimal()):
            slipped.add(row.number)
            problems.add(
                "the row has more cells than the header: put quotation marks around a list, a name or a number "
                f"that holds '{table.sheet.separator}', or give the extra column a title",
                table.address(row),
            )
    return slipped


def _linked_rows(table: Table, columns: Columns, arc_tables: list[Table]) -> set[int]:
    """The numbers of the rows that name a task or are named by one, which no total or heading is."""
    (id_column,) = columns.all("task")
    links = [at for role in ("predecessors", "successors", "sync_with") for at in columns.all(role)]
    if counts_rows(table.body, columns):
        return {row.number for row in table.body if any(row.cell(at)[:1] in set("123456789") for at in links)}
    ids = Ids(table.values(id_column))
    # A label that is merged across the table would name itself.
    cells = {row.number: {row.cell(at) for at in links} - {"", row.cell(id_column)} for row in table.body}
    lists = set[str]().union(*cells.values())
    arcs = [(other, pair) for other in arc_tables if (pair := arc_columns(other))]
    arcs += [(table, pair) for pair in zip(columns.all("from"), columns.all("to"), strict=False)]
    for other, pair in arcs:
        ends = ([row.cell(at) for at in pair] for row in other.body)
        lists.update(text for texts in ends if all(texts) for text in texts)
    mentioned, known = set[str | None](), set[str]()
    for text in lists:
        try:
            tasks = [end for arc in ids.arcs(text) for end in arc] or ids.split(text)
        except ValueError:
            tasks = re.split(r"[,;\s-]+", text)
        found = set(map(ids.find, tasks))
        mentioned |= found
        if found and None not in found:
            known.add(text)
    return {
        row.number for row in table.body if row.cell(id_column) in mentioned or not known.isdisjoint(cells[row.number])
    }


def _states_cycle_time(table: Table, columns: Columns, tasks: list[Row]) -> bool:
    """In a column of its own, or as in 'Takt time: 60' above, below or beside the tasks."""
    if any(at not in columns.roles and table.values(at) for at in table.columns("cycle_time")):
        return True
    numbers = {row.number for row in tasks}
    untitled = [at for at, title in enumerate(table.titles) if not title and at not in columns.roles]
    for row in table.sheet.rows[:TOP_ROWS] + table.sheet.rows[-TOP_ROWS:]:
        for at in untitled if row.number in numbers else range(len(row.cells)):
            label = re.split(r"[:：=\d]", row.cell(at)[:80])[0].strip()
            is_used = row is table.header and at in columns.roles
            has_value = re.search(r"\d", row.cell(at) + row.cell(at + 1))
            if label and has_value and not is_used and read_title(label).role == "cycle_time":
                return True
    return False


def _is_sum(row: Row, task: str, texts: list[str], sums: dict[int, float]) -> bool:
    """A row that has no id or says 'total' somewhere, and whose times are the sums of those above."""
    if task and not any({fold(text.split()[0]), fold(text)[-2:]} & LISTS["total"] for text in texts):
        return False
    given = {at: rough_time(row.cell(at)) for at in sums if row.cell(at)}
    return any(given.values()) and all(abs(time - sums[at]) <= 0.005 * time for at, time in given.items())


def _is_text(row: Row, task: str, texts: list[str], is_odd: bool, columns: Columns) -> bool:
    """A heading or a footnote. What looks like the other ids is a task that lacks its time."""
    if len(set(texts)) == 1 and len(texts) > 2:
        return not re.fullmatch(r"[\d.,]+", texts[0])  # merged across the table
    if any(row.cell(at) for at in columns.times.all):
        return False
    if not task:
        return not any(row.cell(at) for at in [*columns.all("predecessors"), *columns.all("side")])
    is_remark = task.startswith(("# ", "*", "//", "```")) or task.endswith(":") or ": " in task
    return is_remark or (len(texts) == 1 and is_odd)


def _look(task: str) -> str:
    return "phrase" if " " in task else "code" if len(task) <= 3 or re.search(r"\d", task) else "word"

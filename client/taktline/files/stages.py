"""Takes one file through the stages: its format, detection, building, and the account of its cells."""

from contextlib import nullcontext
from dataclasses import replace
from pathlib import PureWindowsPath

from taktline._takt import with_units
from taktline.files.benchmarks.in2 import read_in2
from taktline.files.benchmarks.tagged import read_tagged
from taktline.files.building.demand import read_demand, set_demand, without_ignored_models
from taktline.files.building.draft import Draft
from taktline.files.building.lags import keep_lags
from taktline.files.building.links import read_arcs
from taktline.files.building.rule_rows import read_rule_rows
from taktline.files.building.station_naming import StationNaming
from taktline.files.building.station_order import settle_stations
from taktline.files.building.tasks import read_tasks
from taktline.files.building.term_columns import doubt_term_columns
from taktline.files.building.time_units import set_time_unit
from taktline.files.cells.ledger import Ledger
from taktline.files.cells.problems import Note, unreadable
from taktline.files.detection.ids import Ids
from taktline.files.detection.sheets.book import Book, sort_sheets
from taktline.files.detection.table import Table
from taktline.files.formats.kinds import other_format
from taktline.files.formats.message_json import json_to_message
from taktline.files.formats.text import decode, decode_leniently
from taktline.files.further_files import adding, apply_terms, code_page_of, further_tables
from taktline.files.line_file import LineFile, ReadOptions
from taktline.files.mapping import SavedMapping
from taktline.files.own.own_files import Saved, read_own_sheets, read_own_text
from taktline.files.own.saved_request import set_question
from taktline.files.sources import OpenFile, name_of
from taktline.files.summary import describe_unused, summarise
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Assignment


def read_file(file: OpenFile, options: ReadOptions, note: Note) -> LineFile:
    """Its guesses have remedies that are yet to be tried."""
    name, data = file.upload
    if saved := read_own_text(name, data):
        return _finish_saved(file, saved, options, note)
    if line := _read_other_format(data, options, note):
        return _finish_line(file, Draft(line, StationNaming(options.stations_as)), options, note)
    sheets = file.sheets(options, note)
    if saved := read_own_sheets(name, sheets, options, note):
        return _finish_saved(file, saved, options, note)
    ledger = Ledger()
    return _build(file, sort_sheets(ledger.open(sheets), options, note), options, ledger, note)


def _build(file: OpenFile, book: Book, options: ReadOptions, ledger: Ledger, note: Note) -> LineFile:
    """Of a plant's own table."""
    assert book.tasks
    draft = Draft(naming=StationNaming(options.stations_as))
    own_rules = list(book.rules)
    further_rules = _open_further(file, book, draft, options, ledger, note)
    demand = read_demand(book.demand, options, draft.problems, note)
    ids, columns, plan = read_tasks(draft, book, options, [share.model for share in demand], note)
    for table in own_rules:
        read_rule_rows(draft, table, ids, note)
    _add_arcs_and_rules(file, draft, book.arcs, further_rules, ids, options, note)
    draft.guesses += settle_stations(draft.naming, draft.line, plan, note)
    if len(draft.tasks) > 1 and not any(task.predecessors for task in draft.line.tasks):
        note("No task has a predecessor, so they may be done in any order.")
    set_demand(draft, without_ignored_models(demand, columns, draft.line, note), note)
    apply_terms(draft, book, ids, _with_plan(options, plan), ledger, note)
    doubt_term_columns(draft)
    found = _finish(file, draft, options, ledger, note)
    for text in summarise(found.line, draft.rows, next((table.sheet.name for table in book.models.values()), "")):
        note(text)
    return replace(
        found,
        starting_plan=plan,
        sheet=book.tasks.sheet.name,
        columns=columns,
        header_row=draft.rows.header_row,
        task_rows=tuple(draft.rows.task_rows),
        skipped_rows=tuple(sorted(draft.rows.skipped_rows)),
        totals=tuple(draft.rows.totals),
        mapping=SavedMapping.of(book.tasks, columns, options).to_json(),
        guesses=tuple(draft.guesses),
    )


def _with_plan(options: ReadOptions, plan: Assignment | None) -> ReadOptions:
    """A skill matrix may list the stations of the file's own plan."""
    return replace(options, stations_from=options.stations_from or plan) if options.people else options


def _finish_saved(file: OpenFile, saved: Saved, options: ReadOptions, note: Note) -> LineFile:
    """Of a workbook or a report that Taktline wrote."""
    found = _finish_line(file, saved.draft, _with_plan(options, saved.plan), note, has_plan=bool(saved.plan))
    if saved.options.HasField("takt"):
        saved.options.takt.CopyFrom(with_units(saved.options.takt, found.line))
        set_question(found.line, saved.options)
    if saved.plan and (options.walking or options.set_ups or options.arcs or options.people or options.paces):
        for placement in saved.plan.placements:
            placement.ClearField("starts")  # they were worked out for other times or links
    return replace(found, starting_plan=saved.plan, options=saved.options)


def _finish_line(file: OpenFile, draft: Draft, options: ReadOptions, note: Note, *, has_plan: bool = False) -> LineFile:
    """Of a file that holds a whole line, to which the options may add."""
    book, ledger, ids = Book(), Ledger(), Ids(draft.tasks, note)
    rules = _open_further(file, book, draft, options, ledger, note)
    _add_arcs_and_rules(file, draft, book.arcs, rules, ids, options, note)
    if options.stations_as and (has_plan or draft.line.station_names):
        note(
            f"--stations-as is for a plant's own table, so the stations of {file.upload.name} stay as they were saved."
        )
    if options.time_unit:
        set_time_unit(draft.line, options.time_unit, note)
    set_demand(draft, read_demand([], options, draft.problems, note), note)
    apply_terms(draft, book, ids, options, ledger, note)
    return replace(_finish(file, draft, options, ledger, note), guesses=tuple(draft.guesses))


def _open_further(
    file: OpenFile, book: Book, draft: Draft, options: ReadOptions, ledger: Ledger, note: Note
) -> list[Table]:
    """Adds the further files' tables to the book, and gives those of rules."""
    if not (options.arcs or options.rules):
        return []
    encoding = code_page_of(file.upload.data, options)
    if options.arcs:
        book.arcs = further_tables(options.arcs, "arcs", encoding, book.tasks, draft, ledger, note)
    rules = further_tables(options.rules, "rules", encoding, book.tasks, draft, ledger, note) if options.rules else []
    book.rules += rules
    return rules


def _add_arcs_and_rules(
    file: OpenFile, draft: Draft, arcs: list[Table], rules: list[Table], ids: Ids, options: ReadOptions, note: Note
) -> None:
    for field, _ in draft.line.ListFields():
        if field.is_repeated:
            draft.credit(f"line.{field.name}", file.upload.name)
    with adding(draft, "line.tasks", f"--arcs {name_of(options.arcs)}") if options.arcs else nullcontext():
        for table in arcs:
            read_arcs(draft, table, ids, note)
    with adding(draft, "line.rules", f"--rules {name_of(options.rules)}") if options.rules else nullcontext():
        for table in rules:
            read_rule_rows(draft, table, ids, note)


def _finish(file: OpenFile, draft: Draft, options: ReadOptions, ledger: Ledger, note: Note) -> LineFile:
    keep_lags(draft, note)
    unused = ledger.unused()
    for text in describe_unused(unused):
        note(text)
    draft.line.name = draft.line.name or PureWindowsPath(file.upload.name).stem.encode(errors="replace").decode()
    line = draft.finish()
    if options.row_order == "free" and any(task.predecessors for task in line.tasks):
        note("The precedence that is given still holds: --row-order free is for a list that has none.")
    return LineFile(line=line, unused_cells=unused, _addresses=draft.addresses)


def _read_other_format(data: bytes, options: ReadOptions, note: Note) -> Line | None:
    """None for a table."""
    match other_format(data, options):
        case "markup":
            raise unreadable("the file is a web page or XML, whatever its name: open it and save it as XLSX")
        case "tagged":
            line = read_tagged(decode_leniently(data))
        case "in2":
            line = read_in2(decode_leniently(data), note)
        case "json":
            line = json_to_message(decode(data, options.encoding), Line())
        case _:
            return None
    if options.columns or options.sheet:
        raise unreadable("--column and --sheet are for tables, and the file is not one: leave them out")
    if options.header_row is not None or options.rows or options.row_order or options.keep_rows:
        raise unreadable("--header-row, --rows and --row-order are for tables, as is --keep-rows: leave them out")
    return line

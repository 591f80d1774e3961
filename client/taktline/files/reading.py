"""Tells the formats of line files apart, and joins a line with its arcs, rules, demand and terms."""

import os
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from functools import partial
from pathlib import Path, PureWindowsPath
from typing import Literal, Unpack

from taktline._takt import with_units
from taktline._terms import FLAGS
from taktline.errors import FieldViolation
from taktline.files.benchmarks.in2 import read_in2
from taktline.files.benchmarks.tagged import read_tagged
from taktline.files.building.changeovers import read_set_ups, read_walking, sheets_that_apply
from taktline.files.building.demand import read_demand, set_demand
from taktline.files.building.draft import Draft
from taktline.files.building.links import read_arcs
from taktline.files.building.rule_rows import read_rule_rows
from taktline.files.building.station_naming import StationNaming
from taktline.files.building.station_order import settle_stations
from taktline.files.building.tasks import read_tasks
from taktline.files.building.term_names import match_names
from taktline.files.building.terms import judge_term_cells, set_terms
from taktline.files.cells.problems import LineFileError, Note, unreadable
from taktline.files.cells.row_ranges import RowRanges
from taktline.files.cells.sheet import Sheet
from taktline.files.detection.ids import Ids
from taktline.files.detection.sheets.book import Book, sort_sheets
from taktline.files.detection.sheets.changeover_tables import changeover_file
from taktline.files.detection.sheets.excess import line_excess
from taktline.files.detection.table import Table
from taktline.files.formats.message_json import json_to_message
from taktline.files.formats.sheets import is_workbook, read_sheets
from taktline.files.formats.text import check_size, decode, decode_leniently, read_bytes
from taktline.files.further_files import code_page_of, further_tables
from taktline.files.line_file import LineFile, ReadOptions, Source, TermKeywords, Upload
from taktline.files.mapping import SavedMapping
from taktline.files.own.own_files import read_own_sheets, read_own_text
from taktline.files.own.saved_request import set_question
from taktline.files.summary import summarise
from taktline.v1.line_pb2 import Line

# How each format that is no table begins.
_STARTS = {
    "markup": r"\s*<(\?xml|!doctype|html|table|head|meta)",
    "tagged": r"\s*<[^<>\r\n]*>\s*?[\r\n]",
    "in2": r"\s*\d+ *[\r\n]\s*\d",
    "json": r'\s*(\{|\[\s*[\[\]{"\d])',
}


class ReadKeywords(TermKeywords, total=False):
    """The terms, and the fields of `ReadOptions` that overrule how a table is taken."""

    sheet: str
    header_row: int | None
    rows: str
    columns: Mapping[str, str]
    row_order: Literal["", "keep", "free"]
    mapping: Source | None
    arcs: Source | None
    stations_as: Literal["", "names", "numbers"]


def read_line(
    source: Source,
    options: ReadOptions | None = None,
    *,
    on_note: Callable[[str], None] | None = None,
    **terms: Unpack[ReadKeywords],
) -> Line:
    """Reads a task table (text, XLSX, XLS, ODS), a Graphviz or .IN2 graph, a tagged benchmark file or protobuf JSON.

    The content decides the format. `on_note` is told how the file was taken, such as which columns were
    ignored. Raises `InvalidInputError` with all the file's problems. Whether the line
    can be built (no loop, no task longer than the cycle) is checked when it is solved.

    `terms` are as for `with_terms`, or `sheet`, `header_row`, `rows`, `columns`, `row_order`, `stations_as`,
    `mapping` and `arcs`. They go before the same fields of `options`.
    """
    return read_line_file(source, options, on_note=on_note, **terms).line


def read_line_file(
    source: Source,
    options: ReadOptions | None = None,
    *,
    on_note: Callable[[str], None] | None = None,
    **terms: Unpack[ReadKeywords],
) -> LineFile:
    """As `read_line`, but also gives the table's starting plan, its columns' roles and the notes."""
    options, notes = replace(options or ReadOptions(), **terms), list[str]()

    def note(text: str) -> None:
        if text not in notes:
            notes.append(text)
            if on_note:
                on_note(text)

    upload = _load(source)
    found = _read_mapped(upload, options.mapping, options, note) if options.mapping else _read(upload, options, note)
    return replace(found, notes=tuple(notes))


def load_mapping(source: Source) -> SavedMapping:
    with _faults_of("--mapping"):
        return SavedMapping.from_json(_load(source).data)


def is_table(data: bytes) -> bool:
    return not _other_format(data)


def _read_mapped(upload: Upload, source: Source, options: ReadOptions, note: Note) -> LineFile:
    """Forces only the roles that would be lost, since a role that is given says more: a side column, two sides."""
    mapping, first_notes = load_mapping(source), list[str]()
    chosen = mapping.under(options)
    _check_choices(chosen)
    if not is_table(upload.data):
        raise unreadable("--mapping is for tables, and the file is not one: leave it out")
    sheets = read_sheets(upload.data, chosen.encoding, note, partial(line_excess, options=chosen))
    saved_rows, mapping = mapping.rows, mapping.at_header(sheets, options)
    book = sort_sheets(sheets, mapping.under(options), lambda text: None)
    if book.models and saved_rows and not options.rows:
        raise unreadable(f"a mapping cannot follow rows on several sheets: check them, and give --rows {saved_rows}")
    if book.tasks:
        mapping = mapping.fitted(book.tasks, options, note)
    note("The table matches the saved mapping.")
    chosen = mapping.under(options)
    try:
        found = _read(upload, chosen, first_notes.append, sheets)
    except LineFileError:
        lost = mapping.lost_roles((), options)
    else:
        if not (lost := mapping.lost_roles(found.columns, options)):
            for text in first_notes:
                note(text)
            return found
    return _read(upload, replace(chosen, columns=lost | dict(chosen.columns)), note, sheets)


def _read(upload: Upload, options: ReadOptions, note: Note, sheets: list[Sheet] | None = None) -> LineFile:
    """`sheets` are the upload's, if they have been read already."""
    _check_choices(options)
    name, data = upload
    saved = read_own_text(name, data)
    line = None if saved else _read_other_format(data, options, note)
    if sheets is None:
        excess = partial(line_excess, options=options)
        sheets = [] if saved or line else read_sheets(data, options.encoding, note, excess)
    saved = saved or read_own_sheets(name, sheets, options, note)
    book = Book() if saved or line else sort_sheets(sheets, options, note)
    draft = saved.draft if saved else Draft(line, StationNaming(options.stations_as))

    def further(source: Source, kind: str) -> list[Table]:
        other = _load(source)
        with _faults_of(f"--{kind} {other.name}"):
            return further_tables(other, kind, code_page_of(data, options), book.tasks, Ids(draft.tasks), note)

    if options.arcs:
        book.arcs = further(options.arcs, "arcs")
    own_rules = list(book.rules)
    further_rules = further(options.rules, "rules") if options.rules else []
    book.rules += further_rules
    demand = read_demand(book.demand, options, draft.problems, note)
    if book.tasks:
        ids, columns, plan = read_tasks(draft, book, options, [share.model for share in demand], note)
    else:
        ids, columns, plan = Ids(draft.tasks, note), (), saved.plan if saved else None
    for table in own_rules:
        read_rule_rows(draft, table, ids, note)
    for field, _ in draft.line.ListFields():
        if field.is_repeated:
            draft.credit(f"line.{field.name}", name)
    with _adding(draft, "line.tasks", f"--arcs {_name(options.arcs)}") if options.arcs else nullcontext():
        for table in book.arcs:
            read_arcs(draft, table, ids, note)
    if options.rules:
        with _adding(draft, "line.rules", f"--rules {_name(options.rules)}"):
            for table in further_rules:
                read_rule_rows(draft, table, ids, note)
    if book.tasks:
        settle_stations(draft.naming, draft.line, plan, note)
    elif options.stations_as and (plan or draft.line.station_names):
        note(f"--stations-as is for a plant's own table, so the stations of {name} stay as they were saved.")
    if book.tasks and len(draft.tasks) > 1 and not any(task.predecessors for task in draft.line.tasks):
        note("No task has a predecessor, so they may be done in any order.")
    set_demand(draft, demand, note)
    _apply_terms(draft, book, ids, options, note)
    if saved and saved.options.HasField("takt"):
        saved.options.takt.CopyFrom(with_units(saved.options.takt, draft.line))
        set_question(draft.line, saved.options)
    if saved and plan and (options.walking or options.set_ups or options.arcs):
        for placement in plan.placements:
            placement.ClearField("starts")  # they were worked out for other times or links
    draft.line.name = draft.line.name or PureWindowsPath(name).stem.encode(errors="replace").decode()
    sheet = book.tasks.sheet.name if book.tasks else ""
    line = draft.finish()
    if options.row_order == "free" and any(task.predecessors for task in line.tasks):
        note("The precedence that is given still holds: --row-order free is for a list that has none.")
    first_model_sheet = next((table.sheet.name for table in book.models.values()), "")
    for text in summarise(line, draft.rows, first_model_sheet) if book.tasks else ():
        note(text)
    return LineFile(
        line=line,
        starting_plan=plan,
        options=saved.options if saved else None,
        sheet=sheet,
        columns=columns,
        header_row=draft.rows.header_row,
        task_rows=tuple(draft.rows.task_rows),
        skipped_rows=tuple(sorted(draft.rows.skipped_rows)),
        totals=tuple(draft.rows.totals),
        mapping=SavedMapping.of(book.tasks, columns, options).to_json() if book.tasks else "",
        _addresses=draft.addresses,
    )


def with_terms(line: Line, *, on_note: Callable[[str], None] | None = None, **terms: Unpack[TermKeywords]) -> Line:
    """A copy of a line with these terms in place of its own. Any that is not given stays as it is.

    The keywords are those of `ReadOptions`, such as `demand`, `overrun` and `walking`.
    `on_note` is told of likely typing slips. Raises `InvalidInputError` for a faulty value.
    """
    options, note, copy = replace(ReadOptions(), **terms), on_note or (lambda text: None), Line()
    copy.CopyFrom(line)
    draft = Draft(copy)
    set_demand(draft, read_demand([], options, draft.problems, note), note)
    _apply_terms(draft, Book(), Ids(draft.tasks, note), options, note)
    return draft.finish()


def _check_choices(options: ReadOptions) -> None:
    RowRanges(options.rows)
    if options.row_order not in ("", "keep", "free"):
        raise unreadable(f"--row-order: write keep or free, not '{options.row_order}'")
    if options.stations_as not in ("", "names", "numbers"):
        raise unreadable(f"--stations-as: write names or numbers, not '{options.stations_as}'")
    if options.decimal not in ("", "point", "comma"):
        raise unreadable(f"--decimal: write point or comma, not '{options.decimal}'")
    if (options.header_row or 0) < 0:
        raise unreadable("--header-row: rows count from 1, and 0 says that there is no header")


def _apply_terms(draft: Draft, book: Book, ids: Ids, options: ReadOptions, note: Note) -> None:
    set_terms(draft, options, note)
    tables = sheets_that_apply(draft, book.changeovers, ids, note)
    labels = {kind: found.table.label for kind, found in tables.items()}
    for kind, flag, source in (("walking", "walking", options.walking), ("set_ups", "set-ups", options.set_ups)):
        if source:
            with _faults_of(f"--{flag}"):
                name, data = _load(source)
            labels[kind] = f"--{flag} {name}"
            with _faults_of(labels[kind]):
                tables[kind] = changeover_file(kind, name, data, note)
            if not tables[kind].table.body:
                note(f"--{flag}: {name} has no rows below its header.")
    for kind, found in tables.items():
        field = "line.walks" if kind == "walking" else "line.set_ups"
        draft.addresses.sources.pop(field, None)  # The table replaces the line's own.
        with _adding(draft, field, labels[kind]):
            if kind == "walking":
                read_walking(draft, found, options.decimal, note)
            else:
                read_set_ups(draft, found, ids, options.decimal, note)
    gives_rules = any(getattr(options, flag.keyword) for flag in FLAGS if flag.kind == "amounts")
    if book.tasks or options.walking or options.rules or gives_rules:
        match_names(draft.line)
    judge_term_cells(draft, note)


@contextmanager
def _faults_of(option: str) -> Iterator[None]:
    try:
        yield
    except LineFileError as error:
        raise LineFileError(FieldViolation(field, f"{option}: {text}") for field, text in error.violations) from None


@contextmanager
def _adding(draft: Draft, field: str, source: str) -> Iterator[None]:
    """Names the source if it takes the list past a limit, whether that shows here or in the service."""
    draft.credit(field, source)
    with _faults_of(source):
        yield


def _name(source: Source) -> str:
    return source.name if isinstance(source, Upload) else os.path.basename(source)


def _load(source: Source) -> Upload:
    if not isinstance(source, Upload):
        return Upload(_name(source), read_bytes(Path(source)))
    check_size(source.data, source.name)
    return source


def _other_format(data: bytes) -> str:
    """Empty for a table."""
    text = "" if is_workbook(data) else decode_leniently(data)
    return next((name for name, start in _STARTS.items() if re.match(start, text, re.IGNORECASE)), "")


def _read_other_format(data: bytes, options: ReadOptions, note: Note) -> Line | None:
    """None for a table."""
    match _other_format(data):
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
    if options.header_row is not None or options.rows or options.row_order:
        raise unreadable("--header-row, --rows and --row-order are for tables: leave them out")
    return line

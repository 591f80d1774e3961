"""Reads a line from a file of any format, with the user's choices and a saved mapping."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, Literal, Unpack

from taktline.files.advice import tried_guesses, with_tried_remedies
from taktline.files.building.demand import read_demand, set_demand
from taktline.files.building.draft import Draft
from taktline.files.cells.ledger import Ledger
from taktline.files.cells.problems import LineFileError, Note, unreadable
from taktline.files.cells.remedies import Guess, Remedy
from taktline.files.cells.row_ranges import RowRanges
from taktline.files.detection.ids import Ids
from taktline.files.detection.sheets.book import Book, sort_sheets
from taktline.files.formats.kinds import other_format
from taktline.files.further_files import apply_terms
from taktline.files.line_file import LineFile, ReadOptions, Source, TermKeywords
from taktline.files.mapping import SavedMapping
from taktline.files.own.own_files import read_own_text
from taktline.files.own.workbook_line import holds_line
from taktline.files.sources import OpenFile, faults_of, load
from taktline.files.stages import read_file
from taktline.files.words.vocabulary import SECONDS, UNITS, fold
from taktline.v1.line_pb2 import Line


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
    time_unit: str
    keep_rows: str
    decimal: Literal["", "point", "comma"]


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
    `time_unit`, `keep_rows`, `decimal`, `mapping` and `arcs`. They go before the same fields of `options`.
    """
    return read_line_file(source, options, on_note=on_note, **terms).line


def read_line_file(
    source: Source,
    options: ReadOptions | None = None,
    *,
    on_note: Callable[[str], None] | None = None,
    **terms: Unpack[ReadKeywords],
) -> LineFile:
    """As `read_line`, but also gives the table's starting plan, its columns' roles, the guesses and the notes."""
    options, notes = replace(options or ReadOptions(), **terms), list[str]()

    def note(text: str) -> None:
        if text not in notes:
            notes.append(text)
            if on_note:
                on_note(text)

    file = OpenFile(source)

    def attempt(remedy: Remedy) -> LineFile:
        value: Any = {**options.columns, **remedy.value} if remedy.option == "columns" else remedy.value
        return _read(file, replace(options, **{remedy.option: value}), lambda text: None)

    try:
        found = _read(file, options, note)
    except LineFileError as error:
        raise with_tried_remedies(error, attempt) from None
    saved = tuple(map(Guess, found.line.guesses))
    new = tuple(guess for guess in tried_guesses(found, attempt) if str(guess) not in found.line.guesses)
    found.line.guesses.extend(map(str, new))
    guesses = saved + new
    for guess in guesses:
        note(str(guess))
    return replace(found, guesses=guesses, notes=tuple(notes))


def load_mapping(source: Source) -> SavedMapping:
    with faults_of("--mapping"):
        return SavedMapping.from_json(load(source).data)


def with_terms(line: Line, *, on_note: Callable[[str], None] | None = None, **terms: Unpack[TermKeywords]) -> Line:
    """A copy of a line with these terms in place of its own. Any that is not given stays as it is.

    The keywords are those of `ReadOptions`, such as `demand`, `overrun` and `walking`.
    `on_note` is told of likely typing slips. Raises `InvalidInputError` for a faulty value.
    """
    options, note, copy = replace(ReadOptions(), **terms), on_note or (lambda text: None), Line()
    copy.CopyFrom(line)
    draft = Draft(copy)
    set_demand(draft, read_demand([], options, draft.problems, note), note)
    apply_terms(draft, Book(), Ids(draft.tasks, note), options, Ledger(), note)
    return draft.finish()


def _read(file: OpenFile, options: ReadOptions, note: Note) -> LineFile:
    _check_choices(options)
    if not options.mapping:
        return read_file(file, options, note)
    mapping = load_mapping(options.mapping)
    chosen = mapping.under(options)
    _check_choices(chosen)
    is_report = read_own_text(*file.upload)
    if not is_report and other_format(file.upload.data, chosen):
        raise unreadable("--mapping is for tables, and the file is not one: leave it out")
    if is_report or holds_line(file.sheets(chosen, note)):
        note("Taktline wrote this file, so the mapping is not needed, and was not used.")
        return read_file(file, options, note)
    return _read_mapped(file, mapping, options, note)


def _read_mapped(file: OpenFile, mapping: SavedMapping, options: ReadOptions, note: Note) -> LineFile:
    """Forces only the roles that would be lost, since a role that is given says more: a side column, two sides."""
    sheets, first_notes = Ledger().open(file.sheets(mapping.under(options), note)), list[str]()
    saved_rows, mapping = mapping.rows, mapping.at_header(sheets, options)
    book = sort_sheets(sheets, mapping.under(options), lambda text: None)
    if book.models and saved_rows and not options.rows:
        raise unreadable(f"a mapping cannot follow rows on several sheets: check them, and give --rows {saved_rows}")
    if book.tasks:
        mapping = mapping.fitted(book.tasks, options, note)
        options = replace(options, keep_rows=options.keep_rows or mapping.kept_rows(book.tasks))
    note("The table matches the saved mapping.")
    chosen = mapping.under(options)
    try:
        found = read_file(file, chosen, first_notes.append)
    except LineFileError:
        lost = mapping.lost_roles((), options)
    else:
        if not (lost := mapping.lost_roles(found.columns, options)):
            for text in first_notes:
                note(text)
            return found
    return read_file(file, replace(chosen, columns=lost | dict(chosen.columns)), note)


def _check_choices(options: ReadOptions) -> None:
    RowRanges(options.rows)
    RowRanges(options.keep_rows, "--keep-rows")
    if options.time_unit and fold(options.time_unit) not in UNITS:
        raise unreadable(f"--time-unit: write {', '.join(SECONDS)}, not '{options.time_unit[:40]}'")
    if options.row_order not in ("", "keep", "free"):
        raise unreadable(f"--row-order: write keep or free, not '{options.row_order}'")
    if options.stations_as not in ("", "names", "numbers"):
        raise unreadable(f"--stations-as: write names or numbers, not '{options.stations_as}'")
    if options.decimal not in ("", "point", "comma"):
        raise unreadable(f"--decimal: write point or comma, not '{options.decimal}'")
    if (options.header_row or 0) < 0:
        raise unreadable("--header-row: rows count from 1, and 0 says that there is no header")

"""Reads what comes in a file of its own: arcs, rules, walking times, set-ups and skills."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from taktline._terms import FLAGS
from taktline.files.building.changeovers import read_set_ups, read_walking, sheets_that_apply
from taktline.files.building.draft import Draft
from taktline.files.building.people import check_skill_options, set_absent, set_paces, set_people
from taktline.files.building.skill_subjects import Subjects, Today
from taktline.files.building.term_names import match_names
from taktline.files.building.terms import judge_term_cells, set_terms
from taktline.files.cells.addresses import Address
from taktline.files.cells.ledger import Ledger
from taktline.files.cells.problems import Note, prefixed
from taktline.files.detection.ids import Ids
from taktline.files.detection.roles import ID_ROLES
from taktline.files.detection.sheets.book import Book, tables_of_kind
from taktline.files.detection.sheets.changeover_tables import changeover_file
from taktline.files.detection.sheets.excess import line_excess
from taktline.files.detection.skill_tables import find_skill_table
from taktline.files.detection.table import Table
from taktline.files.formats.code_pages import fits, guess_code_page
from taktline.files.formats.graph_sheets import arc_sheet
from taktline.files.formats.graphviz import is_graph
from taktline.files.formats.sheets import is_workbook, read_sheets, read_text
from taktline.files.formats.text import decode_leniently, unicode_encoding
from taktline.files.line_file import ReadOptions, Source
from taktline.files.own.plan_reading import read_plan
from taktline.files.sources import faults_of, load, name_of
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Assignment


def further_tables(
    source: Source, kind: str, encoding: str, tasks: Table | None, draft: Draft, ledger: Ledger, note: Note
) -> list[Table]:
    """`encoding` is that of the line's file. The tasks are those of the table, or else of the draft."""
    name, data = load(source)
    is_text = not is_workbook(data)
    encoding = encoding if is_text and not unicode_encoding(data) and fits(data, encoding) else ""
    with faults_of(f"--{kind} {name}"):
        if kind == "arcs" and is_text and is_graph(decode_leniently(data)):
            ids = Ids(
                (text for at in tasks.columns(*ID_ROLES) or [0] for text in tasks.values(at)) if tasks else draft.tasks
            )
            sheets = [arc_sheet(read_text(data, encoding, prefixed(note, name)), ids.find, note)]
        else:
            sheets = read_sheets(data, encoding, prefixed(note, name), partial(line_excess, options=ReadOptions()))
        return tables_of_kind(kind, ledger.open(sheets, name), tasks)


def code_page_of(data: bytes, options: ReadOptions) -> str:
    """A further file is often too short for a guess, and is likely to be in the code page of the line's."""
    return options.encoding or ("" if is_workbook(data) or unicode_encoding(data) else guess_code_page(data))


def apply_terms(draft: Draft, book: Book, ids: Ids, options: ReadOptions, ledger: Ledger, note: Note) -> None:
    set_terms(draft, options, note)
    tables = sheets_that_apply(draft, book.changeovers, ids, note)
    labels = {kind: found.table.label for kind, found in tables.items()}
    for kind, flag, source in (("walking", "walking", options.walking), ("set_ups", "set-ups", options.set_ups)):
        if source:
            with faults_of(f"--{flag}"):
                name, data = load(source)
            labels[kind] = f"--{flag} {name}"
            with faults_of(labels[kind]):
                tables[kind] = changeover_file(kind, name, data, ledger, note)
            if not tables[kind].table.body:
                note(f"--{flag}: {name} has no rows below its header.")
    for kind, found in tables.items():
        field = "line.walks" if kind == "walking" else "line.set_ups"
        draft.addresses.sources.pop(field, None)  # The table replaces the line's own.
        with adding(draft, field, labels[kind]):
            if kind == "walking":
                read_walking(draft, found, options.decimal, note)
            else:
                read_set_ups(draft, found, ids, options.decimal, note)
    _apply_people(draft, ids, options, ledger, note)
    gives_rules = any(getattr(options, flag.keyword) for flag in FLAGS if flag.kind in ("amounts", "stations"))
    if book.tasks or options.walking or options.rules or gives_rules:
        match_names(draft.line)
    judge_term_cells(draft, note)


def _apply_people(draft: Draft, ids: Ids, options: ReadOptions, ledger: Ledger, note: Note) -> None:
    check_skill_options(options)
    if options.people:
        subjects = Subjects(draft, ids, partial(_today, draft, options.stations_from))
        with adding(draft, "line.people", label := f"--people {name_of(options.people)}"):
            name, data = load(options.people)
            sheets = ledger.open(read_sheets(data, "", prefixed(note, label)), name)
            table = find_skill_table(sheets, subjects.knows, draft.problems)
            set_people(draft, table, subjects, options, Address(name), note)
    if options.absent is not None:
        set_absent(draft, [options.absent] if isinstance(options.absent, str) else options.absent)
    set_paces(draft, options.paces)


def _today(draft: Draft, source: Source | Assignment | None) -> Today:
    if source is None or isinstance(source, Assignment):
        return source or Assignment(), draft.line.station_names
    named = Line(station_names=draft.line.station_names)
    return read_plan(load(source).data, line=named), named.station_names


@contextmanager
def adding(draft: Draft, field: str, source: str) -> Iterator[None]:
    """Names the source if it takes the list past a limit, whether that shows here or in the service."""
    draft.credit(field, source)
    with faults_of(source):
        yield

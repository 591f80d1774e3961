"""The options that say where a line is and how to read it."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any, Literal, Self

import typer

from taktline.files import LineFile, ReadOptions, read_line_file, read_plan
from taktline.files.cells.problems import unreadable
from taktline.report.wording import describe_line
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Assignment
from taktline_service.cli.options.new_tasks import describe_unused, read_changed
from taktline_service.cli.options.terms import TermOptions
from taktline_service.cli.views.terminal import say

_PANEL = "Reading the table"


@dataclass(frozen=True)
class LineSource(TermOptions):
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE",
            help="A task table (text, XLSX, XLS, ODS), a saved workbook, a graph, a benchmark file or JSON.",
        ),
    ]
    tasks: Annotated[
        Path | None,
        typer.Option(
            metavar="NEW",
            help="A new list of tasks for the saved FILE, which keeps its rules, terms, settings and plan.",
            rich_help_panel=_PANEL,
        ),
    ] = None
    column: Annotated[
        list[str] | None,
        typer.Option(
            metavar="TITLE=ROLE",
            help="Say what a column holds, such as 'Std=time', 'F=time:EV' or 'Cost=ignore'. Repeatable.",
            rich_help_panel=_PANEL,
        ),
    ] = None
    sheet: Annotated[
        str | None, typer.Option(metavar="NAME", help="The sheet that holds the tasks.", rich_help_panel=_PANEL)
    ] = None
    header_row: Annotated[
        int | None,
        typer.Option(metavar="N", min=0, help="The row of the titles, or 0 if there is none.", rich_help_panel=_PANEL),
    ] = None
    rows: Annotated[
        str | None,
        typer.Option(metavar="RANGES", help="The rows that hold tasks, such as 5:20,23:40.", rich_help_panel=_PANEL),
    ] = None
    row_order: Annotated[
        Literal["keep", "free"] | None,
        typer.Option(help="Whether a list with no precedence stays in the order of its rows.", rich_help_panel=_PANEL),
    ] = None
    stations_as: Annotated[
        Literal["names", "numbers"] | None,
        typer.Option(help="Whether stations such as 10, 20, 40 are names, or leave gaps.", rich_help_panel=_PANEL),
    ] = None
    time_unit: Annotated[
        str | None,
        typer.Option(metavar="UNIT", help="What the times are in: s, min, h, ms, cmin or tmu.", rich_help_panel=_PANEL),
    ] = None
    keep_rows: Annotated[
        str | None,
        typer.Option(metavar="RANGES", help="Rows that are tasks, whatever they seem.", rich_help_panel=_PANEL),
    ] = None
    mapping: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The choices that 'read --save-mapping' saved.", rich_help_panel=_PANEL),
    ] = None
    arcs: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Precedence as a list, a matrix or a Graphviz graph.", rich_help_panel=_PANEL
        ),
    ] = None
    rules: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Plant rules, one per row.", rich_help_panel=_PANEL)
    ] = None
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="FILE's encoding, such as cp1250.", rich_help_panel=_PANEL)
    ] = None
    decimal: Annotated[
        Literal["point", "comma"] | None,
        typer.Option(help="The decimal mark, where 1,200 could mean two things.", rich_help_panel=_PANEL),
    ] = None

    @property
    def inputs(self) -> list[Path]:
        return [path for path in (self.file, self.tasks, self.mapping, self.arcs, self.rules, *self.term_files) if path]

    def with_plan(self, plan: Path | None) -> Self:
        """A skill matrix may list the plan's stations."""
        terms = self.terms()
        default: dict[str, Any] = {"stations_from": terms["stations_from"] or plan}
        return replace(self, **default) if terms["people"] else self

    def read(self) -> Line:
        return self.read_file().line

    def read_file(self) -> LineFile:
        """Reads the line, and says how it was taken."""
        options = ReadOptions(
            columns=_columns(self.column or []),
            sheet=self.sheet or "",
            header_row=self.header_row,
            rows=self.rows or "",
            row_order=self.row_order or "",
            stations_as=self.stations_as or "",
            time_unit=self.time_unit or "",
            keep_rows=self.keep_rows or "",
            encoding=self.encoding or "",
            decimal=self.decimal or "",
            mapping=self.mapping,
            arcs=self.arcs,
            rules=self.rules,
            **self.terms(),
        )
        found: LineFile
        if self.tasks:
            found = read_changed(self.file, self.tasks, options, _say_note)
        else:
            found = read_line_file(self.file, options, on_note=_say_note)
        names = " with ".join(path.name for path in (self.file, self.tasks) if path)
        say(f"Read {names}: {describe_line(found.line)}")
        return found

    def read_plan(self, path: Path, line: Line | None) -> Assignment:
        plan = read_plan(path, line=line, stations_as=self.stations_as or "", on_note=_say_note)
        if line and not self.tasks and (unused := describe_unused(path, self.file, line)):
            _say_note(unused)
        return plan


def _say_note(note: str) -> None:
    say(note, style="yellow")


def _columns(texts: list[str]) -> dict[str, str]:
    columns: dict[str, str] = {}
    for text in texts:
        title, _, role = text.rpartition("=")
        if not title or columns.setdefault(title, role) != role:
            raise unreadable(f"--column: write TITLE=ROLE, once for each column, not '{text}'")
    return columns

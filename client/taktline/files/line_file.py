"""What goes into reading a line, and what comes out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from os import PathLike
from typing import Literal, NamedTuple, TypedDict

from taktline.errors import FieldViolation
from taktline.files.cells.addresses import Addresses
from taktline.files.cells.ledger import UnusedCells
from taktline.files.cells.remedies import Guess
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Assignment
from taktline.v1.solving_pb2 import SolveOptions


class Upload(NamedTuple):
    """A file that is already in memory. Its name is only a label, and is never opened."""

    name: str
    data: bytes


Source = str | PathLike[str] | Upload


# Type checkers cannot follow the list of terms, so this and `ReadOptions` spell out their flags' keywords.
class TermKeywords(TypedDict, total=False):
    """The fields of `ReadOptions` that say something about the plant, and not about the file."""

    demand: Mapping[str, float]
    overrun: float | None
    parallel: bool | None
    service_level: float | None
    walking: Source | None
    set_ups: Source | None
    limits: Mapping[str, float]
    tools: Mapping[str, int]
    crew: int | None
    shape: Literal["straight", "u"] | None
    crossing: float | None
    people: Source | None
    skills_are: Literal["paces", "times"] | None
    absent: Sequence[str] | None
    paces: Mapping[str, float]
    levels: Mapping[str, float]
    skills_by: Literal["task", "station", "skill"] | None
    stations_from: Source | Assignment | None
    costs: Mapping[str, float]
    tool_at: Mapping[str, Sequence[int | str]]
    down: Mapping[str, Sequence[int | str]]
    also_demand: Sequence[Mapping[str, float]] | None


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Settles what a table leaves open. Each field is the command's option of the same name.

    `columns` maps a title or a column letter to a role, as in {"Standard time": "time", "F": "time:EV"}.
    `header_row` counts from 1, and 0 says that there is none. `rows` are those that may hold tasks, as in "5:40,43".
    `row_order` (the flag is --row-order) says whether a list with no precedence must stay in the order of its rows.
    `stations_as` says whether stations such as 10, 20 and 40 are names, or numbers with empty stations between.
    `time_unit` says what the times are in: s, min, h, ms, cmin or tmu. `keep_rows` are tasks, whatever they seem.
    `mapping` is a file with the choices made for an earlier export, which hold where these make none.
    `arcs` and `rules` are further files. `demand` gives each model's share, on any scale.

    The rest are the plant's terms, which go before the file's own. `overrun` and `service_level` are percentages.
    `walking` and `set_ups` are files. `limits` gives an amount for each name, and `tools` a number of stations.
    `people` is a skill matrix, whose cells `skills_are` paces or times. `absent` names all who are not there.
    `levels` gives each level of the matrix a pace in percent, and `paces` a person. `skills_by` says what the matrix
    lists, and `stations_from` is the plan for one that lists stations.
    `costs` gives amounts by the fields of `Costs`, such as {"operator": 60_000}.
    `tool_at` gives the stations where each tool stands, and `down` those where it is out of service: a number counts
    along the line, and a text may be a station's name. `also_demand` lists further mixes, each like `demand`.
    """

    columns: Mapping[str, str] = field(default_factory=dict)
    sheet: str = ""
    encoding: str = ""
    decimal: Literal["", "point", "comma"] = ""
    arcs: Source | None = None
    rules: Source | None = None
    demand: Mapping[str, float] = field(default_factory=dict)
    overrun: float | None = None
    parallel: bool | None = None
    service_level: float | None = None
    walking: Source | None = None
    set_ups: Source | None = None
    limits: Mapping[str, float] = field(default_factory=dict)
    tools: Mapping[str, int] = field(default_factory=dict)
    tool_at: Mapping[str, Sequence[int | str]] = field(default_factory=dict)
    down: Mapping[str, Sequence[int | str]] = field(default_factory=dict)
    also_demand: Sequence[Mapping[str, float]] | None = None
    header_row: int | None = None
    rows: str = ""
    row_order: Literal["", "keep", "free"] = ""
    mapping: Source | None = None
    stations_as: Literal["", "names", "numbers"] = ""
    time_unit: str = ""
    keep_rows: str = ""
    crew: int | None = None
    shape: Literal["straight", "u"] | None = None
    crossing: float | None = None
    people: Source | None = None
    skills_are: Literal["paces", "times"] | None = None
    absent: Sequence[str] | None = None
    paces: Mapping[str, float] = field(default_factory=dict)
    levels: Mapping[str, float] = field(default_factory=dict)
    skills_by: Literal["task", "station", "skill"] | None = None
    stations_from: Source | Assignment | None = None
    costs: Mapping[str, float] = field(default_factory=dict)


class Column(NamedTuple):
    """How a column of the task table was taken. `role` is as in `ReadOptions.columns`, so "ignore" if unused."""

    letter: str
    title: str
    role: str


class SkippedRow(NamedTuple):
    """A row that is neither a task nor the header. `text` is how it starts, and `reason` is such as "total"."""

    row: int
    text: str
    reason: str
    sheet: str = ""


class StatedTotal(NamedTuple):
    """The work of the whole line as the sheet gives it, in the line's unit. `model` is empty if there is only one.

    Where the sheet has subtotals alone, `time` is their sum, and `row` is the last of them.
    """

    row: int
    time: float
    model: str = ""


@dataclass(frozen=True, kw_only=True)
class LineFile:
    """A line, and how its file was taken. `line.two_sided` and `line.time_unit` are part of that.

    `starting_plan` comes from the table's current stations. `options` are the settings in a workbook or a report
    that Taktline wrote. `header_row` is 0 where there is none, and `task_rows` are the numbers of the rows that were
    read as tasks. `totals` are the sheet's own. `mapping` is the JSON to save for `ReadOptions.mapping`, and is
    empty unless the file is a task table. `guesses` are the choices that can change the answer, and `unused_cells`
    all that is no part of the line. `notes` says it all in sentences.
    """

    line: Line
    starting_plan: Assignment | None = None
    options: SolveOptions | None = None
    sheet: str = ""
    columns: tuple[Column, ...] = ()
    header_row: int = 0
    task_rows: tuple[int, ...] = ()
    skipped_rows: tuple[SkippedRow, ...] = ()
    totals: tuple[StatedTotal, ...] = ()
    mapping: str = field(default="", repr=False)
    notes: tuple[str, ...] = ()
    guesses: tuple[Guess, ...] = ()
    unused_cells: tuple[UnusedCells, ...] = ()
    _addresses: Addresses = field(default_factory=Addresses, repr=False, compare=False)

    def locate(self, violation: FieldViolation) -> FieldViolation:
        """Adds the row, the column and a remedy to a problem that the service found, such as a loop."""
        return self._addresses.locate(violation)

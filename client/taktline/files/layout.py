"""Where a table's tasks were found, and what else its rows held."""

from dataclasses import dataclass, field
from typing import NamedTuple


class SkippedRow(NamedTuple):
    """A row below the header that is no task. `text` is how it starts, and `reason` is such as "total" or "heading"."""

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


@dataclass
class Layout:
    """Filled in while a task table is read, as `Draft.layout`. The fields are those of `LineFile`."""

    header_row: int = 0
    task_rows: list[int] = field(default_factory=list)
    skipped_rows: list[SkippedRow] = field(default_factory=list)
    totals: list[StatedTotal] = field(default_factory=list)

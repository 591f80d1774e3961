"""The roles that a task table's columns were given."""

from dataclasses import dataclass, field

from taktline.files.cells.addresses import column_letter
from taktline.files.cells.remedies import Guess
from taktline.files.detection.table import Table
from taktline.files.line_file import Column


@dataclass
class TimeColumns:
    """Either one `plain` time, or one per model. Beside a plain time, `ticks` may say which models have the task.

    Where the plain time is the sum of several columns, `parts` holds them. If `is_spread`, each task has only one.
    """

    plain: int | None = None
    by_model: dict[str, int] = field(default_factory=dict)
    ticks: dict[str, int] = field(default_factory=dict)
    parts: list[int] = field(default_factory=list)
    is_spread: bool = False
    guess: Guess | None = None

    @property
    def all(self) -> list[int]:
        return self.parts or (list(self.by_model.values()) if self.plain is None else [self.plain])


@dataclass
class Columns:
    """`chosen` holds the columns whose role the user gave."""

    roles: dict[int, str]
    chosen: frozenset[int] = frozenset()
    times: TimeColumns = field(default_factory=TimeColumns)
    guesses: list[Guess] = field(default_factory=list)

    def all(self, role: str) -> list[int]:
        return [column for column in sorted(self.roles) if self.roles[column] == role]

    def one(self, role: str) -> int | None:
        return next(iter(self.all(role)), None)

    def describe(self, table: Table) -> tuple[Column, ...]:
        return tuple(
            Column(column_letter(column), title, self.roles.get(column, "ignore"))
            for column, title in enumerate(table.titles)
            if (title or column in self.roles or table.values(column)) and column != table.numbering
        )

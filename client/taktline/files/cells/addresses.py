"""Where in a file each part of a line came from."""

import re
from typing import NamedTuple

from taktline.errors import FieldViolation

_REMEDIES = {
    r"line\.tasks\[\d+\]\.predecessors\[\d+\]": "Remove one of these links.",
    r"line\.tasks\[\d+\]\.times\[\d+\]": "Check the time and its unit, or allow a longer cycle.",
    r"line\.sync_pairs\[\d+\].*": "Remove the pair, or correct its tasks' sides and predecessors.",
    r"line\.rules\[\d+\].*": "Correct or remove the rule.",
}


class Address(NamedTuple):
    """`table` names the sheet or file where there are several. Rows count from 1, and columns from 0."""

    table: str = ""
    row: int = 0
    column: int = -1

    def __str__(self) -> str:
        row = f"row {self.row}" if self.row else ""
        column = f"column {column_letter(self.column)}" if self.column >= 0 else ""
        return ", ".join(filter(None, (self.table, row, column)))


class Addresses(dict[str, Address]):
    """Addresses by the field's path in a request, such as 'line.tasks[3].times[0]'."""

    def __init__(self) -> None:
        super().__init__()
        # The files, sheets and flags that filled a whole list, such as 'line.walks'.
        self.sources: dict[str, list[str]] = {}

    def locate(self, violation: FieldViolation) -> FieldViolation:
        path = violation.field
        if sources := self.sources.get(path):
            return FieldViolation(path, f"{', '.join(sources)}: {violation.description}")
        while path and path not in self:
            path = path[: max(path.rfind("."), path.rfind("["), 0)]
        if not path:
            return violation
        remedy = next((f". {text}" for field, text in _REMEDIES.items() if re.fullmatch(field, violation.field)), "")
        return FieldViolation(violation.field, f"{self[path]}: {violation.description}{remedy}")


def column_letter(column: int) -> str:
    """A for 0, AA for 26."""
    return (column_letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)

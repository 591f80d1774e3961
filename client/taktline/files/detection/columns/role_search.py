"""The roles that a table's columns have so far, while the rest are looked for."""

from taktline.files.detection.contents import (
    counts_up,
    holds_phrases,
    is_filled,
    is_unique,
    share_of_numbers,
    typical_rows,
)
from taktline.files.detection.roles import ID_ROLES
from taktline.files.detection.table import Table

_MOST_COLUMNS = 60
MOST_ID_COLUMNS = 4


class RoleSearch:
    def __init__(self, table: Table, roles: list[str]) -> None:
        self.table, self.roles = table, list(roles)
        self.sample = typical_rows(table.body)

    def having(self, *roles: str) -> list[int]:
        return [at for at, role in enumerate(self.roles) if role in roles]

    def unknown(self) -> list[int]:
        """'Before' and 'After' are too vague to go by, unless they come as a pair."""
        vague = () if self.having("from") and self.having("to") else ("from", "to")
        return self.having("", *vague)[:_MOST_COLUMNS]

    def take(self, column: int, role: str, reason: str) -> None:
        self.roles[column] = self.table.inferred[column] = role
        self.table.reasons[column] = reason

    def possible_ids(self) -> list[int]:
        unknown = [at for at in self.unknown() if self.looks_like_ids(at) or holds_phrases(self.sample, at)]
        return [at for at in self.having(*ID_ROLES) + unknown if is_unique(self.sample, at)][:MOST_ID_COLUMNS]

    def misnamed_ids(self) -> list[int]:
        """Columns such as 'Station' with another value in each row. They are the ids if the precedence names them."""
        return [at for at in self.having("station", "zone") if is_unique(self.sample, at, 1)]

    def looks_like_ids(self, column: int) -> bool:
        if share_of_numbers(self.sample, column) < 0.5:
            return not holds_phrases(self.sample, column)
        is_first = not any(is_unique(self.sample, at) for at in range(column))
        texts = [row.cell(column) for row in self.sample]
        return counts_up(self.sample, column) or (is_first and not any(":" in text or " " in text for text in texts))

    def is_amount(self, column: int) -> bool:
        return is_filled(self.sample, column) and share_of_numbers(self.sample, column) >= 0.7

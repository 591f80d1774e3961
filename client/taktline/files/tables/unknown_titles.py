"""Finds the ids, names, precedence and times in columns whose titles are unknown, foreign or missing."""

import re
from dataclasses import replace
from difflib import get_close_matches

from taktline.files.sheet import Row
from taktline.files.tables.contents import (
    LEAST_ROWS,
    counts_up,
    holds_phrases,
    is_filled,
    is_unique,
    number,
    share_of_numbers,
    typical_rows,
)
from taktline.files.tables.header import Table
from taktline.files.tables.header_rows import ID_ROLES, LINK_ROLES
from taktline.files.tables.references import Tasks
from taktline.files.titles import read_title
from taktline.files.words import HEADERS, LISTS, fold, is_nothing

DOUBTFUL = "doubtful links"  # a role that is refused until the user gives another
_MOST_COLUMNS = 60
_MOST_ID_COLUMNS = 4
_LINK_WORDS = [word for word, role in HEADERS.items() if role in LINK_ROLES and len(word) > 6]


def infer_roles(table: Table, roles: list[str], *, has_arcs: bool) -> Table:
    """`roles` holds what each title, or the user, says of its column. Only what those leave out is looked for."""
    search = _Search(replace(table, inferred={}, reasons={}), roles)
    has_links = bool(search.having(*LINK_ROLES))
    if len(search.sample) >= LEAST_ROWS and search.unknown():
        if has_links:
            search.find_ids_of_links()
        elif not has_arcs and not (search.having("from") and search.having("to")):
            search.find_links()
        lacks_titles = bool(search.table.inferred) or not search.having(*ID_ROLES)
        if not search.having(*LINK_ROLES) or lacks_titles:
            search.find_id_and_name(needs_name=lacks_titles or not has_arcs)
        if not search.having("time"):
            search.find_times()
    if not has_arcs and not search.having(*LINK_ROLES):
        search.find_misspelt_links()
    return search.table


class _Search:
    def __init__(self, table: Table, roles: list[str]) -> None:
        self.table, self._roles = table, list(roles)
        self.sample = typical_rows(table.body)

    def having(self, *roles: str) -> list[int]:
        return [at for at, role in enumerate(self._roles) if role in roles]

    def unknown(self) -> list[int]:
        """'Before' and 'After' are too vague to go by, unless they come as a pair."""
        vague = () if self.having("from") and self.having("to") else ("from", "to")
        return self.having("", *vague)[:_MOST_COLUMNS]

    def find_ids_of_links(self) -> None:
        links, titled = self.having(*LINK_ROLES), self.having(*ID_ROLES)
        cells = [text for at in links for row in self.sample if not is_nothing(text := row.cell(at)) and text != "0"]
        known = {row.cell(at) for at in titled for row in self.table.body}
        if 2 * sum(text in known or re.split(r"[,;\s]", text)[0] in known for text in cells) >= len(cells):
            return

        def fit(column: int) -> int:
            tasks = Tasks.of(self.table.body, column)
            return sum(found.known - found.own for found in map(tasks.references, links))

        fits = {column: fit(column) for column in self._possible_ids()}
        best = max(fits, key=lambda column: (fits[column], column in titled), default=None)
        if best is not None and best not in titled and fits[best] >= 0.7 * len(cells):
            self._take(best, "task_id", "holds the ids, since the precedence names them")

    def find_links(self) -> None:
        candidates: dict[int | None, Tasks] = {at: Tasks.of(self.table.body, at) for at in self._possible_ids()}
        if candidates and all(at is not None and holds_phrases(self.sample, at) for at in candidates):
            candidates[None] = self._counted(min(at for at in candidates if at is not None))
        columns = [at for at in self.unknown() if not _is_other_amount(self.table.titles[at])]
        found = [
            (references, column, id_column)
            for id_column, tasks in candidates.items()
            for column in columns
            if column != id_column and (references := tasks.references(column)).is_possible
        ]
        if not found:
            return
        references, column, id_column = max(
            found, key=lambda each: (each[0].is_sure, each[0].backward + each[0].forward, each[0].backward)
        )
        if id_column in self.unknown() and id_column is not None:
            self._take(id_column, "task_id", f"holds the ids, since column '{self.table.called(column)}' names them")
        if not references.is_sure or (id_column is not None and self._is_reversed(id_column)):
            self._take(column, DOUBTFUL, "")
            return
        where = "above" if references.role == "predecessors" else "below"
        self._take(column, references.role, f"holds {references.role}, since it names tasks {where} its own")
        # A list may go on in the next columns.
        while column + 1 in columns and self._continues_list(column + 1, candidates[id_column]):
            column += 1
            self._take(column, references.role, f"holds more {references.role}")

    def find_id_and_name(self, *, needs_name: bool) -> None:
        def is_name(at: int) -> bool:
            return holds_phrases(self.sample, at) and is_unique(self.sample, at, 0.6)

        titled = self.having(*ID_ROLES)
        names = [at for at in titled if is_name(at)] or self.having("name")
        if not names and needs_name and (names := [at for at in self.unknown() if is_name(at)][:1]):
            self._take(names[0], "name", "holds the names")
        if all(at in names for at in titled):
            # Ids stand to the left of the names, unlike part numbers and times.
            left = [at for at in self.unknown() if at < min(names, default=2)]
            codes = [at for at in left if is_unique(self.sample, at) and self._looks_like_ids(at)]
            if codes:
                self._take(codes[0], "id", "holds the ids, since it numbers the rows")

    def find_times(self) -> None:
        """Marks every column that could be the time. Arithmetic or the user must choose among several."""
        numeric = [
            at
            for at in self.unknown()
            if is_filled(self.sample, at)
            and share_of_numbers(self.sample, at) >= 0.7
            and not _is_other_amount(self.table.titles[at])
            and not any(row.cell(at).endswith("%") for row in self.sample)
        ]
        with_unit = [at for at in numeric if read_title(self.table.titles[at]).unit]
        if len(numeric) > 1:
            numeric = [at for at in numeric if not counts_up(self.sample, at) and not self._is_small_count(at)]
        elif numeric and counts_up(self.sample, numeric[0]):
            numeric = []
        if not any(len(set(self.table.values(at))) > 1 for at in self.having("cycle_time")):
            for at in with_unit or numeric:
                self._take(at, "time", "holds the times, since no other column could")

    def find_misspelt_links(self) -> None:
        for at in self.unknown():
            if get_close_matches(fold(self.table.titles[at]), _LINK_WORDS, n=1, cutoff=0.85):
                self._take(at, DOUBTFUL, "")

    def _take(self, column: int, role: str, reason: str) -> None:
        self._roles[column] = self.table.inferred[column] = role
        self.table.reasons[column] = reason

    def _possible_ids(self) -> list[int]:
        unknown = [at for at in self.unknown() if self._looks_like_ids(at) or holds_phrases(self.sample, at)]
        return [at for at in self.having(*ID_ROLES) + unknown if is_unique(self.sample, at)][:_MOST_ID_COLUMNS]

    def _looks_like_ids(self, column: int) -> bool:
        if share_of_numbers(self.sample, column) < 0.5:
            return not holds_phrases(self.sample, column)
        is_first = not any(is_unique(self.sample, at) for at in range(column))
        texts = [row.cell(column) for row in self.sample]
        return counts_up(self.sample, column) or (is_first and not any(":" in text or " " in text for text in texts))

    def _is_reversed(self, column: int) -> bool:
        """Where the ids fall, it is unclear which way the table runs."""
        return counts_up(self.sample[::-1], column)

    def _counted(self, name: int) -> Tasks:
        rows = [row for row in self.table.body if row.cell(name) and _has_number(row)]
        return Tasks([(str(count), row) for count, row in enumerate(rows, 1)])

    def _continues_list(self, column: int, tasks: Tasks) -> bool:
        found = tasks.references(column)
        rows = [row for row in self.sample if not is_nothing(row.cell(column)) and row.cell(column) != "0"]
        is_after_another = all(row.cell(column - 1) not in ("", "-", "0", row.cell(column)) for row in rows)
        is_one_way = not found.own and not (found.backward and found.forward)
        return (
            0 < found.cells == found.known and is_after_another and is_one_way and found.role == self._roles[column - 1]
        )

    def _is_small_count(self, column: int) -> bool:
        """Such as a number of operators, or a value that is the same for all."""
        texts = {row.cell(column) for row in self.sample} - {""}
        return len(texts) == 1 or texts <= {"0", "1", "2", "3"}


def _has_number(row: Row) -> bool:
    return any(number(row.cell(at)) for at in range(len(row.cells)))


def _is_other_amount(title: str) -> bool:
    return "%" in title or not LISTS["not_time"].isdisjoint(map(fold, re.split(r"[\s/()]+", title)))

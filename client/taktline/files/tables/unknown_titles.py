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
    rough_time,
    share_of_numbers,
    typical_rows,
)
from taktline.files.tables.header import Table
from taktline.files.tables.header_rows import ID_ROLES, LINK_ROLES
from taktline.files.tables.labels import is_figure, names_station, says_sum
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
    if len(search.sample) >= LEAST_ROWS and (search.unknown() or not has_links):
        if has_links:
            search.find_ids_of_links()
            search.find_rest_of_chosen_list()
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

    def find_rest_of_chosen_list(self) -> None:
        """Naming the second column of a list must not lose the first."""
        chosen = [at for at in self.having(*LINK_ROLES) if self.table.role(at) not in LINK_ROLES]
        for id_column in self.having(*ID_ROLES)[:2] if chosen else ():
            tasks = self._tasks(id_column)
            for at in self.unknown():
                if tasks.references(at).is_flawless and self._continues_list(chosen[0], at, tasks):
                    self._take(at, self._roles[chosen[0]], f"begins the list of {self._roles[chosen[0]]}")

    def find_links(self) -> None:
        likely = self._possible_ids()
        candidates: list[tuple[int | None, Tasks]] = [(at, self._tasks(at)) for at in likely]
        names = min((at for at in likely if holds_phrases(self.sample, at)), default=None)
        counted = [] if names is None else self._counted(names)
        if names == min(likely, default=None) and not self.having("id", "task_id"):
            candidates += [(None, tasks) for tasks in counted]
        # Ids may be any whole numbers, if the precedence names nothing else.
        unlikely = [at for at in self.unknown() if at not in likely and self._holds_serials(at)][:_MOST_ID_COLUMNS]
        # 'Needs' and 'Start after' suggest something else, so their cells must leave no doubt.
        columns = self.unknown() + self.having("needs", "rule")
        vague = [at for at in columns if at not in self.unknown() or _suggests_amounts(self.table.titles[at])]
        found = [
            (references, column, id_column, tasks)
            for id_column, tasks in candidates + [(at, self._tasks(at)) for at in unlikely]
            for column in columns
            if column != id_column
            and (references := tasks.references(column)).is_possible
            and ((id_column not in unlikely and column not in vague) or references.is_flawless)
        ]
        if not found:
            self._doubt_lists(columns, [tasks for _, tasks in candidates] + counted)
            return
        references, column, id_column, tasks = max(
            found, key=lambda each: (each[0].is_sure, each[0].backward + each[0].forward, each[0].backward)
        )
        possible = [(at, each) for _, at, _, each in found]
        if id_column in self.unknown() and id_column is not None:
            self._take(id_column, "task_id", f"holds the ids, since column '{self.table.called(column)}' names them")
        is_other = column not in self.unknown() or (column in vague and references.are_numbers)
        if is_other or not references.is_sure or (id_column is not None and self._is_reversed(id_column)):
            self._take(column, DOUBTFUL, "")
            return
        while (column - 1, tasks) in possible and self._continues_list(column, column - 1, tasks):
            column -= 1
        where = "above" if references.role == "predecessors" else "below"
        self._take(column, references.role, f"holds {references.role}, since it names tasks {where} its own")
        # A list may go on in the next columns.
        while column + 1 in columns and self._continues_list(column + 1, column, tasks):
            column += 1
            self._take(column, references.role, f"holds more {references.role}")
        arcs = {arc for at in self.having(references.role) for arc in tasks.pairs(at)}
        for at in set(columns) & set(self.unknown()):
            if arcs == {arc[::-1] for arc in tasks.pairs(at)}:
                self._take(at, "ignore", "")  # the same arcs, from their other end
            elif at not in vague and self._continues_list(at, column, tasks):
                self._take(at, DOUBTFUL, "")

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
            if self._is_amount(at)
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

    def _holds_serials(self, column: int) -> bool:
        return is_unique(self.sample, column, 1) and all(row.cell(column).isdecimal() for row in self.sample)

    def _timed(self, id_column: int) -> list[Row]:
        """Not the headings, totals, notes and figures, whose empty cells would pass for tasks that come first."""
        numeric = [at for at in range(len(self._roles)) if at != id_column and self._is_amount(at)]
        return [
            row
            for row in self.table.body
            if (task := row.cell(id_column))
            and (not numeric or any(rough_time(row.cell(at)) for at in numeric))
            and (task.isdecimal() or not (says_sum(task) or is_figure(task) or names_station(task)))
        ]

    def _is_amount(self, column: int) -> bool:
        return is_filled(self.sample, column) and share_of_numbers(self.sample, column) >= 0.7

    def _tasks(self, column: int) -> Tasks:
        return Tasks.of(self._timed(column), column)

    def _counted(self, name: int) -> list[Tasks]:
        """Numbered from 1, and as the sheet does. A total that is counted by mistake leaves predecessors above."""
        rows = self._timed(name)
        return [
            Tasks([(str(count), row) for count, row in enumerate(rows, 1)]),
            Tasks([(str(row.number), row) for row in rows]),
        ]

    def _doubt_lists(self, columns: list[int], candidates: list[Tasks]) -> None:
        """Lists of tasks that make no precedence may be one with slips in it."""
        for at in columns:
            texts = [text for row in self.table.body[:200] if not is_nothing(text := row.cell(at))]
            for tasks in candidates:
                lists = [text for text in texts if number(text) is None and len(tasks.named(text) or ()) > 1]
                if len(lists) > 1 and sum(bool(tasks.named(text)) for text in texts) >= 0.7 * len(texts):
                    self._take(at, DOUBTFUL, "")

    def _continues_list(self, column: int, before: int, tasks: Tasks) -> bool:
        """Each of the columns names one task, and the later one only where the earlier names another."""
        found = tasks.references(column)
        rows = [row for row in self.table.body if tasks.named(row.cell(column))]
        cells = ([tasks.named(row.cell(at)) or [] for at in (before, column)] for row in rows)
        is_after_another = all(len(one) == len(other) == 1 and one != other for one, other in cells)
        is_one_way = not found.own and not (found.backward and found.forward)
        is_same_way = is_one_way and found.role == tasks.references(before).role
        return 0 < found.cells == found.known and is_after_another and is_same_way

    def _is_small_count(self, column: int) -> bool:
        """Such as a number of operators, or a value that is the same for all."""
        texts = {row.cell(column) for row in self.sample} - {""}
        return len(texts) == 1 or texts <= {"0", "1", "2", "3"}


def _suggests_amounts(title: str) -> bool:
    return _is_other_amount(title) or fold(title) in LISTS["not_task_time"]


def _is_other_amount(title: str) -> bool:
    return "%" in title or not LISTS["not_time"].isdisjoint(map(fold, re.split(r"[\s/()]+", title)))

"""Builds a line from the rows of any format, and checks ids while their rows are still known."""

from collections import defaultdict
from dataclasses import dataclass, field
from difflib import get_close_matches

from taktline.files.building.station_naming import StationNaming
from taktline.files.cells.addresses import Address, Addresses
from taktline.files.cells.problems import Problems
from taktline.files.cells.remedies import Guess
from taktline.files.cells.sizes import check_count
from taktline.files.line_file import SkippedRow, StatedTotal
from taktline.files.numbers import parse_time
from taktline.files.words.vocabulary import SIDES
from taktline.v1.line_pb2 import Line, Rule, Task

# A suggestion compares with every id, which is too slow for a large file full of faults.
_MOST_SUGGESTIONS = 20


@dataclass
class RowsRead:
    """Filled in while a task table is read, as `Draft.rows`. The fields are those of `LineFile`."""

    header_row: int = 0
    task_rows: list[int] = field(default_factory=list)
    skipped_rows: list[SkippedRow] = field(default_factory=list)
    totals: list[StatedTotal] = field(default_factory=list)


class Draft:
    """A line being read. Whatever is faulty goes to `problems` and stays out of the line."""

    def __init__(self, line: Line | None = None, naming: StationNaming | None = None) -> None:
        self.line = line or Line()
        self.naming = naming or StationNaming()
        self.problems = Problems()
        # By the flag that would put their term in force.
        self.term_problems: dict[str, Problems] = defaultdict(Problems)
        self.addresses = Addresses()
        self.rows = RowsRead()
        self.guesses: list[Guess] = []
        # By role: the plant's own titles of columns that earlier releases passed over.
        self.plant_titles: dict[str, str] = {}
        self.lags: dict[tuple[str, str], tuple[str, Address | int]] = {}  # by arc, as they are written
        self.tasks: dict[str, Task] = {task.id: task for task in self.line.tasks}
        self._fields = {task.id: f"line.tasks[{index}]" for index, task in enumerate(self.line.tasks)}
        self._arcs = {(before, task.id) for task in self.line.tasks for before in task.predecessors}
        self._pairs: set[frozenset[str]] = set()
        self._suggestions_left = _MOST_SUGGESTIONS

    def add_task(self, task: str, address: Address | int) -> bool:
        """Adds a task with no times yet, and says whether its id could be used."""
        if not task:
            self.problems.add("the task has no id: give it one, or delete the row", address)
            return False
        if task in self.tasks:
            first = self.addresses[self._fields[task]].row
            self.problems.add(f"task {task} is a duplicate: row {first} has the same id, so change one", address)
            return False
        check_count("tasks", len(self.tasks) + 1)
        self._fields[task] = f"line.tasks[{len(self.line.tasks)}]"
        self.tasks[task] = self.line.tasks.add(id=task)
        self.record(task, "", address)
        return True

    def record(self, task: str, field: str, address: Address | int) -> None:
        """Remembers where one of a task's fields came from, for problems that are found later."""
        self.addresses[self._fields[task] + field] = _as_address(address)

    def credit(self, field: str, source: str) -> None:
        """Remembers a file or a flag that added to one of the line's lists, in case the whole is too large."""
        if source not in (sources := self.addresses.sources.setdefault(field, [])):
            sources.append(source)

    def time(self, task: str, text: str, row: int) -> float:
        """Reads a task's time. A faulty one counts as 0."""
        try:
            return parse_time(text)
        except ValueError as error:
            fault = f"has the time '{text}', which {error}" if text else "has no time: write 0 if it takes none"
            self.problems.add(f"task {task} {fault}", row)
            return 0

    def set_side(self, task: str, text: str, row: int) -> None:
        side = SIDES.get(text.casefold())
        if side is None:
            self.problems.add(f"task {task} has the side '{text}': write L, R or E (either)", row)
        elif self.exists(task, "a side is given for task", row):
            self.tasks[task].side = side

    def add_arc(self, before: str, after: str, address: Address | int, lag: str = "") -> None:
        if (
            (before, after) not in self._arcs
            and self.exists(after, f"task {before} comes before task", address)
            and self.exists(before, f"task {after} names predecessor", address)
        ):
            self._arcs.add((before, after))
            check_count("precedence arcs", len(self._arcs))
            self.record(after, f".predecessors[{len(self.tasks[after].predecessors)}]", address)
            self.tasks[after].predecessors.append(before)
        if lag and (before, after) in self._arcs:
            self.lags[before, after] = lag, address

    def add_pair(self, task: str, partner: str, address: Address) -> None:
        """Adds a synchronous pair, which a table may name on one of its rows or on both."""
        pair = frozenset((task, partner))
        if pair not in self._pairs and self.exists(partner, f"task {task} is synchronous with task", address):
            self._pairs.add(pair)
            self.addresses[f"line.sync_pairs[{len(self.line.sync_pairs)}]"] = address
            self.line.sync_pairs.add(first=task, second=partner)

    def add_rule(self, rule: Rule, address: Address) -> None:
        self.addresses[f"line.rules[{len(self.line.rules)}]"] = address
        self.line.rules.append(rule)
        check_count("rules", len(self.line.rules))

    def finish(self) -> Line:
        """Returns the line, or raises all its problems."""
        if not self.tasks:
            self.problems.add("the line has no tasks")
        self.problems.raise_any(self.line if self.tasks else None, self.addresses)
        return self.line

    def exists(self, task: str, mention: str, address: Address | int) -> bool:
        if task not in self.tasks:
            self.problems.add(f"{mention} {task}, which does not exist{self._remedy(task)}", address)
        return task in self.tasks

    def _remedy(self, task: str) -> str:
        self._suggestions_left -= 1 + len(self.tasks) // 1000
        close = []
        if self._suggestions_left >= 0 and len(task) <= 200:
            letters = sorted(task.casefold())
            close = [known for known in self.tasks if sorted(known.casefold()) == letters]
            close = close or get_close_matches(task, self.tasks, n=1, cutoff=0.75)
        return f" (did you mean {close[0]}?)" if close else ": correct the id, or add the task"


def _as_address(address: Address | int) -> Address:
    return Address(row=address) if isinstance(address, int) else address

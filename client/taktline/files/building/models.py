"""Gives each task one time per model, and the terms that stand beside its times."""

import re

from taktline._limits import MAX_MODELS
from taktline._text import listed
from taktline.files.building.draft import Draft
from taktline.files.building.lags import doubt_lag_columns
from taktline.files.building.links import TaskRows
from taktline.files.building.rounded_times import round_down_fractions
from taktline.files.building.term_columns import read_term_columns
from taktline.files.building.time_units import column_units
from taktline.files.building.times import Times, UnclearMarkError
from taktline.files.cells.problems import Note
from taktline.files.cells.sheet import Row
from taktline.files.detection.columns.columns import Columns
from taktline.files.detection.columns.station_times import own_columns
from taktline.files.detection.table import Table
from taktline.files.line_file import ReadOptions
from taktline.files.words.titles import read_title
from taktline.files.words.vocabulary import (
    LISTS,
    SECONDS,
    TASK_SET_MODELS,
    TASK_SETS,
    UNITS,
    fold,
    is_nothing,
    is_ticked,
)


def read_times(
    draft: Draft, table: Table, rows: TaskRows, columns: Columns, options: ReadOptions, known: list[str], note: Note
) -> None:
    """A task may have several rows, where each is for other models."""
    members = _members(draft, table, rows, columns, known)
    models = _models(draft, columns, members, known, note)
    reader = _TimeReader(draft, table, rows, columns, options, note)
    draft.line.time_unit = reader.times.unit
    for model in models:
        draft.line.models.add(name=model)
    for entry in draft.line.tasks:
        entry.times.extend([0] * max(1, len(models)))
    for task, row in rows:
        reader.read_row(task, row, models, members.get(row.number, []))
    round_down_fractions(draft.line, note)
    read_term_columns(draft, table, rows, columns, reader.unit_of, options.decimal, note)
    doubt_lag_columns(draft, table, columns.roles.keys() | columns.chosen)
    if len(models) > 1:
        note(f"Models: {listed(models, 64)}")
        if idle := [model for at, model in enumerate(models) if not any(task.times[at] for task in draft.line.tasks)]:
            note(f"No task has a time for {listed(idle)}.")


def _models(draft: Draft, columns: Columns, members: dict[int, list[str]], known: list[str], note: Note) -> list[str]:
    by_model = columns.times.by_model
    models = list(by_model or dict.fromkeys(model for names in members.values() for model in names))
    if columns.all("task_set") and not by_model:
        models = list(TASK_SET_MODELS)
    elif columns.all("models") and not by_model:
        # A model that has only the common tasks is named by the demand alone.
        models += [model for model in known if fold(model) not in set(map(fold, models))]
        if len(models) == 1 and not all(members.values()):
            note(f"Only model {models[0]} is named. If there are others, name them all with --demand.")
    elif columns.times.ticks:
        models = list(columns.times.ticks)
    if len(models) > MAX_MODELS:
        draft.problems.add(
            f"there are {len(models):,} models ({listed(models, 5)}), over the limit of {MAX_MODELS}: "
            "check the columns that name them"
        )
        draft.problems.raise_any()
    return models


class _TimeReader:
    def __init__(
        self, draft: Draft, table: Table, rows: TaskRows, columns: Columns, options: ReadOptions, note: Note
    ) -> None:
        self._draft, self._problems, self._table, self._columns = draft, draft.problems, table, columns
        self._unit_column, given = columns.one("unit"), UNITS.get(fold(options.time_unit), "")
        self._units = column_units(draft, table, columns.times.all, given, note)
        cells = [(row.cell(at), self._unit(row, at)) for _, row in rows for at in self._units]
        self.times = Times(cells, table.sheet.separator, options.decimal, note, given)
        self._first_rows: dict[tuple[str, int], int] = {}
        # Beside an ignored model's column, an empty cell still says that a model lacks the task.
        self._has_ignored_model = any(
            read_title(table.titles[at]).role == "time" and read_title(table.titles[at]).qualifier
            for at in columns.all("ignore")
        ) and all(read_title(table.titles[at]).qualifier for at in self._units)

    def read_row(self, task: str, row: Row, models: list[str], members: list[str]) -> None:
        """`members` are the models that the row is for, or nothing for all."""
        table, by_model, own = self._table, self._columns.times.by_model, set(map(fold, members))
        if by_model and not self._has_ignored_model and all(is_nothing(row.cell(at)) for at in by_model.values()):
            self._problems.add(f"task {task} has no time for any model: write 0 if it takes none", table.address(row))
        for index, model in enumerate(models or [""]):
            has_task = not own or fold(model) in own
            if not has_task and not by_model:
                continue
            if (first := self._first_rows.setdefault((task, index), row.number)) != row.number:
                text = f"task {task} is a duplicate: row {first} has the same id and model, so change one"
                self._problems.add(text, table.address(row, self._columns.one("task")))
                break
            column = by_model.get(model)
            column, time = self._sum(task, row) if column is None else (column, self._read(task, row, column, model))
            if time and not has_task and own <= set(map(fold, models)):
                text = f"task {task} has a time for {model}, but is only listed for {listed(members)}"
                self._problems.add(f"{text}: make the two agree", table.address(row, column))
            self._draft.tasks[task].times[index] = time
            self._draft.record(task, f".times[{index}]", table.address(row, column))

    def _sum(self, task: str, row: Row) -> tuple[int, float]:
        """The plain time, and the first column that it is from."""
        times = self._columns.times
        if not times.parts:
            return times.all[0], self._read(task, row, times.all[0], "")
        self._table.take_all(row, times.parts)
        own = own_columns(row, times.parts)
        if times.is_spread and len(own) > 1:
            text = f"task {task} has a time in several columns: give each part of the work a row of its own"
            self._problems.add(text, self._table.address(row, own[1]))
        return own[0], round(sum(self._read(task, row, column, "") for column in own), 9)

    def _read(self, task: str, row: Row, column: int, model: str) -> float:
        """A faulty time counts as 0."""
        table, text = self._table, self._table.text(row, column, self._problems)
        if text is None:
            return 0
        if not text[:1].isdecimal() and is_nothing(text):
            if not (model or self._has_ignored_model) or text.casefold() in ("nan", "null"):
                self._problems.add(f"task {task} has no time: write 0 if it takes none", table.address(row, column))
            return 0
        if (unit := table.take(row, self._unit_column)) and not is_nothing(unit) and fold(unit) not in UNITS:
            self._problems.add(
                f"the unit '{unit}' is not known: write s, min or h", table.address(row, self._unit_column)
            )
        try:
            return self.times.read(text, self._unit(row, column))
        except ValueError as error:
            fault = f"task {task} has the {f'{model} time'.lstrip()} '{text[:100]}', which {error}"
            self._problems.add(
                fault, table.address(row, column), *(error.remedies if isinstance(error, UnclearMarkError) else ())
            )
            return 0

    def unit_of(self, row: Row) -> str:
        """The unit of a row's times, or nothing where the models' differ."""
        units = {self._unit(row, column) for column in self._units}
        return units.pop() if len(units) == 1 and units <= SECONDS.keys() else ""

    def _unit(self, row: Row, column: int) -> str:
        own = "" if self._unit_column is None else UNITS.get(fold(row.cell(self._unit_column)))
        return own or self._units[column]


def _members(draft: Draft, table: Table, rows: TaskRows, columns: Columns, known: list[str]) -> dict[int, list[str]]:
    """By row, the models that have the task. An empty list means all."""
    if columns.times.ticks:
        return {row.number: _ticked(draft, table, task, row, columns.times.ticks) for task, row in rows}
    column = columns.one("task_set") if columns.all("task_set") else columns.one("models")
    if column is None:
        return {}
    texts = {row.number: table.text(row, column, draft.problems) or "" for _, row in rows}
    words = set(map(fold, texts.values())) - {""}
    are_sets = columns.all("task_set") or ("pt" in words and words <= TASK_SETS.keys())
    for task, row in rows:
        text = texts[row.number]
        if are_sets and fold(text) not in TASK_SETS:
            remedy = "write ET (EV only), FT (FV only) or PT (both)"
            draft.problems.add(f"task {task} has the task set '{text}': {remedy}", table.address(row, column))
        elif not LISTS["but"].isdisjoint(map(fold, text.split())):
            draft.problems.add(
                f"task {task} has the models '{text}': list the models that have it", table.address(row, column)
            )
    if are_sets:
        return {number: list(TASK_SETS.get(fold(text), ())) for number, text in texts.items()}
    return _listed_models(texts, {fold(model): model for model in (*known, *columns.times.by_model)})


def _ticked(draft: Draft, table: Table, task: str, row: Row, ticks: dict[str, int]) -> list[str]:
    models = [model for model, at in ticks.items() if is_ticked(table.take(row, at))]
    if not models:
        draft.problems.add(f"task {task} is ticked for no model: tick those that have it", table.address(row))
    return models


def _listed_models(texts: dict[int, str], given: dict[str, str]) -> dict[int, list[str]]:
    spellings = dict(given)
    lists = {number: _split(text, spellings) for number, text in texts.items()}
    alone = {fold(name) for names in lists.values() for name in names if " " not in name} | spellings.keys()
    members = {}
    for row, names in lists.items():
        # 'EV FV' is two models where both also stand alone, while 'Model S' is one.
        names = [part for name in names for part in _words(name, alone, given)]
        members[row] = [spellings.setdefault(fold(name), name) for name in names]
    return members


def _split(text: str, known: dict[str, str]) -> list[str]:
    if fold(text) in known and not re.search("[,;/]", text):
        return [text]
    words = [word for word in text.split() if fold(word) not in LISTS["only"]]
    text = text if len(words) == len(text.split()) else " ".join(words)
    rest = "".join(word for word in words if read_title(word).role != "models")
    if is_nothing(text) or text == "*" or fold(rest) in LISTS["all"]:
        return []
    return [name.strip() for name in re.split(r"[,;/|+&\n、，；]", text) if fold(name)]


def _words(name: str, alone: set[str], known: dict[str, str]) -> list[str]:
    words = name.split()
    words = [word for at, word in enumerate(words) if fold(word) not in LISTS["and"] or at in (0, len(words) - 1)]
    if fold(name) in known:
        return [name]
    if len(parts := re.split(r" ?[-.] ?", name)) > 1 and all(fold(part) in alone for part in parts):
        return parts
    if len(words) == 1 and 1 < len(name) <= 8 and name.isalpha() and all(fold(letter) in alone for letter in name):
        return list(name)  # 'AB', beside 'A' and 'B'
    return words if any(fold(word) in alone for word in words) and not _is_one_name(words, alone) else [name]


def _is_one_name(words: list[str], alone: set[str]) -> bool:
    return not all(fold(word) in alone or (len(word) <= 3 and word.isupper() and len(words[0]) <= 3) for word in words)

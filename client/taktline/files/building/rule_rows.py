"""Reads a sheet or file of plant rules, one per row."""

from taktline._terms import AMOUNT_RULES
from taktline._terms.term import AmountRule
from taktline.files.building.draft import Draft
from taktline.files.building.equipment import fixed_tool
from taktline.files.building.rule_columns import group_rule, read_rule_columns
from taktline.files.building.sides import Sides
from taktline.files.building.stations import Stations
from taktline.files.building.titles_used import take_titles
from taktline.files.cells.problems import Note
from taktline.files.cells.quoting import unquote
from taktline.files.cells.sheet import Row
from taktline.files.detection.ids import Ids
from taktline.files.detection.roles import GROUP_ROLES, ID_ROLES, RULE_ROLES
from taktline.files.detection.rows.task_rows import HEADING
from taktline.files.detection.table import Table, amount_column
from taktline.files.numbers import parse_time
from taktline.files.words.titles import read_title
from taktline.files.words.vocabulary import HEADERS, LISTS, RULES, fold, is_nothing
from taktline.v1.equipment_pb2 import AllowedStations
from taktline.v1.line_pb2 import ClosedSide, Pin, Rule, StationRange

RULE_KINDS = (
    *("pin", "range", "together", "together operator", "apart", "apart operator", "closed", "max stations"),
    *AMOUNT_RULES,
    *("allowed", "tool at", "down"),
)
_KINDS = f"{', '.join(RULE_KINDS[:-1])} or {RULE_KINDS[-1]}"
_CELLS = {
    "tasks": ("task", "task_id"),
    "station": ("station", "pinned_station"),
    "side": ("side", "pinned_side"),
    "first station": ("first_station", "from"),
    "last station": ("last_station", "to"),
    "scope": ("scope",),
}
# The cells that each kind of rule may fill, and those of which it needs one.
_SHAPES = {
    "pin": (("tasks", "station", "side"), ("station", "side")),
    "range": (("tasks", "first station", "last station"), ("first station", "last station")),
    "group": (("tasks", "scope"), ("tasks",)),
    "allowed": (("tasks", "station"), ("station",)),
    "tool_at": (("station",), ("station",)),
    "down": (("station",), ("station",)),
    "closed": (("station", "side"), ("station",)),
    "max_stations": (("station",), ("station",)),
}


def read_rule_rows(draft: Draft, table: Table, ids: Ids, note: Note) -> None:
    before = len(draft.line.rules)
    if table.columns("rule"):
        used = [*table.columns("rule"), *(at for roles in _CELLS.values() for at in table.columns(*roles))]
        used += [*table.columns("name")[:1], *([] if (amount := amount_column(table)) is None else [amount])]
        reader = _RuleReader(draft, table, ids, note)
        for row in table.body:
            for rule in reader.read(row):
                draft.add_rule(rule, table.address(row))
    else:
        # The task table's rule columns, on a sheet of their own.
        column = table.columns(*ID_ROLES)[0]
        roles = {at: read_title(table.titles[at]).role for at in table.columns(*RULE_ROLES)}
        used = [column, *roles]
        rows = [(task, row) for row in table.body for task in _tasks(draft, table, row, column, ids)]
        read_rule_columns(draft, table, rows, roles, ids, note)
    take_titles(table, dict.fromkeys(used, "amount"), where=table.label)
    note(f"Rules from {table.label}: {len(draft.line.rules) - before}")


class _RuleReader:
    def __init__(self, draft: Draft, table: Table, ids: Ids, note: Note) -> None:
        self._draft, self._table, self._ids = draft, table, ids
        self._at = {cell: table.column(*roles) for cell, roles in _CELLS.items()}
        self._stations = Stations(table, draft)
        self._sides = Sides(table, self._at["side"], draft.problems, note)

    def read(self, row: Row) -> list[Rule]:
        word = row.cell(column := self._table.column("rule"))
        filled = [cell for cell, at in self._at.items() if not is_nothing(row.cell(at))]
        if word.startswith("#") or not (word or filled):
            self._table.pass_over([row], HEADING)
            return []
        self._table.take(row, column)
        kind = RULES.get(fold(word)) or HEADERS.get(fold(word), "")
        kind = "pin" if kind in ("pinned_station", "pinned_side") or fold(word) == "fixed" else kind
        if kind in AMOUNT_RULES:
            if filled:
                return self._fault(f"a '{word}' rule takes no {filled[0]}: clear the cell", row, self._at[filled[0]])
            return self._capacity(AMOUNT_RULES[kind], row)
        shape = _SHAPES.get("group" if kind in GROUP_ROLES else kind)
        if shape is None:
            return self._fault(f"the rule '{word}' is not known: write {_KINDS}", row, column)
        allowed, needed = shape
        if extra := [cell for cell in filled if cell not in allowed]:
            return self._fault(f"a '{word}' rule takes no {extra[0]}: clear the cell", row, self._at[extra[0]])
        if not set(needed) & set(filled):
            return self._fault(f"a '{word}' rule needs its {' or '.join(needed)}: fill it in", row, self._at[needed[0]])
        if "tasks" in allowed and "tasks" not in filled:
            return self._fault(f"a '{word}' rule needs its tasks: fill them in", row, self._at["tasks"])
        return self._build(kind, row)

    def _build(self, kind: str, row: Row) -> list[Rule]:
        tasks = _tasks(self._draft, self._table, row, self._at["tasks"], self._ids)
        if kind in ("tool_at", "down"):
            return self._place_tool(kind, row)
        if kind == "allowed":
            listed = self._stations.read_list(row, self._at["station"])
            return [Rule(allowed_stations=AllowedStations(task=task, stations=listed)) for task in tasks if listed]
        if kind == "max_stations":
            most, _ = self._stations.read(row, self._at["station"], "number of stations")
            return [Rule(max_stations=most)] if most else []
        station, side = self._stations.with_side(row, self._at["station"], self._sides.read(row))
        first, last = (self._stations.read(row, self._at[cell])[0] for cell in ("first station", "last station"))
        if kind == "pin":
            return [Rule(pin=Pin(task=task, station=station, side=side)) for task in tasks if station or side]
        if kind == "range":
            return [
                Rule(station_range=StationRange(task=task, first_station=first, last_station=last)) for task in tasks
            ]
        if kind == "closed":
            return [Rule(closed_side=ClosedSide(station=station, side=side))] if station else []
        scope = self._table.take(row, self._at["scope"])
        if fold(scope) in LISTS["operator"]:
            kind += "_operator"
        elif not is_nothing(scope) and HEADERS.get(fold(scope)) != "station":
            return self._fault(f"the scope '{scope}' is not known: write station or operator", row, self._at["scope"])
        return [group_rule(kind, tasks)] if tasks else []

    def _place_tool(self, kind: str, row: Row) -> list[Rule]:
        """All rows about one tool make one rule."""
        if not (name := unquote(self._table.take(row, self._table.column("name")))):
            return self._fault(f"a '{kind.replace('_', ' ')}' rule needs the tool's 'name': fill it in", row, None)
        if stations := self._stations.read_list(row, self._at["station"]):
            tool = fixed_tool(self._draft, name, self._table.address(row))
            held = tool.down if kind == "down" else tool.stations
            held[:] = dict.fromkeys([*held, *stations])
        return []

    def _capacity(self, shape: AmountRule, row: Row) -> list[Rule]:
        column = amount_column(self._table)
        name, text = unquote(self._table.take(row, self._table.column("name"))), self._table.take(row, column)
        if not name or not text:
            return self._fault(f"a '{shape.kind}' rule needs a 'name' and an 'amount': fill them in", row, None)
        try:
            amount = parse_time(text)
        except ValueError as error:
            return self._fault(f"the amount '{text}' {error}", row, column)
        if shape.whole and (amount % 1 or amount >= 10**9):
            return self._fault(f"the amount '{text}' is not a whole number of {shape.field}", row, column)
        return [shape.of(name, amount)]

    def _fault(self, text: str, row: Row, column: int | None) -> list[Rule]:
        self._draft.problems.add(text, self._table.address(row, column))
        return []


def _tasks(draft: Draft, table: Table, row: Row, column: int | None, ids: Ids) -> list[str]:
    """None at all, if one is unknown."""
    tasks = ids.read(table, row, column, draft.problems)
    known = [task for task in tasks if draft.exists(task, "the rule names task", table.address(row, column))]
    if not tasks and row.cell(column).strip("0") == "" and row.cell(column):
        draft.exists(row.cell(column), "the rule names task", table.address(row, column))
    return tasks if known == tasks else []

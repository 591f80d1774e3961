"""The sheets that hold a workbook's line and settings. Each fact has one cell, so that editing it counts."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from taktline._operators import SIDE_LETTERS
from taktline._station_names import station_label
from taktline._terms import AMOUNT_RULES
from taktline.files.cells.quoting import IN_LIST, quote
from taktline.files.own import workbook_layout as layout
from taktline.files.own.plan_csv import LEG_WORDS, place_of
from taktline.files.own.plan_sheets import (
    AS_SAVED,
    ASSIGNMENT,
    CYCLE_TIME,
    GUESSES,
    MODELS,
    RULES,
    SETTINGS,
    STATIONS,
    TASKS,
)
from taktline.files.own.settings import settings_of
from taktline.report.book import Book, Sheet
from taktline.report.people_sheets import people_tables
from taktline.report.tables import Cell, Table, station_cell
from taktline.report.term_sheets import changeover_tables, term_cells
from taktline.v1.line_pb2 import SCOPE_OPERATOR, Rule
from taktline.v1.plan_pb2 import Assignment
from taktline.v1.solving_pb2 import SolveRequest

# Characters that fit in a cell, even if each takes two of Excel's 32,767.
_CELL_ROOM = 16_000
_RULE_TITLES = ("Rule", "Tasks", "Station", "Side", "First station", "Last station")


def write_tasks(book: Book, request: SolveRequest, notes: Mapping[str, str] | None = None) -> Sheet:
    """One row per task. With `notes` it is the plan's assignment, and without, any places are a starting plan's."""
    line, places = request.line, {one.task: place_of(one) for one in request.starting_plan.placements}
    further = {title: cells for title, cells in _further_places(request.starting_plan).items() if any(cells.values())}
    has_crews = any(one.operator > 1 or one.joint_placements for one in request.starting_plan.placements)
    partners = {pair.first: [pair.second] for pair in line.sync_pairs}
    models = [model.name for model in line.models] if len(line.models) > 1 else [""]
    numbered = list(enumerate(line.tasks, 1))
    if notes is not None:
        # The tasks that a checked plan lacks come last, to be filled in.
        numbered.sort(key=lambda one: (one[1].id not in places, places.get(one[1].id)))
    terms = [term_cells(task) for task in line.tasks]
    term_titles = sorted({title for cells in terms for title in cells})
    rows: list[list[Cell]] = []
    for order, task in numbered:
        station, side, operator, position = places.get(task.id, (0, 0, 0, 0))
        row: list[Cell] = [quote(task.id), quote(task.name)]
        row += [_station(line.station_names, station), SIDE_LETTERS[side], position or None]
        row += [operator or None] * has_crews + [cells.get(task.id) for cells in further.values()]
        row += [*task.times, *[None] * len(models)][: len(models)]
        row += [] if notes is None else [notes[task.id]]
        row.append(layout.id_list(task.predecessors))
        row += [SIDE_LETTERS[task.side], layout.id_list(partners.get(task.id, ()))] * line.two_sided
        rows.append([*row, *map(terms[order - 1].get, term_titles), order])
    header = [
        layout.TASK,
        layout.NAME,
        *(layout.CURRENT_PLACE if notes is None else layout.PLACE),
        *[layout.CURRENT_OPERATOR if notes is None else layout.OPERATOR] * has_crews,
        *further,
        *(layout.time_title(model, line.time_unit) for model in models),
        *[layout.NOTES] * (notes is not None),
        layout.PREDECESSORS,
        *[layout.NEEDS_SIDE, layout.SYNC_WITH] * line.two_sided,
        *term_titles,
        layout.ORDER,
    ]
    table = Table(TASKS if notes is None else ASSIGNMENT, header, rows)
    return _write(book, table, fixed=(layout.TASK, layout.NOTES, layout.ORDER))


def _further_places(plan: Assignment) -> dict[str, dict[str, Cell]]:
    """By title and task."""
    return {
        layout.WITH_OPERATORS: {
            one.task: "; ".join(str(joint.operator) for joint in one.joint_placements) or None
            for one in plan.placements
        },
        layout.LEG: {one.task: LEG_WORDS.get(one.leg) for one in plan.placements},
        layout.PERSON: {one.task: quote(";".join(one.people)) for one in plan.placements},
    }


def write_line_sheets(book: Book, request: SolveRequest) -> None:
    """All but the tasks."""
    names = request.line.station_names
    others = {f"{layout.ALSO_DEMAND} {at}": one.shares for at, one in enumerate(request.line.other_demands, 1)}
    models: list[list[Cell]] = [
        [
            quote(model.name),
            model.demand_share if model.HasField("demand_share") else None,
            *(shares.get(model.name) for shares in others.values()),
        ]
        for model in request.line.models
    ]
    _write(book, Table(MODELS, [layout.MODEL, layout.DEMAND, *others], models), fixed=[layout.MODEL])
    rules = [row for rule in request.line.rules for row in _rule_rows(rule, names) if row]
    titles = [*_RULE_TITLES, *[layout.NAME, "Amount"] * any(len(row) > len(_RULE_TITLES) for row in rules)]
    _write(book, Table(RULES, titles, [[*row, None, None][: len(titles)] for row in rules]))
    if names:
        _write(book, Table(STATIONS, ["Stations in order"], [[layout.id_list([name])] for name in names]))
    if guesses := request.line.guesses:
        title = "Guessed when the table was read. Delete a row once you have checked it"
        _write(
            book, Table(GUESSES, ["No.", title], [[number, quote(guess)] for number, guess in enumerate(guesses, 1)])
        )
    for table in (*changeover_tables(request.line), *people_tables(request.line)):
        _write(book, table)
    settings = [[title, setting.show()] for title, setting in settings_of(request).items()]
    _write(book, Table(SETTINGS, [layout.SETTING, layout.VALUE], settings), fixed=[layout.SETTING])
    cycle_time = request.line.cycle_time or request.starting_plan.cycle_time or None
    saved: list[list[Cell]] = [[CYCLE_TIME, cycle_time], [layout.CHECKSUM, layout.checksum(request)]]
    book.table_sheet(Table(AS_SAVED, ["To tell what was edited", layout.VALUE], saved)).hide()


def _station(names: Sequence[str], number: int) -> Cell:
    return layout.id_list([cell]) if isinstance(cell := station_cell(names, number), str) else cell


def _stations(names: Sequence[str], numbers: Iterable[int]) -> str:
    return layout.id_list(station_label(names, number) for number in numbers)


def _rule_rows(rule: Rule, names: Sequence[str]) -> list[list[Cell]]:
    if not rule.HasField("fixed_tool"):
        return [_rule_row(rule, names)]
    tool = rule.fixed_tool
    lists = (("tool at", tool.stations), ("down", tool.down))
    return [[kind, None, _stations(names, at), None, None, None, quote(tool.name, IN_LIST)] for kind, at in lists if at]


def _rule_row(rule: Rule, names: Sequence[str]) -> list[Cell]:
    """Empty for a rule that asks for nothing."""
    match kind := rule.WhichOneof("kind"):
        case "pin" if (pin := rule.pin).station or pin.side:
            return ["pin", layout.id_list([pin.task]), _station(names, pin.station), SIDE_LETTERS[pin.side], None, None]
        case "station_range" if (span := rule.station_range).first_station or span.last_station:
            ends = [_station(names, span.first_station), _station(names, span.last_station)]
            return ["range", layout.id_list([span.task]), None, None, *ends]
        case "allowed_stations":
            allowed = rule.allowed_stations
            return ["allowed", layout.id_list([allowed.task]), _stations(names, allowed.stations), None, None, None]
        case "together" | "apart":
            group = getattr(rule, kind)
            word = f"{kind} operator" if group.scope == SCOPE_OPERATOR else kind
            return [word, layout.id_list(group.tasks), None, None, None, None]
        case "closed_side":
            closed = rule.closed_side
            return ["closed", None, _station(names, closed.station), SIDE_LETTERS[closed.side], None, None]
        case "max_stations":
            return ["max stations", None, rule.max_stations, None, None, None]
        case str() if kind in AMOUNT_RULES:
            name, amount = AMOUNT_RULES[kind].held(rule)
            return [kind, *[None] * 5, quote(name, IN_LIST), amount]
    return []


def _write(book: Book, table: Table, fixed: Collection[str] = ()) -> Sheet:
    """Text that is too long for a cell goes on in further columns at the right."""
    header, rows = list(table.header), [list(row) for row in table.rows]
    for column, title in enumerate(table.header):
        texts = [cell if isinstance(cell := row[column], str) else "" for row in table.rows]
        longest = 0 if title == layout.NOTES else max(map(len, texts), default=0)
        for start in range(_CELL_ROOM, longest, _CELL_ROOM):
            header.append(title + layout.CONTINUED)
            for row, text in zip(rows, texts, strict=True):
                row[column] = text[:_CELL_ROOM] or row[column]
                row.append(text[start : start + _CELL_ROOM])
    editable = [column for column, title in enumerate(header) if title not in fixed]
    return book.table_sheet(Table(table.title, header, rows), editable)

"""Reads the rows of a plan: a plan CSV, or a sheet with the same columns."""

from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from taktline._limits import MAX_TIME
from taktline.files.cells.csv_guard import unguard
from taktline.files.cells.problems import Problems, unreadable
from taktline.files.cells.quoting import unquote
from taktline.files.cells.sheet import TOP_ROWS, Row, Sheet
from taktline.files.numbers import parse_count, parse_time
from taktline.files.words.vocabulary import SIDES
from taktline.v1.plan_pb2 import LEG_IN, LEG_OUT, JointPlacement, Leg, Placement

T = TypeVar("T")

PLAN_COLUMNS = ("station", "side", "position", "task", "model", "start", "finish")
LEG_WORDS: dict[int, str] = {LEG_IN: "in", LEG_OUT: "out"}
# In a sheet with one row for each task: the numbers of a joint task's other operators.
WITH_OPERATORS = "with operators"


def plan_columns(*, numbered: bool, named: bool = False, legs: bool = False) -> tuple[str, ...]:
    """With the operators' numbers, for a plan with crews, their names, for one with people, and the legs of a U."""
    return (*PLAN_COLUMNS[:3], *["operator"] * numbered, *["leg"] * legs, *PLAN_COLUMNS[3:], *["person"] * named)


def plan_header(sheet: Sheet) -> Row | None:
    return next((row for row in sheet.rows[:TOP_ROWS] if {"station", "task"} <= set(_titles(row))), None)


def station_texts(sheet: Sheet) -> list[str]:
    """What the station column holds, once each."""
    header = plan_header(sheet)
    rows = sheet.rows[sheet.rows.index(header) + 1 :] if header else []
    column = _titles(header).index("station") if header else None
    return list(dict.fromkeys(filter(None, (row.cell(column) for row in rows))))


def is_plan_csv(sheet: Sheet) -> bool:
    """Whether it has all the columns that Taktline writes."""
    return bool((header := plan_header(sheet)) and set(PLAN_COLUMNS) <= set(_titles(header)))


def numbers_operators(sheet: Sheet) -> bool:
    """Whether its column 'operator' tells the operators of a side apart. A plant may keep names or badges there."""
    header = plan_header(sheet)
    if header is None or not {"side", "position", "operator"} <= set(titles := _titles(header)):
        return False
    if WITH_OPERATORS in titles:
        return True
    station, side, operator = map(titles.index, ("station", "side", "operator"))
    crews: dict[tuple[str, int | None], set[int]] = defaultdict(set)
    for row in sheet.rows[sheet.rows.index(header) + 1 :]:
        with suppress(ValueError):
            number = parse_whole(row.cell(operator))
            crews[row.cell(station), SIDES.get(row.cell(side).casefold())].add(number)
    return any(len(crew) > 1 for crew in crews.values())


def _gives_legs(sheet: Sheet) -> bool:
    """A plant may keep something else under the title."""
    header = plan_header(sheet)
    if header is None or "leg" not in (titles := _titles(header)):
        return False
    return any(row.cell(titles.index("leg")).casefold() in LEG_WORDS.values() for row in sheet.rows)


def parse_whole(text: str) -> int:
    whole, _, decimals = text.replace(",", ".").partition(".")
    return parse_count(whole if decimals in ("0", "00") else text)


def read_placements(
    sheet: Sheet, parse_station: Callable[[str], int] = parse_whole, *, exported: bool = False
) -> dict[str, Placement]:
    """Only the station and task columns are needed, and a task needs only one row.

    In a sheet of an `exported` workbook, text stands as it is, and a task with no station is not placed.
    """
    header = plan_header(sheet)
    if header is None:
        raise unreadable("the header row must name a 'station' and a 'task' column")
    titles, problems = _titles(header), Problems()
    columns = plan_columns(
        numbered=numbers_operators(sheet), named=titles.count("person") == 1, legs=_gives_legs(sheet)
    )
    columns += (WITH_OPERATORS,)
    for title in columns:
        if titles.count(title) > 1:
            problems.add(f"two columns are called '{title}': rename the one that does not count", header.number)
    placements: dict[str, Placement] = {}
    for row in sheet.rows[sheet.rows.index(header) + 1 :]:
        cells = {title: row.cell(column) for column, title in enumerate(titles) if title in columns}
        for title, text in zip(titles, row.cells, strict=False):
            if title in ("task", "model", "person") and title in columns and text.strip():
                cells[title] = unquote(text) if exported else unguard(text.strip())
        if not any(cells.values()) or (exported and not cells["station"]):
            continue
        try:
            _add_row(placements, cells, parse_station)
        except ValueError as error:
            problems.add(f"task {cells['task']} {error}" if cells["task"] else "the task has no id", row.number)
    problems.raise_any()
    return placements


def place_of(placement: Placement) -> tuple[int, int, int, int]:
    return placement.station, placement.side, placement.operator or 1, placement.position


def whole_place_of(placement: Placement) -> tuple[int, ...]:
    """With its leg, and its other operators."""
    return *place_of(placement), placement.leg, *sorted(joint.operator for joint in placement.joint_placements)


def _titles(row: Row) -> list[str]:
    return [row.cell(column).casefold() for column in range(len(row.cells))]


def _add_row(placements: dict[str, Placement], cells: dict[str, str], parse_station: Callable[[str], int]) -> None:
    if not cells["task"] or not cells["station"]:
        raise ValueError("has no station: write one, or delete the row")
    side = SIDES.get(cells.get("side", "").casefold())
    if side is None:
        raise ValueError(f"has the side '{cells['side']}': write L or R")
    here = Placement(task=cells["task"], station=_read_cell(cells, "station", parse_station), side=side)
    if cells.get("position"):
        here.position = _read_cell(cells, "position", parse_whole)
    if cells.get("operator") and (number := _read_cell(cells, "operator", _parse_operator)) > 1:
        here.operator = number
    if cells.get("leg"):
        here.leg = _read_cell(cells, "leg", _parse_leg)
    if cells.get(WITH_OPERATORS):
        here.joint_placements.extend(_read_cell(cells, WITH_OPERATORS, _parse_joint))
    first = placements.setdefault(here.task, here)
    duty = _duty_of(first, here.operator or 1, here.position)
    if (first.station, first.side, first.leg, duty.position) != (here.station, here.side, here.leg, here.position):
        cells_of_place = "station, side" + ", leg" * ("leg" in cells)
        raise ValueError(f"has another {cells_of_place} or position in an earlier row: give all its rows the same")
    names = [name.strip() for name in cells.get("person", "").split(";")]
    duty.people.extend([name for name in names if name and name not in duty.people])
    # A row from 0 to 0 only keeps the place of a task that no model has.
    if cells.get("start") and (cells["start"], cells.get("finish")) != ("0", "0"):
        start = _read_cell(cells, "start", _parse_start)
        if first.starts.setdefault(cells.get("model", ""), start) != start:
            raise ValueError("has another start on the same model in an earlier row: delete one of the rows")
        with suppress(ValueError):  # The finish only tells which time the plan was made for.
            if 0 < (time := round(_parse_start(cells.get("finish", "")) - start, 6)) <= MAX_TIME:
                first.times[cells.get("model", "")] = time


def _duty_of(placement: Placement, operator: int, position: int) -> Placement | JointPlacement:
    """A joint task has rows for each of its operators."""
    duties: list[Placement | JointPlacement] = [placement, *placement.joint_placements]
    duty = next((duty for duty in duties if (duty.operator or 1) == operator), None)
    return duty or placement.joint_placements.add(operator=operator, position=position)


def _parse_joint(text: str) -> list[JointPlacement]:
    return [JointPlacement(operator=_parse_operator(number)) for number in text.replace(";", " ").split()]


def _parse_leg(text: str) -> Leg:
    if text.casefold() not in LEG_WORDS.values():
        raise ValueError("is neither in nor out")
    return LEG_IN if text.casefold() == LEG_WORDS[LEG_IN] else LEG_OUT


def _parse_operator(text: str) -> int:
    if not (number := parse_whole(text)):
        raise ValueError("is below 1")
    return number


def _parse_start(text: str) -> float:
    """A spreadsheet saves 1.234 as 1,234 in many countries, and adds no thousands separator of its own accord."""
    return parse_time(text.replace(",", "."))


def _read_cell(cells: dict[str, str], column: str, parse: Callable[[str], T]) -> T:
    try:
        return parse(cells[column])
    except ValueError as error:
        raise ValueError(f"has the {column} '{cells[column]}', which {error}") from None

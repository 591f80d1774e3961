"""Reads a plan from a table file, which may be an exported workbook that a planner has edited."""

from collections.abc import Callable, Mapping

from taktline.errors import FieldViolation, InvalidInputError
from taktline.files.cells.problems import unreadable
from taktline.files.cells.quoting import unquote
from taktline.files.cells.sheet import Sheet
from taktline.files.numbers import parse_time
from taktline.files.own.plan_csv import parse_whole, place_of, plan_header, read_placements, whole_place_of
from taktline.files.own.plan_stations import PlanStations
from taktline.files.words.station_cells import KnownStations
from taktline.v1.plan_pb2 import Assignment, Placement

SUMMARY, ASSIGNMENT, SCHEDULE = "Summary", "Assignment", "Schedule"
TASKS, MODELS, RULES, SETTINGS, AS_SAVED = "Tasks", "Models", "Rules", "Settings", "As saved"
WALKING, SET_UPS, STATIONS, GUESSES = "Walking", "Set-ups", "Station names", "Guesses"
PEOPLE, SKILLS = "People", "Skills"
CYCLE_TIME = "Cycle time"


def saved_station_names(named: Mapping[str, Sheet]) -> list[str]:
    """Those of an exported workbook, in whose other sheets they stand for the stations."""
    rows = named[STATIONS].rows[1:] if STATIONS in named else []
    return [unquote(row.cell(0)) for row in rows if row.cell(0)]


def saved_station_parser(named: Mapping[str, Sheet]) -> Callable[[str], int]:
    if not (names := saved_station_names(named)):
        return parse_whole
    known = KnownStations(names)
    return lambda text: known.number(unquote(text))


def plan_from_sheets(sheets: list[Sheet], stations: PlanStations) -> Assignment:
    named = {sheet.name: sheet for sheet in sheets}
    if ASSIGNMENT not in named:
        plans = [sheet for sheet in sheets if plan_header(sheet) and not sheet.hidden]
        if len(plans) > 1:
            names = ", ".join(sheet.name for sheet in plans)
            raise unreadable(f"several sheets could be the plan ({names}): name the right one {ASSIGNMENT}")
        if not plans and AS_SAVED in named:
            raise unreadable("the workbook holds a line but no plan: solve it first")
        if not plans:
            raise unreadable("the header row must name a 'station' and a 'task' column")
        return _own_plan(plans[0], stations)
    if SUMMARY not in named and SCHEDULE not in named and STATIONS not in named:
        plan = _own_plan(named[ASSIGNMENT], stations)
        plan.MergeFrom(Assignment(cycle_time=saved_cycle_time(named)[0]))
        return plan
    stations.take_saved(saved_station_names(named))
    return exported_plan(named)


def _own_plan(sheet: Sheet, stations: PlanStations) -> Assignment:
    plan = Assignment(placements=_placements(sheet, stations.parser(sheet), exported=False).values())
    stations.settle(plan)
    return plan


def exported_plan(named: Mapping[str, Sheet]) -> Assignment:
    parse_station = saved_station_parser(named)
    placements = _placements(named[ASSIGNMENT], parse_station, exported=True)
    if SCHEDULE in named and plan_header(named[SCHEDULE]):
        placements = _reconcile(placements, _placements(named[SCHEDULE], parse_whole, exported=True))
    return Assignment(placements=placements.values(), cycle_time=saved_cycle_time(named)[0])


def _reconcile(assigned: dict[str, Placement], scheduled: dict[str, Placement]) -> dict[str, Placement]:
    """The schedule's start times hold only while the assignment is as it was exported."""
    if {task: (whole_place_of(one), one.people[:]) for task, one in assigned.items()} == {
        task: (whole_place_of(one), one.people[:]) for task, one in scheduled.items()
    }:
        return scheduled
    _keep_people_at_their_places(assigned, scheduled)
    for task, placement in assigned.items():
        # The position that a task had with its old operator says nothing about its turn with the new one.
        old = scheduled.get(task)
        if old is not None and whole_place_of(old) != whole_place_of(placement) and old.position == placement.position:
            placement.position = 0
    return assigned


def _keep_people_at_their_places(assigned: dict[str, Placement], scheduled: dict[str, Placement]) -> None:
    """A task that was moved does not take its person along, and a name that was edited holds for the whole place."""
    unedited = {task for task, one in assigned.items() if task in scheduled and scheduled[task].people == one.people}
    renamed = {place_of(one)[:3] for task, one in assigned.items() if one.people and task not in unedited}
    for task in unedited:
        if (place := place_of(assigned[task])[:3]) in renamed or place != place_of(scheduled[task])[:3]:
            assigned[task].ClearField("people")


def _placements(sheet: Sheet, parse_station: Callable[[str], int], *, exported: bool) -> dict[str, Placement]:
    try:
        return read_placements(sheet, parse_station, exported=exported)
    except InvalidInputError as error:
        where = f"sheet {sheet.name}, " if sheet.name else ""
        raise InvalidInputError(
            FieldViolation(where + field, where + text) for field, text in error.violations
        ) from None


def saved_cycle_time(named: Mapping[str, Sheet]) -> tuple[float | None, bool]:
    """The plan's cycle time, and whether it was edited. The summary and the settings both show it."""
    written = _cycle_time(named.get(AS_SAVED))
    shown = {time for name in (SUMMARY, SETTINGS) if (time := _cycle_time(named.get(name))) is not None}
    if len(edited := shown - {written}) > 1:
        raise unreadable(f"the sheets {SUMMARY} and {SETTINGS} give different cycle times: write the same in both")
    return next(iter(edited or shown), None), bool(edited) and written is not None


def _cycle_time(sheet: Sheet | None) -> float | None:
    for row in sheet.rows if sheet else ():
        if sheet and row.cell(0).partition(" (")[0] == CYCLE_TIME and row.cell(1):
            try:
                return round(parse_time(row.cell(1)), 6)
            except ValueError as error:
                text = f"sheet {sheet.name}, row {row.number}: the cycle time '{row.cell(1)}' {error}"
                raise unreadable(text) from None
    return None

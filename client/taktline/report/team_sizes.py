"""A sweep over stations in words and as tables: how many operators build how many units."""

from taktline._takt import describe_takt
from taktline._terms.costs import COST_TITLES, cost_cells, explain_costs, has_costs
from taktline.files.numbers import format_time
from taktline.report.tables import Cell, Table, plan_table, with_unit
from taktline.report.wording import count, line_conditions, listing, time_with_unit
from taktline.v1.line_pb2 import Line
from taktline.v1.solving_pb2 import OBJECTIVE_CYCLE_TIME, STATUS_INFEASIBLE, Result, SweepResult

TITLE = "Team sizes"
_COLUMNS = (
    "Stations allowed",
    "Operators",
    "Cycle time",
    "Lower bound",
    "Units an hour",
    "Units a shift",
    "Units an operator",
    "Result",
)


def is_proven(point: Result) -> bool:
    return OBJECTIVE_CYCLE_TIME in point.proven


def planned(sweep: SweepResult) -> list[Result]:
    return [point for point in sweep.points if point.HasField("plan")]


def describe_team(line: Line, point: Result) -> str:
    """Such as '4 stations: 4 operators, cycle time 60 s, 480 units a shift, proven'."""
    parts = []
    if point.HasField("plan"):
        parts += [count(point.operator_count, "operator"), f"cycle time {time_with_unit(line, point.cycle_time)}"]
        parts += [f"{_units(point)} a shift"] * point.HasField("capacity")
    return f"{count(point.caps.stations, 'station')}: {', '.join([*parts, _state(point)])}"


def describe_teams(line: Line, sweep: SweepResult) -> list[str]:
    """The answer first, and then what its figures assume."""
    points = planned(sweep)
    ends = list(dict.fromkeys(_output(line, point) for point in points[:1] + points[-1:]))
    answer = f"From {ends[0]} to {ends[1]}." if ends[1:] else f"{ends[0]}." if ends else "No plan was found."
    sentences = [answer, *line.guesses, *_describe_capacity(line, sweep)]
    if points:
        step = points[0].cycle_time_step
        conditions = [f"in steps of {time_with_unit(line, step)}"] * bool(step)
        conditions += line_conditions(line, no_sharing=points[0].no_sharing)
        hold = f" They hold {listing(conditions)}." if conditions else ""
        sentences.append(f"The lower bound and the result are about the cycle time with that many stations.{hold}")
    sentences += [explain_costs(line)] * (has_costs(line) and bool(points))
    if refuted := [point for point in sweep.points if point.status == STATUS_INFEASIBLE]:
        most, cause = count(refuted[-1].caps.stations, "station"), refuted[-1].conflict.message
        sentences.append(f"No plan exists within {most}{f': {cause}' * bool(cause)}.")
    return sentences + ["The sweep was cut short, so the largest teams are missing."] * bool(sweep.stop_reason)


def _describe_capacity(line: Line, sweep: SweepResult) -> list[str]:
    if not (points := [point for point in sweep.points if point.HasField("capacity")]):
        return ["Units are not counted, since the line's unit is not one of time."] * bool(planned(sweep))
    sentences = []
    if takt := describe_takt(sweep.takt, line):
        enough = [point.operator_count for point in points if point.capacity.meets_demand]
        smallest = f"Of these, the smallest team that meets the demand is {count(min(enough, default=0), 'operator')}."
        sentences += [smallest if enough else "None of these plans meets the demand.", *takt]
    seconds = ", with the times taken as seconds" * (not line.time_unit and not takt)
    return [*sentences, f"Units are for a shift in which the line runs for {sweep.shift_minutes:g} min{seconds}."]


def team_table(line: Line, sweep: SweepResult) -> Table:
    header = [with_unit(title, line) if title == "Cycle time" else title for title in _titles(line)]
    return Table(TITLE, header, [_row(line, point) for point in sweep.points])


def csv_titles(line: Line) -> list[str]:
    return [title.lower().replace(" ", "_") for title in _titles(line)]


def team_plans(line: Line, sweep: SweepResult) -> list[Table]:
    """Who does what in each plan. One that leaves stations unused and gains nothing is not shown again."""
    first = {(point.station_count, point.cycle_time): point for point in reversed(planned(sweep))}
    points = sorted(first.values(), key=lambda point: point.caps.stations)
    return [plan_table(line, point.plan, count(point.caps.stations, "station")) for point in points]


def _titles(line: Line) -> list[str]:
    return [*_COLUMNS, *COST_TITLES * has_costs(line)]


def _row(line: Line, point: Result) -> list[Cell]:
    cells: list[Cell] = [point.caps.stations, *[None] * (len(_COLUMNS) - 2), _state(point)]
    if point.HasField("plan"):
        built = point.capacity
        units = [_brief(built.units_per_hour), built.units_per_shift, _brief(built.units_per_operator)]
        cells[1:-1] = [
            point.operator_count,
            point.cycle_time,
            point.cycle_time_lower_bound,
            *(each if point.HasField("capacity") else None for each in units),
        ]
    return cells + cost_cells(point.cost if point.HasField("cost") else None) * has_costs(line)


def _brief(units: float) -> float:
    return round(units, 1) if units >= 10 else float(f"{units:.3g}")


def _units(point: Result) -> str:
    units = point.capacity.units_per_shift
    return f"{format_time(units)} unit{'s' * (units != 1)}"


def _output(line: Line, point: Result) -> str:
    pace = f"a cycle time of {time_with_unit(line, point.cycle_time)}"
    built = f"{_units(point)} a shift" if point.capacity.units_per_shift else pace
    return f"{count(point.operator_count, 'operator')} for {built}"


def _state(point: Result) -> str:
    if point.HasField("plan"):
        return "proven" if is_proven(point) else "best found"
    return "no plan exists" if point.status == STATUS_INFEASIBLE else "none found"

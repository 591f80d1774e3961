"""A sweep in words and as a table: one row per cycle time, with and without sharing side by side."""

from taktline._terms.costs import COST_TITLES, cost_cells, describe_cost, explain_costs, has_costs
from taktline.report.figures import by_demand, line_efficiency
from taktline.report.tables import Cell, Index, Share, Table, with_unit
from taktline.report.wording import count, line_conditions, listing, time_with_unit
from taktline.v1 import solving_pb2 as solving
from taktline.v1.line_pb2 import Line
from taktline.v1.solving_pb2 import Result, SweepResult

SHARING = {True: "Without sharing", False: "With sharing"}
COLUMNS = ("Stations", "Lower bound", "Operators", "Line efficiency", "Smoothness", "Balance rate", "Result")


def sides_of(sweep: SweepResult) -> list[bool]:
    """The values of `no_sharing` that the sweep has, in the order of the table's column groups."""
    return sorted({point.no_sharing for point in sweep.points}, reverse=True) or [False]


def describe_sweep(line: Line, sweep: SweepResult) -> list[str]:
    sides = sides_of(sweep)
    planned = [point for point in sweep.points if point.station_count and point.no_sharing == sides[-1]]
    ends = [
        f"{count(point.station_count, 'station')} at {time_with_unit(line, point.cycle_time)}"
        for point in planned[:1] + planned[1:][-1:]
    ]
    answer = (
        f"From {ends[0]} to {ends[1]}"
        if len(ends) == 2
        else ends[0]
        if ends
        else "No plan was found at any cycle time tried"
    )
    sentences = [f"{answer}, without workstation sharing." if sides == [True] else f"{answer}."]
    savings = [saved for points in _by_cycle_time(sweep).values() if (saved := _saved(points)) is not None]
    if any(savings):
        sentences.append(f"The plans with workstation sharing have up to {count(max(savings), 'station')} fewer.")
    elif savings:
        sentences.append("The plans with and without workstation sharing have as many stations.")
    sentences += describe_costs(line, sweep)
    sentences += sweep_conditions(line, sweep)
    if sweep.stop_reason:
        sentences.append("The sweep was cut short, so the longest cycle times are missing.")
    return sentences


def sweep_conditions(line: Line, sweep: SweepResult) -> list[str]:
    """What the proofs assume, beside each point's cycle time and sharing."""
    sentences = [f"Proofs and bounds hold {listing(found)}."] if (found := line_conditions(line)) else []
    if line.overrun and any(point.no_sharing for point in sweep.points):
        sentences.append("Without workstation sharing the overrun is not used.")
    if ranks_operators_first(sweep):
        sentences.append("Operators rank first, so what is known of stations holds among plans with this few of them.")
    return sentences


def ranks_operators_first(sweep: SweepResult) -> bool:
    """As for a crew with a cap on stations."""
    return any(point.objectives[:1] == [solving.OBJECTIVE_OPERATORS] for point in sweep.points)


def sweep_table(line: Line, sweep: SweepResult) -> Table:
    """The cycle time, then `COLUMNS` for each of `sides_of`, then with two of these the stations saved."""
    sides = sides_of(sweep)
    compared = len(sides) > 1
    rows: list[list[Cell]] = []
    for cycle_time, points in _by_cycle_time(sweep).items():
        cells = [cell for side in sides for cell in _cells(line, points.get(side))]
        rows.append([cycle_time, *cells, *[_saved(points)] * compared])
    return Table("Sweep", [with_unit("Cycle time", line), *COLUMNS * len(sides), *["Stations saved"] * compared], rows)


def describe_costs(line: Line, sweep: SweepResult) -> list[str]:
    if not (priced := [point for point in sweep.points if point.HasField("cost")]):
        return []
    best = min(priced, key=lambda point: (point.cost.per_unit, point.cost.per_year))
    where = time_with_unit(line, best.cycle_time) + ", without workstation sharing" * best.no_sharing
    return [f"The cheapest is at {where}: {describe_cost(best.cost)}. {explain_costs(line)}"]


def sweep_costs(line: Line, sweep: SweepResult) -> Table:
    """It has the rows of `sweep_table`, or none if the line has no costs."""
    sides = sides_of(sweep)
    titles = [f"{title}, {SHARING[side].lower()}" if sides[1:] else title for side in sides for title in COST_TITLES]
    rows: list[list[Cell]] = []
    for cycle_time, points in _by_cycle_time(sweep).items() if has_costs(line) else ():
        costs = (points[side].cost if side in points and points[side].HasField("cost") else None for side in sides)
        rows.append([cycle_time, *(cell for cost in costs for cell in cost_cells(cost))])
    return Table("Costs", [with_unit("Cycle time", line), *titles], rows)


def sweep_conflicts(line: Line, sweep: SweepResult) -> Table:
    rows: list[list[Cell]] = [
        [point.cycle_time, SHARING[point.no_sharing] if len(sides_of(sweep)) > 1 else "", point.conflict.message]
        for point in sweep.points
        if point.conflict.message
    ]
    return Table("Where no plan exists", [with_unit("Cycle time", line), "Sharing", "Why"], rows)


def _by_cycle_time(sweep: SweepResult) -> dict[float, dict[bool, Result]]:
    points: dict[float, dict[bool, Result]] = {}
    for point in sweep.points:
        points.setdefault(point.cycle_time, {})[point.no_sharing] = point
    return points


def _saved(points: dict[bool, Result]) -> int | None:
    if len(points) < 2 or not all(point.station_count for point in points.values()):
        return None
    return points[True].station_count - points[False].station_count


def _cells(line: Line, point: Result | None) -> list[Cell]:
    if point is None or not point.station_count:
        state = (
            "not run"
            if point is None
            else "no plan exists"
            if point.status == solving.STATUS_INFEASIBLE
            else "none found"
        )
        return [*[None] * (len(COLUMNS) - 1), state]
    plan = point.plan
    rate = Share(by_demand(line, plan, [figures.balance_rate for figures in plan.models])) if plan.models else None
    efficiency = Share(line_efficiency(line, plan)) if plan.models else None
    state = "proven" if solving.OBJECTIVE_STATIONS in point.proven else "best found"
    counts = [point.station_count, point.station_lower_bound, point.operator_count]
    return [*counts, efficiency, Index(point.smoothness), rate, state]

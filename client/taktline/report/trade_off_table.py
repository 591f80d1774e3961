"""A trade-off in words and as a table, the same in the terminal and in files."""

from taktline._terms.costs import COST_TITLES, cost_cells, describe_cost, explain_costs
from taktline._terms.equipment import describe_failures, describe_pace, units_an_hour
from taktline.report.tables import Cell, Table, with_unit
from taktline.report.wording import count, describe_ending, line_conditions, listing, time_with_unit
from taktline.v1.line_pb2 import Line
from taktline.v1.solving_pb2 import OBJECTIVE_CYCLE_TIME, TradeOffPoint, TradeOffResult

_MOST_IN_HEADLINE = 6


def is_of_cycle_time(front: TradeOffResult) -> bool:
    return front.against == OBJECTIVE_CYCLE_TIME


def title_of(front: TradeOffResult) -> str:
    return "Moves against cycle time" if is_of_cycle_time(front) else "Moves against stations"


def value_title(line: Line, front: TradeOffResult) -> str:
    return with_unit("Cycle time", line) if is_of_cycle_time(front) else "Stations"


def is_proven(point: TradeOffPoint) -> bool:
    """No plan is better in one of the two figures without being worse in the other."""
    return point.moves <= point.move_lower_bound and point.value <= point.lower_bound


def describe_point(line: Line, front: TradeOffResult, point: TradeOffPoint) -> str:
    """Such as '4 moves: 60 s'."""
    return f"{count(point.moves, 'move') if point.moves else 'no moves'}: {_value(line, front, point.value)}"


def describe_trade_off(line: Line, front: TradeOffResult) -> list[str]:
    """The points first, then what is proven and under which conditions."""
    if not front.points:
        if not front.complete:
            return ["No plan was found, though one may exist.", f"The search {describe_ending(front.stop_reason)}."]
        cause = front.conflict.message.removesuffix(".")
        return [f"No plan exists: {cause}." if cause else "No plan exists."]
    last = len(front.points) - 1
    shown = sorted({last * index // (_MOST_IN_HEADLINE - 1) for index in range(_MOST_IN_HEADLINE)})
    answer = "; ".join(describe_point(line, front, front.points[index]) for index in shown)
    others = f" ({len(shown)} of {last + 1} points)" * (len(shown) <= last)
    return [
        f"{answer[0].upper()}{answer[1:]}{others}.",
        *_costs(line, front),
        *_failures(line, front),
        *_proofs(line, front),
        _conditions(line, front),
    ]


def _failures(line: Line, front: TradeOffResult) -> list[str]:
    if not (failures := describe_failures(line)):
        return []
    before = front.points[0].result.starting_cycle_time
    usual = f" With every tool in service, the line builds {describe_pace(line, before)}." if before else ""
    return [f"These plans are temporary: {failures}.{usual} The way back is to undo a plan's moves."]


def trade_off_table(line: Line, front: TradeOffResult) -> Table:
    renumbered = ["Inserted", "Removed"] * front.renumber_stations
    hourly = ["Units an hour"] * bool(describe_failures(line) and is_of_cycle_time(front) and units_an_hour(line, 1))
    header = ["Moves", with_unit("Cycle time", line), *hourly, "Stations", "Operators", *renumbered]
    header += ["Bound on moves", f"Bound on {'cycle time' if is_of_cycle_time(front) else 'stations'}", "Proven"]
    header += COST_TITLES * (priced := any(point.result.HasField("cost") for point in front.points))
    rows: list[list[Cell]] = []
    for point in front.points:
        result, changes = point.result, point.result.renumbering
        row: list[Cell] = [point.moves, result.cycle_time, *(units_an_hour(line, result.cycle_time) for _ in hourly)]
        row += [result.station_count, result.operator_count]
        row += [len(changes.inserted), len(changes.removed)] * front.renumber_stations
        row += [point.move_lower_bound, point.lower_bound, "yes" if is_proven(point) else "no"]
        rows.append(row + cost_cells(result.cost) * priced)
    return Table("Trade-off", header, rows)


def explain_bounds(front: TradeOffResult) -> str:
    same, better = ("this cycle time or less", "a cycle time below")
    if not is_of_cycle_time(front):
        same, better = "this few stations", "fewer stations than"
    return (
        f"No plan with {same} has fewer moves than the first bound, and no plan with this few moves has {better}"
        " the second. A point is proven when it meets both."
    )


def _costs(line: Line, front: TradeOffResult) -> list[str]:
    if not (priced := [point for point in front.points if point.result.HasField("cost")]):
        return []
    best = min(priced, key=lambda point: (point.result.cost.per_unit, point.result.cost.per_year))
    cost = describe_cost(best.result.cost)
    return [f"The cheapest, with {count(best.moves, 'move')}, costs {cost}. {explain_costs(line, moves=True)}"]


def _proofs(line: Line, front: TradeOffResult) -> list[str]:
    if front.complete:
        return ["Proven: the front is complete. No plan beats a point, and no point is missing."]
    sentences = [
        f"Not proven: that the front is complete, since the search {describe_ending(front.stop_reason)}."
        f" Proven points: {sum(map(is_proven, front.points))} of {len(front.points)}."
    ]
    least = [count(front.move_lower_bound, "move")] * bool(front.move_lower_bound)
    if front.lower_bound:
        least.append("a cycle time of " * is_of_cycle_time(front) + _value(line, front, front.lower_bound))
    return [*sentences, f"Every plan takes at least {listing(least)}."] if least else sentences


def _conditions(line: Line, front: TradeOffResult) -> str:
    conditions = [] if is_of_cycle_time(front) else [f"at a cycle time of {time_with_unit(line, front.cycle_time)}"]
    caps = [count(most, field.name.removesuffix("s")) for field, most in front.caps.ListFields()]
    conditions += [f"among plans with at most {listing(caps)}"] if caps else []
    if front.cycle_time_step:
        conditions.append(f"for cycle times in steps of {time_with_unit(line, front.cycle_time_step)}")
    conditions += line_conditions(line, no_sharing=front.no_sharing)
    renumbered = " Stations may be inserted and removed: a change of number alone is no move." * front.renumber_stations
    return f"Proofs and bounds hold {listing(conditions)}.{renumbered}"


def _value(line: Line, front: TradeOffResult, value: float) -> str:
    return time_with_unit(line, value) if is_of_cycle_time(front) else count(round(value), "station")

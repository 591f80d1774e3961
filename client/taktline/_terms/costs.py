"""Money: what a plan costs a year and a unit. It has no effect on the search."""

from collections.abc import Iterator, Mapping

from taktline._operators import operators_of
from taktline._takt import time_in_unit
from taktline._terms.term import Flag, Term
from taktline._text import Cell, listing
from taktline.v1.line_pb2 import Costs as Prices
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Cost, Plan
from taktline.v1.solving_pb2 import Result

COST_TITLES = ("Cost a year", "Cost a unit")
_USUAL_HOURS, _MOST_HOURS, _MOST_MONEY = 2_000, 8_784, 10**15


def has_costs(line: Line) -> bool:
    return bool(line.costs.ListFields())


def cost_faults(amounts: Mapping[str, float]) -> Iterator[tuple[str, str]]:
    """Each with its name."""
    known = list(Prices.DESCRIPTOR.fields_by_name)
    for name, amount in amounts.items():
        if name not in known:
            yield name, f"there is no cost '{name[:80]}': give any of {listing(known)}"
        elif name == "hours" and not 1 <= amount <= _MOST_HOURS:
            yield name, f"the working hours of a year must be from 1 to {_MOST_HOURS:,}, not {amount:g}"
        elif not 0 <= amount <= _MOST_MONEY:
            yield name, f"the cost of each {name} must be from 0 to {_MOST_MONEY:,}, not {amount:g}"


def cost_of(line: Line, plan: Plan, *, moves: int = 0, buffers: int = 0, throughput: float = 0) -> Cost:
    """The throughput is that of the cycle time by default."""
    prices, needs = line.costs, {task.id: task.needs for task in line.tasks}
    tools = {
        (operator.station, tool): operator.copies
        for operator in operators_of(plan)
        for planned in operator.work.tasks
        for tool in needs.get(planned.task, ())
    }
    cost = Cost(
        operators=prices.operator * plan.operator_count,
        stations=prices.station * sum(max(station.copies, 1) for station in plan.stations),
        tools=prices.tool * sum(tools.values()),
        buffers=prices.buffer * buffers,
        moves=prices.move * moves,
    )
    cost.per_year = cost.operators + cost.stations + cost.tools + cost.buffers + cost.moves
    if (year := time_in_unit(3600 * (prices.hours or _USUAL_HOURS), line)) and plan.cycle_time:
        cost.units_per_year = year * (throughput or 1 / plan.cycle_time)
        cost.per_unit = cost.per_year / cost.units_per_year
    return cost


def cost_cells(cost: Cost | None) -> list[Cell]:
    """Under `COST_TITLES`."""
    if cost is None:
        return [None, None]
    return [round(cost.per_year), _rounded(cost.per_unit) if cost.HasField("per_unit") else None]


def describe_cost(cost: Cost) -> str:
    """Such as '420,000 a year and 3.5 a unit'."""
    return f"{cost.per_year:,.0f} a year" + f" and {_rounded(cost.per_unit):,.10g} a unit" * cost.HasField("per_unit")


def explain_costs(line: Line, *, moves: bool = False) -> str:
    first_year = " The cost is the first year's, with the moves." * (moves and bool(line.costs.move))
    if time_in_unit(1, line) is None:
        return f"There is no cost a unit, since the line's unit of time is not known.{first_year}"
    has = "has" if line.costs.hours else "is taken to have"
    seconds = ", with the times taken as seconds" * (not line.time_unit)
    return f"A year {has} {line.costs.hours or _USUAL_HOURS:,g} working hours{seconds}.{first_year}"


def _rounded(money: float) -> float:
    return round(money, 2 if money >= 1 else 4)


class Costs(Term):
    features = ()  # it binds no plan, so no engine need know it
    flags = (
        Flag(
            name="--cost",
            keyword="costs",
            kind="shares",
            help="A year's cost of an operator, station, tool or buffer place, that of a move, and a year's hours.",
            form=("NAME=AMOUNT", "name", "operator=60000,station=15000,tool=4000,buffer=500,move=800,hours=3600"),
        ),
    )

    def describe_plan(self, line: Line, plan: Plan) -> Iterator[str]:
        if has_costs(line) and plan.stations:
            yield f"It costs {describe_cost(cost_of(line, plan))}. {explain_costs(line)}"

    def describe_result(self, line: Line, result: Result) -> Iterator[str]:
        if result.cost.moves:
            yield f"With the moves, the first year costs {result.cost.per_year:,.0f}."

"""Several mixes: one plan keeps pace on average under each of several demands."""

import math
from collections.abc import Iterator, Sequence

from taktline._operators import Operator, operators_of
from taktline._terms.term import Feature, Flag, Term
from taktline._text import Cell, Table, count, format_time, listed
from taktline.v1.line_pb2 import Line
from taktline.v1.mixes_pb2 import Demand, OperatorIndex
from taktline.v1.plan_pb2 import Plan

_MOST_RANGES = 8  # models; for more, the sentences give way to the result's fields


def demand_text(line: Line, demand: Demand) -> str:
    """Such as 'EV=50, FV=30, HEV=20'."""
    names = [model.name for model in line.models if model.name in demand.shares] or sorted(demand.shares)
    return listed(f"{name}={format_time(demand.shares[name])}" for name in names)


def demand_names(line: Line) -> list[str]:
    """What a sentence calls the line's own demand, and each of the others."""
    return ["the demand", *(f"the mix {demand_text(line, demand)}" for demand in line.other_demands)]


class Mixes(Term):
    features = (Feature("other_demands", lambda line: line.other_demands),)
    flags = (
        Flag(
            name="--also-demand",
            keyword="also_demand",
            kind="mixes",
            feature="other_demands",
            help="Another mix under which the plan must keep pace, such as EV=50,FV=50. Repeatable.",
            form=("MODEL=SHARE", "model", "EV=50,FV=50"),
        ),
    )

    def reading_notes(self, line: Line) -> Iterator[str]:
        if line.other_demands and not line.overrun:
            yield "--also-demand has no effect without --overrun: every model then fits the cycle time, in any mix."

    def conditions(self, line: Line, *, no_sharing: bool) -> Iterator[str]:
        if line.other_demands and line.overrun and not no_sharing:
            yield f"{len(line.other_demands)} other {'mix' if len(line.other_demands) == 1 else 'mixes'}"

    def describe_plan(self, line: Line, plan: Plan) -> Iterator[str]:
        operators = list(operators_of(plan, line.station_names)) if plan.share_ranges else []

        def place(at: OperatorIndex) -> str:
            return [operator for operator in operators if operator.station == at.station][at.index].place

        for each in plan.share_ranges[:_MOST_RANGES]:
            if each.low > each.high:
                yield f"The line keeps pace at no share of {each.model}."
                continue
            # Rounded inwards, so that the range holds.
            low, high = math.ceil(round(1000 * each.low, 6)) / 10, math.floor(round(1000 * each.high, 6)) / 10
            low, high = (low, high) if low <= high else (100 * each.low, 100 * each.high)
            limits = [f"below that {place(each.gives_way_below)}"] if each.HasField("gives_way_below") else []
            limits += [f"above that {place(each.gives_way_above)}"] if each.HasField("gives_way_above") else []
            first = f"; {limits[0]} gives way first" + "".join(f", and {one}" for one in limits[1:]) if limits else ""
            yield f"The line keeps pace with {each.model} at {low:g}% to {high:g}% of the units{first}."
        if len(plan.share_ranges) > 2:
            yield "Each range holds while the other models keep the proportions of the demand."
        if (more := len(plan.share_ranges) - _MOST_RANGES) > 0:
            yield f"The JSON result has the ranges of {count(more, 'more model')}."

    def tables(self, line: Line, staffed: Sequence[Operator]) -> Iterator[Table]:
        rows: list[list[Cell]] = [
            [operator.label, *(round(average, 3) for average in (operator.work.average, *others))]
            for operator in staffed
            if (others := operator.work.other_averages)
        ]
        titles = [demand_text(line, demand) for demand in line.other_demands]
        yield Table("Average by mix", ["Operator", "The demand", *titles], rows)

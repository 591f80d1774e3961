"""The model mix: a heavy model may overrun the cycle time, if the average over the demand fits."""

from collections.abc import Iterator

from taktline._limits import MAX_OVERRUN
from taktline._operators import operators_of
from taktline._terms.term import Feature, Flag, Term
from taktline._text import count, format_time, rounded, time_with_unit
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Plan
from taktline.v1.solving_pb2 import Result


def has_overrun(plan: Plan) -> bool:
    """Whether the line's overrun holds for this plan. Without sharing it does not."""
    return any(side.HasField("average") for station in plan.stations for side in station.sides)


def window(line: Line, plan: Plan) -> float:
    """The time by which an operator must be ready on every model, at a station that is built once."""
    return plan.cycle_time * (1 + line.overrun / 100 * has_overrun(plan))


def _fault(overrun: float) -> str:
    return "" if 0 <= overrun <= MAX_OVERRUN else f"write a percentage from 0 to {MAX_OVERRUN:,}, not {overrun:g}"


def _remark(overrun: float) -> str:
    return f"The overrun is {overrun:g}%. For {100 * overrun:g}%, give --overrun {100 * overrun:g}." * (0 < overrun < 1)


class Mix(Term):
    features = (Feature("overrun", lambda line: line.overrun),)
    flags = (
        Flag(
            name="--demand",
            keyword="demand",
            kind="shares",
            help="Demand shares, such as EV=30,FV=70.",
            form=("MODEL=SHARE", "model", "EV=30,FV=70"),
        ),
        Flag(
            name="--overrun",
            keyword="overrun",
            kind="percent",
            feature="overrun",
            help="How far a heavy model may run past the cycle time, if the average fits.",
            fault=_fault,
            remark=_remark,
        ),
    )

    def conditions(self, line: Line, *, no_sharing: bool) -> Iterator[str]:
        if line.overrun and not no_sharing:
            yield f"an overrun of {format_time(line.overrun)}% at this demand"

    def describe_plan(self, line: Line, plan: Plan) -> Iterator[str]:
        if not has_overrun(plan):
            return
        operator, load = max(
            ((operator, load) for operator in operators_of(plan, line.station_names) for load in operator.work.loads),
            key=lambda found: found[1].end / found[0].copies,
        )
        copies = operator.copies
        past = round(load.end / (copies * plan.cycle_time) - 1, 9)
        if past <= 0:
            yield "The overrun is not used: every operator ends within the cycle time on every model."
            return
        peak, most = (time_with_unit(line, rounded(plan, time)) for time in (load.end, copies * window(line, plan)))
        where = operator.place + f" on {load.model}" * (len(plan.models) > 1)
        cycle = "the cycle time" if copies == 1 else f"its {copies} cycles"
        yield f"The worst peak is {peak}, at {where}: {past:.1%} past {cycle}, in a window of {most}."

    def describe_result(self, line: Line, result: Result) -> list[str]:
        if not (cost := result.overrun_cost).order:
            return []
        units = count(len(cost.order), "unit")
        if not cost.overload:
            return [f"A launch order of {units} with no overload was found."]
        overload, bound = (time_with_unit(line, time) for time in (cost.overload, cost.overload_lower_bound))
        if cost.HasField("overload_at_take_rates"):
            real = cost.overload_at_take_rates
            left = f"an overload of {time_with_unit(line, real)} to helpers" if real else "no overload"
            return [
                f"At the options' take rates, the best launch order found for {units} leaves {left}.",
                f"With every option on every unit, it would be {overload}.",
            ]
        known = "the least possible" if overload == bound else f"lower bound {bound}; taktline sequence searches longer"
        return [f"The best launch order found for {units} leaves an overload of {overload} to helpers ({known})."]

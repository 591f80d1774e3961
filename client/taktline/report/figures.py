"""The figures that reports work out from a plan, so that they are right for one saved without them too."""

import math
from typing import NamedTuple

from taktline._terms.mix import has_overrun
from taktline._terms.options import is_option
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import ModelFigures, Plan

_EXPLANATION = (
    "Line efficiency is the share of the operators' time that is work. Balance rate, idle time and smoothness"
    " are the paper's figures (Hu and Sukhotu, 2025): they also count sides that nobody staffs."
)


class Figures(NamedTuple):
    """The line's efficiency and smoothness, and each model's balance rate."""

    line_efficiency: float
    smoothness: float
    balance_rates: list[float]


def explanation(line: Line, *plans: Plan) -> str:
    """What the figures count."""
    sentences = [_EXPLANATION]
    if any(map(has_overrun, plans)):
        if any(map(is_option, line.tasks)):
            sentences.append("Line efficiency counts an option at its take rate, and the other figures in full.")
        if len(line.models) > 1:
            sentences.append("With the overrun a heavy model may be above 100%, but the whole line may not.")
    if line.walks or line.set_ups or line.HasField("service_level"):
        sentences.append("Walking, set-ups and margins count as idle.")
    return " ".join(sentences)


def station_count(plan: Plan) -> int:
    return sum(station.copies or 1 for station in plan.stations)


def demand_shares(line: Line, plan: Plan) -> list[float]:
    """Of the plan's models. They add up to 1."""
    weights = [model.demand_share for model in line.models]
    weights = weights if any(weights) else [1] * len(plan.models)
    largest = max(weights, default=1)  # so that the sum cannot overflow
    total = sum(weight / largest for weight in weights)
    return [weight / largest / total for weight in weights]


def by_demand(line: Line, plan: Plan, values: list[float]) -> float:
    """The mean of one value for each model."""
    return math.fsum(share * value for share, value in zip(demand_shares(line, plan), values, strict=False))


def model_efficiency(plan: Plan, model: ModelFigures) -> float:
    if model.HasField("line_efficiency") or not plan.operator_count:
        return model.line_efficiency
    return model.balance_rate * sum(len(station.sides) for station in plan.stations) / plan.operator_count


def line_efficiency(line: Line, plan: Plan) -> float:
    return by_demand(line, plan, [model_efficiency(plan, model) for model in plan.models])


def figures_at(line: Line, plan: Plan, cycle_time: float) -> Figures:
    """The figures that the plan's loads give at any cycle time."""
    if cycle_time == plan.cycle_time or not plan.stations:
        return Figures(line_efficiency(line, plan), plan.smoothness, [model.balance_rate for model in plan.models])
    copies = [station.copies or 1 for station in plan.stations for _ in station.sides]
    squares = [
        math.fsum(count * (cycle_time - each.load / count) ** 2 for each, count in zip(loads, copies, strict=True))
        / sum(copies)
        for loads in zip(*(side.loads for station in plan.stations for side in station.sides), strict=True)
    ]
    scale = plan.cycle_time / cycle_time
    return Figures(
        line_efficiency(line, plan) * scale,
        math.sqrt(by_demand(line, plan, squares)),
        [model.balance_rate * scale for model in plan.models],
    )

"""A plan's figures. `loads` holds one load for every side of every copy of a station, empty ones too."""

import math
from collections.abc import Iterable, Sequence


def idle_time(loads: Sequence[float], cycle_time: float) -> float:
    return round(math.fsum(cycle_time - load for load in loads), 6)


def smoothness(loads: Sequence[float], cycle_time: float) -> float:
    return math.sqrt(math.fsum((cycle_time - load) ** 2 for load in loads) / len(loads)) if loads else 0.0


def balance_rate(loads: Sequence[float], cycle_time: float) -> float:
    return math.fsum(loads) / math.fsum([cycle_time] * len(loads)) if loads else 0.0


def line_efficiency(loads: Sequence[float], cycle_time: float, operators: int) -> float:
    return math.fsum(loads) / (operators * cycle_time) if operators else 0.0


def line_smoothness(by_model: Iterable[float], shares: Iterable[float]) -> float:
    return math.sqrt(math.fsum(share * index**2 for index, share in zip(by_model, shares, strict=True)))

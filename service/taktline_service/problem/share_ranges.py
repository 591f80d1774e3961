"""Over which range of each model's share a plan keeps pace, and which operator gives way first."""

import math

import numpy as np

from taktline.v1.mixes_pb2 import OperatorIndex, ShareRange
from taktline.v1.plan_pb2 import Plan
from taktline_service.problem.arrays import Floats
from taktline_service.problem.reading import MILLION

_ROUNDING = 1e-12  # of a cycle: more than doubles lose


def add_share_ranges(plan: Plan, shares: Floats, paces: Floats) -> None:
    """`paces` are by operator and model: the cycles that a unit takes on average, each copy of a station counted."""
    operators = [(station.number, index) for station in plan.stations for index in range(len(station.sides))]

    def operator(number: int) -> OperatorIndex:
        return OperatorIndex(station=operators[number][0], index=operators[number][1])

    for model, figures in enumerate(plan.models if len(plan.models) > 1 else ()):
        others = np.arange(len(shares)) != model
        rest = np.average(paces[:, others], axis=1, weights=shares[others] if shares[others].any() else None)
        # An operator's average runs straight from `rest`, at a share of 0, to the model's own pace at 1.
        at_none, at_all = rest - 1 - _ROUNDING, paces[:, model] - 1 - _ROUNDING
        crossing = at_none / np.where(at_none == at_all, 1, at_none - at_all)
        lows = np.where(at_none <= 0, 0, np.where(at_all <= 0, crossing, 1))
        highs = np.where(at_all <= 0, 1, np.where(at_none <= 0, crossing, 0))
        plan.share_ranges.append(
            ShareRange(
                model=figures.model,
                low=math.ceil(lows.max() * MILLION) / MILLION,
                high=math.floor(highs.min() * MILLION) / MILLION,
                gives_way_below=operator(int(lows.argmax())) if lows.max() > 0 else None,
                gives_way_above=operator(int(highs.argmin())) if highs.min() < 1 else None,
            )
        )

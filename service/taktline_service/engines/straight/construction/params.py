"""How a beam pass chooses. No one setting suits all lines, so passes try several and vary them at random."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from taktline_service.jit import Record


class BeamParams(Record):
    """Bonuses and prices are relative to a tick of work. Reach is the work behind a node, in stations."""

    backward: bool = False
    width: int = 1  # partial plans kept at each station
    parents: int = 0  # of those, how many are carried on; 0 for all
    likeness_price: float = 0.052  # in cycles, for each parent that a partial plan equals
    likeness_range: float = 4.2  # the tasks that they must differ by, for that price to fall to a third
    effort: int = 1  # loads tried at each station, shared between the partial plans
    rebuilds: int = 1  # of those, how many grow from one fresh start
    refinements: int = 0  # further runs of as many loads at each station, each from a good child
    retries: int = 0  # further searches of a station whose best load falls short
    shortfall: float = 0.015  # of the usual work, from which on it does
    forgetting: float = 0.2  # the weight of the last station in the usual work
    patience: int = 3  # empty stations in a row that no rule asks for, before a pass gives up
    candidates: int = 30  # fitting nodes compared for each choice
    loads_per_visit: int = 3_000  # a parent that is due more sampled loads is visited again
    steps_per_visit: int = 50_000  # more would keep a pass from pausing in time
    # Ranking partial plans: placing a node that would be awkward later is worth more than its time.
    size_bonus: float = 0.0
    urgency_bonus: float = 0.0
    chain_range: float = 5.0  # the stations by which a chain is shorter than the longest, for a third of the urgency
    deadline_range: float = 2.0  # the same for the stations until a deadline
    deadline_weight: float = 0.9  # against that of the longest chain
    deadline_lead: float = 0.8  # of a predecessor's deadline, in the stations that an arc of the longest chain spans
    turn_bonus: float = 0.0  # for each station that a node is past its turn; before its turn, that is a price
    turn_range: float = 4.0  # the stations past its turn that count, and half of those before it
    reach_bonus: float = 0.0
    side_bonus: float = 0.0
    pair_bonus: float = 0.0
    peak_bonus: float = 0.0  # on its longest time's lead over its mean time
    release_bonus: float = 0.0  # in cycles, for each successor beyond `usual_successors`
    usual_successors: float = 1.3
    scarcity: float = 12.0  # the power of a resource's use that gives its weight in a node's size
    copy_price: float = 0.97  # of a full station's worth, for each extra copy
    lag_price: float = 0.34  # on the model or other resource of which the most is left
    uneven_price: float = 0.0  # on each operator's standard deviation over the models; only with blending
    operator_price: float = 0.0  # in cycles, as are the next two
    move_price: float = 0.0  # only for a forward pass
    late_price: float = 1e3  # for each node that misses its last station
    # Choosing the next node of a load.
    size_appeal: float = 1.0
    peak_appeal: float = 0.93
    reach_appeal: float = 0.0  # in cycles, as are the next five
    urgency_appeal: float = 0.0
    side_appeal: float = 0.0
    due_appeal: float = 2.0  # at its last station, or with its group
    noise: float = 0.15
    temperature: float = 0.01  # for accepting a worse load to rebuild from
    busy_price: float = 0.11  # on when the operators end
    wait_price: float = 4.3
    skew_price: float = 2.6  # on an operator's end drifting apart across models
    # Packing a load by tabu search.
    exchanges: float = 0.0  # for each sampled load
    most_released: int = 32  # candidates that have no predecessor at the station
    overload_price: float = 6.0  # at first, on the mean over the models
    price_rise: float = 0.15  # after an exchange that leaves a side overloaded
    price_fall: float = 0.2  # and after any other
    rule_price: float = 0.1  # in cycles, for each group's rule that is broken
    out_tenure: int = 4  # exchanges, at least, for which a node that has left a side stays away
    in_tenure: int = 1  # and one that has entered stays
    # Putting a packed load in order.
    orders: int = 4  # that are tried
    crossing_appeal: float = 0.07  # in cycles, for each time that a node's chain of successors crosses the station
    order_noise: float = 0.05  # in cycles, times the number of the try
    order_wait_price: float = 6.0
    order_start_price: float = 0.5
    blend_exchanges: int = 0  # of the search for a blend that each fresh start begins with; 0 for none


class BlendParams(Record):
    """Prices are relative to the variance of an operator's load over the models, in cycles."""

    exchanges: int = 0
    most_options: int = 130
    reach: float = 4.5  # stations before its turn from which on a node is an option
    orders: int = 2  # tried for each choice
    scarcity: float = 8.0  # as for the beam
    most_fill: float = 0.97  # of a cycle, that the mean load aims at
    fill_range: float = 0.08
    fill_price: float = 0.12  # on the square of missing that
    arc_price: float = 0.025  # for each missing predecessor
    bonus_weight: float = 0.01
    first_tenure: int = 28  # exchanges, at most, for which an option stays out at first, so that searches differ
    in_tenure: int = 3  # the same for which an added one stays in
    out_tenure: int = 20  # and a dropped one out
    order_noise: float = 0.33
    order_wait_price: float = 24.0


class Strategy(NamedTuple):
    """`chained` runs from 0, where packing is the difficulty, to 1, where precedence is."""

    backward: bool
    chained: float
    blends: bool = False  # only where `may_blend` says so


STRATEGIES = [Strategy(backward, chained) for chained in (0.25, 0.0, 0.6, 1.0) for backward in (False, True)]

# The tuned value of each parameter where packing is the difficulty, and where precedence is.
_ENUMERATED = {"size_bonus": (0.2, 0.01), "reach_bonus": (0.0002, 0.004), "reach_appeal": (0.002, 0.04)}
_SAMPLED = {
    "size_appeal": (1.15, 0.3),
    "reach_appeal": (0.0065, 0.3),
    "urgency_appeal": (0.35, 0.05),
    "side_appeal": (0.09, 0.025),
    "noise": (0.127, 0.09),
    "temperature": (0.01, 0.008),
    "lag_price": (0.18, 0.45),
    "chain_range": (3.0, 3.0),
}
_SAMPLED_BONUSES = {
    "size_bonus": (0.32, 0.2),
    "urgency_bonus": (0.28, 0.05),
    "side_bonus": (0.056, 0.008),
    "release_bonus": (0.003, 0.0003),
}
_BLENDED = {
    "size_bonus": (0.2, 0.2),
    "urgency_bonus": (0.06, 0.06),
    "side_bonus": (0.033, 0.008),
    "release_bonus": (0.0013, 0.0003),
    "pair_bonus": (0.06, 0.06),
    "peak_bonus": (0.02, 0.02),
    "turn_bonus": (0.02, 0.02),
    "uneven_price": (2.0, 2.0),
    "likeness_price": (0.117, 0.117),
    "size_appeal": (2.0, 1.0),
    "peak_appeal": (1.5, 1.5),
    "urgency_appeal": (0.2, 0.05),
    "wait_price": (3.5, 4.7),
}


@dataclass(frozen=True)
class DrawParams:
    """How `BeamParams` are drawn for a pass of a given size. A pair is a range to draw from, unless it says more."""

    jitter: float = 0.25  # the log-normal spread of each tuned value
    packing_size: float = 500  # with several models, larger passes do best leaning towards packing
    packing_chance: float = 0.9
    unbiased_size: float = 1000  # larger passes cope with awkward nodes, and a strong bonus could hide the best loads
    bias: tuple[float, float] = 0.4, 0.9
    pair_bonus: float = 0.16
    peak_bonus: float = 0.035
    reach_bonus: tuple[float, float] = 0.03, 1.05  # packed and chained, each over the number of stations
    wait_price: tuple[float, float] = 1.8, 3.3  # packed
    chained_wait_price: float = 4.7
    changeover_price: tuple[float, float] = -0.7, 0.5  # powers of ten of the price at which the slack equals the noise
    changeover_candidates: int = 100
    operator_price: tuple[float, float] = 0.3, 1.3
    enumerated_width: tuple[float, float] = -3, 2  # doublings of the size's square root
    sampled_width: tuple[float, float] = -6.7, -5.1  # doublings of the size to the power of 0.7
    choice: float = 4.8  # partial plans kept for each that is carried on
    most_comparisons: int = 1_000_000  # between them, so that a pass can pause in time
    rebuilds: float = 8.0  # times the size's fifth root
    refining_share: float = 0.68  # of a station's effort
    least_packed_size: float = 100  # a smaller pass only samples its loads
    most_packed_tasks: int = 22  # to a station; smaller tasks are easily packed
    packed_visit: tuple[int, int, float] = 10, 40, 32  # loads sampled, exchanges, and what they count for in the size
    packed_refining_share: float = 0.45
    packed_parents: float = 3.0  # times as many, since each needs less effort
    packed_lag_price: float = 0.5  # times as high
    most_entries: int = 8_000_000  # width times tasks, which bounds a pass's memory
    least_blended_models: int = 24
    blending_cost: float = 5.0  # of a load with its retries, in plain ones
    blend_exchanges: int = 100
    blending_retries: int = 6
    blending_width: float = 0.035  # times the loads to the power of 0.7
    blending_rebuilds: float = 2.0  # as `rebuilds`
    blending_refining_share: float = 0.41
    blend_reach: tuple[float, float] = 3.2, 6.7
    blend_orders: tuple[int, int] = 2, 6
    blend_fill_price: tuple[float, float] = -1.1, -0.22  # powers of ten
    blend_jitter: float = 0.5


class PassKind(NamedTuple):
    """What a pass's parameters depend on."""

    enumerated: bool
    packed: bool  # sums of needs tell well enough what fits
    sparing: bool  # fewer operators are wanted than the stations have room for
    tasks: int
    models: int
    stations: int
    slack: float  # of a cycle, that each operator can lose to changeovers; infinite without them


DRAW = DrawParams()


def _share_effort(params: BeamParams, kind: PassKind, size: float, rng: np.random.Generator) -> None:
    """Between the parents, fresh starts and refinements."""
    parents = size**0.7 * 2 ** rng.uniform(*DRAW.sampled_width)
    if kind.packed and size >= DRAW.least_packed_size and kind.tasks <= DRAW.most_packed_tasks * kind.stations:
        samples, exchanges, visit_size = DRAW.packed_visit
        params.rebuilds, params.loads_per_visit, params.exchanges = samples, samples - 1, exchanges / samples
        params.refinements = int(DRAW.packed_refining_share * size / visit_size)
        visits = int(size / visit_size) - params.refinements
        params.effort, parents = visits * params.loads_per_visit, min(DRAW.packed_parents * parents, visits)
    else:
        params.rebuilds = int(max(1, min(DRAW.rebuilds * size**0.2 * rng.lognormal(0, DRAW.jitter), size)))
        params.refinements = int(DRAW.refining_share * size / params.rebuilds)
        params.effort = int(size) - params.rebuilds * params.refinements
    params.parents = max(1, int(parents))


def _share_blended_effort(params: BeamParams, loads: float) -> None:
    params.blend_exchanges, params.retries = DRAW.blend_exchanges, DRAW.blending_retries
    params.rebuilds = int(DRAW.blending_rebuilds * loads**0.2)
    params.refinements = int(DRAW.blending_refining_share * loads / params.rebuilds)
    params.effort = int(loads) - params.rebuilds * params.refinements
    params.parents = max(1, int(DRAW.blending_width * loads**0.7))


def draw_blend_params(exchanges: int, rng: np.random.Generator) -> BlendParams:
    """They vary widely, so that a station which defeats one pass yields to another."""
    params = BlendParams(exchanges=exchanges)
    if exchanges:
        params.reach, params.orders = rng.uniform(*DRAW.blend_reach), int(rng.integers(*DRAW.blend_orders))
        params.fill_price = 10 ** rng.uniform(*DRAW.blend_fill_price)
        params.arc_price *= rng.lognormal(0, DRAW.jitter)
        params.order_noise *= rng.lognormal(0, DRAW.blend_jitter)
        params.order_wait_price *= rng.lognormal(0, DRAW.blend_jitter)
    return params


def draw_params(kind: PassKind, strategy: Strategy, size: float, rng: np.random.Generator) -> BeamParams:
    """`size` is roughly the number of loads to try at each station."""
    packs = size > DRAW.packing_size and kind.models > 1 and rng.random() < DRAW.packing_chance
    lean = strategy.chained / 4 if packs else strategy.chained

    def between(packed: float, chained: float) -> float:
        return float(packed ** (1 - lean) * chained**lean * rng.lognormal(0, DRAW.jitter))

    params = BeamParams(backward=strategy.backward)
    if strategy.blends:
        _share_blended_effort(params, size / DRAW.blending_cost)
        width = max(params.parents, min(DRAW.choice * params.parents, DRAW.most_comparisons / params.parents))
        tuned = {name: between(*values) for name, values in (_SAMPLED | _BLENDED).items()}
    elif kind.enumerated:
        tuned = {name: between(*values) for name, values in _ENUMERATED.items()}
        width, params.effort = size**0.5 * 2 ** rng.uniform(*DRAW.enumerated_width), int(4 * size)
    else:
        _share_effort(params, kind, size, rng)
        width = min(DRAW.choice * params.parents, DRAW.most_comparisons / params.parents)
        if width <= params.parents:
            width, params.parents = params.parents, 0
        bias = 1.0 if size < DRAW.unbiased_size else rng.uniform(*DRAW.bias)
        tuned = {name: between(*values) for name, values in _SAMPLED.items()}
        tuned |= {name: bias * between(*values) for name, values in _SAMPLED_BONUSES.items()}
        tuned["lag_price"] *= DRAW.packed_lag_price if params.exchanges else 1
        params.pair_bonus, params.peak_bonus = bias * DRAW.pair_bonus, bias * DRAW.peak_bonus
        packed, chained = DRAW.reach_bonus
        params.reach_bonus = between(packed / max(kind.stations, 12), chained / max(kind.stations, 15))
        params.wait_price = between(rng.uniform(*DRAW.wait_price), DRAW.chained_wait_price)
        if math.isfinite(kind.slack):
            params.candidates = DRAW.changeover_candidates
            price = tuned["noise"] / kind.slack * 10 ** rng.uniform(*DRAW.changeover_price)
            params.wait_price = max(params.wait_price, price)
    params.width = max(1, min(int(width), DRAW.most_entries // (kind.tasks + 64)))
    params.operator_price = rng.uniform(*DRAW.operator_price) if kind.sparing else 0.0
    return params.replace(**tuned)

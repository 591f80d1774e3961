"""Anneals the best plan for less overload in a level launch order, with its stations, operators and moves as caps."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from taktline.v1.solving_pb2 import OBJECTIVE_SMOOTHNESS
from taktline_service.problem.arrays import Layout
from taktline_service.search.aim import within
from taktline_service.search.incumbent import Incumbent
from taktline_service.search.scoring import Scored
from taktline_service.search.stop import StopCondition
from taktline_service.search.thread_pool import ThreadPool
from taktline_service.search.variation import Variation

from ..bounds import Bounds
from ..network.launch import Launch, new_launch
from .params import OUTPUT, SEARCH
from .population import Population
from .repairing import annealing_for
from .thread_state import ThreadState


def vary_for_output(
    incumbent: Incumbent[Bounds], variation: Variation, rng: np.random.Generator, pool: ThreadPool, stop: StopCondition
) -> Iterator[Scored | None]:
    """Each round anneals a stretch around some overload on each thread, and goes on from the one that gained most."""
    assert incumbent.best is not None
    latest = incumbent.best
    launch = new_launch(variation, incumbent.caps(OBJECTIVE_SMOOTHNESS).stations, rng)
    states = [
        ThreadState(incumbent, Population(), stop, own_rng, number, reproducible=True)
        for number, own_rng in enumerate(rng.spawn(pool.size))
    ]
    gains = [0.0] * len(states)
    launches = [launch.replace(ends=launch.ends.copy(), overload=launch.overload.copy()) for _ in states]

    def attempt(state: ThreadState) -> None:
        state.plans.clear()
        gains[state.number] = _anneal(state, launches[state.number], latest.layout)

    while True:
        pool.run_all([partial(attempt, state) for state in states])
        gain, best = max(zip(gains, states, strict=True), key=lambda each: each[0])
        if gain > 0:
            latest = best.plans[0]
        yield latest if gain > 0 else None


def _anneal(state: ThreadState, launch: Launch, start: Layout) -> float:
    """Posts the best plan that it meets, and gives its gain."""
    rng, caps, stations = state.rng, state.incumbent.caps(OBJECTIVE_SMOOTHNESS), int(start.station.max()) + 1
    span = int(rng.integers(*OUTPUT.stations))
    weights = launch.overload[:stations] + 1e-9  # as the thread's last attempt left them
    centre = rng.choice(stations, p=weights / weights.sum())
    first = int(np.clip(centre - rng.integers(span), 0, max(stations - span, 0)))
    if (annealing := annealing_for(state, caps, start, stretch=range(first, first + span))) is None:
        return 0
    inside = (start.station >= first) & (start.station < first + span)
    nodes = annealing.plan.net.nodes[inside[annealing.plan.net.nodes]]
    if not len(nodes):
        return 0
    annealing.plan = plan = annealing.plan.replace(launch=launch, net=annealing.plan.net.replace(nodes=nodes))
    plan.uneven_price, plan.launch_price = caps.cycle * OUTPUT.uneven_price, rng.uniform(*OUTPUT.price)
    plan.focus, plan.params.pressure = OUTPUT.focus, OUTPUT.pressure
    steps, hot = OUTPUT.steps * len(nodes), 10 ** rng.uniform(*OUTPUT.hot)
    while plan.steps < steps and not state.stop.reason:
        annealing.advance(min(SEARCH.slice_steps, steps // 16 + 1), hot * OUTPUT.cooling ** (plan.steps / steps))
    found = state.post(annealing.best())
    if found is None or not within(found.uses, caps):
        return 0
    return -plan.best_unevenness * plan.uneven_price / plan.launch_price

"""Beam passes that keep tasks where the starting plan has them, and shift work along the line only as needed."""

from taktline.v1.solving_pb2 import Objective
from taktline_service.problem.arrays import NO_LIMIT
from taktline_service.search.aim import within

from ..construction.beam_pass import BeamPass, params_for
from ..construction.params import Strategy
from .numbering import starting_layout
from .params import REBALANCING
from .repairing import repair
from .thread_state import Attempt, ThreadState


class Rebalancing:
    def __init__(self, state: ThreadState, objective: Objective) -> None:
        self._state, self._objective, self._passes = state, objective, 0
        self._price = REBALANCING.first_price

    def attempt(self) -> Attempt:
        state, objective, incumbent, rng = self._state, self._objective, self._state.incumbent, self._state.rng
        aim = incumbent.next_aim(objective) if incumbent.best else incumbent.opening_aim(2 + 4 * self._passes)
        self._passes += 1
        size = min(REBALANCING.size * self._passes**2, 1 + state.steps_left / 50 / aim.stations)
        strategy = Strategy(backward=False, chained=rng.uniform(*REBALANCING.chained))
        params = params_for(incumbent.bounds.graph, aim, strategy, size, rng, move_price=self._price)
        current = starting_layout(
            incumbent.bounds.graph, aim.cycle, aim.stations, incumbent.best and incumbent.best.layout, rng
        )
        beam = BeamPass(state.station_groups.bounds_for(aim.cycle, current.station), aim, params, rng, current=current)
        yield from state.run(beam, objective, aim)
        layout = beam.layout()
        plan = state.post(layout)
        fits = plan is not None and within(plan.uses, aim._replace(moves=NO_LIMIT))
        lowest, highest = REBALANCING.price_range
        self._price = min(max(self._price * REBALANCING.price_change[fits], lowest), highest)
        if layout is not None and incumbent.best and not (plan and incumbent.beaten_by(plan)):
            yield from repair(
                state, objective, incumbent.next_aim(objective), layout, REBALANCING.repair_steps * len(layout.station)
            )

"""Crossover that keeps whole stations: one parent's first, another's last, and a beam for the nodes between."""

import numpy as np

from taktline.v1.solving_pb2 import OBJECTIVE_OPERATORS, Objective
from taktline_service.problem.arrays import NO_LIMIT, Layout
from taktline_service.problem.features import PLAIN, Feature

from ..construction.beam_pass import BeamPass, Stretch, params_for
from ..construction.params import STRATEGIES
from .params import CROSSOVER
from .population import fullness
from .thread_state import Attempt, ThreadState

# A station that loses tasks to the other parent could lose its copies, or gain a changeover.
_TWO_PARENTS = PLAIN.plus(
    Feature.TWO_SIDED,
    Feature.PAIRS,
    Feature.PLACES,
    Feature.TOGETHER,
    Feature.APART,
    Feature.MIX,
    Feature.MARGINS,
    Feature.LIMITS,
)


class Crossover:
    def __init__(self, state: ThreadState, objective: Objective) -> None:
        self._state, self._objective, self._attempts = state, objective, 0

    def attempt(self) -> Attempt:
        state, objective, incumbent, rng = self._state, self._objective, self._state.incumbent, self._state.rng
        graph, aim, sparing = incumbent.bounds.graph, incumbent.next_aim(objective), objective == OBJECTIVE_OPERATORS
        front = incumbent.best if sparing else state.population.pick(aim.cycle, rng)
        alone = sparing or not _TWO_PARENTS.covers(graph.problem.features)
        back = front if alone or rng.random() < CROSSOVER.same_parent_chance else state.population.pick(aim.cycle, rng)
        if front is None or back is None:
            return
        self._attempts += 1
        front_hole, back_hole = int(fullness(front).argmin()), int(fullness(back).argmin())
        if back_hole > front_hole:
            front, back, front_hole, back_hole = back, front, back_hole, front_hole
        # The stretch takes in the place where the front's full stations can meet the back's.
        meeting = int(rng.integers(len(front.loads)) if sparing else rng.integers(back_hole, front_hole + 1))
        span = int(rng.integers(*CROSSOVER.span))
        start = max(0, min(meeting - int(rng.integers(span)), len(front.loads) - span))
        end = min(start + span, len(back.loads))
        in_front = front.layout.station < start
        in_back = ~in_front & (back.layout.station >= end)
        nodes = graph.nodes[~(in_front | in_back)[graph.nodes]]
        if not len(nodes):
            return
        around = Layout(*np.where(in_front, front.layout.arrays, back.layout.arrays))
        kept = np.unique((2 * around.station + around.side)[in_front | in_back]) // 2
        stations = aim.stations - int(front.copies[:start].sum() + back.copies[end:].sum())
        operators = aim.operators - int(front.copies[kept].sum()) if sparing else NO_LIMIT
        inner = aim._replace(stations=max(stations, 1), operators=operators)
        size = self._attempts**0.5 * rng.uniform(*CROSSOVER.size)
        params = params_for(graph, aim, STRATEGIES[rng.integers(len(STRATEGIES))], size, rng)
        beam = BeamPass(
            state.station_groups.bounds_for(aim.cycle, front.layout.station), inner, params, rng, Stretch(nodes, start)
        )
        yield from state.run(beam, objective, aim)
        if child := beam.layout(around):
            state.post(child._replace(station=child.station + in_back * (child.station[nodes].max() + 1 - end)))

"""Lets a beam fill a few of the best plan's stations again, with an operator fewer."""

import numpy as np

from taktline.v1.solving_pb2 import Objective

from ..construction.beam_pass import BeamPass, Stretch, params_for
from ..construction.params import STRATEGIES
from .params import SPARING
from .thread_state import Attempt, ThreadState


class Sparing:
    def __init__(self, state: ThreadState, objective: Objective) -> None:
        self._state, self._objective, self._attempts = state, objective, 0

    def attempt(self) -> Attempt:
        state, objective, incumbent, rng = self._state, self._objective, self._state.incumbent, self._state.rng
        graph, aim, best = incumbent.bounds.graph, incumbent.next_aim(objective), incumbent.best
        assert best is not None
        self._attempts += 1
        layout, count = best.layout, len(best.loads)
        middle, span = int(rng.integers(count)), int(rng.integers(*SPARING.span))
        start = max(0, min(middle - int(rng.integers(span)), count - span))
        end = min(start + span, count)
        after = layout.station >= end
        outside = after | (layout.station < start)
        nodes = graph.nodes[~outside[graph.nodes]]
        if not len(nodes):
            return
        kept = np.unique((2 * layout.station + layout.side)[outside]) // 2
        stations = aim.stations - int(best.copies[:start].sum() + best.copies[end:].sum())
        inner = aim._replace(stations=max(stations, 1), operators=aim.operators - int(best.copies[kept].sum()))
        size = self._attempts**0.5 * rng.uniform(*SPARING.size)
        params = params_for(graph, aim, STRATEGIES[rng.integers(len(STRATEGIES))], size, rng)
        bounds = state.station_groups.bounds_for(aim.cycle, layout.station)
        beam = BeamPass(bounds, inner, params, rng, Stretch(nodes, start))
        yield from state.run(beam, objective, aim)
        if found := beam.layout(layout):
            state.post(found._replace(station=found.station + after * (found.station[nodes].max() + 1 - end)))

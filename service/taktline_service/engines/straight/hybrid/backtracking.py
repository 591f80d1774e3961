"""Fills the line from its start, and goes back a few stations wherever the loads fall short of the usual.

With many models, a pass that has left a tight packing seldom finds it again, and a wider beam does not prevent that.
Where going back does not help, a side stays empty rather than take tasks that later operators need to be even.
"""

import math

import numpy as np

from taktline_service.problem.arrays import NONE, Floats, Layout
from taktline_service.search.aim import Aim

from ..construction.beam_pass import BeamPass, Stretch, params_for
from ..construction.params import BeamParams, Strategy
from .params import BACKTRACKING
from .thread_state import Attempt, ThreadState

BLENDING = Strategy(backward=False, chained=0.1, blends=True)


class Backtracking:
    def __init__(self, state: ThreadState, aim: Aim, size: float) -> None:
        self._state, self._aim, self._size, self._graph = state, aim, size, state.incumbent.bounds.graph
        resources = self._graph.resources(aim.cycle)
        self._sizes = (resources.need / resources.capacity).mean(axis=1) / self._graph.problem.side_count
        self._finishing = BACKTRACKING.finishing_share * state.steps_left
        self.layout = Layout(*np.full((3, len(self._sizes)), NONE))  # of the best first stations
        self._good = 0  # stations up to the last that is full enough

    @property
    def is_complete(self) -> bool:
        return NONE not in self.layout.station

    def run(self) -> Attempt:
        """Until the line is complete, or it is time for one last pass over the rest."""
        failures, at_first_failure = 0, 0.0
        while not self.is_complete and self._spare_steps > 0:
            good = self._good
            yield from self._retry(failures) if failures else self._try(good, 1)
            if not failures or self._good > good + BACKTRACKING.least_progress:
                failures, at_first_failure = 0, self._spare_steps
            failures += 1
            if self._spare_steps < (1 - BACKTRACKING.patience) * at_first_failure:
                return  # past this place every station would fall short, so the time does more in a wide pass

    def last_pass(self) -> tuple[BeamPass, int]:
        """Over the tasks that `layout` then lacks, and the stations that the aim leaves them."""
        self.layout = self._first_stations(self._good)
        params = self._draw_params(1).replace(retries=0)  # so that it can be paced
        return self._pass_after(self.layout, params), self._aim.stations - self._good

    @property
    def _spare_steps(self) -> float:
        share_left = self._sizes[self.layout.station == NONE].sum() / self._sizes.sum()
        return float(self._state.steps_left - self._finishing * share_left - BACKTRACKING.least_finishing_steps)

    def _retry(self, failures: int) -> Attempt:
        """The cause may be a load that is hard to find, or one further back that only seemed good."""
        rng, is_stuck = self._state.rng, failures > BACKTRACKING.failures_before_empty_sides
        if is_stuck and self._graph.problem.two_sided and rng.random() < BACKTRACKING.empty_sides_chance:
            back = int(rng.integers(BACKTRACKING.distance))
            return self._try(max(self._good - back, 0), BACKTRACKING.empty_sides_effort, BACKTRACKING.most_empty_sides)
        effort = min(1 + BACKTRACKING.effort_growth * failures, BACKTRACKING.most_effort) ** rng.random()
        most = BACKTRACKING.distance + BACKTRACKING.distance_growth * failures / effort
        return self._try(max(self._good - int(rng.uniform(1, most)), 0), effort)

    def _try(self, station: int, effort: float, empty_sides: int = 0) -> Attempt:
        """From this station on. Keeps the new stations unless the old ones got further."""
        kept, old = self._first_stations(station), self._work(self.layout)
        beam = self._pass_after(kept, self._draw_params(effort, empty_sides), empty_sides)
        end = self._good + BACKTRACKING.stretch if effort > BACKTRACKING.lasting_effort else math.inf
        usual = old[: self._good] if self._good >= BACKTRACKING.least_stations else None
        work, left = old[:station].tolist(), beam.work_left
        while beam.running and self._spare_steps > 0 and len(work) < end:
            yield self._state.advance(beam)
            if filled := station + beam.station - len(work):
                work += [(left - beam.work_left) / filled] * filled
                left = beam.work_left
                leads = self._leads(np.array(work), usual)
                falls_short = leads[-1] < leads.max() - BACKTRACKING.shortfall
                if falls_short and len(work) > BACKTRACKING.least_stations and not empty_sides:
                    break
        layout = beam.first_stations(kept)
        new = self._work(layout)
        if NONE not in layout.station:
            self.layout = layout
        elif len(new):
            usual = new if usual is None else usual
            if (leads := self._leads(new, usual)).max() >= self._leads(old, usual).max():
                self.layout, self._good = layout, int(leads.argmax())

    def _leads(self, work: Floats, usual: Floats | None) -> Floats:
        """After 0, 1, 2... stations: how far their work is ahead of as many that are only just full enough."""
        enough = np.median((work if usual is None else usual)[-BACKTRACKING.remembered :]) - BACKTRACKING.slack
        return np.append(0, np.cumsum(work - enough))

    def _work(self, layout: Layout) -> Floats:
        """By station, as a share of what its operators can hold. An empty side takes up the slack."""
        placed, sides = layout.station != NONE, self._graph.problem.side_count
        operators = np.bincount(np.unique(layout.station[placed] * sides + layout.side[placed]) // sides)
        work = np.bincount(layout.station[placed], self._sizes[placed]) * sides / np.maximum(operators, 1)
        return np.asarray(work - BACKTRACKING.slack * (sides - operators), float)

    def _first_stations(self, count: int) -> Layout:
        return Layout(*np.where(self.layout.station < count, self.layout.arrays, NONE))

    def _draw_params(self, effort: float, empty_sides: int = 0) -> BeamParams:
        rng = self._state.rng
        params = params_for(self._graph, self._aim, BLENDING, effort * self._size, rng)
        if empty_sides:  # only an even load is then worth its operator
            params.uneven_price = rng.uniform(*BACKTRACKING.uneven_price)
            params.operator_price = rng.uniform(*BACKTRACKING.operator_price)
        return params

    def _pass_after(self, kept: Layout, params: BeamParams, empty_sides: int = 0) -> BeamPass:
        nodes, start = self._graph.nodes, int(kept.station.max()) + 1
        stations = max(self._aim.stations - start, 1)
        operators = min(max(self._graph.problem.side_count * stations - empty_sides, 1), self._aim.operators)
        aim = self._aim._replace(stations=stations, operators=operators)
        stretch = Stretch(nodes[kept.station[nodes] == NONE], start)
        return BeamPass(self._state.incumbent.bounds, aim, params, self._state.rng, stretch)

"""Shares the last pass over a very long line between the threads: each repacks one part of the best plan.

Two passes over the whole line would end within a station of each other. Half the line gets twice the effort.
"""

import threading
from typing import NamedTuple

import numpy as np

from taktline_service.problem.arrays import NONE, Ints, Layout
from taktline_service.search.scoring import Scored

from ..construction.beam_pass import Stretch
from ..network.graph import Graph
from .params import SEEDING


class Part(NamedTuple):
    stretch: Stretch
    stations: int  # that it has in the plan


class Parts:
    """The threads use it within a generation, so a search that must be repeatable does without."""

    def __init__(self, threads: int) -> None:
        self._threads, self._lock = threads, threading.Lock()
        self._unclaimed: list[Part] = []
        self._plan: tuple[Ints, Layout] | None = None  # each task's part, and a layout that counts stations by part

    def claim(self, graph: Graph, best: Scored) -> Part | None:
        """The first claim cuts the plan, which must be free of rules."""
        with self._lock:
            length, layout = len(best.copies), best.layout
            count = min(self._threads, length // SEEDING.least_part)
            if self._plan is None and count > 1:
                ends = np.arange(count + 1) * length // count
                part = np.searchsorted(ends, layout.station, "right") - 1
                self._plan = part, layout._replace(station=layout.station - ends[part])
                self._unclaimed = [
                    Part(Stretch(graph.nodes[part[graph.nodes] == number], 0), int(stations))
                    for number, stations in enumerate(np.add.reduceat(best.copies, ends[:-1]))
                ]
            return self._unclaimed.pop() if self._unclaimed else None

    def join(self, repacked: Layout) -> Layout:
        """Takes a layout of one part's tasks alone, and returns the whole line with all that are repacked so far."""
        with self._lock:
            assert self._plan is not None
            part, layout = self._plan
            layout = Layout(*np.where(repacked.station != NONE, repacked.arrays, layout.arrays))
            self._plan = part, layout
        lengths = np.zeros(part.max() + 1, np.int64)
        np.maximum.at(lengths, part, layout.station + 1)
        return layout._replace(station=layout.station + (lengths.cumsum() - lengths)[part])

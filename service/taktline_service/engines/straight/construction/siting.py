"""Chooses in advance at which of its stations each task that needs fixed equipment is done.

A beam cannot see that a task which misses one such station overfills the stretch up to the next. With the choice made,
precedence gives every other task a first and a last station that it can steer by.
"""

import math
from dataclasses import replace

import numpy as np

from taktline_service.problem.arrays import Floats, Ints
from taktline_service.problem.compiled import Problem
from taktline_service.search.aim import Aim

from ..bounds import Bounds
from ..bounds.confined import fullest_stretch
from ..network.arrays import Windows

_MOST_CHOICES = 60  # tasks; the others stay free, so that choosing is quick beside a pass
_NEAREST = 3  # stations tried for each
_EASY = (0.5, 0.9)  # a share of capacity, drawn from these, up to which a stretch counts as roomy


def sited(bounds: Bounds, aim: Aim, near: Floats | Ints, rng: np.random.Generator) -> tuple[Problem, Windows] | None:
    """The problem with such tasks pinned close to `near`, where that leaves room. None if a choice led nowhere."""
    problem, easy = bounds.problem, rng.uniform(*_EASY)
    first, last, free = problem.first_station.copy(), problem.last_station.copy(), dict(problem.allowed_stations)
    windows = bounds.windows(aim.cycle, aim.stations)

    def pinned(around: Windows, task: int, station: int) -> tuple[float, Windows | None]:
        only = np.arange(problem.size) == task
        ends = (np.where(only, station, each) for each in (around.first, around.last))
        found = bounds.narrowed(aim.cycle, around.open_sides, *ends)
        return max(fullest_stretch(bounds.graph, aim.cycle, found), easy) if found else math.inf, found

    for task in rng.permutation(list(free))[:_MOST_CHOICES].tolist():
        if windows is None:
            break
        stations = [station for station in free.pop(task) if windows.first[task] <= station <= windows.last[task]]
        if len(stations) > 1:
            stations.sort(key=lambda station: abs(station - near[task]))
            _, windows = min((pinned(windows, task, each) for each in stations[:_NEAREST]), key=lambda tried: tried[0])
        if windows:
            first[task] = last[task] = windows.first[task]
    pins = replace(problem, first_station=first, last_station=last, allowed_stations=free)
    return (pins, windows) if windows else None

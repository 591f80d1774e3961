"""A Monte Carlo simulation of a finished plan under uncertain task times. `Simulation` in the API states its model."""

import math
from collections.abc import Iterator
from statistics import NormalDist

import numpy as np

from taktline.v1.line_pb2 import Line, Task
from taktline.v1.plan_pb2 import Plan, Station, StationSide
from taktline_service.problem.arrays import Floats
from taktline_service.problem.features import STRAIGHT
from taktline_service.problem.graph import neighbours_first
from taktline_service.problem.request_features import line_features

_SEED = 0  # so that solving and checking give one plan the same figures
_MOST_SAMPLES, _FEWEST_SAMPLES = 20_000, 1_000
_MOST_DRAWS = 3_000_000
_SECONDS_PER_DRAW, _SECONDS_PER_TIMING = 3e-8, 1.5e-5
_ROUNDING = 5e-7  # times are exact to six places


def simulation_seconds(line: Line) -> float:
    """About how long `simulate` takes on this line."""
    if not _is_uncertain(line):
        return 0
    return len(line.tasks) * (_samples(line) * _SECONDS_PER_DRAW + (len(line.models) or 1) * _SECONDS_PER_TIMING)


def simulate(line: Line, plan: Plan) -> None:
    """Fills in the plan's chances of running over, if the line has a service level and a spread."""
    if not (_is_uncertain(line) and plan.stations):
        return
    rng, samples = np.random.default_rng(_SEED), _samples(line)
    tasks = {task.id: task for task in line.tasks}
    partners = {pair.first: pair.second for pair in line.sync_pairs}
    sides = [side for station in plan.stations for side in station.sides]
    late = np.zeros((len(sides), samples), bool)
    first = 0
    for figures, units in zip(plan.models, rng.multinomial(samples, _shares(line)).tolist(), strict=True):
        if units:
            late[:, first : first + units] = [
                end > _window(line, plan, station, side) + _ROUNDING
                for station in plan.stations
                for side, end in _ends(station, figures.model, tasks, partners, units, rng)
            ]
        first += units
    for side, chance in zip(sides, late.mean(axis=1).tolist(), strict=True):
        if side.tasks:
            side.chance_of_running_over = chance
    plan.simulation.samples = samples
    plan.simulation.chance_of_running_over = float(late.any(axis=0).mean())
    plan.simulation.sampling_error = NormalDist().inv_cdf(0.975) / (2 * math.sqrt(samples))


def _is_uncertain(line: Line) -> bool:
    has_spread = line.HasField("service_level") and any(task.std_dev for task in line.tasks)
    return has_spread and STRAIGHT.covers(line_features(line))


def _samples(line: Line) -> int:
    return min(max(round(_MOST_DRAWS // len(line.tasks), -3), _FEWEST_SAMPLES), _MOST_SAMPLES)


def _shares(line: Line) -> Floats:
    weights = np.array([model.demand_share if model.HasField("demand_share") else 1.0 for model in line.models] or [1])
    weights = weights / weights.max()  # so that the sum cannot overflow
    return np.asarray(weights / weights.sum())


def _window(line: Line, plan: Plan, station: Station, side: StationSide) -> float:
    """A plan has averages only where it may use the overrun."""
    return (station.copies or 1) * plan.cycle_time * (1 + line.overrun / 100 * side.HasField("average"))


def _ends(
    station: Station, model: str, tasks: dict[str, Task], partners: dict[str, str], units: int, rng: np.random.Generator
) -> Iterator[tuple[StationSide, Floats]]:
    """When each operator of a station is ready for the next unit, for each of so many units of one model."""
    ids = [planned.task for side in station.sides for planned in side.tasks]
    node = {task: number for number, task in enumerate(ids)}
    # A task that the model lacks stays as a node of no length, since precedence passes through it.
    waits = [[node[other] for other in tasks[task].predecessors if other in node] for task in ids]
    durations: list[Floats | float] = [0.0] * len(ids)

    def add_node(after: list[int], duration: float) -> int:
        waits.append(after)
        durations.append(duration)
        return len(waits) - 1

    done, returns = set(), []
    for side in station.sides:
        previous: list[int] = []
        finish = 0.0
        for planned in side.tasks:
            for timing in (timing for timing in planned.timings if timing.model == model):
                task = node[planned.task]
                drawn = rng.normal(timing.finish - timing.start, tasks[planned.task].std_dev, units)
                durations[task] = np.maximum(drawn, 0)
                waits[task].append(add_node(previous, timing.walk + timing.set_up))
                previous, finish = [task], max(finish, timing.finish)
                done.add(planned.task)
        load = next(load for load in side.loads if load.model == model)
        returns.append(add_node(previous, load.end - load.margin - finish))
    for one in ids:
        if one in done and partners.get(one) in done:
            pair = node[one], node[partners[one]]
            waits[pair[0]] = waits[pair[1]] = [add_node(waits[pair[0]] + waits[pair[1]], 0)]

    start = np.zeros(units)
    finishes = [start] * len(waits)
    for each in neighbours_first(waits, returns):
        ready = start
        for other in waits[each]:
            ready = np.maximum(ready, finishes[other])
        finishes[each] = ready + durations[each]
    return zip(station.sides, (finishes[each] for each in returns), strict=True)

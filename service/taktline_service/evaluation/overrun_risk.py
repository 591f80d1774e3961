"""A Monte Carlo simulation of a finished plan under uncertain task times. `Simulation` in the API states its model."""

import math
from collections.abc import Iterator
from functools import reduce
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from taktline.v1.line_pb2 import Line, Task
from taktline.v1.plan_pb2 import Plan, Station, StationSide
from taktline_service.problem.arrays import NONE, Floats, Ints
from taktline_service.problem.features import STRAIGHT, Feature
from taktline_service.problem.fitting import Fitting, run_of, take_rates
from taktline_service.problem.graph import neighbours_first
from taktline_service.problem.planned_schedule import read_schedule
from taktline_service.problem.reading import MILLION
from taktline_service.problem.request_features import line_features

_SEED = 0  # so that solving and checking give one plan the same figures
_MOST_SAMPLES, _FEWEST_SAMPLES = 20_000, 1_000
_MOST_DRAWS = 3_000_000
_SECONDS_PER_DRAW, _SECONDS_PER_TIMING = 4e-8, 3e-5
_MOST_OPTIONS = 5  # that are drawn at one station, since each combination is timed apart
_ROUNDING = 5e-7  # times are exact to six places


def simulation_seconds(line: Line) -> float:
    """About how long `simulate` takes on this line."""
    if not _is_uncertain(line):
        return 0
    draws, timings = _samples(line) * _SECONDS_PER_DRAW, (len(line.models) or 1) * _SECONDS_PER_TIMING
    variants = 2 ** min(8 * len(take_rates(line)) / len(line.tasks), _MOST_OPTIONS)  # at a station of 8 tasks
    return len(line.tasks) * (draws + timings + (draws + 2 * variants * timings) * (variants > 1))


def simulate(line: Line, plan: Plan) -> None:
    """Fills in the plan's chances of running over, if the line has a service level and a spread."""
    if not (_is_uncertain(line) and plan.stations):
        return
    samples, staffed = _samples(line), [side for station in plan.stations for side in station.sides if side.tasks]
    cases: dict[str, dict[str, float]] = {"chance_of_running_over": {}}
    if rates := take_rates(line):
        cases["chance_at_take_rates"] = rates
    for field, drawn in cases.items():
        late = _late(line, plan, samples, drawn)
        for side, chance in zip(staffed, late.mean(axis=1).tolist(), strict=True):
            setattr(side, field, chance)
        setattr(plan.simulation, field, float(late.any(axis=0).mean()))
    plan.simulation.samples = samples
    plan.simulation.sampling_error = NormalDist().inv_cdf(0.975) / (2 * math.sqrt(samples))


def _late(line: Line, plan: Plan, samples: int, rates: dict[str, float]) -> NDArray[np.bool_]:
    """By operator who has a task, and by unit. Options other than those in `rates` are always fitted."""
    rng, fitting = np.random.default_rng(_SEED), Fitting(line)
    tasks = {task.id: task for task in line.tasks}
    partners = {pair.first: pair.second for pair in line.sync_pairs}
    sides = [side for station in plan.stations for side in station.sides]
    late, first = np.zeros((len(sides), samples), bool), 0
    for figures, units in zip(plan.models, rng.multinomial(samples, _shares(line)).tolist(), strict=True):
        row = 0
        for station in plan.stations if units else ():
            for lacking, alike in _variants(station, figures.model, rates, units, rng):
                ends = _ends(
                    fitting.without(station, figures.model, lacking), figures.model, tasks, partners, len(alike), rng
                )
                for operator, (side, end) in enumerate(ends, row):
                    late[operator, first + alike] = end > _window(line, plan, station, side) + _ROUNDING
            row += len(station.sides)
        first += units
    return late[[bool(side.tasks) for side in sides]]


def _variants(
    station: Station, model: str, rates: dict[str, float], units: int, rng: np.random.Generator
) -> Iterator[tuple[set[str], Ints]]:
    """The options that some units lack, with those units."""
    times = {task: at.finish - at.start for side in station.sides for task, at in run_of(side, model).items()}
    options = sorted(filter(rates.__contains__, times), key=lambda task: -times[task])[:_MOST_OPTIONS]
    kinds = np.zeros(units, np.int64)
    for bit, option in enumerate(options):
        kinds |= (rng.random(units) >= rates[option]) << bit
    for kind in np.flatnonzero(np.bincount(kinds)).tolist():
        yield {option for bit, option in enumerate(options) if kind >> bit & 1}, np.flatnonzero(kinds == kind)


def _is_uncertain(line: Line) -> bool:
    has_spread = line.HasField("service_level") and any(task.std_dev for task in line.tasks)
    return has_spread and STRAIGHT.plus(Feature.EQUIPMENT, Feature.OTHER_DEMANDS, Feature.PEOPLE).covers(
        line_features(line)
    )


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
    schedule = read_schedule(station, model, tasks, partners)
    rows = [planned for side in station.sides for planned in side.tasks]
    durations: list[Floats | float] = [time / MILLION for time in schedule.times]
    done = [task for task in range(len(rows)) if durations[task]]
    draws = rng.standard_normal((len(done), units))
    draws *= np.array([tasks[rows[task].task].std_dev for task in done])[:, None]
    draws += np.array([durations[task] for task in done])[:, None]
    for task, drawn in zip(done, np.maximum(draws, 0, out=draws), strict=True):
        durations[task] = drawn
    lasts = [schedule.queues.get(operator, [NONE])[-1] for operator in range(len(station.sides))]
    finishes = [np.zeros(units)] * len(durations)
    for node in neighbours_first(schedule.waits, lasts):
        if waits := [finishes[other] for other in schedule.waits[node] if other != NONE]:
            finishes[node] = reduce(np.maximum, waits)
        if schedule.times[node]:
            finishes[node] = finishes[node] + durations[node]
    for side, last in zip(station.sides, lasts, strict=True):
        timings = (timing for planned in side.tasks for timing in planned.timings if timing.model == model)
        load = next(load for load in side.loads if load.model == model)
        yield side, finishes[last] + (load.end - load.margin - max((timing.finish for timing in timings), default=0))

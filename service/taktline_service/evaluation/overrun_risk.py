"""A Monte Carlo simulation of a finished plan under uncertain task times. `Simulation` in the API states its model."""

import math
from functools import reduce
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Plan, Station, StationSide
from taktline_service.problem.arrays import NONE, Floats
from taktline_service.problem.features import STRAIGHT, Feature
from taktline_service.problem.fitting import Fitting, run_of, take_rates
from taktline_service.problem.graph import neighbours_first
from taktline_service.problem.planned_schedule import read_schedule
from taktline_service.problem.reading import MILLION
from taktline_service.problem.request_features import line_features
from taktline_service.problem.schedule import Schedule

_SEED = 0  # so that solving and checking give one plan the same figures
_MOST_SAMPLES, _FEWEST_SAMPLES = 20_000, 1_000
_MOST_DRAWS = 3_000_000
_SECONDS_PER_DRAW, _SECONDS_PER_TIMING = 4e-8, 3e-5
_MOST_OPTIONS = 5  # that are drawn at one station, since each combination is timed apart
_ROUNDING = 5e-7  # times are exact to six places


def simulation_seconds(line: Line) -> float:
    """About how long `simulate` takes on this line, if many units run over."""
    if not _is_uncertain(line):
        return 0
    draws, timings = _samples(line) * _SECONDS_PER_DRAW, (len(line.models) or 1) * _SECONDS_PER_TIMING
    variants = 2 ** min(8 * len(take_rates(line)) / len(line.tasks), _MOST_OPTIONS)  # at a station of 8 tasks
    return len(line.tasks) * (draws + timings + 2 * variants * timings * (variants > 1))


def simulate(line: Line, plan: Plan) -> None:
    """Fills in the plan's chances of running over, if the line has a service level and a spread."""
    if not (_is_uncertain(line) and plan.stations):
        return
    samples, staffed = _samples(line), [side for station in plan.stations for side in station.sides if side.tasks]
    fields = ["chance_of_running_over"] + ["chance_at_take_rates"] * bool(take_rates(line))
    for field, late in zip(fields, _Units(line, plan).late(samples), strict=False):
        for side, chance in zip(staffed, late.mean(axis=1).tolist(), strict=True):
            setattr(side, field, chance)
        setattr(plan.simulation, field, float(late.any(axis=0).mean()))
    plan.simulation.samples = samples
    plan.simulation.sampling_error = NormalDist().inv_cdf(0.975) / (2 * math.sqrt(samples))


class _Units:
    """Each is timed with all its options, and again with the same times but only the options that it draws."""

    def __init__(self, line: Line, plan: Plan) -> None:
        self._line, self._plan, self._fitting, self._rates = line, plan, Fitting(line), take_rates(line)
        self._tasks = {task.id: task for task in line.tasks}
        self._partners = {pair.first: pair.second for pair in line.sync_pairs}
        self._rng = np.random.default_rng(_SEED)
        self._option_rng = self._rng.spawn(1)[0]

    def late(self, samples: int) -> NDArray[np.bool_]:
        """By those two cases, by operator who has a task, and by unit."""
        plan, counts = self._plan, self._rng.multinomial(samples, _shares(self._line)).tolist()
        by_model = [
            np.concatenate([self._late_at(station, figures.model, units) for station in plan.stations], axis=1)
            for figures, units in zip(plan.models, counts, strict=True)
            if units
        ]
        staffed = [bool(side.tasks) for station in plan.stations for side in station.sides]
        return np.concatenate(by_model, axis=2)[:, staffed]

    def _late_at(self, station: Station, model: str, units: int) -> NDArray[np.bool_]:
        rows = [planned.task for side in station.sides for planned in side.tasks]
        schedule = read_schedule(station, model, self._tasks, self._partners)
        times = np.array(schedule.times[: len(rows)]) / MILLION
        drawn, done = np.zeros((len(rows), units)), np.flatnonzero(times)
        spreads = np.array([self._tasks[task].std_dev for task in rows])[done, None]
        drawn[done] = np.maximum(times[done, None] + spreads * self._rng.standard_normal((len(done), units)), 0)
        over = self._overruns(station, model, schedule, drawn)
        late = np.array([over > _ROUNDING] * 2)
        options = sorted((row for row in done.tolist() if rows[row] in self._rates), key=lambda row: -times[row])
        if not (options := options[:_MOST_OPTIONS]):
            return late
        lacks = self._option_rng.random((len(options), units)) >= [[self._rates[rows[row]]] for row in options]
        # An option that goes leaves one changeover in its place, so few units can be late without theirs.
        most_delay = (lacks * np.maximum(self._fitting.longest_changeover / MILLION - drawn[options], 0)).sum(axis=0)
        kinds = 2 ** np.arange(len(options)) @ lacks * (over.max(axis=0) + most_delay > _ROUNDING)
        for kind in np.unique(kinds[kinds > 0]).tolist():
            lacking = {rows[row] for bit, row in enumerate(options) if kind >> bit & 1}
            fitted, alike = self._fitting.without(station, model, lacking), kinds == kind
            schedule = read_schedule(fitted, model, self._tasks, self._partners)
            late[1][:, alike] = self._overruns(fitted, model, schedule, drawn[:, alike]) > _ROUNDING
        return late

    def _overruns(self, station: Station, model: str, schedule: Schedule, drawn: Floats) -> Floats:
        """By operator and unit: how long after its window it is ready for the next. `drawn` is by task and unit."""
        lasts = [schedule.queues.get(operator, [NONE])[-1] for operator in range(len(station.sides))]
        finishes = [np.zeros(drawn.shape[1])] * len(schedule.times)
        for node in neighbours_first(schedule.waits, lasts):
            if waits := [finishes[other] for other in schedule.waits[node] if other != NONE]:
                finishes[node] = reduce(np.maximum, waits)
            if time := schedule.times[node]:
                finishes[node] = finishes[node] + (drawn[node] if node < len(drawn) else time / MILLION)
        overruns = np.zeros((len(lasts), drawn.shape[1]))
        for operator, (side, last) in enumerate(zip(station.sides, lasts, strict=True)):
            load = next(load for load in side.loads if load.model == model)
            back = load.end - load.margin - max((timing.finish for timing in run_of(side, model).values()), default=0)
            overruns[operator] = finishes[last] + back - _window(self._line, self._plan, station, side)
        return overruns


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

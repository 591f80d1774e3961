"""Reads a line's plant terms into arrays."""

import math
from dataclasses import replace
from fractions import Fraction
from statistics import NormalDist

import numpy as np

from taktline.v1.line_pb2 import Line
from taktline_service.problem.reading import MILLION, exact, millionths
from taktline_service.problem.terms import ALL_UNITS, Changeovers, Floats, Ints, Limit, Terms, Tool, cycle_step, new_mix

_SAFE_SIDE = 1 + 1e-12  # more than a sum of doubles can lose


def read_changeovers(line: Line, index: dict[str, int]) -> Changeovers | None:
    """In millionths."""
    used = {task.zone for task in line.tasks} if line.walks else set()
    walks = [walk for walk in line.walks if walk.from_zone in used and walk.to_zone in used]
    names = dict.fromkeys(zone for walk in walks for zone in (walk.from_zone, walk.to_zone))
    zones = {name: number for number, name in enumerate(names, 1)}
    walk = np.zeros((len(zones) + 1, len(zones) + 1), np.int64)
    for each in walks:
        walk[zones[each.to_zone], zones[each.from_zone]] = millionths(each.time)
    for each in walks:
        walk[zones[each.from_zone], zones[each.to_zone]] = millionths(each.time)
    pairs, times = [np.zeros(0, np.int64)], [np.zeros((0, 2))]
    for row in line.set_ups:
        count = len(row.to_tasks)
        pairs.append(index[row.from_task] * len(index) + np.fromiter(map(index.get, row.to_tasks[:]), np.int64, count))
        times.append(np.column_stack([each[:] or np.zeros(count) for each in (row.times, row.return_times)]))
    codes, set_up = np.concatenate(pairs), np.rint(np.concatenate(times) * MILLION).astype(np.int64)
    kept = np.flatnonzero(set_up.any(axis=1))
    if not (len(kept) or walk.any()):
        return None
    kept = kept[np.argsort(codes[kept])]
    zone = np.array([zones.get(task.zone, 0) for task in line.tasks], np.int64)
    return Changeovers(zone, walk, codes[kept], set_up[kept])


def _margins(line: Line) -> Floats | None:
    """In millionths, for each task alone."""
    if not line.HasField("service_level"):
        return None
    margins = NormalDist().inv_cdf(line.service_level / 100) * MILLION * np.array([task.std_dev for task in line.tasks])
    return margins if (margins > 0).any() else None


def _benches(line: Line) -> Ints | None:
    benches = np.array([task.benches or not line.parallel for task in line.tasks], np.int64)
    return None if (benches == 1).all() else benches


def _limits(line: Line) -> tuple[Limit, ...]:
    limits = (rule.limit for rule in line.rules if rule.HasField("limit"))
    return tuple(
        Limit(
            each.name,
            np.array([millionths(task.uses.get(each.name, 0)) for task in line.tasks]),
            millionths(each.amount),
        )
        for each in limits
    )


def _tools(line: Line) -> tuple[Tool, ...]:
    tools = [
        Tool(
            tool.name, tuple(number for number, task in enumerate(line.tasks) if tool.name in task.needs), tool.stations
        )
        for tool in (rule.tool for rule in line.rules if rule.HasField("tool"))
    ]
    return tuple(tool for tool in tools if len(tool.tasks) > tool.stations)


def exact_shares(line: Line) -> tuple[Fraction, ...]:
    """A share counts as the decimal that it is written as."""
    weights = [Fraction(repr(model.demand_share) if model.HasField("demand_share") else 1) for model in line.models]
    return tuple(weight / sum(weights) for weight in weights) or (Fraction(1),)


def compile_terms(
    line: Line, index: dict[str, int], times: Ints, cycle_time: float | None, *, no_sharing: bool, finest: bool
) -> tuple[Terms, int]:
    """The terms, and the millionths in a tick. `times` are in millionths; with `finest`, so are ticks."""
    changeovers, margins, benches = read_changeovers(line, index), _margins(line), _benches(line)
    overrun = Fraction(0) if no_sharing else exact(line.overrun) / 100
    divisor = 1 if finest else int(np.gcd.reduce(times, axis=None))
    if changeovers:
        divisor = math.gcd(divisor, changeovers.divisor)
    if overrun or margins is not None or benches is not None:  # a part of a tick could then decide what fits
        divisor = math.gcd(divisor, cycle_step(int(times.max())) if cycle_time is None else millionths(cycle_time))
    changeovers = changeovers and changeovers.divided(divisor)
    variance = None if margins is None else np.square(margins / divisor) * _SAFE_SIDE
    terms = Terms(None, benches, changeovers, variance, _limits(line), _tools(line))
    if overrun:
        rates = [millionths(task.take_rate) if task.HasField("take_rate") else ALL_UNITS for task in line.tasks]
        ticks = times // divisor
        mix = new_mix(overrun, exact_shares(line), np.array(rates, np.int64), ticks, terms.longest_end(ticks))
        terms = replace(terms, mix=mix)
    return terms, divisor

"""Seeded two-sided lines, each built round a hidden plan of known length. Tune on some seeds, and report on others."""

import random
from collections.abc import Sequence
from typing import NamedTuple

from taktline.v1.line_pb2 import SIDE_LEFT, SIDE_RIGHT, Line, Side

CYCLE = 600
_REACH = 4  # stations that an arc may span


class _Hidden(NamedTuple):
    side: Side
    times: list[int]
    starts: list[int]


def _operator(rng: random.Random, side: Side, models: int, idle: float) -> list[_Hidden]:
    """Five to nine tasks, a third of which only some models have."""
    rows = []
    for number in range(rng.randint(5, 9)):
        usual = rng.lognormvariate(0, 0.5)
        has: Sequence[int] = range(models)
        if number >= 2 and rng.random() < 0.45:
            has = rng.sample(has, min(rng.randint(1, models), rng.randint(1, models)))
        spreads = [0.6 if rng.random() < 0.2 else 0.1 for _ in range(models)]
        rows.append([usual * rng.lognormvariate(0, spread) * (model in has) for model, spread in enumerate(spreads)])
    rng.shuffle(rows)
    scales = [CYCLE * (1 - rng.uniform(0, 2 * idle)) / sum(column) for column in zip(*rows, strict=True)]
    tasks, starts = [], [0] * models
    for row in rows:
        times = [int(size * scale) for size, scale in zip(row, scales, strict=True)]
        tasks.append(_Hidden(side, times, starts))
        starts = [start + time for start, time in zip(starts, times, strict=True)]
    return tasks


def _ends_before(one: _Hidden, other: _Hidden) -> bool:
    return all(start + time <= then for start, time, then in zip(one.starts, one.times, other.starts, strict=True))


def hidden_plan_line(seed: int, stations: int, models: int, idle: float = 0.05) -> Line:
    """A line of about 14 tasks to a station that fits this many stations, with this share of each cycle idle."""
    rng, line = random.Random(seed), Line(two_sided=True, cycle_time=CYCLE)
    for model in range(models):
        line.models.add(name=f"M{model}")
    tasks: list[_Hidden] = []
    firsts: list[int] = []  # each station's first task
    before: list[set[int]] = []
    pairs = []
    for station in range(stations):
        firsts.append(len(tasks))
        left, right = (_operator(rng, side, models, idle) for side in (SIDE_LEFT, SIDE_RIGHT))
        if rng.random() < 0.55:
            pairs.append((len(tasks), len(tasks) + len(left)))
        tasks += left + right
        for task in range(firsts[-1], len(tasks)):
            here = [other for other in range(firsts[-1], len(tasks)) if _ends_before(tasks[other], tasks[task])]
            earlier = range(firsts[max(station - rng.randint(1, _REACH), 0)], firsts[-1])
            pools = [here if rng.random() < 0.3 else earlier for _ in range(rng.choices([1, 2, 3], [10, 7, 3])[0])]
            before.append({rng.choice(pool) for pool in pools if pool})
    names = [str(name) for name in rng.sample(range(1, len(tasks) + 1), len(tasks))]
    for task in sorted(range(len(tasks)), key=lambda task: int(names[task])):
        side = tasks[task].side if rng.random() < 0.5 else None
        predecessors = sorted(names[other] for other in before[task])
        line.tasks.add(id=names[task], times=tasks[task].times, predecessors=predecessors, side=side)
    for one, other in pairs:
        line.sync_pairs.add(first=names[one], second=names[other])
    return line

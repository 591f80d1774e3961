"""One unit at one station: its options, task times and breakdowns are drawn here, and nowhere else.

The numbers that are drawn do not depend on when the unit comes. So runs of one seed that differ in their buffers or
repair times see the same units and breakdowns (common random numbers).
"""

import math

import numpy as np

from taktline_service.jit import Floats, FloatTable, Ints, Record, inline, subroutine
from taktline_service.jit.rng import SEEDS, Rng, new_rng, uniform

from .routing import EXPONENTIAL, FIXED, NORMAL, Routing

# The columns of `Workshop.spent`. Work and the repairs of tools are an operator's time, and the others a station's.
WORK, TOOL_REPAIR, REPAIR, OCCUPIED, BLOCKED, STOPPING = range(6)


class Workshop(Record):
    """A *bench* is one copy of a station. Its times leave out its own repairs, during which all its work stands."""

    line: Routing
    rng: Rng
    bench_rng: Rng  # borrows its state from `bench_seed`
    bench_seed: Ints  # [bench]
    first_bench: Ints  # [station]
    breaks_at: Floats  # [bench]
    free: Floats  # [operator] of the station in hand
    passed: Ints  # [operator]: options that the unit lacks, since their last task
    finish: Floats  # [step]
    spent: FloatTable  # [station]
    spare_normal: float = 0.0  # 0 for none


def new_workshop(line: Routing, source: np.random.Generator) -> Workshop:
    lives = line.between.repeat(line.copies)
    return Workshop(
        line=line,
        rng=new_rng(source),
        bench_rng=new_rng(source),
        bench_seed=source.integers(*SEEDS, len(lives)),
        first_bench=line.copies.cumsum() - line.copies,
        breaks_at=lives * source.exponential(size=len(lives)),
        free=np.zeros(line.nobody + 1),
        passed=np.zeros(line.nobody + 1, np.int64),
        finish=np.zeros(len(line.operator)),
        spent=np.zeros((len(line.copies), STOPPING + 1)),
    )


@inline
def _exponential(rng: Rng, mean: float) -> float:
    return -mean * math.log(uniform(rng))


@inline
def _normal(shop: Workshop) -> float:
    """Marsaglia's polar method, which gives two at a time."""
    if shop.spare_normal:
        spare, shop.spare_normal = shop.spare_normal, 0.0
        return spare
    while True:
        x, y = 2 * uniform(shop.rng) - 1, 2 * uniform(shop.rng) - 1
        square = x * x + y * y
        if square < 1:
            scale = math.sqrt(-2 * math.log(square) / square)
            shop.spare_normal = y * scale
            return x * scale


@inline
def _task_time(shop: Workshop, step: int) -> float:
    law, centre = shop.line.law[step], shop.line.centre[step]
    if law == FIXED:
        return centre
    if law == EXPONENTIAL:
        return _exponential(shop.rng, centre)
    drawn = centre + shop.line.spread[step] * _normal(shop)
    return max(drawn, 0.0) if law == NORMAL else math.exp(drawn)


@subroutine
def _tool_repairs(shop: Workshop, station: int, bench: int, step: int, time: float) -> float:
    """An exponential life has no memory, so each use of a tool may start a new one."""
    line, repairs = shop.line, 0.0
    for tool in range(line.tools_at[step], line.tools_at[step + 1]):
        used = _exponential(shop.rng, line.tools[tool, 0])
        while used < time:
            repairs += _exponential(shop.rng, line.tools[tool, 1]) * line.repair_share[station]
            used += _exponential(shop.rng, line.tools[tool, 0])
    shop.spent[station, TOOL_REPAIR] += repairs
    shop.breaks_at[bench] += repairs
    return repairs


@subroutine
def break_down(shop: Workshop, station: int, bench: int) -> float:
    """Gives the repair of the bench's next breakdown, and draws when the one after it comes."""
    line, rng = shop.line, shop.bench_rng
    rng.state = shop.bench_seed[bench]
    repair = _exponential(rng, line.repair[station]) * line.repair_share[station]
    shop.breaks_at[bench] += _exponential(rng, line.between[station])
    shop.bench_seed[bench] = rng.state
    shop.spent[station, REPAIR] += repair
    return repair


@inline
def _ready(shop: Workshop, station: int, step: int) -> tuple[float, bool]:
    """When the step could start, and whether the unit gets it. If not, precedence still passes through it."""
    line, ready = shop.line, 0.0
    for at in range(line.before_at[step], line.before_at[step + 1]):
        ready = max(ready, shop.finish[line.before[at]])
    rate, operator = line.rate[step], line.operator[step]
    if rate < 1 and (rate == 0 or uniform(shop.rng) >= rate):
        shop.passed[operator] += 1
        return ready, False
    changeover = line.changeover[line.changeover_at[step] + shop.passed[operator]]
    shop.passed[operator] = 0
    shop.spent[station, WORK] += changeover
    return max(ready, shop.free[operator] + changeover), True


@inline
def _do(shop: Workshop, station: int, bench: int, step: int, start: float, fitted: bool) -> None:
    line, time = shop.line, 0.0
    if fitted:
        time = _task_time(shop, step)
        shop.spent[station, WORK] += time
        if line.tools_at[step] < line.tools_at[step + 1]:
            time += _tool_repairs(shop, station, bench, step, time)
        shop.free[line.operator[step]] = start + time
    shop.finish[step] = start + time


@inline
def work_on(shop: Workshop, station: int, bench: int, unit: int) -> float:
    """Moves `free` on, from when each operator can start on the unit to when they are done. Gives the last of those."""
    line, done = shop.line, 0.0
    group = station * line.model_count + line.order[unit]
    step = line.steps_at[group]
    while step < line.steps_at[group + 1]:
        start, fitted = _ready(shop, station, step)
        if line.paired[step]:
            facing_start, facing_fitted = _ready(shop, station, step + 1)
            if fitted and facing_fitted:
                start = facing_start = max(start, facing_start)
            _do(shop, station, bench, step + 1, facing_start, facing_fitted)
        _do(shop, station, bench, step, start, fitted)
        step += 1 + line.paired[step]
    for operator in range(line.nobody):
        done, shop.passed[operator] = max(done, shop.free[operator]), 0
    return done

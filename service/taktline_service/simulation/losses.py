"""Where a line loses: how each station spends its time, the bottleneck, and what shorter repairs would give."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from taktline.v1.plan_pb2 import Plan
from taktline.v1.simulating_pb2 import StationShares
from taktline_service.search.stop import StopCondition
from taktline_service.search.thread_pool import ThreadPool

from .estimating import Estimate, Run
from .replications import Setting
from .working import BLOCKED, OCCUPIED, REPAIR, STOPPING, TOOL_REPAIR, WORK

_MOST_TRIED = 8  # stations
_TRIAL_EFFORT = 12_000_000  # steps, for each
_REPAIR_SHARE = 0.8  # of the repair times, in a trial


def station_shares(plan: Plan, estimate: Estimate) -> Iterator[StationShares]:
    for station, spent in zip(plan.stations, (estimate.spent / estimate.time).tolist(), strict=True):
        copies, staff = max(station.copies, 1), max(sum(bool(side.tasks) for side in station.sides), 1)
        parts = [spent[WORK] / staff, spent[BLOCKED], spent[REPAIR] + spent[TOOL_REPAIR] / staff]
        # Work is counted when it is drawn, so at a station that is never idle the parts may be a hair above the whole.
        working, blocked, down = (part / max(copies, sum(parts)) for part in parts)
        yield StationShares(
            station=station.number,
            working=working,
            waiting=max(round(1 - working - blocked - down, 12), 0),
            blocked=blocked,
            down=down,
            stopping_line=spent[STOPPING],
        )


def bottleneck(setting: Setting, estimate: Estimate) -> int:
    """Counts from 0."""
    spent = estimate.spent
    busy = (spent[:, OCCUPIED] + spent[:, REPAIR]) / setting.line.copies
    return int(np.argmax(spent[:, STOPPING] if spent[:, STOPPING].any() else busy))


def repair_gains(
    setting: Setting, estimate: Estimate, seed: Sequence[int], pool: ThreadPool, stop: StopCondition
) -> Iterator[tuple[int, float]]:
    """Stations, each with the time that the line gains for a unit of time less of repairs there.

    Each is a run with shorter repairs at that station, against one without, on common random numbers.
    """

    def trial(line: Setting) -> Estimate | None:
        run = Run(line, seed, pool)
        while not stop.reason:
            run.advance()
            if (found := run.estimate()).units >= estimate.units or (found.warm and run.effort >= _TRIAL_EFFORT):
                return found
        return None

    def repairs(found: Estimate, station: int) -> float:
        return float(found.spent[station, [REPAIR, TOOL_REPAIR]].sum())

    worst = bottleneck(setting, estimate)
    down = [station for station in range(len(setting.line.copies)) if repairs(estimate, station)]
    down.sort(key=lambda station: (station != worst, -repairs(estimate, station)))
    if not down or (before := trial(setting)) is None:
        return
    for station in down[:_MOST_TRIED]:
        share = setting.line.repair_share.copy()
        share[station] = _REPAIR_SHARE
        after = trial(replace(setting, line=setting.line.replace(repair_share=share)))
        if after and (saved := repairs(before, station) - repairs(after, station)) > 0:
            yield station, min(max((before.time - after.time) / saved, 0), 1)

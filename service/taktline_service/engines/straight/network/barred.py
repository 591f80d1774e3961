"""The stations between a node's first and last that fixed equipment keeps it from."""

import numpy as np

from taktline_service.jit import IntTable, inline
from taktline_service.problem.arrays import Ints
from taktline_service.problem.compiled import Problem

from .arrays import Network, Windows


@inline
def is_barred(barred: IntTable, node: int, station: int) -> bool:
    return station < len(barred) and barred[station, node >> 6] >> (node & 63) & 1 == 1


def barred_table(problem: Problem, lot: Ints) -> Ints:
    """For each station, the bit set of the tasks that cannot be there. Tasks of one `lot` share a station."""
    length = max((max(stations) for stations in problem.allowed_stations.values()), default=0)
    table = np.zeros((length, problem.size // 64 + 1), np.int64)
    for task, stations in problem.allowed_stations.items():
        gaps = [station for station in range(min(stations), max(stations)) if station not in stations]
        for member in np.flatnonzero(lot == lot[task]).tolist():
            table[gaps, member >> 6] |= np.int64(1) << (member & 63)
    return table


def first_rows(barred: Ints, stations: int) -> Ints:
    """For exactly this many stations, so that they can be counted from the end. An empty table stays empty."""
    rows = np.zeros((stations if len(barred) else 0, barred.shape[1]), np.int64)
    rows[: len(barred)] = barred[:stations]
    return rows


def off_barred(net: Network, windows: Windows, station: Ints, luck: list[float], *, keep_precedence: bool) -> Ints:
    """Takes each node from a barred station to the nearest one before or after it, more likely the nearer.

    `luck` is from 0 to 1 for each node. With `keep_precedence`, its predecessors or successors go along.
    """
    barred, at, bound = windows.barred, station.tolist(), _bits(np.bitwise_or.reduce(windows.barred))

    def nearest(node: int, start: int, step: int) -> int:
        while node in bound and start < len(barred) and barred[start, node >> 6] >> (node & 63) & 1:
            start += step
        return start

    for node in bound:
        before, after = nearest(node, at[node], -1), nearest(node, at[node], 1)
        likely = luck[node] * (after - before) < after - at[node]
        at[node] = before if after > windows.last[node] or (before >= windows.first[node] and likely) else after
    if keep_precedence:  # either successors give way, or predecessors do
        forward = luck[-1] < 0.5
        starts, others = map(np.ndarray.tolist, (net.before_at, net.before) if forward else (net.after_at, net.after))
        step, furthest = (1, max) if forward else (-1, min)
        for node in net.nodes[::step].tolist():
            linked = (at[other] for other in others[starts[node] : starts[node + 1]])
            at[node] = nearest(node, furthest([at[node], *linked]), step)
    return np.array(at, np.int64)


def _bits(words: Ints) -> set[int]:
    return set(np.flatnonzero(np.unpackbits(words.view(np.uint8), bitorder="little")).tolist())

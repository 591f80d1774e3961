"""Favours the nodes that hold the line up, so that later stations still have many tasks to choose from.

A node is urgent when its chains of successors are nearly the longest that are left, or when a rule soon wants it or one
of its successors placed. Both are measured from the station being filled, so a long line is treated like a short one.
"""

import math

import numpy as np

from taktline_service.jit import Floats, Ints, inline

from ..network.arrays import Network
from .layer import Beam
from .open_station import is_unplaced

_NEGLIGIBLE = -6.0  # as a power of e


def deadlines(net: Network, last_station: Ints, lead: float) -> Floats:
    """When each node should be placed, if each must be `lead` stations before its successors' deadlines."""
    starts, after, due = net.after_at.tolist(), net.after.tolist(), last_station.astype(float).tolist()
    for node in net.nodes[::-1].tolist():
        for successor in after[starts[node] : starts[node + 1]]:
            due[node] = min(due[node], due[successor] - lead)
    return np.array(due)


@inline
def _favour_turns(beam: Beam) -> None:
    """Keeps the nodes on offer close together along the line, so that a blend has few to choose from."""
    params, priorities, station = beam.params, beam.priorities, beam.open_station
    done = 0.0
    for i in range(len(station.by_priority)):
        done += priorities.size[station.by_priority[i]] * (not is_unplaced(station, station.by_priority[i]))
    done /= station.capacity.cycle * station.net.side_count
    beam.blend.last_turn = done + beam.blend.params.reach
    for i in range(len(station.by_priority)):
        node = station.by_priority[i]
        late = done - priorities.turn[node] if priorities.turn[node] >= 0 else 0.0
        bonus = params.turn_bonus * min(max(late, -2 * params.turn_range), params.turn_range) * priorities.size[node]
        priorities.value[node] = priorities.plain_value[node] + bonus
        priorities.appeal[node] = priorities.plain_appeal[node] + bonus


@inline
def update_urgency(beam: Beam) -> None:
    """Sets each node's value and appeal for the next station, as seen from the parent that it has been opened after."""
    params, priorities, station = beam.params, beam.priorities, beam.open_station
    longest = 0.0
    value, appeal = priorities.plain_value, priorities.plain_appeal
    if params.turn_bonus:
        _favour_turns(beam)
        value, appeal = priorities.value, priorities.appeal
    for i in range(station.released_count[0]):
        longest = max(longest, priorities.chain[station.released[i]])
    for i in range(len(station.by_priority)):
        node = station.by_priority[i]
        by_chain = min(priorities.chain[node] - longest, 0.0) / params.chain_range
        by_rule = min(beam.station - priorities.deadline[node], 0.0) / params.deadline_range
        if max(by_chain, by_rule) > _NEGLIGIBLE:
            urgency = math.exp(by_chain) + params.deadline_weight * math.exp(by_rule)
            priorities.value[node] = value[node] + params.urgency_bonus * priorities.size[node] * urgency
            priorities.appeal[node] = appeal[node] + params.urgency_appeal * station.capacity.cycle * urgency
    beam.steps += len(station.by_priority) >> 7

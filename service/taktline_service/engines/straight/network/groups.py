"""The together and apart rules."""

from taktline_service.jit import Ints, Record, inline, subroutine

from .arrays import Network, Places

APART, BY_OPERATOR = 1, 2  # the bits of a group's kind


class Groups(Record):
    group_at: Ints  # the groups of each task
    group: Ints
    member_at: Ints  # the tasks of each group
    member: Ints
    kind: Ints  # [group]
    next_tied: Ints  # [node]: a ring through the nodes that must share its station


@subroutine
def _task_clashes(groups: Groups, places: Places, task: int) -> int:
    count, station, side = 0, places.station, places.side
    for i in range(groups.group_at[task], groups.group_at[task + 1]):
        group = groups.group[i]
        kind = groups.kind[group]
        for k in range(groups.member_at[group], groups.member_at[group + 1]):
            other = groups.member[k]
            if other != task and station[other] >= 0:
                shared = station[other] == station[task] and (kind & BY_OPERATOR == 0 or side[other] == side[task])
                count += shared == (kind & APART != 0)
    return count


@inline
def clashes(net: Network, groups: Groups, places: Places, node: int) -> int:
    """With how many placed tasks the node breaks a rule."""
    if len(groups.kind) == 0:
        return 0
    partner = net.partner[node]
    return _task_clashes(groups, places, node) + (_task_clashes(groups, places, partner) if partner >= 0 else 0)

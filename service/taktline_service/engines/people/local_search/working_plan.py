"""A staffed plan on a fixed number of stations that may break any rule, and what that costs.

A *place* is one side of one station: 2 * station + side. It has a *seat* for each copy that a station may have.
"""

from taktline_service.jit import Floats, Ints, IntTable, Record, inline, subroutine, width
from taktline_service.jit.rng import Rng
from taktline_service.jit.vectors import VECTOR_SIZE, read, repeat, total, write

from ...straight.network.arrays import Network, Places, Windows, usable_sides
from ...straight.network.barred import is_barred
from ...straight.network.fit import Capacity, overload
from ...straight.network.groups import Groups
from ...straight.network.timing import Schedule, append, remove
from ...straight.network.tools import ToolUse
from ..skill_table import SkillTable, dress, slowest_of


class Prices(Record):
    """In ticks of overload."""

    fault: float  # of a broken rule, before its node's weight
    work: float = 0.0  # of a tick of work, which draws tasks to those who are fast at them
    move: float = 0.0
    unevenness: float = 0.0


class Change(Record):
    """The log of one move, from which it can be undone."""

    node: Ints
    source: Ints
    seat: IntTable  # [exchange, 2]: the seats, or the negative number of a person who has none
    touched: Ints  # places
    cost: Floats  # [place], after the move; so are the next two
    overload: Ints
    unable: Ints
    mark: Ints  # [place]: whether it is touched
    held: Ints  # nodes, for whoever lists some
    nodes: int = 0
    exchanges: int = 0
    places: int = 0
    price: float = 0.0  # of the change in all that is not an operator's own cost
    faults: int = 0
    moves: int = 0


class StaffedPlan(Record):
    net: Network  # its own copy, whose times and amounts are rewritten for whoever has a task
    skills: SkillTable
    groups: Groups
    windows: Windows
    capacity: Capacity
    schedule: Schedule
    load: Schedule  # its first row is an operator's work with no wait and no changeover
    room: IntTable  # one row: the cycle time on each model
    tools: ToolUse
    current: Places  # in the starting plan
    prices: Prices
    change: Change
    rng: Rng
    lead: Ints  # [task]: its node
    places: Places
    following: Ints  # a ring through each place's tasks, and its head at `tasks + place`
    preceding: Ints
    key: Floats  # [node]: a station takes its nodes in this order, as far as precedence allows
    sequence: Ints  # of the station that was last timed
    waiting: Ints  # [node]: 1 while its station is put in order
    copies: Ints  # [station]
    spare_copies: int  # how many more the stations may have
    team: IntTable  # [place, seat]
    seat_of: Ints  # [person]: seats * place + seat, or -1
    cost: Floats  # [place]
    overload: Ints  # [place]
    unable: Ints  # [place]: its tasks that its people cannot do
    penalty: Floats  # [person]: the price of a tick of their overload
    weight: Floats  # [node]: a factor on the price of its faults
    suspects: Ints  # nodes near a fault
    best: IntTable  # [3, node]: station, side and rank in the best valid plan seen
    best_team: IntTable
    max_moves: int
    moves: int
    timed: bool = False  # otherwise waits and changeovers are left out
    faults: int = 0
    unevenness: float = 0.0
    suspect_count: int = 0
    has_best: bool = False
    best_moves: int = 0
    best_cost: float = 0.0
    steps: int = 0
    reweigh_at: int = 0


@inline
def place_of(plan: StaffedPlan, task: int) -> int:
    return 2 * plan.places.station[task] + plan.places.side[task]


@inline
def head_of(plan: StaffedPlan, place: int) -> int:
    return len(plan.lead) + place


@inline
def node_faults(plan: StaffedPlan, node: int) -> tuple[int, float]:
    """The arcs and the rules on its place that a node breaks, and their weight, which grows with the distance."""
    net, windows, station = plan.net, plan.windows, plan.places.station
    here, own = station[node], plan.weight[node]
    count = max(windows.first[node] - here, 0) + max(here - windows.last[node], 0)
    count += is_barred(windows.barred, node, here)
    count += 1 - (usable_sides(net, node, windows.open_sides[here]) >> plan.places.side[node] & 1)
    weight = count * own
    for i in range(net.before_at[node], net.before_at[node + 1]):
        gap = station[net.before[i]] - here
        if gap > 0:
            count, weight = count + 1, weight + (own + plan.weight[net.before[i]]) * (gap + 1) / 4
    for i in range(net.after_at[node], net.after_at[node + 1]):
        gap = here - station[net.after[i]]
        if gap > 0:
            count, weight = count + 1, weight + (own + plan.weight[net.after[i]]) * (gap + 1) / 4
    return count, weight


@inline
def slowness_at(plan: StaffedPlan, task: int, place: int) -> float:
    """That of the slowest person there, or 0 if any cannot do the task."""
    slowest = plan.skills.slowness[plan.team[place, 0], task]
    for seat in range(1, plan.copies[place >> 1]):
        other = plan.skills.slowness[plan.team[place, seat], task]
        slowest = max(slowest, other) if slowest and other else 0.0
    return slowest


@inline
def _take_on(plan: StaffedPlan, task: int, place: int) -> None:
    """Gives the network the task's times and amounts at this place, and adds them to the load."""
    net, load = plan.net, plan.load
    dress(plan.skills, net, task, slowest_of(plan.skills, plan.team[place], plan.copies[place >> 1], task))
    for at in range(0, width(net.time), VECTOR_SIZE):
        write(load.free, 0, at, read(load.free, 0, at) + read(net.time, task, at))
    for column in range(width(net.amounts)):
        load.sums[0, column] += net.amounts[task, column]


@subroutine
def _unevenness(plan: StaffedPlan, place: int) -> float:
    """The place's part in the square of the smoothness, in cycles."""
    skills, head, copies, squares = plan.skills, head_of(plan, place), plan.copies[place >> 1], 0.0
    for model in range(width(skills.real)):
        idle, task = float(copies), plan.following[head]
        while task != head:
            idle -= skills.real[task, model] * slowness_at(plan, task, place)
            task = plan.following[task]
        squares += skills.shares[model] * idle * idle
    return squares / copies


@inline
def weigh_load(plan: StaffedPlan, place: int) -> float:
    """Notes in the change what the place costs if nobody waits or changes over."""
    load, change, head, unable, weight = plan.load, plan.change, head_of(plan, place), 0, 0.0
    for at in range(0, width(load.free), VECTOR_SIZE):
        write(load.free, 0, at, repeat(0))
    for column in range(width(load.sums)):
        load.sums[0, column] = 0.0
    load.copies[0], task = plan.copies[place >> 1], plan.following[head]
    while task != head:
        slowness = slowness_at(plan, task, place)
        if not slowness:
            unable, weight = unable + 1, weight + plan.weight[plan.lead[task]]
        _take_on(plan, task, place)
        task = plan.following[task]
        plan.steps += 1
    work = repeat(0)
    for at in range(0, width(load.free), VECTOR_SIZE):
        work = work + read(load.free, 0, at)
    over = overload(plan.capacity, load, 0, plan.room, 0)
    cost = plan.penalty[plan.team[place, 0]] * over + plan.prices.fault * weight + plan.prices.work * total(work)
    if plan.prices.unevenness:
        cost += plan.prices.unevenness * _unevenness(plan, place)
    change.cost[place], change.overload[place], change.unable[place] = cost, over, unable
    return cost


@subroutine
def put_in_order(plan: StaffedPlan, station: int) -> int:
    """Writes the station's nodes into the sequence by their keys, each behind its predecessors. Returns how many."""
    net, nodes, count = plan.net, plan.sequence, 0
    for place in range(2 * station, 2 * station + 2):
        task = plan.following[head_of(plan, place)]
        while task != head_of(plan, place):
            if plan.lead[task] == task:
                at, plan.waiting[task] = count, 1
                while at and plan.key[nodes[at - 1]] > plan.key[task]:
                    nodes[at], at = nodes[at - 1], at - 1
                nodes[at], count = task, count + 1
            task = plan.following[task]
    for position in range(count):
        at, missing = position - 1, 1
        while missing:
            at, missing = at + 1, 0
            for i in range(net.before_at[nodes[at]], net.before_at[nodes[at] + 1]):
                missing += plan.waiting[net.before[i]]
        node = nodes[at]
        for later in range(at, position, -1):
            nodes[later] = nodes[later - 1]
        nodes[position], plan.waiting[node] = node, 0
    return count


@subroutine
def weigh_waits(plan: StaffedPlan, station: int) -> float:
    """Adds what waits and changeovers cost to both sides' loads, which were just weighed. Returns that part."""
    schedule, change, count, added = plan.schedule, plan.change, put_in_order(plan, station), 0.0
    for depth in range(count):
        append(schedule, depth, plan.sequence[depth], plan.places.side[plan.sequence[depth]])
    for depth in range(count):
        remove(schedule, plan.sequence[depth])
    for side in range(plan.net.side_count):
        place, over = 2 * station + side, overload(plan.capacity, schedule, 2 * count + side, plan.room, 0)
        cost = plan.penalty[plan.team[place, 0]] * (over - change.overload[place])
        change.cost[place], change.overload[place], added = change.cost[place] + cost, over, added + cost
    plan.steps += 4 * count
    return added

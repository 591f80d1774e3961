"""The line and one open station, as this engine's kernels see them.

A *slot* is where a task is appended: an operator of the station, numbered as `Operators` does, or on a U a leg.
"""

import numpy as np

from taktline_service.engines.straight.network.changeovers import ChangeoverTable, new_changeover_table
from taktline_service.engines.straight.network.lists import packed, pairs_of
from taktline_service.jit import Floats, FloatTable, Ints, IntTable, Record
from taktline_service.problem import NONE, Problem
from taktline_service.problem.terms.mix import ALL_UNITS

# The kinds of group. `WHOLE` is a together rule or a scarce tool: only so many stations may have its tasks.
WHOLE, ONE_OPERATOR, APART, APART_OPERATORS = range(4)


class Tasks(Record):
    size: int
    crew: int  # the slots on each side
    is_u: bool
    crossing: int
    time: IntTable  # [person * size + task, model]; one person on a line without people
    able: IntTable  # [person, task]
    needs: Ints
    machine: Ints
    cure: Ints
    sides: Ints
    partner: Ints
    link_at: Ints  # [task]: its predecessors; [size + task]: its successors
    link: Ints
    space_at: Ints
    space: Ints  # 2 * space, plus 1 if the task only blocks it
    group_at: Ints
    group: Ints
    group_kind: Ints
    uses: IntTable  # [task, limit]
    amounts: Ints
    has_pace_terms: bool  # more than the last finish decides whether an operator keeps pace
    changeovers: ChangeoverTable
    variance: Floats
    skipped: Floats  # [task]: the share of units that lack it
    shares: FloatTable  # [demand, model]; no rows without an overrun


class Station(Record):
    """The first fields are the question, and the others the load so far."""

    tasks: Tasks
    number: int
    cycle: int
    window: int
    open_slots: int  # a mask
    allowed: Ints  # [task]: whether it may be here
    waiting: IntTable  # [0, task]: its unplaced predecessors; [1, task]: its unplaced successors
    cured: IntTable  # [task, model]: when all is cured up to and with it, on the line's clock
    person: Ints  # [slot]

    count: int
    busy_slots: int
    order: Ints  # the tasks, as appended
    slots: Ints  # [task]: a mask; 0 if it is not here
    done: IntTable  # [task, model]: when its successors here may start
    free: IntTable  # [slot, model]
    first: IntTable  # [slot, model]: the first task appended, or NONE
    last: IntTable
    variance: FloatTable  # [slot, model]
    spare: FloatTable  # [slot, model]
    used: IntTable  # [slot, limit]
    taken: IntTable  # [as `Tasks.space`, model]: until when
    group_slots: Ints
    group_count: Ints

    # For a task that is being tried, and in the second row for its partner.
    start: IntTable  # [2, model]
    duration: IntTable
    chosen: Ints  # masks
    ends: Floats  # [model]


def groups_of(problem: Problem) -> list[tuple[tuple[int, ...], int, int]]:
    """The tasks, the kind, and the stations that may have them."""
    groups = [(group.tasks, ONE_OPERATOR if group.by_operator else WHOLE, 1) for group in problem.together]
    groups += [(tool.tasks, WHOLE, tool.stations) for tool in problem.terms.tools]
    return groups + [(tasks, APART + by_operator, problem.size) for tasks, by_operator in problem.apart]


def new_tasks(problem: Problem) -> Tasks:
    terms, size, groups = problem.terms, problem.size, groups_of(problem)
    nothing, skills, mix = np.zeros(size, np.int64), terms.skills, terms.mix
    link_at, link = packed(np.vstack([problem.arcs[:, ::-1], problem.arcs + np.array([size, 0])]), 2 * size)
    uses = [
        (task, 2 * number + blocks)
        for number, space in enumerate(terms.spaces)
        for blocks, users in enumerate((space.occupiers, space.blockers))
        for task in users
    ]
    space_at, space = packed(pairs_of(uses), size)
    group_at, group = packed(pairs_of([(task, at) for at, (tasks, *_) in enumerate(groups) for task in tasks]), size)
    is_u, models = terms.crossing is not None, problem.times.shape[1]
    return Tasks(
        size=size,
        crew=2 if is_u else problem.operators.crew,
        is_u=is_u,
        crossing=terms.crossing or 0,
        time=np.ascontiguousarray(skills.times.reshape(-1, models) if skills else problem.times),
        able=skills.usable.astype(np.int64) if skills else np.ones((1, size), np.int64),
        needs=terms.crew.needs if terms.crew else nothing + 1,
        machine=nothing if terms.machine is None else terms.machine,
        cure=nothing if terms.cure is None else terms.cure,
        sides=problem.sides,
        partner=problem.partner,
        link_at=link_at,
        link=link,
        space_at=space_at,
        space=space,
        group_at=group_at,
        group=group,
        group_kind=np.array([kind for _, kind, _ in groups], np.int64),
        uses=np.array([limit.uses for limit in terms.limits], np.int64).reshape(-1, size).T.copy(),
        amounts=np.array([limit.amount for limit in terms.limits], np.int64),
        has_pace_terms=bool(is_u or mix or terms.changeovers or terms.variance is not None),
        changeovers=new_changeover_table(terms.changeovers),
        variance=np.zeros(size) if terms.variance is None else terms.variance,
        skipped=1 - mix.take_rate / ALL_UNITS if mix else np.zeros(size),
        shares=np.array([demand.shares for demand in mix.demands] if mix else [], float).reshape(-1, models),
    )


def new_station(problem: Problem, tasks: Tasks) -> Station:
    size, models, slots = problem.size, problem.times.shape[1], problem.side_count * tasks.crew

    def ints(*shape: int) -> Ints:
        return np.zeros(shape, np.int64)

    return Station(
        tasks=tasks,
        number=0,
        cycle=0,
        window=0,
        open_slots=0,
        allowed=ints(size),
        waiting=ints(2, size),
        cured=ints(size, models),
        person=ints(slots),
        count=0,
        busy_slots=0,
        order=ints(size),
        slots=ints(size),
        done=ints(size, models),
        free=ints(slots, models),
        first=ints(slots, models) + NONE,
        last=ints(slots, models) + NONE,
        variance=np.zeros((slots, models)),
        spare=np.zeros((slots, models)),
        used=ints(slots, len(tasks.amounts)),
        taken=ints(2 * len(problem.terms.spaces), models),
        group_slots=ints(len(tasks.group_kind)),
        group_count=ints(len(tasks.group_kind)),
        start=ints(2, models),
        duration=ints(2, models),
        chosen=ints(2),
        ends=np.zeros(models),
    )

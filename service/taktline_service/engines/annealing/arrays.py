"""The line as the annealer sees it.

A *slot* is where a station's task is done: an operator, numbered as `Operators` does, or on a U a leg. Of a pair, one
task *leads*: it stands for both in a station's order, and the other is timed with it. A *team* is the people of
one operator: one person, or one for each copy of a bench.
"""

from collections.abc import Sequence

import numpy as np

from taktline_service.engines.straight.network.changeovers import ChangeoverTable, new_changeover_table
from taktline_service.engines.straight.network.lists import packed, pairs_of
from taktline_service.jit import Floats, FloatTable, Ints, IntTable, Record
from taktline_service.jit.vectors import padded
from taktline_service.problem import NONE, Problem
from taktline_service.problem.pace import benches_at
from taktline_service.problem.terms.mix import ALL_UNITS

# The kinds of group. Those that are `TOGETHER` may be at only so many stations: one, or as many as have their tool.
TOGETHER, ONE_OPERATOR, APART, APART_OPERATORS = range(4)


class Tasks(Record):
    size: int
    crew: int  # the slots on each side
    slots: int  # of a station
    is_u: bool
    crossing: int
    has_people: bool
    time: IntTable  # [team * size + task, model]; the standard time where they cannot do it
    able: IntTable  # [team, task]
    team_size: Ints
    benches: Ints  # [leader]
    has_benches: bool
    needs: Ints
    machine: Ints  # on a U, nobody waits for it
    cure: Ints
    has_cures: bool
    usable: Ints  # [task]: the slots on its sides
    follower: Ints  # [task]: the other task of the pair that it leads, or NONE
    leader: Ints  # [task]: itself, unless it follows
    link_at: Ints  # [task]: its predecessors; [size + task]: its successors
    link: Ints
    # Even lists of the predecessors that it waits for, and at least one space, so that a processor can guess the loops.
    awaited_at: Ints
    awaited: Ints
    lead_link_at: Ints  # the same between leaders
    lead_link: Ints
    space_at: Ints
    space: Ints  # 2 * space, plus 1 if the task only blocks it
    space_count: int
    space_bits: Ints  # [leader]: two tasks with no bit in common share no space
    has_rules: bool  # something is asked of a task's place, or it has a home
    first_station: Ints
    last_station: Ints
    barred_row: Ints  # [task]: its row of `barred`
    barred: IntTable  # [row, station]: whether it may not be there; past the last column, it may
    home: Ints  # [task]: its station in the starting plan, or NONE
    home_slots: Ints  # [task]: those that it must keep to be no move
    home_side: Ints  # [task]: the slots within which it must stay for that
    group_at: Ints  # [task]: its groups; [size + group]: its tasks
    group: Ints
    group_kind: Ints
    group_stations: Ints
    uses: IntTable  # [task, limit]
    amounts: Ints
    has_pace_terms: bool  # more than the last finish decides whether an operator keeps pace
    changeovers: ChangeoverTable
    variance: Floats
    skipped: Floats  # [task]: the share of units that lack it
    demands: FloatTable  # [demand, model]; no rows without an overrun
    shares: Floats  # [model]
    counts_idle_operators: bool  # in smoothness


def new_tasks(problem: Problem, teams: Sequence[tuple[int, ...]]) -> Tasks:
    terms, size, models = problem.terms, problem.size, problem.reserved.shape[1]
    skills, mix, is_u, everyone = terms.skills, terms.mix, terms.crossing is not None, np.arange(size)
    nothing, crew = np.zeros(size, np.int64), 2 if is_u else problem.operators.crew
    leader = np.where(problem.partner == NONE, everyone, np.minimum(everyone, problem.partner))
    link_at, link = _both_ways(problem.arcs, size, size)
    lead_link_at, lead_link = _both_ways(np.unique(leader[problem.arcs], axis=0), size, size)
    space_uses, space_bits = _space_uses(problem), nothing.copy()
    awaited = problem.arcs[: 0 if is_u else None, ::-1]
    waits = np.bincount(awaited[:, 0], minlength=size)
    awaited_at, awaited = _filled_up(awaited, np.where(waits, waits % 2, 2), size)
    space_count = 0 if is_u else len(terms.spaces)
    spaceless = np.bincount(space_uses[:, 0], minlength=size) == 0
    space_at, space = _filled_up(space_uses, spaceless * (space_count > 0), 2 * space_count + 1)
    np.bitwise_or.at(space_bits, leader[space_uses[:, 0]], 1 << space_uses[:, 1] // 2 % 62)
    groups = _groups(problem)
    members = pairs_of([(number, task) for number, (tasks, *_) in enumerate(groups) for task in tasks])
    group_at, group = _both_ways(members, size, len(groups))
    barred_row, barred = _barred(problem)
    home_slots, home_side = _homes(problem, crew)
    (times, able), benches = _skills(problem, teams), benches_at(problem, problem.longest_cycle)
    return Tasks(
        size=size,
        crew=crew,
        slots=problem.side_count * crew,
        is_u=is_u,
        crossing=terms.crossing or 0,
        has_people=skills is not None,
        time=padded(times.reshape(-1, models)),
        able=able,
        team_size=np.array([*map(len, teams)], np.int64),
        benches=np.maximum(benches, np.where(problem.partner == NONE, 1, benches[problem.partner])),
        has_benches=terms.benches is not None,
        needs=terms.crew.needs if terms.crew else nothing + 1,
        machine=nothing if terms.machine is None else terms.machine,
        cure=nothing if terms.cure is None else terms.cure,
        has_cures=terms.cure is not None,
        usable=slots_on(problem.usable_sides, crew),
        follower=np.where(leader == everyone, problem.partner, NONE),
        leader=leader,
        link_at=link_at,
        link=link,
        awaited_at=awaited_at,
        awaited=awaited,
        lead_link_at=lead_link_at,
        lead_link=lead_link,
        space_at=space_at,
        space=space,
        space_count=space_count,
        space_bits=space_bits,
        has_rules=bool(skills or groups or problem.current_length or problem.ruled_stations)
        or problem.last_station.min() < problem.max_stations - 1,
        first_station=problem.first_station,
        last_station=problem.last_station,
        barred_row=barred_row,
        barred=barred,
        home=problem.current_station,
        home_slots=home_slots,
        home_side=home_side,
        group_at=group_at,
        group=group,
        group_kind=np.array([kind for _, kind, _ in groups], np.int64),
        group_stations=np.array([stations for *_, stations in groups], np.int64),
        uses=np.array([limit.uses for limit in terms.limits], np.int64).reshape(-1, size).T.copy(),
        amounts=np.array([limit.amount for limit in terms.limits], np.int64),
        has_pace_terms=bool(mix or terms.changeovers or terms.variance is not None or terms.limits),
        changeovers=new_changeover_table(terms.changeovers),
        variance=np.zeros(size) if terms.variance is None else terms.variance,
        skipped=1 - mix.take_rate / ALL_UNITS if mix else np.zeros(size),
        demands=np.array([demand.shares for demand in mix.demands] if mix else [], float).reshape(-1, models),
        shares=problem.shares if models > 1 else np.ones(1),
        counts_idle_operators=terms.crew is None,
    )


def _skills(problem: Problem, teams: Sequence[tuple[int, ...]]) -> tuple[Ints, Ints]:
    """By team and task: the times, and whether all can do it."""
    if (skills := problem.terms.skills) is None or not teams:
        return problem.reserved, np.ones((1, problem.size), np.int64)
    able = np.array([skills.able[list(team)].all(axis=0) for team in teams], np.int64)
    times = np.where(able[:, :, None], [skills.times[list(team)].max(axis=0) for team in teams], problem.times)
    return times if problem.reserved.shape == problem.times.shape else times.max(axis=2), able


def slots_on(sides: Ints, crew: int) -> Ints:
    """From masks of sides to masks of slots."""
    return ((sides & 1) | (sides >> 1) << crew) * ((1 << crew) - 1)


def _both_ways(pairs: Ints, seconds: int, firsts: int) -> tuple[Ints, Ints]:
    """For each value of the second column its firsts, and after those, for each first its seconds."""
    return packed(np.vstack([pairs[:, ::-1], pairs + np.array([seconds, 0])]), seconds + firsts)


def _filled_up(pairs: Ints, lacking: Ints, filler: int) -> tuple[Ints, Ints]:
    tasks = np.repeat(np.arange(len(lacking)), lacking)
    return packed(np.vstack([pairs, np.column_stack([tasks, 0 * tasks + filler])]), len(lacking))


def _space_uses(problem: Problem) -> Ints:
    """On a U one operator does a station's tasks in turn, so none is in another's way."""
    return pairs_of(
        [
            (task, 2 * number + blocks)
            for number, space in enumerate(problem.terms.spaces if problem.terms.crossing is None else ())
            for blocks, users in enumerate((space.occupiers, space.blockers))
            for task in users
        ]
    )


def _groups(problem: Problem) -> list[tuple[tuple[int, ...], int, int]]:
    """The tasks, the kind, and the stations that may have them. On a U, a station is one operator."""
    has_operators = problem.terms.crossing is None
    groups = [(group.tasks, TOGETHER, 1) for group in problem.together]
    groups += [(tool.tasks, TOGETHER, tool.stations) for tool in problem.terms.tools]
    groups += [(tasks, ONE_OPERATOR, 0) for tasks, by_operator in problem.together if by_operator and has_operators]
    return groups + [(tasks, APART + (by_operator and has_operators), 0) for tasks, by_operator in problem.apart]


def _barred(problem: Problem) -> tuple[Ints, Ints]:
    rows = {stations: row for row, stations in enumerate(set(problem.allowed_stations.values()), 1)}
    barred, barred_row = (
        np.ones((len(rows) + 1, problem.ruled_stations + 1), np.int64),
        np.zeros(problem.size, np.int64),
    )
    barred[0] = 0
    for stations, row in rows.items():
        barred[row, list(stations)] = 0
    barred_row[list(problem.allowed_stations)] = [rows[stations] for stations in problem.allowed_stations.values()]
    return barred_row, barred


def _homes(problem: Problem, crew: int) -> tuple[Ints, Ints]:
    if problem.current_leg is not None:
        return np.zeros(problem.size, np.int64), np.where(problem.current_leg == NONE, 3, problem.current_leg + 1)
    side = problem.current_side
    numbers = np.zeros(problem.size, np.int64) if problem.current_crew is None else problem.current_crew
    return numbers, slots_on(np.where(side == NONE, 3, side + 1), crew)

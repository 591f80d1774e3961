"""Works out what each team needs for each task, and what the beam takes that to cost."""

from itertools import combinations, islice

import numpy as np

from taktline_service.jit.vectors import padded
from taktline_service.problem.arrays import Floats, Ints

from ...straight.network.bit_sets import members_of
from ...straight.network.graph import Graph
from ...straight.network.lists import packed
from ...straight.network.resources import resources_at
from ..guesses import likely_stations, stand_ins
from ..skill_table import SkillTable
from .layer import Workload
from .params import LOADS_DECIDE, PassParams

_TEAMS_PER_SKILL = 15
_MOST_TEAMS = 500  # of one size
_TIGHTEST_FIRST = 6  # the power of how full a resource is, by which it counts in a size


def _teams(skills: SkillTable, benches: Ints, rng: np.random.Generator) -> tuple[Ints, Ints]:
    """Their members, and where those of each size begin. Larger ones are the fastest who share a skill, and any."""
    able, most = skills.slowness > 0, int(benches.max())
    teams: list[tuple[int, ...]] = [(person,) for person in range(len(able))]
    team_at = [0, 0, len(able)]
    for copies in range(2, most + 1):
        found: dict[tuple[int, ...], None] = {}
        if copies in benches:
            tasks = [
                *np.flatnonzero(benches == copies),
                *rng.permutation(np.unique(able, axis=1, return_index=True)[1]),
            ]
            groups = [sorted(np.flatnonzero(able[:, task]), key=skills.slowness[:, task].__getitem__) for task in tasks]
            groups[1:1] = [list(rng.permutation(np.flatnonzero(able.any(axis=1)))[:copies]) for _ in able]
            for group in groups:
                some = islice(combinations(group[: copies + 4], copies), _TEAMS_PER_SKILL)
                found |= dict.fromkeys(tuple(sorted(map(int, team))) for team in some)
        teams += list(found)[:_MOST_TEAMS]
        team_at.append(len(teams))
    return np.array([team + team[-1:] * (most - len(team)) for team in teams]), np.array(team_at)


def _needs(
    graph: Graph, skills: SkillTable, cycle: int, teams: tuple[Ints, Ints], fill: float
) -> tuple[Ints, Ints, Ints, Floats]:
    """By team, task and resource; the capacities; the same by task, with its benches; and the weights of a size."""
    problem, (members, team_at) = graph.problem.standard, teams
    assert problem is not None
    models = problem.reserved.shape[1]
    if LOADS_DECIDE.covers(problem.features):
        capacity = np.full(models, cycle)
        return skills.time.reshape(*skills.slowness.shape, -1)[:, :, :models], capacity, capacity, np.ones(models)
    resources, copies = resources_at(problem, cycle), np.repeat(np.arange(len(team_at) - 1), np.diff(team_at))
    slowness = skills.slowness[members].max(axis=1) / copies[:, None]
    need = resources.need * np.where(resources.per_copy, slowness[:, :, None], 1)
    most = resources.capacity * np.where(resources.per_copy, resources.most_copies, 1)
    fullness = resources.need.sum(axis=0) / resources.capacity
    weights = (fullness / fullness.max()) ** _TIGHTEST_FIRST * cycle / resources.capacity
    capacity = resources.capacity * np.where(resources.per_copy, fill, 1)
    need = np.where(need <= resources.capacity, np.minimum(need, capacity), need)
    return need.astype(np.int64), capacity.astype(np.int64), most, weights


def new_workload(
    graph: Graph,
    skills: SkillTable,
    cycle: int,
    stations: int,
    start: Ints | None,
    params: PassParams,
    rng: np.random.Generator,
) -> Workload:
    """`start` is the partial plan that the pass goes on from."""
    task_words = graph.problem.size // 64 + 1
    problem, benches, people = graph.problem, graph.resources(cycle).benches, len(skills.slowness)
    members, team_at = _teams(skills, benches, rng)
    need, capacity, most, weights = _needs(graph, skills, cycle, (members, team_at), params.fill)
    room = float(capacity @ weights)
    size = np.where((skills.slowness[members] > 0).all(axis=1) & (need <= most).all(axis=2), need @ weights, -1.0)
    cost = own = size[:people]
    if params.homing:
        left = own.copy()
        if start is not None:
            left[members_of(start[task_words:], people)] = left[:, members_of(start, problem.size)] = -1
        cost = own * (1 + params.homing * stand_ins(left, benches, room, likely_stations(graph, stations, rng), rng))
    if params.typical or params.haste:
        typical = own.sum(axis=0, where=own >= 0) / np.maximum((own >= 0).sum(axis=0), 1)
        onwards = graph.chain_lengths(backward=bool(params.backward > 0.5))[graph.lead]
        cost = (cost + params.typical * typical) * (1 + params.haste * onwards / max(onwards.max(), 1))
    able = np.argwhere(own.T >= 0)
    ranked_at, ranked = packed(able[np.argsort(cost[able[:, 1], able[:, 0]], kind="stable")], problem.size)
    tools = np.zeros(problem.size, np.int64)
    for number, tool in enumerate(problem.terms.tools):
        tools[graph.lead[list(tool.tasks)]] |= 1 << number % 63
    return Workload(
        members=members,
        team_at=team_at,
        benches=benches,
        tools=tools,
        need=padded(need.reshape(-1, need.shape[2])),
        capacity=padded(capacity[None]),
        size=size,
        cost=np.ascontiguousarray(cost),
        fastest=own.min(axis=0, where=own >= 0, initial=np.inf),
        markup=1 + params.homing,
        room=room,
        ranked_at=ranked_at,
        ranked=ranked,
        blend=np.array(params.blend, float),
        scarcity=params.scarcity,
        copy_price=params.copy_price,
        urgency=params.urgency,
        burden=params.burden,
        people_at=task_words,
        owed_at=task_words + people // 64 + 1,
    )

"""Simulated annealing of a whole line with given stations and operators, until nothing runs over or breaks a rule."""

import math

from taktline_service.jit import Floats, Ints, Record, inline, kernel, subroutine
from taktline_service.jit.rng import below, uniform

from .judging import is_move, judge, scatter
from .proposals import Proposal, added_moves, carry_out, likely_growth, propose, push, trade_tails
from .working_plan import (
    ENDS,
    EXCESS,
    EXTRA_COPIES,
    MOVES,
    UNEVENNESS,
    WorkingPlan,
    end_trial,
    keep_figures,
    set_station,
    sort_by_start,
    take_back,
    touch,
)

_SWAP_CHANCE, _TAIL_CHANCE, _PUSH_CHANCE = 0.7, 0.01, 0.001
_POSITION_TRIES = 10
_COPY = 10  # broken rules that a bench's copy too many counts as


class Best(Record):
    """The valid plan with the fewest moves, or the most even one."""

    value: float = math.inf
    station: Ints
    slots: Ints
    rank: Ints
    team: Ints


class Annealing(Record):
    """Prices are in ticks of excess."""

    plan: WorkingPlan
    proposal: Proposal
    best: Best
    weight: Floats  # [station]: of its excess
    group_weight: Floats
    idle_teams: Ints
    max_moves: int
    max_extra_copies: int
    enough: float = 0.0  # a value that ends the annealing
    # See `Settings`.
    end_price: float = 0.0
    broken_price: float = 0.0
    move_price: float = 0.0
    uneven_price: float = 0.0
    focus: float = 0.0
    choosing_chance: float = 0.0
    reordering_chance: float = 0.0
    staying_chance: float = 0.0
    team_chance: float = 0.0
    steps: int = 0
    moves: int = 0
    extra_copies: int = 0
    unevenness: float = 0.0
    broken_count: int = 0  # of the stations with any excess
    troubled: Ints  # those, and where moves have a price, the ones with a moved task
    troubled_count: int = 0
    troubled_at: Ints  # [station]: its place in `troubled`, plus 1
    scattered: Ints  # [group]
    scattered_count: int = 0


@inline
def _penalty(annealing: Annealing, station: int, excess: float) -> float:
    return annealing.weight[station] * (excess + annealing.broken_price * (excess > 0))


@inline
def _cost(annealing: Annealing, station: int, row: int) -> float:
    figures = annealing.plan.figures
    cost = annealing.end_price * figures[row, ENDS] + annealing.uneven_price * figures[row, UNEVENNESS]
    return cost + _penalty(annealing, station, figures[row, EXCESS])


@inline
def _line_cost(annealing: Annealing, moves: float, extra_copies: float) -> float:
    beyond_caps = max(moves - annealing.max_moves, 0.0) + _COPY * max(extra_copies - annealing.max_extra_copies, 0.0)
    return annealing.move_price * moves + annealing.plan.rule_price * beyond_caps


@inline
def _likely_saving(annealing: Annealing, station: int) -> float:
    """The most that a change to the station is likely to save."""
    plan = annealing.plan
    saving = _penalty(annealing, station, plan.figures[station, EXCESS]) + annealing.end_price * 3 * plan.rule_price
    return saving + 2 * annealing.move_price + annealing.uneven_price * plan.figures[station, UNEVENNESS]


@subroutine
def _judge_touched(annealing: Annealing, allowed: float, chooses: bool) -> float:
    """Returns how much more they cost, or gives up once that must be more than is allowed."""
    plan, growth, moves, at = annealing.plan, 0.0, float(annealing.moves), 0
    copies = float(annealing.extra_copies)
    while at < plan.touched_count:
        for later in range(at + 1, plan.touched_count if plan.tasks.has_cures else 0):  # they act down the line
            if plan.touched[later] < plan.touched[at]:
                plan.touched[at], plan.touched[later] = plan.touched[later], plan.touched[at]
        station = plan.touched[at]
        judge(plan, station, chooses, annealing.uneven_price > 0)
        growth += _cost(annealing, station, plan.stations + station) - _cost(annealing, station, station)
        moves += plan.figures[plan.stations + station, MOVES] - plan.figures[station, MOVES]
        copies += plan.figures[plan.stations + station, EXTRA_COPIES] - plan.figures[station, EXTRA_COPIES]
        at += 1
        is_last = at + 1 == plan.touched_count and not (
            plan.tasks.has_cures or annealing.scattered_count or annealing.extra_copies > annealing.max_extra_copies
        )
        if is_last and growth - _likely_saving(annealing, plan.touched[at]) > allowed:
            return math.inf
    return (
        growth + _line_cost(annealing, moves, copies) - _line_cost(annealing, annealing.moves, annealing.extra_copies)
    )


@subroutine
def _rescatter(annealing: Annealing) -> float:
    """Brings the groups of the touched stations' tasks up to date. Returns how much more they cost."""
    plan, tasks, growth = annealing.plan, annealing.plan.tasks, 0.0
    for touched in range(plan.touched_count if len(annealing.scattered) else 0):
        for position in range(plan.count[plan.touched[touched]]):
            task = plan.order[plan.touched[touched], position]
            while task >= 0:
                for at in range(tasks.group_at[task], tasks.group_at[task + 1]):
                    change = scatter(plan, tasks.group[at]) - annealing.scattered[tasks.group[at]]
                    annealing.scattered[tasks.group[at]] += change
                    annealing.scattered_count += change
                    growth += change * annealing.group_weight[tasks.group[at]] * plan.rule_price
                task = tasks.follower[task]
    return growth


@inline
def _note_trouble(annealing: Annealing, station: int) -> None:
    at, figures = annealing.troubled_at[station], annealing.plan.figures[station]
    if figures[EXCESS] > 0 or figures[MOVES] * annealing.move_price > 0:
        if not at:
            annealing.troubled[annealing.troubled_count] = station
            annealing.troubled_count += 1
            annealing.troubled_at[station] = annealing.troubled_count
    elif at:
        annealing.troubled_count -= 1
        last = annealing.troubled[at - 1] = annealing.troubled[annealing.troubled_count]
        annealing.troubled_at[last] = at
        annealing.troubled_at[station] = 0


@inline
def _keep_if_best(annealing: Annealing) -> None:
    plan, best = annealing.plan, annealing.best
    if annealing.broken_count or annealing.scattered_count or annealing.moves > annealing.max_moves:
        return
    if annealing.extra_copies > annealing.max_extra_copies:
        return
    value = annealing.move_price * annealing.moves + annealing.uneven_price * annealing.unevenness
    if value < best.value * (1 - 1e-9):
        best.value = value
        for task in range(plan.tasks.size):
            best.station[task], best.slots[task] = plan.station[task], plan.slots[task]
        for station in range(plan.stations):
            for position in range(plan.count[station]):
                best.rank[plan.order[station, position]] = position
        for row in range(len(plan.team)):
            best.team[row] = plan.team[row]


@subroutine
def _accept(annealing: Annealing) -> None:
    plan = annealing.plan
    for at in range(plan.touched_count):
        station = plan.touched[at]
        trial, kept = plan.figures[plan.stations + station], plan.figures[station]
        annealing.moves += int(trial[MOVES] - kept[MOVES])
        annealing.extra_copies += int(trial[EXTRA_COPIES] - kept[EXTRA_COPIES])
        annealing.broken_count += int(trial[EXCESS] > 0) - int(kept[EXCESS] > 0)
        annealing.unevenness += trial[UNEVENNESS] - kept[UNEVENNESS]
        keep_figures(plan, station)
        sort_by_start(plan, station)
        _note_trouble(annealing, station)
    end_trial(plan)
    _keep_if_best(annealing)


@subroutine
def _reject(annealing: Annealing) -> None:
    take_back(annealing.plan)
    _rescatter(annealing)
    if annealing.plan.cures_changed:
        _judge_touched(annealing, math.inf, False)
    end_trial(annealing.plan)


@inline
def _decide(annealing: Annealing, allowed: float, chooses: bool) -> bool:
    is_accepted = _judge_touched(annealing, allowed, chooses) + _rescatter(annealing) <= allowed
    if is_accepted:
        _accept(annealing)
    else:
        _reject(annealing)
    return is_accepted


@inline
def _any_task(annealing: Annealing) -> int:
    plan, rng = annealing.plan, annealing.proposal.rng
    if annealing.troubled_count and uniform(rng) < annealing.focus:
        station = annealing.troubled[below(rng, annealing.troubled_count)]
        return plan.order[station, below(rng, plan.count[station])]
    return plan.tasks.leader[below(rng, plan.tasks.size)]


@inline
def _likely_cost(annealing: Annealing, station: int) -> float:
    excess = annealing.plan.figures[station, EXCESS]
    likely = excess + likely_growth(annealing.proposal, station)
    return _penalty(annealing, station, likely) - _penalty(annealing, station, excess)


@inline
def _try_tasks(annealing: Annealing, allowed: float) -> None:
    plan, proposal, rng = annealing.plan, annealing.proposal, annealing.proposal.rng
    task, chooses = _any_task(annealing), uniform(rng) < annealing.choosing_chance
    stays = annealing.staying_chance > 0 and uniform(rng) < annealing.staying_chance
    is_moved = annealing.moves > 0 and is_move(plan.tasks, task, plan.station[task], plan.slots[task])
    is_new = annealing.move_price > 0 and (is_moved or plan.tasks.home[task] < 0)
    homewards = is_moved and below(rng, 3) == 0
    if not propose(
        proposal, task, uniform(rng) < _SWAP_CHANCE / (1 + 2 * (annealing.move_price > 0)), homewards, stays
    ):
        return
    origin, target = plan.station[task], proposal.station
    reorders = origin == target and proposal.slots == plan.slots[task] and not (is_new and proposal.other < 0)
    if reorders and uniform(rng) > annealing.reordering_chance:
        return
    tries = 1
    if not (chooses or annealing.scattered_count or annealing.extra_copies > annealing.max_extra_copies):
        growth = _likely_cost(annealing, target)
        growth += annealing.move_price * added_moves(proposal) if annealing.move_price > 0 else 0.0
        if origin != target:
            growth += _likely_cost(annealing, origin)
        if growth > allowed:
            return
        if origin != target and growth < 0 < annealing.move_price and added_moves(proposal) > 0:
            tries = _POSITION_TRIES  # it is rare that loads promise a gain worth a move
    for _ in range(tries):
        carry_out(proposal)
        if _decide(annealing, allowed, chooses):
            return


@inline
def _trade_teams(annealing: Annealing, row: int, other: int) -> None:
    """Between two slots, where those past the line's last stand for the people who are left over."""
    plan, idle = annealing.plan, other - len(annealing.plan.team)
    team = plan.team[row]
    plan.team[row] = plan.team[other] if idle < 0 else annealing.idle_teams[idle]
    if idle < 0:
        plan.team[other] = team
    else:
        annealing.idle_teams[idle] = team
    if plan.tasks.is_u:
        plan.team[row ^ 1] = plan.team[row]
        if idle < 0:
            plan.team[other ^ 1] = team


@inline
def _try_teams(annealing: Annealing, allowed: float) -> None:
    plan, rng, slots = annealing.plan, annealing.proposal.rng, annealing.plan.tasks.slots
    row = plan.station[_any_task(annealing)] * slots + below(rng, slots)
    other = below(rng, len(plan.team) + len(annealing.idle_teams))
    for each in (row, other):
        if each < len(plan.team) and not plan.open_slots[each // slots] >> each % slots & 1:
            return
    touch(plan, row // slots)
    touch(plan, (other if other < len(plan.team) else row) // slots)
    _trade_teams(annealing, row, other)
    if _judge_touched(annealing, allowed, False) <= allowed:
        _accept(annealing)
    else:
        _trade_teams(annealing, row, other)
        _reject(annealing)


@inline
def _take_stock(annealing: Annealing) -> None:
    plan = annealing.plan
    for station in range(plan.stations):
        for position in range(plan.count[station]):
            task = plan.order[station, position]
            while task >= 0:
                set_station(plan, task, station)
                task = plan.tasks.follower[task]
        touch(plan, station)
    _decide(annealing, math.inf, False)


@kernel
def anneal_line(annealing: Annealing, work: int, temperature: float) -> None:
    """Takes steps and times tasks, `work` of both together. It ends sooner with a plan that is good enough."""
    plan, rng = annealing.plan, annealing.proposal.rng
    end = annealing.steps + plan.timed + work
    if not annealing.steps:
        _take_stock(annealing)
        annealing.steps = 1
    while annealing.steps + plan.timed < end and annealing.best.value > annealing.enough:
        annealing.steps += 1
        allowed = -temperature * math.log(uniform(rng))
        kind = uniform(rng)
        if kind < _PUSH_CHANCE:
            if push(annealing.proposal, _any_task(annealing), 2 * below(rng, 2) - 1):
                _decide(annealing, allowed, False)
        elif kind < _PUSH_CHANCE + _TAIL_CHANCE:
            if trade_tails(annealing.proposal, _any_task(annealing)):
                _decide(annealing, allowed, False)
        elif plan.tasks.has_people and 1 - kind < annealing.team_chance:
            _try_teams(annealing, allowed)
        else:
            _try_tasks(annealing, allowed)

"""The tuned constants of the default search. A pair is a range to draw from, unless it says more.

Work is counted in *steps* of a kernel, and temperatures and prices in cycles.
"""

from dataclasses import dataclass

from ..branching.search import BACKWARD, FORWARD, NARROWER


@dataclass(frozen=True)
class SearchParams:
    step_seconds: float = 2e-7  # roughly; only budgets depend on it
    slice_steps: int = 10_000  # between two looks at the clock
    generation_steps: int = 200_000
    set_up_steps: int = 2_000  # what starting an attempt costs in Python
    population: int = 12
    later_goal_share: float = 0.08  # of a goal that ranks after the first open one
    ending: float = 0.93  # of the time or the generations; the later goals then get `ending_share`
    ending_share: float = 2.0
    polishing_generations: int = 12  # of smoothing, for a line with an overrun whose goal does not include it
    patience: int = 800_000  # steps per task without a smoother plan, on a line of `typical_tasks`
    typical_tasks: int = 60
    notable: float = 0.999  # a plan is smoother when it is below this share of the last


@dataclass(frozen=True)
class SeedingParams:
    first_size: float = 4.0  # loads tried at each station
    growth: float = 4.0  # from one round of passes to the next
    long_line: int = 1_500  # tasks; there is time for only a few passes over more, and the last should get most of it
    long_line_growth: float = 16.0
    trial_share: float = 0.06  # of the time left, for a round on such a line once both directions are tried
    overhead_tasks: int = 250  # on such a line, each so many make a pass dearer by one load at each station
    least_part: int = 120  # stations for each thread that shares the last pass; each seam wastes about one
    blending_trial: tuple[int, float] = 12, 1_000  # stations, and the size of the two passes that are compared on them
    blending_lead: float = 0.01  # in the work that they place, from which on blending is kept
    blending_steps: int = 130_000  # for each station; with less time, a blended pass could seldom go back
    first_blended_size: float = 750
    blended_growth: float = 2.0
    least_steps: int = 20_000  # a shorter pass costs more to set up than to run, so its round is left out
    new_cycle_steps: int = 500  # the same per task, where each pass needs the bounds for another cycle time
    notable_gain: float = 0.003  # of the cycle time
    round_steps: int = 1_000_000  # a round tries as many strategies as fit in this
    rank_noise: float = 0.6  # so that a strategy that did badly is still tried at times
    time_share: float = 0.85  # of the time left, at most, for one pass
    near: float = 0.2  # stations; a plan that misses its aim by less is worth annealing at once
    near_steps: int = 500_000  # for that, at most
    mending_steps: int = 2_000  # per task, for a pass that missed a node's last station
    mending_share: float = 1.0  # of the pass's own steps, at most, or the passes would never grow
    late_urgency: float = 0.52  # the bonus that passes tend to while they miss the stations that rules ask for
    urgency_change: tuple[float, float] = 0.15, 0.4  # of the way back after a pass in time, and to it after a late one


@dataclass(frozen=True)
class BacktrackingParams:
    """Work is in stations."""

    remembered: int = 20  # stations, whose median work is the usual
    least_stations: int = 4  # that tell it
    slack: float = 0.015  # by which a station may have less, and be full enough
    shortfall: float = 0.04  # beyond that, over the last stations, from which on a pass is given up
    distance: int = 4  # stations to go back, at most
    distance_growth: int = 2  # with each failure
    effort_growth: float = 1.0  # with each failure: of the most by which a try's size is multiplied
    most_effort: float = 12.0
    lasting_effort: float = 1.5  # a try with more ends after a stretch
    stretch: int = 8  # stations past the place
    least_progress: int = 2  # stations; more than that puts a place behind
    failures_before_empty_sides: int = 7  # they cost stations, which going back does not
    empty_sides_chance: float = 0.5
    empty_sides_effort: float = 2.0
    most_empty_sides: int = 4  # in one try
    uneven_price: tuple[float, float] = 7, 14  # in such a try, as is the next
    operator_price: tuple[float, float] = 0.5, 0.85
    patience: float = 0.5  # of the spare time, for one place
    finishing_share: float = 0.12  # of the time, for a last pass over the whole line
    least_finishing_steps: int = 1_000_000


@dataclass(frozen=True)
class SparingParams:
    span: tuple[int, int] = 2, 9  # stations that are repacked
    size: tuple[float, float] = 200, 800  # of the pass, times the root of the number of attempts


@dataclass(frozen=True)
class RepairParams:
    steps: int = 1_000  # per task, for the first attempt
    growth: float = 0.7  # the power of the number of attempts
    hottest: float = 0.04
    # On a long, tight line, heat spreads overload faster than it is mended, so some runs stay cold.
    colder: tuple[float, float] = 0.7, 1.6  # powers of ten, at most, on a short and on a long line
    short_line: int = 20  # stations
    cooling: float = 0.4  # over one attempt
    move_price: tuple[float, float] = 3, 8  # times the temperature
    capped_move_price: tuple[float, float] = 0.05, 0.25  # when moves are only a cap
    population_chance: float = 0.7  # of starting from a member rather than the best plan
    closing_noise: float = 0.4  # log-normal, in choosing the sides to leave unstaffed


@dataclass(frozen=True)
class RebalancingParams:
    size: int = 60  # times the square of the number of passes
    first_price: float = 0.3  # of a move: as high as still lets the plan fit
    price_range: tuple[float, float] = 0.01, 2.0
    price_change: tuple[float, float] = 0.6, 1.5  # after a pass that did not fit, and one that did
    chained: tuple[float, float] = 0, 0.6
    repair_steps: int = 500  # per task


@dataclass(frozen=True)
class RelocatingParams:
    """Temperatures are in moves."""

    steps: int = 300  # per task, for the first attempt
    growth: float = 0.3  # the power of the number of attempts
    rounds: int = 100  # of an attempt; the penalties adapt after each
    splice_rounds: int = 10
    fresh_chance: float = 0.25  # of starting from the starting plan, not the best so far
    fresh_attempts: int = 3  # the first ones all do
    mending_moves: float = 12.0  # a guess at what a broken station will cost
    own_chance: float = 0.7  # of going on with a broken plan that promises fewer moves than the best valid one
    caution: tuple[float, float] = -0.5, 0.7  # the power of the last penalty that the others begin with
    broken_share: float = 0.05  # of the stations, that such an attempt may leave broken without raising the penalty
    stretch: tuple[int, int] = 5, 20  # stations
    move_price: tuple[float, float] = -1.3, -0.9  # powers of ten of a cycle, times the root of the number of models
    arc_price: tuple[float, float] = 0.2, 0.5  # moves, for each end of a broken arc
    hot: tuple[float, float] = 0.15, 0.35
    cold: float = 0.1
    first_penalty: float = 8.0  # the least factor on what is broken, at the end of the first attempt
    penalty_range: tuple[float, float] = 2, 3_000
    penalty_change: tuple[float, float] = 0.75, 2.5  # after an attempt that ended with nothing broken, and otherwise
    focus: float = 0.5
    reorder_tries: int = 30


@dataclass(frozen=True)
class BreakoutParams:
    """Relocating with low penalties that rise fast where they are needed, for when stations may be inserted."""

    chance: float = 0.8
    one_sided_chance: float = 0.4  # the same where none may, on a line whose tasks can go far
    reach: int = 20  # stations
    penalty: float = 2.0  # the least, at the end of an attempt
    growth: float = 1.4  # of a penalty in each round, while what it is on stays broken
    rounds: int = 150  # at most, after the cooling


@dataclass(frozen=True)
class NumberingParams:
    fresh_chance: float = 0.4  # of choosing the insertions anew, not as a good plan does
    all_chance: float = 0.7  # of inserting as many stations as there is room for
    extra_chance: float = 0.2  # of removing one more, to insert it elsewhere
    base: float = 0.3  # stations of overload that count as spread evenly over the line
    trouble: float = 1.0  # the same for the stations that earlier tries left broken
    noise: float = 0.3  # log-normal
    shift: int = 2  # stations
    shift_chance: float = 0.4
    trial_chance: float = 0.7  # that relocating tries a numbering from the starting plan, not the best plan so far
    jump_chance: float = 0.25  # of taking an insertion anywhere, rather than shifting it
    first_tries: int = 8  # numberings that are mostly chosen anew, before the best are varied
    restart_chance: float = 0.1  # of choosing anew after that
    best_chance: float = 0.35  # of taking the best numbering, else the next best, and so on
    again_chance: float = 0.3  # of trying it as it is
    broken_cost: float = 1.5  # moves, for each station that a plan leaves broken


@dataclass(frozen=True)
class SmoothingParams:
    steps: int = 100  # per task, times the square of the number of attempts
    most_steps: int = 6_000
    first_temperatures: tuple[float, float] = 1e-4, 1e-5  # at the start and at the end
    short_line: int = 12  # stations; only a short line finds its way back from being melted
    melting_chance: float = 0.97
    melted_stations: tuple[int, int] = 4, 6
    melting_steps: tuple[float, float] = 300, 900  # per task
    melting: tuple[float, float] = 0.035, 0.08
    melting_pressure: float = 0.12  # by how much an overload's penalty grows at a time
    reorder_tries: int = 10
    leeway: float = 1.025  # melting goes on from a plan that is less smooth than the best by this factor, at most
    after_melting: float = 0.003
    warming: tuple[float, float] = -3.7, -1.7  # powers of ten
    cooling: float = 30
    uneven_price: tuple[float, float] = 0.7, 2.5
    focus: float = 0.8


@dataclass(frozen=True)
class OutputParams:
    stations: tuple[int, int] = 3, 9  # that are annealed together
    steps: int = 1_000  # per task
    hot: tuple[float, float] = -2.5, -1.6  # powers of ten
    cooling: float = 0.03
    price: tuple[float, float] = 1, 5  # of the launch order's overload for each unit, beside a miss of the rules
    uneven_price: float = 0.02
    focus: float = 0.5
    pressure: float = 0.3  # high, or a tight stretch would never be valid again


@dataclass(frozen=True)
class ProvingParams:
    first_effort: float = 0.1  # in CP-SAT's deterministic time
    no_lp_share: float = 0.8  # of each effort, for a try without the LP: far quicker where timing decides, not loads
    effort_seconds: float = 5.0  # roughly, for a unit of that
    growth: float = 3.0  # after an attempt that decides nothing
    doubt: float = 1.7  # and the next one counts as this much dearer
    core_growth: float = 5.0  # after one whose cores raised the bound on moves; each starts afresh, so few are best
    load_seconds: float = 0.5  # loading CP-SAT takes about this long, so a shorter search does without it
    cover_effort: float = 0.2  # for the bound on moves
    head_start: int = 1_500  # steps per task that the other methods get first
    changeover_share: float = 0.15  # of that share, since changeovers make the model large and weak
    most_share: float = 4.0  # of the time, beside seeding's 1
    most_tasks: int = 400  # with rules or a starting plan
    most_free_tasks: int = 100  # it decides nothing on a longer line that no rule narrows
    most_smoothed_tasks: int = 24


@dataclass(frozen=True)
class BranchingParams:
    first_steps: int = 100_000  # of a tree
    growth: float = 1.5  # after an attempt that decides nothing
    weighing_share: float = 0.3  # of a tree's steps, for the weights before it
    directions: tuple[int, ...] = NARROWER, FORWARD, NARROWER, NARROWER, BACKWARD  # in turn
    strides: tuple[float, ...] = 0.5, 0.15, 0  # in turn: of the way from the best cycle to its bound
    size_bonus: tuple[float, float] = -0.3, 0.7  # powers of ten of the share of a station that may be idle
    task_price: tuple[float, float] = -3.3, -2.5  # powers of ten of a station; it saves the short tasks for last
    tree_weight_bonus: tuple[float, float] = -0.8, 0.3  # powers of ten
    visit_children: tuple[float, float] = 0.8, 1.5  # powers of ten
    noise: float = 0.05  # log-normal, on the order in which loads are listed
    bytes_per_step: int = 200  # more than a tree can fill
    most_bytes: tuple[int, int] = 128 << 20, 16 << 20  # on each of the first two threads, and on each other one
    most_tree_tasks: int = 400  # on a longer line the beam finds better plans, and no tree ends
    most_weighed_tasks: int = 5_000
    telling: float = 0.5  # stations beyond the work bound, from which on the weights guide the beam
    weight_bonus: tuple[float, float] = -0.3, 0.4  # powers of ten, beside 1 for a task's time
    share: float = 2.0  # of the time, beside seeding's 1
    long_line_share: float = 0.5  # the same for the weights alone
    relaxed_share: float = 0.2  # and where the bins leave something out and so can only refute


SEARCH, SEEDING, SPARING, REPAIR = SearchParams(), SeedingParams(), SparingParams(), RepairParams()
RELOCATING, BREAKOUT, NUMBERING = RelocatingParams(), BreakoutParams(), NumberingParams()
REBALANCING, SMOOTHING, PROVING = RebalancingParams(), SmoothingParams(), ProvingParams()
BACKTRACKING, BRANCHING, OUTPUT = BacktrackingParams(), BranchingParams(), OutputParams()

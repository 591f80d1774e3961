"""Puts a conflict into a sentence, with its reason where a bound shows one."""

from bisect import bisect_left
from itertools import permutations

from taktline._station_names import station_label
from taktline_service.problem import NO_LIMIT, NONE
from taktline_service.problem.features import STRAIGHT, valid_for
from taktline_service.problem.phrases import SIDE_NAMES, count, listing, some_tasks, station_cap
from taktline_service.problem.terms import statement

from ..bounds.confined import overfull
from ..bounds.contradictions import contradiction
from .equipment import no_station_left
from .term_reasons import TERM_REASONS, at_cycle, lone_misfits, task_over_limit, with_terms
from .trial import MAX_MOVES, STATIONS, Trial

_MOST_RULES_TO_PROBE = 8


@valid_for(STRAIGHT, otherwise="no plan can meet the line's requirements together")
def describe(trial: Trial) -> str:
    """`trial` is proven to have no plan."""
    if not trial.requirements:
        return lone_misfits(trial)
    if reason := task_over_limit(trial):
        return reason
    if MAX_MOVES in trial.requirements:
        return _over_cap(trial, [MAX_MOVES], "moves")
    if caps := [each for each in trial.requirements if each == STATIONS or _is_cap(trial, each)]:
        return _over_cap(trial, caps, "stations")
    for find in (no_station_left, _wrong_side, _wrong_order, _split_pair, *TERM_REASONS, _too_early, _no_room):
        if reason := find(trial):
            return f"{_statements(trial)}, but {reason}"
    these = "this" if len(trial.requirements) == 1 else "these rules together"
    return f"{_statements(trial)}, but no plan{at_cycle(trial)} can meet {these}{with_terms(trial)}"


def _is_cap(trial: Trial, index: int) -> bool:
    return index >= 0 and trial.request.line.rules[index].HasField("max_stations")


def _statements(trial: Trial) -> str:
    sentences = [statement(rule, trial.request.line.station_names) for rule in trial.rules.values()]
    if STATIONS in trial.requirements:
        sentences.append(station_cap(trial.problem.max_stations))
    return listing(sentences, rest="more rules apply")


def _over_cap(trial: Trial, caps: list[int], field: str) -> str:
    rest = trial.without(caps)
    if field == "moves":
        allowed, judge, most = trial.problem.max_moves, trial, trial.problem.size
    else:
        allowed, judge, most = trial.problem.max_stations, rest, rest.limits.stations
    # Whatever the bisection does, the value just below its answer is refuted.
    above = range(allowed + 1, most)
    needed = above.start + bisect_left(
        above, True, key=lambda value: not judge.bounds.refutes(judge.limits._replace(**{field: value}))
    )
    given = f"{_statements(rest)}, so " if rest.requirements else ""
    limit = f"only {allowed} {'is' if allowed == 1 else 'are'}" if allowed else "none is"
    needs = f"the line needs at least {count(needed, field[:-1])}{at_cycle(trial)}{with_terms(trial)}"
    return f"{given}{needs}, but {limit} allowed"


def _wrong_side(trial: Trial) -> str | None:
    problem = trial.problem
    for index, task in enumerate(trial.request.line.tasks):
        if not problem.sides[index] and task.side:
            return f"task {task.id} can only be done on {SIDE_NAMES[task.side]}"
        if not problem.sides[index] or problem.first_station[index] > problem.last_station[index]:
            return "a task has only one place"
    return None


def _wrong_order(trial: Trial) -> str | None:
    problem, graph = trial.problem, trial.bounds.graph
    ranged = ((problem.first_station > 0) | (problem.last_station < NO_LIMIT)).nonzero()[0].tolist()
    for one, other in permutations(ranged[:_MOST_RULES_TO_PROBE], 2):
        word, bit = divmod(int(graph.lead[other]), 64)
        follows = int(trial.bounds.closures(trial.limits.cycle)[0].followers[graph.lead[one], word]) >> bit & 1
        if follows and problem.first_station[one] > problem.last_station[other]:
            return f"task {problem.task_ids[other]} cannot be at an earlier station than task {problem.task_ids[one]}"
    return None


def _split_pair(trial: Trial) -> str | None:
    problem, sides = trial.problem, trial.bounds.graph.sides
    for task, other in enumerate(problem.partner.tolist()):
        if other != NONE and (not sides[task] or problem.first_station[task] > problem.last_station[other]):
            pair = some_tasks([problem.task_ids[each] for each in sorted((task, other))])
            return f"{pair} are a synchronous pair, and cannot then face each other"
    return None


def _too_early(trial: Trial) -> str | None:
    for index, rule in list(trial.rules.items())[:_MOST_RULES_TO_PROBE]:
        task, last = rule.pin.task or rule.station_range.task, rule.pin.station or rule.station_range.last_station
        if not last:
            continue
        rest = trial.without([index])
        windows = rest.bounds.windows(rest.limits.cycle, rest.limits.stations)
        if windows and (first := int(windows.first[rest.problem.task_ids.index(task)]) + 1) > last:
            if rest.requirements:
                station = station_label(trial.request.line.station_names, first)
                return f"the other rules leave task {task} no place before station {station}{at_cycle(trial)}"
            return f"it and its predecessors need at least {first} stations{at_cycle(trial)}"
    return None


def _no_room(trial: Trial) -> str | None:
    graph, cycle = trial.bounds.graph, trial.limits.cycle
    windows = trial.bounds.windows(cycle, trial.limits.stations)
    if windows is None:
        return None
    if reason := contradiction(graph, cycle, windows):
        return reason + at_cycle(trial)
    return (
        f"that leaves more work than fits there{at_cycle(trial)}{with_terms(trial)}"
        if overfull(graph, cycle, windows)
        else None
    )

"""Bounds from where tasks can be: benches, groups that are kept apart, and chains of precedence."""

from collections.abc import Iterator
from operator import add

from taktline.v1 import explanation_pb2 as api
from taktline.v1.explanation_pb2 import StationExplanation
from taktline.v1.line_pb2 import SCOPE_OPERATOR
from taktline_service.problem import NO_LIMIT, NONE
from taktline_service.problem.phrases import count, listing, some_tasks
from taktline_service.problem.terms import statement
from taktline_service.problem.terms.equipment import station_lists

from .case import Case


def rule_bounds(case: Case) -> Iterator[StationExplanation]:
    problem, benches = case.problem, case.resources.benches
    if (most := int(benches.max())) > 1:
        task = problem.task_ids[benches.argmax()]
        message = f"task {task} needs {most} benches, and each counts as a station"
        yield StationExplanation(cause=api.BOUND_CAUSE_BENCHES, stations=most, tasks=[task], message=message)
    if problem.first_station.any():
        yield _held_back(case, int(problem.first_station.argmax()))
    for index in case.rules(lambda rule: rule.apart.tasks) if problem.apart else ():
        rule = case.line.rules[index]
        stations = -(-len(rule.apart.tasks) // (problem.side_count if rule.apart.scope == SCOPE_OPERATOR else 1))
        yield StationExplanation(
            cause=api.BOUND_CAUSE_RULE,
            stations=stations,
            tasks=rule.apart.tasks,
            rule_indexes=[index],
            message=f"{statement(rule, case.line.station_names)}, which takes {count(stations, 'station')}",
        )


def _held_back(case: Case, task: int) -> StationExplanation:
    """For a task that a rule keeps from the first station."""
    name, station = case.problem.task_ids[task], int(case.problem.first_station[task]) + 1
    firsts = {index: stations[0] for index, tasks, stations in station_lists(case.line) if name in tasks}
    for index in case.rules(lambda rule: name == (rule.pin.task or rule.station_range.task)):
        firsts[index] = case.line.rules[index].pin.station or case.line.rules[index].station_range.first_station
    # Lists of stations may put it further down together than any one rule does.
    indexes = [index for index in sorted(firsts) if firsts[index] == station][:1] or sorted(firsts)
    message = listing([statement(case.line.rules[index], case.line.station_names) for index in indexes])
    if any(case.line.rules[index].HasField("fixed_tool") for index in indexes):
        message += f", and task {name} needs it"
    return StationExplanation(
        cause=api.BOUND_CAUSE_RULE,
        stations=station,
        tasks=[name],
        rule_indexes=indexes,
        message=message,
    )


def chain_bound(case: Case) -> Iterator[StationExplanation]:
    """One chain, filled into stations as tightly as its times allow."""
    problem = case.problem
    window = int(problem.terms.window(case.cycle * int(case.resources.benches.max())))
    chain, stations = _longest_chain(case, window)
    if len(chain) < 2:
        return
    ids, sums = [problem.task_ids[task] for task in chain], problem.reserved[chain].sum(axis=0)
    model = case.model(int(sums.argmax()))
    bound = _held_back(case, chain[0]) if stations[0] else StationExplanation()
    needed = stations[-1] - stations[0] + 1
    text = (
        f"{some_tasks(ids)} must follow one another, and take {case.time(int(sums.max()))}"
        f"{f' on {model}' * bool(model)}: {count(needed, 'station')} at {case.time(window)} each"
    )
    if needed > -(-sums.max() // window):
        opening = [task for task, at, before in zip(ids[1:], stations[1:], stations, strict=False) if at > before]
        text += f", since no task is split and a new station must begin at {listing(opening)}"
    yield StationExplanation(
        cause=api.BOUND_CAUSE_PRECEDENCE,
        stations=stations[-1] + 1,
        model=model,
        tasks=ids,
        rule_indexes=bound.rule_indexes,
        message=f"{bound.message}, and from there {text}, so {stations[-1] + 1} in all" if stations[0] else text,
    )


def _longest_chain(case: Case, window: int) -> tuple[list[int], list[int]]:
    """Its tasks and the earliest station of each. A task continues the chain that has come furthest."""
    problem, net = case.problem, case.bounds.graph.plain
    starts, preds, times = net.pred_at.tolist(), net.pred.tolist(), problem.reserved.tolist()
    ruled, previous, loads = problem.first_station.tolist(), [NONE] * problem.size, list(times)
    reached = [(0, 0)] * problem.size  # the station, and the highest load there
    for task in problem.order.tolist():
        station = ruled[task]
        before = max(preds[starts[task] : starts[task + 1]], key=reached.__getitem__, default=NONE)
        if before != NONE and reached[before][0] >= station:
            previous[task], station, joined = before, reached[before][0], list(map(add, loads[before], times[task]))
            if max(joined) > window:
                station += 1
            else:
                loads[task] = joined
        reached[task] = station, max(loads[task])
    chain = [max(range(problem.size), key=reached.__getitem__)]
    while previous[chain[-1]] != NONE:
        chain.append(previous[chain[-1]])
    return chain[::-1], [reached[task][0] for task in reversed(chain)]


def window_bound(case: Case, stations: int) -> Iterator[StationExplanation]:
    """One task, with all that precedes and follows it. A plan with this many stations exists."""
    problem = case.problem
    if problem.closed or (problem.last_station < NO_LIMIT).any():  # the room after a task then depends on the count
        return
    if windows := case.bounds.windows(case.cycle, stations):
        task = int((windows.first - windows.last).argmax())
        first, more = int(windows.first[task]) + 1, stations - 1 - int(windows.last[task])
        name, rules = problem.task_ids[task], ", under the rules" * case.bounds.graph.has_rules
        reach = (
            f"needs {count(first, 'station')}"
            if case.line.station_names
            else f"reaches station {first} at the earliest"
        )
        parts = [f"the work up to and with task {name} {reach}"] * (first > 1 or not more)
        parts += [f"the work from task {name} on needs {count(more, 'station')} after that task's"] * (more > 0)
        message = f"{', and '.join(parts)}{rules}: {first + more} in all"
        yield StationExplanation(cause=api.BOUND_CAUSE_PRECEDENCE, stations=first + more, tasks=[name], message=message)

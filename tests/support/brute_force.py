"""An exhaustive search for lines of up to about seven tasks. It works from the messages alone."""

from bisect import bisect_left
from functools import cache
from itertools import combinations, pairwise, permutations, product
from math import gcd, inf

from taktline.v1.line_pb2 import SCOPE_OPERATOR, SIDE_LEFT, SIDE_RIGHT, SIDE_UNSPECIFIED
from taktline.v1.solving_pb2 import (
    OBJECTIVE_CYCLE_TIME,
    OBJECTIVE_MOVES,
    OBJECTIVE_OPERATORS,
    OBJECTIVE_STATIONS,
    EvaluateRequest,
    SolveRequest,
)

SCALE = 1_000_000


def brute_force(request: SolveRequest) -> dict | None:
    """The best value of each objective but smoothness, in rank order, or None if no plan exists."""
    options, line = request.options, request.line
    source = options if options.HasField("cycle_time") or options.HasField("stations") else line
    tiny = TinyLine(request, source.stations or inf)
    moves = [OBJECTIVE_MOVES] if request.HasField("starting_plan") else []
    ranking = [OBJECTIVE_STATIONS, OBJECTIVE_OPERATORS, *moves]
    if source.HasField("cycle_time"):
        ranking = [*moves, *ranking[:2]] if source.HasField("stations") else ranking
        return _best(tiny.outcomes(round(source.cycle_time * SCALE)), ranking)

    enough = sum(max(times) for times in tiny.times.values())
    if not tiny.outcomes(enough):
        return None
    cycles = range(tiny.step, enough + 1, tiny.step)
    shortest = cycles[bisect_left(cycles, True, key=lambda cycle: bool(tiny.outcomes(cycle)))]
    return {OBJECTIVE_CYCLE_TIME: shortest / SCALE, **_best(tiny.outcomes(shortest), ranking)}


def soonest_ends(request: EvaluateRequest) -> dict:
    """When each station of a whole plan ends at the soonest, in millionths; `inf` if it cannot keep the rules."""
    tiny = TinyLine(SolveRequest(line=request.line, options={"no_sharing": request.no_sharing}), inf)
    given = {placement.task: placement for placement in request.assignment.placements}
    return {station: tiny.given_end(station, given) for station in {each.station for each in given.values()}}


def _best(outcomes, ranking):
    values = min(([outcome[objective] for objective in ranking] for outcome in outcomes), default=None)
    return values and dict(zip(ranking, values, strict=True))


class TinyLine:
    def __init__(self, request, stations):
        self.line = line = request.line
        self.times = {task.id: [round(time * SCALE) for time in task.times] for task in line.tasks}
        if request.options.no_sharing:
            self.times = {task: [max(times)] for task, times in self.times.items()}
        self.step = gcd(*(time for times in self.times.values() for time in times))
        self.before = {task.id: set(task.predecessors) for task in line.tasks}
        self.pairs = [(pair.first, pair.second) for pair in line.sync_pairs]
        sides = [SIDE_LEFT, SIDE_RIGHT] if line.two_sided else [SIDE_UNSPECIFIED]
        self.sides = {task.id: [task.side] if task.side else sides for task in line.tasks}
        self.current = {current.task: current for current in request.starting_plan.placements}
        self.max_moves = request.options.max_moves if request.options.HasField("max_moves") else inf
        named = [current.station for current in self.current.values()]
        for rule in line.rules:
            named += [rule.pin.station, rule.station_range.first_station, rule.closed_side.station]
            stations = min(stations, rule.max_stations or inf)
        self.most_stations = stations
        self.last_named = max(named, default=0)
        self.stations = min(stations, self.last_named + len(line.tasks))
        self.end = cache(self._end)
        self.fillings = cache(self._fillings)

    def outcomes(self, cycle):
        """The figures of the plans that fit the cycle time, found by filling each station in every way."""
        outcomes = []
        states = {(frozenset(self.times), 0): 0}  # the fewest operators, by the tasks left and the moves made
        for station in range(1, self.stations + 1):
            following = dict(states) if station <= self.last_named else {}
            for (left, moves), operators in states.items():
                for tasks, places, task_lists in self.fillings(left, cycle):
                    moved = moves + sum(self._moved(task, station, side) for task, side in places.items())
                    if moved <= self.max_moves and all(self._obeys(rule, station, places) for rule in self.line.rules):
                        state = (left - tasks, moved)
                        following[state] = min(operators + len(task_lists), following.get(state, inf))
            states = {state: operators for state, operators in following.items() if state[0]}
            outcomes += [
                {OBJECTIVE_STATIONS: station, OBJECTIVE_OPERATORS: operators, OBJECTIVE_MOVES: moves}
                for (left, moves), operators in following.items()
                if not left
            ]
        return outcomes

    def _fillings(self, left, cycle):
        """The sets of tasks that can come next and fit one station, with each choice of sides."""
        found = []
        for size in range(1, len(left) + 1):
            for tasks in combinations(sorted(left), size):
                rest = left.difference(tasks)
                if any(self.before[task] & rest for task in tasks):
                    continue
                if any((one in rest) != (other in rest) for one, other in self.pairs):
                    continue
                for sides in product(*(self.sides[task] for task in tasks)):
                    places = dict(zip(tasks, sides, strict=True))
                    task_lists = tuple(
                        sorted(tuple(task for task in tasks if places[task] == side) for side in set(sides))
                    )
                    facing = all(places[one] != places[other] for one, other in self.pairs if one in places)
                    if facing and self.load(task_lists) <= cycle and self.end(task_lists) <= cycle:
                        found.append((frozenset(tasks), places, task_lists))
        return found

    def load(self, task_lists):
        return max(
            sum(model) for task_list in task_lists for model in zip(*map(self.times.get, task_list), strict=True)
        )

    def _end(self, task_lists):
        """When the station ends at the soonest, over every order of each operator's tasks."""
        best, load = inf, self.load(task_lists)
        if len(task_lists) == 1:
            return load
        for orders in product(*(filter(self._may_work, permutations(task_list)) for task_list in task_lists)):
            best = min(best, max(self.model_end(orders, model) for model in range(len(self.times[task_lists[0][0]]))))
            if best == load:
                break
        return best

    def given_end(self, station, given):
        """As `_end`, over the sides and orders that keep all that the placements give."""
        tasks = [task for task in given if given[task].station == station]
        downstream = any(given[other].station > station for task in tasks for other in self.before[task])
        if downstream or station > self.most_stations or any((a in tasks) != (b in tasks) for a, b in self.pairs):
            return inf
        starts = [{} for _ in self.times[tasks[0]]]
        for task in filter(lambda task: task.id in tasks, self.line.tasks):
            for number, model in enumerate(self.line.models):
                if task.times[number] and model.name in given[task.id].starts:
                    row = starts[number % len(starts)]
                    row[task.id] = max(row.get(task.id, 0), round(given[task.id].starts[model.name] * SCALE))

        def keeps_positions(order):
            positions = [given[task].position for task in order if given[task].position]
            return positions == sorted(positions) and self._may_work(order)

        best = inf
        for sides in product(*([side for side in self.sides[task] if given[task].side in (0, side)] for task in tasks)):
            places = dict(zip(tasks, sides, strict=True))
            task_lists = [[task for task in tasks if places[task] == side] for side in set(sides)]
            facing = all(places[one] != places[other] for one, other in self.pairs if one in places)
            if (
                facing
                and self.load(task_lists) < best
                and all(self._obeys(rule, station, places) for rule in self.line.rules)
            ):
                for orders in product(*(filter(keeps_positions, permutations(task_list)) for task_list in task_lists)):
                    best = min(best, max(self.model_end(orders, model, row) for model, row in enumerate(starts)))
        return best

    def _may_work(self, order):
        """Only a shortcut: no task stands ahead of its predecessor if a model has both."""
        return not any(
            later in self.before[task] and any(map(min, self.times[task], self.times[later]))
            for task, later in combinations(order, 2)
        )

    def model_end(self, orders, model, given=()):
        """Pushes starts later until every rule holds, which never happens in a deadlock."""
        time = {task: self.times[task][model] for order in orders for task in order}
        gaps = [(other, task, time[other]) for task in time for other in self.before[task] if other in time]
        for order in orders:
            gaps += [(one, other, time[one]) for one, other in pairwise(task for task in order if time[task])]
        for one, other in self.pairs:
            if time.get(one) and time.get(other):
                gaps += [(one, other, 0), (other, one, 0)]
        start = dict.fromkeys(time, 0) | dict(given)
        for _ in range(len(time) + 1):
            settled = True
            for one, other, gap in gaps:
                if start[other] < start[one] + gap:
                    if other in given:
                        return inf
                    start[other], settled = start[one] + gap, False
            if settled:
                return max(start[task] + time[task] for task in time)
        return inf

    def _moved(self, task, station, side):
        current = self.current.get(task)
        return current is not None and (current.station != station or bool(side and current.side not in (0, side)))

    @staticmethod
    def _obeys(rule, station, places):
        kind = rule.WhichOneof("kind")
        terms = getattr(rule, kind)
        if kind == "pin" and terms.task in places:
            return terms.station in (0, station) and terms.side in (0, places[terms.task])
        if kind == "station_range" and terms.task in places:
            return terms.first_station <= station <= (terms.last_station or inf)
        if kind == "closed_side" and terms.station == station:
            return terms.side and terms.side not in places.values()
        if kind in ("together", "apart"):
            here = [places[task] if terms.scope == SCOPE_OPERATOR else 0 for task in terms.tasks if task in places]
            if kind == "apart":
                return len(set(here)) == len(here)
            return not here or (len(here) == len(terms.tasks) and len(set(here)) == 1)
        return True

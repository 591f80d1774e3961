"""The best plans of a line, found by filling each station in every way."""

from bisect import bisect_left
from fractions import Fraction
from functools import cache
from itertools import combinations
from math import ceil, gcd, inf
from operator import sub

from taktline.v1.solving_pb2 import (
    OBJECTIVE_CYCLE_TIME,
    OBJECTIVE_MOVES,
    OBJECTIVE_OPERATORS,
    OBJECTIVE_STATIONS,
    SolveRequest,
)

from .moves import stays
from .stations import SCALE, Stations, scaled


def brute_force(request: SolveRequest, cycle_time_step: float = 0, kind=None) -> dict | None:
    """The best value of each objective but smoothness, in rank order, or None if no plan exists.

    A shortest cycle time is a multiple of the step, or else of a millionth.
    """
    source = _question(request)
    tiny = (kind or TinyLine)(request, source.stations or inf)
    moves = [OBJECTIVE_MOVES] if request.HasField("starting_plan") else []
    ranking = [OBJECTIVE_STATIONS, OBJECTIVE_OPERATORS, *moves]
    if source.HasField("cycle_time"):
        ranking = [*moves, *ranking[:2]] if source.HasField("stations") else ranking
        return _best(tiny.outcomes(scaled(source.cycle_time)), ranking)
    shortest = tiny.shortest_cycle(scaled(cycle_time_step) or tiny.step())
    return shortest and {OBJECTIVE_CYCLE_TIME: shortest / SCALE, **_best(tiny.outcomes(shortest), ranking)}


def brute_force_front(request: SolveRequest, cycle_time_step: float = 0) -> list[tuple[int, float]]:
    """Each number of moves that gains something, with the fewest stations or else the shortest cycle time."""
    source, front = _question(request), []
    tiny = TinyLine(request, source.stations or inf)
    for moves in range(min(tiny.max_moves, len(tiny.current)) + 1):
        tiny.max_moves = moves
        if source.HasField("cycle_time"):
            value = min((each[OBJECTIVE_STATIONS] for each in tiny.outcomes(scaled(source.cycle_time))), default=0)
        else:
            value = (tiny.shortest_cycle(scaled(cycle_time_step) or tiny.step()) or 0) / SCALE
        if value and not (front and front[-1][1] <= value):
            front.append((moves, value))
    return front


def _question(request):
    options = request.options
    return options if options.HasField("cycle_time") or options.HasField("stations") else request.line


def _best(outcomes, ranking):
    values = min(([outcome[objective] for objective in ranking] for outcome in outcomes), default=None)
    return values and dict(zip(ranking, values, strict=True))


class TinyLine:
    def __init__(self, request, most_stations):
        self.line = line = request.line
        self.stations = Stations(line, request.options.no_sharing)
        self.current = {current.task: current for current in request.starting_plan.placements}
        self.max_moves = request.options.max_moves if request.options.HasField("max_moves") else inf
        self.renumber = request.options.renumber_stations
        named = [current.station for current in self.current.values()]
        for rule in line.rules:
            named += [rule.pin.station, rule.station_range.first_station, rule.closed_side.station]
            named += [*rule.allowed_stations.stations, *rule.fixed_tool.stations]
            most_stations = min(most_stations, rule.max_stations or inf)
        self.most_stations, self.last_named = most_stations, max(named, default=0)
        self.fillings, self.fitting = cache(self._fillings), cache(self._fitting)

    def step(self):
        """Only a shortcut: what every pace is a multiple of."""
        stations = self.stations
        if stations.overrun or stations.z or self.line.parallel or any(task.benches for task in self.line.tasks):
            return 1
        times = (time for times in stations.times.values() for time in times)
        return gcd(*times, *stations.onward.values(), *stations.back.values())

    def slowest_times(self):
        return {task: max(times) for task, times in self.stations.times.items()}

    def shortest_cycle(self, step):
        """A longer cycle time can only help, until it takes a bench from a task."""
        stations = self.stations
        changeover = max(*stations.onward.values(), *stations.back.values())
        slowest = self.slowest_times()
        enough = sum(slowest[task.id] + changeover + stations.z * task.std_dev * SCALE for task in self.line.tasks)
        benches = range(1, self.most_stations + 1) if self.line.parallel else ()
        changes = {ceil(Fraction(pace) / (count * step)) for pace in stations.alone.values() for count in benches}
        low = 1
        for high in sorted({*changes, ceil(enough / step) + 2}):
            cycles = range(low * step, high * step, step)
            if cycles and self.outcomes(cycles[-1]):
                return cycles[bisect_left(cycles, True, key=lambda cycle: bool(self.outcomes(cycle)))]
            low = max(low, high)
        return None

    def outcomes(self, cycle):
        """The figures of the plans that fit the cycle time."""
        outcomes, tools = [], tuple(rule.tool.stations for rule in self.line.rules if rule.HasField("tool"))
        # The fewest operators, by the tasks left, the moves made, the extra copies built, the tools left,
        # and the last of today's stations that has been given a new number.
        states = {(frozenset(self.stations.tasks), 0, 0, tools, 0): 0}
        for number in range(1, min(self.most_stations, self.last_named + len(self.line.tasks)) + 1):
            following = dict(states) if number <= self.last_named else {}
            for (left, moves, extra, tools, passed), operators in states.items():
                for places, task_lists, copies in self.fitting(left, cycle):
                    tools_left = tuple(map(sub, tools, self.stations.tools(places)))
                    within_caps = number + extra + copies - 1 <= self.most_stations and min(tools_left, default=0) >= 0
                    if not (within_caps and self.stations.obeys_rules(number, places)):
                        continue
                    for moved, last in self._identities(number, places, passed):
                        if moves + moved <= self.max_moves:
                            state = (left.difference(places), moves + moved, extra + copies - 1, tools_left, last)
                            following[state] = min(operators + copies * len(task_lists), following.get(state, inf))
            states = {state: operators for state, operators in following.items() if state[0]}
            outcomes += [
                {OBJECTIVE_STATIONS: number + extra, OBJECTIVE_OPERATORS: operators, OBJECTIVE_MOVES: moves}
                for (left, moves, extra, *_), operators in following.items()
                if not left
            ]
        return outcomes

    def _fitting(self, left, cycle):
        stations, found = self.stations, []
        for tasks, splits in self.fillings(left):
            copies = stations.copies(tasks, cycle)
            found += [
                (places, task_lists, copies)
                for places, task_lists in splits
                if stations.least_pace(task_lists) <= copies * cycle >= stations.best_pace(task_lists)
            ]
        return found

    def _fillings(self, left):
        """The sets of tasks that can come next, with each choice of sides."""
        stations, found = self.stations, []
        for size in range(1, len(left) + 1):
            for tasks in combinations(sorted(left), size):
                rest = left.difference(tasks)
                splits_a_pair = any((one in rest) != (other in rest) for one, other in stations.pairs)
                if not (splits_a_pair or any(stations.before[task] & rest for task in tasks)):
                    found.append((tasks, list(stations.splits(tasks, stations.sides))))
        return found

    def _identities(self, number, places, passed):
        """For each of today's stations that this one can be, or none: its moves, and the last station passed."""
        placed = [(self.current[task], side) for task, side in places.items() if task in self.current]
        if not self.renumber:
            return [(sum(not stays(current, number, side) for current, side in placed), 0)]
        homes = {current.station for current, _ in placed if current.station > passed}
        kept = [(sum(not stays(current, home, side) for current, side in placed), home) for home in homes]
        return [(len(placed), passed), *kept]

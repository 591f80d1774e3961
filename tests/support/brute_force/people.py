"""The best plans of a line with people, found by also staffing each station in every way."""

from copy import copy
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from math import floor, inf

from taktline.v1.solving_pb2 import SolveRequest

from .lines import TinyLine, brute_force
from .stations import Stations, scaled


def brute_force_with_people(request, cycle_time_step=0):
    return brute_force(request, cycle_time_step, TinyLineWithPeople)


class _Places(dict):
    """A station's tasks with their sides, and the names of those who do them."""

    names = frozenset()


class StaffedStations(Stations):
    """A person counts as a tool that one station may have, after the line's own tools."""

    def __init__(self, line, no_sharing):
        super().__init__(line, no_sharing)
        self.names = [person.name for person in line.people if not person.absent]
        self.slowness = {}
        for person in line.people:
            for at, task in enumerate(person.tasks):
                pace = Fraction(str(person.paces[at])) / 100 if person.paces else Fraction(1)
                own = person.times and Fraction(scaled(person.times[at]), max(self.times[task]))
                self.slowness[person.name, task] = own or 1 / pace
        self._timed = cache(self._with_slowness)

    def tools(self, places):
        return [*super().tools(places), *(name in places.names for name in self.names)]

    def staffings(self, task_lists, copies):
        """Each choice of a team for each operator, with the stations as they are for those teams."""
        able = [[name for name in self.names if all((name, t) in self.slowness for t in each)] for each in task_lists]
        for teams in product(*(combinations(names, copies) for names in able)):
            if len(set().union(*teams)) == copies * len(teams):
                lists = zip(task_lists, teams, strict=True)
                slowest = ((t, max(self.slowness[name, t] for name in team)) for each, team in lists for t in each)
                yield teams, self._timed(tuple(slowest))

    def _with_slowness(self, slowest):
        timed = copy(self)
        timed.times = {task: [floor(time * factor) for time in self.times[task]] for task, factor in slowest}
        timed.least_pace, timed.best_pace = cache(timed._least_pace), cache(timed._best_pace)
        return timed


class TinyLineWithPeople(TinyLine):
    def __init__(self, request, most_stations):
        stations, rationed = StaffedStations(request.line, request.options.no_sharing), SolveRequest()
        rationed.CopyFrom(request)
        for _ in stations.names:
            rationed.line.rules.add(tool={"stations": 1})
        super().__init__(rationed, most_stations)
        self.stations = stations
        if most_stations == inf and self.line.parallel and not request.options.HasField("cycle_time"):
            self.most_stations = min(self.most_stations, len(stations.names) + self.last_named)

    def step(self):
        return 1

    def slowest_times(self):
        most = max([1, *self.stations.slowness.values()])
        return {task: most * max(times) for task, times in self.stations.times.items()}

    def _fitting(self, left, cycle):
        found = []
        for tasks, splits in self.fillings(left):
            copies = self.stations.copies(tasks, cycle)
            for sides, task_lists in splits:
                for teams, timed in self.stations.staffings(task_lists, copies):
                    if timed.least_pace(task_lists) <= copies * cycle >= timed.best_pace(task_lists):
                        places = _Places(sides)
                        places.names = set().union(*teams)
                        found.append((places, task_lists, copies))
        return found

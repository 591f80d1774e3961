"""What one station can do: the timing rules and the plant's terms, in millionths."""

from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise, permutations, product
from math import ceil, inf, sqrt
from statistics import NormalDist

from taktline.v1.line_pb2 import SCOPE_OPERATOR, SIDE_LEFT, SIDE_RIGHT, SIDE_UNSPECIFIED

SCALE = 1_000_000


def scaled(number):
    return round(number * SCALE)


class Stations:
    def __init__(self, line, no_sharing):
        self.line, self.tasks = line, {task.id: task for task in line.tasks}
        self.times = {task.id: [scaled(time) for time in task.times] for task in line.tasks}
        weights = [Fraction(str(model.demand_share or 1)) for model in line.models] or [Fraction(1)]
        self.shares, self.overrun = [each / sum(weights) for each in weights], Fraction(str(line.overrun)) / 100
        others = [[Fraction(str(each.shares[model.name])) for model in line.models] for each in line.other_demands]
        self.other_shares = [[weight / sum(other) for weight in other] for other in others]
        if no_sharing:
            self.times = {task: [max(times)] for task, times in self.times.items()}
            self.shares, self.overrun = [1], 0
        self.models = range(len(self.shares))
        self.skipped = {
            task.id: 1 - Fraction(str(task.take_rate)) / 100 if task.HasField("take_rate") else 0 for task in line.tasks
        }
        self.z = NormalDist().inv_cdf(line.service_level / 100) if line.HasField("service_level") else 0
        self.onward, self.back = _changeovers(line, "times"), _changeovers(line, "return_times")
        self.changes_over = any(self.onward.values()) or any(self.back.values())
        self.before = {task.id: set(task.predecessors) for task in line.tasks}
        self.pairs = [(pair.first, pair.second) for pair in line.sync_pairs]
        sides = [SIDE_LEFT, SIDE_RIGHT] if line.two_sided else [SIDE_UNSPECIFIED]
        self.sides = {task.id: [task.side] if task.side else sides for task in line.tasks}
        self.alone = {task: self.pace([(task,)]) for task in self.tasks}
        self.least_pace, self.best_pace = cache(self._least_pace), cache(self._best_pace)

    def copies(self, tasks, cycle):
        def benches(task):
            return self.tasks[task].benches or (ceil(Fraction(self.alone[task]) / cycle) if self.line.parallel else 1)

        return max(1, *map(benches, tasks))

    def splits(self, tasks, sides):
        """Each way to give the tasks one of their sides: by task, and as each operator's tasks."""
        for chosen in product(*(sides[task] for task in tasks)):
            places = dict(zip(tasks, chosen, strict=True))
            if all(places[one] != places[other] for one, other in self.pairs if one in places):
                yield places, tuple(sorted(tuple(t for t in tasks if places[t] == side) for side in set(chosen)))

    def _least_pace(self, task_lists):
        """Only a shortcut: the pace if nobody waited or changed over."""
        return max(
            self._operator_pace(tasks, [sum(self.times[task][model] for task in tasks) for model in self.models])
            for tasks in task_lists
        )

    def _best_pace(self, task_lists):
        """Over every order of each operator's tasks."""
        best, least = inf, self.least_pace(task_lists)
        if len(task_lists) == 1 and not self.changes_over:
            return least
        for orders in product(*(filter(self.may_work, permutations(tasks)) for tasks in task_lists)):
            if (best := min(best, self.pace(orders))) == least:
                break
        return best

    def may_work(self, order):
        """Only a shortcut: no task stands ahead of its predecessor if a model has both."""
        return not any(
            later in self.before[task] and any(map(min, self.times[task], self.times[later]))
            for task, later in combinations(order, 2)
        )

    def pace(self, orders, given=None):
        """The shortest cycle that the station keeps on one bench. `given` has starts by model and task."""
        starts = [self._starts(orders, model, given[model] if given else {}) for model in self.models]
        if None in starts:
            return inf
        paces = []
        for order in orders:
            runs = [[task for task in order if self.times[task][model]] for model in self.models]
            ends = [0] * len(runs)
            for model, run in enumerate(runs):
                if run:
                    back = max(self.back[run[-1], other[0]] for other in runs if other)
                    ends[model] = starts[model][run[-1]] + self.times[run[-1]][model] + back
            paces.append(self._operator_pace(order, ends))
        return max(paces)

    def _operator_pace(self, tasks, ends):
        if self.z:
            spreads = [sqrt(sum(self.tasks[t].std_dev ** 2 for t in tasks if self.times[t][m])) for m in self.models]
            ends = [end + Fraction(self.z * spread * SCALE) for end, spread in zip(ends, spreads, strict=True)]
        if not self.overrun:  # the average is then never the larger
            return max(ends)
        spare = [sum(self.skipped[task] * self.times[task][model] for task in tasks) for model in self.models]
        average = max(
            sum(share * (end - less) for share, end, less in zip(shares, ends, spare, strict=True))
            for shares in (self.shares, *self.other_shares)
        )
        return max(max(ends) / (1 + self.overrun), average)

    def _starts(self, orders, model, given):
        """Pushes starts later until every rule holds, which never happens in a deadlock."""
        time = {task: self.times[task][model] for order in orders for task in order}
        gaps = [(other, task, time[other]) for task in time for other in self.before[task] if other in time]
        for order in orders:
            run = [task for task in order if time[task]]
            gaps += [(one, other, time[one] + self.onward[one, other]) for one, other in pairwise(run)]
        for one, other in self.pairs:
            if time.get(one) and time.get(other):
                gaps += [(one, other, 0), (other, one, 0)]
        start = dict.fromkeys(time, 0) | given
        for _ in range(len(time) + 1):
            settled = True
            for one, other, gap in gaps:
                if start[other] < start[one] + gap:
                    if other in given:
                        return None
                    start[other], settled = start[one] + gap, False
            if settled:
                return start
        return None

    def obeys_rules(self, station, places):
        """All but the caps on stations, which no one station decides."""
        return all(self._obeys(rule, station, places) for rule in self.line.rules)

    def _obeys(self, rule, station, places):
        kind = rule.WhichOneof("kind")
        terms = getattr(rule, kind)
        if kind == "pin" and terms.task in places:
            return terms.station in (0, station) and terms.side in (0, places[terms.task])
        if kind == "station_range" and terms.task in places:
            return terms.first_station <= station <= (terms.last_station or inf)
        if kind == "allowed_stations" and terms.task in places:
            return station in terms.stations
        if kind == "fixed_tool" and any(terms.name in self.tasks[task].needs for task in places):
            return station in terms.stations and station not in terms.down
        if kind == "closed_side" and terms.station == station:
            return terms.side and terms.side not in places.values()
        if kind in ("together", "apart"):
            here = [places[task] if terms.scope == SCOPE_OPERATOR else 0 for task in terms.tasks if task in places]
            if kind == "apart":
                return len(set(here)) == len(here)
            return not here or (len(here) == len(terms.tasks) and len(set(here)) == 1)
        if kind == "limit":
            uses = {task: scaled(self.tasks[task].uses.get(terms.name, 0)) for task in places}
            totals = (sum(uses[task] for task in places if places[task] == side) for side in places.values())
            return max(totals) <= scaled(terms.amount)
        return True

    def tools(self, tasks):
        """For each scarce tool, whether any of the tasks needs it."""
        names = (rule.tool.name for rule in self.line.rules if rule.HasField("tool"))
        return [any(name in self.tasks[task].needs for task in tasks) for name in names]


def _changeovers(line, field):
    walks = {(walk.to_zone, walk.from_zone): walk.time for walk in line.walks}
    walks |= {(walk.from_zone, walk.to_zone): walk.time for walk in line.walks}
    times = {(a.id, b.id): scaled(walks.get((a.zone, b.zone), 0)) for a in line.tasks for b in line.tasks}
    for row in line.set_ups:
        for other, time in zip(row.to_tasks, getattr(row, field), strict=False):
            times[row.from_task, other] += scaled(time)
    return times

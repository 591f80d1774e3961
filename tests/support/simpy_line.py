"""A line as a plain SimPy model, with a process for each operator. It shares no code with the service.

It takes a `SimulateRequest` that has an order, lists its tasks in position order, and gives downtime by station.
"""

import math
import random
from contextlib import suppress
from itertools import accumulate, count

import simpy

from taktline.v1.line_pb2 import SIDE_RIGHT
from taktline.v1.simulating_pb2 import DISTRIBUTION_EXPONENTIAL, DISTRIBUTION_LOGNORMAL, FLOW_UNPACED


def simpy_throughput(request, units, warm_up=200, seed=0):
    line = _Line(request, random.Random(seed))
    (line.start_unpaced if request.flow == FLOW_UNPACED else line.start_paced)()
    while len(line.left) < warm_up + units:
        line.env.step()
    return units / (line.left[warm_up + units - 1] - line.left[warm_up - 1]) * 1e6


def _whole(time):
    return round(time * 1e6)


class _Line:
    def __init__(self, request, rng):
        self.env, self.request, self.rng, self.left = simpy.Environment(), request, rng, []
        names = [model.name for model in request.line.models] or ["default"]
        self.order = [names.index(name) for name in request.order]
        last = max(placement.station for placement in request.assignment.placements)
        self.stations = [_Station(self, number) for number in range(1, last + 1)]

    def start_paced(self):
        self.env.process(self._conveyor())

    def _conveyor(self):
        cycle, windows = _whole(self.request.cycle_time), {}
        firsts = list(accumulate((len(station.benches) for station in self.stations), initial=0))
        for tick in count():
            for station, first in zip(self.stations, firsts, strict=False):
                interval = len(station.benches) * cycle
                ends = tick * cycle + interval + interval * _whole(self.request.line.overrun) // 10**8
                windows.setdefault(ends, []).append(station.benches[tick % len(station.benches)].take(tick - first))
            position = tick * cycle
            for ends in sorted(ends for ends in windows if ends <= (tick + 1) * cycle):
                yield self.env.timeout(ends - position)
                yield self.env.all_of(windows.pop(ends))
                position = ends
            yield self.env.timeout((tick + 1) * cycle - position)
            self.left.append(self.env.now)

    def start_unpaced(self):
        buffers = self.request.buffers or [0] * (len(self.stations) - 1)
        for station, places in zip(self.stations[1:], buffers, strict=True):
            station.room = simpy.Container(self.env, init=places + len(station.benches))
        for station, following in zip(self.stations, [*self.stations[1:], None], strict=True):
            for copy in range(len(station.benches)):
                self.env.process(self._pass_units(station, copy, following))

    def _pass_units(self, station, copy, following):
        for unit in count(copy, len(station.benches)):
            if station.room:
                yield station.event("arrived", unit)
            yield station.benches[copy].take(unit)
            if following:
                if unit and len(station.benches) > 1:
                    yield following.event("arrived", unit - 1)
                yield following.room.get(1)
                following.event("arrived", unit).succeed()
                self._free(station)
            else:
                self.env.process(self._leave_line(station, unit))

    def _leave_line(self, station, unit):
        """A unit needs its own bench, so the room that a later one leaves is of no use to it."""
        if unit and len(station.benches) > 1:
            yield station.event("left", unit - 1)
        station.event("left", unit).succeed()
        self.left.append(self.env.now)
        self._free(station)

    def _free(self, station):
        if station.room:
            station.room.put(1)


class _Station:
    def __init__(self, line, number):
        request, self.line, self.room, self._events = line.request, line, None, {}
        side = {p.task: int(p.side == SIDE_RIGHT) for p in request.assignment.placements if p.station == number}
        self.tasks = {task.id: task for task in request.line.tasks if task.id in side}
        self.sides = [[task for task in self.tasks.values() if side[task.id] == each] for each in (0, 1)]
        pairs = [(pair.first, pair.second) for pair in request.line.sync_pairs]
        self.partner = dict(pairs + [pair[::-1] for pair in pairs])
        self.has_changeovers = bool(request.line.walks or request.line.set_ups)
        down = next((each for each in request.downtime if each.station == number), None)
        copies = max([1, *(task.benches for task in self.tasks.values())])
        self.benches = [_Bench(self, down) for _ in range(copies)]

    def event(self, *key):
        return self._events.setdefault(key, self.line.env.event())

    def changeover(self, one, other, column):
        line = self.line.request.line
        walk = sum(each.time for each in line.walks if {each.from_zone, each.to_zone} == {one.zone, other.zone})
        rows = [row for row in line.set_ups if row.from_task == one.id and other.id in row.to_tasks]
        return _whole(walk + sum(getattr(row, column)[list(row.to_tasks).index(other.id)] for row in rows))

    def back(self, tasks, last):
        firsts = (next((task for task in tasks if task.times[model]), None) for model in range(len(last.times)))
        return max(self.changeover(last, first, "return_times") for first in firsts if first)

    def draw(self, task, model):
        rng, mean, law = self.line.rng, _whole(task.times[model]), self.line.request.distribution
        if not mean or (task.HasField("take_rate") and rng.random() * 100 >= task.take_rate):
            return None
        if law == DISTRIBUTION_EXPONENTIAL:
            return rng.expovariate(1 / mean)
        if law == DISTRIBUTION_LOGNORMAL:
            variance = math.log(1 + (task.std_dev / task.times[model]) ** 2)
            return rng.lognormvariate(math.log(mean) - variance / 2, math.sqrt(variance))
        return max(rng.gauss(mean, task.std_dev * 1e6), 0)


class _Bench:
    def __init__(self, station, down):
        self.station, self.env, self.down = station, station.line.env, down
        self.latest = [None, None]  # each operator's process for their last unit
        self.working, self.repair = set(), None
        self.started, self.stopped = self.env.event(), self.env.event()
        if down:
            self.env.process(self._break_down(station.line.rng))

    def take(self, unit):
        """An event for when both operators are done with the unit."""
        station, env = self.station, self.env
        model = station.line.order[unit % len(station.line.order)]
        times = {name: station.draw(task, model) for name, task in station.tasks.items()}
        done, ready = ({name: env.event() for name in names} for names in (times, station.partner.keys() & times))
        for name in times:
            if times[name] is None:
                before = [done[other] for other in station.tasks[name].predecessors if other in done]
                env.all_of(before).callbacks.append(lambda _, name=name: done[name].succeed())
        for side, tasks in enumerate(station.sides):
            if tasks:
                self.latest[side] = env.process(self._operate(self.latest[side], tasks, times, done, ready))
        return env.all_of(filter(None, self.latest))

    def _operate(self, earlier, tasks, times, done, ready):
        station, last = self.station, None
        if earlier:
            yield earlier
        for task in (task for task in tasks if times[task.id] is not None):
            if last and station.has_changeovers:
                yield from self._work(station.changeover(last, task, "times"))
            for other in task.predecessors:
                if other in done:
                    yield done[other]
            if times.get(station.partner.get(task.id)) is not None:
                ready[task.id].succeed()
                yield ready[station.partner[task.id]]
            yield from self._work(times[task.id])
            done[task.id].succeed()
            last = task
        if last and station.has_changeovers:
            yield from self._work(station.back(tasks, last))

    def _work(self, time):
        env = self.env
        if not self.down:
            yield env.timeout(time)
            return
        while time > 0:
            if self.repair:
                yield self.repair
            began = env.now
            self.working.add(env.active_process)
            if not self.started.triggered:
                self.started.succeed()
            with suppress(simpy.Interrupt):
                yield env.timeout(time)
                time = 0
            time -= env.now - began
            self.working.discard(env.active_process)
            if not self.working and not self.stopped.triggered:
                self.stopped.succeed()

    def _break_down(self, rng):
        env = self.env
        while True:
            if not self.working:
                self.started = env.event()
                yield self.started
            self.stopped, fails = env.event(), env.timeout(rng.expovariate(1 / _whole(self.down.between)))
            if fails in (yield fails | self.stopped):  # else it draws anew, since the life has no memory
                self.repair = env.timeout(rng.expovariate(1 / _whole(self.down.repair)))
                for process in list(self.working):
                    process.interrupt()
                yield self.repair
                self.repair = None

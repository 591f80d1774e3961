"""Small sequencing cases, and every launch order's overload. It shares no code with the service."""

from fractions import Fraction
from functools import cache

from taktline.v1.line_pb2 import SIDE_LEFT, SIDE_RIGHT
from taktline.v1.sequencing_pb2 import SequenceRequest


def random_case(rng, most_units=8):
    """A line with a plan that can be built, though often not within its cycle time."""
    request, models = SequenceRequest(seed=1), rng.choice([2, 2, 3, 3, 3, 4])
    line, divisor = request.line, rng.choice([1, 1, 10])
    line.two_sided, line.overrun = rng.random() < 0.6, rng.choice([0, 10, 25, 25, 33.3, 50, 150])
    units = [rng.randrange(models) for _ in range(rng.randint(most_units // 2, most_units))]
    for model in range(models):
        line.models.add(name=f"M{model}", demand_share=units.count(model))
    sides, loads = [SIDE_LEFT, SIDE_RIGHT] if line.two_sided else [0], []
    for station in range(1, rng.randint(1, 3) + 1):
        copies, first = rng.choice([1, 1, 1, 1, 2, 3]), len(line.tasks)
        for _ in range(rng.randint(2, 4)):
            earlier = [task.id for task in line.tasks]
            paired = line.two_sided and rng.random() < 0.25
            for side in sides if paired else [rng.choice(sides)]:
                task = line.tasks.add(id=f"t{len(line.tasks)}", benches=copies, zone=rng.choice("ab"), take_rate=60)
                task.times.extend(rng.randint(1, 12) * copies / divisor * (rng.random() < 0.85) for _ in range(models))
                task.times[0] = task.times[0] if any(task.times) else 1
                task.predecessors.extend(other for other in earlier if rng.random() < 0.4)
                request.assignment.placements.add(task=task.id, station=station, side=side, position=len(line.tasks))
            if paired:
                line.sync_pairs.add(first=line.tasks[-2].id, second=line.tasks[-1].id)
        loads.append(sum(sum(task.times) for task in line.tasks[first:]) / models / copies / len(sides) ** 0.5)
    if rng.random() < 0.3:
        line.walks.add(from_zone="a", to_zone="b", time=2 / divisor)
        for task in line.tasks:
            times, returns = ([rng.randint(0, 2) / divisor for _ in line.tasks] for _ in range(2))
            line.set_ups.add(from_task=task.id, to_tasks=[t.id for t in line.tasks], times=times, return_times=returns)
    request.cycle_time = max(round(max(loads) * rng.uniform(0.7, 1.1), 1), 0.1)
    return request


def every_overload(request):
    """By order. The demand is the number of units, and the tasks are listed in position order."""
    line, found = request.line, {}
    stations = [_station(request, number) for number in {each.station for each in request.assignment.placements}]

    def extend(order, left, queues, overload):
        if not any(left.values()):
            found[order] = overload / 1e6
        for model, name in enumerate(left):
            if left[name]:
                passed = [visit(model, queue[0]) for (_, visit), queue in zip(stations, queues, strict=True)]
                following = [(*queue[1:], late) for queue, (late, _) in zip(queues, passed, strict=True)]
                extend((*order, name), left | {name: left[name] - 1}, following, overload + sum(x for _, x in passed))

    demand = {model.name: int(model.demand_share) for model in line.models}
    extend((), demand, [((0, 0),) * copies for copies, _ in stations], 0)
    return found


def _whole(time):
    return round(time * 1_000_000)


def _station(request, number):
    line = request.line
    side = {each.task: int(each.side == SIDE_RIGHT) for each in request.assignment.placements if each.station == number}
    tasks = {task.id: task for task in line.tasks if task.id in side}
    copies = max(max(task.benches for task in tasks.values()), 1)
    interval = copies * _whole(request.cycle_time)
    window = int(interval * (1 + Fraction(str(line.overrun)) / 100))
    partner = {a: b for pair in line.sync_pairs for a, b in [(pair.first, pair.second), (pair.second, pair.first)]}

    def changeover(one, other, column):
        walk = sum(each.time for each in line.walks if tasks[one].zone != tasks[other].zone)
        rows = [row for row in line.set_ups if row.from_task == one]
        return _whole(walk + sum(getattr(row, column)[list(row.to_tasks).index(other)] for row in rows))

    def run(operator, model):
        return [name for name, task in tasks.items() if side[name] == operator and task.times[model]]

    @cache
    def visit(model, late):
        time = {name: _whole(task.times[model]) for name, task in tasks.items()}
        start, before = dict.fromkeys(tasks, 0), None
        while start != before:  # push starts later until every rule holds
            before, busy = dict(start), ([], [])
            for name, task in tasks.items():
                start[name] = max([start[name], *(start[p] + time[p] for p in task.predecessors if p in tasks)])
                if name in partner and time[name] and time[partner[name]]:
                    start[name] = max(start[name], start[partner[name]])
            for operator in (0, 1):
                free, own = late[operator], run(operator, model)
                firsts = [first for other in range(len(line.models)) for first in run(operator, other)[:1]]
                for name, following in zip(own, [*own[1:], None], strict=False):
                    start[name] = max(start[name], free)
                    back = max(changeover(name, first, "return_times") for first in firsts)
                    free = start[name] + time[name] + (changeover(name, following, "times") if following else back)
                    busy[operator].append((start[name], free))
        ends = [spans[-1][1] if spans else late[operator] for operator, spans in enumerate(busy)]
        overload = sum(max(0, end - max(begin, window)) for spans in busy for begin, end in spans)
        return tuple(max(0, min(end, window) - interval) for end in ends), overload

    return copies, visit

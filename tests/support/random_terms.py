"""Seeded random terms of a plant, each added to a line from `random_line`. They may leave no plan."""

import random

from taktline.v1.line_pb2 import Line


def _unit(line: Line) -> float:
    """About a ninth of the longest task, and a power of ten."""
    longest = max(max(task.times) for task in line.tasks)
    return next(unit for unit in (1, 0.1, 0.001) if longest >= unit)


def _time(rng: random.Random, line: Line, most: int) -> float:
    return round(_unit(line) * (rng.randint(0, most) + rng.choice([0] * 9 + [0.5])), 6)


def add_mix(rng: random.Random, line: Line) -> None:
    line.overrun = rng.choice([10, 25, 25, 50, 100, 33.333333])
    line.cycle_time = round(line.cycle_time * rng.choice([1, 1, 0.8]), 6)
    for task in line.tasks:
        if rng.random() < 0.3:
            task.take_rate = rng.choice([0, 10, 50, 50, 100, 12.345678])


def add_other_demands(rng: random.Random, line: Line) -> None:
    line.overrun = line.overrun or rng.choice([25, 50, 100])
    for _ in range(rng.randint(1, 3)):
        shares = {model.name: rng.choice([0, 0, 1, 2, 5, 7.5]) for model in line.models}
        line.other_demands.add(shares=shares | {rng.choice(line.models).name: rng.randint(1, 20)})


def add_benches(rng: random.Random, line: Line) -> None:
    for task in rng.sample(line.tasks[:], min(len(line.tasks), rng.randint(1, 2))):
        task.benches = rng.choice([1, 2, 2, 3])
        task.times[:] = [round(time * rng.randint(1, task.benches), 6) for time in task.times]


def add_parallel(rng: random.Random, line: Line) -> None:
    line.parallel = True
    line.cycle_time = round(line.cycle_time * rng.choice([0.3, 0.5, 1]), 6)


def add_walking(rng: random.Random, line: Line) -> None:
    zones = "abc"
    for task in line.tasks:
        task.zone = rng.choice([*zones, *zones, ""])
    for one in zones:
        for other in zones:
            if rng.random() < (0.1 if one == other else 0.6):
                line.walks.add(from_zone=one, to_zone=other, time=_time(rng, line, 3))


def add_set_ups(rng: random.Random, line: Line) -> None:
    """They need not obey the triangle inequality, and a task's return to itself may be the longest."""
    density, least, most = rng.choice([0.3, 0.7, 1, 1]), rng.choice([0, _unit(line)]), rng.choice([1, 3, 8])
    for task in line.tasks:
        others = [other.id for other in line.tasks if rng.random() < density]
        times, returns = ([round(least + _time(rng, line, most), 6) for _ in others] for _ in range(2))
        line.set_ups.add(from_task=task.id, to_tasks=others, times=times, return_times=returns * (rng.random() < 0.9))


def add_spread(rng: random.Random, line: Line) -> None:
    line.service_level = rng.choice([50, 80, 95, 95, 99])
    for task in line.tasks:
        task.std_dev = round(_unit(line) * rng.choice([0, 0.1, 0.5, 1, 2 * rng.random()]), 6)


def add_limits(rng: random.Random, line: Line) -> None:
    for name in ("area", "strain")[: rng.randint(1, 2)]:
        for task in line.tasks:
            task.uses[name] = rng.choice([0, 0.1, 0.2, 1, 1, 1.5, 2, 3])
        line.rules.add(limit={"name": name, "amount": rng.choice([0, 2.3, 3, 3, 3, 3.2, 4, 4, 4.5, 6])})


def add_tools(rng: random.Random, line: Line) -> None:
    for name in ("lift", "press")[: rng.randint(1, 2)]:
        for task in rng.sample(line.tasks[:], rng.randint(1, min(len(line.tasks), 5))):
            task.needs.append(name)
        line.rules.add(tool={"name": name, "stations": rng.choice([1, 2, 2, 3])})


def add_equipment(rng: random.Random, line: Line, stations: int = 5) -> None:
    def some():
        return rng.sample(range(1, stations + 1), rng.randint(1, 1 + 2 * stations // 3))

    for task in rng.sample(line.tasks[:], rng.randint(0, min(len(line.tasks), 3))):
        line.rules.add(allowed_stations={"task": task.id, "stations": some()})
    for name in rng.sample(["lift", "crane"], rng.randint(1, 2)):
        for task in rng.sample(line.tasks[:], rng.randint(1, min(len(line.tasks), 3))):
            task.needs.append(name)
        at = some()
        line.rules.add(fixed_tool={"name": name, "stations": at, "down": at[: rng.random() < 0.4]})


PLANT_TERMS = {
    "mix": add_mix,
    "walking": add_walking,
    "set-ups": add_set_ups,
    "spread": add_spread,
    "benches": add_benches,
    "parallel": add_parallel,
    "limits": add_limits,
    "tools": add_tools,
}


def add_some_terms(rng: random.Random, line: Line) -> list[str]:
    """One term half of the time, or else several, up to all."""
    chosen = rng.sample(list(PLANT_TERMS), rng.choice([1, 1, 1, 1, 1, 2, 2, 3, 4, len(PLANT_TERMS)]))
    names = [name for name in PLANT_TERMS if name in chosen]
    for name in names:
        PLANT_TERMS[name](rng, line)
    return names

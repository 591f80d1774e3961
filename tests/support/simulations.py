"""Lines to simulate: those with a known throughput, and random ones."""

import csv
from pathlib import Path

from taktline.v1.simulating_pb2 import SimulateRequest
from tests.support.launch_orders import random_case


def serial_line(times, cycle_time=60, **fields):
    """One task at each station."""
    request = SimulateRequest(cycle_time=cycle_time, **{"seed": 1, "threads": 1, **fields})
    for station, time in enumerate(times, 1):
        request.line.tasks.add(id=f"t{station}", times=[time])
        request.assignment.placements.add(task=f"t{station}", station=station)
    return request


def exact_cases():
    """Each request, with its throughput and its buffers, which are the best where it asks for them."""
    with (Path(__file__).parents[1] / "data/throughput.csv").open() as file:
        for row in csv.DictReader(file):
            lists = {name: [int(word) for word in text.split() if word.isdecimal()] for name, text in row.items()}
            request = serial_line(
                lists["times"],
                float(row["cycle_time"]),
                flow=f"FLOW_{row['flow'].upper()}",
                distribution=f"DISTRIBUTION_{row['distribution'].upper()}",
                **{"place_buffers": int(row["place_buffers"])}
                if row["place_buffers"]
                else {"buffers": lists["buffers"]},
            )
            for task, std_dev in zip(request.line.tasks, lists["std_devs"], strict=False):
                task.std_dev = std_dev
            for station, (between, repair) in enumerate(zip(lists["between_breakdowns"], lists["repair"], strict=True)):
                request.downtime.add(station=station + 1, between=between, repair=repair)
            yield request, float(row["throughput"]), lists["buffers"] or [0] * (len(lists["times"]) - 1)


def fixed_case(rng):
    """Perhaps with two sides, pairs, benches, walks and set-ups. Nothing in it varies."""
    case = random_case(rng)
    request = SimulateRequest(line=case.line, assignment=case.assignment, cycle_time=case.cycle_time, seed=1, threads=1)
    request.order.extend(model.name for model in case.line.models for _ in range(int(model.demand_share)))
    rng.shuffle(request.order)
    request.target.working_minutes = 1
    for task in request.line.tasks:
        task.take_rate = rng.choice([0, 100, 100, 100, 100])
    return request


def varied_case(rng):
    """The same with options, varying times, breakdowns and either flow."""
    request = fixed_case(rng)
    stations = max(placement.station for placement in request.assignment.placements)
    request.distribution = rng.choice([1, 2, 3])
    for task in request.line.tasks:
        task.take_rate, task.std_dev = rng.choice([30, 60, 100, 100]), max(task.times) / 4
    for station in range(1, stations + 1):
        if rng.random() < 0.7:
            request.downtime.add(station=station, between=3 * request.cycle_time, repair=request.cycle_time / 2)
    if rng.random() < 0.4:
        request.MergeFrom(SimulateRequest(flow="FLOW_UNPACED", buffers=[rng.randrange(3) for _ in range(stations - 1)]))
    return request

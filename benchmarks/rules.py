"""Lines under many plant rules, all drawn from a known plan so that one is sure to exist."""

import math
import random
from collections.abc import Sequence

from taktline.v1.line_pb2 import SCOPE_OPERATOR, SCOPE_STATION, Pin, Rule, StationRange, TaskGroup
from taktline.v1.plan_pb2 import Plan
from taktline.v1.solving_pb2 import SolveRequest

from . import quality
from .cases import Case
from .outcome import timed_solve


def rules_from(plan: Plan, rng: random.Random) -> list[Rule]:
    """Pins a tenth of the tasks, and puts another tenth under a range, or together with or apart from a neighbour."""
    places = {task.task: (at.number, side.side) for at in plan.stations for side in at.sides for task in side.tasks}
    drawn = rng.sample(sorted(places), len(places) // 5)
    rules = [Rule(pin=Pin(task=task, station=places[task][0], side=places[task][1])) for task in drawn[::2]]
    for task in drawn[1::2]:
        station, kind, depth = places[task][0], rng.choice(["range", "together", "apart"]), rng.choice([1, 2])
        near = [other for other, place in places.items() if other != task and abs(place[0] - station) <= 1]
        fitting = [other for other in near if (places[other][:depth] == places[task][:depth]) == (kind == "together")]
        if kind == "range" or not fitting:
            first, last = station - rng.randint(0, 1), station + rng.randint(0, 1)
            rules.append(Rule(station_range=StationRange(task=task, first_station=first, last_station=last)))
        else:
            group = TaskGroup(tasks=[task, rng.choice(fitting)], scope=SCOPE_STATION if depth == 1 else SCOPE_OPERATOR)
            rules.append(Rule(together=group) if kind == "together" else Rule(apart=group))
    return rules


def under_rules(case: Case) -> Case:
    """With rules drawn from our own plan, whose stations are then the best known."""
    known, _ = timed_solve(case.request, source=case.source)
    if not known.HasField("plan"):
        raise RuntimeError(f"{case.name}: there is no plan to draw rules from")
    request = SolveRequest(line=case.request.line, options=case.request.options)
    request.line.rules.extend(rules_from(known.plan, random.Random(request.options.seed)))
    return Case(case.name, request, (known.station_count,), case.known_bound)


def measure(name: str, cases: Sequence[Case]) -> None:
    outcomes = quality.measure(f"{name} under rules", cases)
    excesses = [max(outcome.value[0] - case.best_known[0], 0) for case, outcome in zip(cases, outcomes, strict=True)]
    print(
        f"= {name} under rules: excess {sum(excesses):g} in all, and at most {max(excesses):g}; "
        f"{excesses.count(math.inf)} without a plan"
    )

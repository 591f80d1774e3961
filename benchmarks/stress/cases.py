"""Draws a case from its seed: a plain line, then each of the optional terms or not.

Every term has a random stream of its own, so a new one leaves the draws of the others as they were.
"""

import random
from collections.abc import Callable
from typing import NamedTuple

from taktline.v1.line_pb2 import Line
from taktline.v1.solving_pb2 import (
    ALGORITHM_PAPER_GA,
    OBJECTIVE_OPERATORS,
    OBJECTIVE_STATIONS,
    SolveOptions,
    SolveRequest,
)
from tests.support.random_lines import random_line, random_rules, random_starting_plan
from tests.support.random_terms import PLANT_TERMS, add_equipment, add_other_demands, add_some_terms

TINY = 7  # the most tasks that brute force can take
SIZES = {(1, TINY): 0.8, (TINY + 1, 25): 0.15, (26, 80): 0.05}  # tasks, and how often
SECONDS = 0.3  # for a line that is not tiny; it cuts searches short at all stages
TINY_SECONDS = 20.0
GENERATIONS = 5
PLANT_CHANCE = 0.7  # that a line has some of a plant's terms


class Term(NamedTuple):
    chance: float
    add: Callable[[random.Random, SolveRequest], None]
    allowed: Callable[["Case"], bool] = lambda case: True


class Case(NamedTuple):
    seed: int
    terms: list[str]
    request: SolveRequest

    @property
    def is_tiny(self) -> bool:
        return len(self.request.line.tasks) <= TINY

    @property
    def has_plant_terms(self) -> bool:
        return any(term in (*PLANT_TERMS, "equipment") for term in self.terms)


def draw_case(seed: int) -> Case:
    rng = stream(seed, "line")
    line = random_line(rng, rng.randint(*rng.choices(list(SIZES), list(SIZES.values()))[0]))
    options = SolveOptions(seed=seed, threads=rng.choice([1, 2]), goal=OBJECTIVE_OPERATORS)
    case = Case(seed, [], SolveRequest(line=line, options=options))
    case.request.options.time_limit_seconds = TINY_SECONDS if case.is_tiny else SECONDS
    if (rng := stream(seed, "plant")).random() < PLANT_CHANCE:
        case.terms.extend(add_some_terms(rng, case.request.line))
    for name, term in TERMS.items():
        if (rng := stream(seed, name)).random() < term.chance and term.allowed(case):
            term.add(rng, case.request)
            case.terms.append(name)
    return case


def stream(seed: int, purpose: str) -> random.Random:
    return random.Random(f"{seed} {purpose}")


def may_stop_sharing(line: Line) -> bool:
    return len(line.models) == 1 or not (line.walks or line.set_ups)


def _likely_stations(request: SolveRequest) -> int:
    return max(3, len(request.line.tasks) // 3)


def _rules(rng: random.Random, request: SolveRequest) -> None:
    request.line.rules.extend(random_rules(rng, request.line, stations=_likely_stations(request)))


def _equipment(rng: random.Random, request: SolveRequest) -> None:
    add_equipment(rng, request.line, _likely_stations(request) + 2)


def _other_demands(rng: random.Random, request: SolveRequest) -> None:
    add_other_demands(rng, request.line)


def _no_sharing(_: random.Random, request: SolveRequest) -> None:
    request.options.no_sharing = True


def _stations(rng: random.Random, request: SolveRequest) -> None:
    """Alone it asks for the shortest cycle time, and with a cycle time it is a cap."""
    request.options.stations = rng.randint(1, _likely_stations(request) + 1)
    if rng.random() < 0.5:
        request.options.cycle_time = request.line.cycle_time


def _starting_plan(rng: random.Random, request: SolveRequest) -> None:
    request.starting_plan.CopyFrom(random_starting_plan(rng, request.line, stations=_likely_stations(request)))
    if rng.random() < 0.3:
        request.options.max_moves = rng.randint(0, len(request.line.tasks) // 2)


def _other_goal(rng: random.Random, request: SolveRequest) -> None:
    if rng.random() < 0.5:
        request.options.goal = OBJECTIVE_STATIONS
    else:
        request.options.ClearField("goal")
        request.options.generations = GENERATIONS


def _paper_ga(_: random.Random, request: SolveRequest) -> None:
    request.options.algorithm = ALGORITHM_PAPER_GA
    request.options.generations = GENERATIONS


def _renumbering(_: random.Random, request: SolveRequest) -> None:
    request.options.renumber_stations = True


TERMS = {
    "rules": Term(0.6, _rules),
    "equipment": Term(0.2, _equipment),
    "other demands": Term(0.3, _other_demands, lambda case: "mix" in case.terms),
    "no sharing": Term(0.1, _no_sharing, lambda case: may_stop_sharing(case.request.line)),
    "stations": Term(0.4, _stations),
    "starting plan": Term(0.5, _starting_plan),
    "other goal": Term(0.2, _other_goal),
    "paper-ga": Term(0.3, _paper_ga, lambda case: not case.has_plant_terms),
    "renumbering": Term(0.5, _renumbering, lambda case: "starting plan" in case.terms and "paper-ga" not in case.terms),
}

"""The generations of the paper's algorithm, and how its chromosomes rank."""

from functools import partial

import numpy as np

from taktline.v1.solving_pb2 import (
    OBJECTIVE_CYCLE_TIME,
    OBJECTIVE_MOVES,
    OBJECTIVE_SMOOTHNESS,
    STOP_REASON_GENERATION_LIMIT,
    STOP_REASON_PROVEN,
    Objective,
    SolveOptions,
    StopReason,
)
from taktline_service.problem.arrays import NO_LIMIT, Floats
from taktline_service.search.incumbent import Incumbent
from taktline_service.search.reporting import Reporter
from taktline_service.search.scoring import FIELD, cycle_in_ticks, score
from taktline_service.search.stop import StopCondition
from taktline_service.search.thread_pool import ThreadPool

from ..bounds import Bounds
from ..hybrid import find_first_plan
from .breeding import Fitness
from .population import UNEVALUATED, Population

GENERATIONS = 250
_GENES_PER_CALL = 10_000  # between two looks at the clock


def _values(incumbent: Incumbent[Bounds], fitness: Fitness) -> dict[Objective, Floats]:
    problem = incumbent.problem
    cycle = fitness.cycle * 1.0 if problem.cycle is None else cycle_in_ticks(problem, problem.cycle)
    places = np.maximum(fitness.stations, 1) * problem.side_count
    mean_square = cycle**2 + (fitness.squares - 2 * cycle * (problem.times.sum(axis=0) @ problem.shares)) / places
    counted = {each: getattr(fitness, FIELD[each]) * 1.0 for each in incumbent.ranking if each != OBJECTIVE_SMOOTHNESS}
    return counted | {OBJECTIVE_SMOOTHNESS: np.sqrt(np.maximum(mean_square, 0))}


def search(
    incumbent: Incumbent[Bounds],
    options: SolveOptions,
    rng: np.random.Generator,
    pool: ThreadPool,
    stop: StopCondition,
    reporter: Reporter,
) -> StopReason:
    problem, limits = incumbent.problem, incumbent.limits
    if incumbent.settled:
        reporter.note(0, 0, [])
        return STOP_REASON_PROVEN
    population = Population(
        incumbent.bounds, limits, problem.cycle or incumbent.floor(OBJECTIVE_CYCLE_TIME), options.paper_ga, rng
    )
    if incumbent.ranking[0] == OBJECTIVE_MOVES or limits.moves != NO_LIMIT:
        population.follow_starting_plan()
    rows_per_call = 1 + _GENES_PER_CALL // problem.size // (1 if problem.cycle else 16)

    def work(rows: range) -> None:
        for at in range(0, len(rows), rows_per_call):
            if not stop.reason:
                population.breed(rows[at : at + rows_per_call])

    generations = options.generations or GENERATIONS
    generation = evaluations = elite = 0
    while True:
        edges = np.linspace(elite, population.size, pool.size + 1).astype(int).tolist()
        pool.run_all([partial(work, range(*edges[at : at + 2])) for at in range(pool.size)])
        evaluations += int((population.fitness.penalty[elite:] != UNEVALUATED).sum())
        values = _values(incumbent, population.fitness)
        penalty = population.fitness.penalty + np.maximum(population.fitness.moves - limits.moves, 0)
        ranked = np.lexsort([*(values[each] for each in reversed(incumbent.ranking)), penalty])
        best, valid = int(ranked[0]), penalty == 0
        key = tuple(values[each][best] + 1e-9 * (each == OBJECTIVE_SMOOTHNESS) for each in incumbent.ranking)
        if valid[best] and (incumbent.best is None or key < incumbent.key(incumbent.best)):
            incumbent.offer(score(problem, population.layout(best)))
        if incumbent.best is None and generation == 0:  # rules that random chromosomes do not meet by chance
            find_first_plan(incumbent, generations, rng, pool, stop)
        fitness = reporter.fitness(values.__getitem__, problem.cycle or population.fitness.cycle)
        reporter.note(generation, evaluations, np.asarray(fitness)[valid].tolist())
        if incumbent.settled:
            return STOP_REASON_PROVEN
        if stop.reason:
            return stop.reason
        if generation == generations:
            return STOP_REASON_GENERATION_LIMIT
        generation, elite = generation + 1, population.select(ranked)

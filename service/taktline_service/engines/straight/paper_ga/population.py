"""The chromosomes of one generation, their fitness, and how the next is bred from them."""

import threading

import numpy as np

from taktline.v1.solving_pb2 import PaperGaOptions
from taktline_service.jit.rng import SEEDS, Rng
from taktline_service.problem.arrays import NONE, Ints, Layout
from taktline_service.search.aim import Aim

from ..bounds import Bounds
from ..construction.decoder import new_decoder
from ..network.objectives import new_real_loads
from .breeding import Breeder, Fitness, Generation, Matings, breed_rows

DEFAULTS = PaperGaOptions(population=60, crossover_rate=0.85, mutation_rate=0.2, elite_rate=0.1)
UNEVALUATED = 1 << 62  # as a penalty


class Population:
    def __init__(
        self, bounds: Bounds, limits: Aim, shortest_cycle: int, given: PaperGaOptions, rng: np.random.Generator
    ) -> None:
        self._graph, self._rng, self._threads = bounds.graph, rng, threading.local()
        self._options = PaperGaOptions()
        self._options.MergeFrom(DEFAULTS)
        self._options.MergeFrom(given)
        problem, graph, self.size = bounds.problem, bounds.graph, self._options.population
        windows = bounds.windows(limits.cycle, limits.stations)
        assert windows is not None
        # Room past the cap lets a chromosome that breaks it still be ranked.
        self._windows = windows.replace(open_sides=bounds.open_sides(limits.stations + len(graph.nodes)))
        self._liked_side = np.full(problem.size, NONE)
        parents, children = np.zeros((2, self.size, len(graph.nodes)), np.int64)
        keeper, filler, penalty = (np.full(self.size, value) for value in (NONE, NONE, UNEVALUATED))
        first, last, mutate, cycle, stations, moves = np.zeros((6, self.size), np.int64)
        seed = rng.integers(*SEEDS, self.size)
        self.fitness = Fitness(
            penalty=penalty, cycle=cycle, stations=stations, moves=moves, squares=np.zeros(self.size)
        )
        self._generation = Generation(
            parents=parents,
            children=children,
            matings=Matings(keeper=keeper, filler=filler, first=first, last=last, mutate=mutate, seed=seed),
            fitness=self.fitness,
            found=np.zeros((self.size, 3 * problem.size), np.int64),
            current=graph.current_places(),
            stations=limits.stations,
            shortest_cycle=shortest_cycle,
            longest_cycle=limits.cycle,
        )

    def follow_starting_plan(self) -> None:
        """Holds each task back until its station in the starting plan, and lets one chromosome follow that plan."""
        graph, windows, problem = self._graph, self._windows, self._graph.problem
        station, rank = graph.in_precedence_order(graph.current.station, graph.current.rank)
        self._windows = windows.replace(first=np.clip(problem.current_station, windows.first, windows.last))
        self._liked_side = problem.current_side
        self._generation.parents[0] = graph.nodes[np.lexsort((rank[graph.nodes], station[graph.nodes]))]
        self._generation.matings.keeper[0] = 0

    def breed(self, rows: range) -> None:
        if not hasattr(self._threads, "breeder"):
            problem = self._graph.problem
            self._threads.breeder = Breeder(
                decoder=new_decoder(self._graph, self._generation.longest_cycle, self._windows, self._liked_side),
                real=new_real_loads(problem, len(self._windows.open_sides) + 1, 1),
                scratch=np.zeros((3, problem.size + 1), np.int64),
                rng=Rng(state=1),
            )
        breed_rows(self._generation, self._threads.breeder, rows.start, rows.stop)

    def layout(self, row: int) -> Layout:
        return self._graph.layout(*self._generation.found[row].reshape(3, -1))

    def select(self, ranked: Ints) -> int:
        """Plans the next generation from this one's rows, best first. Returns how many rows the elite takes."""
        generation, options, rng, matings = self._generation, self._options, self._rng, self._generation.matings
        elite = min(round(options.elite_rate * self.size), self.size)
        generation.parents[:] = generation.children
        for kept in (generation.children, generation.found, *(getattr(self.fitness, name) for name in Fitness.fields)):
            kept[:elite] = kept[ranked[:elite]]
        self.fitness.penalty[elite:] = UNEVALUATED
        count = self.size - elite
        couples = (count + 1) // 2
        wheel = np.arange(self.size, 0, -1).cumsum()  # a chromosome's slice of the wheel goes by its rank
        parents = ranked[np.searchsorted(wheel, rng.integers(wheel[-1], size=(couples, 2)), "right")]
        crossed = rng.random((couples, 1)) < options.crossover_rate
        cuts = np.sort(rng.integers(generation.children.shape[1], size=(couples, 2)), axis=1).repeat(2, axis=0)
        matings.keeper[elite:] = parents.ravel()[:count]
        matings.filler[elite:] = np.where(crossed, parents[:, ::-1], NONE).ravel()[:count]
        matings.first[elite:], matings.last[elite:] = cuts[:count].T
        matings.mutate[elite:] = rng.random(count) < options.mutation_rate
        matings.seed[:] = rng.integers(*SEEDS, self.size)
        return elite

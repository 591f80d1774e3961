"""Makes and evaluates the chromosomes of one generation."""

from taktline_service.jit import Floats, Ints, IntTable, Record, inline, kernel, width
from taktline_service.jit.rng import Rng

from ..construction.decoder import Decoder, decode
from ..network.arrays import Places
from ..network.objectives import RealLoads, moves_at, shift_real_load
from .operators import index_genes, insertion_mutation, order_crossover, sort_topologically


class Matings(Record):
    """How each row of a generation is bred."""

    keeper: Ints  # negative for a chromosome that is drawn at random
    filler: Ints  # negative for one that is not crossed
    first: Ints  # the genes that come from the keeper
    last: Ints
    mutate: Ints
    seed: Ints


class Fitness(Record):
    """By row."""

    penalty: Ints
    cycle: Ints
    stations: Ints
    moves: Ints
    squares: Floats  # of the loads


class Generation(Record):
    parents: IntTable  # [row, gene]
    children: IntTable
    matings: Matings
    fitness: Fitness
    found: IntTable  # [row]: the nodes' stations, then their sides, then their ranks
    current: Places  # in the starting plan
    stations: int  # the most allowed
    shortest_cycle: int  # below the longest when the cycle time is to be found
    longest_cycle: int


class Breeder(Record):
    """One thread's working memory."""

    decoder: Decoder
    real: RealLoads
    scratch: IntTable
    rng: Rng


@inline
def _breed(generation: Generation, breeder: Breeder, row: int) -> None:
    net, matings, child = breeder.decoder.open_station.net, generation.matings, generation.children[row]
    keeper, filler, parents = matings.keeper[row], matings.filler[row], generation.parents
    breeder.rng.state = matings.seed[row]
    if filler >= 0:
        order_crossover(
            parents[keeper], parents[filler], matings.first[row], matings.last[row], child, breeder.scratch[0]
        )
    else:
        for at in range(len(child)):
            child[at] = parents[keeper, at] if keeper >= 0 else net.nodes[at]
    if keeper < 0 or filler >= 0:
        sort_topologically(net, child, breeder.scratch, keeper < 0, breeder.rng)
    if matings.mutate[row]:
        insertion_mutation(net, child, breeder.scratch[0], breeder.rng)


@inline
def _measure(generation: Generation, breeder: Breeder, row: int, stations: int) -> None:
    """Keeps the decoded plan, with its moves and the sum of its squared loads."""
    net, found, load = breeder.decoder.open_station.net, breeder.decoder.found, breeder.real.load
    spare = 2 * stations  # loads are carried in from a station past the end
    for place in range(spare + 2):
        for model in range(width(load)):
            load[place, model] = 0.0
    moves, squares = 0, 0.0
    for at in range(len(net.nodes)):
        node = net.nodes[at]
        moves += moves_at(net, generation.current, node, 2 * found[0, node] + found[1, node])
        shift_real_load(net, breeder.real, node, spare, 2 * found[0, node] + found[1, node])
        for part in range(3):
            generation.found[row, part * width(found) + node] = found[part, node]
    for place in range(spare):
        for model in range(width(load)):
            squares += load[place, model] * load[place, model]
    generation.fitness.moves[row], generation.fitness.squares[row] = moves, squares


@kernel
def breed_rows(generation: Generation, breeder: Breeder, first_row: int, end_row: int) -> None:
    """Breeds, decodes and evaluates some rows. A cycle time that is to be found is bisected for each."""
    decoder, fitness = breeder.decoder, generation.fitness
    for row in range(first_row, end_row):
        _breed(generation, breeder, row)
        index_genes(generation.children[row], decoder.position)
        low, high, stride = generation.shortest_cycle, generation.longest_cycle, 1 + generation.shortest_cycle // 8
        while True:
            decoder.open_station.capacity.cycle = cycle = min(low + stride, (low + high) >> 1)
            stations, penalty, end = decode(decoder)
            penalty += max(0, stations - generation.stations)
            if low >= high:
                break
            low, high, stride = (cycle + 1, high, 2 * stride) if penalty else (low, cycle, stride)
        fitness.penalty[row], fitness.cycle[row], fitness.stations[row] = penalty, end, stations
        _measure(generation, breeder, row, stations)

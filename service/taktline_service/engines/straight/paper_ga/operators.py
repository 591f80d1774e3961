"""The genetic operators. A chromosome lists the nodes in order of priority."""

from taktline_service.jit import Ints, IntTable, inline
from taktline_service.jit.rng import Rng, below

from ..network.arrays import Network


@inline
def index_genes(genes: Ints, position: Ints) -> None:
    for at in range(len(genes)):
        position[genes[at]] = at


@inline
def sort_topologically(net: Network, genes: Ints, scratch: IntTable, at_random: bool, rng: Rng) -> None:
    """Rewrites the genes by picking among the released nodes: at random, or the first in the present order."""
    position, missing, released, count = scratch[0], scratch[1], scratch[2], 0
    index_genes(genes, position)
    for at in range(len(genes)):
        released[count] = node = net.nodes[at]
        missing[node] = net.before_at[node + 1] - net.before_at[node]
        count += missing[node] == 0
    for at in range(len(genes)):
        pick = below(rng, count)
        for i in range(0 if at_random else count):
            if position[released[i]] < position[released[pick]]:
                pick = i
        genes[at] = node = released[pick]
        count -= 1
        released[pick] = released[count]
        for i in range(net.after_at[node], net.after_at[node + 1]):
            missing[net.after[i]] -= 1
            released[count] = net.after[i]
            count += missing[net.after[i]] == 0


@inline
def order_crossover(keeper: Ints, filler: Ints, first: int, last: int, child: Ints, position: Ints) -> None:
    """The child keeps one parent's genes from `first` to `last` in place, and takes the rest in the other's order."""
    index_genes(keeper, position)
    source = 0
    for at in range(len(child)):
        if first <= at <= last:
            child[at] = keeper[at]
        else:
            while first <= position[filler[source]] <= last:
                source += 1
            child[at] = filler[source]
            source += 1


@inline
def insertion_mutation(net: Network, genes: Ints, position: Ints, rng: Rng) -> None:
    """Moves one gene to a random place between its last predecessor and its first successor."""
    index_genes(genes, position)
    at = below(rng, len(genes))
    node, first, last = genes[at], 0, len(genes) - 1
    for i in range(net.before_at[node], net.before_at[node + 1]):
        first = max(first, position[net.before[i]] + 1)
    for i in range(net.after_at[node], net.after_at[node + 1]):
        last = min(last, position[net.after[i]] - 1)
    target = first + below(rng, last - first + 1)
    while at != target:
        towards = at + 1 if target > at else at - 1
        genes[at], at = genes[towards], towards
    genes[at] = node

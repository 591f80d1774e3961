"""Branch and bound for the least overload of a *batch*: so many units of each model, on an empty line.

Starting later never lessens overload. So the optimum of the units still to launch bounds the rest of an order, and so
does what was proven for those units from a state in which nobody was later.
"""

from taktline_service.jit import Ints, IntTable, Record, inline, kernel, subroutine

from .conveyor import Conveyor, pass_unit

UNREACHED = 1 << 62
WAYS = 32  # states remembered in each bucket


class Tree(Record):
    """A node is `depth * models + model`. A state is how late each operator is, with each station's next copy first."""

    line: Conveyor
    without: IntTable  # [batch, model]: the batch with one such unit fewer, or -1. Batch 0 is empty
    least: Ints  # [batch]
    state: IntTable  # [node]
    overload: Ints  # [node] so far
    bound: Ints  # [node] on whole orders through it; UNREACHED once it is done
    path: Ints  # [depth] node
    rest: Ints  # [depth] the batch still to launch
    proven: Ints  # [depth] the least bound among the children that are done
    known_state: IntTable  # [bucket * WAYS + way]
    known_rest: Ints
    known_bound: Ints  # on the overload still to come
    best: Ints  # the best order of the batch in hand
    best_overload: int = UNREACHED
    batch: int = 1  # the one in hand; all before it are solved
    depth: int = -1
    stored: int = 0
    steps: int = 0


@inline
def _bucket(tree: Tree, rest: int) -> int:
    return rest % (len(tree.known_rest) // WAYS) * WAYS


@subroutine
def _recall(tree: Tree, node: int, rest: int) -> int:
    """A bound for the node that prunes it, or else 0."""
    state, first = tree.state[node], _bucket(tree, rest)
    tree.steps += WAYS >> 2
    for entry in range(first, first + WAYS):
        if tree.known_rest[entry] == rest and tree.overload[node] + tree.known_bound[entry] >= tree.best_overload:
            known, i = tree.known_state[entry], 0
            while i < len(state) and known[i] <= state[i]:
                i += 1
            if i == len(state):
                return int(tree.overload[node] + tree.known_bound[entry])
    return 0


@inline
def _remember(tree: Tree, depth: int) -> None:
    node, rest = tree.path[depth], tree.rest[depth]
    tree.stored += 1
    entry = _bucket(tree, rest) + (tree.stored * 40503 >> 7 & WAYS - 1)
    tree.known_rest[entry], tree.known_bound[entry] = rest, tree.proven[depth] - tree.overload[node]
    for i in range(len(tree.state[node])):
        tree.known_state[entry, i] = tree.state[node, i]


@subroutine
def _enter(tree: Tree, node: int, rest: int) -> None:
    """Goes one level down, and works out the node's children."""
    line = tree.line
    tree.depth = depth = tree.depth + 1
    tree.path[depth], tree.rest[depth], tree.proven[depth] = node, rest, UNREACHED
    for model in range(line.model_count):
        child = (depth + 1) * line.model_count + model
        tree.bound[child] = UNREACHED
        if tree.without[rest, model] < 0:
            continue
        old, new, total, at = tree.state[node], tree.state[child], tree.overload[node], 0
        for station in range(len(line.copies)):
            left, right, overload = pass_unit(line, station, model, old[at], old[at + 1])
            for _ in range(2 * line.copies[station] - 2):
                new[at] = old[at + 2]
                at += 1
            new[at], new[at + 1] = left, right
            at += 2
            total += overload
        tree.overload[child], tree.bound[child] = total, total + tree.least[tree.without[rest, model]]
        tree.steps += 2 + (at >> 1)


@kernel
def solve_batches(tree: Tree, steps: int) -> None:
    """Works on the unsolved batches in turn, for about `steps`."""
    models, limit = tree.line.model_count, tree.steps + steps
    while tree.batch < len(tree.least) and tree.steps < limit:
        if tree.depth < 0:
            tree.best_overload = UNREACHED
            _enter(tree, 0, tree.batch)
        depth = tree.depth
        first = child = (depth + 1) * models
        for other in range(first + 1, first + models):
            if tree.bound[other] < tree.bound[child]:
                child = other
        bound, tree.bound[child] = tree.bound[child], UNREACHED
        if bound >= tree.best_overload:
            tree.proven[depth] = min(tree.proven[depth], bound)
            tree.depth -= 1
            if depth:
                _remember(tree, depth)
                tree.proven[depth - 1] = min(tree.proven[depth - 1], tree.proven[depth])
            else:
                tree.least[tree.batch] = tree.best_overload
                tree.batch += 1
            continue
        rest = tree.without[tree.rest[depth], child - first]
        if rest == 0:
            tree.best_overload, tree.best[depth] = bound, child - first
            tree.proven[depth] = min(tree.proven[depth], bound)
            for unit in range(depth):
                tree.best[unit] = tree.path[unit + 1] % models
            continue
        recalled = _recall(tree, child, rest)
        if recalled:
            tree.proven[depth] = min(tree.proven[depth], recalled)
        else:
            _enter(tree, child, rest)

"""Where along the line each node lies if it stays near its predecessors and successors."""

import numpy as np

from taktline_service.problem.arrays import Floats, Ints
from taktline_service.problem.graph import components

_LEAST_PIECE = 0.1  # of the nodes; fewer that no arc ties to the rest may be anywhere
_MOST_ROUNDS = 1_500
_SETTLED = 1e-3  # the pull that is left on the nodes, squared


def embed(arcs: Ints, size: int) -> Floats:
    """The least-squares positions at which each arc is one long, by conjugate gradients. NaN off the main pieces."""
    before, after = arcs.T.copy()

    def pull(lengths: Floats) -> Floats:
        return np.asarray(np.bincount(after, lengths, size) - np.bincount(before, lengths, size), float)

    position, left = np.zeros(size), pull(np.ones(len(arcs)))
    direction, square = left, np.square(left).sum()
    for _ in range(_MOST_ROUNDS):
        if square <= _SETTLED:
            break
        lengths = direction[after] - direction[before]
        step = square / np.square(lengths).sum()
        position, left = position + step * direction, left - step * pull(lengths)
        square, earlier = np.square(left).sum(), square
        direction = left + square / earlier * direction
    neighbours: list[list[int]] = [[] for _ in range(size)]
    for one, other in np.vstack((arcs, arcs[:, ::-1])).tolist():
        neighbours[one].append(other)
    piece = np.array(components(neighbours))
    return np.where(np.bincount(piece)[piece] >= _LEAST_PIECE * size, position, np.nan)

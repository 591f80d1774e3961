"""The cheapest way to give places their people."""

import numpy as np
from numpy.typing import NDArray
from ortools.graph.python import min_cost_flow  # type: ignore[import-untyped]

from taktline_service.problem.arrays import Ints


def cheapest_matching(allowed: NDArray[np.bool_], cost: Ints, wanted: Ints) -> NDArray[np.bool_]:
    """By place and person. As many as can be get one place each, and a place gets at most the number it wants."""
    places, people = allowed.shape
    place, person = np.nonzero(allowed)
    flow = min_cost_flow.SimpleMinCostFlow()
    arcs = flow.add_arcs_with_capacity_and_unit_cost(place, places + person, np.ones_like(place), cost[allowed])
    flow.set_nodes_supplies(np.arange(places + people), np.append(wanted, np.full(people, -1)))
    chosen = np.zeros_like(allowed)
    if len(arcs):
        if (status := flow.solve_max_flow_with_min_cost()) != flow.OPTIMAL:
            raise RuntimeError(f"the matching of people to places ended with {status}")
        chosen[place, person] = flow.flows(arcs) > 0
    return chosen

"""The good plans that repairs and the sharing out of tools start from."""

import numpy as np

from taktline_service.search.scoring import Scored

from .params import SEARCH


def length(plan: Scored, cycle: int) -> float:
    """The stations, with the emptiest counted by how full it is: a plan near to losing a station is shorter."""
    fullness = plan.loads.sum(axis=1).max(axis=1) / plan.copies  # on each station's busiest model, for each copy
    return plan.uses.stations - 1 + float(fullness.min()) / (cycle * len(plan.loads[0]))


class Population:
    """Its plans obey the rules and fit the cycle, but may have more stations or moves than the request allows."""

    def __init__(self) -> None:
        self.members: list[Scored] = []

    def add(self, plan: Scored, cycle: int) -> None:
        """Keeps the shortest plans that fit this cycle; of two that are as long, the newer."""
        size = length(plan, cycle)
        members = [plan, *(other for other in self.members if length(other, cycle) != size)]
        members = [member for member in members if member.uses.cycle <= cycle]
        self.members = sorted(members, key=lambda member: length(member, cycle))[: SEARCH.population]

    def pick(self, cycle: int, rng: np.random.Generator) -> Scored | None:
        """The winner of a tournament of two."""
        fitting = [member for member in self.members if member.uses.cycle <= cycle]
        return fitting[rng.integers(len(fitting), size=2).min()] if fitting else None

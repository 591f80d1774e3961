"""What a request may bring beyond tasks, precedence, models and caps, and how a method says what it is valid for.

A bound that is wrong for a line gives a false "optimal" or "infeasible", which no check of a plan can catch. So
support is opt-in: a feature that a method does not list switches it off.
"""

from collections.abc import Callable, Set
from enum import StrEnum, auto
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

P = ParamSpec("P")
Subject = TypeVar("Subject")
Answer = TypeVar("Answer")


class Feature(StrEnum):
    TWO_SIDED = auto()
    PAIRS = auto()
    NO_SHARING = auto()
    STARTING_PLAN = auto()
    RENUMBERING = auto()
    PLACES = auto()  # pins, ranges of stations and closed sides; in a `Problem`, `allowed_stations` too
    TOGETHER = auto()
    APART = auto()
    MIX = auto()
    OTHER_DEMANDS = auto()  # of a request; in a `Problem` they are part of MIX
    BENCHES = auto()
    CHANGEOVERS = auto()
    MARGINS = auto()
    LIMITS = auto()
    TOOLS = auto()
    EQUIPMENT = auto()  # of a request; in a `Problem` it is part of PLACES
    PEOPLE = auto()
    CREWS = auto()
    SPACES = auto()
    MACHINES = auto()
    CURES = auto()
    U_SHAPE = auto()


class Support:
    """The features for which something is valid."""

    def __init__(self, *features: str) -> None:
        self.features = frozenset(features)

    def covers(self, features: Set[str]) -> bool:
        return features <= self.features

    def plus(self, *features: str) -> "Support":
        return Support(*self.features, *features)

    def minus(self, *features: str) -> "Support":
        return Support(*self.features.difference(features))


# Never add to these: that would vouch for a new feature in every method at once. Write `STRAIGHT.plus(...)` at each
# method that has been shown to hold for it.
PLAIN = Support(Feature.NO_SHARING, Feature.STARTING_PLAN, Feature.RENUMBERING)
STATION_RULES = (Feature.PLACES, Feature.TOGETHER, Feature.APART, Feature.TOOLS)
PACE_TERMS = (Feature.MIX, Feature.BENCHES, Feature.CHANGEOVERS, Feature.MARGINS)
FLOOR_TERMS = (Feature.CREWS, Feature.SPACES, Feature.MACHINES, Feature.CURES, Feature.U_SHAPE)
# A straight line on which a side has one operator, and a task takes every operator the same time.
STRAIGHT = PLAIN.plus(Feature.TWO_SIDED, Feature.PAIRS, Feature.LIMITS, *STATION_RULES, *PACE_TERMS)


def valid_for(
    support: Support, *, otherwise: Any
) -> Callable[[Callable[Concatenate[Subject, P], Answer]], Callable[Concatenate[Subject, P], Answer]]:
    """For a function whose first argument is a `Problem`, or has one as `problem`. `otherwise` must claim nothing."""

    def decorate(function: Callable[Concatenate[Subject, P], Answer]) -> Callable[Concatenate[Subject, P], Answer]:
        @wraps(function)
        def guarded(subject: Any, /, *arguments: P.args, **named: P.kwargs) -> Any:
            covered = support.covers(getattr(subject, "problem", subject).features)
            return function(subject, *arguments, **named) if covered else otherwise

        return guarded

    return decorate

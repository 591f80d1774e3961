"""What differs from one pass of the beam to the next."""

from typing import NamedTuple

from taktline_service.problem.features import PLAIN, Feature

# Where loads are all that counts: a plan that the beam finds is valid, and a pass that drops nothing is a proof.
LOADS_DECIDE = PLAIN.plus(Feature.PEOPLE)


class PassParams(NamedTuple):
    """`Workload` explains the prices."""

    width: int
    blend: tuple[float, float, float] = (1, 0, 0)
    scarcity: float = 2.0
    copy_price: float = 0.7
    urgency: float = 0.0
    burden: float = 0.12
    homing: float = 0.0  # the surcharge on a person for whose rare skill a matching has another in mind
    typical: float = 0.0  # the part of a task's mean size in its cost, since not every task gets its fastest person
    haste: float = 0.0  # the surcharge on the task that the longest chain follows
    backward: float = 0.0  # where loads decide: the chance that a station is added at the line's end
    fill: float = 1.0  # the share of the time that loads may take, which leaves room for changeovers
    effort: int = 2_000  # loads that are tried for one parent and team
    retries: int = 0  # how often the stations before a setback may be filled again, with a wider beam
    patience: float = 1.0  # the effort for setbacks, for each station so far
    most_passed_over: int = 0  # tasks that hold the plan up, and are left to the annealer
    must_be_complete: bool = False  # it ends as soon as it can prove nothing

"""A line's terms together, as a search sees them. Times are in ticks.

`Line.overrun` in the API states the rule that they make together.
"""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Self

import numpy as np

from taktline.v1.line_pb2 import Line
from taktline_service.problem.arrays import Floats, Ints
from taktline_service.problem.features import PACE_TERMS, STRAIGHT, Feature
from taktline_service.problem.reading import exact, millionths
from taktline_service.problem.terms.benches import read_benches
from taktline_service.problem.terms.changeovers import Changeovers, read_changeovers
from taktline_service.problem.terms.crews import Crew, read_crew
from taktline_service.problem.terms.limits import Limit, read_limits
from taktline_service.problem.terms.margins import read_margins
from taktline_service.problem.terms.mix import Mix, exact_demands, new_mix, take_rates
from taktline_service.problem.terms.people import Skills, read_skills
from taktline_service.problem.terms.spaces import Space, read_spaces
from taktline_service.problem.terms.tools import Tool, read_tools
from taktline_service.problem.terms.u_line import read_crossing
from taktline_service.problem.terms.unattended import read_unattended

_CYCLE_DIGITS = 5  # of the longest task
_SAFE_SIDE = 1 + 1e-12  # more than a sum of doubles can lose

_PACE_IS_FINISH = STRAIGHT.minus(*PACE_TERMS)
_FIT_IS_FINISH = _PACE_IS_FINISH.minus(Feature.LIMITS)
_WHOLE_TICKS = _PACE_IS_FINISH.plus(
    Feature.CHANGEOVERS, Feature.PEOPLE, Feature.CREWS, Feature.SPACES, Feature.MACHINES, Feature.U_SHAPE
)


@dataclass(frozen=True, eq=False)
class Terms:
    """Each is None or empty where it would change nothing."""

    mix: Mix | None = None
    benches: Ints | None = None  # [task]; 0 where the cycle time decides
    changeovers: Changeovers | None = None
    variance: Floats | None = None  # [task]: the square of its margin alone, rounded up
    limits: tuple[Limit, ...] = ()
    tools: tuple[Tool, ...] = ()  # one that only one station may have is in `Problem.together` instead
    skills: Skills | None = None  # see `problem/staffing.py`
    crew: Crew | None = None
    spaces: tuple[Space, ...] = ()
    machine: Ints | None = None  # [task]
    cure: Ints | None = None  # [task]
    crossing: int | None = None  # on a U
    others: frozenset[str] = frozenset()  # features of the request that no array of the problem stands for

    @cached_property
    def features(self) -> frozenset[str]:
        present = {
            Feature.MIX: self.mix,
            Feature.BENCHES: self.benches is not None,
            Feature.CHANGEOVERS: self.changeovers,
            Feature.MARGINS: self.variance is not None,
            Feature.LIMITS: self.limits,
            Feature.TOOLS: self.tools,
            Feature.PEOPLE: self.skills,
            Feature.CREWS: self.crew,
            Feature.SPACES: self.spaces,
            Feature.MACHINES: self.machine is not None,
            Feature.CURES: self.cure is not None,
            Feature.U_SHAPE: self.crossing is not None,
        }
        return self.others | {feature for feature in present if present[feature]}

    @property
    def has_fractional_pace(self) -> bool:
        """Whether the shortest cycle time may lie between two ticks."""
        return not _WHOLE_TICKS.covers(self.features)

    @property
    def changes_timing(self) -> bool:
        """Whether an operator's pace is anything but the latest finish."""
        return not _PACE_IS_FINISH.covers(self.features)

    @property
    def changes_fit(self) -> bool:
        return not _FIT_IS_FINISH.covers(self.features)

    @property
    def parallel(self) -> bool:
        """Whether some task's benches depend on the cycle time."""
        return self.benches is not None and not self.benches.all()

    def window(self, cycle: int) -> Fraction:
        """When an operator must end on every model, given `cycle` for each unit."""
        return self.mix.window(cycle) if self.mix else Fraction(cycle)

    def longest_end(self, times: Ints) -> int:
        """No operator ends later than this, whatever the plan."""
        if self.skills:
            times = np.maximum(times, self.skills.times.max(axis=(0, 2))[:, None])
        if self.crossing is not None:  # the legs may hold different models
            times = times.max(axis=1, keepdims=True)
        end = 2 * (self.crossing or 0) + sum(int(each.sum()) for each in (self.machine, self.cure) if each is not None)
        end += int(times.sum(axis=0).max()) + (self.changeovers.longest * (len(times) + 1) if self.changeovers else 0)
        return end + (0 if self.variance is None else math.ceil(math.sqrt(self.variance.sum())) + 1)

    def of(self, tasks: Ints) -> Self:
        """For these tasks alone, numbered in this order, on a `STRAIGHT` line. Tools are left out."""
        return replace(
            self,
            mix=self.mix and self.mix.of(tasks),
            benches=None if self.benches is None else self.benches[tasks],
            changeovers=self.changeovers and self.changeovers.of(tasks),
            variance=None if self.variance is None else self.variance[tasks],
            limits=tuple(limit._replace(uses=limit.uses[tasks]) for limit in self.limits),
            tools=(),
        )

    def divided(self, divisor: int, times: Ints) -> Self:
        """In ticks that are `divisor` times as long, as `times` already are. It must divide the changeovers."""
        terms = replace(
            self,
            changeovers=self.changeovers and self.changeovers.divided(divisor),
            variance=None if self.variance is None else self.variance / divisor**2,
        )
        if mix := self.mix:
            demands = [each.shares for each in mix.demands]
            return replace(terms, mix=new_mix(mix.overrun, demands, mix.take_rate, times, terms.longest_end(times)))
        return terms


def cycle_step(longest_task: int) -> int:
    """To what a shortest cycle time is found where it could be any fraction. Both are in millionths."""
    return int(10 ** max(len(str(longest_task)) - _CYCLE_DIGITS, 0))


def compile_terms(
    line: Line, index: dict[str, int], times: Ints, cycle_time: float | None, *, no_sharing: bool, finest: bool
) -> tuple[Terms, int]:
    """The terms, and the millionths in a tick. `times` are in millionths; with `finest`, so are ticks."""
    changeovers, margins, benches = read_changeovers(line, index), read_margins(line), read_benches(line)
    overrun = Fraction(0) if no_sharing else exact(line.overrun) / 100
    divisor = 1 if finest else int(np.gcd.reduce(times, axis=None))
    if skills := read_skills(line, index, times):
        divisor = 1 if finest else math.gcd(divisor, int(np.gcd.reduce(skills.times, axis=None)))
    if changeovers:
        divisor = math.gcd(divisor, changeovers.divisor)
    machine, cure = read_unattended(line, "machine_time"), read_unattended(line, "cure_time")
    crossing = read_crossing(line)
    divisor = math.gcd(
        divisor, crossing or 0, *(int(np.gcd.reduce(each)) for each in (machine, cure) if each is not None)
    )
    if overrun or any(each is not None for each in (margins, benches, cure)):  # a part of a tick could decide what fits
        divisor = math.gcd(divisor, cycle_step(int(times.max())) if cycle_time is None else millionths(cycle_time))
    changeovers = changeovers and changeovers.divided(divisor)
    variance = None if margins is None else np.square(margins / divisor) * _SAFE_SIDE
    terms = Terms(
        benches=benches,
        changeovers=changeovers,
        variance=variance,
        limits=read_limits(line),
        tools=read_tools(line),
        crew=read_crew(line),
        spaces=read_spaces(line),
        machine=None if machine is None else machine // divisor,
        cure=None if cure is None else cure // divisor,
        crossing=crossing and crossing // divisor,
    )
    if skills:
        terms = replace(terms, skills=skills._replace(times=skills.times // divisor))
    if overrun:
        ticks = times // divisor
        mix = new_mix(overrun, exact_demands(line), take_rates(line), ticks, terms.longest_end(ticks))
        terms = replace(terms, mix=mix)
    return terms, divisor

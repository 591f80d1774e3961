"""Who can do each task and how fast, as kernels see it."""

import math

import numpy as np

from taktline_service.jit import Floats, FloatTable, Ints, IntTable, Record, inline, width
from taktline_service.jit.vectors import VECTOR_SIZE, padded, read, write
from taktline_service.problem.compiled import Problem

from ..straight.network.arrays import Network
from ..straight.network.fit import amounts_of
from ..straight.network.lists import packed

_RARE_TASKS = 0.2


class SkillTable(Record):
    """The last person is *nobody*, who fills the empty seats and can do nothing."""

    time: IntTable  # [person * tasks + task, model], padded; the standard time where unable
    slowness: FloatTable  # [person, task]: over the standard time; 0 where unable
    able_at: Ints  # those who can do each task
    able: Ints
    amounts: FloatTable  # `Network.amounts` at the standard times
    spares: int  # how many of its columns, after those of the models, are the spare times of options
    real: FloatTable  # [task, model]: the standard time in cycles, with or without sharing
    shares: Floats  # [model]
    has_rare_skills: bool  # a good part of the tasks can be done by few


def new_skill_table(problem: Problem) -> SkillTable:
    skills, size = problem.terms.skills, problem.size
    assert skills is not None
    usable = np.vstack((skills.usable, np.zeros(size, bool)))
    times = np.where(usable[:, :, None], np.vstack((skills.times, problem.times[None])), problem.times)
    ratios = np.divide(times, problem.times, out=np.full(times.shape, np.inf), where=problem.times > 0).min(axis=2)
    reserved = times if problem.reserved is problem.times else times.max(axis=2, keepdims=True)
    able_at, able = packed(np.argwhere(usable.T), size)
    return SkillTable(
        time=padded(reserved.reshape(-1, reserved.shape[2])),
        slowness=np.where(np.isfinite(ratios), ratios, 1) * usable,
        able_at=able_at,
        able=able,
        amounts=amounts_of(problem),
        spares=len(problem.terms.mix.demands) if problem.terms.mix else 0,
        real=problem.times.astype(float),
        shares=problem.shares,
        has_rare_skills=(2 * usable.sum(axis=0) < len(usable)).mean() > _RARE_TASKS,
    )


@inline
def dress(skills: SkillTable, net: Network, task: int, person: int) -> None:
    """Gives the network this person's times for the task. An option's spare time scales with them."""
    for at in range(0, width(net.time), VECTOR_SIZE):
        write(net.time, task, at, read(skills.time, person * len(net.time) + task, at))
    for column in range(len(skills.shares), len(skills.shares) + skills.spares):
        net.amounts[task, column] = math.floor(skills.amounts[task, column] * skills.slowness[person, task])


@inline
def slowest_of(skills: SkillTable, team: Ints, count: int, task: int) -> int:
    """Among the team's first `count` people."""
    slowest, tasks = team[0], width(skills.slowness)
    for seat in range(1, count):
        for model in range(width(skills.time)):
            if skills.time[team[seat] * tasks + task, model] > skills.time[slowest * tasks + task, model]:
                slowest = team[seat]
    return int(slowest)

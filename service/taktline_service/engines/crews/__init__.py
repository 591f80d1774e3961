"""The engine for crews, work spaces, machine time, cures and U-lines: it anneals the whole line at once."""

from collections.abc import Sequence

from taktline.v1.explanation_pb2 import StationExplanation
from taktline.v1.line_pb2 import SHAPE_U, Line
from taktline.v1.solving_pb2 import ALGORITHM_HYBRID, Conflict, Result, SolveRequest
from taktline_service.engines.engine import Engine
from taktline_service.engines.straight import Hybrid
from taktline_service.engines.u_branching import UBranching
from taktline_service.jit import Kernel
from taktline_service.problem import Problem
from taktline_service.problem.compiling import compile_validated
from taktline_service.problem.features import FLOOR_TERMS, STATION_RULES, STRAIGHT, Feature
from taktline_service.problem.phrases import count
from taktline_service.search.incumbent import Incumbent
from taktline_service.search.stop import StopCondition

from ..annealing.steps import anneal_line
from .bounds import CrewBounds
from .generations import search
from .relaxing import LONG_LINE


class Crews(Engine[CrewBounds]):
    name, algorithm = "Taktline", ALGORITHM_HYBRID
    support = STRAIGHT.minus(Feature.BENCHES, Feature.NO_SHARING, Feature.RENUMBERING).plus(
        Feature.EQUIPMENT, Feature.OTHER_DEMANDS, Feature.PEOPLE, *FLOOR_TERMS
    )
    kernels = (anneal_line, *UBranching.kernels)
    search = staticmethod(search)

    def kernels_for(self, request: SolveRequest) -> Sequence[Kernel[...]]:
        if request.line.shape == SHAPE_U:
            return self.kernels
        return [anneal_line, *(Hybrid().kernels_for(request) if len(request.line.tasks) >= LONG_LINE else ())]

    def bounds(self, problem: Problem, *, compiled: bool) -> CrewBounds:
        return CrewBounds(problem)

    def explain_stations(self, incumbent: Incumbent[CrewBounds], /, line: Line, result: Result) -> StationExplanation:
        assert incumbent.best is not None
        bounds = incumbent.bounds.at(incumbent.best.uses.cycle)
        stations, _, cause, reason = max(bounds, key=lambda bound: (bound.stations, bool(bound.reason)))
        if stations < result.station_count:
            proven = result.station_lower_bound >= result.station_count
            search = "a full search shows that there is" if proven else "the search found"
            reason = f"{search} no better plan with fewer. A simple bound gives {stations}: {reason}"
        return StationExplanation(
            cause=cause, stations=stations, message=f"Why {count(result.station_count, 'station')}: {reason}."
        )

    def explain_conflict(self, request: SolveRequest, stop: StopCondition, threads: int) -> Conflict:
        bounds = CrewBounds(problem := compile_validated(request))
        if misfit := bounds.misfit(problem.longest_cycle):
            return Conflict(message=misfit)
        found = bounds.at(problem.longest_cycle)
        if (most := max(found)).stations > bounds.horizon:
            caps = [at for at, rule in enumerate(request.line.rules) if 0 < rule.max_stations < most.stations]
            return Conflict(
                message=f"{most.reason}, but the line may have {count(bounds.horizon, 'station')}", rule_indexes=caps
            )
        most, skills = max(found, key=lambda bound: bound.operators), problem.terms.skills
        if skills and most.operators > skills.present.sum():
            return Conflict(message=f"{most.reason}, but fewer people are present")
        limits = {
            f"on {count(bounds.horizon, 'station')}": problem.max_stations == bounds.horizon,
            f"with {count(problem.max_moves, 'move')}": problem.max_moves < problem.size,
            "by the people who are present": skills,
            "under the line's rules": problem.features & {*STATION_RULES},
        }
        within = "".join(f", {words}" for words in limits if limits[words])
        caps = [at for at, rule in enumerate(request.line.rules) if rule.max_stations == bounds.horizon]
        message = f"a full search shows that the tasks cannot be done in the cycle time{within}"
        return Conflict(message=message, rule_indexes=caps)

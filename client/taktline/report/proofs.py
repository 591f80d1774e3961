"""What a result proves about each objective, and among which plans."""

from typing import NamedTuple

from taktline.v1 import solving_pb2 as solving
from taktline.v1.solving_pb2 import Result


class Claim(NamedTuple):
    """What is known about one objective. It holds among the plans that keep `ties` and `caps`."""

    objective: solving.Objective
    proven: bool
    bound: float
    # The objectives that rank before it.
    ties: list[solving.Objective]
    # The caps on other objectives that no tie makes needless.
    caps: dict[solving.Objective, int]


def claims(result: Result) -> list[Claim]:
    """One for each proven objective and for the first open one. A later bound would only mislead."""
    found = []
    for rank, objective in enumerate(result.objectives):
        ties = list(result.objectives[:rank])
        caps = {capped: most for capped, most in _caps(result).items() if capped not in (objective, *ties)}
        found.append(Claim(objective, objective in result.proven, _bound(result, objective), ties, caps))
        if objective not in result.proven:
            break
    return found


def _bound(result: Result, objective: solving.Objective) -> float:
    return {
        solving.OBJECTIVE_CYCLE_TIME: result.cycle_time_lower_bound,
        solving.OBJECTIVE_STATIONS: result.station_lower_bound,
        solving.OBJECTIVE_OPERATORS: result.operator_lower_bound,
        solving.OBJECTIVE_MOVES: result.move_lower_bound,
    }.get(objective, 0)


def _caps(result: Result) -> dict[solving.Objective, int]:
    caps: dict[solving.Objective, int] = {}
    if result.HasField("caps"):
        if result.caps.HasField("stations"):
            caps[solving.OBJECTIVE_STATIONS] = result.caps.stations
        if result.caps.HasField("moves"):
            caps[solving.OBJECTIVE_MOVES] = result.caps.moves
        return caps
    # No cap was recorded, but none was below what the plan uses. Stations were capped unless they rank first.
    if result.objectives[0] != solving.OBJECTIVE_STATIONS:
        caps[solving.OBJECTIVE_STATIONS] = result.station_count
    # Moves may have been capped too.
    if solving.OBJECTIVE_MOVES in result.objectives:
        caps[solving.OBJECTIVE_MOVES] = len(result.moves)
    return caps

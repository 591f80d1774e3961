"""What a plan's use of the overrun costs."""

from taktline.v1.line_pb2 import SIDE_UNSPECIFIED, Line
from taktline.v1.plan_pb2 import Plan
from taktline.v1.sequencing_pb2 import OverrunCost
from taktline_service.problem.fitting import take_rates
from taktline_service.problem.launches import sample_units, share_out
from taktline_service.problem.reading import MILLION, millionths, model_names
from taktline_service.problem.request_features import line_features
from taktline_service.problem.validation.sequencing import LAUNCHED
from taktline_service.search.stop import Stop, StopCondition

from .search import even_spread, search
from .sequencing import checked_visits
from .stations import can_add_up, read_stations
from .variants import Options, dealt, numbered

_TURNS, _SEARCH_SECONDS = 12, 0.06


def seconds_needed(line: Line) -> float:
    """About how long `overrun_cost` takes, or 0 where it does not apply."""
    if not (line.overrun and LAUNCHED.covers(line_features(line))):
        return 0
    reading = 3e-5 * len(line.tasks) * (len(line.models) + 3)
    return 2 * _SEARCH_SECONDS + 4 * reading if take_rates(line) else _SEARCH_SECONDS + reading


def overrun_cost(line: Line, plan: Plan) -> OverrunCost | None:
    """None if no model runs past the cycle time. The same plan always gets the same answer."""
    ends = [
        (millionths(load.end) / max(station.copies, 1), station.number, side.side, load.model)
        for station in plan.stations
        for side in station.sides
        for load in side.loads
    ]
    peak, station, side, model = max(ends, key=lambda end: end[0], default=(0, 0, SIDE_UNSPECIFIED, ""))
    if peak <= millionths(plan.cycle_time):
        return None
    stations, units, names = read_stations(line, plan), sample_units(line), model_names(line)
    while units > 1 and not can_add_up(stations, units):
        units //= 2
    counts, endless = share_out(line, units), StopCondition(Stop(), float("inf"))
    found, real = search(stations, even_spread(counts), 0, endless, _TURNS), None
    checked_visits(stations, found)
    if found.overload and take_rates(line):
        variants, spread = numbered(dealt(Options(line).at_take_rates(counts), even_spread(counts)))
        stations = read_stations(line, plan, variants)
        checked_visits(stations, real := search(stations, spread, 0, endless, _TURNS))
    return OverrunCost(
        peak=round(peak) / MILLION,
        station=station,
        side=side,
        model=model,
        order=[names[each] for each in found.order],
        overload=found.overload / MILLION,
        overload_lower_bound=found.bound / MILLION,
        overload_at_take_rates=real and real.overload / MILLION,
    )

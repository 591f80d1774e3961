"""Whether a search from a plan puts few moves first, or a better line.

Moves come first exactly when a request has both a cycle time and stations. Where the planner's settings say otherwise,
the request is adapted in a way that allows the same plans.
"""

from collections.abc import MutableMapping

from taktline.v1.solving_pb2 import Result, SolveRequest
from taktline_service.problem.limits import MAX_STATIONS
from taktline_service.problem.reading import question

_LABEL = "ranking-by"
_ADDED_STATIONS, _STATIONS_AS_RULE = "added-stations", "stations-as-rule"
_ADDED_CYCLE_TIME = "added-cycle-time"  # in jobs of release 1.1.0


def add_ranking(request: SolveRequest, labels: MutableMapping[str, str], *, moves_first: bool) -> None:
    """Without a cycle time nothing has to move, so the shortest one comes first."""
    cycle_time, stations = question(request)
    if cycle_time is None or moves_first == (stations is not None):
        return
    if moves_first:
        request.options.stations, labels[_LABEL] = MAX_STATIONS, _ADDED_STATIONS
    else:
        request.line.rules.add(max_stations=stations)
        request.options.ClearField("stations")
        labels[_LABEL] = _STATIONS_AS_RULE


def remove_ranking(request: SolveRequest, labels: MutableMapping[str, str], result: Result) -> None:
    options, rules, how = request.options, request.line.rules, labels.get(_LABEL)
    if how == _STATIONS_AS_RULE and rules and rules[-1].max_stations:
        options.stations = result.caps.stations = rules.pop().max_stations
        if len(rules) in result.conflict.rule_indexes:
            result.conflict.rule_indexes.remove(len(rules))
        for violation in result.before.violations:
            if violation.rule_index == len(rules):
                violation.ClearField("rule_index")
        if len(rules) in result.station_explanation.rule_indexes:
            result.station_explanation.rule_indexes.remove(len(rules))
    elif how == _ADDED_CYCLE_TIME and options.stations:
        options.ClearField("cycle_time")
    elif how == _ADDED_STATIONS and question(request)[0] is not None:
        # Release 1.1.0 added a cap that binds. Its proofs hold only under that, so the result goes on naming it.
        if result.caps.stations == MAX_STATIONS:
            result.caps.ClearField("stations")
        if result.before.max_stations == MAX_STATIONS:
            result.before.ClearField("max_stations")
        options.ClearField("stations")

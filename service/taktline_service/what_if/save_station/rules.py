"""Looks for a rule whose loss saves a station."""

from collections.abc import Collection

from taktline.report.figures import station_count
from taktline.report.wording import describe_rule
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Plan
from taktline.v1.saving_pb2 import SAVING_KIND_DROP_RULE, Saving
from taktline.v1.solving_pb2 import STATUS_INFEASIBLE, Result
from taktline_service.problem import check_plan
from taktline_service.problem.phrases import count, listing
from taktline_service.what_if.searches import Searches, Steps, copy_of

_MOST_DROPPED = 3
_FREE_SHARE, _RULE_SHARE = 0.3, 0.15  # of the time: for the line without rules, and for each try without one


def droppable(line: Line, stations: int) -> list[int]:
    """The rules that may be in the way of this many stations."""
    return [index for index, rule in enumerate(line.rules) if rule.max_stations < stations]


def drop_rule(searches: Searches, stations: int, unchanged: Result, seconds: float) -> Steps[Saving]:
    """`unchanged` is the result of a search under all the rules, which gave no plan with this few stations."""
    line, end = searches.line, searches.seconds_left - seconds
    every = droppable(line, stations)
    needed = unchanged.status == STATUS_INFEASIBLE or unchanged.station_lower_bound > stations

    def without(dropped: Collection[int], share: float) -> Steps[Result]:
        time = min(share * seconds, searches.seconds_left - end)
        return searches.solve(_without(line, dropped), searches.cycle_time, stations, time)

    free = yield from without(every, _FREE_SHARE if len(every) > 1 else 1)
    if free.status == STATUS_INFEASIBLE:
        message = f"No rule is in the way: even with none, {count(stations, 'station')} cannot do. That is proven."
        return Saving(kind=SAVING_KIND_DROP_RULE, proven=True, message=message)
    faults = check_plan(line, free.plan, no_sharing=searches.no_sharing) if free.HasField("plan") else []
    broken = sorted({fault.rule_index for fault in faults if fault.HasField("rule_index")})
    if free.HasField("plan") and len(broken) <= 1:
        return rule_saving(searches, stations, broken or every[:1], free.plan, proven=needed)
    # A rule whose loss is enough takes part in every conflict.
    suspects = [index for index in unchanged.conflict.rule_indexes if index in every] or every
    suspects = sorted(suspects, key=lambda index: (index not in broken, line.rules[index].HasField("pin")))
    while suspects and searches.seconds_left > end and not searches.over:
        index = suspects.pop(0)
        result = yield from without([index], _RULE_SHARE if suspects else 1)
        if result.HasField("plan"):
            return rule_saving(searches, stations, [index], result.plan, proven=needed)
        if result.status != STATUS_INFEASIBLE:
            suspects.append(index)
    if 0 < len(broken) <= _MOST_DROPPED:
        return rule_saving(searches, stations, broken, free.plan, proven=not suspects and len(broken) == 2)
    known = "No single rule was found" if suspects else "It is proven that there is no single rule"
    several = f" Dropping {len(broken)} rules together would." * bool(broken)
    return Saving(kind=SAVING_KIND_DROP_RULE, message=f"{known} whose loss saves a station.{several}")


def _without(line: Line, dropped: Collection[int]) -> Line:
    changed, dropped = copy_of(line), set(dropped)
    changed.ClearField("rules")
    changed.rules.extend(rule for index, rule in enumerate(line.rules) if index not in dropped)
    return changed


def rule_saving(searches: Searches, stations: int, dropped: list[int], found: Plan, *, proven: bool) -> Saving:
    line = _without(searches.line, dropped)
    if (plan := searches.retimed(line, found, stations)) is None:
        return Saving(kind=SAVING_KIND_DROP_RULE, message="No rule was found whose loss saves a station.")
    rules = listing(
        [f"that {describe_rule(searches.line.rules[index], searches.line.station_names)}" for index in dropped]
    )
    fewer = "the line cannot keep all its rules" if len(dropped) == 1 else "fewer rules would not do"
    message = (
        f"Dropping the {'rule' if len(dropped) == 1 else 'rules'} {rules}"
        f" allows {count(station_count(plan), 'station')}. It is {'' if proven else 'not '}proven that {fewer}."
    )
    return Saving(
        kind=SAVING_KIND_DROP_RULE, plan=plan, line=line, rule_indexes=dropped, proven=proven, message=message
    )

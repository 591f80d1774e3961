"""The plain checker that every plan passes before it leaves the service.

It reads the messages alone, and shares no code with the search or with the building of plans.
"""

from taktline._features import KNOWN
from taktline._terms import FEATURES
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import VIOLATION_KIND_TOO_MANY_STATIONS, Plan, Violation
from taktline_service.checker.changeovers import ChangeoverTimes
from taktline_service.checker.operator_pace import PaceRule, pace_violations
from taktline_service.checker.people import staffing_violations
from taktline_service.checker.placing import place_violations
from taktline_service.checker.plan_index import PlanIndex
from taktline_service.checker.rules import RULES, rule_violations
from taktline_service.checker.rules.places import max_stations
from taktline_service.checker.timelines import timelines_of
from taktline_service.checker.timing import timing_violations

# The features of a line, beyond the kinds of rule, for which `PaceRule` and the timing hold.
_KNOWN = {"overrun", "take_rate", "parallel", "benches", "walks", "set_ups", "service_level", "other_demands", "people"}
_KNOWN |= {"crew", "spaces", "machine_time", "cure_time", "shape", "crossing"}


def check_plan(line: Line, plan: Plan, *, no_sharing: bool = False) -> list[Violation]:
    """Every rule that the plan breaks. The line must be valid input; the plan may be anything.

    Raises NotImplementedError for a feature or a rule that it does not know, rather than call the plan valid.
    """
    unknown = [name for name, in_force in FEATURES.items() if name not in _KNOWN | RULES.keys() and in_force(line)]
    unknown += [name for rule in line.rules[-1:] for name in rule.features.names if name not in KNOWN]
    if unknown:
        raise NotImplementedError(f"the checker does not know {', '.join(unknown)}")
    indexed = PlanIndex(line, plan)
    timelines, changeovers = list(timelines_of(indexed, no_sharing)), ChangeoverTimes(line)
    return [
        *indexed.violations,
        *place_violations(line, indexed),
        *staffing_violations(indexed),
        *timing_violations(line, indexed, timelines, changeovers),
        *pace_violations(plan, indexed, PaceRule(line, indexed.cycle, changeovers, no_sharing), timelines),
        *rule_violations(indexed),
    ]


def check_cap(line: Line, plan: Plan, most: int) -> list[Violation]:
    """A request's cap on stations is judged as the rule is."""
    if sum(max(station.copies, 1) for station in plan.stations) <= most:
        return []
    return [each.violation(VIOLATION_KIND_TOO_MANY_STATIONS) for each in max_stations(most, PlanIndex(line, plan))]

"""The plain checker that every plan passes before it leaves the service.

It reads the messages alone, and shares no code with the search or with the building of plans.
"""

from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Plan, Violation
from taktline_service.problem.checker.changeovers import ChangeoverTimes
from taktline_service.problem.checker.operator_pace import PaceRule, pace_violations
from taktline_service.problem.checker.places import place_violations
from taktline_service.problem.checker.plan_index import PlanIndex
from taktline_service.problem.checker.plant_rules import rule_violations
from taktline_service.problem.checker.timelines import timelines_of
from taktline_service.problem.checker.timing import timing_violations


def check_plan(line: Line, plan: Plan, *, no_sharing: bool = False) -> list[Violation]:
    """Every rule that the plan breaks. The line must be valid input; the plan may be anything."""
    indexed = PlanIndex(line, plan)
    timelines, changeovers = list(timelines_of(indexed, no_sharing)), ChangeoverTimes(line)
    return [
        *indexed.violations,
        *place_violations(line, indexed),
        *timing_violations(line, indexed, timelines, changeovers),
        *pace_violations(plan, indexed, PaceRule(line, indexed.cycle, changeovers, no_sharing), timelines),
        *rule_violations(line, plan, indexed),
    ]

"""The plant's own rules. A task that the plan lacks breaks none of them: it is reported as missing."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from taktline.v1.plan_pb2 import VIOLATION_KIND_PLANT_RULE, Violation
from taktline_service.checker.plan_index import PlanIndex
from taktline_service.checker.rules import equipment, groups, limits, places, tools
from taktline_service.checker.rules.breach import Breach

RULES: dict[str | None, Callable[[Any, PlanIndex], Iterable[Breach]]] = {
    "pin": places.pin,
    "station_range": places.station_range,
    "closed_side": places.closed_side,
    "max_stations": places.max_stations,
    "together": groups.together,
    "apart": groups.apart,
    "limit": limits.limit,
    "tool": tools.tool,
    "allowed_stations": equipment.allowed_stations,
    "fixed_tool": equipment.fixed_tool,
}


def rule_violations(indexed: PlanIndex) -> Iterator[Violation]:
    for index, rule in enumerate(indexed.line.rules):
        if (kind := rule.WhichOneof("kind")) == "features":
            continue
        if kind not in RULES:
            raise NotImplementedError(f"the checker does not know rule number {index + 1}, of the kind {kind}")
        for breach in RULES[kind](getattr(rule, kind), indexed):
            yield breach.violation(VIOLATION_KIND_PLANT_RULE, index)

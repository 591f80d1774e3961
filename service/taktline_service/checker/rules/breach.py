"""One way in which a plan breaks a rule."""

from typing import NamedTuple

from taktline.v1.plan_pb2 import Violation, ViolationKind


class Breach(NamedTuple):
    text: str
    tasks: list[str]
    station: int
    amount: float = 0

    def violation(self, kind: ViolationKind, rule_index: int | None = None) -> Violation:
        text, tasks, station, amount = self
        return Violation(kind=kind, message=text, tasks=tasks, station=station, amount=amount, rule_index=rule_index)


def listed(names: list[str], noun: str = "task") -> str:
    if len(names) == 1:
        return f"{noun} {names[0]}"
    words = names if len(names) <= 10 else [*names[:9], f"{len(names) - 9} more"]
    return f"{noun}s {', '.join(words[:-1])} and {words[-1]}"

"""The rules on who fills each operator's place."""

from collections.abc import Iterator

from taktline.v1.plan_pb2 import VIOLATION_KIND_STAFFING, Violation
from taktline_service.checker.plan_index import Place, PlanIndex
from taktline_service.checker.rules.breach import Breach, listed


def staffing_violations(indexed: PlanIndex) -> Iterator[Violation]:
    breaches = _breaches(indexed) if indexed.line.people else ()
    return (breach.violation(VIOLATION_KIND_STAFFING) for breach in breaches)


def _breaches(indexed: PlanIndex) -> Iterator[Breach]:
    people = {person.name: person for person in indexed.line.people}
    first_place: dict[str, Place] = {}
    for place, work in indexed.work.items():
        names, copies = indexed.people[place], indexed.copies.get(place.station, 1)
        if len(names) != copies:
            needed = "one person" if copies == 1 else f"one person for each of its {copies} benches"
            yield Breach(f"{place} needs {needed}, but has {len(names) or 'nobody'}", work, place.station)
        for name in names:
            if name in first_place:
                yield Breach(f"{name} is at {first_place[name]} and again at {place}", work, place.station)
            first_place.setdefault(name, place)
            if name not in people:
                yield Breach(f"{name} at {place} is not one of the line's people", work, place.station)
            elif people[name].absent:
                yield Breach(f"{name} is absent, but has {place}", work, place.station)
            elif lacking := [task for task in work if (name, task) not in indexed.slowness]:
                yield Breach(f"{name} at {place} cannot do {listed(lacking)}", lacking, place.station)

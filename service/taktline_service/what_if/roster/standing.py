"""A standing plan, and the ways to run it with other people."""

from collections import defaultdict

from taktline._operators import describe_place, operators_of
from taktline._requests import assignment_of
from taktline._takt import shift_minutes, units_in
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Assignment, Evaluation, Placement, Plan
from taktline.v1.roster_pb2 import Choice, StaffRequest, TrainRequest, Transfer
from taktline.v1.solving_pb2 import EvaluateRequest, Result
from taktline_service.problem.phrases import count, time_in
from taktline_service.problem.reading import evaluation_cycle_time
from taktline_service.what_if.searches import Searches, Steps
from taktline_service.what_if.validation import as_evaluation

_Place = tuple[int, int, int]


class Standing:
    """Each method takes the line, since that says who is there and what they can do."""

    def __init__(self, request: StaffRequest | TrainRequest) -> None:
        cycle_time = evaluation_cycle_time(as_evaluation(request))
        assert cycle_time is not None
        self.cycle_time, self.searches = cycle_time, Searches(request, cycle_time)
        self.plan, self.stations = request.assignment, request.stations
        self.minutes = request.shift_minutes or shift_minutes(request.takt)
        self.units = units_in(self.minutes, cycle_time, request.line)

    def take(self, plan: Plan) -> None:
        """Moves and transfers count from this one."""
        self.plan = assignment_of(plan)

    def staff(self, line: Line) -> Steps[Evaluation]:
        """The plan as it stands, with as many as can be at their usual places."""
        evaluation = yield from self._restaff(line, self.plan, self.cycle_time)
        self.stations = self.stations or sum(station.copies or 1 for station in evaluation.plan.stations)
        return evaluation

    def search(
        self, line: Line, cycle_time: float | None, seconds: float, moves: int | None = None, known: Plan | None = None
    ) -> Steps[Result]:
        """At a cycle time, for the fewest moves. With none, for the shortest cycle time within `moves`."""
        request = self.searches.request(line, cycle_time, self.stations or None)
        if self.plan.placements:
            request.starting_plan.CopyFrom(self.plan)
        if moves is not None:
            request.options.max_moves = moves
        return (yield from self.searches.run(request, seconds, known))

    def as_it_stands(self, line: Line, plan: Plan) -> Choice:
        return self._choice(line, Result(plan=plan), plan)

    def choice(self, line: Line, result: Result) -> Steps[Choice | None]:
        """A search does not care who is where, so its plan is staffed again. It never runs faster than today."""
        if not result.HasField("plan"):
            return None
        usual, places = people_by_place(self.plan), assignment_of(result.plan)
        for placement in places.placements:
            placement.people[:] = usual.get(_place_of(placement), ())
        evaluation = yield from self._restaff(line, places, max(result.cycle_time, self.cycle_time))
        return self._choice(line, result, evaluation.plan if evaluation.valid else result.plan)

    def _restaff(self, line: Line, plan: Assignment, cycle_time: float) -> Steps[Evaluation]:
        request = EvaluateRequest(line=line, assignment=plan, cycle_time=cycle_time, restaff=True, no_simulation=True)
        request.no_sharing = self.searches.no_sharing
        return (yield from self.searches.evaluate(request))

    def _choice(self, line: Line, result: Result, plan: Plan) -> Choice:
        choice = Choice(plan=plan, cycle_time=plan.cycle_time, moves=result.moves)
        choice.units = units_in(self.minutes, plan.cycle_time, line)
        before = {name: place for place, names in people_by_place(self.plan).items() for name in names}
        after = {name: one for one in operators_of(plan, line.station_names) for name in one.work.people}
        places = {(one.station, one.side, one.number): one.place for one in operators_of(plan, line.station_names)}
        for name in (person.name for person in line.people if before and not person.absent):
            old, new = before.get(name), after.get(name)
            was = places.get(old) or describe_place(line.station_names, *old[:2]) if old else ""
            if was != (now := new.place if new else ""):
                choice.transfers.append(Transfer(person=name, from_place=was, to_place=now))
        self._describe(line, result, choice)
        return choice

    def _describe(self, line: Line, result: Result, choice: Choice) -> None:
        moves, cycle_time = len(choice.moves), time_in(line, choice.cycle_time)
        handed = f"hand over {count(moves, 'task')}" if moves else "move no task"
        if choice.cycle_time <= self.cycle_time:
            asked_today = not result.HasField("cycle_time_lower_bound")
            choice.proven = not moves or (asked_today and result.move_lower_bound >= moves)
            known = (" Proven the fewest." if choice.proven else " Not proven the fewest.") * bool(moves)
            what = f"Keep the cycle time of {cycle_time} and {handed}"
        else:
            choice.proven = result.cycle_time_lower_bound >= choice.cycle_time
            known = f" {'Proven' if choice.proven else 'Not proven'} the shortest with so few moves."
            what = f"Run at {cycle_time} ({choice.cycle_time / self.cycle_time - 1:+.1%}) and {handed}"
        lost = f" ({self.units - choice.units:,} fewer)" * (choice.units < self.units)
        choice.message = what + f": {count(choice.units, 'unit')} in the shift{lost}" * bool(self.units) + f".{known}"


def people_by_place(plan: Assignment) -> dict[_Place, list[str]]:
    people: dict[_Place, list[str]] = defaultdict(list)
    for placement in plan.placements:
        names = people[_place_of(placement)]
        names += [name for name in placement.people if name not in names]
    return {place: names for place, names in people.items() if names}


def _place_of(placement: Placement) -> _Place:
    return placement.station, placement.side, placement.operator or 1

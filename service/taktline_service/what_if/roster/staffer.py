"""The morning's question: the plan as it stands, or else tasks handed over, or else a longer cycle time."""

from taktline._operators import operators_of
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import VIOLATION_KIND_STAFFING, Evaluation, Plan, Violation
from taktline.v1.roster_pb2 import Choice, Roster, StaffRequest
from taktline.v1.solving_pb2 import STATUS_INFEASIBLE, Result
from taktline_service.problem.limits import MAX_TIME
from taktline_service.problem.phrases import count, listing, some_tasks, time_in
from taktline_service.what_if.roster.standing import Standing
from taktline_service.what_if.searches import Question, Steps

# Each is a share of the time that is left.
_HAND_OVER_SHARE, _FEW_MOVES_SHARE, _SHORTEST_SHARE = 0.4, 0.25, 0.5
_SLOWEST_OF_USE = 1.5  # times today's cycle time
_FEW_MORE_MOVES = 4


class Staffer(Question[Roster]):
    def __init__(self, request: StaffRequest) -> None:
        self._line, self._standing = request.line, Standing(request)
        standing = self._standing
        self._found = Roster(cycle_time=standing.cycle_time, shift_minutes=standing.minutes, units=standing.units)
        self._found.no_sharing = request.no_sharing

    def answer(self) -> Roster:
        roster = Roster(interrupted=self._standing.searches.interrupted)
        roster.MergeFrom(self._found)
        return roster

    def _steps(self) -> Steps[None]:
        line, standing, found = self._line, self._standing, self._found
        evaluation = yield from standing.staff(line)
        if evaluation.valid:
            found.message = f"The plan can be staffed as it stands{_without(line)}."
            found.choices.append(standing.as_it_stands(line, evaluation.plan))
            return
        if standing.searches.interrupted:
            return
        found.message = _shortfall(line, evaluation)
        found.gaps.extend(_with_skills(line, evaluation.plan, gap) for gap in evaluation.violations)
        known = {task for person in line.people if not person.absent for task in person.tasks}
        if nobody := [task.id for task in line.tasks if task.id not in known]:
            found.message += f" No plan exists at any cycle time, since nobody present can do {some_tasks(nobody)}."
            return
        today = yield from self._try(standing.cycle_time, _HAND_OVER_SHARE)
        slowest = yield from self._longer_cycles(today)
        if not found.choices or found.choices[0].cycle_time > found.cycle_time:
            found.message += " " + self._no_plan(today if found.choices else slowest, bool(found.choices))

    def _longer_cycles(self, today: Result) -> Steps[Result]:
        """The fewest moves that give a line at all, the shortest cycle time, and a point between. Gives the widest."""
        choices, widest = self._found.choices, Result()
        if not (yield from self._try(None, _FEW_MOVES_SHARE, moves=0)).HasField("plan"):
            slow = min(_SLOWEST_OF_USE * self._found.cycle_time, MAX_TIME)
            seconds = _FEW_MOVES_SHARE * self._standing.searches.seconds_left
            loose = yield from self._standing.search(self._line, slow, seconds)
            if loose.HasField("plan"):
                tight = yield from self._try(None, _FEW_MOVES_SHARE, len(loose.moves), loose.plan)
                yield from self._offer(Result() if tight.HasField("plan") else loose)
        if not today.HasField("plan"):
            widest = yield from self._try(None, _SHORTEST_SHARE, known=choices[0].plan if choices else None)
        if choices:
            fewest, most = len(choices[-1].moves), len(choices[0].moves)
            if fewest < (between := min((fewest + most) // 2, 2 * fewest + _FEW_MORE_MOVES)):
                yield from self._try(None, 1, between, choices[-1].plan)
        return widest

    def _try(
        self, cycle_time: float | None, share: float, moves: int | None = None, known: Plan | None = None
    ) -> Steps[Result]:
        seconds = share * self._standing.searches.seconds_left
        result = yield from self._standing.search(self._line, cycle_time, seconds, moves, known)
        yield from self._offer(result)
        return result

    def _offer(self, result: Result) -> Steps[None]:
        """Keeps the choices that no other beats in both the cycle time and the moves."""
        if choice := (yield from self._standing.choice(self._line, result)):
            kept: list[Choice] = []
            for each in sorted(
                [*self._found.choices, choice], key=lambda c: (c.cycle_time, len(c.moves), not c.proven)
            ):
                kept += [each] * (not kept or len(each.moves) < len(kept[-1].moves))
            del self._found.choices[:]
            self._found.choices.extend(kept)

    def _no_plan(self, result: Result, has_slower: bool) -> str:
        at = f"at {time_in(self._line, self._found.cycle_time)}" if has_slower else "at any cycle time"
        within = f"within {count(self._standing.stations, 'station')} {at}"
        if result.status == STATUS_INFEASIBLE:
            return f"It is proven that no plan exists {within}."
        return f"No plan was found {within}, though one may exist."


def _without(line: Line) -> str:
    absent = [person.name for person in line.people if person.absent]
    return f" without {listing(absent)}" if absent else ""


def _shortfall(line: Line, evaluation: Evaluation) -> str:
    if not evaluation.violations:
        return f"No way was found to staff the plan as it stands{_without(line)}, though there may be one."
    if all(gap.kind != VIOLATION_KIND_STAFFING for gap in evaluation.violations):
        return "The plan breaks a rule, whoever staffs it."
    present = sum(not person.absent for person in line.people)
    places = sum(one.copies for one in operators_of(evaluation.plan) if one.work.tasks)
    too_few = f": it has {places} places, for {present} present" * (present < places)
    return f"The plan cannot be staffed as it stands{_without(line)}{too_few}."


def _with_skills(line: Line, plan: Plan, gap: Violation) -> Violation:
    """Adds what the nearest of those without a place would have to learn."""
    operators, tasks = list(operators_of(plan, line.station_names)), set(gap.tasks)
    placed = {name for one in operators for name in one.work.people}
    spare = {person.name: set(person.tasks) for person in line.people if not (person.absent or person.name in placed)}
    lacks = [
        ([task.task for task in one.work.tasks if task.task not in able], name, one.place)
        for one in operators
        if gap.kind == VIOLATION_KIND_STAFFING and not tasks.isdisjoint(task.task for task in one.work.tasks)
        for name, able in spare.items()
    ]
    lacking, name, place = min(lacks, key=lambda lack: len(lack[0]), default=([], "", ""))
    told = Violation()
    told.CopyFrom(gap)
    if lacking:
        skills = list(dict.fromkeys(skill for task in line.tasks if task.id in lacking for skill in task.skills))
        told.message += f". {name} is free, but for {place} lacks {some_tasks(lacking)}"
        told.message += f" ({listing(skills)})" if skills else ""
    return told

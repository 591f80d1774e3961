"""Whom to train: tries each single absence, and then the trainings that would ease the worst."""

from collections import Counter

from taktline._operators import operators_of
from taktline.v1 import roster_pb2 as api
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Plan
from taktline.v1.roster_pb2 import Absence, Choice, RareTask, Training, TrainingAdvice, TrainRequest
from taktline.v1.solving_pb2 import STATUS_INFEASIBLE, Result
from taktline_service.problem.phrases import count, listing, some_tasks, time_in
from taktline_service.what_if.roster.candidates import Candidate, Candidates, with_training
from taktline_service.what_if.roster.standing import Standing
from taktline_service.what_if.searches import Question, Steps, copy_of

_DEFAULT_TRAININGS, _MOST_WHO_ARE_FEW = 5, 2
# Each is a share of the time that is left.
_FIRST_PLAN_SHARE, _ABSENCES_SHARE, _TRAINING_SHARE = 0.3, 0.6, 0.15
_LEAST_SECONDS = 0.2
# A loss is the share of the shift's units. These two only order what has no such figure.
_HAND_OVER_LOSS, _UNKNOWN_LOSS = 0.001, 0.5
_LEAST_GAIN = 0.9  # a training must leave no more of an absence's loss than this
_EFFECTS = {
    api.ABSENCE_EFFECT_STOPS: "would stop the line",
    api.ABSENCE_EFFECT_SLOWS: "would slow it",
    api.ABSENCE_EFFECT_UNKNOWN: "could not be settled in the time",
    api.ABSENCE_EFFECT_HAND_OVER: "would need tasks handed over",
    api.ABSENCE_EFFECT_COVERED: "can be covered",
}


class Trainer(Question[TrainingAdvice]):
    def __init__(self, request: TrainRequest) -> None:
        self._line, self._standing = request.line, Standing(request)
        standing = self._standing
        self._most = request.max_trainings if request.HasField("max_trainings") else _DEFAULT_TRAININGS
        self._found = TrainingAdvice(
            cycle_time=standing.cycle_time, shift_minutes=standing.minutes, units=standing.units
        )
        self._found.no_sharing = request.no_sharing
        self._found.rare_tasks.extend(_rare_tasks(request.line))
        self._absences: dict[str, Absence] = {}
        self._eased: dict[str, Absence] = {}

    def answer(self) -> TrainingAdvice:
        advice = TrainingAdvice(interrupted=self._standing.searches.interrupted)
        advice.MergeFrom(self._found)
        advice.absences.extend(sorted(self._absences.values(), key=lambda one: (-one.effect, -self._loss(one))))
        if self._absences:
            tally = f"Of {count(len(self._absences), 'single absence')}, {_tally(self._absences)}."
            after = f" After {count(len(advice.trainings), 'training')}, {_tally(self._absences | self._eased)}."
            advice.message = f"{tally}{after * bool(advice.trainings)} {advice.message}".rstrip()
        return advice

    def so_far(self) -> TrainingAdvice:
        advice = self.answer()
        for absence in [*advice.absences, *(one for training in advice.trainings for one in training.eased)]:
            if absence.HasField("choice"):
                absence.choice.ClearField("plan")
        return advice

    def _steps(self) -> Steps[None]:
        line, searches = self._line, self._standing.searches
        if not (plan := (yield from self._first_plan())):
            return
        self._found.plan.CopyFrom(plan)
        self._standing.take(plan)
        for operator in operators_of(plan, line.station_names):
            for name in operator.work.people:
                self._absences[name] = _unknown(name, operator.place)
        open_ones = {}
        for name, absence in self._absences.items():
            self._absences[name], must_move = yield from self._cover(line, absence)
            if self._absences[name].effect == api.ABSENCE_EFFECT_UNKNOWN:
                open_ones[name] = must_move
            elif self._absences[name].HasField("choice"):
                self._absences[name].choice.ClearField("plan")
        kept = searches.seconds_left * (1 - _ABSENCES_SHARE) * bool(self._most)
        for done, (name, must_move) in enumerate(open_ones.items()):
            if (left := searches.seconds_left - kept) > 0:
                seconds = left / (len(open_ones) - done)
                self._absences[name] = yield from self._search(line, self._absences[name], must_move, seconds)
        yield from self._train(plan)

    def _first_plan(self) -> Steps[Plan | None]:
        line, standing, found = self._line, self._standing, self._found
        given = bool(standing.plan.placements)
        if given and (evaluation := (yield from standing.staff(line))).valid:
            return evaluation.plan
        result = yield from standing.search(line, found.cycle_time, _FIRST_PLAN_SHARE * standing.searches.seconds_left)
        if not (choice := (yield from standing.choice(line, result))):
            known = "exists" if result.status == STATUS_INFEASIBLE else "was found"
            found.message = (
                f"No plan for those present {known} at {time_in(line, found.cycle_time)}, even with none away."
            )
            return None
        standing.stations = standing.stations or result.station_count
        found.message = "They count from the plan that a first search found"
        found.message += ", since the given one cannot be staffed as it stands." if given else "."
        return choice.plan

    def _cover(self, line: Line, of: Absence) -> Steps[tuple[Absence, bool]]:
        """What shows with no search, and whether it is proven that a task must move."""
        absence, others = _unknown(of.person, of.place), _without(line, of.person)
        if sole := [rare.task for rare in _rare_tasks(others) if not rare.people]:
            absence.effect, absence.proven = api.ABSENCE_EFFECT_STOPS, True
            absence.message = f"The line stops: nobody else can do {some_tasks(sole)}."
            return absence, True
        if self._standing.searches.over:
            return absence, False
        evaluation = yield from self._standing.staff(others)
        if evaluation.valid:
            self._settle(absence, self._standing.as_it_stands(others, evaluation.plan), True)
        return absence, bool(evaluation.violations)

    def _search(self, line: Line, of: Absence, must_move: bool, seconds: float) -> Steps[Absence]:
        absence, others, standing = _unknown(of.person, of.place), _without(line, of.person), self._standing
        seconds = max(seconds / 2, _LEAST_SECONDS)
        result: Result = yield from standing.search(others, standing.cycle_time, seconds)
        must_slow = result.status == STATUS_INFEASIBLE
        if not result.HasField("plan"):
            result = yield from standing.search(others, None, seconds)
        if choice := (yield from standing.choice(others, result)):
            must_slow |= result.cycle_time_lower_bound > standing.cycle_time
            self._settle(absence, choice, must_slow if choice.cycle_time > standing.cycle_time else must_move)
        elif result.status == STATUS_INFEASIBLE:
            absence.effect, absence.proven = api.ABSENCE_EFFECT_STOPS, True
            absence.message = f"The line stops: no plan exists within {count(standing.stations, 'station')}."
        return absence

    def _settle(self, absence: Absence, choice: Choice, proven: bool) -> None:
        absence.choice.CopyFrom(choice)
        absence.message, absence.proven = choice.message, proven
        if choice.cycle_time > self._found.cycle_time:
            absence.effect = api.ABSENCE_EFFECT_SLOWS
            absence.message += " A plan at today's cycle time may exist." * (not proven)
        elif choice.moves:
            absence.effect = api.ABSENCE_EFFECT_HAND_OVER
        else:
            steps = [f"{one.person} to {one.to_place}" for one in choice.transfers if one.to_place]
            absence.effect, absence.message = api.ABSENCE_EFFECT_COVERED, f"Covered: {listing(steps)}."
            absence.proven = True

    def _train(self, plan: Plan) -> Steps[None]:
        line, searches, tried = self._line, self._standing.searches, set[Candidate]()
        while len(self._found.trainings) < self._most and not searches.over:
            losses = {name: loss for name, one in (self._absences | self._eased).items() if (loss := self._loss(one))}
            for candidate in Candidates(line, plan).best_first(losses) if losses else ():
                if candidate not in tried and not searches.over:
                    tried.add(candidate)
                    if eased := (yield from self._try(line, candidate, losses)):
                        line = self._keep(line, candidate, eased)
                        break
            else:
                return

    def _try(self, line: Line, candidate: Candidate, losses: dict[str, float]) -> Steps[list[Absence]]:
        """The absences that become milder, with a plan that needs the training."""
        trained, eased = with_training(line, candidate.person, candidate.tasks)[0], []
        for name in candidate.absences:
            absence, must_move = yield from self._cover(trained, self._absences[name])
            needs_search = not candidate.keeps_plan and losses[name] > _HAND_OVER_LOSS
            if absence.effect == api.ABSENCE_EFFECT_UNKNOWN and needs_search:
                seconds = _TRAINING_SHARE * self._standing.searches.seconds_left
                absence = yield from self._search(trained, absence, must_move, seconds)
            if _used(candidate, absence) and self._loss(absence) < _LEAST_GAIN * losses[name]:
                eased.append(absence)
        return eased

    def _keep(self, line: Line, candidate: Candidate, eased: list[Absence]) -> Line:
        used = {task for absence in eased for task in _used(candidate, absence)}
        tasks = tuple(task for task in candidate.tasks if task in used)
        line, person = with_training(line, candidate.person, tasks)
        names = listing([absence.person for absence in eased])
        covered = all(absence.effect == api.ABSENCE_EFFECT_COVERED for absence in eased)
        message = f"Train {person.name} in {some_tasks(list(tasks))}"
        message += f": that {'covers' if covered else 'eases'} the absence of {names}."
        training = Training(person=person.name, tasks=tasks, message=message, trained=person, eased=eased)
        self._found.trainings.append(training)
        self._eased |= {absence.person: absence for absence in eased}
        return line

    def _loss(self, absence: Absence) -> float:
        if absence.HasField("choice"):
            return 1 - self._found.cycle_time / absence.choice.cycle_time + _HAND_OVER_LOSS * bool(absence.choice.moves)
        return 1 if absence.effect == api.ABSENCE_EFFECT_STOPS else _UNKNOWN_LOSS


def _rare_tasks(line: Line) -> list[RareTask]:
    able: dict[str, list[str]] = {task.id: [] for task in line.tasks}
    for person in line.people:
        for task in () if person.absent else person.tasks[:]:
            able[task].append(person.name)
    rare = [RareTask(task=task, people=names) for task, names in able.items() if len(names) <= _MOST_WHO_ARE_FEW]
    return sorted(rare, key=lambda each: len(each.people))


def _without(line: Line, name: str) -> Line:
    others = copy_of(line)
    next(person for person in others.people if person.name == name).absent = True
    return others


def _unknown(name: str, place: str) -> Absence:
    message = "Not settled: no plan was found in the time, though one may exist."
    return Absence(person=name, place=place, effect=api.ABSENCE_EFFECT_UNKNOWN, message=message)


def _used(candidate: Candidate, absence: Absence) -> set[str]:
    """The tasks of the training that the trainee does in the absence's plan."""
    places = (one for one in operators_of(absence.choice.plan) if candidate.person in one.work.people)
    return {task.task for one in places for task in one.work.tasks} & set(candidate.tasks)


def _tally(absences: dict[str, Absence]) -> str:
    effects = Counter(absence.effect for absence in absences.values())
    return listing([f"{effects[effect]} {words}" for effect, words in _EFFECTS.items() if effects[effect]])

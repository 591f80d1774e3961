"""The part of the model that says who has each place, and so what each task takes."""

from collections.abc import Iterable, Mapping, Sequence

from ortools.sat.python.cp_model import CpModel, CpSolver, IntVar, LinearExpr, LinearExprT

from taktline_service.exact.copies import Place
from taktline_service.exact.halt import Halt
from taktline_service.problem.arrays import Ints
from taktline_service.problem.compiled import Problem


class People:
    def __init__(
        self,
        model: CpModel,
        problem: Problem,
        at: Sequence[Mapping[Place, IntVar]],
        operators: Mapping[Place, LinearExprT],
        window: int,
        halt: Halt,
    ) -> None:
        """`at` is by task. `operators` counts the people of each place, and no operator works past `window`."""
        skills = problem.terms.skills
        assert skills is not None
        self.problem, self._model, self._at = problem, model, at
        self._shares_benches = problem.terms.benches is not None
        self.reserved: Ints = skills.times if problem.reserved is problem.times else skills.times.max(2, keepdims=True)
        able = (skills.usable & (self.reserved.max(axis=2) <= window)).T.tolist()
        self.present: list[int] = skills.present.nonzero()[0].tolist()
        self.has = {place: {person: model.new_bool_var("") for person in self.present} for place in operators}
        self.does = [{person: model.new_bool_var("") for person in self.present if row[person]} for row in able]
        for place, count in operators.items():
            model.add(LinearExpr.sum(list(self.has[place].values())) == count)
        for person in self.present:
            model.add_at_most_one(there[person] for there in self.has.values())
            for times in self.reserved[person].T.tolist():
                model.add(self.load(person, times) <= window)
        for task, does in enumerate(self.does):
            halt.check()
            (model.add_bool_or if self._shares_benches else model.add_exactly_one)(does.values())
            self._link(task)

    def _link(self, task: int) -> None:
        """Any two of these make the third: the task is at a place, a person has it, and they do the task."""
        for place, there in self._at[task].items():
            for person, has in self.has[place].items():
                if (does := self.does[task].get(person)) is None:
                    self._model.add_bool_or([~there, ~has])
                else:
                    for clause in ([~there, ~has, does], [~there, has, ~does], [there, ~has, ~does]):
                        self._model.add_bool_or(clause)

    def load(self, person: int, times: Sequence[int]) -> LinearExpr:
        return LinearExpr.sum(
            [time * does[person] for time, does in zip(times, self.does, strict=True) if person in does]
        )

    def of_slowest(self, task: int, values: Sequence[int]) -> IntVar:
        """The highest among those who do the task. `values` are by person."""
        own = {person: values[person] for person in self.does[task]}
        highest = self._model.new_int_var(min(own.values(), default=0), max(own.values(), default=0), "")
        parts = [value * self.does[task][person] for person, value in own.items()]
        if self._shares_benches:
            self._model.add_max_equality(highest, [0, *parts])
        else:
            self._model.add(highest == LinearExpr.sum(parts))
        return highest

    def at_most_at(self, place: Place, values: Mapping[int, IntVar], most: int) -> LinearExpr:
        """No more than the sum of these, by task, over the tasks at a place. Each is up to `most`."""
        parts = []
        for task, value in values.items():
            if (there := self._at[task].get(place)) is not None:
                parts.append(self._model.new_int_var(0, most, ""))
                self._model.add(parts[-1] <= value)
                self._model.add(parts[-1] == 0).only_enforce_if(~there)
        return LinearExpr.sum(parts)

    def chosen(self, solver: CpSolver, places: Iterable[Place]) -> dict[int, tuple[int, ...]]:
        return {
            place[0] * self.problem.side_count + place[1]: tuple(
                person for person, has in self.has[place].items() if solver.boolean_value(has)
            )
            for place in places
        }

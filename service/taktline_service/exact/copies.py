"""The part of the model that says how many times each station is built."""

from collections.abc import Mapping

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr, LinearExprT

Place = tuple[int, int]  # station and side


class Copies:
    """A station's copies are the most benches among its tasks."""

    def __init__(self, model: CpModel, benches: list[int], tasks_at: Mapping[Place, Mapping[int, IntVar]]) -> None:
        self._model, self._most = model, max(benches)
        wanting: dict[int, dict[int, list[IntVar]]] = {}
        for (station, _), tasks in tasks_at.items():
            for task, there in tasks.items():
                if benches[task] > 1:
                    wanting.setdefault(station, {}).setdefault(benches[task], []).append(there)
        # For each station that may have several: which number it has.
        self.choices = {station: self._choose(tasks) for station, tasks in wanting.items()}

    def of(self, station: int) -> LinearExprT:
        choices = self.choices.get(station)
        return LinearExpr.weighted_sum(list(choices.values()), list(choices)) if choices else 1

    def extra(self) -> LinearExpr:
        """Of all stations, beyond their first."""
        return LinearExpr.sum([self.of(station) - 1 for station in self.choices])

    def times(self, station: int, each: LinearExprT, most: int) -> LinearExprT:
        """The station's copies times something that lies from 0 to `most`."""
        if station not in self.choices:
            return each
        product = self._model.new_int_var(0, self._most * most, "")
        self._model.add(product >= each)
        self._model.add(product <= self.of(station) * most)
        for count, chosen in self.choices[station].items():
            self._model.add(product == count * each).only_enforce_if(chosen)
        return product

    def _choose(self, wanting: dict[int, list[IntVar]]) -> dict[int, IntVar]:
        model = self._model
        choices = {count: model.new_bool_var("") for count in (1, *sorted(wanting))}
        model.add_exactly_one(choices.values())
        for count, tasks in wanting.items():
            model.add_bool_or([~choices[count], *tasks])
            for there in tasks:
                model.add_bool_or([~there, *(chosen for other, chosen in choices.items() if other >= count)])
        return choices

"""Tries the ways to save a station in turn."""

import numpy as np

from taktline.report.figures import station_count
from taktline.v1 import saving_pb2 as api
from taktline.v1.plan_pb2 import Plan
from taktline.v1.saving_pb2 import SaveStationRequest, Saving, StationSavings
from taktline.v1.solving_pb2 import STATUS_INFEASIBLE, Result
from taktline_service.problem import Layout
from taktline_service.problem.compiling import compile_validated
from taktline_service.problem.limits import MAX_TIME
from taktline_service.problem.pace import benches_at, copies_of
from taktline_service.problem.phrases import count, time_in
from taktline_service.problem.reading import evaluation_cycle_time
from taktline_service.what_if.save_station.rules import drop_rule, droppable, rule_saving
from taktline_service.what_if.save_station.shortening import shorten_tasks
from taktline_service.what_if.searches import Question, Searches, Steps
from taktline_service.what_if.validation import as_evaluation

# Each is a share of the time that is left.
_UNCHANGED_SHARE, _LIKELY_CYCLE_SHARE, _CYCLE_SHARE, _RULE_SHARE = 0.2, 0.1, 0.3, 0.45


class Saver(Question[StationSavings]):
    def __init__(self, request: SaveStationRequest) -> None:
        cycle_time = evaluation_cycle_time(as_evaluation(request))
        assert cycle_time is not None
        self._request, self._searches = request, Searches(request, cycle_time)
        self._found = StationSavings(cycle_time=cycle_time, no_sharing=request.no_sharing)

    def answer(self) -> StationSavings:
        savings = StationSavings(interrupted=self._searches.interrupted)
        savings.MergeFrom(self._found)
        return savings

    def _steps(self) -> Steps[None]:
        searches, found = self._searches, self._found
        unchanged = yield from self._unchanged()
        if found.savings or (fewer := found.station_count - 1) < 1:
            return
        longer = yield from self._shortest_cycle(fewer)
        self._keep(self._longer_cycle(longer, fewer))
        if droppable(searches.line, fewer):
            self._keep((yield from drop_rule(searches, fewer, unchanged, _RULE_SHARE * searches.seconds_left)))
        longer = yield from searches.persist(longer, searches.line, None, fewer)
        self._keep(self._longer_cycle(longer, fewer))
        yield from shorten_tasks(searches, fewer, longer, self._keep)
        yield from self._use_spare_time(unchanged, fewer)

    def _unchanged(self) -> Steps[Result]:
        """Settles how many stations the line has, and whether it could do with fewer as it is."""
        searches, found = self._searches, self._found
        found.station_count = given = self._request.stations or self._planned_stations()
        if given == 1:
            found.message, found.change_needed = "The line has only one station.", True
            return Result()
        seconds = _UNCHANGED_SHARE * searches.seconds_left
        result = yield from searches.solve(searches.line, found.cycle_time, given - 1 if given else None, seconds)
        if not given:
            result = yield from searches.persist(result, searches.line, found.cycle_time, None)
            found.station_count = result.station_count
        self._note_unchanged(result)
        return result

    def _note_unchanged(self, result: Result) -> None:
        found, stations = self._found, self._found.station_count
        at = f"at a cycle time of {time_in(self._searches.line, found.cycle_time)}"
        cause = f": {result.conflict.message}" * bool(result.conflict.message)
        if not stations and result.status == STATUS_INFEASIBLE:
            found.message = f"There is no station to save, since no plan exists {at}{cause}."
        elif not stations:
            found.message = f"There is no plan to start from: none was found {at} in time, though one may exist."
        elif 0 < result.station_count < stations:
            self._rebalance(result.plan)
        else:
            found.change_needed = result.status == STATUS_INFEASIBLE or result.station_lower_bound >= stations
            known = "it is proven that fewer cannot do" if found.change_needed else "no plan with fewer was found"
            found.message = f"The line has {count(stations, 'station')} {at}. As it is, {known}{cause}."

    def _use_spare_time(self, unchanged: Result, fewer: int) -> Steps[None]:
        """Goes back to the questions that their share of the time left open."""
        searches, found = self._searches, self._found
        if (rule := self._of_kind(api.SAVING_KIND_DROP_RULE)) and not (rule.HasField("plan") or rule.proven):
            seconds = searches.seconds_left * (1 if found.change_needed else _RULE_SHARE)
            if (again := (yield from drop_rule(searches, fewer, unchanged, seconds))).HasField("plan") or again.proven:
                self._keep(again)
        if found.change_needed or searches.over:
            return
        self._note_unchanged((yield from searches.solve(searches.line, found.cycle_time, fewer, searches.seconds_left)))
        if found.change_needed and (rule := self._of_kind(api.SAVING_KIND_DROP_RULE)) and len(rule.rule_indexes) == 1:
            self._keep(rule_saving(searches, fewer, rule.rule_indexes[:], rule.plan, proven=True))

    def _shortest_cycle(self, stations: int) -> Steps[Result]:
        """Starts where the stations share today's time in all. Under tight rules a search begins far above that."""
        searches = self._searches
        likely = min(float(f"{searches.cycle_time * (stations + 1) / stations:.3g}"), MAX_TIME)
        first = yield from searches.solve(searches.line, likely, stations, _LIKELY_CYCLE_SHARE * searches.seconds_left)
        start = first.plan if first.HasField("plan") else None
        result = yield from searches.solve(searches.line, None, stations, _CYCLE_SHARE * searches.seconds_left, start)
        return first if start and not result.HasField("plan") else result

    def _planned_stations(self) -> int:
        request = self._searches.request(self._request.line, self._found.cycle_time)
        request.starting_plan.CopyFrom(self._request.assignment)
        if not request.starting_plan.placements:
            return 0
        problem = compile_validated(request)
        layout = Layout(problem.current_station, *np.zeros((2, problem.size), np.int64))
        return int(copies_of(layout, benches_at(problem, problem.longest_cycle)).sum())

    def _rebalance(self, plan: Plan) -> None:
        found = self._found
        at = f"at a cycle time of {time_in(self._searches.line, found.cycle_time)}"
        found.message = f"The line has {count(found.station_count, 'station')} {at}, and can do with fewer as it is."
        message = f"Rebalance the line: {count(station_count(plan), 'station')} will do, with no other change."
        del found.savings[:]
        found.savings.add(
            kind=api.SAVING_KIND_REBALANCE, plan=plan, station_count=station_count(plan), proven=True, message=message
        )
        self._searches.end()

    def _longer_cycle(self, result: Result, fewer: int) -> Saving:
        line, saving, stations = self._searches.line, Saving(kind=api.SAVING_KIND_CYCLE_TIME), count(fewer, "station")
        if result.status == STATUS_INFEASIBLE:
            saving.proven, saving.message = True, f"No cycle time allows {stations}: {result.conflict.message}."
        elif not result.HasField("plan"):
            saving.message = f"No cycle time was found that allows {stations}, though there may be one."
        elif result.cycle_time > MAX_TIME:
            saving.cycle_time_lower_bound = result.cycle_time_lower_bound
            saving.proven = result.cycle_time_lower_bound - result.cycle_time_step > MAX_TIME
            known = "allows" if saving.proven else "was found that allows"
            saving.message = f"No cycle time up to the limit of {MAX_TIME:,} {known} {stations}."
        else:
            saving.plan.CopyFrom(result.plan)
            saving.cycle_time_lower_bound = bound = result.cycle_time_lower_bound
            saving.proven = result.cycle_time <= bound
            known = "Proven the shortest" if saving.proven else "Not proven the shortest"
            known += f": it takes {time_in(line, bound)} at least" * (0 < bound < result.cycle_time)
            known += f", in steps of {time_in(line, result.cycle_time_step)}" * bool(result.cycle_time_step)
            change = f"{result.cycle_time / self._found.cycle_time - 1:+.1%}"
            saving.message = (
                f"A cycle time of {time_in(line, result.cycle_time)} ({change})"
                f" allows {count(result.station_count, 'station')}. {known}."
            )
        return saving

    def _keep(self, saving: Saving) -> None:
        """It replaces an earlier one of its kind, or all of them if its plan turns out to need no change."""
        searches, savings, fewer = self._searches, self._found.savings, self._found.station_count - 1
        if savings and savings[0].kind == api.SAVING_KIND_REBALANCE:
            return
        if saving.HasField("plan") and (plan := searches.retimed(searches.line, saving.plan, fewer)):
            self._rebalance(plan)
            return
        saving.station_count = station_count(saving.plan)
        (self._of_kind(saving.kind) or savings.add()).CopyFrom(saving)

    def _of_kind(self, kind: api.SavingKind) -> Saving | None:
        return next((saving for saving in self._found.savings if saving.kind == kind), None)

"""A feature that nothing lists must switch off every proof and bound, however tempting the line."""

from dataclasses import replace

import numpy as np
import pytest

import taktline
from taktline import Line, Rule, SolveOptions, SolveRequest, Task
from taktline.v1.saving_pb2 import SaveStationRequest
from taktline.v1.sequencing_pb2 import SequenceRequest
from taktline.v1.simulating_pb2 import SimulateRequest
from taktline.v1.solving_pb2 import (
    OBJECTIVE_CYCLE_TIME,
    OBJECTIVE_MOVES,
    OBJECTIVE_OPERATORS,
    OBJECTIVE_STATIONS,
    EvaluateRequest,
    SweepRequest,
    TradeOffRequest,
)
from taktline_service import exact
from taktline_service.checker import check_plan
from taktline_service.engines import ENGINES
from taktline_service.engines.straight.bounds import Bounds, confined, moves, packing
from taktline_service.engines.straight.bounds.bins import bins_at
from taktline_service.engines.straight.bounds.contradictions import contradiction
from taktline_service.engines.straight.explanation import explain_stations
from taktline_service.engines.straight.hybrid.scheduler import SUPPORT
from taktline_service.engines.straight.network.arrays import Windows
from taktline_service.engines.straight.network.graph import Graph
from taktline_service.evaluation import evaluate
from taktline_service.evaluation.arranging import Arrangement
from taktline_service.evaluation.given import read_given
from taktline_service.evaluation.proven import Proofs
from taktline_service.problem import Layout, build_plan, compile_problem, terms
from taktline_service.problem.compiling import compile_validated
from taktline_service.problem.terms.term import Term
from taktline_service.search.aim import Aim
from taktline_service.search.incumbent import Incumbent
from taktline_service.search.scoring import score
from taktline_service.solver import sequence, simulate, solve
from taktline_service.what_if.validation import validate_saving, validate_sweep, validate_trade_off

MADE_UP = "made_up"
AT_ONE_STATION = {"placements": [{"task": task, "station": 1} for task in "abc"]}


@pytest.fixture(autouse=True)
def made_up_term():
    """A line's name puts it in force."""

    def uses(line):
        return [("line.name", "a fast worker")] * (line.name == MADE_UP)

    terms.TERMS.append(Term(MADE_UP, (), uses, lambda line, names: ()))
    yield
    terms.TERMS.pop()


def chain(name="", *, rules=(), two_sided=False):
    """Three tasks of 6 in a row: at a cycle time of 10, each needs a station."""
    tasks = [
        Task(id=task, times=[6], predecessors=before, needs=["lift"])
        for task, before in zip("abc", ["", "a", "b"], strict=True)
    ]
    return Line(name=name, tasks=tasks, rules=rules, two_sided=two_sided)


def bounds_of(name, **line):
    request = SolveRequest(line=chain(name, **line), options={"cycle_time": 10}, starting_plan=AT_ONE_STATION)
    return Bounds(Graph(compile_validated(request)))


def squeezed(bounds):
    """Every task confined to one station."""
    nothing = np.zeros(3, np.int64)
    return Windows(first=nothing, last=nothing, open_sides=np.ones(3, np.int64), barred=np.zeros((0, 1), np.int64))


def spread(bounds):
    return score(bounds.problem, Layout(np.arange(3), np.zeros(3, np.int64), np.arange(3)))


def explained(bounds):
    incumbent = Incumbent(bounds, (OBJECTIVE_STATIONS,), (OBJECTIVE_STATIONS,))
    incumbent.offer(spread(bounds))
    return explain_stations(incumbent, chain(), taktline.Result(station_count=3, station_lower_bound=3, cycle_time=10))


EFFORT = {"effort": 1, "halt": exact.Halt()}
# A tick is 6, so the cycle is 1. Each is true of the plain line.
CLAIMS = {
    "any refutation": lambda bounds: bounds.refutes(Aim(1, 2)) or bounds.refutes(Aim(1, 3, 2, 0)),
    "stations": lambda bounds: bounds.floor(OBJECTIVE_STATIONS, Aim(1, 9)) > 1,
    "operators": lambda bounds: bounds.floor(OBJECTIVE_OPERATORS, Aim(1, 9)) > 1,
    "cycle time": lambda bounds: bounds.floor(OBJECTIVE_CYCLE_TIME, Aim(9, 1)) > 1,
    "moves": lambda bounds: Incumbent(bounds, *[(OBJECTIVE_MOVES,)] * 2).floor(OBJECTIVE_MOVES),
    "horizon": lambda bounds: bounds.horizon < 10,
    "no empty station": lambda bounds: bounds.needs_no_empty_station,
    "precedence": lambda bounds: bounds.windows(1, 3).first.any(),
    "confined work": lambda bounds: confined.overfull(bounds.graph, 1, squeezed(bounds)),
    "confined operators": lambda bounds: confined.forced_operators(bounds.graph, 1, squeezed(bounds)),
    "moves to mend": lambda bounds: bounds.moves.refutes(Aim(1, 3, moves=1)),
    "cover of moves": lambda bounds: moves.covering(bounds.graph, 1, squeezed(bounds), bounds.moves),
    "bins": lambda bounds: bins_at(bounds.graph, 1),
    "dominance": lambda bounds: bounds.graph.enumerable,
    "reversal": lambda bounds: bounds.graph.reversible,
    "smoothness": lambda bounds: bounds.is_smoothest(spread(bounds), may_add_operators=False),
    "explanation": explained,
    "a method": lambda bounds: any(support.covers(bounds.problem.features) for support in SUPPORT.values()),
    "an engine": lambda bounds: any(engine.supports(bounds.problem.features) for engine in ENGINES),
    "pace is the last finish": lambda bounds: not bounds.problem.terms.changes_fit,
    "CP-SAT": lambda bounds: exact.decide(bounds.problem, cycle=1, stations=2, seed=0, **EFFORT).impossible,
    "CP-SAT at a station": lambda bounds: (
        exact.arrange_station(bounds.problem, positions=[0] * 3, starts={}, enough=1, or_soonest=False, **EFFORT)[
            0
        ].impossible
    ),
    "oversized task": lambda bounds: packing.has_oversized_task(
        Graph(replace(bounds.problem, reserved=2 * bounds.problem.reserved, times=2 * bounds.problem.times)), 1
    ),
}


@pytest.mark.parametrize("claim", CLAIMS)
def test_every_proof_and_bound_declines_a_feature_that_it_does_not_list(claim):
    assert CLAIMS[claim](bounds_of(""))
    assert not CLAIMS[claim](bounds_of(MADE_UP))


@pytest.mark.parametrize(
    ("rule", "claim"),
    [
        (Rule(tool={"name": "lift", "stations": 2}), lambda bounds: packing.overloaded_tool(bounds.graph, 1)),
        (Rule(together={"tasks": ["a", "b"]}), lambda bounds: contradiction(bounds.graph, 1, squeezed(bounds))),
    ],
    ids=["tool", "group"],
)
def test_proofs_about_rules_decline_it_too(rule, claim):
    assert claim(bounds_of("", rules=[rule]))
    assert not claim(bounds_of(MADE_UP, rules=[rule]))


@pytest.mark.parametrize(("name", "undecided"), [("", []), (MADE_UP, [1])])
def test_a_station_with_open_sides_is_undecided_rather_than_broken(name, undecided):
    line = chain(name, two_sided=True)
    problem = compile_validated(SolveRequest(line=line, options={"cycle_time": 10}), finest=True)
    arrangement = Arrangement(problem, read_given(line, problem, taktline.Assignment(**AT_ONE_STATION)), exact.Halt())
    arrangement.fit({0}, problem.cycle)
    faults = check_plan(line, build_plan(problem, arrangement.layout, problem.cycle_time))
    assert faults and Proofs(line, arrangement).sift(faults)[1] == undecided


def test_a_task_longer_than_the_cycle_is_no_proof_that_nobody_can_do_it():
    with pytest.raises(taktline.InvalidInputError, match="longer than the cycle time"):
        compile_problem(SolveRequest(line=chain(), options={"cycle_time": 5}))
    assert compile_problem(SolveRequest(line=chain(MADE_UP), options={"cycle_time": 5})).features == {MADE_UP}


@pytest.mark.parametrize(
    ("ask", "kind", "fields"),
    [
        (solve, SolveRequest, {"options": {"cycle_time": 10}}),
        (solve, SolveRequest, {"options": {"cycle_time": 10, "algorithm": "ALGORITHM_PAPER_GA"}}),
        (evaluate, EvaluateRequest, {"assignment": AT_ONE_STATION, "cycle_time": 10}),
        (sequence, SequenceRequest, {"assignment": AT_ONE_STATION, "cycle_time": 10}),
        (simulate, SimulateRequest, {"assignment": AT_ONE_STATION, "cycle_time": 10}),
        (validate_sweep, SweepRequest, {"cycle_times": [10]}),
        (validate_trade_off, TradeOffRequest, {"starting_plan": AT_ONE_STATION}),
        (validate_saving, SaveStationRequest, {"cycle_time": 10}),
    ],
    ids=["hybrid", "paper-ga", "evaluate", "sequence", "simulate", "sweep", "trade-off", "save a station"],
)
def test_every_question_is_refused_by_the_features_name(ask, kind, fields):
    with pytest.raises(taktline.InvalidInputError, match="with a fast worker") as refusal:
        ask(kind(line=chain(MADE_UP), **fields))
    assert {violation.field for violation in refusal.value.violations} == {"line.name"}


@pytest.mark.parametrize("rule", [Rule(features={"names": [MADE_UP]}), Rule()], ids=["feature", "rule"])
def test_the_checker_raises_on_what_it_does_not_know(rule):
    plan = solve(SolveRequest(line=chain(), options={"cycle_time": 10})).plan
    with pytest.raises(NotImplementedError, match="the checker does not know"):
        check_plan(chain(rules=[rule]), plan)


def test_a_new_field_of_a_line_is_given_a_feature_or_is_listed_here_as_needing_none():
    """A field that nothing derives a feature from would pass every declaration."""
    accounted_for = {
        Line: "name models tasks two_sided sync_pairs rules cycle_time stations time_unit station_names costs guesses"
        " crew shape crossing overrun parallel service_level walks set_ups people other_demands based_on",
        Task: "id times predecessors side name take_rate benches zone uses needs std_dev skills"
        " operators occupies blocks machine_time cure_time",
        SolveOptions: "cycle_time stations time_limit_seconds generations seed threads algorithm goal no_sharing"
        " max_moves paper_ga takt renumber_stations",
    }
    for kind, names in accounted_for.items():
        assert set(kind.DESCRIPTOR.fields_by_name) == set(names.split())


def test_a_second_operator_on_a_side_without_crews_is_refused_in_a_request_and_breaks_a_rule_in_a_plan():
    placements = [{"task": task, "station": 1, "operator": number} for number, task in enumerate("abc", 1)]
    with pytest.raises(taktline.InvalidInputError, match="the operator of task b on its side is 2"):
        evaluate(EvaluateRequest(line=chain(), assignment={"placements": placements}, cycle_time=20))
    plan = solve(SolveRequest(line=chain(), options={"cycle_time": 10})).plan
    plan.stations[0].sides[0].operator = 2
    [fault] = check_plan(chain(), plan)
    assert "station 1, operator 2, which is not an operator's place" in fault.message

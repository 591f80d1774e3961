import math
import random
import subprocess
import sys

import pytest
from google.protobuf.json_format import ParseDict

from taktline.errors import InvalidInputError
from taktline.v1.solving_pb2 import EvaluateRequest, SolveRequest
from taktline_service.engines import validate
from taktline_service.problem import limits, validate_evaluation
from tests.support.random_lines import random_line, random_rules, random_starting_plan


def task(name, *predecessors, times=(1,), side=0):
    return {"id": name, "times": list(times), "predecessors": list(predecessors), "side": side}


def request(*tasks, options=None, starting_plan=None, **line):
    line = {"tasks": list(tasks), "cycle_time": 10, "two_sided": True, **line}
    return SolveRequest(line=line, options=options, starting_plan=starting_plan)


def pairs(*names):
    return [{"first": first, "second": second} for first, second in names]


def faults(given):
    with pytest.raises(InvalidInputError) as caught:
        (validate if isinstance(given, SolveRequest) else validate_evaluation)(given)
    return caught.value.violations


A, B, C, D = map(task, "abcd")
TWO_MODELS = [{"name": "EV"}, {"name": "FV"}]


@pytest.mark.parametrize(
    ("given", "field", "words"),
    [
        (request(), "line.tasks", "no tasks"),
        (request(task("a", times=[0])), "line.tasks", "no work"),
        (request(A, A), "line.tasks[1].id", "task a is listed twice"),
        (request(task(" ")), "line.tasks[0].id", "no id"),
        (request(task("a", times=[1, 2])), "line.tasks[0].times", "one time per model"),
        (request(task("a", times=[-1])), "line.tasks[0].times[0]", "task a takes -1"),
        (request(task("a", times=[math.nan])), "line.tasks[0].times[0]", "not a finite number"),
        (request(task("a", times=[1e300])), "line.tasks[0].times[0]", "limit of 10,000,000"),
        (request(task("a", times=[1, 10.5]), models=TWO_MODELS), "line.tasks[0].times[1]", "10.5 on FV, longer than"),
        (request(task("a", times=[11, 12]), models=TWO_MODELS), "line.tasks[0].times[1]", "on 1 more model)"),
        (request(task("a", side=7)), "line.tasks[0].side", "neither left nor right"),
        (request(task("a", side=1), two_sided=False), "line.tasks[0].side", "one-sided"),
        (request(task("29"), task("31", "92")), "line.tasks[1].predecessors[0]", "(did you mean 29?)"),
        (request(task("OP10"), task("x", "op1O")), "line.tasks[1].predecessors[0]", "(did you mean OP10?)"),
        (request(task("a", "a")), "line.tasks[0].predecessors[0]", "a → a"),
        (request(task("2", "7"), task("4", "2"), task("7", "4")), "line.tasks[0].predecessors[0]", "2 → 4 → 7 → 2"),
        (request(A, sync_pairs=pairs("ax")), "line.sync_pairs[0].second", "x, which does not exist"),
        (request(A, sync_pairs=pairs("aa")), "line.sync_pairs[0]", "with itself"),
        (request(A, B, C, sync_pairs=pairs("ab", "ca")), "line.sync_pairs[1].second", "a is in two pairs"),
        (request(A, B, sync_pairs=pairs("ab"), two_sided=False), "line.sync_pairs[0]", "one-sided"),
        (request(task("a", side=2), task("b", side=2), sync_pairs=pairs("ab")), "line.sync_pairs[0]", "right side"),
        (request(A, task("b", "a"), sync_pairs=pairs("ab")), "line.sync_pairs[0]", "(a → b)"),
        (request(A, task("b", "a"), task("c", "b"), sync_pairs=pairs("ca")), "line.sync_pairs[0]", "(a → b → c)"),
        (request(A, task("b", "d"), task("c", "a"), D, sync_pairs=pairs("ab", "cd")), "line.sync_pairs[0]", "a → c"),
        (request(A, models=[{"name": "EV", "demand_share": 0}]), "line.models", "every demand share is 0"),
        (request(A, models=[{"name": "EV", "demand_share": -1}]), "line.models[0].demand_share", "-1"),
        (request(A, rules=[{}]), "line.rules[0]", "empty"),
        (request(A, rules=[{"pin": {"task": "x", "station": 1}}]), "line.rules[0].pin.task", "x, which"),
        (request(A, rules=[{"pin": {"task": "a"}}]), "line.rules[0].pin", "neither a station nor a side"),
        (request(A, rules=[{"apart": {"tasks": ["a"]}}]), "line.rules[0].apart.tasks", "two or more"),
        (request(A, rules=[{"together": {"tasks": ["a", "a"]}}]), "line.rules[0].together.tasks[1]", "twice"),
        (request(A, rules=[{"closed_side": {}}]), "line.rules[0].closed_side.station", "at least 1"),
        (request(A, rules=[{"max_stations": 10**6}]), "line.rules[0].max_stations", "limit of 20,000"),
        (request(A, cycle_time=None), "options.cycle_time", "give a cycle time"),
        (request(A, options={"cycle_time": 0}), "options.cycle_time", "at least 0.000001"),
        (request(A, options={"time_limit_seconds": math.inf}), "options.time_limit_seconds", "limit of 86,400"),
        (request(A, options={"generations": -1}), "options.generations", "at least 0"),
        (request(A, options={"algorithm": 9}), "options.algorithm", "unknown"),
        (request(A, options={"goal": 9}), "options.goal", "operators, smoothness or output"),
        (request(A, options={"max_moves": 1}), "options.max_moves", "needs a starting plan"),
        (request(A, options={"paper_ga": {"elite_rate": math.nan}}), "options.paper_ga.elite_rate", "nan"),
        (request(A, starting_plan={"placements": [{"task": "a"}]}), "starting_plan.placements[0].station", "task a"),
        (request(task("x" * 201)), "line.tasks[0].id", "limit of 200"),
        (request(A, models=[{}] * 65), "line.models", "limit of 64"),
        (request(*[A] * 10_001), "line.tasks", "limit of 10,000"),
        (request(A, task("b", *["a"] * 100_001)), "line.tasks", "limit of 100,000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_is_refused_with_its_field_and_cause(given, field, words):
    (fault,) = faults(given)
    assert fault.field == field
    assert words in fault.description


def test_all_problems_come_at_once():
    loops = [task("a", "b"), task("b", "a"), task("c", "d"), task("d", "c")]
    others = [task("e", "nowhere"), task("f", times=[11]), task("g"), task("h", "g")]
    assert len(faults(request(*loops, *others, sync_pairs=pairs("gh"), options={"threads": 0}))) == 6


def test_a_loop_through_the_largest_line_is_printed_short():
    size = limits.MAX_TASKS
    (fault,) = faults(request(*(task(str(number), str((number - 1) % size)) for number in range(size))))
    assert "0 → 1 → 2" in fault.description
    assert len(fault.description) < 400


def test_any_tangle_of_arcs_and_pairs_is_refused_or_accepted_without_a_crash():
    refused = 0
    for seed in range(300):
        rng = random.Random(seed)
        names = rng.sample("abcdef", 6)
        tasks = [task(name, *(other for other in names if rng.random() < 0.08)) for name in "abcdef"]
        try:
            validate(request(*tasks, sync_pairs=pairs(names[:2], names[2:4], names[4:])))
        except InvalidInputError as error:
            refused += 1
            assert all("→" in fault.description for fault in error.violations)
    assert 50 < refused < 290


def test_random_lines_with_contradictory_rules_are_good_input():
    for seed in range(100):
        rng = random.Random(seed)
        line = random_line(rng, rng.randint(1, 20))
        line.rules.extend(random_rules(rng, line, 10))
        assert validate(SolveRequest(line=line, starting_plan=random_starting_plan(rng, line))) is None


def test_a_plan_that_cannot_be_read_is_refused():
    placements = [
        {"task": "a", "station": 1, "starts": {"ev": 0}},
        {"task": "a", "station": 1, "starts": {"FV": "NaN"}},
    ]
    line = {"tasks": [task("a", times=[1, 1])], "models": TWO_MODELS}
    found = faults(ParseDict({"line": line, "assignment": {"placements": placements}}, EvaluateRequest()))
    text = "\n".join(fault.description for fault in found)
    assert all(words in text for words in ("task a twice", "starts at nan", "did you mean EV?", "no cycle time"))


def test_validating_loads_neither_numba_nor_or_tools():
    code = "import sys, taktline_service.problem; print({'numba', 'ortools'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"

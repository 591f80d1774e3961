"""The crews engine under every other term. `solved` fails on a plan that the checker refuses."""

import random

import pytest

from taktline import InvalidInputError
from taktline.v1.solving_pb2 import STATUS_INFEASIBLE
from tests.support.random_lines import random_line, random_rules, random_starting_plan
from tests.support.random_people import add_people
from tests.support.random_terms import PLANT_TERMS, add_equipment, add_other_demands
from tests.support.seeds import seeds
from tests.support.solving import solved

TERMS = [add for name, add in PLANT_TERMS.items() if name not in ("benches", "parallel")]
TERMS += [add_equipment, add_people, lambda rng, line: line.rules.extend(random_rules(rng, line))]


def line_with_terms(rng, tasks, **shape):
    line = random_line(rng, tasks, **shape)
    for add in TERMS + [add_other_demands] * bool(line.models):
        if rng.random() < 0.2:
            add(rng, line)
    return line


def question(rng, line):
    options = rng.choice([{}, {}, {"stations": rng.randint(2, 6)}])
    if options and rng.random() < 0.5:
        line.ClearField("cycle_time")
    start = random_starting_plan(rng, line) if rng.random() < 0.3 else None
    return {"starting_plan": start, "threads": 1, "generations": 6, **options}


def add_floor_terms(rng, line):
    unit = min(time for task in line.tasks for time in task.times if time)
    line.crew = 1 if line.shape else rng.choice([1, 2, 3])
    for task in line.tasks:
        task.operators = rng.choice([1, 1, 1, line.crew])
        rng.choice([task.occupies, task.blocks, [], []]).append(rng.choice(["cab", "roof"]))
        task.machine_time = rng.choice([0, 0, 0, 0, unit])
        task.cure_time = 0 if line.shape else round(rng.choice([0, 0, 0, 0, unit, 1.5 * line.cycle_time]), 6)


def counts(result):
    value = {"CYCLE_TIME": result.cycle_time, "STATIONS": result.station_count, "OPERATORS": result.operator_count}
    value["MOVES"] = len(result.moves)
    names = [
        result.DESCRIPTOR.file.enum_types_by_name["Objective"].values_by_number[each].name for each in result.objectives
    ]
    return [value[name] for name in (name.removeprefix("OBJECTIVE_") for name in names) if name in value]


def assert_no_false_proof(result, other, seed):
    if other.HasField("plan"):
        assert result.status != STATUS_INFEASIBLE, seed
        assert counts(result)[: len(result.proven)] <= counts(other)[: len(result.proven)], seed


@pytest.mark.parametrize("shape", ["SHAPE_UNSPECIFIED", "SHAPE_U"])
def test_plans_are_valid_and_proofs_hold_with_any_terms(shape):
    plans = 0
    for seed in seeds(8, 70):
        rng = random.Random(seed)
        line = line_with_terms(rng, rng.randint(3, 14), two_sided=False if shape == "SHAPE_U" else None)
        line.shape = shape
        add_floor_terms(rng, line)
        asked = question(rng, line)
        try:
            one, other = (solved(line, seed=each, **asked) for each in (1, 2))
        except InvalidInputError:
            continue
        assert_no_false_proof(one, other, seed)
        assert_no_false_proof(other, one, seed)
        plans += one.HasField("plan")
    assert plans


def test_a_cure_that_holds_nothing_up_gives_the_counts_of_the_line_without_it():
    tried = differ = 0
    for seed in seeds(12, 120):
        rng = random.Random(seed)
        line = line_with_terms(rng, rng.randint(3, 9))
        asked = question(rng, line)
        try:
            without = solved(line, **asked)
        except InvalidInputError:
            continue
        first = {name for task in line.tasks for name in task.predecessors}
        next(task for task in line.tasks if task.id not in first).cure_time = 1
        cured = solved(line, **asked)
        assert_no_false_proof(cured, without, seed)
        tried, differ = tried + 1, differ + ("stations" not in asked and counts(cured)[:2] != counts(without)[:2])
    assert differ <= 0.1 * tried

import random
from pathlib import Path

import pytest

from taktline import InvalidInputError, Line, Upload, export, read_line, read_line_file, read_plan
from taktline._requests import assignment_of
from taktline.v1.solving_pb2 import EvaluateRequest, SolveOptions
from taktline_service.evaluation import evaluate
from tests.support.brute_force.crews import fewest_on_a_u, fewest_with_crews
from tests.support.seeds import seeds
from tests.support.solving import solved

EXAMPLES = Path(__file__).parents[2] / "examples"
CYCLE = 10


def tiny_line(rng, terms):
    line = Line(crew=rng.randint(2, 3) if "crew" in terms else None)
    if "u" in terms:
        line.shape, line.crossing = "SHAPE_U", rng.choice([0, 1])
    for task in "abcd" if "people" in terms or "u" in terms else "abcde":
        before = [other.id for other in line.tasks if rng.random() < 0.4]
        added = line.tasks.add(id=task, times=[rng.randint(2, 7)], predecessors=before)
        if "crew" in terms and rng.random() < 0.25:
            added.operators = 2
        if "spaces" in terms and rng.random() < 0.8:
            rng.choice([added.occupies, added.occupies, added.blocks]).append("cab")
        if "machine" in terms and (task == "a" or rng.random() < 0.4):
            added.machine_time = rng.randint(1, 4)
        if "cure" in terms and (task == "a" or rng.random() < 0.3):
            added.cure_time = rng.randint(1, 12)
    for name in "PQRS" * ("people" in terms):
        able = [task for task in line.tasks if rng.random() < 0.8]
        times = [task.times[0] + rng.randint(-1, 2) for task in able]
        line.people.add(name=name, tasks=[task.id for task in able], times=times)
    return line


@pytest.mark.parametrize("people", ["", " people"])
@pytest.mark.parametrize("terms", ["crew", "crew spaces", "machine", "machine spaces", "cure", "u", "u machine"])
def test_tiny_lines_agree_with_brute_force(terms, people):
    for seed in seeds(2, 40):
        line = tiny_line(random.Random(seed), (terms + people).split())
        best = fewest_on_a_u(line, CYCLE) if line.shape else fewest_with_crews(line, CYCLE, most_stations=10)
        try:
            result = solved(line, cycle_time=CYCLE, generations=40, threads=1, goal="OBJECTIVE_OPERATORS")
        except InvalidInputError:
            assert best is None, seed
            continue
        assert ((result.station_count, result.operator_count) if result.HasField("plan") else None) == best, seed
        assert best is None or (result.station_lower_bound <= best[0] and result.operator_lower_bound <= best[1])


def test_a_u_builds_faster_than_the_same_tasks_in_a_row():
    tasks = [{"id": "a", "times": [3]}, {"id": "b", "times": [6], "predecessors": "a"}]
    tasks.append({"id": "c", "times": [3], "predecessors": "b"})
    assert solved(Line(tasks=tasks), stations=2, generations=20).plan.cycle_time == 9
    assert solved(Line(tasks=tasks, shape="SHAPE_U"), stations=2, generations=20).plan.cycle_time == 6


@pytest.mark.parametrize(
    ("name", "cycle_time", "terms"), [("bus.csv", 60, {"crew": 4}), ("cell.csv", 62, {"shape": "u", "crossing": 1})]
)
def test_an_examples_plan_is_saved_whole_and_needs_no_move(name, cycle_time, terms, tmp_path):
    line = read_line(EXAMPLES / name, **terms)
    result = solved(line, cycle_time=cycle_time, generations=10)
    options = SolveOptions(cycle_time=cycle_time)
    saved = {ending: export(line, result, ending, options=options) for ending in (".csv", ".xlsx", ".html")}
    (tmp_path / "plan.csv").write_bytes(saved.pop(".csv"))
    plans = [read_plan(tmp_path / "plan.csv")]
    for ending, content in saved.items():
        found = read_line_file(Upload("plan" + ending, content))
        assert found.line.tasks == line.tasks
        plans.append(found.starting_plan)
    for plan in plans:
        checked = evaluate(EvaluateRequest(line=line, assignment=plan, cycle_time=cycle_time))
        assert checked.valid and checked.plan.stations == result.plan.stations
    again = solved(line, assignment_of(result.plan), cycle_time=cycle_time, generations=3, max_moves=0)
    assert again.HasField("plan") and not again.moves

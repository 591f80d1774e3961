import numpy as np

from taktline.v1.solving_pb2 import SolveRequest
from taktline_service.engines.straight.bounds import Bounds
from taktline_service.engines.straight.hybrid.repairing import _squeezed
from taktline_service.engines.straight.local_search.annealing import Annealing
from taktline_service.engines.straight.network.graph import Graph
from taktline_service.problem import Layout, compile_problem
from taktline_service.solver import warm_up


def test_squeezing_closes_a_run_of_empty_stations():
    tasks = [{"id": "a", "times": [6]}, {"id": "b", "times": [6]}]
    problem = compile_problem(SolveRequest(line={"tasks": tasks, "cycle_time": 10}))
    layout = Layout(station=np.array([0, 5]), side=np.array([0, 0]), rank=np.array([0, 0]))

    assert _squeezed(problem, layout, 2).station.tolist() == [0, 1]


def test_annealing_joins_tasks_that_must_be_together_and_start_far_apart():
    tasks = [{"id": str(task), "times": [5]} for task in range(12)]
    rules = [{"together": {"tasks": [str(task), str(11 - task)], "scope": "SCOPE_STATION"}} for task in range(3)]
    problem = compile_problem(SolveRequest(line={"tasks": tasks, "rules": rules, "cycle_time": 10}))
    graph = Graph(problem)
    warm_up()
    start = Layout(station=np.arange(12) // 2, side=np.zeros(12, np.int64), rank=np.arange(12))

    for seed in range(30):
        annealing = Annealing(
            graph, problem.cycle, Bounds(graph).windows(problem.cycle, 7), start, np.random.default_rng(seed)
        )
        annealing.advance(100_000, 0.04)

        station = annealing.best().station
        assert np.bincount(station).max() == 2, seed
        assert station[:3].tolist() == station[:8:-1].tolist(), seed

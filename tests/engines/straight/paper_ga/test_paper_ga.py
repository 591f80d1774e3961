from taktline.v1 import solving_pb2 as api
from taktline.v1.line_pb2 import Line, Model, Task
from tests.support.solving import solved


def by_paper(line, *, generations=None, **parameters):
    return solved(line, algorithm=api.ALGORITHM_PAPER_GA, generations=generations, paper_ga=parameters)


def test_the_defaults_are_the_papers(chassis):
    result = by_paper(chassis)
    assert result.history[-1].generation == 250
    assert result.history[-1].evaluations == 60 + 250 * 54
    assert result.station_count in (8, 9)
    assert result.objectives == [api.OBJECTIVE_STATIONS, api.OBJECTIVE_SMOOTHNESS]


def test_population_and_elite_set_the_evaluations(chassis):
    assert by_paper(chassis, generations=4, population=11, elite_rate=0.2).history[-1].evaluations == 11 + 4 * 9


def test_without_crossover_and_mutation_nothing_new_appears(chassis):
    history = by_paper(chassis, generations=40, crossover_rate=0, mutation_rate=0).history
    assert history[-1].best_fitness == history[0].best_fitness


def test_each_operator_alone_improves_on_the_first_generation(chassis):
    for rates in ({"crossover_rate": 0, "mutation_rate": 1}, {"crossover_rate": 1, "mutation_rate": 0}):
        history = by_paper(chassis, **rates).history
        assert history[-1].best_fitness < history[0].best_fitness


def test_the_decoder_follows_an_exclusive_task_with_one_of_the_other_model():
    # Whatever the chromosome, each EV task is joined by an FV task before the next EV task closes the station.
    tasks = [Task(id=f"{model}{n}", times=[9, 0] if model == "e" else [0, 9]) for model in "ef" for n in range(6)]
    line = Line(tasks=tasks, models=[Model(name="EV"), Model(name="FV")], cycle_time=10)
    result = by_paper(line, generations=1, population=2)
    assert [station.shared for station in result.plan.stations] == [True] * 6

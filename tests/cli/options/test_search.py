from taktline import ALGORITHM_PAPER_GA, OBJECTIVE_OPERATORS, PaperGaOptions, SolveOptions
from taktline_service.cli.options.search import Algorithm, Goal, SearchOptions


def test_every_option_reaches_the_message_even_when_it_is_zero():
    same = {"cycle_time": 60, "stations": 7, "no_sharing": True, "generations": 3, "seed": 0, "threads": 2}
    paper = {"population": 20, "crossover_rate": 0.5, "mutation_rate": 0, "elite_rate": 0.25}

    options = SearchOptions(goal=Goal.OPERATORS, algorithm=Algorithm.PAPER_GA, time_limit=4, **same, **paper)

    assert options.to_message() == SolveOptions(
        goal=OBJECTIVE_OPERATORS,
        algorithm=ALGORITHM_PAPER_GA,
        time_limit_seconds=4,
        paper_ga=PaperGaOptions(**paper),
        **same,
    )


def test_options_that_are_not_given_stay_unset():
    assert [field.name for field, _ in SearchOptions().to_message().ListFields()] == ["algorithm", "goal"]

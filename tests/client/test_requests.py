from typing import Literal, get_args, get_origin

import pytest

import taktline
from taktline import Line, SolveOptions, SolveRequest
from taktline._requests import SolveKeywords, solve_request


def test_there_is_a_keyword_for_every_option():
    assert set(SolveKeywords.__annotations__) == {*SolveOptions.DESCRIPTOR.fields_by_name, "starting_plan"}


def test_words_and_enum_values_mean_the_same():
    words = solve_request(Line(), {"algorithm": "paper-ga", "goal": "operators"})
    assert words.options == SolveOptions(algorithm=taktline.ALGORITHM_PAPER_GA, goal=taktline.OBJECTIVE_OPERATORS)
    assert words == solve_request(Line(), {"algorithm": words.options.algorithm, "goal": words.options.goal})


def test_keywords_override_a_ready_request_without_changing_it():
    ready = SolveRequest(options=SolveOptions(cycle_time=60, seed=4, no_sharing=True))
    request = solve_request(ready, {"cycle_time": None, "seed": 0, "no_sharing": False})
    assert request.options == SolveOptions(cycle_time=60, seed=0)
    assert ready.options.seed == 4


def test_unusable_values_are_all_named():
    with pytest.raises(taktline.InvalidInputError, match="choose from hybrid, paper-ga") as raised:
        solve_request(Line(), {"algorithm": "fast", "seed": -1, "stations": "7"})
    assert [each.field for each in raised.value.violations] == ["options.algorithm", "options.seed", "options.stations"]


def test_a_misspelt_keyword_gets_a_suggestion():
    with pytest.raises(TypeError, match="did you mean 'time_limit_seconds'"):
        solve_request(Line(), {"time_limit": 5})


def test_a_path_in_place_of_a_line_points_to_read_line():
    with pytest.raises(TypeError, match="read_line"):
        solve_request("chassis.csv", {})


def test_a_plan_can_be_the_starting_plan():
    plan = taktline.Plan(cycle_time=60)
    side = plan.stations.add(number=2).sides.add(side=taktline.SIDE_RIGHT)
    side.tasks.add(task="weld").timings.add(model="EV", start=3, finish=8)
    placement = taktline.Placement(
        task="weld", station=2, side=taktline.SIDE_RIGHT, position=1, starts={"EV": 3}, times={"EV": 5}
    )
    expected = taktline.Assignment(placements=[placement], cycle_time=60)
    assert solve_request(Line(), {"starting_plan": plan}).starting_plan == expected


@pytest.mark.parametrize("given", [taktline.PaperGaOptions(), taktline.PaperGaOptions(population=8)])
def test_a_message_keyword_replaces_the_whole_message(given):
    ready = SolveRequest(options=SolveOptions(seed=4, paper_ga={"population": 50, "mutation_rate": 0.5}))
    assert solve_request(ready, {"paper_ga": given}).options == SolveOptions(seed=4, paper_ga=given)


@pytest.mark.parametrize("value", [5, "fast", Line()])
def test_a_message_keyword_of_the_wrong_type_is_named(value):
    with pytest.raises(taktline.InvalidInputError, match="paper_ga cannot be"):
        solve_request(Line(), {"paper_ga": value})


def test_every_word_of_a_keyword_names_an_enum_value():
    for name, annotation in SolveKeywords.__annotations__.items():
        for word in (word for kind in get_args(annotation) if get_origin(kind) is Literal for word in get_args(kind)):
            enum = SolveOptions.DESCRIPTOR.fields_by_name[name].enum_type
            number = getattr(solve_request(Line(), {name: word}).options, name)
            assert enum.values_by_number[number].name.lower().endswith(word.replace("-", "_"))

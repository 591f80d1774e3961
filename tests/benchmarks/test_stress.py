from benchmarks.stress import solving
from benchmarks.stress.cases import TERMS, draw_case
from benchmarks.stress.running import QUESTIONS, find_faults, questions_for
from taktline.v1.solving_pb2 import STATUS_INFEASIBLE, Result
from taktline_service.solver import solve
from tests.support.random_terms import PLANT_TERMS


def test_a_few_cases_with_every_term_and_question_show_no_fault():
    cases = [draw_case(seed) for seed in (*range(1, 17), 42)]
    asked = [(case, question) for case in cases for question in questions_for(case)]
    assert {term for case in cases for term in case.terms} == TERMS.keys() | PLANT_TERMS.keys()
    assert {question for _, question in asked} == QUESTIONS.keys()
    assert [(case.seed, fault) for case, question in asked for fault in find_faults(case, question)] == []


def test_the_verdicts_of_checks_are_those_of_brute_force():
    assert [(seed, fault) for seed in range(16, 80) for fault in find_faults(draw_case(seed), "check")] == []


def test_a_seed_replays_its_case():
    for question in QUESTIONS.values():
        assert question.request(draw_case(7)) == question.request(draw_case(7)) != question.request(draw_case(8))


def test_false_claims_are_noticed():
    case = next(case for case in map(draw_case, range(200)) if case.is_tiny and not case.terms)
    result = solve(case.request)
    result.station_lower_bound += 1
    assert any("above the optimum" in fault for fault in solving.result_faults(case.request, result, is_tiny=True))
    (fault,) = solving.result_faults(
        case.request, Result(status=STATUS_INFEASIBLE, conflict={"message": "why"}), is_tiny=True
    )
    assert fault.startswith("called infeasible")

import taktline
from taktline import OBJECTIVE_CYCLE_TIME, OBJECTIVE_OPERATORS, OBJECTIVE_SMOOTHNESS, OBJECTIVE_STATIONS, Line, Result
from taktline.report.wording import describe_result

USUAL = [OBJECTIVE_STATIONS, OBJECTIVE_OPERATORS, OBJECTIVE_SMOOTHNESS]


def describe(**fields):
    result = Result(plan={"cycle_time": 60}, cycle_time=60, station_count=7, operator_count=14, **fields)
    return describe_result(Line(time_unit="s"), result)


def test_the_answer_comes_first_and_then_what_is_proven():
    assert describe(
        objectives=USUAL,
        proven=USUAL[:2],
        stop_reason=taktline.STOP_REASON_TIME_LIMIT,
        threads=1,
        history=[{"elapsed_seconds": 30.01}],
    ) == [
        "7 stations and 14 operators at a cycle time of 60 s.",
        "Proven: the fewest stations; the fewest operators among plans with this few stations.",
        "Not proven: the most even loads.",
        "Proofs and bounds hold at this cycle time.",
        "The search reached its time limit (30.0 s, seed 0, 1 thread).",
    ]


def test_only_the_first_open_objective_gives_its_bound():
    sentences = describe(objectives=USUAL, station_lower_bound=6, operator_lower_bound=13)

    assert sentences[1:-2] == ["Not proven: the fewest stations (it takes at least 6)."]


def test_an_open_cycle_time_gives_its_bound():
    sentences = describe(objectives=[OBJECTIVE_CYCLE_TIME, *USUAL], cycle_time_lower_bound=58.5)

    assert "no cycle time below 58.5 s" in sentences[1]


def test_no_plan_exists_is_said_only_with_a_proof():
    proven = Result(status=taktline.STATUS_INFEASIBLE, conflict={"message": "the work needs 3 stations"})
    timed_out = Result(status=taktline.STATUS_NO_PLAN_FOUND)

    assert describe_result(Line(), proven) == ["No plan exists: the work needs 3 stations."]
    assert describe_result(Line(), timed_out)[0] == "No plan was found, though one may exist."

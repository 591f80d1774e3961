from taktline import Assignment, Line
from taktline.report.bottleneck import bottleneck
from taktline.report.view import PlanView
from tests.support.plans import checked


def bottleneck_of(line, places):
    placements = [{"task": task, "station": station, "side": side} for task, station, side in places]
    found = bottleneck(PlanView(line, checked(line, Assignment(placements=placements), cycle_time=10)))
    return found.operator.label, found.remark


def test_waits_count_and_a_tie_goes_to_the_operator_with_more_work():
    tasks = [{"id": "a", "times": [7]}, {"id": "b", "times": [2], "predecessors": ["a"]}, {"id": "c", "times": [8]}]
    line = Line(two_sided=True, tasks=tasks)
    places = [("a", 1, "SIDE_LEFT"), ("b", 1, "SIDE_RIGHT"), ("c", 2, "SIDE_LEFT")]
    assert bottleneck_of(line, places) == ("1R", "needs 9 of 10")

    line.tasks[2].times[0] = 9
    assert bottleneck_of(line, places) == ("2L", "needs 9 of 10; 1 more is as tight")


def test_with_an_overrun_the_average_may_be_tighter_than_any_peak():
    tasks = [{"id": "a", "times": [13, 1]}, {"id": "b", "times": [9, 10]}]
    line = Line(models=[{"name": "EV"}, {"name": "FV"}], tasks=tasks, overrun=50)

    assert bottleneck_of(line, [("a", 1, None), ("b", 2, None)]) == ("2", "needs 9.5 of 10 on average")


def test_a_station_with_benches_is_measured_against_all_its_takts(plant):
    found = bottleneck(PlanView(*plant))

    assert (found.operator.label, found.remark) == ("1", "needs 72.29 of 75 on EV")

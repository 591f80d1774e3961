from taktline_service.problem.graph import neighbours_first
from taktline_service.problem.schedule import Schedule


def timed(times, before, operators, pairs=(), changeovers=None, given=None):
    """Each operator takes its tasks in the order of their numbers."""
    schedule = Schedule(times, before, pairs, changeovers=changeovers is not None)
    schedule.assign(range(len(times)), operators)
    schedule.set_changeovers(changeovers or [])
    schedule.time(neighbours_first(schedule.waits, range(len(times))), given)
    return schedule.start[: len(times)], schedule.has_early_start()


def test_a_task_waits_for_its_predecessors_and_for_its_operator_however_many_there_are():
    assert timed([2, 3, 4, 1], [[], [0], [1], []], [0, 1, 2, 1]) == ([0, 2, 5, 5], False)


def test_a_changeover_runs_while_the_operator_waits():
    assert timed([5, 1, 1, 1], [[], [], [0], []], [0, 1, 1, 1], changeovers=[0, 0, 2, 2]) == ([0, 0, 5, 8], False)


def test_a_task_that_the_model_lacks_takes_no_operator_but_passes_precedence_on():
    assert timed([4, 0, 1, 1], [[], [0], [], [1]], [0, 1, 1, 2]) == ([0, 4, 0, 4], False)


def test_a_pair_starts_together_only_where_the_model_has_both():
    line = [[], [], []], [0, 0, 1], [(1, 2)]
    assert timed([3, 1, 1], *line) == ([0, 3, 3], False)
    assert timed([3, 1, 1], *line, given={2: 7}) == ([0, 7, 7], False)
    assert timed([3, 1, 0], *line) == ([0, 3, 0], False)


def test_an_order_against_precedence_shows_as_an_early_start():
    assert timed([1, 1], [[1], []], [0, 0])[1]

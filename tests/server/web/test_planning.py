import random
from itertools import combinations, zip_longest

import pytest

import taktline
from taktline.v1.jobs_pb2 import Job
from taktline.v1.plan_pb2 import Assignment
from taktline.v1.scenarios_pb2 import Scenario
from taktline.v1.solving_pb2 import STATUS_INFEASIBLE, EvaluateRequest
from taktline_service.cli.options.job_outputs import JobOutputs
from taktline_service.evaluation import evaluate
from taktline_service.problem.limits import MAX_STATIONS
from taktline_service.server.web.job_work import job_file
from taktline_service.server.web.planning import as_planned, request_for
from taktline_service.solver import solve
from tests.support.random_lines import random_line
from tests.support.random_terms import add_mix, add_set_ups


def assignment(work):
    """`work` has the tasks in order, by station and side."""
    return Assignment(
        placements=[
            {"task": task, "station": station, "side": side, "position": position}
            for (station, side), tasks in work.items()
            for position, task in enumerate(tasks, 1)
        ]
    )


def scenario(line, work, locked, **options):
    stations = [
        {"number": station, "sides": [{"side": side, "tasks": [{"task": task} for task in tasks]}]}
        for (station, side), tasks in work.items()
    ]
    return Scenario(
        request={"line": line, "options": options, "starting_plan": assignment(work)},
        plan={"stations": stations},
        locks=[{"station": station, "side": side} for station, side in locked],
    )


def solved(asked, moves_first=True):
    made = request_for(asked, moves_first=moves_first)
    made.request.options.threads = 1
    return Job(request=made.request, labels=made.labels, result=solve(made.request))


def work_in(plan):
    sides = [(station.number, side) for station in plan.stations for side in station.sides if side.tasks]
    return {(number, side.side): [planned.task for planned in side.tasks] for number, side in sides}


def pop_set_ups(line):
    """Those that take time."""
    pairs = [
        (row.from_task, *each)
        for row in line.set_ups
        for each in zip_longest(row.to_tasks, row.times, row.return_times, fillvalue=0)
    ]
    line.ClearField("set_ups")
    return {pair for pair in pairs if any(pair[2:])}


def two_models(**tasks):
    """Each task is its times and its predecessors."""
    tasks = [{"id": name, "times": times, "predecessors": before} for name, (times, before) in tasks.items()]
    return taktline.Line(models=[{"name": "EV"}, {"name": "FV"}], two_sided=True, tasks=tasks)


def test_a_lock_allows_just_the_plans_that_keep_its_order_and_leaves_no_trace():
    verdicts = set()
    for seed in range(150):
        rng = random.Random(seed)
        line = random_line(rng, 5, pairs=False)
        no_sharing = rng.random() < 0.2
        for add in (add_mix, add_set_ups) * (not no_sharing):
            if rng.random() < 0.3:
                add(rng, line)
        work, sides = {}, [1, 2] if line.two_sided else [0]
        for task in line.tasks:
            task.predecessors[:] = [each for each in task.predecessors if any(each in ids for ids in work.values())]
            work.setdefault((1, task.side or rng.choice(sides)), []).append(task.id)
        locked = max(work, key=lambda operator: len(work[operator]))
        longest = [max(task.times) for task in line.tasks]
        options = {"cycle_time": max(*longest, sum(longest) * rng.uniform(0.4, 1.5)), "no_sharing": no_sharing}
        asked = scenario(line, work, [locked], **options, stations=rng.choice([None, 3]))
        made = request_for(asked, moves_first=rng.choice([None, True, False]))

        shuffled = rng.sample(work[locked], len(work[locked]))
        times = {task.id: [max(task.times)] if no_sharing else task.times for task in line.tasks}
        is_kept = not any(
            work[locked].index(one) > work[locked].index(other) and any(map(min, times[one], times[other]))
            for one, other in combinations(shuffled, 2)
        )
        for order, keeps in ((work[locked], True), (shuffled, is_kept)):
            plan = {"assignment": assignment(work | {locked: order}), **options}
            free, held = (evaluate(EvaluateRequest(line=each, **plan)).valid for each in (line, made.request.line))
            assert held == (free and keeps), seed
            verdicts.add((free, held))

        job, locks, _ = as_planned(Job(request=made.request, labels=made.labels))
        assert pop_set_ups(job.request.line) == pop_set_ups(asked.request.line), seed
        assert (job.request, locks.operators) == (asked.request, {locked: work[locked]}), seed
    assert len(verdicts) == 3


def test_a_locked_order_makes_nobody_wait_for_a_task_that_the_model_lacks():
    """Were b a predecessor of c, the FV's c would wait for x, and 10 would be called too short."""
    line = two_models(x=([1, 10], []), b=([5, 0], ["x"]), c=([4, 10], []), d=([9, 9], ["c"]))
    work = {(1, 1): ["b", "c"], (1, 2): ["x", "d"]}
    result = as_planned(solved(scenario(line, work, [(1, 1)], cycle_time=10))).job.result
    assert (work_in(result.plan)[1, 1], [move.task for move in result.moves]) == (["b", "c"], ["d"])


@pytest.mark.parametrize("b_on_fv", [0, 5], ids=["by set-ups", "by precedence"])
def test_an_order_that_no_longer_fits_is_said_to_be_the_locks_fault(b_on_fv):
    line = two_models(a=([5, 5], []), b=([5, b_on_fv], []), x=([5, 5], ["a"]))
    work = {(1, 1): ["b", "a"], (1, 2): ["x"]}
    job, _, blamed = as_planned(solved(scenario(line, work, work, cycle_time=10)))
    assert job.result.status == STATUS_INFEASIBLE and set(blamed.operators) == set(work)
    message = job.result.conflict.message
    assert "the lock on station 1." in message and "order" in message and not job.result.conflict.rule_indexes
    assert not any(word in message for word in ("pin", "room", "set-up", "at most"))

    shortest = as_planned(solved(scenario(line, work, work, stations=1))).job.result
    assert (shortest.cycle_time, work_in(shortest.plan)) == (15, work)


@pytest.mark.parametrize(
    ("stations", "moves_first", "locked"), [(None, True, []), (5, False, []), (None, True, [(1, 1)])]
)
def test_a_jobs_files_hold_what_the_planner_set_and_nothing_else(stations, moves_first, locked, tmp_path):
    line = two_models(a=([5, 0], []), b=([5, 5], []), c=([9, 9], ["b"]))
    asked = scenario(line, {(1, 1): ["a", "b"], (1, 2): ["c"]}, locked, cycle_time=10, stations=stations)
    job = solved(asked, moves_first)
    JobOutputs(paths=[tmp_path / "command.xlsx"]).deliver_job(job)
    for ending in (".xlsx", ".html"):
        (tmp_path / f"plan{ending}").write_bytes(job_file(job.SerializeToString(), ending))
    for path in (tmp_path / name for name in ("command.xlsx", "plan.xlsx", "plan.html")):
        saved = taktline.read_line(path)
        assert (saved.stations or None, saved.rules, saved.set_ups, saved.tasks) == (stations, [], [], line.tasks)
    assert str(MAX_STATIONS) not in path.read_text().partition("<body")[2].replace(",", "")
    assert ("Proven" in path.read_text()) == (not locked)


def test_a_job_of_release_1_1_0_opens_without_its_added_cap_but_its_proofs_name_it():
    line = two_models(a=([5, 5], []), b=([5, 5], []))
    request = scenario(line, {(1, 1): ["b", "a"]}, [], cycle_time=10, stations=1).request
    request.line.rules.add(pin={"task": "a", "station": 1, "side": 1})
    labels = {"ranking-by": "added-stations", "first-lock-rule": "0"}
    job, locks, _ = as_planned(Job(request=request, labels=labels, result=solve(request)))
    assert (job.request.line, list(locks.tasks), job.request.options.HasField("stations")) == (line, ["a"], False)
    assert job.result.caps.stations == 1


@pytest.mark.parametrize(
    ("terms", "of_a"),
    [({"shape": "SHAPE_U"}, {"machine_time": 5}), ({}, {"machine_time": 5}), ({}, {"cure_time": 9})],
    ids=["u", "machine", "cure"],
)
def test_a_locked_operator_waits_for_no_machine_or_cure_of_their_own(terms, of_a):
    tasks = [
        {"id": "a", "times": [3], **of_a},
        *({"id": task, "times": [4]} for task in "bcd"),
        {"id": "e", "times": [2]},
    ]
    line = taktline.Line(tasks=tasks, **terms)
    work = {(1, 0): ["a", "b"], (2, 0): ["c"], (3, 0): ["d"], (4, 0): ["e"]}
    asked = scenario(line, work, [(1, 0)], cycle_time=10, generations=20, seed=1)
    job = as_planned(solved(asked, moves_first=False)).job
    assert (work_in(job.result.plan)[1, 0], job.result.station_count, job.request.line) == (["a", "b"], 2, line)

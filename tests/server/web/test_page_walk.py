"""A random walk of edits, undos, reloads and searches, beside a plain record of what the planner did."""

import os
import random
from dataclasses import dataclass, replace

import pytest
from selenium.webdriver import Keys

import taktline
from taktline.v1.plan_pb2 import Assignment
from taktline_service.problem.limits import MAX_STATIONS
from tests.support.servers import wait_until

TIMES = {"a": [20, 20], "b": [25, 0], "c": [30, 30], "d": [10, 30], "e": [0, 15]}
BEFORE = {"b": ["a"], "d": ["c"]}
CHOICES = {
    "cycle-time": ["45", "52,5", "60", "75.5"],
    "stations": ["", "", "2", "3", "5"],
    "most-moves": ["", "", "1", "4"],
    "overrun": ["", "10"],
}
CONTROLS = {"most-moves": "#max-moves"}
SCREEN = """
    const text = (id) => document.getElementById(id)?.textContent ?? "";
    return ["job-state", "answer", "verdict", "hint", "locks", "proofs", "figures"].map(text);
"""


@dataclass(frozen=True)
class Said:
    """`solved` is what was said when the last search ended."""

    typed: dict
    times: dict
    plan: dict
    locked: frozenset = frozenset()
    solved: "Said | None" = None

    def number(self, field):
        return float(self.typed[field].replace(",", ".")) if self.typed[field] else None

    @property
    def line(self):
        tasks = [{"id": task, "times": times, "predecessors": BEFORE.get(task)} for task, times in self.times.items()]
        return taktline.Line(models=[{"name": "EV"}, {"name": "FV"}], tasks=tasks, overrun=self.number("overrun"))

    @property
    def values(self):
        return [self.number(field) for field in CHOICES], self.times


def plan_in(plan):
    return {
        str(each.number): [one.task for one in each.sides[0].tasks] for each in plan.stations if each.sides[0].tasks
    }


def values_in(request):
    options, line = request.options, request.line
    caps = [rule.max_stations for rule in line.rules if rule.max_stations] or [options.stations % MAX_STATIONS or None]
    numbers = [options.cycle_time, *caps, options.max_moves if options.HasField("max_moves") else None]
    return [*numbers, line.overrun or None], {task.id: task.times for task in line.tasks}


class Walk:
    def __init__(self, page, server, client, seed):
        self.page, self.client, self.rng, self.name = page, client, random.Random(seed), f"Walk {seed}"
        start = Said(dict.fromkeys(CHOICES, "") | {"cycle-time": "60"}, TIMES, {})
        page.open(server, client.create_job(start.line, cycle_time=60, goal="operators", time_limit_seconds=5))
        start = replace(start, plan=page.plan())
        self.past, self.now, self.future = [], replace(start, solved=start), []

    def change(self, **parts):
        if replace(self.now, **parts) != self.now:
            self.past, self.now, self.future = [*self.past, self.now], replace(self.now, **parts), []

    def type(self):
        text = self.rng.choice(CHOICES[field := self.rng.choice(list(CHOICES))])
        if not self.page["#terms"].get_property("open"):
            self.page["#terms summary"].click()
        ending = self.rng.choice([Keys.TAB, Keys.ENTER, Keys.ESCAPE])
        self.page.type(CONTROLS.get(field, f"#{field}"), text + ending)
        if ending != Keys.ESCAPE:
            self.change(typed=self.now.typed | {field: text})

    def retime(self):
        task, time = self.rng.choice("acd"), self.rng.randint(31, 44)
        self.page.task(task).click()
        self.page.type("#task-time-0", f"{time}{Keys.TAB}")
        self.change(times=self.now.times | {task: [time, TIMES[task][1]]})

    def drag(self):
        self.page.drag(self.rng.choice("abcde"), self.rng.choice(list(self.now.plan)))
        plan = self.page.plan()
        assert all(plan.get(station) == self.now.plan.get(station) for station in self.now.locked)
        self.change(plan=plan)

    def lock(self):
        self.page.lock_station(station := self.rng.choice(list(self.now.plan)))
        self.change(locked=self.now.locked ^ {station})

    def undo(self):
        if self.past:
            self.page["#undo"].click()
            self.future, self.now = [*self.future, self.now], self.past.pop()

    def redo(self):
        if self.future:
            self.page["#redo"].click()
            self.past, self.now = [*self.past, self.now], self.future.pop()

    def search(self):
        self.page[self.rng.choice(["#fewest-moves", "#best-line"])].click()
        job = self.client.get_job(self.page.run("#reoptimise"), include_request=True)
        assert values_in(job.request) == self.now.values
        plan = self.page.plan()
        assert all(plan[station] == self.now.plan[station] for station in self.now.locked)
        found = plan_in(job.result.plan) or self.now.plan
        assert {key: set(tasks) for key, tasks in plan.items()} == {key: set(tasks) for key, tasks in found.items()}
        solved = replace(self.now, plan=plan, solved=None)
        self.past, self.now, self.future = [*self.past, self.now], replace(solved, solved=solved), []

    def save(self):
        self.page["#save"].click()
        self.page.type("#scenario-name", self.name + Keys.ENTER)
        wait_until(lambda: self.page.text("#same-name") or not self.page.text("#panel"))
        if wait_until(lambda: not self.page.each("#panel-busy:not(.idle)")) and self.page.text("#panel"):
            self.page["#replace"].click()
        wait_until(lambda: not self.page.text("#panel"))
        assert self.page.text("#job-state") == "Saved"

    def reload(self):
        state, was_scenario = self.page.text("#job-state"), "/" in self.page.address
        self.page.driver.refresh()
        wait_until(lambda: self.page.text("#exports") or self.page.text("#welcome"))
        if state == "Not saved":
            self.page["#unsaved button"].click()
            wait_until(lambda: not self.page.text("#unsaved"))
        # The server keeps numbers, and not how they were written.
        typed = {
            field: text.replace(",", ".") if state != "Not saved" else text for field, text in self.now.typed.items()
        }
        solved = self.now.solved if state == "Done" and not was_scenario else None
        self.past, self.now, self.future = [], replace(self.now, typed=typed, solved=solved), []

    def check(self):
        page, now = self.page, self.now
        wait_until(lambda: page.text("#verdict") not in ("", "Checking…"))
        state, answer, verdict, hint, locks, proofs, figures = page.driver.execute_script(SCREEN)
        shown = {field: page.each(CONTROLS.get(field, f"#{field}"), "value")[0] for field in CHOICES}
        assert (shown, page.plan()) == (now.typed, now.plan)
        assert locks.count("station") == len(now.locked) or len(now.locked) > 4
        assert not hint.partition(" is now at station ")[2] or self.is_true(hint)

        placements = [
            {"task": task, "station": int(station), "position": position}
            for station, tasks in now.plan.items()
            for position, task in enumerate(tasks, 1)
        ]
        stations = now.number("stations") and int(now.number("stations"))
        truth = self.client.evaluate(
            now.line, Assignment(placements=placements), cycle_time=now.number("cycle-time"), stations=stations
        )
        assert verdict.startswith("Keeps every rule" if truth.valid else f"Breaks {len(truth.violations)} rule")
        if proofs or "proven" in figures or answer.startswith("No plan"):
            solved = now.solved
            assert (solved.values, solved.plan) == (now.values, now.plan) and solved.locked <= now.locked
        if not answer.startswith("No plan"):
            assert answer.startswith(f"{len(truth.plan.stations)} station")
            assert f"cycle time of {truth.plan.cycle_time:g}" in answer

        if state == "Saved":
            scenario = self.client.get_scenario(page.address.removeprefix("scenario/"))
            assert (values_in(scenario.request), plan_in(scenario.plan)) == (now.values, now.plan)
            assert not scenario.request.line.rules and {str(lock.station) for lock in scenario.locks} == now.locked
        elif state != "Not saved":
            job = self.client.get_job(page.address, include_request=True)
            assert (state, values_in(job.request), now.solved.locked) == ("Done", now.values, now.locked)

    def is_true(self, hint):
        task, (station, position) = hint.split()[1], hint.rstrip(".").partition(" station ")[2].split(", position ")
        return self.now.plan[station][int(position) - 1] == task


# A longer run: TAKTLINE_WALKS=20 pytest tests/server/web/test_page_walk.py
@pytest.mark.parametrize("seed", range(int(os.environ.get("TAKTLINE_WALKS", 1))))
def test_what_was_typed_is_sent_and_saved_and_every_status_is_true(page, server, client, seed):
    walk = Walk(page, server, client, seed)
    steps = ["type"] * 6 + ["undo"] * 5 + ["drag", "lock", "search"] * 3 + ["retime", "redo", "save", "reload"] * 2
    walk.rng.shuffle(steps)
    for number, step in enumerate(steps):
        print(number, step)
        getattr(walk, step)()
        walk.check()

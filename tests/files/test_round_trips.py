"""Whatever is written reads back the same."""

import random

import pytest

import taktline
from taktline import Line, Model, Rule, SolveOptions, Task, Upload, export, read_line_file, read_plan
from taktline._requests import assignment_of
from tests.support.plans import AWKWARD_TEXTS, plan_of

PIECES = [
    *AWKWARD_TEXTS,
    *"\0\t\n\r\x0b\x1a\x1b\x1c\x7f\x85\xa0\u200b\u2028\u202e\ufeff\ufffe\uffff😀 '\"\\;,|=+-@#0",
    *["\r\n", " " * 25, "_x0041", "_x005F_", "\\u0000", '"\\u0041"', "1e5", "1.0", "1,5", "1-3", "1..3", "2024-01-02"],
    *["none", "TRUE", "#N/A", "Total", "Task", "station", "<r>", "</r>", " (s)", "a!B1", "sep=;", "(continued)"],
]


def awkward_line(seed):
    rng = random.Random(seed)

    def text():
        return "".join(rng.choices(PIECES, k=rng.choice([1, 1, 2, 3])))

    def distinct(count):
        return list(dict.fromkeys(one for _ in range(count) if (one := text()).strip()))

    ids = distinct(16)
    line, result = plan_of(ids, distinct(rng.randint(1, 3)) or ["EV"], two_sided=bool(seed % 3))
    line.name, line.time_unit, line.cycle_time = text(), text(), result.cycle_time
    for task in line.tasks:
        task.name = text()
        line.rules.add(station_range={"task": task.id, "last_station": 9})
    line.rules.add(together={"tasks": ids[:3], "scope": "SCOPE_STATION"})
    return line, result


@pytest.mark.parametrize("seed", range(30))
def test_any_text_survives_every_format(seed):
    line, result = awkward_line(seed)

    for ending in (".csv", ".xlsx", ".json", ".html"):
        content = export(line, result, ending)
        assert read_plan(content).placements == assignment_of(result.plan).placements, ending
        if ending in (".xlsx", ".html"):
            found = read_line_file(Upload("plan", content))
            assert (found.line, found.starting_plan) == (line, assignment_of(result.plan)), ending


def unset_fields(messages):
    used = {field.name for message in messages for field, _ in message.ListFields()}
    return {field.name for field in messages[0].DESCRIPTOR.fields} - used


def test_a_workbook_keeps_every_field_of_the_line_and_the_options():
    line = Line(name="Doors", two_sided=True, time_unit="min", cycle_time=2.5, stations=6)
    line.models.extend([Model(name="EV", demand_share=0.3), Model(name="FV", demand_share=0)])
    line.tasks.extend(Task(id=id, name="Fit", times=[0.000001, 1.25]) for id in "dcba")
    line.tasks[2].side, line.tasks[2].predecessors[:] = "SIDE_LEFT", ["c", "d"]
    line.sync_pairs.add(first="c", second="d")
    rules = [
        Rule(pin={"task": "a", "station": 2, "side": "SIDE_RIGHT"}),
        Rule(pin={"task": "b", "side": "SIDE_LEFT"}),
        Rule(station_range={"task": "b", "first_station": 2}),
        Rule(together={"tasks": "ab", "scope": "SCOPE_STATION"}),
        Rule(apart={"tasks": "ac", "scope": "SCOPE_OPERATOR"}),
        Rule(closed_side={"station": 3}),
        Rule(closed_side={"station": 4, "side": "SIDE_LEFT"}),
        Rule(max_stations=9),
        Rule(limit={"name": "area (m²)", "amount": 4.5}),
        Rule(tool={"name": "torque wrench", "stations": 2}),
        Rule(allowed_stations={"task": "a", "stations": [2, 3, 5]}),
        Rule(fixed_tool={"name": "torque wrench", "stations": [1, 2, 4], "down": [2]}),
    ]
    line.other_demands.add(shares={"EV": 0, "FV": 2.5})
    line.overrun, line.parallel, line.service_level = 12.5, True, 97.5
    line.costs.operator, line.costs.move, line.costs.hours = 60_000.5, 0, 3_600
    line.tasks[0].MergeFrom(Task(take_rate=0.5, benches=2, zone="-", needs=["torque wrench", "a;b"], std_dev=0.1))
    line.tasks[1].MergeFrom(Task(take_rate=0, uses={"area (m²)": 1.5, " time": 0}))
    line.crew, line.shape, line.crossing = 3, "SHAPE_STRAIGHT", 0.5
    line.tasks[2].MergeFrom(Task(operators=2, occupies=["cab", "a;b"], blocks=["-"], machine_time=0.5, cure_time=9))
    line.walks.add(from_zone="-", to_zone="007", time=0.25)
    line.set_ups.add(from_task="a", to_tasks="ba", times=[0.5, 0], return_times=[0, 1])
    line.set_ups.add(from_task="b", to_tasks="c", times=[2])
    line.station_names.extend(["20", " =A;", "-"])
    line.guesses.extend(["The times were read as minutes.", "=1"])
    line.tasks[2].skills[:] = ["spot welding", "a;b"]
    line.people.add(name="Ann", absent=True, tasks="da", paces=[85.5, 100], pace=70)
    line.people.add(name="007", tasks="b", times=[1])
    line.based_on = "Türen 2@14"
    line.rules.extend(rules)
    search = {"time_limit_seconds": 1.5, "generations": 0, "seed": 2**32 - 1, "algorithm": "ALGORITHM_PAPER_GA"}
    options = SolveOptions(cycle_time=2.5, stations=6, goal="OBJECTIVE_OPERATORS", no_sharing=True, **search)
    options.max_moves, options.renumber_stations, options.paper_ga.elite_rate = 0, True, 0.25
    by_takt = SolveOptions(takt={"units_per_day": 400, "working_minutes": 450, "shifts": 2, "availability": 90})

    found = read_line_file(Upload("plan", export(line, taktline.Result(), ".xlsx", options=options)))

    # A new field belongs in this example, and so in the workbook.
    assert set().union(*map(unset_fields, [[line], line.models, line.tasks, rules])) == {"features"}  # binds no plan
    assert unset_fields([options, by_takt]) == {"threads"}
    assert (found.line, found.options, found.starting_plan) == (line, options, None)
    assert read_line_file(Upload("plan", export(line, taktline.Result(), ".xlsx", options=by_takt))).options == by_takt


def test_lists_and_names_longer_than_a_cell_are_kept_whole():
    ids = [f"{number:😀>190}" for number in range(200)]
    line = Line(name="Long", cycle_time=9, tasks=[Task(id=id, times=[1]) for id in ids])
    line.tasks.add(id="last", name="long \n" * 9000, times=[1], predecessors=ids)
    line.rules.add(apart={"tasks": ids, "scope": "SCOPE_STATION"})

    assert read_line_file(Upload("plan", export(line, taktline.Result(), ".xlsx"))).line == line

"""What can change the answer is put to the user, with remedies that work."""

from pathlib import Path

import pytest

from taktline import InvalidInputError, Result, Upload, export, read_line, read_line_file, write_line
from tests.support.tables import field_samples, line_of, refused, taken, times

DATA = Path(__file__).parents[2] / "data"
MOWERS = Path(__file__).parents[3] / "examples" / "mowers.xlsx"


def bulletin(title, *values):
    return f"No,{title},predecessors\n" + "\n".join(f"{at},{value},{at - 1}" for at, value in enumerate(values, 1))


@pytest.mark.parametrize(
    ("content", "unit", "flags"),
    [
        (bulletin("SAM", 0.35, 0.7, 1.1), "min", ["--time-unit s"]),
        (bulletin("SMV", 21, 42, 66), "", []),
        (bulletin("SMV", 5, 7, 6.5), "", ["--time-unit min", "--time-unit s"]),
        (bulletin("SAM (s)", 0.35, 0.7, 1.1), "s", []),
    ],
)
def test_standard_minutes_are_minutes_only_if_their_size_agrees(content, unit, flags):
    found = taken(content)

    assert found.line.time_unit == unit
    assert [remedy.flag for guess in found.guesses for remedy in guess.remedies] == flags


def test_a_given_unit_settles_the_guess_and_is_saved_in_the_mapping():
    content = bulletin("SAM", 0.35, 0.7, 1.1)
    found = taken(content, time_unit="seconds")

    assert (found.line.time_unit, found.guesses) == ("s", ())
    assert line_of(content, mapping=Upload("saved.json", found.mapping.encode())) == found.line
    assert "time_unit" not in taken(content).mapping
    assert "--time-unit: write s, min, h" in refused(content, time_unit="days")


def test_a_given_unit_goes_before_the_title_but_converts_cells_that_state_their_own():
    found = taken(bulletin("Time (s)", 2, "90 s", "0:30"), time_unit="min")

    assert [task.times[0] for task in found.line.tasks] == [2, 1.5, 0.5]
    assert any("are in s, but they were read as min" in note for note in found.notes)
    assert read_line(DATA / "in2_without_end_mark.txt", time_unit="min").time_unit == "min"


def test_a_row_dropped_for_its_sum_alone_can_be_kept_also_next_week():
    def table(*times):
        rows = [f"OP{at}0,{time},{f'OP{at - 1}0' * (at > 1)}" for at, time in enumerate(times, 1)]
        return "\n".join(["task,time,predecessors", *rows, f"Burn-in,{sum(times)},"])

    (guess,) = taken(table(4, 9, 2, 5, 7, 3)).guesses
    (remedy,) = guess.remedies
    kept = taken(table(4, 9, 2, 5, 7, 3), **{remedy.option: remedy.value})
    later = line_of(table(4, 9, 2, 5, 7, 3, 8), mapping=Upload("saved.json", kept.mapping.encode()))

    assert "8 (Burn-in)" in guess.text
    assert (kept.line.tasks[-1].id, kept.guesses) == ("Burn-in", ())
    assert later.tasks[-1].times == [38]


def test_a_labelled_total_is_no_guess():
    assert taken(bulletin("time", 4, 9, 2) + "\nTotal,15,").guesses == ()


def test_a_time_among_others_is_a_guess_until_it_is_chosen():
    content = "task,Manual time,Travel time,predecessors\n1,5,20,\n2,6,0,1\n3,9,31,2"
    (guess,) = taken(content).guesses

    assert [remedy.flag for remedy in guess.remedies] == ['--column "Travel time=time"']
    assert taken(content, columns={"Manual time": "time"}).guesses == ()


@pytest.mark.parametrize(("links", "is_guess"), [(("", "1", "2"), False), (("", "", "1"), True)])
def test_the_order_of_named_stations_is_a_guess_unless_the_precedence_shows_it(links, is_guess):
    rows = [
        f"{at},5,{link},{name}" for at, (link, name) in enumerate(zip(links, ("Weld", "Paint", "Trim"), strict=True), 1)
    ]
    found = taken("\n".join(["task,time,predecessors,current station", *rows]))

    assert found.line.station_names == ["Weld", "Paint", "Trim"]
    assert bool(found.guesses) == is_guess


def test_a_remedy_that_fails_is_not_offered():
    message = refused("task,Old time,New time,predecessors\n1,5,4,\n2,6,,1\n3,9,,2\n4,2,,3")

    assert message.endswith('Give --column "Old time=time"')


@pytest.mark.parametrize(
    ("path", "options"),
    [*field_samples(), (DATA / "field/single_spaces_a.txt", {}), (DATA / "refuse_two_time_columns.csv", {})],
    ids=lambda value: getattr(value, "name", ""),
)
def test_every_remedy_gives_a_line(path, options):
    try:
        doubts = read_line_file(path, **options).guesses
    except InvalidInputError as error:
        doubts = error.faults
        assert all(fault.remedies for fault in doubts)

    for remedy in (remedy for doubt in doubts for remedy in doubt.remedies):
        assert read_line(path, **options | {remedy.option: remedy.value}).tasks


@pytest.mark.parametrize(
    "cells",
    [
        ("0.16666666666666666", "0.16666666666666666", "0.6666666666666666"),
        ("0.166666667", "0.166666667", "0.666666667"),
        ("0.166667", "0.166667", "0.666667"),
        ("0.1667", "0.1667", "0.6667"),
        ("10 s", "10 s", "40 s"),
        ("0.142857142857143",) * 6 + ("0.142857142857143",),
    ],
)
def test_fractions_that_were_rounded_up_still_add_up_to_the_whole(cells):
    millionths = sum(round(time * 1e6) for time in times(bulletin("time (min)", *cells)))

    assert 1e6 - len(cells) <= millionths <= 1e6


def test_times_that_are_no_such_fractions_stay_as_they_are():
    assert times(bulletin("time", 0.1667, 0.2345, 1.167, 0.000001)) == [0.1667, 0.2345, 1.167, 0.000001]


def test_ignoring_a_models_column_leaves_the_other_model():
    found = read_line_file(MOWERS, columns={"Time Battery (s)": "ignore"})

    assert sum(task.times[0] for task in found.line.tasks) == 859
    assert [model.name for model in found.line.models] == ["Petrol"]
    assert "The demand for Battery is not used, since its time column is ignored." in found.notes


def test_our_own_workbook_is_read_beside_a_mapping(tmp_path):
    found = read_line_file(MOWERS)
    write_line(tmp_path / "clean.xlsx", found.line)
    again = read_line_file(tmp_path / "clean.xlsx", mapping=Upload("saved.json", found.mapping.encode()))

    assert again.line == found.line
    assert "the mapping is not needed" in again.notes[0]


@pytest.mark.parametrize("ending", [".xlsx", ".html"])
def test_a_guess_stays_with_a_saved_line_until_it_is_settled(ending):
    line = line_of(bulletin("SAM", 0.35, 0.7, 1.1))
    saved = export(line, Result(), ending)

    assert line_of(saved).guesses == line.guesses == [str(taken(saved).guesses[0])]
    assert (line_of(saved, time_unit="s").guesses, line_of(saved, time_unit="s").time_unit) == ([], "s")

"""Overruling a reading, and using the saved choices for a later export."""

import json

import pytest

from taktline import Upload
from tests.support.tables import refused, taken, times, xlsx

TITLES = ["Card", "What", "Old", "New", "After"]
TASKS = [[1, "Frame", 10, 11, None], [2, "Axle", 20, 23, 1], [3, "Trial fit", 5, 7, 1], [4, "Scan", 8, 9, 2]]
SPARES = [["Spares, as of 2026-12-14"], [90, "Rework", 40, 44, None]]
ROLES = {"Card": "task", "B": "name", "New": "time", "E": "predecessors"}


def export(*rows, order=range(5), above=1):
    rows = [[row[at] for at in order] if len(row) == 5 else row for row in rows]
    return xlsx(Other=[["task", "time"], [1, 2]], Hall=[*[["Week 51"]] * above, *rows])


def saved(content, **options):
    return Upload("mapping.json", taken(content, **options).mapping.encode())


@pytest.fixture(scope="module")
def mapping():
    return saved(export(TITLES, *TASKS, *SPARES), sheet="Hall", header_row=2, rows="3:4,6", columns=ROLES)


def test_the_same_export_reads_the_same(mapping):
    assert times(export(TITLES, *TASKS, *SPARES), mapping=mapping) == [11, 23, 9]


def test_rows_and_columns_are_found_where_they_have_moved(mapping):
    tasks = [TASKS[0], [7, "Clip", 1, 2, 1], *TASKS[1:], [8, "Label", 3, 4, 4]]
    later = export(TITLES, *tasks, ["Spares, as of 2026-12-21"], SPARES[1], order=[3, 0, 4, 2, 1], above=3)
    found = taken(later, mapping=mapping)

    assert [(task.name, *task.times) for task in found.line.tasks] == [
        ("Frame", 11),
        ("Clip", 2),
        ("Axle", 23),
        ("Scan", 9),
        ("Label", 4),
    ]
    assert "The mapping leaves out rows 8, 11:" in found.notes
    assert times(later, mapping=Upload("again.json", found.mapping.encode())) == [11, 2, 23, 9, 4]


def test_rows_that_ran_to_the_end_still_do():
    mapping = saved(export(TITLES, *TASKS), sheet="Hall", rows="3:6", columns=ROLES)

    assert times(export(TITLES, *TASKS, [5, "Label", 3, 4, 4]), mapping=mapping) == [11, 23, 7, 9, 4]


def test_the_second_of_two_tables_is_found_when_the_first_has_grown():
    titles, other = ["Task", "Time", "Predecessors"], [[1, 5], [2, 6, 1], [3, 7, 2], [4, 8, 3]]
    mapping = saved(export(titles, *other[:2], titles, [1, 50], [2, 60, 1]), sheet="Hall", header_row=5)

    assert times(export(titles, *other, titles, [1, 51], [2, 61, 1]), mapping=mapping) == [51, 61]


def test_an_export_that_no_longer_fits_is_refused_with_a_remedy_that_works(mapping):
    renamed = export([*TITLES[:3], "Planned", "After"], *TASKS, *SPARES)

    assert '--column "TITLE=time"' in refused(renamed, mapping=mapping)
    assert times(renamed, mapping=mapping, columns={"Planned": "time"}) == [11, 23, 9]
    assert "--rows" in refused(export(TITLES, *TASKS, SPARES[1]), mapping=mapping)
    assert times(export(TITLES, *TASKS, SPARES[1]), mapping=mapping, rows="3:4") == [11, 23]


def test_the_row_order_is_saved_and_an_option_goes_before_it():
    table = "task,time\n1,5\n2,6\n"
    mapping = saved(table, row_order="free")

    assert taken(table, mapping=mapping).line.tasks[1].predecessors == []
    assert taken(table, mapping=mapping, row_order="keep").line.tasks[1].predecessors == ["1"]


@pytest.mark.parametrize(
    ("change", "message"),
    [({"taktline_mapping": 2}, "format 2"), ({"rows": 5}, "wrong type"), ({"marks": {"end": []}}, "wrong type")],
)
def test_a_damaged_mapping_is_refused(mapping, change, message):
    damaged = json.dumps(json.loads(mapping.data) | change).encode()

    assert message in refused(export(TITLES, *TASKS), mapping=Upload("mapping.json", damaged))


def test_rows_chosen_for_several_models_sheets_must_be_given_again():
    rows = [["task", "time", "predecessors"], [1, 5], [2, 6, 1], [3, 7, 2]]
    book = xlsx(**{"Model A": rows, "Model B": rows})
    mapping = saved(book, rows="2:3")

    assert "give --rows 2:3" in refused(book, mapping=mapping)
    assert times(book, mapping=mapping, rows="2:3") == [5, 5, 6, 6]

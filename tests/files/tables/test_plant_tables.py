"""The sample tables in the shapes that plants keep."""

from itertools import pairwise
from pathlib import Path

import pytest

from taktline import read_line, read_line_file
from tests.support.plant_sheets import STATIONS, TIMES
from tests.support.plant_tables import arcs_by_turn

DATA = Path(__file__).parents[2] / "data"


@pytest.mark.parametrize(
    "name",
    [
        "arcs_from_node_to_node.xlsx",
        "arcs_in_one_cell.xlsx",
        "merged_two_row_header.xlsx",
        "no_header.csv",
        "precedence_matrix.xlsx",
        "predecessors_are_names.csv",
        "predecessors_are_row_numbers.csv",
        "russian.csv",
        "summary_sheet_first.xlsx",
        "template_leftovers.xlsx",
        "time_study_columns.xlsx",
        "unknown_id_title.csv",
    ],
)
def test_each_gives_the_clean_line(name):
    line = read_line(DATA / name)

    assert [task.times[0] for task in line.tasks] == TIMES
    assert arcs_by_turn(line) == arcs_by_turn(read_line(DATA / "clean.csv"))
    assert not line.two_sided


@pytest.mark.parametrize("name", ["sequence_yamazumi.xlsx", "sequence_operation_bulletin.csv"])
def test_a_list_in_process_order_stays_so_unless_it_is_freed(name):
    found, freed = read_line_file(DATA / name), read_line(DATA / name, row_order="free")

    assert [task.times[0] for task in found.line.tasks] == TIMES
    assert arcs_by_turn(found.line) == set(pairwise(range(8)))
    assert any("order of its rows is kept" in note and "--row-order free" in note for note in found.notes)
    assert (len(freed.tasks), arcs_by_turn(freed)) == (8, set())


@pytest.mark.parametrize(
    "name",
    [
        "merged_two_row_header.xlsx",
        "sequence_operation_bulletin.csv",
        "sequence_yamazumi.xlsx",
        "station_subtotals_above.xlsx",
    ],
)
def test_todays_stations_are_the_starting_plan_and_the_sheets_total_is_found(name):
    found = read_line_file(DATA / name)

    assert [placement.station for placement in found.starting_plan.placements] == STATIONS
    assert [total.time for total in found.totals] == [172]


def test_every_row_is_accounted_for():
    found = read_line_file(DATA / "template_leftovers.xlsx")

    assert (found.sheet, found.header_row, found.task_rows) == ("Input", 5, tuple(range(6, 14)))
    assert {skipped.row: skipped.reason for skipped in found.skipped_rows} == {
        **dict.fromkeys([1, 2, 3], "above the header"),
        **dict.fromkeys(range(14, 26), "unused"),
        26: "total",
        **dict.fromkeys([28, 29, 30, 32], "below the table"),
    }

"""The shapes of public files: the samples, and the same shapes in words that the reader does not know."""

import csv
from pathlib import Path

import pytest

from taktline import Upload, read_line_file
from tests.support.tables import field_samples, refused, taken, xlsx

FIELD = Path(__file__).parents[2] / "data" / "field"
with (FIELD / "expected.csv").open(encoding="utf-8") as listing:
    EXPECTED = {row["file"]: row for row in csv.DictReader(listing)}


def size(found):
    tasks = found.line.tasks
    return len(tasks), pytest.approx(sum(task.times[0] for task in tasks), abs=1e-4), len(arcs(found))


def arcs(found):
    turns = {task.id: turn for turn, task in enumerate(found.line.tasks, 1)}
    return {(turns[before], turns[task.id]) for task in found.line.tasks for before in task.predecessors}


def stations(found):
    return [placement.station for placement in found.starting_plan.placements]


def rows(text):
    def cell(text):
        return float(text) if text.replace(".", "", 1).isdecimal() else text or None

    return [[*map(cell, line.split("|"))] for line in text.split("\n")]


@pytest.mark.parametrize(("path", "options"), field_samples(), ids=lambda value: getattr(value, "name", ""))
def test_each_sample_gives_its_line_also_with_its_saved_mapping(path, options):
    found, expected = read_line_file(path, **options), EXPECTED[path.name]
    work = float(expected["total_seconds_first_model"]) / (60 if found.line.time_unit == "min" else 1)
    again = read_line_file(path, mapping=Upload("saved.json", found.mapping.encode()), arcs=options.get("arcs"))

    assert size(found) == (int(expected["tasks"]), work, int(expected["links"]))
    assert (again.line.tasks, again.starting_plan) == (found.line.tasks, found.starting_plan)


@pytest.mark.parametrize(
    "content",
    [
        (FIELD / "order_no_as_time_a.csv").read_text(),
        "Tilaus;Malli;Vaihe;Työ\n7731;Paita;1;Leikkaa kangas\n7731;Paita;2;Ompele olka\n7731;Paita;3;Silitä paita",
        "No,Operation,Article\n1,Load,400173\n2,Join yoke,400981\n3,Set sleeve,512007\n4,Hem,400322",
    ],
)
def test_a_code_is_no_time(content):
    message = refused(content)

    assert "there is no time column" in message
    assert "Give" not in message


@pytest.mark.parametrize("titles", ["AUFTRAG,FOLGE,ARBEITSGANG,BESTAND", "PEDIDO,SEC,OPERACIÓN,EN PROCESO"])
def test_an_orders_quantities_are_no_times_unless_the_user_says_so(titles):
    content = f"{titles}\n5521,1,Load,60\n5521,2,Join yoke,60\n5521,3,Set sleeve,45\n5521,4,Hem,30"

    assert "there is no time column" in refused(content)
    assert size(taken(content, columns={"D": "time"})) == (4, 195, 3)


def test_a_word_in_the_title_gives_the_direction_of_tasks_in_no_order():
    found = taken('no,time,NEXT_WOS\n0,2,3\n1,3,0\n2,1,0\n3,5,"4,5"\n4,4,5\n5,6,')

    assert arcs(found) == {(1, 4), (2, 1), (3, 1), (4, 5), (4, 6), (5, 6)}


TIMED = "Tehtävä|Kesto\n1|19\n2|8\n3|24\n4|13\n5|10\n6|17\n7|6\n8|21"
CHAIN = {(turn, turn + 1) for turn in range(1, 8)}


@pytest.mark.parametrize(
    "abilities",
    [
        "Tehtävä|Käsin|Robotti\n1|1|0\n2|0|1\n3|0|1\n4|0|1\n5|1|1\n6|0|1\n7|0|1\n8|1|0",
        "Tehtävä|Robotti\n1|0\n2|1\n3|1\n4|0\n5|1\n6|1\n7|1\n8|1",
        "Tehtävä|Anna|Ville\n1|0|2\n2|1|0\n3|2|0\n4|0|1\n5|3|3\n6|1|0\n7|2|2\n8|1|0",
    ],
)
def test_a_sheet_of_abilities_gives_no_arcs_and_is_reported(abilities):
    found = taken(xlsx(Ajat=rows(TIMED), Osaaminen=rows(abilities)))
    beside = taken(xlsx(Ajat=rows(TIMED), Osaaminen=rows(abilities), Järjestys=rows("Parit\n1;2\n1;3\n2;4\n3;8")))

    assert arcs(found) == CHAIN
    assert "Ignored sheets: Osaaminen" in found.notes
    assert arcs(beside) == {(1, 2), (1, 3), (2, 4), (3, 8)}


@pytest.mark.parametrize(
    "links", ["Mistä,Mihin\n1,2\n1,3\n3,4", "1 2\n1 3\n3 4", "from;to\n0;1\n0;2\n2;3", "1-2\n1-3\n3-4"]
)
def test_arcs_may_count_tasks_that_have_only_names(links):
    tasks = "Työ,Kesto (s)\nAseta runko,12\nKiinnitä sarana,8\nSulje kansi,21\nLiimaa tarra,4"
    found = taken(tasks, arcs=Upload("arcs.txt", links.encode()))

    assert arcs(found) == {(1, 2), (1, 3), (3, 4)}
    assert "count the tasks from" in found.guesses[-1].text


@pytest.mark.parametrize(
    "sheet",
    [
        "Työ|1|2|3|4|5\nKesto|11|26|7|19|14\n1||1|1\n2||||1\n3||||1|1\n4|||||1\n5",
        "Otsikko\n\n|A|B|C|D|E\nKesto|11|26|7|19|14\n\nA||x|x\nB||||x\nC||||x|x\nD|||||x",
        "Job|1|2|3|4|5\nTime|11|26|7|19|14\n1|0|0|0|0|0\n2|1|0|0|0|0\n3|1|0|0|0|0\n4|0|1|1|0|0\n5|0|0|1|1|0",
        "Job|1|2|3|4|5\nTime|11|26|7|19|14\n|0|1|1|0|0\n|0|0|0|1|0\n|0|0|0|1|1\n|0|0|0|0|1\n|0|0|0|0|0",
        "Työ|1|2|3|4|5\n1||1|1\n2||||1\n3||||1|1\n4|||||1\n5\nKesto|11|26|7|19|14",
    ],
)
@pytest.mark.parametrize("result", [{}, {"Tulos": rows("x|1|2|3|4|5\n1|1|0|0|0|1\n2|0|0|1|0|0\n3|0|1|0|1|0")}])
def test_a_matrix_below_times_that_run_across_is_the_precedence(sheet, result):
    found = taken(xlsx(**result, Tiedot=rows(sheet)))

    assert [task.times[0] for task in found.line.tasks] == [11, 26, 7, 19, 14]
    assert arcs(found) == {(1, 2), (1, 3), (2, 4), (3, 4), (3, 5), (4, 5)}


@pytest.mark.parametrize("titles", ["Nro|Työ|Arvo|Hukka|Kaikki", "No|Task|VA|NVA|Total time"])
def test_blocks_with_their_own_totals_are_stations_and_spare_blocks_are_unused(titles):
    blocks = [
        ["|Kaikki ajat|20|5|25", "1|Ota kotelo|6|2|8", "2|Paina laakeri|14|3|17", "3||||0"],
        ["|Kaikki ajat|26|10|36", "1|Sovita roottori|17|3|20", "2|Ruuvaa kansi|9|0|9", "3|Kanna laite|0|7|7"],
        ["|Kaikki ajat|22|1|23", "1|Testaa laite|22|1|23", "2||||0", "3||||0"],
        ["|Kaikki ajat|0|0|0", "1||||0", "2||||0", "3||||0"],
    ]
    found = taken(xlsx(Lomake=rows("\n".join(map("|".join, [[titles] * 4, *zip(*blocks, strict=True)])))))

    assert [task.times[0] for task in found.line.tasks] == [8, 17, 20, 9, 7, 23]
    assert stations(found) == [1, 1, 2, 2, 2, 3]


@pytest.mark.parametrize("title", ["Station", "Arbeitsplatz", "Paikka", "Zone"])
@pytest.mark.parametrize("ids", [("31", "35", "36", "40"), ("&A1", "&B2", "+C3", "D/4")])
@pytest.mark.parametrize("before", ["Predecessors", "Edeltäjät"])
def test_the_ids_are_what_the_predecessors_name_whatever_their_title(title, ids, before):
    one, two, three, four = ids
    found = taken(
        f"Operation;{title};{before};Time (s)\nHem bib;{one};;45\nSet ties;{two};{one};80\n"
        f"Sew pocket;{three};{one};11\nFold apron;{four};{two}, {three};30"
    )

    assert tuple(task.id for task in found.line.tasks) == ids
    assert arcs(found) == {(1, 2), (1, 3), (2, 4), (3, 4)}
    assert found.starting_plan is None


@pytest.mark.parametrize("titles", ["Station,Time,Kind", "Asema,Kesto,Laji"])
@pytest.mark.parametrize("total", ["", "\n,127,", "\nTotal,127,"])
def test_with_no_column_of_tasks_each_row_is_one(titles, total):
    found = taken(f"{titles}\n1,33,VA\n1,9,NVA\n2,27,VA\n2,14,NVA\n3,38,VA\n3,6,NVA{total}")

    assert (size(found), stations(found)) == ((6, 127, 5), [1, 1, 2, 2, 3, 3])


@pytest.mark.parametrize(
    "times", ["31\n14\n62\n8", '"31\r\n14\r\n62\r\n8"\r\n', "Kesto\n31\n14\n62\n8", "31.0\n14\n62\n8\n\n"]
)
@pytest.mark.parametrize("links", ["1,3\n2,3\n3,4", '"1\t3\n2\t3\n3\t4"', "1 3\n2 3\n3 4"])
def test_bare_times_take_their_arcs_from_another_file(times, links):
    found = taken(times, arcs=Upload("arcs.txt", links.encode()))

    assert (size(found), arcs(found)) == ((4, 115, 3), {(1, 3), (2, 3), (3, 4)})


def test_a_first_number_that_may_count_the_times_is_put_to_the_user():
    links = Upload("arcs.txt", b"1,2\n2,3")

    assert refused("3\n14\n62\n8", arcs=links).endswith("Give --rows 2: if it counts them, or --rows 1:")
    assert size(taken("3\n14\n62\n8", arcs=links, rows="2:")) == (3, 84, 2)
    assert refused("31\n14\n62\n8").endswith("Give --header-row 0 if each row is a task's time")


@pytest.mark.parametrize(
    ("titles", "unit"),
    [
        ("M/C SMV,HELPER SMV", "min"),
        ("Machine time (min),Manual time (min)", "min"),
        ("Kone (min),Käsi (min)", "min"),
        ("Koneaika,Käsiaika", ""),
        ("Temps machine (min),Temps manuel (min)", "min"),
    ],
)
def test_columns_that_fill_each_others_gaps_are_added_up(titles, unit):
    found = taken(
        f"No,Operation,{titles}\n1,Mark pocket,,0.3\n2,Hem pocket,0.4,\n3,Crease pocket,,0.5\n"
        "4,Set pocket,0.6,0.15\n5,Join sides,0.8,0\n6,Trim thread,0.7,0.1"
    )

    assert (size(found), found.line.time_unit) == ((6, 3.55, 5), unit)
    assert "the sum of" in found.guesses[0].text


@pytest.mark.parametrize(
    "titles", ["VA time,NNVA time,NVA time", "Arvo (s),Tuki (s),Hukka (s)", "增值(秒),必要(秒),浪费(秒)"]
)
def test_kinds_of_work_are_added_up(titles):
    found = taken(f"No,Process,{titles}\n1,Skive cap,11,3,0\n2,Glue lining,18,2,4\n3,Stitch,25,5,1\n4,Punch,9,0,2")

    assert size(found) == (4, 80, 3)


@pytest.mark.parametrize(
    "cells",
    [
        ("10,20", "8,0", "12,25", "9,0", "14,30"),  # by hand or by robot
        ("10,10", "8,0", "0,25", "9,9", "14,14"),  # two models
        ("10,1", "8,0.5", "12,2", "9,0", "14,1.5"),  # a mean and its spread
    ],
)
def test_other_ways_to_do_a_task_are_not_added_up_unless_asked(cells):
    content = "No,Operation,Eka (s),Toka (s)\n" + "\n".join(
        f"{at},Fit part {at},{each}" for at, each in enumerate(cells, 1)
    )
    total = sum(float(time or 0) for each in cells for time in each.split(","))

    assert "two columns could be the time" in refused(content)
    assert size(taken(content, columns={"C": "time", "D": "time"})) == (5, total, 4)


@pytest.mark.parametrize("none", ["", "-1"])
def test_successors_may_count_from_0_and_point_back(none):
    found = taken(
        f"Tilaus;Kesto (h);Seuraavat;Väki;Nro\nK10;2;2;2;0\nK20;3;0;4;1\nK30;1;3,4;2;2\nL10;5;5;3;3\n"
        f"L20;4;5;2;4\nM10;6;{none};2;5"
    )

    assert arcs(found) == {(1, 3), (2, 1), (3, 4), (3, 5), (4, 6), (5, 6)}


@pytest.mark.parametrize(
    ("field", "titles"),
    [("Tekijä|Toimisto|Alue|Halli\nMalli|Keitin|Kello|Käsin\n\nYksikkö|sek", "Työ|Laji|Pohja|Runko|Pakkaus|Vara"),
     ("Process:|Kettle|Time study by:|Office\n\nUnit: s", "Task|Kind|Base|Body|Boxing|Spare")],
)  # fmt: skip
def test_times_that_step_from_column_to_column_give_the_stations(field, titles):
    tasks = "Aseta vastus|VA|14\nHae tiiviste|NVA|4\nPurista johdot|VA|17\nKiinnitä kahva|VA||12\n"
    tasks += "Käännä runko|NVA||3\nPyyhi kuori|NVA|||8\nSulje laatikko|VA|||22"
    found = taken(xlsx(Lomake=rows(f"{field}\n{titles}\n{tasks}")))

    assert (size(found), found.line.time_unit, stations(found)) == ((7, 80, 6), "s", [1, 1, 1, 2, 2, 3, 3])
    assert found.line.station_names == titles.split("|")[2:5]


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("A 12 B C ;\nB 8 D ; A\nC 15 D ; A\nD 9 ; B C", {}),
        ("1 12 2 3 |\n2 8 4 | 1\n3 15 4 | 1\n4 9 | 2 3", {"columns": {"B": "time"}}),
        ("1 - 2,3 12 0.5\n2 1 4 8 1.2\n3 1 4 15 2.4\n4 2,3 - 9 0.3", {"columns": {"D": "time"}}),
    ],
)
def test_lists_among_single_spaces_keep_to_their_columns(content, options):
    found = taken(content, **options)

    assert (size(found), arcs(found)) == ((4, 44, 4), {(1, 2), (1, 3), (2, 4), (3, 4)})


@pytest.mark.parametrize("title", ["Station", "StationID", "Asema"])
def test_rows_that_return_to_a_station_give_no_order_in_silence(title):
    found = taken(
        f"{title},Description,Time (s)\nR3,Hang door,41\nR3,Fit latch,12\nR1,Lay floor,36\n"
        "G1,Weld sill,28\nR1,Bolt rail,17"
    )

    assert found.guesses[0].remedies[0].option == "row_order"
    assert not arcs(found) or title == "Asema"

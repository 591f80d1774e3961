"""How textbooks, project plans and exports write their tasks, and rows that only seem to be something else."""

import pytest

from tests.support.tables import line_of, refused, taken, times, xlsx

NAMES = ["Load base", "Fit motor", "Fit switch", "Route cable", "Clip cover", "Solder leads", "Fit knob", "Pack box"]


def last_links(table):
    tasks = line_of(table).tasks
    return [turn for turn, task in enumerate(tasks) if task.id in tasks[-1].predecessors]


@pytest.mark.parametrize(
    ("ids", "cell"),
    [
        *(("12345", cell) for cell in ("2FS,3FS", "2FS+1,3FS+0 days", "2EA+1;3", "Task 2, Task 3")),
        *(("ABCDE", cell) for cell in ("B y C", "B e C", "B dan C", "BC")),
        ("①②③④⑤", "②③"),
        ([f"{code}. {name}" for code, name in zip("ABCDE", NAMES, strict=False)], "B, C"),
        ([f"{name} ({code})" for code, name in zip("ABCDE", NAMES, strict=False)], "B, C"),
        ([f"{code} - {name}" for code, name in zip("21345", NAMES, strict=False)], "1, 3"),
    ],
)
def test_a_list_names_the_second_and_the_third_task(ids, cell):
    rows = [f"{task},5," for task in ids]

    assert last_links("\n".join(["task,time,predecessors", *rows]) + f'"{cell}"') == [1, 2]


@pytest.mark.parametrize(
    "table",
    [
        "task,time,predecessors\nA,4,\nB,5,A\nC,6,A\nD,7,B,C",
        "task,time,predecessors\nA,4,\nB,5,A\nC,6,A\nD,7,B\nD,7,C",
        "task,time,predecessors\n0,4,-1\n1,5,0\n2,6,0\n3,7,1 2",
        "1 14 0\n2 25 1\n3 16 1\n4 37 2 3",
    ],
)
def test_a_list_may_go_on_in_further_cells_or_rows(table):
    assert last_links(table) == [1, 2]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("1,4,\n2,5,1SS", "lets two tasks overlap"),
        ("1,4,\n2,5,1\n3,6,1\n3,7,2", "is a duplicate"),
        ("1,4,\n2,5,1\n3,6,1 2\n4,7,2\n4,7,3", "is a duplicate"),
        ("1,4,\n2,5,1\n3,6,2,1", "more cells than the header"),
    ],
)
def test_links_that_may_mean_something_else_are_refused(rows, message):
    assert message in refused(f"task,time,predecessors\n{rows}")


def test_a_lag_is_kept_as_a_cure_in_the_lines_unit_or_is_refused():
    table = "ID,Duration,Predecessors\n1,4 mins?,\n2,5 mins,1FS+2\n3,1 min,2EA+1.5 Min.\n4,1 min,"
    assert [task.cure_time for task in taken(table + "3").line.tasks] == [2, 1.5, 0, 0]
    assert ["cure times of 1, 2" in guess.text for guess in taken(table + "3").guesses] == [True]
    assert "different lags" in str(taken(table + "1").guesses[1])
    assert "the lag '1 day' after task 3" in refused(table + "3FS+1 day")
    assert "task 1 takes no time" in refused("task,time,predecessors\n1,0,\n2,5,1FS+2")
    assert "lags under 'Lag (s)' are not kept" in str(taken("task,time,predecessors,Lag (s)\n1,4,,\n2,5,1,60").guesses)
    assert "cannot be kept" in refused(table + "3FS-1")
    assert "cannot be kept" in refused(table + "3FS+50%")
    assert "task times have none" in refused("task,time,predecessors\n1,4,\n2,5,1FS+2 min")


def test_a_machine_time_beside_the_tasks_time_runs_unattended():
    found = taken("Task,Manual time,Auto time,Workers,Drying time\na,4,20,2,\nb,5,,1,60\nc,6,3,1,")
    terms = [(task.times[0], task.machine_time, task.operators, task.cure_time) for task in found.line.tasks]
    assert terms == [(4, 20, 2, 0), (5, 0, 1, 60), (6, 3, 1, 0)]
    assert [guess.text.split("'")[1] for guess in found.guesses if "was read as" in guess.text] == [
        "Auto time",
        "Workers",
        "Drying time",
    ]


@pytest.mark.parametrize(
    ("title", "cells", "field", "values", "said"),
    [
        ("Workers", "1 1 1", "operators", [1, 1, 1], []),
        ("Workers", "0.5 2 1.5", "operators", [0, 0, 0], []),
        ("Crew size", "0 2 tbd", "operators", [0, 2, 0], ["could not be read", "together"]),
        ("Drying time", "0 overnight 30", "cure_time", [0, 0, 30], ["overnight", "must wait"]),
        ("operators", "1 2 1", "operators", [1, 2, 1], []),
    ],
)
def test_a_plants_own_column_never_stops_the_reading_and_says_what_it_changes(title, cells, field, values, said):
    rows = "".join(
        f"\n{task},{10 + at},{'a' * bool(at)},{cell}"
        for at, (task, cell) in enumerate(zip("abc", cells.split(), strict=True))
    )
    found = taken(f"Task,Time (s),Predecessors,{title}{rows}")
    assert [getattr(task, field) for task in found.line.tasks] == values
    assert all(words in guess for words, guess in zip(said, found.line.guesses, strict=True))


def test_a_work_space_is_one_however_it_is_spelt():
    tasks = taken("task,time,occupies,blocks\na,4,Cabin,\nb,5,CABIN.,\nc,6,pit,cabin").line.tasks
    assert [[*task.occupies, *task.blocks] for task in tasks] == [["Cabin"], ["Cabin"], ["pit", "Cabin"]]


def test_a_bad_cell_under_a_terms_own_name_is_refused():
    assert "not a whole number" in refused("task,time,operators\na,4,1.5\nb,5,1")


@pytest.mark.parametrize(
    ("title", "marks"),
    [("Outline Level", "1 2 2 2"), ("WBS", "1 1.1 1.2 1.3"), ("Summary", "Yes No No No"), ("Notes", "a b c d")],
)
def test_a_project_plans_summary_row_is_no_task(title, marks):
    indent = "   " * (title == "Notes")
    rows = [
        [1, "Build", 11, None],
        [2, f"{indent}Load", 4, None],
        [3, f"{indent}Fit", 7, 2],
        [4, f"{indent}Glue", 5, 2],
    ]
    plan = [["ID", "Name", "Duration", "Predecessors", title]]
    plan += [[*row, mark] for row, mark in zip(rows, marks.split(), strict=True)]

    assert times(xlsx(Plan=plan)) == [4, 7, 5]


def test_a_summary_row_with_links_is_refused_with_an_option_that_works():
    plan = "ID,Duration,Predecessors,Outline Level\n1,9,,1\n2,4,,2\n3,7,2,2\n4,5,1,1"

    assert '--column "Outline Level=ignore"' in refused(plan)
    assert times(plan, columns={"Outline Level": "ignore"}) == [9, 4, 7, 5]


def test_a_key_figure_right_below_coded_tasks_is_no_task():
    assert times("Task,Predecessors,Model A,Model B\nA,,4,5\nB,A,6,7\nDemand,,50,50") == [4, 5, 6, 7]


@pytest.mark.parametrize(
    ("spent", "gap"), [([5, 4, 6, 3, 7, 25, 8, 9], 6), ([5, 4, 6, 3, 7, 2, 27, 9], 7), ([5, 4, 6, 3, 7, 2, 8, 35], 8)]
)
def test_a_task_that_equals_the_sum_of_those_above_it_stays_with_those_below(spent, gap):
    rows = [f"{name},{spent[at]},{NAMES[at - 1] * (0 < at < 5)}" for at, name in enumerate(NAMES)]

    assert times("\n".join(["Task,Time,Predecessors", *rows[:gap], "", *rows[gap:]])) == spent


def test_a_second_sheet_with_other_times_for_the_same_tasks_is_pointed_out():
    first, second = [["Task", "Time", "Predecessors"], ["A", 4], ["B", 5, "A"]], [["Task", "Time"], ["A", 6], ["B", 7]]
    book = xlsx(Basic=first, Luxe=second)

    assert times(book) == [4, 5]
    assert any('give --sheet "Luxe"' in note for note in taken(book).notes)
    assert times(book, sheet="Luxe") == [6, 7]
    assert times(book, demand={"Basic": 1, "Luxe": 1}) == [4, 6, 5, 7]
    assert times(xlsx(V2=first, V1=second)) == times(xlsx(DATA=first, STD=second)) == [4, 5]
    assert times(xlsx(DATA=first, STD=[["Task", "Time"], ["Drill", 2]])) == [4, 5]


def test_names_serve_as_ids_where_every_role_is_given():
    table = "What,Secs,After\nLoad base,4,\nFit motor,5,1\nPack box,6,2"
    line = line_of(table, columns={"What": "name", "Secs": "time", "After": "predecessors"})

    assert [(task.name, task.predecessors) for task in line.tasks][1:] == [("Fit motor", ["1"]), ("Pack box", ["2"])]


@pytest.mark.parametrize("unit", ["\u0441", "c"], ids=["Cyrillic", "Latin"])
def test_a_russian_list_with_decimal_commas_gives_its_unit_and_names_a_bad_cell(unit):
    table = f"№;Операция;Разряд;Время, {unit}\n1;Рама;3;4,5\n2;Мост;5;{{}}\n3;Бак;4;6,5\n;Итого;;16,5"

    assert (times(table.format("5,5")), line_of(table.format("5,5")).time_unit) == ([4.5, 5.5, 6.5], "s")
    assert refused(table.format("5x")).startswith("row 3, column D")


def test_a_stopwatchs_start_and_end_are_no_precedence():
    rows = "1,Load base,0,12,12\n2,Fit motor,12,42,30\n3,Clip cover,42,60,18\n4,Pack box,60,85,25"

    assert times(f"Step,Element,Start,End,Duration\n{rows}") == [12, 30, 18, 25]


def test_times_before_and_after_an_improvement_need_a_choice():
    table = "No,Process,Before (s),After (s)\n1,Load base,15,12\n2,Fit motor,31,30\n3,Pack box,25,18"

    assert "two columns could be the time" in refused(table)


def five_tasks(titles, *columns):
    rows = zip("ABCDE", NAMES, *columns, strict=False)
    return "\n".join([titles, *("\t".join(map(str, row)) for row in rows)]).replace("|", "\t")


def arcs_of(table):
    return {before + task.id for task in line_of(table).tasks for before in task.predecessors}


SPENT, BEFORE, ARCS = [14, 27, 9.5, 33, 21], ["", "A", "A", "B, C", "D"], {"AB", "AC", "BD", "CD", "DE"}
KNOWN, UNKNOWN = "Task|Name|Time|Predecessors", "Kod|Moment|Längd|Ordning"


@pytest.mark.parametrize("titles", [KNOWN, UNKNOWN])
@pytest.mark.parametrize(
    "cells",
    [
        ["", "A→B", "A→C", "B→D, C→D", "D→E"],
        ["A->B; A->C", "B->D", "C->D", "D->E", ""],
        ["немає", *BEFORE[1:]],
        ["कोई नहीं", "A", "A", "B، C", "D"],
        ["[]", "[A]", "[A]", "[B, C]", "[D]"],
    ],
)
def test_a_tasks_cell_may_hold_whole_arcs_or_any_word_for_none(titles, cells):
    assert arcs_of(five_tasks(titles, SPENT, cells)) == ARCS


def test_the_last_tasks_successor_may_be_any_word_for_the_end():
    assert arcs_of(five_tasks(UNKNOWN, SPENT, ["B, C", "D", "D", "E", "loppu"])) == ARCS


@pytest.mark.parametrize("cells", [["tbd", *BEFORE[1:]], ["", "немає", *BEFORE[2:]]])
def test_other_words_among_the_predecessors_are_faults(cells):
    assert "does not exist" in refused(five_tasks(KNOWN, SPENT, cells))


def test_one_cell_may_hold_all_the_arcs():
    tasks = [["Task", "Time"], *zip("ABCDE", SPENT, strict=True)]

    assert arcs_of(xlsx(Tasks=tasks, Precedence=[["A→B→D, A→C; C→D→E"]])) == ARCS


@pytest.mark.parametrize(
    "text",
    [
        "A 14\nB 27\nC 9\nD 33\nE 21\n\nA B\nA C\nB D\nC D\nD E",
        "5\n1 14\n2 27\n3 9\n4 33\n5 21\n\n1 2\n1 3\n2 4\n3 4\n4 5",
        "5\n14\n27\n9\n33\n21\n1 2\n1 3\n2 4\n3 4\n4 5\n-1 -1",
    ],
)
def test_bare_times_may_be_followed_by_arcs_with_spaces(text):
    assert times(text) == [14, 27, 9, 33, 21]
    assert [len(task.predecessors) for task in line_of(text).tasks] == [0, 1, 1, 2, 1]


@pytest.mark.parametrize("titles", [KNOWN, UNKNOWN])
def test_a_footnote_mark_is_no_part_of_a_time(titles):
    table = five_tasks(titles, ["14*", "27¹", "9.5 †", "33²⁾", 21], BEFORE)

    assert times(table) == SPENT
    assert any("Footnote marks" in note for note in taken(table).notes)


def test_a_footnote_with_a_number_in_the_time_column_is_no_task():
    assert times(five_tasks(KNOWN, SPENT, BEFORE) + "\n\nNotes:\n1)\tTimed in March\n2)\tTakt is\t60") == SPENT


def test_a_faulty_first_time_is_named_whatever_the_titles():
    assert refused(five_tasks(UNKNOWN, ["tbd", *SPENT[1:]], BEFORE)).startswith("row 2, column C")


def test_observed_and_normal_times_lead_to_the_standard_time_with_no_factors():
    normal = [round(time / 1.15, 2) for time in SPENT]
    observed = [round(time / 1.1, 2) for time in normal]

    assert times(five_tasks("Task|Name|Observed time|Normal time|Standard time", observed, normal, SPENT)) == SPENT
    assert "could be the time" in refused(five_tasks("Task|Name|Min time|Mean time|Max time", observed, normal, SPENT))


def test_a_percentage_of_the_takt_is_no_time():
    assert times(five_tasks("Kod|Moment|Längd|Takt%", SPENT, [23, 45, 16, 55, 35])) == SPENT


def test_a_task_that_comes_before_its_subtasks_is_no_summary_of_them():
    assert times("task,time,predecessors\n1,11,\n1.1,5,1\n1.2,6,1.1") == [11, 5, 6]

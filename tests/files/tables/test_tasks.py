from pathlib import Path

import pytest

from taktline import SIDE_LEFT, SIDE_RIGHT, SIDE_UNSPECIFIED, read_line

ROOT = Path(__file__).parents[3]


def test_the_chassis_table_gives_its_models_sides_arcs_and_pairs():
    line = read_line(ROOT / "examples/chassis.csv")

    assert (line.name, line.two_sided, len(line.tasks), len(line.sync_pairs)) == ("chassis", True, 58, 10)
    assert [model.name for model in line.models] == ["EV", "FV"]
    assert [sum(task.times[model] for task in line.tasks) for model in (0, 1)] == [676, 732]
    assert [task.side for task in line.tasks[3:6]] == [SIDE_UNSPECIFIED, SIDE_LEFT, SIDE_RIGHT]
    assert line.tasks[1].predecessors == ["0"]
    assert line.tasks[8].predecessors == ["6", "7"]


def test_the_papers_own_layout_gives_the_same_line():
    clean = read_line(ROOT / "examples/chassis.csv")
    published = read_line(ROOT / "tests/data/chassis_as_published.csv")

    assert (published.models, published.tasks, published.sync_pairs) == (clean.models, clean.tasks, clean.sync_pairs)
    assert published.time_unit == "s"


def test_a_table_with_no_side_column_is_one_sided():
    line = read_line(ROOT / "tests/data/clean.csv")

    assert not line.two_sided
    assert (line.tasks[2].name, line.tasks[2].times) == ("Fit rear axle", [12.5])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("separator", [";", "\t"])
def test_encodings_separators_and_decimal_commas_give_the_same_line(read, encoding, separator):
    text = "Task;Predecessors;Time\r\nTür;;1,5\r\n;;\r\n b ;Tür;2\r\n".replace(";", separator)

    assert read(text.encode(encoding)) == read("task,predecessors,time\nTür,,1.5\nb,Tür,2\n")


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("a b", ["a", "b"]),
        ('"a, b"', ["a", "b"]),
        ("fit axle;a", ["fit axle", "a"]),
        ("a a", ["a"]),
        ("-", []),
        ("0", []),
    ],
)
def test_predecessor_lists_are_split_around_known_ids(read, cell, expected):
    line = read(f"task,predecessors,time\nlast,{cell},1\na,,1\nb,,1\nfit axle,,1\n")

    assert line.tasks[0].predecessors == expected


def test_an_empty_time_means_that_the_model_lacks_the_task(read):
    assert read("task,predecessors,time:A,time:B\n1,,,4\n").tasks[0].times == [0, 4]


def test_a_pair_may_be_named_on_one_row_only(read):
    line = read("task,side,predecessors,sync_with,time\n1,L,,,1\n2,R,,1,1\n")

    assert [{pair.first, pair.second} for pair in line.sync_pairs] == [{"1", "2"}]


def test_ignored_columns_are_named_and_are_not_models(read):
    notes = []
    line = read("task,predecessors,time,cost\n1,,2,99\n", on_note=notes.append)

    assert "Ignored columns: cost" in notes
    assert line.tasks[0].times == [2]


def test_all_faults_come_at_once_by_row_and_the_rest_of_the_line_is_kept(refusal):
    error = refusal(
        "task,side,predecessors,sync_with,time:A\n29,X,,,1\n\n31,L,92 29,8,abc\n29,L,,,1\n,L,,,1\n5,L,,,-2\n"
    )

    assert str(error).splitlines() == [
        "row 2, column B: the side 'X' is not known: write L, R or E (either) throughout the column",
        "row 4, column C: task 31 names predecessor 92, which does not exist (did you mean 29?)",
        "row 4, column D: task 31 is synchronous with task 8, which does not exist: correct the id, or add the task",
        "row 4, column E: task 31 has the A time 'abc', which is not a number: write it as 12.5, 1:30 or 90 s",
        "row 5, column A: task 29 is a duplicate: row 2 has the same id, so change one",
        "row 6, column A: the task has no id: give it one, or delete the row",
        "row 7, column E: task 5 has the A time '-2', which is negative: write 0 or more",
    ]
    assert [(task.id, task.predecessors) for task in error.partial.tasks] == [("29", []), ("31", ["29"]), ("5", [])]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("task,predecesors,time\n1,,1", "'predecesors' may hold precedence"),
        ("task,predecessors,cost\n1,,1", "no time column"),
        ("task,predecessors,time,Task time\n1,,1,2", "two columns could be the time"),
        ("task,predecessors,time,time:A\n1,,1,2", "two columns could be the time"),
        ("task,predecessors,time\n", "no tasks"),
        ("task,predecessors,time\n1,,", "task 1 has no time"),
        ("task,predecessors,time:A,time:B\n1,,,", "task 1 has no time for any model"),
        ("task,predecessors,time\n1,,inf", "not a number"),
        ("task,predecessors,time\n1,,1e999", "too large"),
        ('task,predecessors,time\n1,,"1,200"', "could mean 1200 or 1.2"),
        ("task,predecessors,time\n1,,12,5", "more cells than the header"),
        ('task,predecessors,time\n1,"2,5\n2,,3', "row 2 is not valid CSV"),
        ("task,predecessors,time,task set\n1,,1,XT\n2,,1,PT", "task set 'XT'"),
    ],
)
def test_a_table_that_could_be_misread_is_refused(refusal, text, message):
    assert message in str(refusal(text))

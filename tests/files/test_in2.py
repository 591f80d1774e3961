import pytest


def test_whatever_follows_the_end_mark_is_passed_over(read):
    line = read(b"3\r\n4\r\n5\r\n6\r\n1,2\r\n1,3\r\n-1,-1\r\n\r\ngel\x94scht:\r\n2,3\r\n\x1a\x00")

    assert [(task.id, task.times, task.predecessors) for task in line.tasks] == [
        ("1", [4], []),
        ("2", [5], ["1"]),
        ("3", [6], ["1"]),
    ]
    assert not line.two_sided


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2\n4\n5\n", "may be cut short"),
        ("3\n4\n5\n1,2\n-1,-1", "announces 3 tasks, but 2 times follow"),
        ("2\n4\n5\n1,9\n-1,-1", "row 4: task 1 comes before task 9"),
        ("2\n4\n5\n1,2,3\n-1,-1", "row 4: expected two tasks"),
    ],
)
def test_a_damaged_graph_is_refused(refusal, text, message):
    assert message in str(refusal(text))


def test_a_missing_end_mark_is_noted(read):
    notes = []

    assert read("2\n4\n5\n1,2\n", on_note=notes.append).tasks[1].predecessors == ["1"]
    assert "Check that the file is whole" in notes[0]

import pytest

from taktline.files.words.titles import Title, read_title


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("TaskID", Title("task_id")),
        ("Task(s)", Title("task")),
        ("Vorgangsbeschreibung", Title("name")),
        ("Predecessor IDs", Title("predecessors")),
        ("Immediate predecessor(s)", Title("predecessors")),
        ("No. of predecessors", Title()),
        ("t (s)", Title("time", unit="s")),
        ("Time (min/unit)", Title("time", unit="min")),
        ("timeEV", Title("time", "EV")),
        ("time:S", Title("time", "S", is_model=True)),
        ("Task time for model A [s]", Title("time", "A", is_model=True, unit="s")),
    ],
)
def test_a_title_gives_its_role_model_and_unit(text, expected):
    assert read_title(text) == expected

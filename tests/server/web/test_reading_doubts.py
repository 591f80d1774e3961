"""What the page is told of a reading's guesses, remedies and unused cells."""

import json

from taktline import ReadOptions, Upload
from taktline_service.server.web.file_work import read_upload


def read(content, **options):
    return json.loads(read_upload(Upload("line.csv", content.encode()), ReadOptions(**options), None))


def test_a_guess_comes_with_a_button_that_settles_it():
    content = "Line 4\n\ntask,SAM,predecessors\n1,0.4,\n2,0.7,1\n3,0.5,2"
    found = read(content)
    (guess,) = found["guesses"]
    (remedy,) = guess["remedies"]

    assert found["line"]["guesses"][0].startswith(guess["text"])
    assert not any(guess["text"] in note for note in found["notes"])
    assert [(cells["cells"], cells["text"]) for cells in found["unusedCells"]] == [("A1", "Line 4")]
    assert (remedy["label"], read(content, **remedy["options"])["guesses"]) == ("The times are in s", [])


def test_a_refusal_comes_with_buttons_that_each_give_a_line():
    content = "task,Old time,New time,predecessors\n1,5,4,\n2,6,5,1"
    (remedies,) = read(content)["remedies"]

    assert [remedy["label"] for remedy in remedies] == ["Read New time as time", "Read Old time as time"]
    assert [read(content, **remedy["options"])["problems"] for remedy in remedies] == [[], []]

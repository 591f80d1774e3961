import pytest

import taktline
from taktline import Line, Task, Upload, with_terms

LINE = Line(tasks=[Task(id="glue", times=[10]), Task(id="weld", times=[20])])


def people(text, **terms):
    return with_terms(LINE, people=Upload("skills.csv", text.encode()), **terms).people


def test_a_matrix_gives_each_person_their_tasks_and_paces():
    ann, bo = people("task,Ann,Bo\nglue,x,\nweld,85%,110 %\n", absent=["Bo"])

    assert (ann.name, ann.tasks, ann.paces, ann.absent) == ("Ann", ["glue", "weld"], [100, 85], False)
    assert (bo.name, bo.tasks, bo.paces, bo.absent) == ("Bo", ["weld"], [110], True)


def test_cells_may_be_own_times():
    [ann] = people("task,Ann\nglue,12.5\nweld,\n", skills_are="times")

    assert (ann.tasks, ann.times, ann.paces) == (["glue"], [12.5], [])


def test_a_new_list_of_the_absent_replaces_the_old():
    line = Line(tasks=LINE.tasks, people=people('task,Ann,Bo,"Li, Cy"\nglue,x,x,x\n', absent=["Ann,Bo"]))

    assert [person.absent for person in with_terms(line, absent=["Li, Cy"]).people] == [False, False, True]


@pytest.mark.parametrize(
    ("text", "terms", "message"),
    [
        ("task,Ann\nglue,12\n", {}, "row 2, column B: Ann has '12' for task glue.*--skills-are times"),
        ("task,Ann\nglue,0\n", {"skills_are": "times"}, "leave the cell empty"),
        ("task,Ann\nwled,x\n", {}, r"task wled, which does not exist \(did you mean weld\?\)"),
        ("task,Ann\nglue,x\nglue,x\n", {}, "already has its skills in row 2"),
        ("task,Ann,\nglue,x,x\n", {}, "no person's name above"),
        ("task,Anna\nglue,x\n", {"absent": ["ana"]}, r"nobody is called ana \(did you mean Anna\?\)"),
    ],
)
def test_a_faulty_matrix_is_refused_at_its_cell(text, terms, message):
    with pytest.raises(taktline.InvalidInputError, match=message):
        people(text, **terms)


def test_nobody_can_be_absent_from_a_line_without_people():
    with pytest.raises(taktline.InvalidInputError, match="give a skill matrix with --people"):
        with_terms(LINE, absent=["Ann"])

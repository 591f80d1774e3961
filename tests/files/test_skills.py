import pytest

import taktline
from taktline import Line, Task, Upload, read_line_file, with_terms

LINE = Line(tasks=[Task(id="glue", times=[10]), Task(id="weld", name="Weld the frame", times=[20])])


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
        ("task,Ann\nglue,12\n", {}, "row 2, column B: Ann has '12' for glue.*--skills-are times"),
        ("task,Ann\nglue,0\n", {"skills_are": "times"}, "leave the cell empty"),
        ("task,Ann\nwled,x\n", {}, r"task wled, which does not exist \(did you mean weld\?\)"),
        ("task,Ann\nglue,x\nglue,x\n", {}, "row 3, column A: task glue has its skills twice"),
        ("task,Ann,Bo\nglue,1,3\nweld,4,0\n", {}, "what 1, 3, 4 stand for.*--levels 1=PACE,3=PACE,4=PACE"),
        ("task,Ann,Bo\nglue,1,3\n", {"skills_are": "paces"}, "--levels"),
        ("task,Ann,Bo\nglue,O,I\nweld,L,U\n", {}, "--levels I=PACE,L=PACE,U=PACE,O=PACE"),
        ("task,Ann,Bo\nglue,1,2\n", {"levels": {"2": 100}}, "what 1 stands for: add"),
        ("task,Ann,Bo\nglue,○,◎\n", {}, "what ○, ◎ stand for|what ◎, ○ stand for"),
        ("Name,glue,Weld the farme\nAnn,x,x\n", {}, r"column C.*\(did you mean Weld the frame\?\)"),
        ("Person,Task,Mark\nAnn,glue,2\n", {}, r"which column says how well \(Mark\)"),
        ("Person,Task,Pace\nAnn,glue,80%\nann,glue,90%\n", {}, "Ann has two marks for glue"),
        ("Station,Ann\n1,x\n", {}, "need today's plan"),
        ("task,Ann\nglue,x\n", {"paces": {"Ann": 0.7}}, "write Ann=70"),
        ("task,Ann\nglue,x\n", {"paces": {"Anne": 70}}, r"--pace: nobody is called Anne \(did you mean Ann\?\)"),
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


def skills(found):
    return {one.name: dict(zip(one.tasks, one.paces or [100] * len(one.tasks), strict=True)) for one in found}


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("Employee;Shift;glue;Weld the frame;Total\nAnn;early;✓;80%;2\nBo;late;-;yes;1\nTotal;;1;2;3\n", {}),
        ("Skill matrix,,\n,glue,weld\nAnn,x,80%\nBo,no,x\n", {}),
        (",Ann,Bo\nglue,x,0\nweld,80%,x\n", {}),
        ("Task,glue,weld\nAnn,x,80%\nBo,,x\n", {}),
        ("Task,Description,Ann,Bo\nGLUE,Glue it,100,0\nweld,Weld it,80,100\n", {"skills_are": "paces"}),
        ("Vorgang;Ann;Bo\nglue;1;\nweld;0,8;1\n", {"skills_are": "paces"}),
        ("Name,Task,Pace\nAnn,glue,100%\nAnn,weld,80%\nBo,weld,x\n", {}),
        (
            "Skill,Worker,Level,Date\nglue,Ann,4,May\nweld,Ann,2.0,\nweld,Bo,4,\nglue,Bo,0,\n",
            {"levels": {"2": 80, "4": 100}},
        ),
        ("No.,Name,glue,weld\n1,Ann,O,l\n2,Bo,I,U\n", {"levels": {"I": 0, "L": 80, "U": 100, "O": 100}}),
    ],
)
def test_each_layout_of_a_matrix_gives_the_same_people(text, terms):
    assert skills(people(text, **terms)) == {"Ann": {"glue": 100, "weld": 80}, "Bo": {"weld": 100}}


def test_zeros_and_ones_are_ticks_and_so_is_a_row_with_no_level():
    expected = {"Ann": {"glue": 100}, "Bo": {"weld": 100}}

    assert skills(people("task,Ann,Bo\nglue,1,0\nweld,0,1\n")) == expected
    assert skills(people("Operator,Operation\nAnn,glue\nBo,weld\n")) == expected


def read(tasks, matrix, **terms):
    return read_line_file(Upload("line.csv", tasks.encode()), people=Upload("skills.csv", matrix.encode()), **terms)


def test_a_task_needs_all_its_skills_and_goes_at_the_slowest():
    tasks = "task,time,skills\n1,5,spot welding\n2,5,spot welding; crane\n3,5,\n"
    found = read(tasks, "Name,Spot welding,Crane\nAnn,90%,70%\nBo,x,\n")

    assert skills(found.line.people) == {"Ann": {"1": 90, "2": 70, "3": 100}, "Bo": {"1": 100, "3": 100}}
    assert any("Anyone can do the tasks that need none: 3" in note for note in found.notes)


def test_a_station_stands_for_its_tasks_today():
    tasks = "task,time,side,current station,current side\na,5,E,OP10,L\nb,5,E,OP10,R\nc,5,E,OP20,L\n"
    found = read(tasks, "Person,OP10 L,OP10 R,OP20\nAnn,x,,80%\nBo,x,x,\n")

    assert skills(found.line.people) == {"Ann": {"a": 100, "c": 80}, "Bo": {"a": 100, "b": 100}}


def test_numbers_that_are_both_tasks_and_stations_are_asked_about():
    tasks, matrix = "task,time,current station\n1,5,1\n2,5,1\n3,5,2\n", "Person,1,2\nAnn,x,\nBo,,x\n"

    with pytest.raises(taktline.InvalidInputError, match="Give --skills-by task, or --skills-by station"):
        read(tasks, matrix)
    assert skills(read(tasks, matrix, skills_by="station").line.people) == {
        "Ann": {"1": 100, "2": 100},
        "Bo": {"3": 100},
    }


def test_a_column_that_is_no_person_is_reported_as_unused():
    found = read("task,time\na,5\n", "Task,Notes,Ann\na,heavy,x\n")

    assert [(cells.table, cells.text) for cells in found.unused_cells] == [("skills.csv", "Notes")]


def test_a_pace_for_one_person_leaves_the_matrix_and_can_be_taken_back():
    line = Line(tasks=LINE.tasks, people=people("task,Ann\nglue,85%\n", paces={"ann": 70}))

    assert (line.people[0].pace, line.people[0].paces) == (70, [85])
    assert not with_terms(line, paces={"Ann": 0}).people[0].HasField("pace")

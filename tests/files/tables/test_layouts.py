import pytest

from taktline.files import Upload
from tests.support.tables import line_of, refused, taken, times, xlsx

TASKS = [["task", "time"], [1, 5], [2, 6]]


@pytest.mark.parametrize(
    "table",
    [
        "sep=;\ntask;time;predecessors\n1;5;\n2;6;1",
        "Line 3\nCycle time,60\n\ntask,time,predecessors\n1,5\n,,\n2,6,1\nTotal,11\nCycle time,60\nSource: study",
        "task,name,time,predecessors\nFront end\n1,a,5,\ntask,name,time,predecessors\n2,b,6,1\n,,11,",
        "task,name,time,predecessors\n1,a,5,\n2,b,6,1\n3,Total,11,",
        "task,time,predecessors\n,(s),\n1,5,\n2,6,1",
        ' TASK , "Time" ,Predecessors\r1 ,5,\r 2,6, "1" \r',
        "task,time,predecessors,\n1,5,,\n2,6,1,",
        "No.,Task,Time,Predecessors\n1,Place frame,5,\n2,Fit axle,6,1",
        "No.,Task,Time,Predecessors\n7,1,5,\n8,2,6,1",
        "task,time,setup time,cost,No. of predecessors,predecessors\n1,5,1,9,0,\n2,6,1,9,2,1",
        "Product,X,Takt,60,Demand,400,Unit,s\ntask,time,predecessors\n1,5,\n2,6,1",
        "```\ntask,time,predecessors\n1,5,\n2,6,1\n```",
        "task,time,time source,predecessors\n1,5,MTM,\n2,6,video,1",
        "task,time,predecessors\n1,5,\n2,6,1\nTotal,11,\nAverage time,5.5,\nDemand,400,",
        "task,time,predecessors\n1,5,\n2,6,1\nWork content,11,",
        "task,time,predecessors\n1,5,\n2,6,1\n\nWorkers,3,",
        'task,time,predecessors,notes\n1,5,,3" bolt\n2,6,1,"Big" one',
        "task,cycle time,predecessors\n1,5,\n2,6,1",
        "task,time,takt time,predecessors\n1,5,60,\n2,6,60,1",
        "task,time,,from,to\n1,5,,1,2\n2,6,,,",
        "task,time,pred1,pred2\n1,5,,\n2,6,,1",
        "task;time;predecessors;\n1;5;;\n2;6;;1",
        "| task | time | predecessors |\n|---|---|---|\n| 1 | 5 | |\n| 2 | 6 | 1 |",
    ],
)
def test_layouts_give_the_same_two_tasks(table):
    line = line_of(table)

    assert [(task.id, task.times, task.predecessors) for task in line.tasks] == [("1", [5], []), ("2", [6], ["1"])]


@pytest.mark.parametrize(
    "table",
    [
        "task,predecessors,Time (EV),Time (FV),Total time\n1,,5,5,10\n2,1,6,-,6\n3,1,,7,7",
        "task,predecessors,Model EV,Model FV\n1,,5,5\n2,1,6,0\n3,1,0,7",
        "task,predecessors,EV (s),FV (s)\n1,,5,5\n2,1,6,0\n3,1,0,7",
        "task,predecessors,time,\n,,EV,FV\n1,,5,5\n2,1,6,0\n3,1,0,7",
        ",,Time (s),\ntask,predecessors,EV,FV\n1,,5,5\n2,1,6,0\n3,1,0,7",
        "task,predecessors,time,models\n1,,5,all\n2,1,6,EV\n3,1,7,FV",
        "task,predecessors,time,models\n1,,5,EV FV\n2,1,6,ev\n3,1,7,FV",
        "task,predecessors,time,model\n1,,5,EV\n1,,5,FV\n2,1,6,EV\n3,1,7,FV",
        "task,predecessors,time,models\n1,,5,EV-FV\n2,1,6,EV only\n3,1,7,FV",
        "task,predecessors,time,type\n1,,5,PT\n2,1,6,ET\n3,1,7,FT",
        "task,predecessors,time,EV,FV\n1,,5,x,x\n2,1,6,x,\n3,1,7,,x",
    ],
)
def test_each_way_of_giving_models_gives_the_same_times(table):
    assert [model.name for model in line_of(table).models] == ["EV", "FV"]
    assert times(table) == [5, 5, 6, 0, 0, 7]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("task,predecessors,Time 1,Time 2\n1,,5,6", "two columns could be the time"),
        ("task,predecessors,Min time,Max time\n1,,5,6", "two columns could be the time"),
        ("task,predecessors,VA time,NVA time\n1,,5,6", "no time column"),
        ("task,predecessors,Time EV,Time FV,Time Roadster\n1,,5,6,7", "3 columns could be the time"),
        ("task,predecessors,Time min,Time max\n1,,5,6", "two columns could be the time"),
        ("task,predecessors,Observed time,Allowed time\n1,,5,6", "two columns could be the time"),
        ("task,time,predecessors,Other predecessors\n1,5,,\n2,5,,1", "may hold precedence"),
        ("task,time,predecessors\nframe,5,\ntank,5,\nscan", "task scan has no time"),
        ("task,time,predecessors\nNaN,5,", "marks a missing value"),
        ("task,time,predecessors,models\n1,5,,all except EV", "list the models"),
        ("task,predecessors,time\n[a]b,,x\nb,,1", "has the time 'x'"),
        ("task,predecessors,time:A\n1,,n/a", "has no time for any model"),
        ("task,predecessors,time:A,time:B\n1,,NaN,4", "has no time"),
        ("task\nframe\naxle", "only one column"),
        ("task,predecessors,Alpha,Beta\n1,,5,6", "no time column"),
        ("task,predecessors,time,Where\n1,,5,L\n2,,5,R", "seems to hold sides"),
        ("task,predecessors,time,name\n1,,5,\n2,,5,\n3,1,2,5,", "more cells than the header"),
        ("task,time,predecessors\n1,5,\n2\n3,5,", "task 2 has no time"),
        ("task,time,predecessors\n1,5,\n2,5,\n,7,", "has no id"),
        ("task,predecessors,time,model\n1,,5,EV\n1,,6,EV", "duplicate"),
        ("1,5,\n2,6,1", "give the table a header row"),
        ("time,5,6\ntask,1,2\npredecessors,,1", "transpose"),
    ],
)
def test_a_layout_that_could_be_misread_is_refused(table, message):
    assert message in refused(table)


def test_a_task_may_be_called_total():
    assert times("task,time,predecessors\na,5,\nb,6,\nTotal,11,a b") == [5, 6, 11]


def test_any_column_can_be_mapped_by_title_or_letter():
    found = taken(
        "Werk 2\nWas,Alpha,Beta,Davor,Preis\nx,1,2,,9\ny,3,4,x,9",
        columns={"was": "task", "Alpha": "time:A", "C": "time:B", "Davor": "predecessors"},
        demand={"A": 1, "B": 3},
    )

    assert [column.role for column in found.columns] == ["task", "time:A", "time:B", "predecessors", "ignore"]
    assert [(model.name, model.demand_share) for model in found.line.models] == [("A", 1), ("B", 3)]
    assert "Ignored columns: Preis" in found.notes
    assert "One-sided, since there is no side column. Times have no stated unit." in found.notes


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": {"Zeit": "time"}}, "no column is called 'Zeit'"),
        ({"columns": {"task": "job"}}, "'job' is not a role"),
        ({"demand": {"A": 1}}, "no demand for B"),
        ({"demand": {"A": 1, "B": 1, "C": 1}}, "no model C"),
        ({"sheet": "Tasks"}, "is for workbooks"),
        ({"arcs": Upload("arcs.csv", b"x,y\n1,2")}, "--arcs arcs.csv: the file holds no arcs"),
        ({"arcs": Upload("arcs.csv", b"from,to\n1,9")}, "arcs.csv, row 2, column B"),
    ],
)
def test_an_option_that_does_not_fit_the_table_is_refused(options, message):
    assert message in refused("task,predecessors,time:A,time:B\n1,,1,1", **options)


@pytest.mark.parametrize("arcs", ["from,to\n1,2", "1,2", "Nachfolger;Vorgänger\n2;1", "task,predecessor\n1,\n2,1"])
def test_arcs_may_come_from_another_file(arcs):
    line = line_of(xlsx(Tasks=TASKS), arcs=Upload("arcs.csv", arcs.encode()))

    assert [task.predecessors for task in line.tasks] == [[], ["1"]]


def test_two_sheets_of_tasks_need_a_choice():
    header = ["task", "time", "predecessors"]
    book = xlsx(Old=[header, [1, 5]], New=[header, [1, 6]])

    assert "(Old, New): choose one" in refused(book)
    assert times(book, sheet="new") == [6]


def test_a_sheet_whose_from_and_to_are_not_tasks_is_ignored():
    found = taken(xlsx(Tasks=[["task", "time", "predecessors"], [1, 5]], Shifts=[["From", "To"], ["6:00", "14:00"]]))

    assert "Ignored sheets: Shifts" in found.notes


def test_a_model_with_no_times_is_pointed_out():
    assert "No task has a time for FV." in taken("task,predecessors,time:EV,time:FV\n1,,5,").notes


def test_text_that_was_guarded_against_formulas_reads_back_unchanged():
    line = line_of("task,name,time,predecessors\n'=1+1,'@home,5,\nb,,5,'=1+1")

    assert (line.tasks[0].id, line.tasks[0].name, line.tasks[1].predecessors) == ("=1+1", "@home", ["=1+1"])


def test_an_unlinked_word_among_numbered_tasks_is_read_and_pointed_out():
    found = taken("task,time,predecessors\n1,5,\n2,6,1\nInspection,4,")

    assert len(found.line.tasks) == 3
    assert "were read as tasks: 4 (Inspection)" in found.guesses[0].text

"""Columns set apart by spaces, code pages, Graphviz graphs, and arcs in a file of their own."""

import random
from pathlib import Path

import pytest

from taktline import Upload, read_line
from tests.support.tables import line_of, refused, taken, xlsx

DATA = Path(__file__).parents[1] / "data"
SHAPE = [(18, []), (24.5, [0]), (9, [0]), (30, [1, 2])]
TASKS = "task,name,time\n1,Frame,18\n2,Front axle,24.5\n3,Tank,9\n4,Scan,30\n"


def shape(line):
    turns = {task.id: turn for turn, task in enumerate(line.tasks)}
    return [(task.times[0], sorted(turns[before] for before in task.predecessors)) for task in line.tasks]


@pytest.mark.parametrize(
    "name", ["space_separated.txt", "arcs_separated_by_spaces.txt", "short_gbk.csv", "in2_without_end_mark.txt"]
)
def test_the_samples_give_the_clean_line(name):
    assert shape(read_line(DATA / name)) == shape(read_line(DATA / "clean.csv"))


@pytest.mark.parametrize(
    "text",
    [
        "task time predecessors\n1 18\n2 24.5 1\n3 9 1\n4 30 2 3\n",
        "task name time (s) predecessors\n1 Place the frame 18 -\n2 Axle 24,5 1\n3 Fit tank 9 1\n4 Scan 30 2, 3\n",
        'task name time predecessors\n1 "Door 2" 18 -\n2 Axle 24.5 1\n3 Tank 9 1\n4 Scan 30 2;3\n',
        "Task no.  Name  Time  Preceded by\n1  Place frame  18\n2  Axle  24.5  1\n3  Tank  9  1\n4  Scan  30  2 3\n",
        "1  Frame   18,0  -\n2  Axle    24,5  1\n3  Tank     9,0  1\n4  Scan    30,0  2,3\n",
        "Task\t\tTime\tPred\nFrame\t\t18\nFront axle\t24.5\tFrame\nTank\t\t9\tFrame\nScan\t\t30\tFront axle, Tank\n",
        "# tasks\n1 18\n2 24.5\n3 9\n4 30\n# arcs\n1 2\n1 3\n2 4\n3 4\n",
        "1 18 -\n2 24.5 1\n3 9 1\n4 30 2,3\n",
        "task time\n1 18\n2 24.5\n3 9\n4 30\n\n1 2\n1 3\n2 4\n3 4\n",
        "task  time\nA     18\nB     24.5\nC     9\nD     30\n\nA -> B\nA -> C\nB -> D\nC -> D\n",
        "task  name    time  predecessors\n1     放车架  18\n2             24.5  1\n"
        "3     罐      9     1\n4     读码    30    2 3\n",
        "Line 3, hall 2      Week 51\n\nNo.  Operation   Pred  Time (s)\n---  ----------  ----  --------\n"
        "Station 1\n  1  Frame                   18\n  2  Front axle  1         24.5\n\nStation 2\n"
        "  3  Tank        1            9\n  4  Scan        2 3         30\nTotal work content         81.5\n"
        "\nChecked by the shift leader\n",
    ],
)
def test_spaces_set_columns_apart(text):
    assert shape(line_of(text)) == SHAPE


def test_random_lined_up_tables_read_as_their_csv_does():
    draw, names = random.Random(1), ["Fit axle", "Fit tank", "Door 2", "Scan", "Tighten 4 bolts, left", ""]
    for _ in range(150):
        titles = draw.choice([["task", "name", "time", "predecessors"], ["Task no.", "Task name", "Time (s)", "Pred"]])
        rows, between, nothing = [titles], draw.choice([" ", ",", ", ", ";"]), draw.choice(["", "-"])
        for task in range(1, draw.randint(3, 14)):
            before = between.join(map(str, draw.sample(range(1, task), min(task - 1, draw.randint(0, 3)))))
            rows.append([str(task), draw.choice(names), str(draw.randint(2, 300) / 2), before or nothing])
        order, gap = [0, *draw.sample([1, 2, 3], 3)], " " * draw.randint(2, 4)
        pads = [str.ljust, str.ljust, draw.choice([str.ljust, str.rjust]), str.ljust]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        text = "\n".join(gap.join(pads[at](row[at], widths[at]) for at in order) for row in rows)

        assert line_of(text) == line_of("\n".join("\t".join(row[at] for at in order) for row in rows)), text


@pytest.mark.parametrize(
    "text",
    [
        "task name time predecessors\n1 Frame 18 -\n2 Axle 4 1\n3 Door 2 1 2\n",
        "task  name  time  predecessors\n1  Frame  18  -\n2  Front axle  4  1\n3  12  1\n4  Tank  5  3\n",
        "task  name   time  predecessors\n1     Frame  18    -\n2     Axle   4     1\n3     Long name 12    1\n",
        "task predecessors time\n1 - 5\n2 1 4\n3 1 2 6\n",
        "Task No Time Predecessors\n1 18 -\n2 1 1\n3 9 1\n",
    ],
)
def test_cells_that_could_belong_to_other_columns_are_refused(text):
    assert "do not show which column" in refused(text)


def test_a_padded_csv_or_tsv_is_no_spaced_table():
    assert shape(line_of("1\tA frame\t18\n2\tAxle\t24.5\t1\n3\tTank\t9\t1\n4\tScan\t30\t2 3\n")) == SHAPE
    assert shape(line_of("task\t\ttime\tpred\n1\tx\t18\n2\t\t24.5\t1\n3\t\t9\t1\n4\t\t30\t2 3\n")) == SHAPE
    assert shape(line_of("1;a  b;18;\n2;a  c;24.5;1\n3;a  d;9;1\n4;a  e;30;2 3\n")) == SHAPE
    assert shape(line_of('1,  Frame,  18,  -\n2,  Axle,  24.5,  1\n3,  Tank,  9,  1\n4,  Scan,  30,  "2,3"\n')) == SHAPE


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        ("读码|无", "gbk"),
        ("安裝座椅|包裝", "big5"),
        ("フレーム設置|ねじ締め", "euc_jp"),
        ("배관|포장", "cp949"),
        ("Рама|Сварка", "cp1251"),
        ("УСТАНОВИТЬ СИДЕНЬЕ|УПАКОВКА", "cp1251"),
        ("Передний мост|Сварка", "koi8_r"),
        ("Передний мост|Сварка", "cp866"),
    ],
)
def test_a_short_file_keeps_its_letters_and_the_guess_is_shown(names, encoding):
    first, second = names.split("|")
    found = taken(f"task,name,time,predecessors\n1,{first},1,\n2,{second},2,1\n".encode(encoding))

    assert [task.name for task in found.line.tasks] == [first, second]
    assert f"which gives {first}, {second}." in found.notes[0]


@pytest.mark.parametrize(
    "text",
    [
        "digraph { a [time=18]; b [time=24.5]; c [time=9]; d [time=30]; a -> {b c} -> d }",
        '// line 3\nstrict digraph "L 3" {\n rankdir=LR; node [shape=box, duration=9]\n a [duration="18"]\n'
        " b [duration=24.5]\n subgraph cluster_1 { label=One; c; d [duration=30] }\n /* a -> d */\n"
        " a:e -> b, c [color=red]; b -> d; d -> c [dir=back]; b -> c [style=invis]\n}",
        r'digraph G { 1 [label="1\nFrame\n18 s"] 2 [label="Axle (24.5 s)"] 3 [label=<Tank<br/>t = 9 s>] '
        '4 [xlabel="30 s"] 1->2->4 1->3->4 }',
        'digraph { node [shape=record] 1 [label="1|18"] 2 [label="{2|24.5}"] 3 [label="3|9"] 4 [label="4|30"]'
        " 1->{2;3}->4}",
        'digraph { "a b" [weight=18] b [weight=24.5] c [weight=9] d [weight=30] "a b"->b->d "a b"->c->d }',
    ],
)
def test_a_graph_with_times_is_a_line(text):
    assert shape(line_of(text)) == SHAPE


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("digraph { a -> b }", "--arcs"),
        ("graph { a -- b }", "no directions"),
        ("digraph {\n a [time=1]\n a -> \n}", "row 4 is not valid Graphviz"),
        ("digraph { a [time=1]; a -> b }", "task b has no time"),
        ("digraph { a -> b [dir=none] }", "which task comes first"),
        ("digraph " + "{" * 2000, "nested"),
    ],
)
def test_a_faulty_graph_is_refused(text, message):
    assert message in refused(text)


@pytest.mark.parametrize(
    "arcs",
    [
        "1 2\n1 3\n2 4\n3 4\n",
        "1,2\n1,3\n2,4\n3,4\n",
        "1 -> 2 -> 4\n1 -> 3\n3 -> 4\n",
        "source_node;target_node\n1;2\n1;3\n2;4\n3;4\n",
        "from,to\nFrame,Front axle\nFrame,Tank\nFront axle,Scan\nTank,Scan\n",
        ",1,2,3,4\n1,0,1,1,0\n2,0,0,0,1\n3,0,0,0,1\n4,0,0,0,0\n",
        "digraph { 1 -> {2 3} -> 4 }",
        "digraph { n0 [label=1] n1 [label=2] n2 [label=3] n3 [label=4] n0 -> {n1 n2} -> n3 }",
        'digraph { Frame -> {"Front axle" Tank} -> Scan }',
        xlsx(Links=[["Task", "Predecessors"], [2, 1], [3, 1], [4, "2, 3"]]),
    ],
    ids=lambda arcs: ascii(arcs[:12]) if isinstance(arcs, str) else "workbook",  # its bytes hold the time of day
)
def test_arcs_may_come_in_a_second_file(arcs):
    data = arcs.encode() if isinstance(arcs, str) else arcs

    assert shape(line_of(TASKS, arcs=Upload("arcs", data))) == SHAPE


def test_a_second_file_is_in_the_code_page_of_the_first():
    tasks, arcs = "task,time\nΠόρτα,1\nΆξων,2\n".encode("cp1253"), "from,to\nΠόρτα,Άξων\n".encode("cp1253")

    assert line_of(tasks, arcs=Upload("arcs", arcs), encoding="cp1253").tasks[1].predecessors == ["Πόρτα"]


def test_a_graph_whose_names_and_labels_disagree_is_refused():
    arcs = Upload("arcs", b"digraph { 1 [label=2] 2 [label=1] 1 -> 2 }")

    assert "make them agree" in refused(TASKS, arcs=arcs)

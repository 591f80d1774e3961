import pytest

from taktline import InvalidInputError, Line, Upload, read_line_file, read_plan, write_line
from taktline._station_names import names_after, station_label
from taktline.v1.solving_pb2 import Renumbering


def table(stations, rules="", **keywords):
    rows = "".join(f"t{at},{f't{at - 1}' * bool(at)},5,{text}\n" for at, text in enumerate(stations.split(",")))
    keywords["rules"] = Upload("rules.csv", f"rule,tasks,station\n{rules}".encode()) if rules else None
    return read_line_file(Upload("line.csv", f"task,predecessors,time,current station\n{rows}".encode()), **keywords)


def numbers(plan):
    return [placement.station for placement in plan.placements]


@pytest.mark.parametrize(
    ("stations", "names", "expected"),
    [
        ("10,20,20,30", "10,20,30", [1, 2, 2, 3]),
        ("OP100,OP20,op20,OP090", "OP20,OP090,OP100", [3, 1, 1, 2]),
        ("101,102,104", "101,102,104", [1, 2, 3]),
        ("Station 5,Station 10,Station 15", "5,10,15", [1, 2, 3]),
        ("A2,A10,B1,A10", "A2,A10,B1", [1, 2, 3, 2]),
        ("T1,T2,C1,C2", "T1,T2,C1,C2", [1, 2, 3, 4]),
        ("10,20,20A,30", "10,20,20A,30", [1, 2, 3, 4]),
        ("Trim,Trim,Chassis,Final", "Trim,Chassis,Final", [1, 1, 2, 3]),
        ("1,2,4", "", [1, 2, 4]),
        ("1,2,50", "", [1, 2, 50]),
        ("S1,S2,S4", "S1,S2,S3,S4", [1, 2, 4]),
        (",,,12", "", [12]),
    ],
)
def test_stations_are_names_or_numbers_and_survive_a_clean_table(stations, names, expected, tmp_path):
    found = table(stations)
    assert (",".join(found.line.station_names), numbers(found.starting_plan)) == (names, expected)
    for path in (tmp_path / "line.xlsx", tmp_path / "line.csv"):
        write_line(path, found.line, found.starting_plan)
        again = read_line_file(path)
        assert (again.line.station_names, numbers(again.starting_plan)) == (found.line.station_names, expected)


def test_a_slip_among_stations_is_refused():
    with pytest.raises(InvalidInputError, match="'TBD' is not a station"):
        table("OP10,TBD,OP20")


def test_a_gap_is_stated_and_a_mapping_keeps_the_choice_that_closes_it():
    assert any("leaves 1 of 4 empty" in note for note in table("1,2,4").notes)
    mapping = Upload("mapping.json", table("1,2,4", stations_as="names").mapping.encode())
    assert numbers(table("1,2,4", mapping=mapping).starting_plan) == [1, 2, 3]


def test_rules_name_stations_count_them_or_add_an_empty_one():
    found = table("OP10,OP20,OP40", "pin,t0,OP10\npin,t1,2\npin,t2,40\nclosed,,OP30\nmax stations,,20\n")
    *pins, closed, cap = found.line.rules
    assert list(found.line.station_names) == ["OP10", "OP20", "OP30", "OP40"]
    assert [rule.pin.station for rule in pins] == numbers(found.starting_plan) == [1, 2, 4]
    assert (closed.closed_side.station, cap.max_stations) == (3, 20)
    assert table("Trim,Final", "pin,t0,final\n").line.rules[0].pin.station == 2


def test_a_plan_file_uses_the_names_of_its_line_or_brings_its_own():
    line, bare = table("10,20,30").line, Line()
    assert numbers(read_plan(b"task,station\nt0,10\nt1,30\nt2,30+2\n", line=line)) == [1, 3, 5]
    assert numbers(read_plan(b"task,station\nt0,1\nt1,3\n", line=line)) == [1, 3]
    assert numbers(read_plan(b"station,side,position,task,model,start,finish\n10,,1,t0,,,\n", line=line)) == [10]
    assert numbers(read_plan(b"task,station\nt0,OP30\nt1,OP10\n", line=bare)) == [2, 1]
    assert list(bare.station_names) == ["OP10", "OP30"]


def test_further_stations_are_called_after_the_one_before():
    assert [station_label(names, 4) for names in ([], ["S01", "S02"], ["10", "20"], ["10", "10+1"])] == [
        "4",
        "S04",
        "20+2",
        "10+3",
    ]
    changes = Renumbering(inserted=[1, 3, 4], removed=[2])
    assert names_after(["10", "20", "30"], changes) == ["New", "10", "10+1", "10+2", "30"]

import pytest

import taktline

LINE = taktline.Line(
    time_unit="min",
    station_names=["OP10", "OP20"],
    models=[{"name": "EV"}, {"name": "FV"}],
    tasks=[
        {"id": "7", "name": "Tow bar", "times": [1, 1], "take_rate": 5, "needs": ["Press"]},
        {"id": "roof", "times": [1, 1], "take_rate": 30},
    ],
)


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("station,between,repair\n2,90,5", {"station": 2, "between": 90, "repair": 5}),
        ("Downtime 2025\nStation;MTBF (h);MTTR [s]\nOP20;1,5;300\nOP10;;", {"station": 2, "between": 90, "repair": 5}),
        ("station,mtbf_hours,mttr\nop10,90 min,0:05:00", {"station": 1, "between": 90, "repair": 5}),
        ("station,tool,availability\n,press,0.95", {"tool": "Press", "availability": 95}),
        ("Tool,Availability (%),MTTR\nPress,95%,2h", {"tool": "Press", "availability": 95, "repair": 120}),
        ("station,MTBF,MTTR,availability\n1,95,5,95", {"station": 1, "between": 95, "repair": 5}),
    ],
)
def test_downtime_is_read_as_plants_keep_it(table, expected):
    assert taktline.read_downtime(table.encode(), LINE) == [taktline.Downtime(**expected)]


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("station,MTBF,MTTR\nOP35,9,1", "'OP35' is not a station of the line"),
        ("station,MTBF (cycles),MTTR\n1,9,1", "is in 'cycles', which is not known"),
        ("station,MTBF,MTTR\n1,9,1:30", "could be hours or minutes"),
        ("station,MTBF,MTTR\n,9,1", "row 2: it names no station or tool"),
        ("station,MTBF,MTTR,availability\n1,9,1,99", "an availability of 90.0%, not 99%"),
        ("station,MTBF,between,MTTR\n1,9,9,1", "MTBF and between mean the same"),
    ],
)
def test_faulty_downtime_is_named(table, words):
    with pytest.raises(taktline.InvalidInputError, match=words):
        taktline.read_downtime(table.encode(), LINE)


@pytest.mark.parametrize(
    "table",
    [
        "VIN,Model,Options,Colour\nA1,ev,tow bar; roof,red\nA2,FV,-,",
        "id,model,Tow bar,roof,Colour\nA1,EV,x,1,\nA2,FV,no,,",
    ],
)
def test_orders_list_their_options_or_tick_them(table):
    notes = []
    assert taktline.read_orders(table.encode(), LINE, on_note=notes.append) == [
        taktline.Unit(id="A1", model="EV", options=["7", "roof"]),
        taktline.Unit(id="A2", model="FV"),
    ]
    assert notes == ["Not used: Colour."]


def test_faulty_orders_are_all_named():
    with pytest.raises(
        taktline.InvalidInputError, match=r"(?s)row 2: the line has no model 'X'.*'spoiler' is not an option"
    ):
        taktline.read_orders(b"model,options\nX,\nEV,spoiler", LINE)

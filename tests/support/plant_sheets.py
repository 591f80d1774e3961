"""The line of clean.csv, typed in the many ways that planners' sheets show it."""

import re
from itertools import groupby, zip_longest

from tests.support.tables import xlsx

NAMES = ["Place frame", "Fit front axle", "Fit rear axle", "Route brake line", "Mount tank", "Fit heat shield"]
NAMES += ["Torque check", "Final scan"]
TIMES = [18, 24, 12.5, 30, 41, 9.5, 22, 15]
STATIONS = [1, 1, 1, 2, 3, 3, 4, 4]
ARCS = {(0, 1), (0, 2), (0, 4), (1, 3), (2, 3), (3, 6), (4, 5), (5, 6), (6, 7)}
_RATINGS = [100, 95, 110, 105, 90, 100, 110, 95]


def sheet(top, task, bottom="", *, before="", after="", ids="{n}", between=", "):
    """Rows of cells with | between them. `task` is each task's row, and `before` and `after` are each station's."""
    rows = top.split("\n") if top else []
    for station, group in groupby(range(8), STATIONS.__getitem__):
        turns = list(group)
        fields = {
            "st": station,
            "load": sum(TIMES[turn] for turn in turns),
            "zone": ["Front", "Brakes", "Fuel", "Finish"][station - 1],
        }
        rows += before.format(**fields).split("\n") if before else []
        rows += [task.format(**fields, **_fields(turn, ids, between)) for turn in turns]
        rows += after.format(**fields).split("\n") if after else []
    return [row.split("|") for row in rows + (bottom.split("\n") if bottom else [])]


def arc_sheet(top, arc, ids="{n}"):
    rows = [
        arc.format(a=_id(a, ids), b=_id(b, ids), first=NAMES[a], second=NAMES[b], n=count)
        for count, (a, b) in enumerate(sorted(ARCS), 1)
    ]
    return grid("\n".join([top] * bool(top) + rows))


def matrix(top, left, yes="1", no="", own="", *, is_turned=False, ids="{n}", edge=""):
    """`edge` ends each row, and `top` ends in the corner."""
    titles = [_id(turn, ids) for turn in range(8)]
    marks = [
        [yes if ((b, a) if is_turned else (a, b)) in ARCS else own if a == b else no for b in range(8)]
        for a in range(8)
    ]
    rows = [left.format(id=titles[a], name=NAMES[a], t=TIMES[a]) + "|" + "|".join(marks[a]) + edge for a in range(8)]
    return grid("\n".join([f"{top}|{'|'.join(titles)}", *rows]))


def beside(left, right):
    """With an empty column between them."""
    width = max(map(len, left)) + 1
    return [one + [""] * (width - len(one)) + other for one, other in zip_longest(left, right, fillvalue=[])]


def grid(text):
    return [row.split("|") for row in text.split("\n")]


def saved(sheets):
    """A workbook of a dict's sheets, or the text of one sheet."""
    if not isinstance(sheets, dict):
        width = max(map(len, sheets))
        return "\n".join("\t".join(row + [""] * (width - len(row))) for row in sheets)
    return xlsx(**{name: [list(map(_typed, row)) for row in rows] for name, rows in sheets.items()})


def _typed(text):
    return float(text) if re.fullmatch(r"(0|[1-9]\d*)(\.\d+)?", text) else text or None


def _id(turn, ids):
    step = turn - STATIONS.index(STATIONS[turn]) + 1
    return ids.format(
        n=turn + 1,
        z=turn,
        letter="ABCDEFGH"[turn],
        name=NAMES[turn],
        st=STATIONS[turn],
        step=step,
        odd=[417, 23, 980, 55, 301, 762, 148, 69][turn],
    )


def _fields(turn, ids, between):
    time, rating = TIMES[turn], _RATINGS[turn]
    before, after = ([_id(arc[end], ids) for arc in sorted(ARCS) if arc[1 - end] == turn] for end in (0, 1))
    normal = time / 1.12
    mean = normal * 100 / rating
    return {
        "id": _id(turn, ids),
        "n": turn + 1,
        "name": NAMES[turn],
        "t": time,
        "pre": between.join(before),
        "suc": between.join(after),
        "pres": [*before, "", ""],
        "first": STATIONS[turn] if STATIONS.index(STATIONS[turn]) == turn else "",
        "first_load": sum(t for t, st in zip(TIMES, STATIONS, strict=True) if st == STATIONS[turn])
        if STATIONS.index(STATIONS[turn]) == turn
        else "",
        "laps": "|".join(f"{mean + by:.2f}" for by in (0.4, -0.3, 0.1, -0.6, 0.4)),
        "lap_sum": f"{5 * mean:.2f}",
        "mean": f"{mean:.2f}",
        "rating": rating,
        "factor": rating / 100,
        "plus": f"{rating / 100 - 1:.2f}",
        "normal": f"{normal:.2f}",
        "extra": f"{time - normal:.2f}",
        "minutes": f"{time / 60:.3f}",
        "hourly": round(3600 / time),
        "sum": sum(TIMES[: turn + 1]),
        "start": sum(TIMES[:turn]),
        "walk": turn % 3,
        "hand": time - turn % 3,
        "count": turn % 2 + 1,
        "each": time / (turn % 2 + 1),
        "machine": [0, 12, 12, 0, 35, 0, 8, 0][turn],
        "parts": [1, 4, 4, 2, 1, 6, 3, 1][turn],
        "clock": f"0:{time:04.1f}",
    }

"""Dresses a random line as a plant's own table, in a random combination of the shapes that such tables have."""

import csv
import io
import random
from itertools import groupby, pairwise
from typing import NamedTuple

import xlsxwriter

VERBS = ["Fit", "Mount", "Tighten", "Route", "Check", "Clip", "Fill", "Scan", "Press in", "Connect"]
PARTS = ["axle", "tank", "brake line", "seat", "harness", "cover", "pump", "bracket", "hose", "mirror", "M8 bolts"]
# The reader knows none of the Finnish words.
KEYS = (
    "id|name|time|before|after|station|total|machine|crew|part|remark|share|rate|reading|mean|rating|normal|allowance"
)
KEYS += "|manual|walk|notes|from|to|takt"
WORDS = {
    language: dict(zip(KEYS.split("|"), words.split("|"), strict=True))
    for language, words in {
        "English": "No.|Operation|Standard time (s)|Predecessors|Successors|Station|Total|Machine type|Operators"
        "|Part no.|Remarks|Share of takt|Pieces per hour|Reading|Observed time (s)|Rating %|Normal time (s)|Allowance %"
        "|Manual|Walk|Notes|From|To|Takt (s)",
        "jargon": "Card|What is done|Work (s)|Waits for|Unlocks|Station|Total|Rig|Crew|Item|Comment|Load %|Output"
        "|Lap|Average|Pace|Basic|PFD|Hands|Feet|Remember|Tail|Head|Takt",
        "German": "Nr.|Arbeitsgang|Vorgabezeit (s)|Vorgänger|Nachfolger|Station|Summe|Maschine|Werker|Teil|Bemerkung"
        "|Auslastung|Stück je Stunde|Messung|Mittel|Leistungsgrad|Grundwert|Zuschlag|Hand|Weg|Hinweise|Von|Nach|Takt",
        "Finnish": "Nro|Työvaihe|Kesto (s)|Edeltäjät|Seuraajat|Asema|Yhteensä|Kone|Miehitys|Osa|Huomautus|Kuorma"
        "|Kpl tunnissa|Mittaus|Keskiarvo|Joutuisuus|Perusarvo|Lisä|Käsin|Kävely|Ohjeet|Mistä|Mihin|Tahti",
    }.items()
}
IN_TABLE = ["predecessors", "predecessors", "successors", "columns", "names", "row numbers", "below", "none", "none"]
ON_SHEET = ["sheet", "one cell", "matrix"]


class Dressed(NamedTuple):
    """`arcs` and `stations` go by the tasks' turns. `stations` is None where the reader cannot know them."""

    data: bytes
    times: list[float]
    arcs: set[tuple[int, int]]
    stations: list[int] | None
    shapes: dict


def dressed(seed):
    return _Plant(random.Random(seed)).dressed()


def arcs_by_turn(line):
    turns = {task.id: turn for turn, task in enumerate(line.tasks)}
    return {(turns[before], turns[task.id]) for task in line.tasks for before in task.predecessors}


class _Plant:
    def __init__(self, draw):
        self.draw, count = draw, draw.choice([6, 8, 12, 20, 35])
        is_workbook = draw.random() < 0.5
        self.shapes = shapes = {
            "workbook": is_workbook,
            "language": draw.choice([*WORDS, "English"]),
            "precedence": draw.choice(IN_TABLE + ON_SHEET * is_workbook),
            "ids": draw.choice(["{}", "{}", "{}0", "T{}", "OP{:03}"]),
            "time": draw.choice(["plain", "plain", "study", "parts"]),
            "stations": draw.choice(["", "", "merged", "headings", "sums above", "sums below"]),
            "total": draw.choice(["", "above", "below", "below"]),
            **{shape: draw.random() < 0.3 for shape in ("title", "unused", "notes", "figures", "cover", "summary")},
            "header": draw.choice(["one row"] * 6 + ["two rows"] * 3 + ["none"]),
        }
        if shapes["header"] == "none":
            shapes |= {"time": "plain", "title": False}
        if shapes["precedence"] in ("names", "row numbers"):
            shapes |= {"ids": "", "unused": False}
        self.words = WORDS[shapes["language"]]
        self.names = draw.sample([f"{verb} {part}" for verb in VERBS for part in PARTS], count)
        self.ids = [shapes["ids"].format(turn + 1) for turn in range(count)]
        longest, digits = draw.choice([(12, 0), (60, 0), (60, 1), (200, 1)])
        self.times = [round(draw.uniform(3, longest), digits) for _ in range(count)]
        self.arcs = {
            (draw.randrange(max(0, after - 5), after), after)
            for after in range(1, count)
            for _ in range(draw.choice([0, 1, 1, 1, 1, 2, 2, 3]) if after > 1 else 1)
        }
        starts = {0, *draw.sample(range(1, count), max(1, count // 4))}
        self.stations = [sum(start <= turn for start in starts) for turn in range(count)]
        self.merges = []

    def dressed(self):
        shapes, words = self.shapes, self.words
        sheets = {"Sheet1": self.task_sheet()}
        if shapes["precedence"] in ON_SHEET:
            sheets[self.draw.choice(["Precedence", "Network", "Sheet2"])] = self.arc_rows()
        if shapes["summary"]:
            sheets = {"Overview": self.summary()} | sheets
        if shapes["cover"]:
            cover = [["LINE BALANCE"], [], ["Chassis", "C40"], [words["takt"], 60], ["Shifts", 2], ["Units", 450]]
            sheets = {"Cover": cover} | sheets | {"Changes": [["Rev", "Change"], [1, "First issue"], [2, "New tank"]]}
        data = self.workbook(sheets) if shapes["workbook"] else self.text(sheets["Sheet1"])
        arcs = set(pairwise(range(len(self.times)))) if shapes["precedence"] == "none" else self.arcs
        is_shown = shapes["stations"] and shapes["language"] != "Finnish"
        if shapes["stations"] == "merged":
            is_shown = is_shown and shapes["header"] != "none" and len(self.times) > 6
        return Dressed(data, self.times, arcs, self.stations if is_shown else None, shapes)

    def columns(self):
        """Each is its group's title, its own, and its cells."""
        draw, shapes, words, count = self.draw, self.shapes, self.words, len(self.times)
        first = [("", words["station"], self.stations)] * (shapes["stations"] == "merged")
        first += [("", words["id"], self.ids)] * bool(shapes["ids"]) + [("", words["name"], self.names)]
        extras = [
            ("", words["machine"], [draw.choice(["Hoist", "Manual", "Riveter"]) for _ in range(count)]),
            ("", words["crew"], [draw.choice([1, 1, 1, 2]) for _ in range(count)]),
            ("", words["part"], [f"C40-{draw.randint(100, 999)}" for _ in range(count)]),
            ("", words["remark"], [draw.choice(["", "", "No kinks", "See drawing 4"]) for _ in range(count)]),
        ]
        if shapes["header"] != "none":
            extras.append(("", words["share"], [round(time / 240, 4) for time in self.times]))
            extras.append(("", words["rate"], [round(3600 / time) for time in self.times]))
        blocks = [
            self.time_columns(),
            self.link_columns(),
            *([each] for each in draw.sample(extras, draw.randint(0, 4))),
        ]
        draw.shuffle(blocks)
        return first + [column for block in blocks for column in block]

    def time_columns(self):
        draw, words = self.draw, self.words
        if self.shapes["time"] == "parts":
            walks = [draw.choice([0, 1, 2]) for _ in self.times]
            manual = [round(time - walk, 1) for time, walk in zip(self.times, walks, strict=True)]
            group, last = (
                (words["time"], words["total"]) if self.shapes["header"] == "two rows" else ("", words["time"])
            )
            return [(group, words["manual"], manual), (group, words["walk"], walks), (group, last, self.times)]
        if self.shapes["time"] == "plain":
            return [("", words["time"], self.times)]
        ratings, allowance = [draw.choice([85, 90, 100, 110]) for _ in self.times], draw.choice([8, 12, 15])
        means = [
            round(time / rating / (100 + allowance) * 1e4, 2) for time, rating in zip(self.times, ratings, strict=True)
        ]
        spreads = [round(draw.uniform(0, 0.05) * mean, 2) for mean in means]
        readings = [
            (words["reading"], str(turn), [round(mean + sign * by, 2) for mean, by in zip(means, spreads, strict=True)])
            for turn, sign in enumerate([1, 0, -1], 1)
        ]
        return [
            *readings,
            ("", words["mean"], means),
            ("", words["rating"], ratings),
            ("", words["normal"], [round(mean * rating / 100, 3) for mean, rating in zip(means, ratings, strict=True)]),
            ("", words["allowance"], [allowance] * len(means)),
            ("", words["time"], self.times),
        ]

    def link_columns(self):
        kind, turns = self.shapes["precedence"], range(len(self.times))
        if kind in ("below", "none", *ON_SHEET):
            return []
        ids = {"names": self.names, "row numbers": [str(turn + 1) for turn in turns]}.get(kind, self.ids)
        arcs = sorted(arc[::-1] if kind == "successors" else arc for arc in self.arcs)
        lists = [[ids[other] for other, own in arcs if own == turn] for turn in turns]
        title = self.words["after" if kind == "successors" else "before"]
        if kind == "columns":
            return [(title, f"#{at + 1}", [[*each, "", "", ""][at] for each in lists]) for at in range(3)]
        between = "; " if kind == "names" else self.draw.choice([", ", " ", ";", ","])
        nothing = self.draw.choice(["", "", "-"])
        return [("", title, [between.join(each) or nothing for each in lists])]

    def task_sheet(self):
        shapes, words, columns = self.shapes, self.words, self.columns()
        cells = [each for _, _, each in columns]
        time = next(at for at, each in enumerate(cells) if each is self.times)
        name = next(at for at, each in enumerate(cells) if each is self.names)
        label = self.draw.choice([name, name - bool(shapes["ids"])])

        def labelled(text, value, at=label):
            return [{at: text, time: value}.get(column, "") for column in range(len(columns))]

        rows = [["ASSEMBLY LINE 2"], ["Chassis", "C40", "", words["takt"], 60], []] * shapes["title"]
        rows += self.header(columns, len(rows))
        total = [labelled(words["total"], round(sum(self.times), 1))]
        rows += total * (shapes["total"] == "above")
        for station, group in groupby(range(len(self.times)), self.stations.__getitem__):
            turns, text = list(group), f"{words['station']} {station}"
            load = round(sum(self.times[turn] for turn in turns), 1)
            if shapes["stations"] in ("headings", "sums above"):
                rows.append(labelled(text, load if shapes["stations"] == "sums above" else ""))
            if shapes["stations"] == "merged" and len(turns) > 1:
                self.merges.append((len(rows), 0, len(rows) + len(turns) - 1, 0))
            rows += [[each[turn] for each in cells] for turn in turns]
            rows += [labelled(f"{text} {words['total'].lower()}", load)] * (shapes["stations"] == "sums below")
        rows += [
            labelled(shapes["ids"].format(len(self.ids) + n), 0, name - 1) for n in range(1, 7) if shapes["unused"]
        ]
        rows += total * (shapes["total"] == "below")
        if shapes["precedence"] == "below":
            return [*rows, [], *self.arc_rows()]
        if shapes["figures"]:
            rows += [[], labelled(words["takt"], 60), labelled(words["crew"], 4)]
        if shapes["notes"]:
            rows += [[], [words["notes"]], [1, "One row for each piece of work."], [2, "Do not type over formulas."]]
        return rows

    def header(self, columns, top):
        if self.shapes["header"] == "none":
            return []
        if self.shapes["header"] == "one row" or not any(group for group, _, _ in columns):
            return [[f"{group} {title.lstrip('#')}".strip() for group, title, _ in columns]]
        for group, members in groupby(range(len(columns)), lambda at: columns[at][0]):
            ats = list(members)
            self.merges += [(top, ats[0], top, ats[-1])] if group else [(top, at, top + 1, at) for at in ats]
        return [[group or title for group, title, _ in columns], [title for _, title, _ in columns]]

    def arc_rows(self):
        kind, ids, titles = self.shapes["precedence"], self.ids, [self.words["from"], self.words["to"]]
        pairs = [[ids[before], ids[after]] for before, after in sorted(self.arcs)]
        if kind == "matrix":
            yes, no, way = *self.draw.choice([(1, 0), ("x", ""), (1, "")]), self.draw.choice([1, -1])
            turns = range(len(ids))
            return [["", *ids]] + [[ids[a], *(yes if (a, b)[::way] in self.arcs else no for b in turns)] for a in turns]
        rows = [titles] * (self.draw.random() < 0.7) + pairs
        between = self.draw.choice([";", ", ", " -> ", " "])
        return [[between.join(row)] for row in rows] if kind == "one cell" else rows

    def summary(self):
        rows = [[self.words[key] for key in ("station", "name", "time", "share")]]
        for station, group in groupby(range(len(self.times)), self.stations.__getitem__):
            turns = list(group)
            load = round(sum(self.times[turn] for turn in turns), 1)
            rows.append([station, ", ".join(self.ids[turn] or str(turn + 1) for turn in turns), load, load / 240])
        return rows

    def workbook(self, sheets):
        content = io.BytesIO()
        with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
            for name, rows in sheets.items():
                sheet = book.add_worksheet(name)
                for merge in self.merges if name == "Sheet1" else ():
                    sheet.merge_range(*merge, "")
                for number, row in enumerate(self.unmerged(rows) if name == "Sheet1" else rows):
                    sheet.write_row(number, 0, [int(cell) if str(cell).isdecimal() else cell for cell in row])
        return content.getvalue()

    def text(self, rows):
        text, separator = io.StringIO(), self.draw.choice(",;\t")
        rows = [[f"{cell:g}" if isinstance(cell, float) else cell for cell in row] for row in self.unmerged(rows)]
        width = max(map(len, rows))
        csv.writer(text, delimiter=separator).writerows(row + [""] * (width - len(row)) for row in rows)
        return text.getvalue().encode()

    def unmerged(self, rows):
        """Only a merged cell's corner holds its value."""
        rows = [list(row) for row in rows]
        for top, left, bottom, right in self.merges:
            for row, column in [(r, c) for r in range(top, bottom + 1) for c in range(left, right + 1)][1:]:
                rows[row][column] = ""
        return rows

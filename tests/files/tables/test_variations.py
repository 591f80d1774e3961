"""One line, in variations on the shapes that plants' sheets have. The reader knows no Finnish."""

import re
import shlex
from contextlib import suppress
from itertools import pairwise

import pytest

from taktline.files import LineFileError
from tests.support.plant_sheets import ARCS, STATIONS, TIMES, arc_sheet, beside, grid, matrix, saved, sheet
from tests.support.plant_tables import arcs_by_turn, dressed
from tests.support.tables import refused, taken, times

HEADER = "No.|Operation|Time (s)|Predecessors"
ROW = "{id}|{name}|{t}|{pre}"
STEP = "{id}|{name}|{t}"
TASKS = sheet("No.|Operation|Time (s)", "{id}|{name}|{t}")
COVER = grid("LINE BALANCE\n\nProduct|Cart C40\nTakt (s)|60\nShifts|2\nUnits per day|900\nWork content (s)|172")
READINGS = "1|2|3|4|5"
LINKED = {
    "polish": sheet("Lp.|Czynność|Czas [s]|Poprzedniki", ROW, "|Razem|172"),
    "italian": sheet("N.|Operazione|Tempo ciclo (s)|Precedenze", ROW, "|Totale|172"),
    "viet": sheet("STT|Công đoạn|Thời gian (giây)|Công đoạn trước|Số người", ROW + "|1", "|Tổng cộng|172"),
    "thai": sheet("ลำดับ|งานย่อย|เวลา (วินาที)|งานก่อนหน้า", ROW, "รวม||172", ids="{letter}"),
    "arabic": sheet("الرقم|المهمة|الزمن|المهام السابقة", ROW, ids="{letter}"),
    "indo": sheet("No|Elemen Kerja|Waktu Baku (detik)|Pendahulu|Stasiun Kerja", ROW + "|{st}", "|Jumlah|172"),
    "greek order": sheet("Προηγούμενες|Χρόνος|Εργασία|Κωδικός", "{pre}|{t}|{name}|{id}"),
    "odd ids": sheet("Card|What|Secs|Needs first", ROW, ids="{odd}"),
    "odd ids last": sheet("What|Secs|Waits on|Card", "{name}|{t}|{pre}|{id}", ids="{odd}"),
    "serial and code": sheet("S/N|Kanban|What|Time|Predecessors", "{n}|{id}|{name}|{t}|{pre}", ids="K-{odd}"),
    "serial and code unknown": sheet("Rivi|Koodi|Työ|Kesto|Edeltäjät", "{n}|{id}|{name}|{t}|{pre}", ids="K-{odd}"),
    "outline": sheet(HEADER, ROW, before="{st}|{zone}", ids="{st}.{step}", between="; "),
    "outline sums": sheet(HEADER, ROW, before="{st}|{zone}|{load}", ids="{st}.{step}", between="; "),
    "zero ids": sheet("", ROW, ids="{z}"),
    "no header 3": sheet("", "{id}|{t}|{pre}"),
    "no header letters": sheet("", "{id}|{pre}|{t}", ids="{letter}"),
    "no header names": sheet("", "{id}|{t}|{pre}", ids="{name}", between="; "),
    "no header title": sheet("Line 2 chassis, week 14", ROW, "|Total|172"),
    "no header rownum": sheet("", "{name}|{t}|{pre}"),
    "names headings": sheet("Operation|Time (s)|Predecessors", "{id}|{t}|{pre}", before="Station {st}", ids="{name}"),
    "names zone headings": sheet("Operation|Time (s)|Predecessors", "{id}|{t}|{pre}", before="{zone}", ids="{name}"),
    "names zone sums": sheet("Operation|Time (s)|Predecessors", "{id}|{t}|{pre}", before="{zone}|{load}", ids="{name}"),
    "names kpi": sheet(
        "Operation|Time (s)|Predecessors",
        "{id}|{t}|{pre}",
        "Total|172\n\nTakt|60\nOperators|4\nLine efficiency|72%",
        ids="{name}",
    ),
    "figures tight": sheet(
        HEADER, ROW, "|Total work content|172\n|Takt time|60\n|Theoretical stations|2.87\n|Balance efficiency|0.717"
    ),
    "figures no total": sheet(HEADER, ROW, "\n|Available time|27000\n|Daily demand|450\n|Min. operators|3"),
    "figures beside": beside(sheet(HEADER, ROW), grid("Takt|60\nShifts|2\nDemand|450")),
    "summary beside": beside(sheet(HEADER, ROW), grid("Station|Time (s)\n1|54.5\n2|30\n3|50.5\n4|37")),
    "summary above": sheet("Station|Load (s)|Idle\n1|54.5|5.5\n2|30|30\n3|50.5|9.5\n4|37|23\n\n" + HEADER, ROW),
    "summary below": sheet(
        HEADER, ROW, "\nStation|Operations|Time (s)\n1|1, 2, 3|54.5\n2|4|30\n3|5, 6|50.5\n4|7, 8|37"
    ),
    "repeat header": sheet("", ROW, before="Station {st}\n" + HEADER, after="|Subtotal|{load}\n"),
    "offset": [["", "", *r] for r in sheet("\n\nLine 2\n\n" + HEADER, ROW, "|Sum|172")],
    "units row": sheet("No.|Operation|Time|Predecessors\n||[s]|", ROW),
    "index row": sheet(HEADER + "\n1|2|3|4", ROW),
    "index row again": sheet(HEADER + "\n(1)|(2)|(3)|(4)", ROW),
    "bilingual": sheet("序号|工序名称|标准工时(秒)|紧前工序\nNo.|Operation|Std time (s)|Predecessors", ROW),
    "bilingual cell": sheet("序号 No.|工序名称 Operation|工时 Time (s)|紧前工序 Predecessors", ROW),
    "load column": sheet(
        "Station|No.|Operation|Time (s)|Station time (s)|Predecessors", "{first}|{id}|{name}|{t}|{first_load}|{pre}"
    ),
    "load column again": sheet(
        "Station|No.|Operation|Element time (s)|Total time (s)|Predecessors",
        "{first}|{id}|{name}|{t}|{first_load}|{pre}",
    ),
    "load column in Finnish": sheet("Asema|Nro|Työ|Kesto|Kuorma|Edeltäjät", "{st}|{id}|{name}|{t}|{load}|{pre}"),
    "cumulative in Finnish": sheet("Nro|Työ|Kesto|Kertymä|Edeltäjät", "{id}|{name}|{t}|{sum}|{pre}"),
    "running": sheet("No.|Operation|Time (s)|Elapsed time (s)|Predecessors", "{id}|{name}|{t}|{sum}|{pre}"),
    "gantt in Finnish": sheet("Nro|Työ|Alku|Kesto|Loppu|Edeltäjät", "{id}|{name}|{start}|{t}|{sum}|{pre}"),
    "both links": sheet("Nro|Työ|Kesto|Edeltäjät|Seuraajat", ROW + "|{suc}"),
    "successors in Finnish": sheet("Nro|Työ|Kesto|Seuraajat", "{id}|{name}|{t}|{suc}"),
    "succ end": [
        [c or "END" for c in r] for r in sheet("No.|Operation|Time (s)|Next operation", "{id}|{name}|{t}|{suc}")
    ],
    "pred start": [[c or "Start" for c in r] for r in sheet(HEADER, ROW)],
    "after": sheet("No.|Operation|Time (s)|After", ROW),
    "comes after": sheet("No.|Operation|Time (s)|Must come after", ROW),
    "vague title": sheet("No.|Operation|Time (s)|Must finish first", ROW),
    "msproject": sheet("ID|Task Name|Duration|Predecessors", "{id}|{name}|{t} secs|{pre}"),
    "study full": sheet(
        "No.|Element|Predecessors|Cycles|||||Total|Average|Rating|Normal|Allowance|Standard\n|||" + READINGS,
        "{id}|{name}|{pre}|{laps}|{lap_sum}|{mean}|{rating}%|{normal}|12%|{t}",
    ),
    "study factor": sheet(
        "No.|Element|Predecessors|Observed time|Rating factor|Basic time|Allowance factor|Standard time",
        "{id}|{name}|{pre}|{mean}|{factor}|{normal}|1.12|{t}",
    ),
    "study seconds": sheet(
        "No.|Element|Predecessors|Observed time|Rating|Basic time|Allowance time|Standard time",
        "{id}|{name}|{pre}|{mean}|{rating}|{normal}|{extra}|{t}",
    ),
    "study top": sheet(
        "Allowance|12%\nNo.|Element|Predecessors|Observed time|Rating|Standard time",
        "{id}|{name}|{pre}|{mean}|{rating}|{t}",
    ),
    "study top again": sheet(
        "Allowance|0.12\nNo.|Element|Predecessors|Normal time|Standard time", "{id}|{name}|{pre}|{normal}|{t}"
    ),
    "study title": sheet("No.|Element|Predecessors|Normal time|Standard time (+12%)", "{id}|{name}|{pre}|{normal}|{t}"),
    "study below": sheet(
        "No.|Element|Predecessors|Normal time|Standard time", "{id}|{name}|{pre}|{normal}|{t}", "\nAllowance|12%"
    ),
    "study no mean": sheet(
        "No.|Element|Predecessors|T1|T2|T3|T4|T5|Rating|Allowance|Std time", "{id}|{name}|{pre}|{laps}|{rating}|12|{t}"
    ),
    "study time n": sheet(
        "No.|Element|Predecessors|Time 1|Time 2|Time 3|Time 4|Time 5|Mean time|Rating|Allowance|Standard time",
        "{id}|{name}|{pre}|{laps}|{mean}|{rating}|0.12|{t}",
    ),
    "study std first": sheet(
        "No.|Element|Standard time|Predecessors|Observed time|Rating|Allowance",
        "{id}|{name}|{t}|{pre}|{mean}|{rating}|12",
    ),
    "westinghouse": sheet(
        "No|Elemen|Pendahulu|Waktu siklus|Penyesuaian|Waktu normal|Kelonggaran|Waktu baku",
        "{id}|{name}|{pre}|{mean}|{plus}|{normal}|12%|{t}",
    ),
    "study es": sheet(
        "N°|Elemento|Precedencia|" + READINGS + "|Tiempo promedio|Valoración|Tiempo normal|Suplementos|Tiempo estándar",
        "{id}|{name}|{pre}|{laps}|{mean}|{factor}|{normal}|0.12|{t}",
    ),
    "study zh": sheet(
        "序号|作业内容|紧前工序|观测时间|||||平均值|评比系数|宽放率|标准工时\n|||" + READINGS,
        "{id}|{name}|{pre}|{laps}|{mean}|{factor}|12%|{t}",
    ),
    "study ru": sheet(
        "№|Операция|Предш.|Замер 1|Замер 2|Замер 3|Замер 4|Замер 5|Среднее|Темп|Надбавка|Норма",
        "{id}|{name}|{pre}|{laps}|{mean}|{rating}|12|{t}",
    ),
    "study rate": sheet(
        "No.|Element|Predecessors|Observed time|Rating|Allowance|Standard time|Pcs/hr|Manning",
        "{id}|{name}|{pre}|{mean}|{rating}|12|{t}|{hourly}|{minutes}",
    ),
    "frequency again": sheet(
        "No.|Element|Predecessors|Time|Frequency|Total time", "{id}|{name}|{pre}|{each}|{count}|{t}"
    ),
    "parts": sheet("No.|Element|Predecessors|Manual time|Walk time|Total time", "{id}|{name}|{pre}|{hand}|{walk}|{t}"),
    "sec and min": sheet("No.|Element|Predecessors|Time (s)|Time (min)", "{id}|{name}|{pre}|{t}|{minutes}"),
    "three rows": sheet(
        "Process|Process|Process|Times|Times|Times\n"
        "Operation|Operation|Predecessors|Time (s)|Time (s)|Time (s)\nNo.|Description|Predecessors|Manual|Walk|Total",
        "{id}|{name}|{pre}|{hand}|{walk}|{t}",
    ),
    "sum first": sheet(
        "No.|Operation|Time (s)|||Predecessors\n||Total|Manual|Walk|", "{id}|{name}|{t}|{hand}|{walk}|{pre}"
    ),
    "two rows in Finnish": sheet(
        "Työ||Aika (s)|||Edeltäjät|\nNro|Kuvaus|Käsi|Kävely|Yht.|1|2",
        "{id}|{name}|{hand}|{walk}|{t}|{pres[0]}|{pres[1]}",
    ),
    "pred 1 2": sheet("No.|Operation|Time (s)|Predecessors|\n|||1|2", "{id}|{name}|{t}|{pres[0]}|{pres[1]}"),
    "example row": sheet(HEADER + "\ne.g.|Fit bolt|10|-", ROW),
    "unused x": sheet(HEADER, ROW, "9|||\n10|||\n11|||\n|Total|172"),
    "unused div": sheet(HEADER + "|Pcs/h", ROW + "|{hourly}", "9||0||#DIV/0!\n10||0||#DIV/0!"),
    "unused div time": sheet(HEADER, ROW, "9||#DIV/0!|\n10||#DIV/0!|\n11||#DIV/0!|"),
    "spare per station": sheet(HEADER, ROW, after="||0\n||0\n|Station {st} total|{load}"),
    "notes tight": sheet(HEADER, ROW, "Notes:\n1|Times from the March study\n2|Torque to 40 Nm"),
    "notes numbered": sheet(HEADER, ROW, "\n1. Times from the March study\n2. Torque to 40 Nm"),
    "signature": sheet(HEADER, ROW, "Prepared by|J. Doe|Date|2026-03-01"),
    "wrong total": sheet(HEADER, ROW, "|Total|150"),
    "sum sub idle": sheet(HEADER, ROW, after="|Station time|{load}\n|Takt|60"),
    "idle rows": sheet(HEADER, ROW, after="|Total|{load}\n|Idle time|5"),
    "cover": {"Cover": COVER, "Data": sheet("Nro|Työ|Kesto|Edeltäjät", ROW)},
    "pivot": {
        "Pivot": grid("Row Labels|Sum of Time\n1|54.5\n2|30\n3|50.5\n4|37\nGrand Total|172"),
        "Data": sheet(HEADER, ROW),
    },
    "bom": {
        "BOM": grid("No.|Description|Qty|Weight\n1|Frame|1|12\n2|Axle|2|4\n3|Tank|1|3\n4|Shield|1|1"),
        "Data": sheet("Nro|Työ|Kesto|Edeltäjät", ROW),
    },
    "shift": {
        "Shift": grid("Activity|Time (min)\nShift|480\nBreak|20\nLunch|30"),
        "Data": TASKS,
        "Arcs": arc_sheet("From|To", "{a}|{b}"),
    },
    "arcs in Finnish": {"Työt": TASKS, "Verkko": arc_sheet("Mistä|Mihin", "{a}|{b}")},
    "arcs ij": {"Tasks": TASKS, "Sheet2": arc_sheet("i|j", "{a}|{b}")},
    "arcs rev": {"Tasks": TASKS, "Sheet2": arc_sheet("Task|Requires", "{b}|{a}")},
    "arcs numbered": {
        "Tasks": TASKS,
        "Links": arc_sheet("Precedence diagram\n\n#|Source op|Target op|Type", "{n}|{a}|{b}|FS"),
    },
    "arcs with names": {"Tasks": TASKS, "Sheet2": arc_sheet("Before|Name|After|Name", "{a}|{first}|{b}|{second}")},
    "arcs by name": {"Tasks": TASKS, "Sheet2": arc_sheet("From|To", "{first}|{second}")},
    "arcs first": {"Sheet1": arc_sheet("Tail|Head", "{a}|{b}"), "Tasks": TASKS},
    "arcs arrow": {
        "Tasks": sheet("No.|Operation|Time (s)", "{id}|{name}|{t}", ids="{letter}"),
        "Flow": arc_sheet("", "{a} -> {b}", "{letter}"),
    },
    "arcs lt": {"Tasks": TASKS, "Flow": arc_sheet("Relation", "{a}<{b}")},
    "arcs lists": {"Tasks": TASKS, "Sheet2": sheet("Nro|Edeltäjät", "{id}|{pre}")},
    "arcs lists name": {"Tasks": TASKS, "Sheet2": sheet("No.|Operation|Must follow", "{id}|{name}|{pre}")},
    "arcs lists wide": {"Tasks": TASKS, "Sheet2": sheet("Nro|A|B", "{id}|{pres[0]}|{pres[1]}")},
    "arcs beside": beside(TASKS, arc_sheet("From node|To node", "{a}|{b}")),
    "arcs beside in Finnish": beside(TASKS, arc_sheet("Mistä|Mihin", "{a}|{b}")),
    "arcs below": [*TASKS, [""], *arc_sheet("Precedence relations", "{a},{b}")],
    "arcs above": [*arc_sheet("From|To", "{a}|{b}"), [""], *TASKS],
    "matrix turned": {"Tasks": TASKS, "Grid": matrix("", "{id}", "x", is_turned=True)},
    "matrix diag": {"Tasks": TASKS, "Grid": matrix("Task", "{id}", "1", "0", "1")},
    "matrix diag x": {"Tasks": TASKS, "Grid": matrix("Task", "{id}", "1", "0", "X")},
    "matrix names": {"Tasks": TASKS, "Grid": matrix("", "{id}", ids="{name}")},
    "matrix labelled": {"Tasks": TASKS, "Grid": matrix("Precedence matrix\n\nNo.|Name", "{id}|{name}", edge="|2")},
    "matrix dot": {"Tasks": TASKS, "Grid": matrix("", "{id}", "•")},
    "matrix plus": {"Tasks": TASKS, "Grid": matrix("", "{id}", "+")},
    "matrix bare": {"Tasks": TASKS, "Precedence": [r[1:] for r in matrix("", "{id}", "1", "0", "0")[1:]]},
    "matrix beside": matrix("No.|Operation|Time (s)", "{id}|{name}|{t}"),
    "matrix beside tab": matrix("Task|Time", "{id}|{t}", "1", "0", "0", ids="{letter}"),
    "matrix below": [*TASKS, [""], *matrix("", "{id}", "1", "0", "0")],
}
PLAIN = {
    "plain": TASKS,
    "two columns": sheet("Operation|Time (s)", "{name}|{t}"),
    "two columns bare": sheet("", "{name}|{t}"),
    "two columns total": sheet("Työ|Kesto", "{name}|{t}", "Yhteensä|172"),
    "zones": sheet("Operation|Time (s)", "{name}|{t}", before="{zone}"),
    "zone sums": sheet("Operation|Time (s)", "{name}|{t}", before="{zone}|{load}"),
    "restart": sheet("Step|Work element|Time (s)", STEP, before="Operator {st}", after="|Total|{load}", ids="{step}"),
    "restart column": sheet("Station|Step|Work element|Time (s)", "{first}|{id}|{name}|{t}", ids="{step}"),
    "op column": sheet("Operator|Step|Work element|Time (s)", "Op {st}|{id}|{name}|{t}"),
    "process column": sheet("Process|Work element|Time (s)", "{zone}|{name}|{t}"),
    "qty": sheet("No.|Operation|Parts|Bolts|Time (s)", "{id}|{name}|{parts}|{count}|{t}"),
    "qty in Finnish": sheet("Nro|Työ|Osia|Kesto (s)", "{id}|{name}|{parts}|{t}"),
    "station in Finnish": sheet("Nro|Työ|Kesto|Asema", "{id}|{name}|{t}|{st}"),
    "station first in Finnish": sheet("Asema|Nro|Työ|Kesto", "{first}|{id}|{name}|{t}"),
    "headings in Finnish": sheet("Nro|Työ|Kesto", STEP, "|Yhteensä|172", before="Asema {st}"),
    "subtotals in Finnish": {
        "Cover": COVER,
        "Sheet1": sheet("Nro|Työ|Kesto", STEP, "Yhteensä||172", after="Asema {st} yhteensä||{load}"),
    },
    "combination": sheet("Step|Work element|Time (s)||\n||Manual|Auto|Walk", "{id}|{name}|{t}|{machine}|0"),
    "ja": sheet("工程|No.|作業内容|時間(秒)", "第{st}工程|{id}|{name}|{t}", "合計|||172"),
    "zh headings": sheet("序号|作业内容|工时(秒)", STEP, before="{st}号工位"),
    "routing": sheet(
        "Op|Work center|Description|Setup time|Run time (s)", "{id}|WC{st}00|{name}|{machine}|{t}", ids="{n}0"
    ),
    "ct": sheet("No|Process name|C/T (sec)|Takt time|Manpower", "{id}|{name}|{t}|60|1"),
    "figures": sheet("Operation|Time (s)", "{name}|{t}", "Total|172\nTakt time|60\nOperators needed|2.87"),
    "figures gap": sheet("Operation|Time (s)", "{name}|{t}", "\nAvailable time|27000\nDemand|450"),
    "value added": sheet("Step|Element|VA|NVA|Total", "{id}|{name}|{hand}|{walk}|{t}"),
    "operators' sheet": {"Tasks": TASKS, "Today": sheet("Task|Operator", "{id}|{st}")},
    "parts' sheet": {"Tasks": TASKS, "Parts": sheet("Task|Screws", "{id}|{parts}")},
    "clock": sheet("Nro|Työ|Kesto", "{id}|{name}|{clock}"),
}

CHAIN = set(pairwise(range(8)))


def contents(found):
    return [time for task in found.line.tasks for time in task.times], arcs_by_turn(found.line)


@pytest.mark.parametrize("shape", LINKED)
def test_a_sheet_with_precedence_gives_the_line(shape):
    assert contents(taken(saved(LINKED[shape]))) == (TIMES, ARCS)


@pytest.mark.parametrize("shape", PLAIN)
def test_a_plain_list_keeps_its_order(shape):
    assert contents(taken(saved(PLAIN[shape]))) == (TIMES, CHAIN)


@pytest.mark.parametrize("shape", ["restart", "restart column", "op column", "station first in Finnish", "zh headings"])
def test_todays_stations_are_the_starting_plan(shape):
    assert [placement.station for placement in taken(saved(PLAIN[shape])).starting_plan.placements] == STATIONS


@pytest.mark.parametrize(
    ("shape", "note"),
    [
        ("wrong total", "own total is 150 s (row 10), but the tasks that were read add up to 172 s"),
        ("running", "which 'Elapsed time (s)' adds up over several rows"),
        ("summary beside", "Not used (beside the table): F1:F5"),
        ("example row", "A2:D2 'e.g. | Fit bolt"),
    ],
)
def test_the_notes_say_what_was_inferred(shape, note):
    assert note in " ".join(taken(saved(LINKED[shape])).notes)


@pytest.mark.parametrize(
    ("rows", "arcs"),
    [
        (sheet("Nro|Työ|Kesto|Tuotos|Edeltäjät", "{id}|{name}|{t}|{hourly}|{pre}"), ARCS),
        (sheet("No.|Element|Predecessors|Unit time|Qty|Total time", "{id}|{name}|{pre}|{each}|{count}|{t}"), ARCS),
        (sheet("No.|Operation|Time (s)|Needs", ROW), ARCS),
        (sheet("Nro|Edeltäjä A|Työ|Kesto|Edeltäjä B", "{id}|{pres[0]}|{name}|{t}|{pres[1]}"), ARCS),
        (sheet("Työ|Kesto", "{name}|{t}", "\nTahti|60\nMiehitys|4"), CHAIN),
        (sheet(HEADER, ROW, "\n|Tahti|60"), ARCS),
        ({"Tasks": TASKS, "Grid": matrix("", "{id}", ids="T{n}")}, CHAIN),
        ({"Tasks": TASKS, "Flow": arc_sheet("", "{a} : {b}")}, CHAIN),
        ({"Old": sheet(HEADER, "{id}|{name}|{each}|{pre}", "9|Wipe|3|8"), "New": sheet(HEADER, ROW)}, ARCS),
    ],
)
def test_a_doubt_is_refused_with_options_that_work(rows, arcs):
    data = saved(rows)
    message = refused(data)
    choices = []
    for flag, value in re.findall(r'--(column|rows|row-order|sheet) ("[^"]+"|[\w:]+)', message):
        (value,) = shlex.split(value)
        if "TITLE" not in value:
            choices.append(
                {"columns": dict([value.split("=")])} if flag == "column" else {flag.replace("-", "_"): value}
            )

    readings = []
    for choice in choices:
        with suppress(LineFileError):  # the wrong choice may lead to another doubt
            readings.append(contents(taken(data, **choice)))

    assert (TIMES, arcs) in readings


def test_an_unused_sheet_of_the_same_tasks_is_pointed_out_as_a_possible_model():
    book = saved({"Basic": sheet(HEADER, ROW), "Luxe": TASKS})

    assert any("same tasks are on sheet Luxe" in note for note in taken(book).notes)
    assert [model.name for model in taken(book, demand={"Basic": 2, "Luxe": 1}).line.models] == ["Basic", "Luxe"]


def test_a_gap_alone_does_not_end_a_plain_list():
    assert times("Task,Time,Parts\n1,3,2\n2,4,1\n3,2,2\n4,5,1\n\n5,1,2\n6,2,3\n7,3,4") == [3, 4, 2, 5, 1, 2, 3]
    assert times("Task,Time\nFit axle,3\nFit tank,9\nFit seat,2\n\nFinal scan,5") == [3, 9, 2, 5]


def test_random_lines_in_random_shapes_are_read_or_refused_and_never_misread():
    seeds, read = [*range(80), 10161, 10420], 0  # a standard time in whole seconds, and a last task with no links
    for seed in seeds:
        plant = dressed(seed)
        try:
            found = taken(plant.data)
        except LineFileError:
            continue
        read += 1

        assert contents(found) == (plant.times, plant.arcs), (seed, plant.shapes)
        if plant.stations:
            assert [placement.station for placement in found.starting_plan.placements] == plant.stations, seed
    assert read >= 0.95 * len(seeds)

"""Lays a Graphviz graph out as sheets, so that it is read, shown and overruled as any table is."""

import re
from collections.abc import Callable

from taktline.files.cells.problems import unreadable
from taktline.files.cells.sheet import MOST_COLUMNS, Row, Sheet
from taktline.files.formats.graphviz import Attributes, Graph, read_graph
from taktline.files.words.titles import read_title
from taktline.files.words.vocabulary import UNITS, fold

# The attributes that only say how a node is drawn.
_DRAWING = re.compile(
    r"x?label.*|.*colou?r.*|font.*|image.*|shape|style|width|height|pos|margin|penwidth|fixedsize|peripheries|sides"
    r"|regular|group|tooltip|url|href|target|id|class|comment|orientation|ordering|pin|layer|gradientangle",
    re.IGNORECASE,
)
_AMOUNT = r"(?P<time>\d+(?:[.,:]\d+)* ?(?P<unit>[^\W\d]*))\.?"
_OWN_LINE = re.compile(rf"[(\[]?(?:(?P<title>[^\d=:]+) ?[=:] ?)?{_AMOUNT}[)\]]?")
_IN_BRACKETS = re.compile(rf"(.+?) ?([(\[](?:[^\d=:]+[=:] ?)?{_AMOUNT}[)\]])")


def graph_sheets(text: str, note: Callable[[str], None]) -> list[Sheet]:
    """Of a graph that is the whole line."""
    graph = _read(text, note)
    return [_node_sheet(graph), _edge_sheet(graph, "edges", {node: node for node in graph.nodes})]


def arc_sheet(text: str, is_task: Callable[[str], object], note: Callable[[str], None]) -> Sheet:
    """Of a graph beside a table of tasks. Labels stand for the nodes if more of them name a task."""
    graph = _read(text, note)
    ways = [
        {node: node for node in graph.nodes},
        {node: (_label_lines(node, attributes) or [node])[0] for node, attributes in graph.nodes.items()},
        {node: _read_label(node, attributes)[0] or node for node, attributes in graph.nodes.items()},
    ]
    known = [{task for text in way.values() if (task := is_task(text))} for way in ways]
    names = ways[known.index(max(known, key=len))]
    if len(known[0]) == len(known[1]) and any(
        is_task(label) not in (None, is_task(node)) for node, label in ways[1].items()
    ):
        raise unreadable("both the nodes' names and their labels name tasks, and they differ: make them agree")
    if names is not ways[0]:
        note("The graph's labels name the tasks.")
    return _edge_sheet(graph, "", names)


def _read(text: str, note: Callable[[str], None]) -> Graph:
    graph = read_graph(text)
    if graph.invisible:
        note(f"The graph's invisible edges ({graph.invisible}) only steer its drawing, and were passed over.")
    return graph


def _node_sheet(graph: Graph) -> Sheet:
    """A row for each node. Its time is an attribute, or else the figure in its label, as in 'Frame\\n18 s'."""
    titles = [*{title: None for node in graph.nodes.values() for title in node if not _DRAWING.fullmatch(title)}]
    titles = titles[: MOST_COLUMNS - 3]
    labels = {node: _read_label(node, attributes) for node, attributes in graph.nodes.items()}
    roles = {read_title(title).role for title in titles}
    columns = {"task": list(graph.nodes)}
    if "name" not in roles and any(name for name, _ in labels.values()):
        columns["name"] = [name for name, _ in labels.values()]
    if "time" not in roles and any(time for _, time in labels.values()):
        columns["time"] = [time for _, time in labels.values()]
    elif "time" not in roles and not titles:
        raise unreadable(
            "the graph gives no times: write them as in a [time=18], or pass a task table, and the graph with --arcs"
        )
    for title in titles:
        # Graphviz has no weights for nodes, so one that is there is the task's.
        is_time = title.lower() == "weight" and "time" not in (*roles, *columns)
        columns.setdefault("time" if is_time else title, [node.get(title, "") for node in graph.nodes.values()])
    rows = [list(columns), *map(list, zip(*columns.values(), strict=True))]
    return Sheet("nodes", [Row(number, cells) for number, cells in enumerate(rows, 1)])


def _edge_sheet(graph: Graph, name: str, names: dict[str, str]) -> Sheet:
    """Its rows are the file's lines."""
    rows = [Row(edge.row, [names[edge.tail], names[edge.head]]) for edge in graph.edges]
    return Sheet(name, [Row(1, ["from", "to"]), *rows])


def _label_lines(node: str, attributes: Attributes) -> list[str]:
    marks = r"\\[nlr]|\n|[|{}]" if "record" in attributes.get("shape", "") else r"\\[nlr]|\n"
    lines = re.split(marks, attributes.get("label", node).replace("\\N", node))
    return [*filter(None, map(str.strip, lines))]


def _read_label(node: str, attributes: Attributes) -> tuple[str, str]:
    """The name and the time. A label with two figures gives no time, since either could be it."""
    lines = _label_lines(node, attributes)
    if lines and len(lines[-1]) < 500 and (match := _IN_BRACKETS.fullmatch(lines[-1])):
        lines[-1:] = match[1], match[2]
    lines = lines or [node]
    lines += filter(None, [attributes.get("xlabel", "").strip()])
    times = {at: time for at, line in enumerate(lines) if at and (time := _time_in(line))}
    name = " ".join(line for at, line in enumerate(lines) if at not in times and line != node)
    return name, next(iter(times.values())) if len(times) == 1 else ""


def _time_in(line: str) -> str:
    match = _OWN_LINE.fullmatch(line[:100])
    if not match or (match["unit"] and fold(match["unit"]) not in UNITS):
        return ""
    title = (match["title"] or "t").strip()
    return match["time"] if title.lower() in ("t", "d") or read_title(title).role == "time" else ""

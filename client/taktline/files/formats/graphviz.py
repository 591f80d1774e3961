"""Reads a directed graph in Graphviz's DOT language: its nodes with their attributes, and its edges."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from taktline.files.cells.problems import LineFileError, unreadable
from taktline.files.cells.sizes import check_count

_COMMENT = r"//[^\n]*|/\*.*?(?:\*/|\Z)|^[ \t]*#[^\n]*"
_START = re.compile(
    rf'(?>\s|{_COMMENT})*+(strict\s+)?(di)?graph(\s+\w+|\s*"[^"\n]*")?(?>\s|{_COMMENT})*+\{{', re.I | re.S | re.M
)
_TOKEN = re.compile(
    rf"(?P<skip>{_COMMENT}|[^\S\n]+|\n)|(?P<mark>->|--|[{{}}\[\];,=:+])"
    r'|"(?P<quoted>(?:[^"\\]|\\.)*+)"|<(?P<html>(?:[^<>]|<[^<>]*>)*+)>|(?P<word>-?(?:[\w.]|[^\0-\x7f])+)|(?P<other>.)',
    re.S | re.M,
)
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_DEEPEST = 50

Attributes = dict[str, str]


class Edge(NamedTuple):
    row: int
    tail: str
    head: str


@dataclass
class Graph:
    """`edges` run the way that their arrows point. `invisible` counts those that only steer the drawing."""

    nodes: dict[str, Attributes] = field(default_factory=dict)
    edges: list[Edge] = field(default_factory=list)
    invisible: int = 0


class _Token(NamedTuple):
    """`kind` is a mark, a keyword, 'id' or 'end'."""

    kind: str
    text: str
    row: int


def is_graph(text: str) -> bool:
    return bool(_START.match(text[:100_000]))


def read_graph(text: str) -> Graph:
    return _Parser(_tokens(text)).read()


def _tokens(text: str) -> Iterator[_Token]:
    row = 1
    for match in _TOKEN.finditer(text.replace("\r\n", "\n").replace("\r", "\n")):
        found = match[match.lastgroup or 0]
        match match.lastgroup:
            case "mark" | "other":
                yield _Token(found, found, row)
            case "word":
                yield _Token(found.lower() if found.lower() in _KEYWORDS else "id", found, row)
            case "quoted":
                yield _Token("id", found.replace('\\"', '"').replace("\\\n", ""), row)
            case "html":
                lines = re.sub(r"(?i)<br[^>]*>|</t[dr]>", "\n", found)
                yield _Token("id", html.unescape(re.sub("<[^>]*>", "", lines)), row)
        row += match[0].count("\n")
    while True:
        yield _Token("end", "the end of the file", row)


class _Parser:
    def __init__(self, tokens: Iterator[_Token]) -> None:
        self._tokens, self._next, self._graph = tokens, next(tokens), Graph()

    def read(self) -> Graph:
        self._take("strict")
        if not self._take("digraph"):
            raise unreadable("the graph has no directions, so it gives no precedence: write digraph, and a -> b")
        self._take("id")
        self._block({}, {}, 0)
        self._need("end")
        return self._graph

    def _block(self, for_nodes: Attributes, for_edges: Attributes, depth: int) -> list[str]:
        """Reads the statements between braces, and gives the nodes that they name."""
        if depth > _DEEPEST:
            raise unreadable(f"row {self._next.row}: subgraphs are nested more than {_DEEPEST} deep")
        self._need("{")
        for_nodes, for_edges, named = dict(for_nodes), dict(for_edges), dict[str, None]()
        while not self._take("}"):
            if default := self._take("node", "edge", "graph"):
                {"node": for_nodes, "edge": for_edges}.get(default.kind, {}).update(self._attributes())
            elif not self._take(";", ","):
                named |= dict.fromkeys(self._statement(for_nodes, for_edges, depth))
        return list(named)

    def _statement(self, for_nodes: Attributes, for_edges: Attributes, depth: int) -> list[str]:
        row, ends = self._next.row, [self._nodes(for_nodes, for_edges, depth)]
        while self._take("->"):
            ends.append(self._nodes(for_nodes, for_edges, depth))
        attributes = self._attributes()
        for node in ends[0] if len(ends) == 1 else ():
            self._graph.nodes[node].update(attributes)
        for at in range(1, len(ends)):
            self._add_edges(row, ends[at - 1], ends[at], for_edges | attributes)
        return [node for end in ends for node in end]

    def _nodes(self, for_nodes: Attributes, for_edges: Attributes, depth: int) -> list[str]:
        """One end of an edge. An attribute of the graph, as in rankdir=LR, names none."""
        if self._take("subgraph"):
            self._take("id")
        if self._next.kind == "{":
            return self._block(for_nodes, for_edges, depth + 1)
        nodes = list[str]()
        while not nodes or (self._take(",") and self._next.kind == "id"):
            node = self._id()
            if self._take("="):
                self._id()
                break
            while self._take(":"):  # a port
                self._id()
            self._graph.nodes.setdefault(node, dict(for_nodes))
            check_count("tasks", len(self._graph.nodes))
            nodes.append(node)
        return nodes

    def _add_edges(self, row: int, tails: list[str], heads: list[str], attributes: Attributes) -> None:
        direction = attributes.get("dir", "forward")
        if "invis" in attributes.get("style", ""):
            self._graph.invisible += len(tails) * len(heads)
            return
        if direction not in ("forward", "back"):
            raise unreadable(f"row {row}: an edge with dir={direction} does not say which task comes first")
        check_count("precedence arcs", len(self._graph.edges) + len(tails) * len(heads))
        tails, heads = (heads, tails) if direction == "back" else (tails, heads)
        self._graph.edges += [Edge(row, tail, head) for tail in tails for head in heads]

    def _attributes(self) -> Attributes:
        attributes = {}
        while self._take("["):
            while not self._take("]"):
                name = self._id()
                attributes[name] = self._id() if self._take("=") else "true"
                self._take(",", ";")
        return attributes

    def _id(self) -> str:
        parts = [self._need("id").text]
        while self._take("+"):
            parts.append(self._need("id").text)
        return "".join(parts)

    def _take(self, *kinds: str) -> _Token | None:
        if (token := self._next).kind not in kinds:
            return None
        self._next = next(self._tokens)
        return token

    def _need(self, kind: str) -> _Token:
        if token := self._take(kind):
            return token
        raise self._fault({"id": "a name", "end": "nothing more"}.get(kind, kind))

    def _fault(self, expected: str) -> LineFileError:
        found = self._next.text[:40]
        return unreadable(f"row {self._next.row} is not valid Graphviz: expected {expected}, but found {found}")

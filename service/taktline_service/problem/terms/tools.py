"""Scarce tools: the tasks that need one are at only so many stations."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from taktline._terms.equipment import fixed_tools, in_service
from taktline.v1.line_pb2 import Line, ScarceTool
from taktline_service.problem.faults import Faults, range_faults
from taktline_service.problem.features import Feature
from taktline_service.problem.limits import MAX_STATIONS
from taktline_service.problem.names import Names
from taktline_service.problem.phrases import count
from taktline_service.problem.terms.term import Term, Uses, name_faults, named_size_faults, rules_of

MAX_TOOLS = 100


class Tool(NamedTuple):
    name: str
    tasks: tuple[int, ...]
    stations: int


def read_tools(line: Line) -> tuple[Tool, ...]:
    """Those that bind."""
    tools = [
        Tool(
            tool.name, tuple(number for number, task in enumerate(line.tasks) if tool.name in task.needs), tool.stations
        )
        for tool in (rule.tool for rule in line.rules if rule.HasField("tool"))
    ]
    fixed = {tool.name: len(in_service(tool)) for tool in fixed_tools(line)}
    return tuple(tool for tool in tools if min(len(tool.tasks), fixed.get(tool.name, MAX_STATIONS)) > tool.stations)


def _uses(line: Line) -> Uses:
    return ((field, f"the scarce tool {tool.name} (--tool)") for field, tool in rules_of(line, "tool"))


def _faults(line: Line, _: Names) -> Faults:
    yield from name_faults(line, "tool")
    for field, tool in rules_of(line, "tool"):
        what = f"the number of stations with the tool {tool.name}"
        yield from range_faults(f"{field}.stations", what, tool.stations, 1, MAX_STATIONS)


def _statement(tool: ScarceTool, _: Sequence[str]) -> str:
    return f"only {count(tool.stations, 'station')} may have the tool {tool.name}"


TOOLS = Term(
    Feature.TOOLS, ("tool",), _uses, _faults, partial(named_size_faults, "tool", MAX_TOOLS), {"tool": _statement}
)

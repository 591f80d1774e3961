"""Scarce tools: the tasks that need one are at only so many stations."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from taktline._operators import Operator
from taktline._terms.equipment import fixed_tools
from taktline._terms.term import AmountRule, Feature, Flag, Names, Term, TermColumn
from taktline._text import Cell, Table, count, listed, listing
from taktline.v1.line_pb2 import Line, Task

_RULE = AmountRule(
    kind="tool",
    field="stations",
    whole=True,
    words="tool|scarce tool|werkzeug|outil|herramienta|ferramenta|ekipman|工具|공구",
    describe=lambda name, most: f"the tasks that need {name} are at {count(int(most), 'station')} at most",
    example=("lift", 2),
    help="A Name from the column Needs, and the most stations that have it under Amount.",
)


def _known_tools(line: Line) -> list[str]:
    return list(dict.fromkeys([*_RULE.names(line), *(tool.name for tool in fixed_tools(line))]))


def _unmatched(line: Line, tools: list[str]) -> list[str]:
    return [f"These tools (needs) have no effect without --tool NAME=STATIONS or --tool-at: {listed(tools)}"]


class Tools(Term):
    features = (Feature("tool", _RULE.names),)
    rules = (_RULE,)
    columns = (
        TermColumn(
            role="needs",
            kind="names",
            words="needs|needs tool|needs tools|tool|tools|required tool|required tools|tools needed|equipment|"
            "werkzeug|werkzeuge|betriebsmittel|outil|outils|herramienta|herramientas|ferramenta|ferramentas|"
            "ekipman|工具|공구",
            title="Needs tools",
            example="Needs",
            help=("Needs", "The scarce tools that the task needs, such as lift."),
            flag="--tool",
            names=Names(_known_tools, _unmatched, "No task needs the tool '{name}'"),
        ),
    )
    flags = (
        Flag(
            name="--tool",
            keyword="tools",
            kind="amounts",
            feature="tool",
            help="The most stations with a tool that tasks need.",
            form=("NAME=STATIONS", "tool", "lift=2"),
        ),
    )

    def task_notes(self, task: Task) -> list[str]:
        return [f"needs {tool}" for tool in task.needs]

    def sheet_remarks(self, operator: Operator, tasks: Sequence[Task]) -> Iterator[str]:
        if tools := sorted({tool for task in tasks for tool in task.needs}):
            yield f"Tools: {listing(tools)}."

    def tables(self, line: Line, staffed: Sequence[Operator]) -> Iterator[Table]:
        needs = {task.id: task.needs for task in line.tasks}
        stations: dict[str, dict[int, str]] = defaultdict(dict)
        for operator in staffed:
            for planned in operator.work.tasks:
                for tool in needs.get(planned.task, ()):
                    stations[tool][operator.station] = operator.name.station_label
        rules = sorted((rule.tool for rule in line.rules if rule.HasField("tool")), key=lambda tool: -tool.stations)
        allowed = {tool.name: tool.stations for tool in rules}
        rows: list[list[Cell]] = [
            [tool, ", ".join(labels.values()), len(labels), allowed.get(tool)]
            for tool, labels in sorted(stations.items())
        ]
        yield Table("Where tools stand", ["Tool", "At stations", "Needed", "Available"], rows)

"""Scarce tools: the tasks that need one are at only so many stations."""

from taktline._terms.term import AmountRule, Feature, Flag, Names, Term, TermColumn
from taktline._text import listed
from taktline.v1.line_pb2 import Line

_RULE = AmountRule(
    kind="tool",
    field="stations",
    whole=True,
    words="tool|scarce tool|werkzeug|outil|herramienta|ferramenta|ekipman|工具|공구",
    example=("lift", 2),
    help="A Name from the column Needs, and the most stations that have it under Amount.",
)


def _unmatched(line: Line, tools: list[str]) -> list[str]:
    return [f"These tools (needs) have no effect without --tool NAME=STATIONS: {listed(tools)}"]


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
            names=Names(_RULE.names, _unmatched, "No task needs the tool '{name}'"),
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

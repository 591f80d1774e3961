"""Limits: a cap on what one operator's tasks use, such as shelf space."""

from collections.abc import Iterator, Sequence

from taktline._operators import Operator
from taktline._terms.term import AmountRule, Feature, Flag, Names, Term, TermColumn
from taktline._text import Cell, Table, format_time
from taktline.v1.line_pb2 import Line

_MOST_NOTES = 10
_RULE = AmountRule(
    kind="limit",
    field="amount",
    words="limit|grenze|limite|sınır|上限|한도",
    describe=lambda name, amount: f"an operator's tasks use at most {format_time(amount)} of {name}",
    example=("area", 4.5),
    help="A Name from a column Uses:NAME, and the most for one operator under Amount.",
)


def _unmatched(line: Line, names: list[str]) -> list[str]:
    return [f"uses:{name} has no effect without --limit {name}=AMOUNT." for name in names[:_MOST_NOTES]]


class Limits(Term):
    features = (Feature("limit", _RULE.names),)
    rules = (_RULE,)
    columns = (
        TermColumn(
            role="uses",
            kind="amount",
            words="uses|use|belegt|utilise|usa|kullanır|占用|使用|사용",
            title="Uses: ",
            example="Uses:area",
            help=("Uses:NAME", "What the task takes up, such as shelf space. One column per limit."),
            flag="--limit",
            names=Names(_RULE.names, _unmatched, "The limit '{name}' has no column uses:{name} with an amount"),
        ),
    )
    flags = (
        Flag(
            name="--limit",
            keyword="limits",
            kind="amounts",
            feature="limit",
            help="The most of a column uses:NAME for one operator.",
            form=("NAME=AMOUNT", "name", "area=4.5"),
        ),
    )

    def tables(self, line: Line, staffed: Sequence[Operator]) -> Iterator[Table]:
        if limits := [rule.limit for rule in line.rules if rule.HasField("limit")]:
            titles = [f"{limit.name} (at most {format_time(limit.amount)})" for limit in limits]
            rows: list[list[Cell]] = [
                [operator.label, *(operator.work.uses.get(limit.name, 0) for limit in limits)] for operator in staffed
            ]
            yield Table("Use of limits", ["Operator", *titles], rows)

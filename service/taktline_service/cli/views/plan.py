"""Prints a plan: who does what, and its figures."""

from rich.cells import cell_len
from rich.table import Table
from rich.text import Text

from taktline._operators import Operator
from taktline.files.numbers import format_time
from taktline.report.bottleneck import bottleneck
from taktline.report.figures import explanation, line_efficiency, model_efficiency
from taktline.report.term_tables import term_tables
from taktline.report.view import PlanView
from taktline.report.who_does_what import WhoDoesWhat, who_does_what
from taktline.v1.plan_pb2 import LEG_OUT
from taktline_service.cli.views.tables import new_table, print_report_table, print_table
from taktline_service.cli.views.terminal import literal, print_sentence, stdout

_WIDEST_ID_COLUMN = 16


def print_plan(view: PlanView) -> None:
    print_sentence(f"Line efficiency: {line_efficiency(view.line, view.plan):.1%}.")
    if found := bottleneck(view):
        print_sentence(f"Bottleneck: {found.operator.place} {found.remark}.")
    who = who_does_what(view)
    for entry in who.key:
        print_sentence(entry, "dim")
    if any(task.name for task in view.line.tasks):
        _print_by_name(view, who)
    else:
        print_table(_station_table(view, who))
    if any(station.shared for station in view.stations):
        print_sentence("* A shared station: it holds tasks that have no model in common.")


def print_figures(view: PlanView) -> None:
    for table, note in term_tables(view):
        print_report_table(table)
        if note:
            print_sentence(note, "dim")
    print_table(_figures_table(view))
    print_sentence(explanation(view.line, view.plan), "dim")


def _marks(view: PlanView, operator: Operator) -> str:
    return f" (x{operator.copies})" * (operator.copies > 1) + " *" * view.plan.stations[operator.station - 1].shared


def _print_by_name(view: PlanView, who: WhoDoesWhat) -> None:
    """A line for each task, since a table's columns of loads would leave names no room."""
    id_width = min(_WIDEST_ID_COLUMN, max(cell_len(literal(task.id)) for task in view.line.tasks))
    indent, text = " " * (id_width + 4), Text()

    def add(entry: str, style: str = "") -> None:
        if cell_len(entry) > stdout.width > 2 * len(indent):
            lines = Text(entry).wrap(stdout, stdout.width - len(indent))
            entry = f"\n{indent}".join(line.plain.rstrip() for line in lines)
        text.append(f"{entry}\n", style)

    for operator, tasks, loads, _ in who.rows:
        titled = (f"{title} {format_time(load)}" for title, load in zip(who.load_titles, loads, strict=True))
        text.append("\n")
        place = (
            literal(operator.title) + _marks(view, operator) + literal(f", {operator.people}" * bool(operator.people))
        )
        add(f"{place}: {literal(', '.join(titled)) if tasks else 'no operator'}", "bold")
        out = {planned.task for planned in operator.work.tasks if planned.leg == LEG_OUT}
        for task in tasks:
            label = literal(task.id)
            entry = f"  {' ' * (id_width - cell_len(label))}{label}  {literal(task.name)}".rstrip()
            add(entry + " (out)" * (task.id in out))
    stdout.print(text, soft_wrap=True)


def _station_table(view: PlanView, who: WhoDoesWhat) -> Table:
    marks = ["Operator"] if view.numbered else ["Side"] * view.line.two_sided
    table = new_table(
        ["Station", *marks, *["Person"] * who.named, "Tasks in order"], list(map(literal, who.load_titles))
    )
    for number, (operator, tasks, loads, _) in enumerate(who.rows):
        is_first = not number or who.rows[number - 1].operator.station != operator.station
        table.add_row(
            f"{literal(operator.name.station_label)}{_marks(view, operator)}" * is_first,
            *[operator.name.mark] * len(marks),
            *[literal(operator.people)] * who.named,
            ", ".join(literal(task.id) for task in tasks) or "(no operator)",
            *map(format_time, loads),
        )
    return table


def _figures_table(view: PlanView) -> Table:
    plan, several = view.plan, len(view.models) > 1
    table = new_table(
        left=["Model"] if several else [], right=["Line efficiency", "Balance rate", "Idle", "Smoothness"]
    )
    for figures in plan.models:
        table.add_row(
            *([literal(figures.model)] if several else []),
            f"{model_efficiency(plan, figures):.1%}",
            f"{figures.balance_rate:.1%}",
            format_time(figures.idle),
            f"{figures.smoothness:.3f}",
        )
    if several:
        table.add_row("Whole line", f"{line_efficiency(view.line, plan):.1%}", "", "", f"{plan.smoothness:.3f}")
    return table

"""What a plant's terms add to a plan: each operator's pace, which several terms share, and each term's own tables."""

from taktline._terms import EXTRAS, TERMS
from taktline._terms.spread import options_matter
from taktline.report.tables import Cell, Share, Table, with_unit
from taktline.report.view import PlanView

PACE_NOTE = (
    "The peak is when an operator is ready for the next unit, on the model that takes longest and with every option"
    " fitted. It includes that model's waits, walking, set-ups and margin."
)
SIMULATION_NOTE = (
    "Runs over is the simulated share of units on which the operator is not ready within the cycle time, with any"
    " overrun and copies allowed for. Unlike the margin, it follows the waits across the station."
)


def term_tables(view: PlanView) -> list[tuple[Table, str]]:
    """Those that have something to say, each with a note on how to read it."""
    pace = " ".join([PACE_NOTE, *[SIMULATION_NOTE] * view.plan.HasField("simulation")])
    own = [(table, "") for term in TERMS for table in term.tables(view.line, view.staffed)]
    return [(table, note) for table, note in [(_pace(view), pace), *own] if table.rows]


def _pace(view: PlanView) -> Table:
    line, staffed = view.line, view.staffed
    peaks = [max(operator.work.loads, key=lambda load: load.end) for operator in staffed]
    columns: dict[str, list[Cell]] = {}
    if any(operator.copies > 1 for operator in staffed):
        columns["Copies"] = [operator.copies for operator in staffed]
    if view.has_overrun:
        columns[with_unit("Average", line)] = [view.rounded(operator.work.average) for operator in staffed]
    extras = view.extras()
    if not (columns or extras or view.plan.HasField("simulation")):
        return Table("", [], [])
    columns[with_unit("Peak", line)] = [view.rounded(peak.end) for peak in peaks]
    if len(view.models) > 1:
        columns["On"] = [peak.model for peak in peaks]
    for field in extras:
        columns[with_unit(EXTRAS[field].title, line)] = [view.rounded(getattr(peak, field)) for peak in peaks]
    has_options = options_matter(view.plan)
    if has_options:
        columns["Runs over"] = [Share(operator.work.chance_at_take_rates) for operator in staffed]
    if view.plan.HasField("simulation"):
        columns["With every option" if has_options else "Runs over"] = [
            Share(operator.work.chance_of_running_over) for operator in staffed
        ]
    labels: list[Cell] = [operator.label for operator in staffed]
    return Table("Pace by operator", ["Operator", *columns], list(zip(labels, *columns.values(), strict=True)))

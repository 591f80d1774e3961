"""What a plant's terms add to a plan: each operator's pace and use of the limits, and where the tools stand."""

from collections import defaultdict

from taktline._station_names import station_label
from taktline.files.numbers import format_time
from taktline.report.tables import Cell, Share, Table, with_unit
from taktline.report.view import EXTRAS, PlanView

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
    return [
        (table, note) for table, note in ((_pace(view), pace), (_limits(view), ""), (_tools(view), "")) if table.rows
    ]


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
        columns[with_unit(EXTRAS[field], line)] = [view.rounded(getattr(peak, field)) for peak in peaks]
    if view.plan.HasField("simulation"):
        columns["Runs over"] = [Share(operator.work.chance_of_running_over) for operator in staffed]
    labels: list[Cell] = [operator.label for operator in staffed]
    return Table("Pace by operator", ["Operator", *columns], list(zip(labels, *columns.values(), strict=True)))


def _limits(view: PlanView) -> Table:
    limits = [rule.limit for rule in view.line.rules if rule.HasField("limit")]
    rows: list[list[Cell]] = [
        [operator.label, *(operator.work.uses.get(limit.name, 0) for limit in limits)]
        for operator in (view.staffed if limits else ())
    ]
    titles = [f"{limit.name} (at most {format_time(limit.amount)})" for limit in limits]
    return Table("Use of limits", ["Operator", *titles], rows)


def _tools(view: PlanView) -> Table:
    stations: dict[str, set[int]] = defaultdict(set)
    for task, operator in view.places.items():
        for tool in view.task(task).needs:
            stations[tool].add(operator.station)
    rules = sorted((rule.tool for rule in view.line.rules if rule.HasField("tool")), key=lambda tool: -tool.stations)
    allowed = {tool.name: tool.stations for tool in rules}
    rows: list[list[Cell]] = [
        [
            tool,
            ", ".join(station_label(view.line.station_names, number) for number in sorted(numbers)),
            len(numbers),
            allowed.get(tool),
        ]
        for tool, numbers in sorted(stations.items())
    ]
    return Table("Where tools stand", ["Tool", "At stations", "Needed", "Available"], rows)

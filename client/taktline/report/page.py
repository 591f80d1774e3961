"""Reports as one HTML file, with no script and nothing to fetch."""

from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from taktline.report import charts, headline, sweep_table, tables
from taktline.report.figures import explanation, has_overrun
from taktline.report.lettering import visible
from taktline.report.tables import Table, cell_text
from taktline.report.term_tables import term_tables
from taktline.report.view import EXTRAS, PlanView
from taktline.report.wording import describe_line, describe_terms, listing
from taktline.report.work_sheets import time_column_percent, work_sheet
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Evaluation
from taktline.v1.solving_pb2 import STATUS_INFEASIBLE, Result, SweepResult

# Beyond this many operators times models, the sections start folded.
_MOST_UNFOLDED = 100


def plan_page(line: Line, outcome: Result | Evaluation) -> str:
    view = PlanView(line, outcome)
    result = outcome if isinstance(outcome, Result) else Result()
    searched = any(point.HasField("best_fitness") for point in result.history)
    return render(
        "plan.html",
        line,
        kind="Line balance" if outcome is result else "Plan check",
        tone=tone_of(outcome),
        sentences=headline.sentences(line, outcome),
        one_per_line=bool(describe_terms(line, view.plan)),
        figures=headline.key_figures(line, outcome),
        model_figures=tables.model_figures(view),
        explanation=explanation(line, view.plan),
        term_tables=term_tables(view),
        mix=charts.mix_charts(view) if has_overrun(view.plan) else [],
        extras=listing([EXTRAS[field].lower() for field in extras]) if (extras := view.extras()) else "",
        findings=tables.findings(view, outcome),
        schedules={model: charts.gantt_charts(view, model) for model in view.models if view.operators},
        loads={model: charts.load_charts(view, model) for model in view.models},
        convergence=charts.convergence_chart(result, result.history) if searched else "",
        precedence=charts.precedence_charts(view),
        work_sheets=[work_sheet(view, operator) for operator in view.operators if operator.work.tasks],
        time_column_percent=time_column_percent(view),
        named=any(task.name for task in line.tasks),
        no_sharing=result.no_sharing,
        shared=any(station.shared for station in view.plan.stations),
        unfolded=len(view.operators) * len(view.models) <= _MOST_UNFOLDED,
    )


def sweep_page(line: Line, sweep: SweepResult) -> str:
    return render(
        "sweep.html",
        line,
        kind="Cycle time sweep",
        tone="good" if any(point.station_count for point in sweep.points) else "open",
        sentences=sweep_table.describe_sweep(line, sweep),
        explanation=explanation(line, *(point.plan for point in sweep.points)),
        chart=charts.sweep_chart(line, sweep),
        points=sweep_table.sweep_table(line, sweep),
        groups=[sweep_table.SHARING[side] for side in sweep_table.sides_of(sweep)],
        span=len(sweep_table.COLUMNS),
        conflicts=sweep_table.sweep_conflicts(line, sweep),
    )


def tone_of(outcome: Result | Evaluation) -> str:
    if isinstance(outcome, Evaluation):
        return "good" if outcome.valid else "bad" if outcome.violations else "open"
    return "good" if outcome.HasField("plan") else "bad" if outcome.status == STATUS_INFEASIBLE else "open"


def render(template: str, line: Line, **values: object) -> str:
    return _templates().get_template(template).render(line=line, about=describe_line(line), **values)


@cache
def _templates() -> Environment:
    environment = Environment(
        loader=PackageLoader("taktline.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: visible(value) if isinstance(value, str) and not isinstance(value, Markup) else value,
    )
    environment.filters |= {"cell": cell_text, "used_columns": _used_columns}
    return environment


def _used_columns(table: Table) -> dict[int, str]:
    """The columns that hold anything, each with the style that aligns it."""
    columns = {index: [row[index] for row in table.rows] for index in range(len(table.header))}
    return {
        index: "number" if any(isinstance(cell, int | float) for cell in cells) else "text"
        for index, cells in columns.items()
        if any(cell not in ("", None) for cell in cells)
    }

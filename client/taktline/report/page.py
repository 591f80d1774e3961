"""Reports as one HTML file, with no script and nothing to fetch."""

from collections.abc import Sequence
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from taktline._revisions import DRAFT
from taktline._terms import EXTRAS
from taktline.report import charts, headline, sweep_table, tables, team_sizes
from taktline.report.bottleneck import Bottleneck, bottleneck
from taktline.report.figures import explanation
from taktline.report.lettering import visible
from taktline.report.tables import Table, cell_text
from taktline.report.term_tables import term_tables
from taktline.report.view import PlanView
from taktline.report.who_does_what import who_does_what
from taktline.report.wording import account_of, count, describe_line, listing
from taktline.report.work_sheets import work_sheets
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Evaluation
from taktline.v1.solving_pb2 import STATUS_INFEASIBLE, Result, SweepResult

# Beyond this many operators times models, the sections start folded.
_MOST_UNFOLDED = 100
# Beyond this many tasks times models, a report draws only the bottleneck's surroundings.
_MOST_DRAWN = 6_000
_MOST_WORK_SHEETS = 100
_FEWEST_STATIONS_IN_OVERVIEW = 25


def plan_page(line: Line, outcome: Result | Evaluation, stamp: str = DRAFT, first: Sequence[Table] = ()) -> str:
    """The tables in `first` come before the plan."""
    view = PlanView(line, outcome, stamp)
    result = outcome if isinstance(outcome, Result) else Result()
    account, tightest, findings = account_of(line, outcome), bottleneck(view), tables.findings(view, outcome)
    searched = any(point.HasField("best_fitness") for point in result.history)
    whole = _drawn_size(view) <= _MOST_DRAWN
    drawn = drawn_part(view, tightest)
    models = view.models if drawn.staffed else []
    long = len(view.stations) >= _FEWEST_STATIONS_IN_OVERVIEW
    return render(
        "plan.html",
        line,
        kind="Line balance" if outcome is result else "Plan check",
        stamp=stamp,
        tone=tone_of(outcome),
        sentences=account.lead,
        one_per_line=len(account.lead) > 2,
        figures=headline.key_figures(line, outcome),
        first_findings=[*first, *(table for table in findings if table.title in tables.LEADING)],
        bottleneck=tightest,
        overview=charts.overview_chart(view, tightest.operator) if tightest and long else "",
        operator_count=view.plan.operator_count,
        who=who_does_what(view),
        is_broken=view.is_broken,
        proofs=account.proofs,
        model_figures=tables.model_figures(view),
        explanation=explanation(line, view.plan),
        other_findings=[table for table in findings if table.title not in tables.LEADING],
        excerpt="" if whole else describe_excerpt(drawn),
        mix=charts.mix_charts(drawn) if view.has_overrun and models else [],
        extras=listing([EXTRAS[field].title.lower() for field in extras]) if (extras := view.extras()) else "",
        loads={model: charts.load_charts(drawn, model) for model in models},
        schedules={model: charts.gantt_charts(drawn, model) for model in models},
        u_charts=charts.u_charts(drawn) if models else [],
        no_sharing=result.no_sharing,
        shared=any(station.shared for station in drawn.stations),
        unfolded=len(drawn.operators) * len(view.models) <= _MOST_UNFOLDED,
        term_tables=term_tables(view),
        work_sheets=list(work_sheets(view, outcome)) if whole and view.plan.operator_count <= _MOST_WORK_SHEETS else [],
        precedence=charts.precedence_charts(view) if whole else [],
        ending=account.ending,
        convergence=charts.convergence_chart(result, result.history) if searched else "",
    )


def drawn_part(view: PlanView, tightest: Bottleneck | None) -> PlanView:
    """The view itself, unless the line is too long to draw."""
    return view if _drawn_size(view) <= _MOST_DRAWN or not tightest else _surroundings(view, tightest)


def _drawn_size(view: PlanView) -> int:
    return sum(max(1, len(operator.work.tasks)) * operator.copies for operator in view.operators) * len(view.models)


def _surroundings(view: PlanView, tightest: Bottleneck) -> PlanView:
    """Up to three stations to each side. None at all if the bottleneck's own is too large to draw."""
    index = [station.number for station in view.stations].index(tightest.operator.station)
    excerpts = (view.excerpt(view.stations[max(0, index - reach) : index + reach + 1]) for reach in (3, 2, 1, 0))
    return next((excerpt for excerpt in excerpts if _drawn_size(excerpt) <= _MOST_DRAWN), view.excerpt([]))


def describe_excerpt(drawn: PlanView) -> str:
    if not drawn.stations:
        return ""
    stations = f"station{'s' * (len(drawn.stations) > 1)} {drawn.span(drawn.stations)}"
    return (
        f"For a line this long, the charts show only {stations}, at the bottleneck. The plan CSV has every start time."
    )


def work_sheets_page(line: Line, outcome: Result | Evaluation, stamp: str = DRAFT) -> str:
    view = PlanView(line, outcome, stamp)
    return render(
        "work_sheets.html",
        line,
        kind="Work sheets",
        stamp=stamp,
        tone=tone_of(outcome),
        sentences=[
            f"Work sheets for {count(view.plan.operator_count, 'operator')}",
            "Each prints on a page of its own.",
        ],
        work_sheets=work_sheets(view, outcome),
    )


def sweep_page(line: Line, sweep: SweepResult) -> str:
    if sweep.stations:
        return _teams_page(line, sweep)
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
        costs=sweep_table.sweep_costs(line, sweep),
        conflicts=sweep_table.sweep_conflicts(line, sweep),
    )


def _teams_page(line: Line, sweep: SweepResult) -> str:
    return render(
        "answer.html",
        line,
        kind=team_sizes.TITLE,
        tone="good" if team_sizes.planned(sweep) else "open",
        sentences=team_sizes.describe_teams(line, sweep),
        one_per_line=True,
        charts=charts.team_charts(line, sweep),
        tables=[team_sizes.team_table(line, sweep), *team_sizes.team_plans(line, sweep)],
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

"""Charts as SVG text. Each stands alone: it has its own legend and background, and no script, style sheet or id."""

from taktline.report.charts.convergence import convergence_chart
from taktline.report.charts.gantt import gantt_charts
from taktline.report.charts.loads import load_charts
from taktline.report.charts.mix import mix_charts
from taktline.report.charts.overview import overview_chart
from taktline.report.charts.precedence import precedence_charts
from taktline.report.charts.sweep import sweep_chart
from taktline.report.charts.team_sizes import team_charts
from taktline.report.charts.u_line import u_charts

__all__ = [
    "convergence_chart",
    "gantt_charts",
    "load_charts",
    "mix_charts",
    "overview_chart",
    "precedence_charts",
    "sweep_chart",
    "team_charts",
    "u_charts",
]

"""The spread of task times, for which a service level keeps a margin."""

from collections.abc import Iterator

from taktline._operators import operators_of
from taktline._terms.term import Extra, Feature, Flag, Term, TermColumn
from taktline._text import format_time
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Plan


def _fault(level: float) -> str:
    return "" if 50 <= level < 100 else f"write a percentage from 50 to below 100, such as 95, not {level:g}"


def options_matter(plan: Plan) -> bool:
    """Whether the chance of running over is another at the take rates, as far as it is shown."""
    simulation = plan.simulation
    real, fitted = (f"{chance:.1%}" for chance in (simulation.chance_at_take_rates, simulation.chance_of_running_over))
    return simulation.HasField("chance_at_take_rates") and real != fitted


class Spread(Term):
    features = (Feature("service_level", lambda line: line.HasField("service_level")),)
    columns = (
        TermColumn(
            role="std_dev",
            kind="time",
            words="std dev|stdev|std deviation|standard deviation|sigma|σ|time sd|time std dev|time stdev|"
            "time standard deviation|std dev time|std dev of time|standard deviation of time|"
            "standardabweichung|écart type|desviación estándar|desviación típica|desvio padrão|standart sapma|"
            "标准差|標準偏差|표준편차",
            title="Std dev",
            example="Std dev (s)",
            help=("Std dev", "The standard deviation of the task's time. It counts with --service-level."),
            flag="--service-level",
        ),
    )
    flags = (
        Flag(
            name="--service-level",
            keyword="service_level",
            kind="percent",
            feature="service_level",
            help="Keep a margin for the tasks' std_dev, such as for 95.",
            fault=_fault,
        ),
    )
    extras = (Extra("margin", "Margin", "#b4bcc4"),)

    def reading_notes(self, line: Line) -> Iterator[str]:
        has_level, varies = line.HasField("service_level"), any(task.std_dev for task in line.tasks)
        if has_level and not varies:
            yield "The service level has no effect, since no task has a std_dev."
        if varies and not has_level:
            yield "The standard deviations (std_dev) have no effect without --service-level."

    def conditions(self, line: Line, *, no_sharing: bool) -> Iterator[str]:
        if line.HasField("service_level"):
            yield f"a service level of {format_time(line.service_level)}%"

    def describe_plan(self, line: Line, plan: Plan) -> Iterator[str]:
        if not plan.HasField("simulation"):
            return
        simulation = plan.simulation
        field = "chance_at_take_rates" if options_matter(plan) else "chance_of_running_over"
        operator = max(operators_of(plan, line.station_names), key=lambda one: getattr(one.work, field))
        chance = getattr(operator.work, field)
        worst = f", most often at {operator.place} with {chance:.1%}" * bool(chance)
        yield (
            f"Of {simulation.samples:,} simulated units, {getattr(simulation, field):.1%} run over somewhere on"
            f" the line{worst} (sampling error: up to {100 * simulation.sampling_error:.1f} percentage points)."
        )
        if field == "chance_at_take_rates":
            yield f"That is at the take rates. With every option fitted, {simulation.chance_of_running_over:.1%} would."

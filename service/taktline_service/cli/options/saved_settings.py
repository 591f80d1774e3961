"""Joins a command's flags with the settings of a workbook or a report."""

from taktline._takt import with_units
from taktline.files.numbers import format_time
from taktline.files.own.settings import settings_of
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Assignment
from taktline.v1.solving_pb2 import SolveOptions, SolveRequest
from taktline_service.cli.views.terminal import say

# Each group says one thing together: what is asked, and when to stop. A flag for one replaces all.
_GROUPS = (("cycle_time", "takt", "stations"), ("time_limit_seconds", "generations"))
_ABOUT_ONE_SEARCH = (*_GROUPS[1], "goal", "seed", "algorithm", "paper_ga")
# What a sweep decides for itself. It takes any other setting, as a fact about the line.
_ABOUT_MOVES = ("max_moves", "renumber_stations")
_NOT_FOR_SWEEPS = (*_GROUPS[0], *_ABOUT_MOVES, *_ABOUT_ONE_SEARCH)


def with_saved(given: SolveOptions, saved: SolveOptions) -> SolveOptions:
    """The flags win. Says which saved settings apply, and which lapse without a flag of their own."""
    flags = {field.name for field, _ in given.ListFields()}
    partners = {name for group in _GROUPS if flags.intersection(group) for name in group} - flags
    options = _without(saved, *partners, *flags - {"paper_ga"})
    if text := _in_words(options):
        say(f"Settings from the file: {text}")
    if text := _in_words(_without(saved, *{field.name for field, _ in saved.ListFields()} - partners)):
        say(f"Not used, since the flags replace it: the file's {text}", style="yellow")
    options.MergeFrom(given)
    return options


def for_given_plan(line: Line, saved: SolveOptions | None, plan: Assignment, own: SolveOptions | None) -> SolveOptions:
    """The line's settings, with those that a plan's `own` file adds to how it is judged."""
    options = SolveOptions()
    options.CopyFrom(saved or SolveOptions())
    if plan.cycle_time:
        options.ClearField("takt")
    if own is None:
        return options
    if own.HasField("takt") and (any(model.demand_share for model in line.models) or not own.takt.units_from_demand):
        options.takt.CopyFrom(with_units(own.takt, line))
    options.no_sharing |= own.no_sharing
    if own.HasField("stations"):
        options.stations = own.stations
    return options


def for_sweep(saved: SolveOptions, *, compare_sharing: bool) -> SolveOptions:
    return _without(saved, *_NOT_FOR_SWEEPS, *["no_sharing"] * compare_sharing)


def for_trade_off(saved: SolveOptions) -> SolveOptions:
    return _without(saved, *_ABOUT_ONE_SEARCH, "max_moves")


def _without(options: SolveOptions, *names: str) -> SolveOptions:
    return SolveOptions(**{field.name: value for field, value in options.ListFields() if field.name not in names})


def _in_words(options: SolveOptions) -> str:
    unset = settings_of(SolveRequest())
    return ", ".join(
        f"{title.lower().removeprefix('takt: ')} {format_time(value) if isinstance(value, float) else value}"
        for title, setting in settings_of(SolveRequest(options=options)).items()
        if (value := setting.show()) != unset[title].show()
    )

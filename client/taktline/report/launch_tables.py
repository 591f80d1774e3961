"""A launch order in words and tables, the same in the terminal and in reports."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from taktline._operators import describe_place
from taktline.files.numbers import format_time
from taktline.report.tables import Cell, Table, with_unit
from taktline.report.wording import count, listing, time_with_unit
from taktline.v1.line_pb2 import Line
from taktline.v1.sequencing_pb2 import LaunchOrder, OperatorDrift, OverloadCause

_MOST_PLACES = 6


def leading(launch: LaunchOrder) -> LaunchOrder:
    """The order to show: the one at the options' take rates, if there is one."""
    return launch.at_take_rates if launch.HasField("at_take_rates") else launch


def explanation(launch: LaunchOrder) -> str:
    options = "each unit's own options" if leading(launch).units else "every option fitted"
    return (
        f"Overload is the work left to a helper when a unit leaves the station, at standard times with {options}."
        " Drift is how far past the cycle time an operator is still with a unit."
    )


def labels(launch: LaunchOrder) -> list[str]:
    """For each unit, such as 'EV', 'EV+towbar' or 'A17 (EV+towbar)'."""
    built = ((unit.id, "+".join([unit.model, *unit.options])) for unit in launch.units)
    return [f"{name} ({what})" if name else what for name, what in built] or launch.order[:]


def describe_launch_order(line: Line, launch: LaunchOrder) -> list[str]:
    """The answer first, then how good it is known to be, then where the overload comes from."""
    if launch.HasField("at_take_rates"):
        first, *others = describe_launch_order(line, launch.at_take_rates)
        worst_case = f"With every option on every unit, the overload would be {time_with_unit(line, launch.overload)}."
        return [f"At the options' take rates, {first[0].lower()}{first[1:]}", *others, worst_case]
    overload = f"an overload of {time_with_unit(line, launch.overload)}" if launch.overload else "no overload"
    units = listing([f"{number} {model}" for model, number in unit_counts(line, launch).items()])
    sentences = [
        f"{'The given' if launch.given else 'This'} order of {count(len(launch.order), 'unit')} has {overload}.",
        f"It launches {units} at a cycle time of {time_with_unit(line, launch.cycle_time)}"
        + (f", with an overrun of {format_time(line.overrun)}%." if line.overrun else ", with no overrun."),
    ]
    if launch.overload and launch.optimal:
        sentences.append("Proven: no order of these units has less on this plan.")
    elif 0 < launch.overload <= launch.even_spread_overload:
        bound = time_with_unit(line, launch.overload_lower_bound)
        sentences.append(
            f"Not proven the least{f': no order has less than {bound}' * bool(launch.overload_lower_bound)}."
        )
    if launch.even_spread_overload != launch.overload:
        even = time_with_unit(line, launch.even_spread_overload)
        sentences.append(f"Spreading the {'units' if launch.units else 'models'} evenly gives {even}.")
    if launch.overload:
        worst = max(launch.operators, key=lambda operator: operator.overload)
        sentences.append(f"The most is at {place(line, worst)}: {time_with_unit(line, worst.overload)}.")
    if launch.violations:
        sentences.append(f"The plan breaks {count(len(launch.violations), 'rule')}: {launch.violations[0].message}")
        sentences[-1] += ", and more." if launch.violations[1:] else "."
    return sentences + ["The search was stopped early."] * launch.interrupted


def unit_counts(line: Line, launch: LaunchOrder) -> dict[str, int]:
    """Of the models that are launched, in the line's order."""
    counts = Counter(launch.order)
    return {model.name: counts[model.name] for model in line.models if counts[model.name]} or dict(counts)


def place(line: Line, where: OperatorDrift | OverloadCause) -> str:
    return describe_place(line.station_names, where.station, where.side)


def drifts(launch: LaunchOrder, operator: OperatorDrift) -> list[float]:
    return [round(max(0, end - operator.copies * launch.cycle_time), 6) for end in operator.ends]


def drifting(launch: LaunchOrder) -> list[OperatorDrift]:
    return [operator for operator in launch.operators if operator.overload or any(drifts(launch, operator))]


def order_table(line: Line, launch: LaunchOrder) -> Table:
    columns = [operator.overloads[:] for operator in launch.operators]
    rows: list[list[Cell]] = [
        [unit + 1, model, round(unit * launch.cycle_time, 6), round(sum(column[unit] for column in columns), 6)]
        for unit, model in enumerate(launch.order)
    ]
    header = ["Unit", "Model", with_unit("Launch", line), with_unit("Overload", line)]
    for row, unit in zip(rows, launch.units, strict=False):
        row += [unit.id, ";".join(unit.options)]
    return Table("Launch order", header + ["Order", "Options"] * bool(launch.units), rows)


def operator_table(line: Line, launch: LaunchOrder) -> Table:
    """Those who drift, the most overloaded first."""
    rows: list[list[Cell]] = [
        [place(line, operator), operator.overload, sum(map(bool, operator.overloads)), max(drifts(launch, operator))]
        for operator in sorted(drifting(launch), key=lambda operator: -operator.overload)
    ]
    header = ["Operator", with_unit("Overload", line), "Units with overload", with_unit("Most drift", line)]
    return Table("Operators who drift", header, rows)


def cause_table(line: Line, launch: LaunchOrder) -> Table:
    rows: list[list[Cell]] = [
        [place(line, cause), _run(cause.models), _places(cause.units[:]), cause.overload] for cause in launch.causes
    ]
    header = ["Operator", "Run of models", "Ending at unit", with_unit("Overload", line)]
    return Table("Runs that cause overload", header, rows)


def _run(models: Sequence[str]) -> str:
    lengths = ((model, len(list(same))) for model, same in groupby(models))
    return ", then ".join(f"{length} {model}" if length > 1 else model for model, length in lengths)


def _places(units: Sequence[int]) -> str:
    more = len(units) - _MOST_PLACES
    return ", ".join(map(str, units[:_MOST_PLACES])) + f" and {more} more" * (more > 0)

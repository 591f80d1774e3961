"""A simulation in words and tables, the same in the terminal and in reports."""

import math
from collections.abc import Iterator

from taktline._station_names import station_label
from taktline._terms.costs import COST_TITLES, cost_cells, describe_cost, explain_costs
from taktline._text import Cell, Table, count, format_time, time_with_unit
from taktline.report.tables import Share, station_cell
from taktline.v1.line_pb2 import Line
from taktline.v1.simulating_pb2 import FLOW_UNPACED, Distribution, SimulatedOutput, StationShares

SHARES = ("working", "waiting", "blocked", "down")
EXPLANATION = (
    "The shares are of the operators' time. Working includes walks and set-ups. Waiting is for a unit, the end of the"
    " cycle or the other side. Blocked is done, but held up by another station. Down is during a repair."
)


def period_name(output: SimulatedOutput) -> str:
    return "day" if output.period.is_day else "shift"


def per_period(output: SimulatedOutput, throughput: float, digits: int = 3) -> float:
    """Units, to so many digits or to one decimal place."""
    units = throughput * output.period.length
    return round(units, max(1, digits - 1 - math.floor(math.log10(units)))) if units > 0 else 0


def meets_demand(output: SimulatedOutput) -> bool:
    return output.period.chance_of_meeting_demand >= 0.95


def describe_so_far(output: SimulatedOutput) -> str:
    low, high = (format_time(per_period(output, end)) for end in (output.throughput_low, output.throughput_high))
    return f"{output.elapsed_seconds:5.1f} s  {output.units:,.0f} units: from {low} to {high} a {period_name(output)}"


def describe_simulation(line: Line, output: SimulatedOutput) -> list[str]:
    """The planner's answer, then where the loss comes from."""
    if not output.units:
        return ["The simulation was stopped before it had an estimate."]
    cost = [f"It costs {describe_cost(output.cost)}. {explain_costs(line)}"] * output.HasField("cost")
    return [*_answer(output), *_losses(line, output), *_buffers(line, output), *cost, *_warnings(output)]


def describe_method(line: Line, output: SimulatedOutput) -> list[str]:
    """What was simulated, and how closely the answer is known."""
    if not output.units:
        return []
    name, low, high = period_name(output), output.throughput_low, output.throughput_high
    flow = "Unpaced" if output.flow == FLOW_UNPACED else f"Paced at {time_with_unit(line, output.cycle_time)}"
    law = Distribution.Name(output.distribution).removeprefix("DISTRIBUTION_").lower()
    times = law if law == "exponential" or any(task.std_dev for task in line.tasks) else "fixed"
    order = f", in a launch order of {count(len(output.order), 'unit')} that repeats" * (len(set(output.order)) > 1)
    ends = [format_time(per_period(output, end, 5)) for end in (low, high)]
    known = f"The 95% interval of the average is {ends[0]} to {ends[1]}" if low < high else "The average is exact"
    return [
        f"{flow}, with {times} task times{order}.",
        f"{known}, from {output.units:,.0f} units in {output.period.count:,} {name}s (seed {output.seed}).",
        *output.assumptions,
    ]


def station_table(line: Line, output: SimulatedOutput) -> Table:
    columns: dict[str, list[Cell]] = {
        "Station": [station_cell(line.station_names, each.station) for each in output.stations],
        **{name.title(): [Share(getattr(each, name)) for each in output.stations] for name in SHARES},
    }
    if any(each.stopping_line for each in output.stations):
        columns["Stops the line"] = [Share(each.stopping_line) for each in output.stations]
    if any(output.buffers):
        columns["Buffer after"] = [*output.buffers, None]
    if any(each.HasField("units_per_hour_saved") for each in output.stations):
        columns["Units for an hour less down"] = [_gain(each) for each in output.stations]
    return Table("Where the time goes", list(columns), list(zip(*columns.values(), strict=True)))


def buffer_table(output: SimulatedOutput) -> Table:
    rows: list[list[Cell]] = [
        [point.places, per_period(output, point.throughput), ",".join(map(str, point.buffers))]
        for point in output.buffer_curve
    ]
    header = ["Places", f"Units a {period_name(output)}", "After each station"]
    if output.HasField("cost"):
        header += COST_TITLES
        rows = [[*row, *cost_cells(point.cost)] for row, point in zip(rows, output.buffer_curve, strict=True)]
    return Table("Units by buffer places", header, rows)


def spread_table(output: SimulatedOutput) -> Table:
    rows: list[list[Cell]] = [[bar.low, bar.high, Share(bar.share)] for bar in output.period.spread]
    return Table(f"Spread of {period_name(output)}s", ["From units", "To units", "Share"], rows)


def _gain(shares: StationShares) -> float | None:
    gain = shares.units_per_hour_saved
    return round(gain, 0 if gain >= 10 else 2 if gain < 1 else 1) if shares.HasField("units_per_hour_saved") else None


def _answer(output: SimulatedOutput) -> Iterator[str]:
    period, name = output.period, period_name(output)
    average = f"{format_time(per_period(output, output.throughput))} units a {name} on average"
    if not period.HasField("bad"):
        yield f"{average}."
        yield f"Too few {name}s were simulated to tell a bad one."
        return
    yield f"{average}, and {period.bad} on a bad {name} (1 in 20)."
    chance = period.chance_of_meeting_demand
    shown = "over 99%" if 0.99 < chance < 1 else "under 1%" if 0 < chance < 0.01 else f"{chance:.0%}"
    what = (
        f"the demand of {period.demand}" if period.demand_given else f"the {period.demand} that the cycle time promises"
    )
    yield f"The chance of building {what} is {shown}."


def _losses(line: Line, output: SimulatedOutput) -> Iterator[str]:
    worst, stands = output.stations[output.bottleneck - 1], sum(each.stopping_line for each in output.stations)
    label = station_label(line.station_names, worst.station)
    if stands:
        yield f"The line stands for {_percent(stands)} of the time."
        yield f"The bottleneck is station {label}, which stops it for {_percent(worst.stopping_line)}."
    elif output.flow == FLOW_UNPACED:
        down = f" and is down for {_percent(worst.down)}" * bool(worst.down)
        yield f"The bottleneck is station {label}, which works for {_percent(worst.working)}{down} of the time."
    else:
        yield f"The line never stopped. The busiest station is {label}."
    best = max(output.stations, key=lambda each: each.units_per_hour_saved * each.down)
    for each in {each.station: each for each in (worst, best)}.values():
        if (gain := _gain(each)) is not None:
            where = station_label(line.station_names, each.station)
            yield f"An hour less of downtime at station {where} gives about {format_time(gain)} more units."


def _buffers(line: Line, output: SimulatedOutput) -> Iterator[str]:
    if len(curve := output.buffer_curve) > 1:
        gain = format_time(per_period(output, curve[-1].throughput - curve[0].throughput))
        places = (
            f"{places} after {station_label(line.station_names, number)}"
            for number, places in enumerate(output.buffers, 1)
            if places
        )
        yield f"The best found for {count(curve[-1].places, 'buffer place')}, by station: {', '.join(places)}."
        yield f"That gives {gain} more units a {period_name(output)} than no buffers."


def _warnings(output: SimulatedOutput) -> Iterator[str]:
    is_exact = output.throughput_low == output.throughput_high
    if is_exact and any(each.stopping_line for each in output.stations) and not output.order_overload:
        yield "Launched once on an empty line, this order has no overload: the stops come from repeating it."
    if output.violations:
        more = ", and more" * (len(output.violations) > 1)
        yield f"The plan breaks {count(len(output.violations), 'rule')}: {output.violations[0].message}{more}."
    if output.interrupted:
        yield f"The run was cut short{', before it was as precise as asked' * (not output.precise)}."


def _percent(share: float) -> str:
    return f"{share:.1%}" if share >= 0.0005 else "under 0.1%"

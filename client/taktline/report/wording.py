"""Lines, rules and results in plain words, the same in the terminal and in reports."""

from collections.abc import Sequence
from typing import NamedTuple

from taktline._station_names import line_after, station_label
from taktline._takt import describe_takt
from taktline.files.numbers import format_time
from taktline.report.figures import has_overrun, is_option, rounded, station_count, window
from taktline.report.proofs import Claim, claims
from taktline.report.renumbering import describe_renumbering
from taktline.v1 import solving_pb2 as solving
from taktline.v1.line_pb2 import SCOPE_OPERATOR, SIDE_LEFT, SIDE_RIGHT, Line, Rule
from taktline.v1.plan_pb2 import Evaluation, Plan
from taktline.v1.solving_pb2 import Result

SIDE_NAMES: dict[int, str] = {SIDE_LEFT: "left", SIDE_RIGHT: "right"}

_BEST = {
    solving.OBJECTIVE_CYCLE_TIME: ("shortest", "cycle time"),
    solving.OBJECTIVE_STATIONS: ("fewest", "station"),
    solving.OBJECTIVE_OPERATORS: ("fewest", "operator"),
    solving.OBJECTIVE_MOVES: ("fewest", "move"),
    solving.OBJECTIVE_SMOOTHNESS: ("most even", "load"),
}
_ENDINGS = {
    solving.STOP_REASON_PROVEN: "ended with a proof",
    solving.STOP_REASON_STALLED: "ended when smoothness stopped improving",
    solving.STOP_REASON_TIME_LIMIT: "reached its time limit",
    solving.STOP_REASON_GENERATION_LIMIT: "reached its last generation",
    solving.STOP_REASON_CANCELLED: "was stopped",
    solving.STOP_REASON_DEADLINE: "reached the call's deadline",
    solving.STOP_REASON_SHUTDOWN: "ended because the server shut down",
}


def count(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


def describe_line(line: Line) -> str:
    """Such as '58 tasks, two-sided, models EV and FV, 10 synchronous pairs'."""
    parts = [count(len(line.tasks), "task"), "two-sided" if line.two_sided else "one-sided"]
    if len(line.models) > 1:
        names = [model.name for model in line.models]
        names = [f'"{name}"' for name in names] if any("," in name for name in names) else names
        parts.append(f"models {listing(names)}")
    if line.sync_pairs:
        parts.append(count(len(line.sync_pairs), "synchronous pair"))
    if options := sum(map(is_option, line.tasks)):
        parts.append(count(options, "option"))
    return ", ".join(parts)


class Account(NamedTuple):
    """An outcome in sentences, in the order in which a planner asks."""

    # The answer, and then what else there is to say about the plan.
    lead: list[str]
    # How good the plan is known to be.
    proofs: list[str]
    # How the search ended.
    ending: list[str]


def describe_result(line: Line, result: Result, *, ended: bool = True) -> list[str]:
    """The answer first, then how good it is known to be, then how the search ended, if it has."""
    lead, proofs, ending = account_of(line, result)
    return [*lead, *proofs, *ending * ended]


def account_of(line: Line, outcome: Result | Evaluation) -> Account:
    if isinstance(outcome, Evaluation):
        return Account(describe_evaluation(line, outcome), [], [])
    ending = [_ending(outcome)] * (outcome.status != solving.STATUS_INFEASIBLE)
    if not outcome.HasField("plan"):
        return Account(_lead(line, outcome), [], ending)
    proofs = [*_proofs(line, outcome), *filter(None, [outcome.station_explanation.message])]
    return Account(_lead(line, outcome), proofs, ending)


def _lead(line: Line, result: Result) -> list[str]:
    if result.status == solving.STATUS_INFEASIBLE:
        cause = result.conflict.message.removesuffix(".")
        verdict = f"No plan exists{' without workstation sharing' * result.no_sharing}"
        return [
            f"{verdict}: {cause}." if cause else f"{verdict}.",
            *_minimality(result),
            *describe_takt(result.takt, line),
        ]
    if not result.HasField("plan"):
        return ["No plan was found, though one may exist.", *describe_takt(result.takt, line)]
    sharing = ", without workstation sharing" if result.no_sharing else ""
    answer = (
        f"{count(result.station_count, 'station')} and {count(result.operator_count, 'operator')}"
        f" at a cycle time of {time_with_unit(line, result.cycle_time)}{sharing}"
    )
    if solving.OBJECTIVE_MOVES in result.objectives:
        answer += f", with {count(len(result.moves), 'move')} from the starting plan"
    return [
        f"{answer}.",
        *describe_renumbering(line, result),
        *describe_takt(result.takt, line),
        *describe_terms(line_after(line, result), result.plan),
        *_overrun_cost(line, result),
    ]


def _minimality(result: Result) -> list[str]:
    if len(result.conflict.rule_indexes) < 2:
        return []
    if result.conflict.minimal:
        return ["Each of these rules is part of the conflict: without any one, a checked plan meets the others."]
    return ["It is not proven that each of these rules is part of the conflict."]


def _overrun_cost(line: Line, result: Result) -> list[str]:
    if not (cost := result.overrun_cost).order:
        return []
    units = count(len(cost.order), "unit")
    if not cost.overload:
        return [f"A launch order of {units} with no overload was found."]
    overload, bound = (time_with_unit(line, time) for time in (cost.overload, cost.overload_lower_bound))
    known = "the least possible" if overload == bound else f"lower bound {bound}; taktline sequence searches longer"
    return [f"The best launch order found for {units} leaves an overload of {overload} to helpers ({known})."]


def describe_evaluation(line: Line, evaluation: Evaluation) -> list[str]:
    """The verdict, then the plan's size."""
    plan = evaluation.plan
    verdict = ["The plan is valid."] if evaluation.valid else []
    if evaluation.violations:
        verdict.append(f"The plan breaks {count(len(evaluation.violations), 'rule')}.")
    if numbers := [station_label(line.station_names, number) for number in evaluation.undecided_stations]:
        named = numbers if len(numbers) <= 20 else [*numbers[:19], f"{len(numbers) - 19} more"]
        noun = "stations" if len(numbers) > 1 else "station"
        verdict += [
            f"Undecided: the plan may or may not fit at {noun} {listing(named)}.",
            "The search for sides and an order gave up there, and the schedule shows a try that does not fit."
            " Give the sides and positions to settle it.",
        ]
    return [
        *verdict,
        f"{count(station_count(plan), 'station')} and {count(plan.operator_count, 'operator')}"
        f" at a cycle time of {time_with_unit(line, plan.cycle_time)}.",
        *describe_takt(evaluation.takt, line),
        *describe_terms(line, plan),
    ]


def describe_terms(line: Line, plan: Plan) -> list[str]:
    """Which stations have copies, what the overrun costs, and how often the plan runs over."""
    sentences = []
    for copies in sorted({station.copies for station in plan.stations} - {0, 1}):
        numbers = [
            station_label(line.station_names, station.number) for station in plan.stations if station.copies == copies
        ]
        subject = f"Stations {listing(numbers)} are" if len(numbers) > 1 else f"Station {numbers[0]} is"
        sentences.append(f"{subject} {describe_copies(copies)}.")
    if sentences:
        sentences = [" ".join([*sentences, "Each copy counts, with its operators."])]
    if has_overrun(plan):
        sentences.append(_worst_peak(line, plan))
    if plan.HasField("simulation"):
        sentences.append(_running_over(line, plan))
    return sentences


def describe_copies(copies: int) -> str:
    return "built twice" if copies == 2 else f"built {copies} times"


def _worst_peak(line: Line, plan: Plan) -> str:
    station, side, load = max(
        ((station, side, load) for station in plan.stations for side in station.sides for load in side.loads),
        key=lambda found: found[2].end / (found[0].copies or 1),
    )
    copies = station.copies or 1
    past = round(load.end / (copies * plan.cycle_time) - 1, 9)
    if past <= 0:
        return "The overrun is not used: every operator ends within the cycle time on every model."
    peak, most = (time_with_unit(line, rounded(plan, time)) for time in (load.end, copies * window(line, plan)))
    where = describe_place(line.station_names, station.number, side.side)
    where += f" on {load.model}" * (len(plan.models) > 1)
    cycle = "the cycle time" if copies == 1 else f"its {copies} cycles"
    return f"The worst peak is {peak}, at {where}: {past:.1%} past {cycle}, in a window of {most}."


def _running_over(line: Line, plan: Plan) -> str:
    simulation = plan.simulation
    station, side = max(
        ((station, side) for station in plan.stations for side in station.sides),
        key=lambda found: found[1].chance_of_running_over,
    )
    where = describe_place(line.station_names, station.number, side.side)
    worst = f", most often at {where} with {side.chance_of_running_over:.1%}"
    return (
        f"Of {simulation.samples:,} simulated units, {simulation.chance_of_running_over:.1%} run over somewhere on the"
        f" line{worst * bool(side.chance_of_running_over)}"
        f" (sampling error: up to {100 * simulation.sampling_error:.1f} percentage points)."
    )


def describe_place(names: Sequence[str], station: int, side: int) -> str:
    """Such as 'station 3 left'."""
    return f"station {station_label(names, station)} {SIDE_NAMES.get(side, '')}".rstrip()


def describe_rule(rule: Rule, names: Sequence[str]) -> str:
    match rule.WhichOneof("kind"):
        case "pin":
            pin = rule.pin
            side = f"the {SIDE_NAMES.get(pin.side)} side"
            return (
                f"task {pin.task} is pinned to {describe_place(names, pin.station, pin.side) if pin.station else side}"
            )
        case "station_range":
            first, last = station_label(names, rule.station_range.first_station or 1), rule.station_range.last_station
            stations = f"stations {first} to {station_label(names, last)}" if last else f"station {first} or later"
            return f"task {rule.station_range.task} is limited to {stations}"
        case "together" | "apart" as kind:
            group, verb = (rule.together, "must") if kind == "together" else (rule.apart, "must not")
            shared = "an operator" if group.scope == SCOPE_OPERATOR else "a station"
            return f"tasks {listing(list(group.tasks))} {verb} share {shared}"
        case "closed_side":
            return f"{describe_place(names, rule.closed_side.station, rule.closed_side.side)} is closed"
        case "limit":
            return f"an operator's tasks use at most {format_time(rule.limit.amount)} of {rule.limit.name}"
        case "tool":
            return f"the tasks that need {rule.tool.name} are at {count(rule.tool.stations, 'station')} at most"
        case "max_stations":
            return f"the line has room for {count(rule.max_stations, 'station')} at most"
        case "features":
            return f"the line relies on {listing(list(rule.features.names))}, not all of which this release can show"
    return "a rule of a later release, which this one cannot show"


def describe_claim(claim: Claim) -> str:
    """A remark beside the objective's value, such as 'proven the fewest among plans with this few moves'."""
    if claim.proven:
        return f"proven the {_BEST[claim.objective][0]}{among(claim)}"
    return f"lower bound {format_time(claim.bound)}{among(claim)}" if claim.bound else ""


def among(claim: Claim) -> str:
    """Such as ' among plans with this few stations and at most 3 moves', or nothing."""
    counted = [f"{_BEST[tie][1]}s" for tie in claim.ties if tie != solving.OBJECTIVE_CYCLE_TIME]
    parts = ["this cycle time"] * (solving.OBJECTIVE_CYCLE_TIME in claim.ties)
    parts += [f"this few {listing(counted)}"] if counted else []
    parts += [f"at most {count(most, _BEST[capped][1])}" for capped, most in claim.caps.items()]
    return f" among plans with {listing(parts)}" if parts else ""


def _proofs(line: Line, result: Result) -> list[str]:
    known, sentences = claims(result), []
    if proven := [f"{_best(claim)}{among(claim)}" for claim in known if claim.proven]:
        sentences.append(f"Proven: {'; '.join(proven)}.")
    sentences += [f"Not proven: {_best(claim)}{_bound(line, claim)}." for claim in known if not claim.proven]
    conditions = ["at this cycle time"] * (solving.OBJECTIVE_CYCLE_TIME not in result.objectives)
    if result.cycle_time_step:
        conditions.append(f"for cycle times in steps of {time_with_unit(line, result.cycle_time_step)}")
    conditions += line_conditions(line, no_sharing=result.no_sharing)
    if conditions and any(claim.proven or claim.bound for claim in known):
        sentences.append(f"Proofs and bounds hold {listing(conditions)}.")
    if len(known) > 1 and known[0].objective == solving.OBJECTIVE_MOVES and result.station_count > 1:
        sentences.append("Moves rank first here, so a plan with more moves may have fewer stations.")
    return sentences


def line_conditions(line: Line, *, no_sharing: bool = False) -> list[str]:
    """What every proof about the line assumes, such as 'under the plant rules' and 'with walking and set-ups'."""
    overrun = bool(line.overrun) and not no_sharing
    in_force = {
        f"an overrun of {format_time(line.overrun)}% at this demand": overrun,
        "the options' take rates": overrun and any(map(is_option, line.tasks)),
        "parallel benches": line.parallel or any(task.benches > 1 for task in line.tasks),
        "walking": bool(line.walks),
        "set-ups": bool(line.set_ups),
        f"a service level of {format_time(line.service_level)}%": line.HasField("service_level"),
    }
    conditions = ["under the plant rules"] * bool(line.rules) + ["without workstation sharing"] * no_sharing
    terms = [term for term, holds in in_force.items() if holds]
    return [*conditions, f"with {listing(terms)}"] if terms else conditions


def _best(claim: Claim) -> str:
    best, noun = _BEST[claim.objective]
    return f"the {best} {noun}{'s' * (claim.objective != solving.OBJECTIVE_CYCLE_TIME)}"


def _bound(line: Line, claim: Claim) -> str:
    if not claim.bound:
        return ""
    if claim.objective == solving.OBJECTIVE_CYCLE_TIME:
        return f" (no cycle time below {time_with_unit(line, claim.bound)} is possible{among(claim)})"
    return f" (it takes at least {format_time(claim.bound)}{among(claim)})"


def describe_ending(reason: solving.StopReason) -> str:
    return _ENDINGS.get(reason, "was cut off")


def _ending(result: Result) -> str:
    details = [f"{result.history[-1].elapsed_seconds:.1f} s"] if result.history else []
    if result.threads:
        details += [f"seed {result.seed}", count(result.threads, "thread")]
    ending = describe_ending(result.stop_reason)
    return f"The search {ending} ({', '.join(details)})." if details else f"The search {ending}."


def time_with_unit(line: Line, time: float) -> str:
    return f"{format_time(time)} {line.time_unit}".rstrip()


def listing(words: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))

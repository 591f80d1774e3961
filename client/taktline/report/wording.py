"""Lines, rules and results in plain words, the same in the terminal and in reports."""

from collections.abc import Sequence
from typing import NamedTuple

from taktline._guesses import guesses_of
from taktline._operators import SIDE_NAMES, describe_place
from taktline._station_names import line_after, station_label
from taktline._takt import describe_takt
from taktline._terms import AMOUNT_RULES, TERMS
from taktline._terms.equipment import SLOWER, describe_allowed, describe_failures, describe_fixed_tool
from taktline._text import count as count
from taktline._text import listed
from taktline._text import listing as listing
from taktline._text import time_with_unit as time_with_unit
from taktline.files.numbers import format_time
from taktline.report.changeover_tables import describe_changeover
from taktline.report.figures import station_count
from taktline.report.proofs import Claim, claims
from taktline.report.renumbering import describe_renumbering
from taktline.v1 import solving_pb2 as solving
from taktline.v1.line_pb2 import SCOPE_OPERATOR, Line, Rule, Takt
from taktline.v1.plan_pb2 import Evaluation, Plan
from taktline.v1.solving_pb2 import Result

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


def describe_line(line: Line) -> str:
    """Such as '58 tasks, two-sided, models EV and FV, 10 synchronous pairs'."""
    parts = [count(len(line.tasks), "task"), "two-sided" if line.two_sided else "one-sided"]
    if len(line.models) > 1:
        names = [model.name for model in line.models]
        names = [f'"{name}"' for name in names] if any("," in name for name in names) else names
        parts.append(f"models {listing(names)}")
    if line.sync_pairs:
        parts.append(count(len(line.sync_pairs), "synchronous pair"))
    parts += [part for term in TERMS for part in term.describe_line(line)]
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
    lead = _with_guesses(_lead(line, outcome), line, outcome.takt)
    ending = [_ending(outcome)] * (outcome.status != solving.STATUS_INFEASIBLE)
    if not outcome.HasField("plan"):
        return Account(lead, [], ending)
    proofs = [*_proofs(line, outcome), *filter(None, [outcome.station_explanation.message])]
    return Account(lead, proofs, ending)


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
        slower = [SLOWER] * bool(describe_failures(line) and solving.OBJECTIVE_CYCLE_TIME not in result.objectives)
        return ["No plan was found, though one may exist.", *slower, *describe_takt(result.takt, line)]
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
        *(describe_changeover(result.changeover_list) if result.HasField("changeover_list") else ()),
        *describe_takt(result.takt, line),
        *describe_terms(line_after(line, result), result.plan),
        *(sentence for term in TERMS for sentence in term.describe_result(line, result)),
        *_output_choice(result),
    ]


def _output_choice(result: Result) -> list[str]:
    if not (choice := result.output_choice).plans_simulated:
        return []
    if choice.never_stops:
        return ["It was chosen for output: a paced line never stopped in its simulation."]
    pace, first = (f"{rate * result.cycle_time:.2%}" for rate in (choice.throughput, choice.first_throughput))
    return [
        f"It was chosen for output among {count(choice.plans_simulated, 'simulated plan')}: a paced line builds {pace}"
        f" of what the cycle time promises, against {first} for the first. A better one may exist."
    ]


def _minimality(result: Result) -> list[str]:
    if len(result.conflict.rule_indexes) < 2:
        return []
    if result.conflict.minimal:
        return ["Each of these rules is part of the conflict: without any one, a checked plan meets the others."]
    return ["It is not proven that each of these rules is part of the conflict."]


def describe_evaluation(line: Line, evaluation: Evaluation) -> list[str]:
    """The verdict, then the plan's size."""
    plan = evaluation.plan
    verdict = ["The plan is valid."] if evaluation.valid else []
    if evaluation.violations:
        verdict.append(f"The plan breaks {count(len(evaluation.violations), 'rule')}.")
    retimed = f"task{'s' * (len(evaluation.retimed) > 1)} {listed(evaluation.retimed, 30)}" * bool(evaluation.retimed)
    if numbers := [station_label(line.station_names, number) for number in evaluation.undecided_stations]:
        named = numbers if len(numbers) <= 20 else [*numbers[:19], f"{len(numbers) - 19} more"]
        noun = "stations" if len(numbers) > 1 else "station"
        verdict += [
            f"Undecided: the plan may or may not fit at {noun} {listing(named)}.",
            "The search for sides and an order gave up there, and the schedule shows a try that does not fit."
            " Give the sides and positions to settle it.",
        ]
    sentences = [
        *verdict,
        *[f"The plan was made for other times of {retimed}, so its start times are worked out again."] * bool(retimed),
        f"{count(station_count(plan), 'station')} and {count(plan.operator_count, 'operator')}"
        f" at a cycle time of {time_with_unit(line, plan.cycle_time)}.",
        *describe_takt(evaluation.takt, line),
        *describe_terms(line, plan),
    ]
    return _with_guesses(sentences, line, evaluation.takt)


def _with_guesses(sentences: list[str], line: Line, takt: Takt) -> list[str]:
    """They come right after the answer."""
    return [sentences[0], *guesses_of(line, takt), *sentences[1:]]


def describe_terms(line: Line, plan: Plan) -> list[str]:
    sizes = [sentence for term in TERMS for sentence in term.describe_size(line, plan)]
    return sizes + [sentence for term in TERMS for sentence in term.describe_plan(line, plan)]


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
        case str() as kind if kind in AMOUNT_RULES:
            return AMOUNT_RULES[kind].describe(*AMOUNT_RULES[kind].held(rule))
        case "allowed_stations":
            return describe_allowed(rule.allowed_stations, names)
        case "fixed_tool":
            return describe_fixed_tool(rule.fixed_tool, names)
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
    conditions = ["under the plant rules"] * bool(line.rules) + ["without workstation sharing"] * no_sharing
    terms = [text for term in TERMS for text in term.conditions(line, no_sharing=no_sharing)]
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
    if result.HasField("output_choice") and result.stop_reason == solving.STOP_REASON_STALLED:
        return "The search ended when output stopped improving."
    details = [f"{result.history[-1].elapsed_seconds:.1f} s"] if result.history else []
    if result.threads:
        details += [f"seed {result.seed}", count(result.threads, "thread")]
    ending = describe_ending(result.stop_reason)
    return f"The search {ending} ({', '.join(details)})." if details else f"The search {ending}."

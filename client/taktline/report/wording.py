"""Lines, rules and results in plain words, the same in the terminal and in reports."""

from taktline.files.numbers import format_time
from taktline.report.proofs import Claim, claims
from taktline.v1 import solving_pb2 as solving
from taktline.v1.line_pb2 import SCOPE_OPERATOR, SIDE_LEFT, SIDE_RIGHT, Line, Rule
from taktline.v1.plan_pb2 import Evaluation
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
        parts.append(f"models {listing([model.name for model in line.models])}")
    if line.sync_pairs:
        parts.append(count(len(line.sync_pairs), "synchronous pair"))
    return ", ".join(parts)


def describe_result(line: Line, result: Result, *, ended: bool = True) -> list[str]:
    """The answer first, then how good it is known to be, then how the search ended, if it has."""
    ending = [_ending(result)] if ended else []
    if result.status == solving.STATUS_INFEASIBLE:
        cause = result.conflict.message.removesuffix(".")
        verdict = f"No plan exists{' without workstation sharing' * result.no_sharing}"
        return [f"{verdict}: {cause}." if cause else f"{verdict}."]
    if not result.HasField("plan"):
        return ["No plan was found, though one may exist.", *ending]
    sharing = ", without workstation sharing" if result.no_sharing else ""
    answer = (
        f"{count(result.station_count, 'station')} and {count(result.operator_count, 'operator')}"
        f" at a cycle time of {time_with_unit(line, result.cycle_time)}{sharing}"
    )
    if solving.OBJECTIVE_MOVES in result.objectives:
        answer += f", with {count(len(result.moves), 'move')} from the starting plan"
    return [f"{answer}.", *_proofs(line, result), *ending]


def describe_evaluation(line: Line, evaluation: Evaluation) -> list[str]:
    """The verdict, then the plan's size."""
    plan = evaluation.plan
    verdict = ["The plan is valid."] if evaluation.valid else []
    if evaluation.violations:
        verdict.append(f"The plan breaks {count(len(evaluation.violations), 'rule')}.")
    if numbers := [str(number) for number in evaluation.undecided_stations]:
        named = numbers if len(numbers) <= 20 else [*numbers[:19], f"{len(numbers) - 19} more"]
        noun = "stations" if len(numbers) > 1 else "station"
        verdict += [
            f"Undecided: the plan may or may not fit at {noun} {listing(named)}.",
            "The search for sides and an order gave up there, and the schedule shows a try that does not fit."
            " Give the sides and positions to settle it.",
        ]
    return [
        *verdict,
        f"{count(len(plan.stations), 'station')} and {count(plan.operator_count, 'operator')}"
        f" at a cycle time of {time_with_unit(line, plan.cycle_time)}.",
    ]


def describe_place(station: int, side: int) -> str:
    """Such as 'station 3 left'."""
    return f"station {station} {SIDE_NAMES.get(side, '')}".rstrip()


def describe_rule(rule: Rule) -> str:
    match rule.WhichOneof("kind"):
        case "pin":
            pin = rule.pin
            place = describe_place(pin.station, pin.side) if pin.station else f"the {SIDE_NAMES.get(pin.side)} side"
            return f"task {pin.task} is pinned to {place}"
        case "station_range":
            first, last = rule.station_range.first_station or 1, rule.station_range.last_station
            stations = f"stations {first} to {last}" if last else f"station {first} or later"
            return f"task {rule.station_range.task} is limited to {stations}"
        case "together" | "apart" as kind:
            group, verb = (rule.together, "must") if kind == "together" else (rule.apart, "must not")
            shared = "an operator" if group.scope == SCOPE_OPERATOR else "a station"
            return f"tasks {listing(list(group.tasks))} {verb} share {shared}"
        case "closed_side":
            return f"{describe_place(rule.closed_side.station, rule.closed_side.side)} is closed"
    return f"the line has room for {count(rule.max_stations, 'station')} at most"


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
    conditions += ["under the plant rules"] * bool(line.rules) + ["without workstation sharing"] * result.no_sharing
    if conditions and any(claim.proven or claim.bound for claim in known):
        sentences.append(f"Proofs and bounds hold {listing(conditions)}.")
    if len(known) > 1 and known[0].objective == solving.OBJECTIVE_MOVES and result.station_count > 1:
        sentences.append("Moves rank first here, so a plan with more moves may have fewer stations.")
    return sentences


def _best(claim: Claim) -> str:
    best, noun = _BEST[claim.objective]
    return f"the {best} {noun}{'s' * (claim.objective != solving.OBJECTIVE_CYCLE_TIME)}"


def _bound(line: Line, claim: Claim) -> str:
    if not claim.bound:
        return ""
    if claim.objective == solving.OBJECTIVE_CYCLE_TIME:
        return f" (no cycle time below {time_with_unit(line, claim.bound)} is possible{among(claim)})"
    return f" (it takes at least {format_time(claim.bound)}{among(claim)})"


def _ending(result: Result) -> str:
    details = [f"{result.history[-1].elapsed_seconds:.1f} s"] if result.history else []
    if result.threads:
        details += [f"seed {result.seed}", count(result.threads, "thread")]
    ending = _ENDINGS.get(result.stop_reason, "was cut off")
    return f"The search {ending} ({', '.join(details)})." if details else f"The search {ending}."


def time_with_unit(line: Line, time: float) -> str:
    return f"{format_time(time)} {line.time_unit}".rstrip()


def listing(words: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))

"""Lines, rules and results in plain words, the same in the terminal and in reports."""

from taktline.files.numbers import format_time
from taktline.v1 import solving_pb2 as solving
from taktline.v1.line_pb2 import SCOPE_OPERATOR, SIDE_LEFT, SIDE_RIGHT, Line, Rule
from taktline.v1.plan_pb2 import Evaluation
from taktline.v1.solving_pb2 import Result

SIDE_NAMES: dict[int, str] = {SIDE_LEFT: "left", SIDE_RIGHT: "right"}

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


def describe_result(line: Line, result: Result) -> list[str]:
    """The answer first, then how good it is known to be, then how the search ended."""
    if result.status == solving.STATUS_INFEASIBLE:
        cause = result.conflict.message.removesuffix(".")
        return [f"No plan exists: {cause}." if cause else "No plan exists."]
    if not result.HasField("plan"):
        return ["No plan was found, though one may exist.", _ending(result)]
    sharing = ", without workstation sharing" if result.no_sharing else ""
    answer = (
        f"{count(result.station_count, 'station')} and {count(result.operator_count, 'operator')}"
        f" at a cycle time of {time_with_unit(line, result.cycle_time)}{sharing}."
    )
    if solving.OBJECTIVE_MOVES in result.objectives:
        answer += f" {count(len(result.moves), 'move')} from the starting plan."
    return [answer, *_proofs(line, result), _ending(result)]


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


def _proofs(line: Line, result: Result) -> list[str]:
    # Each objective's best value by name, and the bound that holds while it is unproven.
    claims = {
        solving.OBJECTIVE_CYCLE_TIME: (
            "the shortest cycle time",
            f"no cycle time below {time_with_unit(line, result.cycle_time_lower_bound)} is possible",
        ),
        solving.OBJECTIVE_STATIONS: ("the fewest stations", f"it takes at least {result.station_lower_bound}"),
        solving.OBJECTIVE_OPERATORS: ("the fewest operators", f"it takes at least {result.operator_lower_bound}"),
        solving.OBJECTIVE_MOVES: ("the fewest moves", f"it takes at least {result.move_lower_bound}"),
        solving.OBJECTIVE_SMOOTHNESS: ("the most even loads", ""),
    }
    sentences = []
    if result.proven:
        sentences.append(f"Proven: {listing([claims[objective][0] for objective in result.proven])}.")
    # Later bounds hold only for plans that tie in the first open objective, so quoting them would mislead.
    if still_open := [objective for objective in result.objectives if objective not in result.proven]:
        claim, bound = claims[still_open[0]]
        sentences.append(f"Not proven: {claim} ({bound})." if bound else f"Not proven: {claim}.")
    return sentences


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

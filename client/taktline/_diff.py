"""The one diff behind the command, the API, the page and a line's history: see `Diff` in diff.proto."""

from collections.abc import Iterator
from itertools import islice
from os import PathLike

from taktline._changes.changeover_list import changeover_list
from taktline._changes.fields import Comparison, Difference, in_words
from taktline._changes.lines import LinePair
from taktline._changes.plans import PlanPair
from taktline._features import unmark
from taktline._requests import assignment_of
from taktline.files import LineFile, Upload, read_line_file
from taktline.report.wording import describe_rule
from taktline.v1.diff_pb2 import Change, Diff, Snapshot
from taktline.v1.revisions_pb2 import Revision
from taktline.v1.scenarios_pb2 import Scenario
from taktline.v1.solving_pb2 import SolveRequest

Comparable = Snapshot | Scenario | Revision | SolveRequest | LineFile | Upload | str | PathLike[str]

MOST_CHANGES = 100_000


def diff(old: Comparable, new: Comparable) -> Diff:
    """Every difference between two states of a line: in its tasks, rules, terms, settings, plan and locks.

    Each is a saved workbook or report, any other file that `read_line` takes, or a message. Of a `SolveRequest` the
    starting plan is compared, and so it is of a `Scenario` that has no other. It needs no server.
    """
    one, other = snapshot_of(old), snapshot_of(new)
    for snapshot in (one, other):
        snapshot.line.ClearField("guesses")  # They tell how a line was read, and nothing of what it is.
    lines = LinePair(one.line, other.line)
    plans = PlanPair((one.line, other.line), one.plan, other.plan)
    differences = _differences(lines, plans, one, other)
    found = Diff(added=lines.added, dropped=lines.dropped, retimed=lines.retimed, moved=plans.moved)
    found.changes.extend(map(_change, islice(differences, MOST_CHANGES)))
    found.omitted_changes = sum(1 for _ in differences)
    if plans.old and plans.new:
        all_sheets = lines.changes_all_sheets or one.plan.cycle_time != other.plan.cycle_time
        found.changeover_list.CopyFrom(changeover_list(lines, plans, all_sheets=all_sheets))
    return found


def snapshot_of(source: Comparable) -> Snapshot:
    """A copy, in which the line, the options and the plan are all set."""
    if isinstance(source, str | PathLike | Upload):
        source = read_line_file(source)
    snapshot = Snapshot(line={}, options={}, plan={})
    if isinstance(source, Scenario | Revision):
        snapshot = snapshot_of(source.request)
        snapshot.locks.extend(source.locks)
        if source.plan.stations:
            snapshot.plan.CopyFrom(assignment_of(source.plan))
    elif isinstance(source, SolveRequest | LineFile):
        snapshot.MergeFrom(Snapshot(line=source.line, options=source.options, plan=source.starting_plan))
    elif isinstance(source, Snapshot):
        snapshot.MergeFrom(source)
    else:
        raise TypeError(
            f"expected a path, a Snapshot, a Scenario, a Revision or a SolveRequest, not {type(source).__name__}"
        )
    unmark(snapshot.line)
    snapshot.line.ClearField("based_on")  # It tells where the line came from, and nothing of what it is.
    return snapshot


def _differences(lines: LinePair, plans: PlanPair, old: Snapshot, new: Snapshot) -> Iterator[Difference]:
    special = {**lines.comparison.special, "Assignment.placements": lambda *_: plans.differences(set(lines.retimed))}
    wording = {
        "Task": lambda task, _: in_words(task, "id"),
        "SyncPair": lambda pair, _: f"{pair.first} and {pair.second}",
        "Rule": lambda rule, is_new: describe_rule(rule, (new if is_new else old).line.station_names),
    }
    said: set[str] = set()
    for found in Comparison(special, wording).differences(old, new):
        # The line, the options and the plan each hold the cycle time, and the first two the stations.
        if found.sentence not in said:
            yield found
        if found.subject in (("cycle time",), ("stations",)):
            said.add(found.sentence)


def _change(found: Difference) -> Change:
    subject, message = (text[0].upper() + text[1:] for text in (": ".join(found.subject), found.sentence))
    return Change(path=found.path, subject=subject, before=found.before, after=found.after, message=message)

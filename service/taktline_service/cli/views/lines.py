"""Shared lines and their revisions in the terminal."""

from collections.abc import Sequence
from datetime import UTC

from rich.padding import Padding

from taktline._revisions import describe_approval, describe_proposal
from taktline._text import count
from taktline.v1.revisions_pb2 import Revision, RevisionState, Right, SharedLine
from taktline_service.cli.views.tables import new_table
from taktline_service.cli.views.terminal import literal, print_sentence, say, stdout

_MOST_VIOLATIONS = 5


def print_lines(lines: Sequence[SharedLine]) -> None:
    if not lines:
        say("There are no lines that you may read.")
        return
    table = new_table(["Line", "In force", "Latest", "Proposed", "Your rights"])
    for line in lines:
        rights = ", ".join(Right.Name(right).removeprefix("RIGHT_").lower() for right in line.rights)
        proposed = f"{line.update_time.ToDatetime(UTC).astimezone():%Y-%m-%d %H:%M}"
        table.add_row(
            literal(line.name), str(line.in_force_number or "none"), str(line.latest_number), proposed, rights
        )
    stdout.print(table)


def print_revision(revision: Revision) -> None:
    state = RevisionState.Name(revision.state).removeprefix("REVISION_STATE_").replace("_", " ").lower()
    print_sentence(f"{revision.name}, revision {revision.number}: {state}", style="bold")
    proposed = describe_proposal(revision)
    details = [f"{count(revision.station_count, 'station')}, {proposed}"]
    if revision.HasField("approval"):
        details.append(f"A{describe_approval(revision.approval)[1:]}")
    elif not revision.evaluation.valid:
        details.append("It cannot be approved, since its plan breaks a rule or is not known to fit")
        details += [f"! {each.message}" for each in revision.evaluation.violations[:_MOST_VIOLATIONS]]
    details += [f"Note: {line}" for line in revision.note.splitlines() if line]
    details += [f"Goes back to revision {revision.restored_number}"] * bool(revision.restored_number)
    details += [f"- {change}" for change in revision.changes]
    if left_out := revision.change_count - len(revision.changes):
        details.append(f"- and {left_out:,} more, which `taktline diff` shows for the two revisions' workbooks")
    details += ["No change from the revision before"] * (revision.number > 1 and not revision.change_count)
    for detail in details:
        if stdout.is_terminal:
            stdout.print(Padding(literal(detail), (0, 0, 0, 2), expand=False))
        else:
            print_sentence(f"  {detail}")

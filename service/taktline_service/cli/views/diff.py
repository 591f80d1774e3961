"""Prints the differences between two states of a line."""

from taktline._text import count
from taktline.report.changeover_tables import describe_changeover
from taktline.v1.diff_pb2 import Diff
from taktline_service.cli.views.changes import print_changeover_list
from taktline_service.cli.views.terminal import print_sentence, stdout


def print_diff(diff: Diff) -> None:
    if not diff.changes:
        print_sentence("No differences.", "bold")
        return
    lists = {"added": diff.added, "dropped": diff.dropped, "retimed": diff.retimed, "moved": diff.moved}
    tasks = ", ".join(f"{len(tasks)} {what}" for what, tasks in lists.items())
    print_sentence(f"{count(len(diff.changes) + diff.omitted_changes, 'difference')}. Tasks: {tasks}.", "bold")
    for change in diff.changes:
        print_sentence(f"- {change.message}")
    if diff.omitted_changes:
        print_sentence(f"- and {diff.omitted_changes:,} more")
    if diff.HasField("changeover_list"):
        print_changeover_list(diff.changeover_list)
        stdout.print()
        for sentence in describe_changeover(diff.changeover_list):
            print_sentence(sentence)

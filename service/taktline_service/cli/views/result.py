"""Prints a result for people: the answer and the plan, then its figures, what is proven and how the search ended."""

from taktline.report.view import PlanView
from taktline.report.wording import account_of
from taktline.v1.line_pb2 import Line
from taktline.v1.solving_pb2 import Result
from taktline_service.cli.views.changes import print_changes
from taktline_service.cli.views.plan import print_figures, print_plan
from taktline_service.cli.views.terminal import print_sentence, stdout


def print_result(line: Line, result: Result, *, ended: bool = True) -> None:
    lead, proofs, ending = account_of(line, result)
    for index, sentence in enumerate(lead):
        print_sentence(sentence, None if index else "bold")
    if result.HasField("plan"):
        view = PlanView(line, result)
        print_plan(view)
        print_changes(line, result)
        print_figures(view)
        stdout.print()
    for sentence in [*proofs, *ending * ended]:
        print_sentence(sentence)

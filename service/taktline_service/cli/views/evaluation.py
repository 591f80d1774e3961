"""Prints a checked plan: the verdict, each broken rule, then the stations and the figures."""

from taktline.report.view import PlanView
from taktline.report.wording import describe_evaluation
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Evaluation
from taktline_service.cli.views.plan import print_figures, print_plan
from taktline_service.cli.views.terminal import print_sentence


def print_evaluation(line: Line, evaluation: Evaluation) -> None:
    verdict, *details = describe_evaluation(line, evaluation)
    print_sentence(verdict, "bold")
    for violation in evaluation.violations:
        print_sentence(f"- {violation.message}", "red")
    for sentence in details:
        print_sentence(sentence)
    if evaluation.plan.stations:
        view = PlanView(line, evaluation)
        print_plan(view)
        print_figures(view)

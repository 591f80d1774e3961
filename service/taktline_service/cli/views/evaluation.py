"""Prints a checked plan: the verdict, each broken rule, then the stations and the figures."""

from taktline.report.wording import describe_evaluation
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Evaluation
from taktline_service.cli.views.result import print_plan
from taktline_service.cli.views.terminal import literal, stdout


def print_evaluation(line: Line, evaluation: Evaluation) -> None:
    verdict, *details = describe_evaluation(line, evaluation)
    stdout.print(literal(verdict), style="bold", soft_wrap=True)
    for violation in evaluation.violations:
        stdout.print(f"- {literal(violation.message)}", style="red", soft_wrap=True)
    for sentence in details:
        stdout.print(literal(sentence), soft_wrap=True)
    if evaluation.plan.stations:
        print_plan(line, evaluation.plan)

"""Prints who goes where today, and whom to train."""

from taktline.report.roster_files import change_tables, describe_roster, describe_training, training_tables
from taktline.report.tables import plan_table
from taktline.v1.line_pb2 import Line
from taktline.v1.roster_pb2 import Roster, TrainingAdvice
from taktline_service.cli.views.answer import print_answer


def print_roster(line: Line, roster: Roster, number: int) -> None:
    """With the changes and the plan of one choice, counted from 1."""
    sentences, tables = describe_roster(line, roster), []
    for choice in roster.choices[number - 1 : number]:
        tables = [*change_tables(line, choice), plan_table(line, choice.plan, "Who does what")]
        sentences += [f"Below is choice {number}. For another, give --choose N."] * (len(roster.choices) > 1)
    print_answer(sentences, tables)


def print_training(line: Line, advice: TrainingAdvice) -> None:
    print_answer(describe_training(line, advice), training_tables(line, advice))

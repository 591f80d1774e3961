"""Who goes where today, and whom to train, as sentences, tables and files."""

import re
from collections.abc import Iterator

from taktline._text import format_time
from taktline.files.atomic_write import refusal
from taktline.files.own.saved_request import embed_request, request_of
from taktline.report.answer_files import export_tables, plans_csv
from taktline.report.tables import Cell, Table, moves, plan_table
from taktline.report.view import PlanView
from taktline.v1 import roster_pb2 as api
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Evaluation, Plan
from taktline.v1.roster_pb2 import Absence, Choice, Roster, TrainingAdvice
from taktline.v1.solving_pb2 import Result, SolveOptions


def describe_roster(line: Line, roster: Roster) -> list[str]:
    """Where the line stands, what nobody covers, and each choice."""
    gaps = [
        re.sub(r"^(?=station|no|task|the)(.)", lambda first: first[1].upper(), gap.message) + "." for gap in roster.gaps
    ]
    several = len(roster.choices) > 1
    choices = [f"Choice {number}: " * several + one.message for number, one in enumerate(roster.choices, 1)]
    return [roster.message or "Nothing was found.", *gaps, *choices, *_ending(line, roster, bool(choices))]


def describe_training(line: Line, advice: TrainingAdvice) -> list[str]:
    trainings = [training.message for training in advice.trainings]
    trainings += ["Each training counts on those before it, and on the standard pace."] * bool(trainings)
    return [advice.message or "Nothing was found.", *trainings, *_ending(line, advice, bool(advice.absences))]


def _ending(line: Line, answer: Roster | TrainingAdvice, has_units: bool) -> list[str]:
    shift = f"Units are for a shift in which the line runs for {format_time(answer.shift_minutes)} min"
    shift += "." if line.time_unit else ", with the times taken as seconds."
    return [shift] * bool(answer.units and has_units) + ["The search was stopped before its end."] * answer.interrupted


def change_tables(line: Line, choice: Choice) -> list[Table]:
    """Who changes place, and which tasks do."""
    rows: list[list[Cell]] = [
        [one.person, one.from_place or "no place", one.to_place or "no place"] for one in choice.transfers
    ]
    view = PlanView(line, Result(plan=choice.plan, moves=choice.moves))
    handed: list[list[Cell]] = [
        [*row, view.places[task].people] for task, row in zip(view.moves, moves(view).rows, strict=True)
    ]
    tables = [
        Table("Who changes place", ["Person", "Usual place", "Today"], rows),
        Table("Tasks handed over", ["Task", "Name", "From", "To", "Person"], handed),
    ]
    return [table for table in tables if table.rows]


def training_tables(line: Line, advice: TrainingAdvice) -> list[Table]:
    tasks = {task.id: task for task in line.tasks}
    rare: list[list[Cell]] = [
        [f"{one.task} {tasks[one.task].name}".strip(), ", ".join(one.people) or "nobody"] for one in advice.rare_tasks
    ]
    eased = [
        [number, training.person, ", ".join(training.tasks), one.person, one.message, _units(one)]
        for number, training in enumerate(advice.trainings, 1)
        for one in training.eased
    ]
    absences = [[one.person, one.place, one.message, _units(one)] for one in advice.absences]
    tables = [
        Table("Whom to train", ["No.", "Person", "Tasks to learn", "If absent", "Then", "Units"], eased),
        Table("If one is absent", ["Person", "Place", "What follows", "Units"], absences),
        Table("Tasks that few can do", ["Task", "Who can"], rare),
    ]
    return [table for table in tables if table.rows]


def _units(absence: Absence) -> Cell:
    return 0 if absence.effect == api.ABSENCE_EFFECT_STOPS else absence.choice.units or None


def roster_file(line: Line, roster: Roster, number: int, ending: str, options: SolveOptions | None) -> bytes:
    """The plan of a choice, counted from 1, as ".csv", ".html" or ".xlsx"."""
    from taktline.report.csv_tables import plan_csv

    sentences = describe_roster(line, roster)
    if not roster.choices and ending != ".csv":
        return export_tables(line, "Today's staffing", sentences, [], ending, good=False)
    if not 1 <= number <= len(roster.choices):
        raise refusal(f"a {ending} file", f"there is no choice {number}" if roster.choices else "there is no plan")
    choice = roster.choices[number - 1]
    if ending == ".csv":
        return plan_csv(choice.plan)
    sentences += [f"This file has the plan of choice {number}."] * (len(roster.choices) > 1)
    tables = [_as_table("Today's staffing", sentences), *change_tables(line, choice)]
    return _plan_file(line, roster, choice.plan, tables, ending, options)


def training_file(line: Line, advice: TrainingAdvice, ending: str, options: SolveOptions | None) -> bytes:
    """For ".csv", ".html" or ".xlsx". The workbook holds the line and its standing plan too."""
    plans = [(title, plan) for title, plan in _backing(advice) if plan.stations]
    if ending == ".csv":
        return plans_csv("case", plans)
    sentences, tables = describe_training(line, advice), training_tables(line, advice)
    if each := [plan_table(line, plan, title) for title, plan in plans]:
        rows = [[table.title, *row] for table in each for row in table.rows]
        tables.append(Table("The checked plans", ["Case", *each[0].header], rows))
    if ending == ".xlsx" and advice.HasField("plan"):
        return _plan_file(line, advice, advice.plan, [_as_table("Training", sentences), *tables], ending, options)
    return export_tables(line, "Whom to train", sentences, tables, ending, good=advice.HasField("plan"))


def _backing(advice: TrainingAdvice) -> Iterator[tuple[str, Plan]]:
    for number, training in enumerate(advice.trainings, 1):
        yield from ((f"Without {one.person}, after training {number}", one.choice.plan) for one in training.eased)
    yield from ((f"Without {one.person}", one.choice.plan) for one in advice.absences)


def _as_table(title: str, sentences: list[str]) -> Table:
    return Table(title, ["In short"], [[sentence] for sentence in sentences])


def _plan_file(
    line: Line,
    answer: Roster | TrainingAdvice,
    plan: Plan,
    tables: list[Table],
    ending: str,
    options: SolveOptions | None,
) -> bytes:
    from taktline.report.page import plan_page
    from taktline.report.plan_workbook import plan_workbook

    keeps_takt = options and options.HasField("takt") and plan.cycle_time == answer.cycle_time
    takt = options.takt if options and keeps_takt else None
    checked = Evaluation(valid=True, plan=plan, takt=takt, no_sharing=answer.no_sharing)
    request = request_of(line, checked, None)
    if ending == ".html":
        return embed_request(plan_page(line, checked, first=tables), request).encode()
    return plan_workbook(PlanView(line, checked), request, checked, tables)

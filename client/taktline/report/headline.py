"""What a report leads with: the few figures of a plan, with how good they are known to be."""

from typing import NamedTuple

from taktline.files.own.plan_sheets import CYCLE_TIME
from taktline.report.bottleneck import bottleneck
from taktline.report.figures import line_efficiency, station_count
from taktline.report.proofs import claims
from taktline.report.tables import Cell, Index, Share, with_unit
from taktline.report.view import PlanView
from taktline.report.wording import describe_claim
from taktline.v1 import solving_pb2 as solving
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Evaluation
from taktline.v1.solving_pb2 import Result


class Figure(NamedTuple):
    name: str
    value: Cell
    remark: str = ""
    proven: bool = False


def key_figures(line: Line, outcome: Result | Evaluation) -> list[Figure]:
    if not outcome.HasField("plan"):
        return []
    plan = outcome.plan
    known = claims(outcome) if isinstance(outcome, Result) else []

    def figure(objective: solving.Objective, name: str, value: Cell, remark: str = "") -> Figure:
        claim = next((claim for claim in known if claim.objective == objective), None)
        return (
            Figure(name, value, describe_claim(claim) or remark, claim.proven) if claim else Figure(name, value, remark)
        )

    figures = [
        figure(solving.OBJECTIVE_STATIONS, "Stations", station_count(plan)),
        figure(solving.OBJECTIVE_OPERATORS, "Operators", plan.operator_count),
        figure(solving.OBJECTIVE_CYCLE_TIME, with_unit(CYCLE_TIME, line), plan.cycle_time),
        Figure("Line efficiency", Share(line_efficiency(line, plan)), "of the operators' time is work"),
    ]
    if found := bottleneck(PlanView(line, outcome)):
        figures.append(Figure("Bottleneck", f"Station {found.operator.label}", found.remark))
    figures.append(figure(solving.OBJECTIVE_SMOOTHNESS, "Smoothness", Index(plan.smoothness), "lower is more even"))
    if isinstance(outcome, Result) and solving.OBJECTIVE_MOVES in outcome.objectives:
        figures.append(figure(solving.OBJECTIVE_MOVES, "Moves", len(outcome.moves)))
    return figures

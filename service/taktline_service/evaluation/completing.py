"""Fills in what a given plan leaves open, and checks it."""

import numpy as np

from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Evaluation, Plan, Violation
from taktline_service.evaluation.arranging import Arrangement
from taktline_service.evaluation.given import staff_named
from taktline_service.evaluation.proven import Proofs, is_of_schedule
from taktline_service.problem import Layout, check_plan
from taktline_service.problem.plans import timed_plan


def complete(line: Line, arrangement: Arrangement, no_sharing: bool) -> tuple[Evaluation, Layout]:
    """Chooses the open sides and order. The people are those that are given."""
    problem = arrangement.problem

    def check() -> tuple[Plan, list[Violation]]:
        arrangement.layout = staff_named(problem, arrangement.layout, arrangement.given)
        cycle_time = problem.cycle_time or arrangement.shortest_cycle() * problem.tick
        plan = timed_plan(problem, arrangement.layout, arrangement.starts(), cycle_time)
        return plan, check_plan(line, plan, no_sharing=no_sharing)

    plan, violations = check()
    faulty = {fault.station - 1 for fault in violations if is_of_schedule(line, fault)} & arrangement.open.keys()
    first = np.array([arrangement.layout.side, arrangement.layout.rank])
    if problem.cycle is None:
        arrangement.fit_shortest_cycle(faulty)
    else:
        arrangement.fit(faulty, problem.cycle)
    if (first != [arrangement.layout.side, arrangement.layout.rank]).any():
        plan, violations = check()
    broken, undecided = Proofs(line, arrangement).sift(violations)
    evaluation = Evaluation(valid=not violations, plan=plan, violations=broken, undecided_stations=undecided)
    return evaluation, arrangement.layout

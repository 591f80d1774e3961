"""What an engine can prove about a problem without searching."""

from taktline.v1.plan_pb2 import Plan
from taktline.v1.solving_pb2 import OBJECTIVE_MOVES, Objective
from taktline_service.problem import Problem
from taktline_service.problem.limits import MAX_STATIONS

from .aim import Aim
from .moves import MoveBound
from .scoring import Scored


class LowerBounds:
    """These answers hold for every problem. An engine overrides those for which it knows better."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.moves = problem, MoveBound(problem)

    @property
    def horizon(self) -> int:
        """If any plan exists, one exists on this many stations."""
        return min(self.problem.max_stations, MAX_STATIONS)

    @property
    def needs_no_empty_station(self) -> bool:
        """Whether every plan stays valid when its empty stations are left out."""
        return False

    def take_starting_plan(self, plan: Plan) -> None:
        """Hears of it once its open sides and order are filled in."""

    def refutes(self, aim: Aim) -> bool:
        """True only if no plan is within the aim."""
        return aim.stations < 1 or aim.moves < 0 or aim.cycle < 1

    def floor(self, objective: Objective, caps: Aim) -> int:
        """A quick bound on a counted objective among the plans within the caps, from which `refutes` is tried."""
        return int(objective != OBJECTIVE_MOVES)

    def is_smoothest(self, plan: Scored, *, may_add_operators: bool) -> bool:
        """True only if no plan that uses no more than this one is smoother."""
        return False

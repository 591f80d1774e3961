"""From a request to validated arrays, and from a layout to a checked plan. Free of Numba and OR-Tools."""

from taktline_service.checker import check_plan
from taktline_service.problem.arrays import EITHER, LEFT, NO_LIMIT, NONE, RIGHT, Group, Layout
from taktline_service.problem.compiled import Problem, matched_stations
from taktline_service.problem.compiling import compile_problem
from taktline_service.problem.plans import build_plan, layout_of, list_moves, renumbering_of
from taktline_service.problem.validation import validate, validate_evaluation

__all__ = [
    "EITHER",
    "LEFT",
    "NONE",
    "NO_LIMIT",
    "RIGHT",
    "Group",
    "Layout",
    "Problem",
    "build_plan",
    "check_plan",
    "compile_problem",
    "layout_of",
    "list_moves",
    "matched_stations",
    "renumbering_of",
    "validate",
    "validate_evaluation",
]

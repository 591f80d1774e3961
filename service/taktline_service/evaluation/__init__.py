"""Checks a planner's own plan, after filling in the sides, order and times that it leaves open."""

from taktline_service.evaluation.evaluating import assess_start, compile_evaluation, evaluate, judge_cap
from taktline_service.evaluation.given import is_settled, require_settled
from taktline_service.evaluation.places import places_for

__all__ = ["assess_start", "compile_evaluation", "evaluate", "is_settled", "judge_cap", "places_for", "require_settled"]

"""Checks a planner's own plan, after filling in the sides, order and times that it leaves open."""

from taktline_service.evaluation.evaluating import assess_start, evaluate
from taktline_service.evaluation.given import is_settled
from taktline_service.evaluation.places import places_for

__all__ = ["assess_start", "evaluate", "is_settled", "places_for"]

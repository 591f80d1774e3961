"""The questions about a line's people: who goes where today, and whom to train."""

from taktline_service.what_if.roster.staffer import Staffer
from taktline_service.what_if.roster.trainer import Trainer

__all__ = ["Staffer", "Trainer"]

"""What a plant adds to a line. Each term's file has its validation, its arrays and its wording."""

from collections.abc import Sequence

from taktline.v1.line_pb2 import Rule
from taktline_service.problem.terms.benches import BENCHES
from taktline_service.problem.terms.changeovers import CHANGEOVERS
from taktline_service.problem.terms.crews import CREWS
from taktline_service.problem.terms.equipment import EQUIPMENT
from taktline_service.problem.terms.groups import APART, TOGETHER
from taktline_service.problem.terms.limits import LIMITS
from taktline_service.problem.terms.margins import MARGINS
from taktline_service.problem.terms.mix import MIX, OTHER_DEMANDS
from taktline_service.problem.terms.people import PEOPLE
from taktline_service.problem.terms.places import PLACES
from taktline_service.problem.terms.spaces import SPACES
from taktline_service.problem.terms.tools import TOOLS
from taktline_service.problem.terms.u_line import U_SHAPE
from taktline_service.problem.terms.unattended import CURES, MACHINES

TERMS = [
    PLACES,
    TOGETHER,
    APART,
    MIX,
    OTHER_DEMANDS,
    BENCHES,
    MARGINS,
    CHANGEOVERS,
    LIMITS,
    TOOLS,
    EQUIPMENT,
    PEOPLE,
    CREWS,
    SPACES,
    MACHINES,
    CURES,
    U_SHAPE,
]

_STATEMENTS = {kind: words for term in TERMS for kind, words in term.statements.items()}
RULE_KINDS = frozenset(_STATEMENTS)


def statement(rule: Rule, station_names: Sequence[str]) -> str:
    """A valid rule in a planner's words."""
    kind = rule.WhichOneof("kind")
    return _STATEMENTS[kind](getattr(rule, kind), station_names)

"""A plant's terms, one to a file, and their one list. `term.py` says what a term may declare."""

from taktline._terms.benches import Benches
from taktline._terms.changeovers import Changeovers
from taktline._terms.costs import Costs
from taktline._terms.crews import Crews
from taktline._terms.equipment import Equipment
from taktline._terms.limits import Limits
from taktline._terms.mix import Mix
from taktline._terms.mixes import Mixes
from taktline._terms.options import Options
from taktline._terms.people import People
from taktline._terms.spaces import Spaces
from taktline._terms.spread import Spread
from taktline._terms.term import Term
from taktline._terms.tools import Tools
from taktline._terms.u_line import ULine
from taktline._terms.unattended import Unattended

# In the order in which they are shown.
TERMS: tuple[Term, ...] = (
    Mix(),
    Mixes(),
    Options(),
    Benches(),
    Changeovers(),
    Limits(),
    Tools(),
    Equipment(),
    Spread(),
    Crews(),
    Spaces(),
    Unattended(),
    ULine(),
    People(),
    Costs(),
)

FEATURES = dict(feature for term in TERMS for feature in term.features)
COLUMNS = {column.role: column for term in TERMS for column in term.columns}
AMOUNT_RULES = {rule.kind: rule for term in TERMS for rule in term.rules}
EXTRAS = {extra.field: extra for term in TERMS for extra in term.extras}
# Plain values come first, then files, then rules.
FLAGS = sorted(
    (flag for term in TERMS for flag in term.flags), key=lambda flag: (flag.kind == "amounts", flag.kind == "file")
)

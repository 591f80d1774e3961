"""A U-line, on which a station takes tasks from both ends.

Each task is there twice: as `2 * task` on the way in, behind its predecessors, and as its *twin* `2 * task + 1` on the
way out, behind its successors. Placing either places both.
"""

from taktline_service.jit import Ints, IntTable, Record, inline, subroutine
from taktline_service.jit.vectors import lowest_bit

from ..network.bit_sets import flip, has
from .candidates import End

IN_LEG, OUT_LEG, BOTH_LEGS = range(3)  # that a load may use
ON_IN_LEG = 0x5555_5555_5555_5555  # those bits of a word


class Legs(Record):
    """A crossing leaves a load on both legs less room, so a state has a copy for each choice of legs."""

    first: int
    last: int
    capacity: IntTable  # [choice, resource]
    of_state: Ints  # the choice for its children, less `first`
    usable: Ints  # the bit set of the unplaced twins that the choice allows


@inline
def _is_last(end: End, unplaced: Ints, twin: int) -> bool:
    for i in range(end.after_at[twin], end.after_at[twin + 1]):  # noqa: SIM110
        if has(unplaced, end.after[i]):
            return False
    return True


@subroutine
def list_usable(legs: Legs, end: End, unplaced: Ints, choice: int) -> None:
    """Given both legs, a task that is ready on one of them need not be tried on the other."""
    for word in range(len(unplaced)):
        bits = unplaced[word] & ON_IN_LEG
        if choice != BOTH_LEGS:
            legs.usable[word] = bits if choice == IN_LEG else unplaced[word] ^ bits
            continue
        legs.usable[word] = unplaced[word]
        while bits:
            twin = 64 * word + lowest_bit(bits)
            bits &= bits - 1
            if _is_last(end, unplaced, twin + 1):
                flip(legs.usable, twin + 1)
            elif _is_last(end, unplaced, twin):
                flip(legs.usable, twin)


@inline
def follows_its_twin(end: End, position: int) -> bool:
    """Whether this candidate's task was ready at an earlier position, and so has been taken or passed over."""
    twin = end.candidates[position] ^ 1
    return end.missing[twin] == 0 and end.position[twin] < position

"""Which tasks of a one-sided line may share a station: all that lies between them must fit there too."""

from taktline_service.jit import Ints, IntTable, Record, inline, kernel, width
from taktline_service.jit.vectors import VECTOR_SIZE, exceeds, lowest_bit, read


class Companions(Record):
    need: IntTable  # [task, resource]
    capacity: IntTable
    followers: IntTable  # [task]: a bit set
    leaders: IntTable  # the same for those that come before it
    place: Ints  # [task]: its number in the result
    companions: IntTable  # [place]: a bit set of places, full at first


@inline
def _span_fits(pairs: Companions, first: int, last: int) -> bool:
    for at in range(0, width(pairs.need), VECTOR_SIZE):
        need = read(pairs.need, first, at) + read(pairs.need, last, at)
        for word in range(width(pairs.followers)):
            between = pairs.followers[first, word] & pairs.leaders[last, word]
            while between:
                need = need + read(pairs.need, 64 * word + lowest_bit(between), at)
                if exceeds(need, read(pairs.capacity, 0, at)):
                    return False
                between &= between - 1
    return True


@kernel
def part_distant_tasks(pairs: Companions, start: int, end: int) -> None:
    """For the pairs whose first task is in this range."""
    for first in range(start, end):
        for word in range(width(pairs.followers)):
            bits = pairs.followers[first, word]
            while bits:
                last = 64 * word + lowest_bit(bits)
                bits &= bits - 1
                if not _span_fits(pairs, first, last):
                    one, other = pairs.place[first], pairs.place[last]
                    pairs.companions[one, other >> 6] &= ~(1 << (other & 63))
                    pairs.companions[other, one >> 6] &= ~(1 << (one & 63))

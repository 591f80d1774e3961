"""The tasks that could be in the next station at one end of the line, and the sums that they can make."""

from taktline_service.jit import Ints, IntTable, Record, inline, subroutine, width
from taktline_service.jit.vectors import lowest_bit

from ..network.bit_sets import has

_NEVER = 1 << 40


class End(Record):
    """The line as seen from one end. Tasks are numbered by priority."""

    after_at: Ints  # successors, packed
    after: Ints
    followers: IntTable  # [task]: a bit set
    leaders: IntTable  # the same for those that come before it
    dominators: IntTable  # the same for those that are no worse to place in its stead
    missing: Ints  # [task]: predecessors not yet placed
    candidates: Ints  # in a depth-first precedence order
    position: Ints  # [task] among them
    skip: Ints  # [position]: the next that does not hold one of its followers
    count: int = 0


@inline
def _size_with_leaders(end: End, size: Ints, unplaced: Ints, task: int) -> int:
    total = size[task]
    for word in range(len(unplaced)):
        bits = end.leaders[task, word] & unplaced[word]
        while bits:
            total += size[64 * word + lowest_bit(bits)]
            bits &= bits - 1
    return total


@inline
def _count_missing(end: End, unplaced: Ints) -> None:
    for task in range(len(end.missing)):
        end.missing[task] = 0 if has(unplaced, task) else _NEVER
    for word in range(len(unplaced)):
        bits = unplaced[word]
        while bits:
            task = 64 * word + lowest_bit(bits)
            bits &= bits - 1
            for i in range(end.after_at[task], end.after_at[task + 1]):
                end.missing[end.after[i]] += 1


@subroutine
def list_candidates(end: End, size: Ints, room: int, unplaced: Ints) -> None:
    """Those that fit a station along with all their unplaced leaders."""
    _count_missing(end, unplaced)
    stack, top, count = end.skip, 0, 0
    for task in range(len(end.missing) - 1, -1, -1):
        stack[top] = task
        top += end.missing[task] == 0
    while top:
        top -= 1
        task = stack[top]
        end.candidates[count], end.position[task] = task, count
        count += 1
        for i in range(end.after_at[task + 1] - 1, end.after_at[task] - 1, -1):
            successor = end.after[i]
            end.missing[successor] -= 1
            if end.missing[successor] == 0 and _size_with_leaders(end, size, unplaced, successor) <= room:
                stack[top] = successor
                top += 1
    for position in range(count - 1, -1, -1):
        task, skip = end.candidates[position], position + 1
        while skip < count and has(end.followers[task], end.candidates[skip]):
            skip = end.skip[skip]
        end.skip[position] = skip
        for i in range(end.after_at[task], end.after_at[task + 1]):
            end.missing[end.after[i]] += 1
    end.count = count


@subroutine
def list_sums(end: End, size: Ints, shift: int, sums: IntTable) -> None:
    """For each position, a bit set that holds each sum of `size >> shift` that a load can gain from there on."""
    for word in range(width(sums)):
        sums[end.count, word] = word == 0
    for position in range(end.count - 1, -1, -1):
        cells = size[end.candidates[position]] >> shift
        row, taken, skipped = sums[position], sums[position + 1], sums[end.skip[position]]
        words, bits = cells >> 6, cells & 63
        for word in range(words):
            row[word] = skipped[word]
        row[words] = skipped[words] | taken[0] << bits
        for word in range(words + 1, len(row)):
            carried = (taken[word - words - 1] >> 1 >> (63 - bits)) & ~(-1 << bits)
            row[word] = skipped[word] | taken[word - words] << bits | carried


@inline
def has_between(bits: Ints, low: int, high: int) -> bool:
    word = low >> 6
    found = bits[word] & (-1 << (low & 63))
    while found == 0 and word < high >> 6:
        word += 1
        found = bits[word]
    return found != 0 and 64 * word + lowest_bit(found) <= high

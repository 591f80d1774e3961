"""Faults in the precedence graph and in the synchronous pairs that are tied into it."""

from itertools import pairwise

from taktline.errors import FieldViolation
from taktline.v1.line_pb2 import SIDE_LEFT, SIDE_RIGHT, Line
from taktline_service.problem.faults import Faults
from taktline_service.problem.graph import components, shortest_path
from taktline_service.problem.names import Names

MAX_STEPS_SHOWN = 40


def precedence_faults(line: Line, names: Names) -> Faults:
    ids = [task.id for task in line.tasks]
    before: list[list[int]] = [[] for _ in ids]
    for index, task in enumerate(line.tasks):
        for number, name in enumerate(task.predecessors[:]):
            if name in names.index:
                before[index].append(names.index[name])
            else:
                text = f"task {ids[index]} names predecessor {names.unknown(name)}"
                yield FieldViolation(f"line.tasks[{index}].predecessors[{number}]", text)

    label = components(before)
    for loop in _loops(before, before, label):
        number = line.tasks[loop[0]].predecessors[:].index(ids[loop[-2]])
        text = f"the precedence has a loop: {_chain([ids[task] for task in loop])}"
        yield FieldViolation(f"line.tasks[{loop[0]}].predecessors[{number}]", text)

    pairs: dict[int, tuple[int, int]] = {}  # by task: its partner, and the index of their pair
    yield from _pair_faults(line, names, pairs)
    if pairs:
        # Without the loops above, any loop that is left runs through a pair.
        acyclic = [[other for other in others if label[other] != label[task]] for task, others in enumerate(before)]
        yield from _waiting_pairs(ids, acyclic, pairs)


def _pair_faults(line: Line, names: Names, pairs: dict[int, tuple[int, int]]) -> Faults:
    """Also enters the pairs that are well formed in `pairs`."""
    for index, pair in enumerate(line.sync_pairs):
        field = f"line.sync_pairs[{index}]"
        ends = (("first", pair.first, pair.second), ("second", pair.second, pair.first))
        if unknown := [end for end in ends if end[1] not in names.index]:
            for end, name, other in unknown:
                yield FieldViolation(f"{field}.{end}", f"task {other[:200]} is paired with task {names.unknown(name)}")
            continue
        first, second = names.index[pair.first], names.index[pair.second]
        both = f"tasks {pair.first} and {pair.second} are a synchronous pair"
        if first == second:
            yield FieldViolation(field, f"task {pair.first} is paired with itself")
        elif not line.two_sided:
            yield FieldViolation(field, f"{both}, but cannot face each other on a one-sided line")
        elif first not in pairs and second not in pairs:
            pairs[first], pairs[second] = (second, index), (first, index)
            side = line.tasks[first].side
            if side == line.tasks[second].side and side in (SIDE_LEFT, SIDE_RIGHT):
                word = "left" if side == SIDE_LEFT else "right"
                yield FieldViolation(field, f"{both}, but cannot face each other: both need the {word} side")
        else:
            for (end, name, other), task, partner in zip(ends, (first, second), (second, first), strict=True):
                if task in pairs and pairs[task][0] != partner:
                    text = f"task {name} is in two pairs, with {line.tasks[pairs[task][0]].id} and with {other}"
                    yield FieldViolation(f"{field}.{end}", text)


def _waiting_pairs(ids: list[str], before: list[list[int]], pairs: dict[int, tuple[int, int]]) -> Faults:
    tied = [[*others, pairs[task][0]] if task in pairs else others for task, others in enumerate(before)]
    for loop in _loops(before, tied, components(tied)):
        # The loop's last step is an arc, which may also join the two of a pair.
        steps = list(pairwise(loop))
        ties = [at for at, (one, other) in enumerate(steps[:-1]) if one in pairs and pairs[one][0] == other]
        ring = loop[:-1] * 2
        ends = [*ties[1:], ties[0] + len(steps)]
        chains = [[ids[task] for task in ring[at + 1 : end + 1]] for at, end in zip(ties, ends, strict=True)]
        if len(ties) == 1:
            text = f"tasks {chains[0][0]} and {chains[0][-1]} are a synchronous pair, but cannot start together"
            text += f": one must come before the other ({_chain(chains[0])})"
        else:
            named = ", ".join(f"{ids[loop[at]]} with {ids[loop[at + 1]]}" for at in ties[:MAX_STEPS_SHOWN])
            text = f"the synchronous pairs {named} cannot start together: they wait on each other"
            text += f" ({'; '.join(_chain(chain) for chain in chains[:MAX_STEPS_SHOWN])})"
        yield FieldViolation(f"line.sync_pairs[{pairs[loop[ties[0]]][1]}]", text)


def _loops(before: list[list[int]], graph: list[list[int]], label: list[int]) -> list[list[int]]:
    """One loop in each component of `graph` that holds an arc of `before`. It ends on that arc."""
    loops = {}
    for task, others in enumerate(before):
        for other in others:
            if label[other] == label[task] and label[task] not in loops:
                loops[label[task]] = [*reversed(shortest_path(graph, label, other, task)), task]
    return list(loops.values())


def _chain(ids: list[str]) -> str:
    if len(ids) > MAX_STEPS_SHOWN:
        half = MAX_STEPS_SHOWN // 2
        ids = [*ids[:half], f"({len(ids) - 2 * half:,} more)", *ids[-half:]]
    return " → ".join(ids)

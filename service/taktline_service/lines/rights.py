"""What a caller may do with shared lines."""

from collections.abc import Iterable
from typing import NamedTuple

from taktline.errors import PermissionDeniedError
from taktline.v1.revisions_pb2 import RIGHT_APPROVE, RIGHT_PROPOSE, RIGHT_READ, Right

ALL_LINES = "*"
RIGHTS = {"read": RIGHT_READ, "propose": RIGHT_PROPOSE, "approve": RIGHT_APPROVE}


class Grant(NamedTuple):
    right: Right
    line: str  # or ALL_LINES


EVERYTHING = [Grant(right, ALL_LINES) for right in RIGHTS.values()]


class Rights:
    def __init__(self, caller: str, grants: Iterable[Grant]) -> None:
        self._caller, self._grants = caller, set(grants)
        # Nobody should approve what they cannot see, and the answer to a proposal tells what the line held.
        self._grants |= {Grant(RIGHT_READ, line) for _, line in self._grants}

    @property
    def readable(self) -> set[str] | None:
        """The lines' names, or None for all."""
        names = {line for _, line in self._grants}
        return None if ALL_LINES in names else names

    def to(self, line: str) -> list[Right]:
        return [right for right in RIGHTS.values() if self._grants & {Grant(right, line), Grant(right, ALL_LINES)}]

    def require(self, right: Right, line: str) -> None:
        if right not in self.to(line):
            verb = next(word for word, each in RIGHTS.items() if each == right)
            raise PermissionDeniedError(
                f"{self._caller} lacks the right '{verb}' to the line {line!r}; "
                f"it is given by '{self._caller}:{verb}:{line}' in the server's --rights file"
            )

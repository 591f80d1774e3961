"""Collects what is wrong with a file, so that one run reports all of it."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from taktline.errors import FieldViolation, InvalidInputError
from taktline.files.cells.addresses import Address, Addresses
from taktline.files.cells.remedies import Remedy, either
from taktline.v1.line_pb2 import Line

_MOST_PROBLEMS = 200

Note = Callable[[str], None]


class Fault(NamedTuple):
    """A problem, and the options that may settle it."""

    field: str
    text: str
    remedies: tuple[Remedy, ...] = ()

    @property
    def violation(self) -> FieldViolation:
        return FieldViolation(self.field, f"{self.text}. Give {either(self.remedies)}" if self.remedies else self.text)


class LineFileError(InvalidInputError):
    """A file does not hold a usable line. `faults` are the `violations`, with their remedies apart.

    `partial` is the line without its faulty cells, or None where too little could be read. It serves to
    look for further problems, such as a precedence loop, and must not be solved.
    """

    def __init__(
        self, faults: Iterable[Fault | FieldViolation], partial: Line | None = None, addresses: Addresses | None = None
    ) -> None:
        self.faults = tuple(Fault(*fault) for fault in faults)
        super().__init__(fault.violation for fault in self.faults)
        self.partial = partial
        self._addresses = Addresses() if addresses is None else addresses

    def locate(self, violation: FieldViolation) -> FieldViolation:
        """Adds the row, the column and a remedy to a problem that the service found in `partial`."""
        return self._addresses.locate(violation)

    def with_faults(self, faults: Iterable[Fault]) -> "LineFileError":
        return LineFileError(faults, self.partial, self._addresses)


class Problems:
    """The problems found so far, each with its address in the file."""

    def __init__(self) -> None:
        self._found: dict[tuple[Address, str], tuple[Remedy, ...]] = {}
        self._left_out = 0

    def add(self, description: str, address: Address | int = 0, *remedies: Remedy) -> None:
        """Records a problem of one cell or row, or with neither, of the whole file."""
        if len(self._found) >= _MOST_PROBLEMS:
            self._left_out += 1
        else:
            self._found[Address(row=address) if isinstance(address, int) else address, description] = remedies

    def extend(self, others: "Problems") -> None:
        for (address, description), remedies in others._found.items():
            self.add(description, address, *remedies)
        self._left_out += others._left_out

    def summary(self) -> str:
        """The first problem, and how many others there are. Empty if there is none."""
        others = len(self._found) + self._left_out - 1
        first = next((f"In {address}, {text}." for address, text in self._found), "")
        return first + f" There are {others:,} more." * (others > 0)

    def raise_any(self, partial: Line | None = None, addresses: Addresses | None = None) -> None:
        if self._found:
            faults = [
                Fault(
                    str(address) or "file", f"{address}: {text}" if str(address) else text, self._found[address, text]
                )
                for address, text in sorted(self._found, key=lambda found: found[0])
            ]
            if self._left_out:
                faults.append(Fault("file", f"{self._left_out:,} more problems are not shown"))
            raise LineFileError(faults, partial, addresses)


def unreadable(description: str, *remedies: Remedy) -> LineFileError:
    """The error for a fault that stops all further reading."""
    return LineFileError([Fault("file", description, remedies)])


def prefixed(note: Note, where: str) -> Note:
    return lambda text: note(f"{where}: {text}")

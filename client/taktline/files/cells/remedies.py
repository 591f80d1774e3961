"""A doubt about how to read a file, and the options that would settle it."""

from collections.abc import Iterable
from typing import Any, NamedTuple


class Remedy(NamedTuple):
    """A field of `ReadOptions` and its value, such as "columns" and {"B": "time"}. `purpose` says when it suits."""

    option: str
    value: Any
    purpose: str = ""

    @property
    def flag(self) -> str:
        """As the command takes it."""
        if self.option == "columns":
            return " ".join(f'--column "{title}={role}"' for title, role in self.value.items())
        return (
            f'--sheet "{self.value}"' if self.option == "sheet" else f"--{self.option.replace('_', '-')} {self.value}"
        )


class Guess(NamedTuple):
    """A choice of the reader's that can change the answer. Each remedy gives another reading."""

    text: str
    remedies: tuple[Remedy, ...] = ()

    def __str__(self) -> str:
        return f"{self.text} Otherwise give {either(self.remedies)}." if self.remedies else self.text


def column_as(title: str, role: str, purpose: str = "") -> Remedy:
    return Remedy("columns", {title: role}, purpose)


def either(remedies: Iterable[Remedy]) -> str:
    return ", or ".join(f"{remedy.flag} {remedy.purpose}".rstrip() for remedy in remedies)

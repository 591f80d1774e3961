"""Looks up ids, and suggests the one that a mistyped id may mean."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property

from taktline_service.problem.limits import MAX_ID_LENGTH

MAX_HINTS = 25  # with so many unknown ids, the cause is not a slip of the finger
MAX_ALPHABET = 64


class Names:
    def __init__(self, names: Iterable[str]) -> None:
        self.index: dict[str, int] = {}
        for number, name in enumerate(names):
            self.index.setdefault(name, number)
        self._hints: dict[str, str] = {}

    def unknown(self, name: str) -> str:
        """Words such as "92, which does not exist (did you mean 29?)"."""
        if len(name) > MAX_ID_LENGTH:
            return f"{name[:20]}…, which does not exist"
        if name not in self._hints and len(self._hints) < MAX_HINTS:
            match = next((self._plain[guess] for guess in self._guesses(_plain(name)) if guess in self._plain), None)
            self._hints[name] = f" (did you mean {match}?)" if match else ""
        return f"{name or 'with an empty name'}, which does not exist{self._hints.get(name, '')}"

    @cached_property
    def _plain(self) -> dict[str, str]:
        return {_plain(name): name for name in self.index}

    @cached_property
    def _alphabet(self) -> list[str]:
        return [letter for letter, _ in Counter("".join(self._plain)).most_common(MAX_ALPHABET)]

    def _guesses(self, name: str) -> Iterator[str]:
        """The name and its neighbours at one slip, the likeliest first."""
        yield name
        cuts = [(name[:at], name[at:]) for at in range(len(name), -1, -1)]
        yield from (head + tail[1] + tail[0] + tail[2:] for head, tail in cuts if len(tail) > 1)
        if len(name) > 2:  # a shorter id is one slip away from too many others
            yield from (head + tail[1:] for head, tail in cuts)
            for skip in (0, 1):
                yield from (head + letter + tail[skip:] for head, tail in cuts for letter in self._alphabet)


def _plain(name: str) -> str:
    return name.strip().casefold().removesuffix(".0").lstrip("0") or name

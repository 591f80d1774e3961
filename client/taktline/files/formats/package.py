"""Walks the XML parts of a zipped workbook, within a limit on what they unpack to."""

import io
import re
import zipfile
from collections.abc import Iterator
from itertools import takewhile
from xml.parsers import expat

from taktline.files.cells.problems import unreadable
from taktline.files.formats.text import MOST_MEBIBYTES

# An element's start (its name and attributes), its end ("/" and its name), or text ("" and {"text": ...}).
Event = tuple[str, dict[str, str]]


class Package:
    def __init__(self, data: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._names = {name.replace("\\", "/").lower(): name for name in self._zip.namelist()}
        self._bytes_left = MOST_MEBIBYTES * 2**20
        self._awaited: re.Pattern[bytes] | None = None

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._names

    def skip_to_end(self, events: Iterator[Event], element: str) -> None:
        """Passes over a walk's events up to an element's end, several times faster than reading them."""
        self._awaited = re.compile(re.escape(element.encode()) + rb"\s*>")
        next((name for name, _ in events if name == f"/{element}"), None)
        self._awaited = None

    def walk(self, part: str) -> Iterator[Event]:
        """Names come without their namespace prefixes, which differ between programs."""
        events: list[Event] = []

        def start(name: str, attributes: dict[str, str]) -> None:
            if attributes and ":" in "".join(attributes):
                # Reversed, so that the standard's attribute wins over an extension's that follows it.
                attributes = {key.rpartition(":")[2]: value for key, value in reversed(attributes.items())}
            events.append((name.rpartition(":")[2], attributes))

        def end(name: str) -> None:
            events.append(("/" + name.rpartition(":")[2], {}))

        def characters(text: str) -> None:
            events.append(("", {"text": text}))

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.EntityDeclHandler = _refuse_entities

        entry = self._zip.getinfo(self._names[part.lower()])
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError("unusual compression")
        # zipfile never gives more than the stated size.
        self._bytes_left -= entry.file_size
        if self._bytes_left < 0:
            raise unreadable(
                f"the workbook unpacks to more than the limit of {MOST_MEBIBYTES} MiB: "
                "copy the line's sheets to a new workbook"
            )
        with self._zip.open(entry) as file:
            before = b""
            while chunk := file.read(2**18):
                is_wanted = not self._awaited or self._awaited.search(before + chunk)
                parser.StartElementHandler = start if is_wanted else None
                parser.EndElementHandler = end if is_wanted else None
                parser.CharacterDataHandler = characters if is_wanted else None
                before = chunk[-100:]  # a tag may straddle two chunks
                parser.Parse(chunk, False)
                yield from events
                events.clear()
        parser.Parse(b"", True)
        yield from events


def one_branch(events: Iterator[Event]) -> Iterator[Event]:
    """Of what a program wrote in several ways, only the plain one, or else the first."""
    for event in events:
        if event[0] != "AlternateContent":
            yield event
            continue
        branches: dict[str, list[Event]] = {}
        for name, _ in events:
            if name == "/AlternateContent":
                break
            if name in ("Choice", "Fallback"):
                branches.setdefault(name, _until(one_branch(events), f"/{name}"))
        yield from branches.get("Fallback") or branches.get("Choice") or ()


def _until(events: Iterator[Event], end: str) -> list[Event]:
    return list(takewhile(lambda event: event[0] != end, events))


def _refuse_entities(*_: object) -> None:
    raise ValueError("XML entities, which could unpack without limit")

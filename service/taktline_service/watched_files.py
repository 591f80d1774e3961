"""A file of settings that is read again whenever it changes."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, Generic, TypeVar

import structlog

from taktline.errors import FieldViolation, InvalidInputError

Entries = TypeVar("Entries", bound=dict[Any, Any])
NumberedLines = Iterable[tuple[int, str]]

log = structlog.get_logger()


class WatchedFile(Generic[Entries]):
    """`parse` gets the lines that are not empty or comments, and gives what they hold and what is wrong with them.

    A fault is refused at the start, and later logged. No message quotes a line, which may hold a secret.
    """

    def __init__(
        self, flag: str, noun: str, path: Path, parse: Callable[[Path, NumberedLines], tuple[Entries, list[str]]]
    ) -> None:
        self._flag, self._noun, self._path, self._parse = flag, noun, path, parse
        self._version = self._current_version()
        self._entries, faults = self._read()
        if faults:
            raise InvalidInputError(FieldViolation(flag, f"--{flag}: {fault}") for fault in faults)
        self.last_sound_entries = self._entries

    @property
    def entries(self) -> Entries:
        if (version := self._current_version()) != self._version:
            # What cannot be read lets nobody in. Keeping the old entries could keep a revoked one.
            self._version = version
            self._entries, faults = self._read()
            if not faults:
                self.last_sound_entries = self._entries
            log.info(f"{self._flag} reloaded", **{self._flag: len(self._entries)})
            for fault in faults:
                log.error(f"bad {self._noun} file", error=fault)
        return self._entries

    def _current_version(self) -> tuple[int, ...]:
        try:
            status = self._path.stat()
        except OSError:
            return ()
        return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns

    def _read(self) -> tuple[Entries, list[str]]:
        try:
            text = self._path.read_text(encoding="utf-8-sig", errors="replace")
        except OSError as error:
            return self._parse(self._path, [])[0], [f"cannot read the file: {error.strerror}"]
        lines = enumerate(map(str.strip, text.splitlines()), start=1)
        return self._parse(self._path, [(number, line) for number, line in lines if line and line[0] != "#"])

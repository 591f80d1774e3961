"""Loads the files that a reading is given."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from taktline.files.cells.problems import Fault, LineFileError, Note
from taktline.files.cells.sheet import Sheet
from taktline.files.detection.sheets.excess import line_excess
from taktline.files.formats.sheets import read_sheets
from taktline.files.formats.text import check_size, read_bytes
from taktline.files.line_file import ReadOptions, Source, Upload


class OpenFile:
    """The line's file, whose sheets are unpacked once, however often it is read."""

    def __init__(self, source: Source) -> None:
        self.upload = load(source)
        self._sheets: list[Sheet] = []

    def sheets(self, options: ReadOptions, note: Note) -> list[Sheet]:
        if not self._sheets:
            self._sheets = read_sheets(self.upload.data, options.encoding, note, partial(line_excess, options=options))
        return self._sheets


def load(source: Source) -> Upload:
    if not isinstance(source, Upload):
        return Upload(name_of(source), read_bytes(Path(source)))
    check_size(source.data, source.name)
    return source


def name_of(source: Source) -> str:
    return source.name if isinstance(source, Upload) else os.path.basename(source)


@contextmanager
def faults_of(option: str) -> Iterator[None]:
    """Says in each fault which option's file it is in. No option overrules how such a file is read."""
    try:
        yield
    except LineFileError as error:
        raise LineFileError(Fault(fault.field, f"{option}: {fault.text}") for fault in error.faults) from None

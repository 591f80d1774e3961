"""Reads lines and plans from files. Internal: `taktline` exports what is public."""

from taktline.files.cells.ledger import UnusedCells
from taktline.files.cells.problems import LineFileError
from taktline.files.cells.remedies import Guess, Remedy
from taktline.files.line_file import LineFile, ReadOptions, Upload
from taktline.files.own.plan_reading import read_plan
from taktline.files.reading import read_line, read_line_file, with_terms

__all__ = [
    "Guess",
    "LineFile",
    "LineFileError",
    "ReadOptions",
    "Remedy",
    "UnusedCells",
    "Upload",
    "read_line",
    "read_line_file",
    "read_plan",
    "with_terms",
]

"""Compiles the search's inner loops, keeps their machine code, and loads it."""

from .kernels import Kernel, inline, kernel, subroutine
from .records import Floats, FloatTable, Ints, IntTable, Record, width

__all__ = ["FloatTable", "Floats", "IntTable", "Ints", "Kernel", "Record", "inline", "kernel", "subroutine", "width"]

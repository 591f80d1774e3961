"""Branch, bound and remember on a U-line: a method that an engine takes turns with."""

from .method import UBranching

__all__ = ["UBranching"]

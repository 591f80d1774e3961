"""Lets the clients' methods take a plant's terms beside their other keywords."""

import warnings
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar, cast

from taktline._requests import SolveKeywords, check_keyword
from taktline.v1.line_pb2 import Line
from taktline.v1.solving_pb2 import SolveRequest, SweepRequest, TradeOffRequest

# The readers load only for a call that has terms.
if TYPE_CHECKING:
    from taktline.files.line_file import TermKeywords

    class Keywords(SolveKeywords, TermKeywords, total=False):
        """The options of a search, and the terms of its line."""


Asked = TypeVar("Asked", bound=Line | SolveRequest | SweepRequest | TradeOffRequest)


def apply_terms(asked: Asked, keywords: Mapping[str, Any], *, options: bool = True) -> tuple[Asked, SolveKeywords]:
    """A copy with the terms in force, if there are any, and the other keywords."""
    known = SolveKeywords.__annotations__ if options else {}
    others = cast("SolveKeywords", {name: value for name, value in keywords.items() if name in known})
    if len(others) == len(keywords) or not isinstance(asked, Line | SolveRequest | SweepRequest | TradeOffRequest):
        return asked, others
    from taktline.files.line_file import TermKeywords
    from taktline.files.reading import with_terms

    for name in keywords:
        check_keyword(name, [*known, *TermKeywords.__annotations__])
    terms = {name: value for name, value in keywords.items() if name not in known and value is not None}
    copy: Any = type(asked)()
    copy.MergeFrom(asked)
    line = copy if isinstance(copy, Line) else copy.line
    notes: list[str] = []
    line.CopyFrom(with_terms(line, on_note=notes.append, **terms))
    for note in notes:
        if "typing slip" in note:
            warnings.warn(note, stacklevel=3)
    return copy, others

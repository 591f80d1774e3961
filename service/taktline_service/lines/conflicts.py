"""Tells the author of a proposal who has changed what since its base."""

import textwrap
from collections.abc import Sequence

from taktline._revisions import describe_proposal
from taktline.errors import AbortedError
from taktline.v1.revisions_pb2 import Revision

MOST_NAMED = 3
# An error's message must be short. The history has the rest.
_ROOM, _MOST_CHANGES = 700, 5


def changed_since(base: int, latest: Sequence[Revision]) -> AbortedError:
    """`latest` are the line's last few, as a list shows them."""
    since = [revision for revision in reversed(latest) if revision.number > base]
    last, unnamed = since[-1], since[0].number - base - 1
    start = f"this is based on revision {base}" if base else "this is meant as a new line"
    sentences = [f"{start}, but {last.name!r} is at revision {last.number}"]
    sentences += [_describe(revision, _ROOM // len(since)) for revision in since]
    sentences += [f"The history has {unnamed:,} more before those"] * (unnamed > 0)
    sentences.append(f"Make your change on revision {last.number}, or give that as the base to replace theirs")
    return AbortedError(". ".join(sentences), "LINE_CHANGED")


def _describe(revision: Revision, room: int) -> str:
    shown: list[str] = []
    for change in revision.changes[:_MOST_CHANGES]:
        if shown and len("; ".join([*shown, change])) > room:
            break
        shown.append(textwrap.shorten(change.removesuffix("."), room))
    if left_out := revision.change_count - len(shown):
        shown.append(f"and {left_out:,} more")
    what = "; ".join(shown) or ("no change" if revision.number > 1 else "the first")
    return f"Revision {revision.number}, {describe_proposal(revision)}: {what}"

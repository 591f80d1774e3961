"""Messages as protobuf JSON."""

import json
from collections import Counter
from typing import Any, TypeVar

from google.protobuf import json_format
from google.protobuf.message import Message

from taktline.files.cells.problems import LineFileError, unreadable
from taktline.files.cells.sizes import check_count

M = TypeVar("M", bound=Message)

_LISTS = ("tasks", "models", "rules", "placements")
_MOST_PLANS = 10


def message_to_json(message: Message) -> str:
    """Writes zeros and empty lists too, so that scripts can rely on a field being there."""
    fields = json_format.MessageToDict(message, always_print_fields_with_no_presence=True)
    return json.dumps(fields, indent=2) + "\n"


def json_to_message(text: str, message: M) -> M:
    """Fills an empty message. An unknown field is refused, since it may be a misspelt constraint."""
    refusal = f"the file is not a {message.DESCRIPTOR.full_name} in JSON"
    if text.lstrip().startswith("["):
        raise unreadable(f"{refusal}: it holds a list, not an object")
    try:
        return json_format.ParseDict(load_json(text), message)
    except LineFileError:
        raise
    except Exception as error:  # a value of the wrong type shows as anything from TypeError to OverflowError
        raise unreadable(f"{refusal}: {' '.join(str(error).split())}") from None


def load_json(text: str) -> Any:
    """Counts tasks, arcs and placements as they are parsed, and stops at the first that is over its limit."""
    counts = Counter[str]()

    def count(what: str, more: int) -> None:
        counts[what] += more
        # A job holds its line, and several plans for it.
        check_count(what, counts[what] // (_MOST_PLANS if what == "placements" else 1), "the file")

    def as_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        fields = dict(pairs)
        if len(fields) < len(pairs):
            raise ValueError(f"duplicate key {Counter(key for key, _ in pairs).most_common(1)[0][0]}")
        if "times" in fields:
            count("tasks", 1)
        elif "task" in fields:
            count("placements", 1)
        for key, value in pairs:
            if type(value) is list and key == "predecessors":
                count("precedence arcs", len(value))
            elif type(value) is list and key in _LISTS and value and type(value[0]) is dict:
                check_count(key, len(value), "the file")
        return fields

    return json.loads(text, object_pairs_hook=as_object)

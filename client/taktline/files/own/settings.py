"""A request's settings as rows of a title and a value.

The rows come from the messages' fields, so a new number, switch, choice or text in `Line` or `SolveOptions` is
saved and read back with no change here.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from google.protobuf.descriptor import FieldDescriptor

from taktline._takt import units_field
from taktline.files.cells.quoting import quote, unquote
from taktline.files.numbers import parse_time
from taktline.v1.solving_pb2 import SolveRequest

# The question is saved once, from the options. Units that follow the demand are a word in the units' own row.
_UNSAVED = ("line.cycle_time", "line.stations", "options.threads", "options.takt.units_from_demand")
_UNITS, _DEMAND = ("options.takt.units_per_day", "options.takt.units_per_shift"), "demand"
_SWITCH = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False}


class Setting(NamedTuple):
    """A field of a message that holds one plain value."""

    message: Any
    field: FieldDescriptor

    @property
    def choices(self) -> dict[str, int]:
        """The words for a switch or an enum, such as paper-ga for ALGORITHM_PAPER_GA."""
        if self.field.type == FieldDescriptor.TYPE_BOOL:
            return {"yes": True, "no": False}
        values = self.field.enum_type.values if self.field.enum_type else ()
        return {one.name.partition("_")[2].lower().replace("_", "-"): one.number for one in values if one.number}

    def show(self) -> str | float | None:
        value = getattr(self.message, self.field.name)
        if self.field.has_presence and not self.message.HasField(self.field.name):
            return None
        if self.choices:
            return next((word for word, number in self.choices.items() if number == value), None)
        return quote(value) if isinstance(value, str) else float(value)

    def read(self, cell: str) -> None:
        """An empty cell leaves the field unset. A ValueError ends the sentence 'the value X ...'."""
        word, value = cell.strip().casefold(), object()
        if self.field.type == FieldDescriptor.TYPE_STRING and (word or not self.field.has_presence):
            value = unquote(cell)
        elif not word:
            return
        elif self.choices:
            value = (self.choices if self.field.enum_type else _SWITCH).get(word)
            if value is None:
                raise ValueError(f"is not known: write {' or '.join(self.choices)}")
        else:
            value = number = parse_time(word)
            if self.field.type != FieldDescriptor.TYPE_DOUBLE:
                if not number.is_integer():
                    raise ValueError("is not a whole number")
                value = int(number)
        try:
            setattr(self.message, self.field.name, value)
        except ValueError:
            raise ValueError("is too large") from None


class _Units(Setting):
    """A takt's units, which are a number or, as in the flag, the word 'demand'."""

    def show(self) -> str | float | None:
        follows = self.message.units_from_demand and self.field.name == units_field(self.message)
        return _DEMAND if follows else super().show()

    def read(self, cell: str) -> None:
        follows = cell.strip().casefold() == _DEMAND
        super().read("0" if follows else cell)
        if follows:
            self.message.units_from_demand = True


def settings_of(request: SolveRequest) -> dict[str, Setting]:
    """By title, such as 'Cycle time'. Reading one changes the request."""
    found = [*_walk(request.options, "options."), *_walk(request.line, "line.")]
    return {
        path.partition(".")[2].replace(".", ": ").replace("_", " ").capitalize(): setting
        for path, setting in found
        if path not in _UNSAVED
    }


def _walk(message: Any, prefix: str) -> Iterator[tuple[str, Setting]]:
    for field in message.DESCRIPTOR.fields:
        if field.is_repeated:
            continue
        if field.message_type:
            yield from _walk(getattr(message, field.name), f"{prefix}{field.name}.")
        else:
            yield prefix + field.name, (_Units if prefix + field.name in _UNITS else Setting)(message, field)

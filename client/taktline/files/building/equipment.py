"""Puts the stations where tools stand, and where they are out of service, on a line."""

from collections.abc import Iterable, Sequence

from taktline._features import unmark
from taktline._limits import MAX_STATIONS
from taktline._terms.equipment import fixed_tools
from taktline._text import listed
from taktline.files.building.draft import Draft
from taktline.files.building.term_names import loosely, name_words
from taktline.files.cells.addresses import Address
from taktline.files.line_file import ReadOptions
from taktline.files.words.station_cells import KnownStations, read_numbered, split_stations
from taktline.v1.equipment_pb2 import FixedTool
from taktline.v1.line_pb2 import Rule


def set_fixed_tools(draft: Draft, options: ReadOptions) -> None:
    """Stations that are given take the place of the line's own for that tool, and all of them are in service."""
    for name, given in (options.tool_at or {}).items():
        if stations := _stations(draft, name, given, address := Address("--tool-at")):
            tool = fixed_tool(draft, name, address)
            tool.stations[:], tool.down[:] = stations, []
    for name, given in (options.down or {}).items():
        address = Address("--down")
        if not _is_needed(draft, name):
            needed = dict.fromkeys(tool for task in draft.line.tasks for tool in task.needs)
            remedy = f"the tools are {listed(needed)}" if needed else "give the table a column 'needs'"
            draft.problems.add(f"no task needs the tool '{name}': {remedy}", address)
        elif stations := _stations(draft, name, given, address):
            tool = fixed_tool(draft, name, address)
            tool.down[:] = sorted({*tool.down, *stations})


def fixed_tool(draft: Draft, name: str, address: Address) -> FixedTool:
    """The line's rule for this tool, which is added if there is none."""
    unmark(draft.line)  # that rule would no longer be the last
    if known := [tool for tool in fixed_tools(draft.line) if loosely(tool.name) == loosely(name)]:
        return known[0]
    scarce = (rule.tool.name for rule in draft.line.rules if loosely(rule.tool.name) == loosely(name))
    draft.credit("line.rules", address.table)
    draft.add_rule(Rule(fixed_tool=FixedTool(name=next(scarce, name))), address)
    return draft.line.rules[-1].fixed_tool


def _is_needed(draft: Draft, name: str) -> bool:
    """The words of a name such as 'torque wrench' may not have been joined yet."""
    words = set(name_words(loosely(name)))
    needs = ({word for tool in task.needs for word in name_words(loosely(tool))} for task in draft.line.tasks)
    return bool(words) and any(words <= each for each in needs)


def _stations(draft: Draft, name: str, given: Iterable[int | str], address: Address) -> list[int]:
    """Empty after a problem."""
    names = draft.line.station_names
    try:
        if not name.strip():
            raise ValueError("the tool has no name")
        each = [given] if isinstance(given, int | str) else given
        parts = [part for one in each for part in (split_stations(one, names) if isinstance(one, str) else [one])]
        if not parts:
            raise ValueError(f"the tool {name} is given no station")
        return sorted({_number(part, names) for part in parts})
    except ValueError as error:
        draft.problems.add(str(error), address)
        return []


def _number(station: int | str, names: Sequence[str]) -> int:
    number = station
    if isinstance(station, str) and names:
        try:
            number = KnownStations(names).number(station)
        except ValueError as error:
            raise ValueError(f"'{station}' {error}") from None
    elif isinstance(station, str) and (cell := read_numbered(station)) and not cell.side:
        number = cell.number
    if not isinstance(number, int) or not 1 <= number <= MAX_STATIONS:
        raise ValueError(f"'{station}' is not a station: write its number, from 1 to {MAX_STATIONS:,}")
    return number

"""Matches the zones, limits and tools that tasks name with those that the line's terms name."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable
from difflib import get_close_matches

from taktline.files.tables.header import Note, listed
from taktline.v1.line_pb2 import Line

_MOST_SLIPS = 10


def loosely(name: str) -> str:
    """Letter case, width, spacing and a full stop at the end do not count."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).removesuffix(".")


def tool_words(text: str) -> list[str]:
    """Spaces separate tools too. `match_names` joins the words of a tool such as 'torque wrench' again."""
    return re.findall(r"[^\s,;/|+&、，；]+", text)


def zones_of(line: Line) -> list[str]:
    return list(dict.fromkeys(zone for walk in line.walks for zone in (walk.from_zone, walk.to_zone)))


def limits_of(line: Line) -> list[str]:
    return [rule.limit.name for rule in line.rules if rule.HasField("limit")]


def tools_of(line: Line) -> list[str]:
    return [rule.tool.name for rule in line.rules if rule.HasField("tool")]


def match_names(line: Line) -> None:
    """Gives the tasks the terms' spelling, since the service compares names exactly."""
    zone, limit, tools = _speller(zones_of(line)), _speller(limits_of(line)), tools_of(line)
    tool = _speller(tools)
    phrases = [(words, name) for name in tools if len(words := tool_words(loosely(name))) > 1]
    phrases.sort(key=lambda phrase: -len(phrase[0]))
    for task in line.tasks:
        task.zone = zone(task.zone)
        for name in list(task.uses):
            if limit(name) not in task.uses:
                task.uses[limit(name)] = task.uses[name]
                del task.uses[name]
        needs = list(task.needs)
        for words, name in phrases:
            for at in range(len(needs)):
                if list(map(loosely, needs[at : at + len(words)])) == words:
                    needs[at : at + len(words)] = [name]
        task.needs[:] = dict.fromkeys(map(tool, needs))


def note_unmatched(line: Line, note: Note) -> None:
    """Names what the tasks hold to no effect, and the terms that no task answers to."""
    zones = dict.fromkeys(task.zone for task in line.tasks if task.zone)
    uses = dict.fromkeys(name for task in line.tasks for name in sorted(task.uses))
    needs = dict.fromkeys(name for task in line.tasks for name in task.needs)
    walked, limits, tools = dict.fromkeys(zones_of(line)), limits_of(line), tools_of(line)
    if not line.overrun and any(task.HasField("take_rate") for task in line.tasks):
        note("The take rates (take_rate) have no effect without --overrun.")
    if line.HasField("service_level") != any(task.std_dev for task in line.tasks):
        note(
            "The service level has no effect, since no task has a std_dev."
            if line.HasField("service_level")
            else "The standard deviations (std_dev) have no effect without --service-level."
        )
    if zones and not walked:
        note("The zones have no effect without --walking FILE.")
    elif missing := [zone for zone in zones if zone not in walked]:
        note(f"The walking table lacks these zones, so walks to and from them take no time: {listed(missing)}")
    for name in [name for name in uses if name not in limits][:_MOST_SLIPS]:
        note(f"uses:{name} has no effect without --limit {name}=AMOUNT.")
    if free := [name for name in needs if name not in tools]:
        note(f"These tools (needs) have no effect without --tool NAME=STATIONS: {listed(free)}")
    _note_slips(walked, zones, lambda name: f"No task is in the walking table's zone '{name}'", note)
    _note_slips(limits, uses, lambda name: f"The limit '{name}' has no column uses:{name} with an amount", note)
    _note_slips(tools, needs, lambda name: f"No task needs the tool '{name}'", note)


def _note_slips(names: Iterable[str], known: Collection[str], finding: Callable[[str], str], note: Note) -> None:
    slips = [name for name in names if name not in known]
    for name in slips[:_MOST_SLIPS]:
        nearest = get_close_matches(name[:200], known, n=1, cutoff=0)
        hint = f" (the nearest name is '{nearest[0]}')" if nearest else ""
        note(f"{finding(name)}, so it has no effect. That is likely a typing slip{hint}.")
    if len(slips) > _MOST_SLIPS:
        note(f"The same holds for {listed(slips[_MOST_SLIPS:])}.")


def _speller(names: list[str]) -> Callable[[str], str]:
    exact, loose = set(names), {loosely(name): name for name in names}
    return lambda name: name if name in exact else loose.get(loosely(name), name)

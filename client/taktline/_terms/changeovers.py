"""Walking between zones, and set-ups between tasks."""

from collections.abc import Iterator

from taktline._terms.term import ExampleSheet, Extra, Feature, Flag, Names, Term, TermColumn
from taktline._text import listed
from taktline.v1.line_pb2 import Line, Task


def _zones(line: Line) -> list[str]:
    return list(dict.fromkeys(zone for walk in line.walks for zone in (walk.from_zone, walk.to_zone)))


def _unmatched(line: Line, zones: list[str]) -> Iterator[str]:
    if line.walks:
        yield f"The walking table lacks these zones, so walks to and from them take no time: {listed(zones)}"
    else:
        yield "The zones have no effect without --walking FILE."


class Changeovers(Term):
    features = (
        Feature("walks", lambda line: line.walks),
        Feature("set_ups", lambda line: line.set_ups),
    )
    columns = (
        TermColumn(
            role="zone",
            kind="name",
            words="zone|zones|work zone|mounting position|montagezone|arbeitszone|zona|bölge|区域|ゾーン|구역",
            title="Zone",
            example="Zone",
            help=("Zone", "Where on the product the task is done, such as front. It counts with the sheet Walking."),
            flag="--walking",
            names=Names(_zones, _unmatched, "No task is in the walking table's zone '{name}'"),
        ),
    )
    flags = (
        Flag(
            name="--walking",
            keyword="walking",
            kind="file",
            feature="walks",
            help="Times between zones: from, to, time.",
        ),
        Flag(
            name="--set-ups",
            keyword="set_ups",
            kind="file",
            feature="set_ups",
            help="Times between tasks: from, to, time, return time.",
        ),
    )
    example_sheets = (
        ExampleSheet(
            "Walking",
            ["From", "To", "Time (s)"],
            "The time between two zones. It holds both ways, unless the reverse is given.",
        ),
        ExampleSheet(
            "Set-ups",
            ["From", "To", "Time (s)", "Return time (s)"],
            "The time between two tasks. The return time, if it differs, is that to the next unit.",
        ),
    )
    extras = (Extra("walk", "Walking", "#2fa37c"), Extra("set_up", "Set-ups", "#7b3f8c"))

    def conditions(self, line: Line, *, no_sharing: bool) -> list[str]:
        return ["walking"] * bool(line.walks) + ["set-ups"] * bool(line.set_ups)

    def task_notes(self, task: Task) -> Iterator[str]:
        if task.zone:
            yield f"zone {task.zone}"

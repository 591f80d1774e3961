"""What the page shows of a reading's guesses, remedies and unused cells, as JSON."""

from collections.abc import Iterable
from typing import Any

from taktline.files import LineFile
from taktline.files.cells.remedies import Remedy

_MOST_RANGES = 200


def describe_doubts(table: LineFile) -> dict[str, Any]:
    """The notes leave the guesses out, which the page shows above them."""
    sentences = set(map(str, table.guesses))
    return {
        "notes": [note for note in table.notes if note not in sentences],
        "guesses": [{"text": guess.text, "remedies": describe_remedies(guess.remedies)} for guess in table.guesses],
        "unusedCells": [
            {
                "table": cells.table,
                "cells": cells.cells,
                "count": cells.size,
                "reason": cells.reason,
                "text": cells.text,
            }
            for cells in table.unused_cells[:_MOST_RANGES]
        ],
    }


def describe_remedies(remedies: Iterable[Remedy]) -> list[dict[str, Any]]:
    return [
        remedy._asdict() | {"flag": remedy.flag, "label": _label(remedy), "options": {remedy.option: remedy.value}}
        for remedy in remedies
    ]


def _label(remedy: Remedy) -> str:
    match remedy.option, remedy.value:
        case "columns", roles:
            titles, role = " + ".join(roles), next(iter(roles.values()))
            return f"Ignore {titles}" if role == "ignore" else f"Read {titles} as {role.replace('_', ' ')}"
        case "row_order", order:
            return "Keep the order of the rows" if order == "keep" else "Allow any order"
        case "header_row", 0:
            return "There is no header"
        case option, value:
            return _LABELS.get(option, option + ": {}").format(value)


_LABELS = {
    "sheet": "Read sheet {}",
    "rows": "Read rows {}",
    "keep_rows": "Keep rows {} as tasks",
    "time_unit": "The times are in {}",
    "stations_as": "The stations are {}",
    "decimal": "The decimal mark is a {}",
}

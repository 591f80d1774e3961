"""The stations that a plan inserts and removes, in words."""

from itertools import count, groupby, islice

from taktline._station_names import names_after, station_label
from taktline.files.building.station_order import station_fields
from taktline.v1.line_pb2 import Line
from taktline.v1.solving_pb2 import Result


def describe_renumbering(line: Line, result: Result) -> list[str]:
    """Such as 'New station between 3 and 4, as station 4.' Nothing unless stations may be renumbered."""
    if not result.HasField("renumbering"):
        return []
    inserted, removed = result.renumbering.inserted, set(result.renumbering.removed)
    kept_count = len(result.plan.stations) - len(inserted)
    old, new = line.station_names, names_after(line.station_names, result.renumbering)
    kept = list(islice((station_label(old, number) for number in count(1) if number not in removed), kept_count))
    sentences = []
    for ahead, run in groupby(enumerate(inserted), key=lambda entry: entry[1] - 1 - entry[0]):
        numbers = [station_label(new, number) for _, number in run]
        if 0 < ahead < kept_count:
            where = f"between {kept[ahead - 1]} and {kept[ahead]}"
        else:
            where = "at the end of the line" if ahead else "at the start of the line"
        if len(numbers) == 1:
            sentences.append(f"New station {where}, as station {numbers[0]}.")
        else:
            sentences.append(f"{len(numbers)} new stations {where}, as stations {numbers[0]} to {numbers[-1]}.")
    sentences += [f"Today's station {station_label(old, number)} is removed." for number in sorted(removed)]
    if not sentences:
        return ["No station is inserted or removed."]
    if not old:
        sentences.append("A change of number alone is no move.")
    elif any(station_fields(line)):
        sentences.append("Rules count stations along the new line, so a rule's station may have another name.")
    return [" ".join(sentences)]


def move_titles(line: Line, renumbered: bool) -> list[str]:
    return ["From (today's number)", "To (new number)"] if renumbered and not line.station_names else ["From", "To"]

"""Finds the work that a sheet itself gives for the whole line, to compare with that of the tasks."""

from math import isclose

from taktline.files.building.draft import Draft
from taktline.files.cells.sheet import Row
from taktline.files.detection.columns.columns import Columns
from taktline.files.detection.contents import rough_time
from taktline.files.detection.table import Table
from taktline.files.line_file import StatedTotal
from taktline.files.words.labels import station_named


def record_totals(draft: Draft, whole: Table, tasks: list[Row], columns: Columns) -> None:
    """Of a grand total and the sum of the subtotals, that which is nearer to the tasks' work."""
    numbers = {skipped.row for skipped in draft.rows.skipped_rows if skipped.reason == "total"}
    rows = [row for row in whole.body if row.number in numbers]
    by_model = columns.times.by_model or {"": columns.times.all[0]}
    if not rows or len(by_model) < len(draft.line.models):
        return
    for index, (model, column) in enumerate(by_model.items()):
        work = sum(task.times[index] for task in draft.line.tasks)
        own = columns.times.parts or [column]
        # Converted units would make the figures differ for no fault of the sheet.
        if not isclose(work, sum(rough_time(row.cell(at)) for row in tasks for at in own), rel_tol=1e-6):
            continue
        timed = [(row, time) for row in rows if (time := sum(rough_time(row.cell(at)) for at in own))]
        stated = [(row.number, time) for row, time in timed if not any(map(station_named, row.cells))]
        stated += [(timed[-1][0].number, round(sum(time for _, time in timed), 9))] if timed else []
        number, time = min(stated, key=lambda each: abs(each[1] - work), default=(0, 0))
        if time > work / 2:
            draft.rows.totals.append(StatedTotal(number, time, model if len(by_model) > 1 else ""))

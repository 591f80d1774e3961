import io

import openpyxl

from taktline import export
from taktline._requests import assignment_of
from tests.support.plans import checked, plan_of


def test_a_workbook_stays_within_excels_limits(swept):
    line, result = plan_of(list("abcd"), models=[f"M{number}" for number in range(64)])
    line.name, line.time_unit = "😀" * 20_000, "=Loads!A1\0" + "s" * 300
    line.tasks[0].name = "\n" * 300 + "a"
    evaluation = checked(line, assignment_of(result.plan), cycle_time=1)

    for outcome in (result, evaluation, swept[1]):
        book = openpyxl.load_workbook(io.BytesIO(export(line, outcome, ".xlsx")))
        texts = [cell for sheet in book for row in sheet.values for cell in row if isinstance(cell, str)]
        charts = [chart for sheet in book for chart in sheet._charts]
        titles = [axis.title.tx for chart in charts for axis in (chart.x_axis, chart.y_axis) if axis.title]

        assert max(len(text.encode("utf-16-le")) for text in texts) <= 2 * 32_767
        assert max(text.count("\n") for text in texts) <= 253
        assert max(row.height or 0 for sheet in book for row in sheet.row_dimensions.values()) <= 409
        assert max(column.width for sheet in book for column in sheet.column_dimensions.values()) <= 255
        assert max(map(len, book.sheetnames)) <= 31
        assert max(len(chart.series) for chart in charts) <= 255
        assert not any(title.strRef for title in titles)
        assert max(len(title.rich.p[0].r[0].t) for title in titles) <= 255

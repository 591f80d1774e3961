"""One workbook with every kind of cell, as openpyxl and XlsxWriter write it.

tests/data/workbooks holds XlsxWriter's, saved again by LibreOffice (soffice --convert-to) and Gnumeric (ssconvert).
"""

import datetime
import io

import openpyxl
import xlsxwriter
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment

TEXTS = [
    "007",
    "7.0",
    " padded ",
    "two  spaces",
    "a\nb",
    "a\tb",
    "<b>&\"'",
    "安装前桥",
    "Тест 😀",
    "_x0041_",
    "2-3",
    "#1",
]
# Each with its format.
VALUES = [
    *[(number, "General") for number in (0, -1, 18, 12.5, 0.1 + 0.2, 1e-7, 123456789012, 1.5e20, True, False)],
    (1.23456, "0.0"),
    (1234.5, "#,##0.00"),
    (1234.5, "0.00E+00"),
    (0.5, "# ?/?"),
    (12.5, '[$€-407] #,##0.00;[Red]"minus" 0'),
    (12.5, '_-* #,##0.00_-;-* #,##0.00_-;_-* "-"??_-;_-@_-'),
    (7, "000"),
    (7, '"OP"0'),
    (0.3, "0%"),
    (1.5, '0.0 "min"'),
    (1.5, "0.0\\ \\m\\i\\n"),
    (18, "0\\ \\s"),
    (18, 'General" s"'),
    (18, ";;;"),
    (datetime.date(2026, 2, 3), "d-mmm"),
    (datetime.datetime(2026, 2, 3, 4, 5), "yyyy-mm-dd hh:mm"),
    (datetime.time(0, 1, 30), "h:mm:ss"),
    (datetime.time(0, 1, 30), "mm:ss"),
    (datetime.time(0, 0, 12, 500_000), "mm:ss.0"),
    (datetime.time(1, 30), "h:mm"),
    (datetime.timedelta(hours=25), "[h]:mm:ss"),
    (datetime.timedelta(seconds=90), "[ss]"),
]
FORMULAS = [("=2*3", 6), ('="a"&"b"', "ab"), ('=""', ""), ("=1=1", True), ("=1/0", "#DIV/0!"), ("=NA()", "#N/A")]


def by_openpyxl(*, iso_dates=False):
    book, content = openpyxl.Workbook(iso_dates=iso_dates), io.BytesIO()
    sheet = book.active
    sheet.title = "Cells"
    for row, (value, code) in enumerate(VALUES, 1):
        sheet.cell(row, 1, value).number_format = code
    for row, text in enumerate(TEXTS, 1):
        sheet.cell(row, 2, text)
    sheet["D2"] = CellRichText("Fit ", TextBlock(InlineFont(b=True), "front"), " axle")
    sheet["D2"].comment = Comment("a remark", "")
    book.create_sheet("Far & wide")["AB300"] = 1
    book.save(content)
    return content.getvalue()


def by_xlsxwriter(**options):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, options) as book:
        sheet = book.add_worksheet("Cells")
        for row, (value, code) in enumerate(VALUES):
            sheet.write(row, 0, value, book.add_format({"num_format": code}))
            if row < len(TEXTS):
                sheet.write_string(row, 1, TEXTS[row])
            if row < len(FORMULAS):
                sheet.write_formula(row, 2, FORMULAS[row][0], None, FORMULAS[row][1])
            if row == 1:
                sheet.write_rich_string(row, 3, "Fit ", book.add_format({"bold": True}), "front", " axle")
                sheet.write_comment(row, 3, "a remark")
                sheet.write_url(row, 4, "internal:Cells!A1", string="a link")
        sheet.merge_range("A40:B41", "merged")
        sheet.write_row("A42", [5, 5, 5, None, None, 5])
        sheet.set_row(41, options={"hidden": True})
        sheet.set_column("A:A", 20)
        sheet.insert_textbox("G2", "a drawing")
        far = book.add_worksheet("Far & wide")
        far.write("AB300", 1)
        far.hide()
        chart = book.add_chart({"type": "column"})
        chart.add_series({"values": "=Cells!$A$1:$A$3"})
        book.add_chartsheet("Chart").set_chart(chart)
    return content.getvalue()

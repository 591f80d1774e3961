"""Builds table files in memory, with libraries that share no code with the reader."""

import csv
import datetime
import io
from pathlib import Path

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

from taktline.files import LineFileError, ReadOptions, Upload, read_line_file


def taken(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return read_line_file(Upload("line.dat", data), ReadOptions(**options))


def line_of(content, **options):
    return taken(content, **options).line


def refused(content, **options):
    with pytest.raises(LineFileError) as caught:
        taken(content, **options)
    return str(caught.value)


def times(content, **options):
    return [time for task in line_of(content, **options).tasks for time in task.times]


def xlsx(edit=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book.worksheets[0])
    return _saved(book)


def xls(**sheets):
    book = xlwt.Workbook()
    formats = {datetime.date: "d-mmm", datetime.time: "mm:ss"}
    styles = {kind: xlwt.easyxf(num_format_str=code) for kind, code in formats.items()}
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for number, row in enumerate(rows):
            for column, value in enumerate(row):
                sheet.write(number, column, value, styles.get(type(value), xlwt.Style.default_style))
    return _saved(book)


def ods(**sheets):
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        sheet = table.Table(name=name)
        for row in rows:
            cells = table.TableRow()
            for value in row:
                cells.addElement(_ods_cell(value))
            cells.addElement(table.TableCell(numbercolumnsrepeated=16_000))
            sheet.addElement(cells)
        # LibreOffice pads a formatted sheet to its full size.
        padding = table.TableRow(numberrowsrepeated=1_048_000)
        padding.addElement(table.TableCell(numbercolumnsrepeated=16_384))
        sheet.addElement(padding)
        book.spreadsheet.addElement(sheet)
    return _saved(book)


def _ods_cell(value):
    if isinstance(value, table.TableCell().__class__):
        return value
    if value is None:
        return table.TableCell()
    if isinstance(value, datetime.date):
        cell = table.TableCell(valuetype="date", datevalue=value.isoformat())
    elif isinstance(value, datetime.time):
        cell = table.TableCell(valuetype="time", timevalue=value.strftime("PT%HH%MM%SS"))
    else:
        cell = (
            table.TableCell(valuetype="string")
            if isinstance(value, str)
            else table.TableCell(valuetype="float", value=value)
        )
    cell.addElement(text.P(text=str(value)))
    return cell


def _saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def field_samples():
    """Each file in the shape of a public one that holds a line, with the options that it needs."""
    folder = Path(__file__).parents[1] / "data" / "field"

    def options(flag="", value=""):
        values = {"--column": {"columns": dict([value.partition("=")[::2]])}, "--arcs": {"arcs": folder / value}}
        return values.get(flag) or ({"sheet": value} if flag else {})

    with (folder / "expected.csv").open(encoding="utf-8") as listing:
        rows = [row for row in csv.DictReader(listing) if int(row["tasks"])]
    return [(folder / row["file"], options(*row["flags"].split())) for row in rows]

"""Saves rows of cells in the ways that people do."""

import csv
import io

import openpyxl
import xlwt
from odf import opendocument, table, text


def as_csv(rows, separator=",", line_end="\n", quoting=csv.QUOTE_MINIMAL):
    file = io.StringIO()
    csv.writer(file, delimiter=separator, lineterminator=line_end, quoting=quoting).writerows(rows)
    return file.getvalue()


def lines(text):
    """Let a test write a file on one line."""
    return text.replace(" / ", "\n")


def stream(text):
    return io.StringIO(lines(text))


def as_xlsx(sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    return _saved(workbook.save)


def as_xls(sheets):
    workbook = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = workbook.add_sheet(name)
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                sheet.write(number, column, cell)
    return _saved(workbook.save)


def as_ods(sheets):
    document = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        document.spreadsheet.addElement(sheet := table.Table(name=name))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for cell in row or [""]:
                line.addElement(_ods_cell(cell))
    return _saved(document.write)


WORKBOOKS = {"xlsx": as_xlsx, "xls": as_xls, "ods": as_ods}


def _ods_cell(cell):
    if cell == "":
        return table.TableCell()
    if not isinstance(cell, str):
        return table.TableCell(valuetype="float", value=repr(cell))
    element = table.TableCell(valuetype="string")
    element.addElement(text.P(text=cell))
    return element


def _saved(write):
    write(file := io.BytesIO())
    return file.getvalue()

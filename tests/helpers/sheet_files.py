"""Saves rows of cells in the ways that people do."""

import csv
import io
import zipfile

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


def as_ods(sheets, spans=None):
    """`spans` gives the height and width of the merged cell at a row and column."""
    document = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        document.spreadsheet.addElement(sheet := table.Table(name=name))
        for number, row in enumerate(rows):
            sheet.addElement(line := table.TableRow())
            for column, cell in enumerate(row or [""]):
                line.addElement(element := _ods_cell(cell))
                if span := (spans or {}).get((number, column)):
                    element.setAttribute("numberrowsspanned", span[0])
                    element.setAttribute("numbercolumnsspanned", span[1])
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


def rewritten(workbook, old, new):
    """Replace some XML in an .xlsx or .ods file."""
    with zipfile.ZipFile(io.BytesIO(workbook)) as source:
        members = {name: source.read(name) for name in source.namelist()}
    assert any(old in member for member in members.values())
    return zipped({name: member.replace(old, new) for name, member in members.items()})


def zipped(members):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return file.getvalue()

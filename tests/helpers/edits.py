"""Edits a saved plan as a person would, and sends files through LibreOffice."""

import csv
import io
import shutil
import subprocess

import openpyxl
import pytest

needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")


class Table:
    """A sheet or a CSV as lists of cells, whose rows are found by a stop's name."""

    def __init__(self, rows):
        self.headings, *self.rows = map(list, rows)

    def find(self, name):
        (found,) = (at for at, row in enumerate(self.rows) if self.cell(row, "name") == name)
        return found

    def cell(self, row, heading):
        return row[self.headings.index(heading)]

    def set(self, name, heading, value):
        self.rows[self.find(name)][self.headings.index(heading)] = value

    def cut(self, name):
        return self.rows.pop(self.find(name))

    def insert(self, row, before):
        self.rows.insert(self.find(before), row)

    def text(self, delimiter=","):
        csv.writer(file := io.StringIO(), delimiter=delimiter).writerows(
            [self.headings, *self.rows]
        )
        return file.getvalue()


def table_of(result):
    result.save(file := io.StringIO(), format="csv")
    return Table(csv.reader(io.StringIO(file.getvalue(), newline="")))


class Book:
    """Each sheet that is asked for is written back on saving."""

    def __init__(self, result):
        result.save(file := io.BytesIO(), format="xlsx")
        self.workbook, self._tables = openpyxl.load_workbook(file), {}

    def __getitem__(self, name):
        return self._tables.setdefault(name, Table(self.workbook[name].values))

    def saved(self, path=None):
        for name, table in self._tables.items():
            sheet = self.workbook[name]
            sheet.delete_rows(1, sheet.max_row)
            for number, row in enumerate([table.headings, *table.rows], 1):
                for column, value in enumerate(row, 1):
                    cell = sheet.cell(number, column, value)
                    if isinstance(value, str):
                        cell.data_type = "s"
        self.workbook.save(target := path or io.BytesIO())
        return path or io.BytesIO(target.getvalue())


def through_libreoffice(paths, kind, folder):
    """Open the files in LibreOffice, and save them in `folder` as this kind."""
    profile = f"-env:UserInstallation={(folder.parent / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", folder, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=120)
    return [folder / f"{path.stem}.{kind.partition(':')[0]}" for path in paths]

"""A workbook with a summary, a sheet for each salesman, and a sheet of all stops."""

import io
import re
from collections.abc import Iterable, Sequence
from typing import Any

from xlsxwriter import Workbook

from lexitour.report.handout import Handout
from lexitour.report.stop_table import Row, StopTable
from lexitour.report.styles import style_of
from lexitour.report.text import width

_MOST_OWN_SHEETS = 250
_LONGEST_SHEET_NAME = 31
_WIDEST_COLUMN = 50
_MEASURED_ROWS = 200
_COSTS = ("cost", "leg_cost", "running_cost")
_UNFIT_FOR_SHEET_NAMES = re.compile(r"[][:*?/\\\U00010000-\U0010ffff]|_(?=x[0-9a-fA-F]{4}_)")
# Other digits, as in the postcode 01067, are text.
_PLAIN_NUMBER = re.compile(r"0|-?[1-9][0-9]{0,9}")


def stops_xlsx(handout: Handout) -> bytes:
    file = io.BytesIO()
    with Workbook(file, {"in_memory": True}) as workbook:
        book, table = _Book(workbook), StopTable(handout)
        _add_summary(book, handout)
        if len(handout.itineraries) <= _MOST_OWN_SHEETS:
            for salesman, itinerary in enumerate(handout.itineraries):
                caption = f"{itinerary.label}: {handout.amount(itinerary.cost)}"
                rows: list[Row] = [[*table.headings], *table.rows(itinerary.visits)]
                sheet = book.add(itinerary.label, rows, caption)
                sheet.set_tab_color(style_of(salesman).colour)
        book.add("All stops", list(table.all_rows()), is_own_name=False)
    return file.getvalue()


def _add_summary(book: "_Book", handout: Handout) -> None:
    has_loads = bool(handout.problem.demands)
    rows: list[Row] = [["salesman", "stops", "cost", *["load"] * has_loads]]
    rows += [
        [own.label, own.stops, own.cost, *[own.load] * has_loads] for own in handout.itineraries
    ]
    sheet = book.add("Summary", rows, is_own_name=False)
    remarks = [handout.status]
    if (cost := handout.result.cost) is not None:
        remarks.insert(0, f"{handout.cost_name}: {handout.amount(cost)}")
    for row, remark in enumerate(remarks, start=len(rows) + 1):
        book.write(sheet, row, 0, remark)


class _Book:
    def __init__(self, workbook: Any) -> None:
        self._workbook = workbook
        self._heading = workbook.add_format({"bold": True, "bottom": 1, "bg_color": "#eef1f5"})
        self._cost = workbook.add_format({"num_format": "#,##0.00"})
        self._taken = {"summary", "all stops", "history"}

    def add(
        self, name: str, rows: Sequence[Row], caption: str = "", *, is_own_name: bool = True
    ) -> Any:
        sheet = self._workbook.add_worksheet(self._free_name(name) if is_own_name else name)
        headings = rows[0]
        for column, heading in enumerate(headings):
            self.write(sheet, 0, column, heading, self._heading)
            sheet.set_column(column, column, _width(row[column] for row in rows[:_MEASURED_ROWS]))
        for number, row in enumerate(rows[1:], start=1):
            for column, cell in enumerate(row):
                is_cost = (
                    isinstance(cell, float) and headings[column] in _COSTS and abs(cell) >= 0.1
                )
                if headings[column] not in ("name", "salesman") and _is_number(cell):
                    cell = int(str(cell))
                self.write(sheet, number, column, cell, self._cost if is_cost else None)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.fit_to_pages(1, 0)
        sheet.set_header("&L" + caption[:120].replace("&", "&&").replace("&[", "& [") + "&R&P / &N")
        return sheet

    def write(self, sheet: Any, row: int, column: int, cell: object, style: Any = None) -> None:
        """Text is always written as text, so that none of it becomes a formula or a link."""
        if isinstance(cell, int | float) and (isinstance(cell, float) or abs(cell) < 2**53):
            sheet.write_number(row, column, cell, style)
        elif str(cell).startswith("<r>"):
            # XlsxWriter would take this for its own markup.
            sheet.write_rich_string(row, column, "<", self._workbook.add_format(), str(cell)[1:])
        elif cell is not None:
            sheet.write_string(row, column, str(cell), style)

    def _free_name(self, wanted: str) -> str:
        stem = _UNFIT_FOR_SHEET_NAMES.sub("-", wanted)[:_LONGEST_SHEET_NAME].strip("' ") or "Route"
        name, copies = stem, 1
        while name.lower() in self._taken:
            copies += 1
            name = f"{stem[: _LONGEST_SHEET_NAME - 6]} ({copies})"
        self._taken.add(name.lower())
        return name


def _is_number(cell: object) -> bool:
    return isinstance(cell, str) and _PLAIN_NUMBER.fullmatch(cell) is not None


def _width(cells: Iterable[object]) -> int:
    widths = (10 if isinstance(cell, float) else width(str(cell or "")) for cell in cells)
    return min(_WIDEST_COLUMN, 2 + max(widths))

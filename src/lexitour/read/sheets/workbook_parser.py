"""A program that takes a workbook on standard input, and gives its sheets in marshal's format.

Its arguments are the most cells, the most seconds, its parent's process id, and the folders to
import from. It imports nothing of the package, so that it starts quickly.
"""

import datetime
import faulthandler
import io
import marshal
import os
import sys
from contextlib import suppress
from typing import Any

_PLAIN = {str, float, int}
_MOST_BYTES_A_CELL = 120
_XLS = b"\xd0\xcf\x11\xe0"
_PR_SET_PDEATHSIG = 1


def _plain(cell: object) -> object:
    if type(cell) in _PLAIN:
        return cell
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(cell).upper() if isinstance(cell, bool) else str(cell)


def _sheets(data: bytes, most_cells: int) -> list[object]:
    """Rows and columns are numbered from 1, and empty rows are left out."""
    from python_calamine import (
        CalamineWorkbook,
        MergedCellsNotSupported,
        SheetTypeEnum,
        SheetVisibleEnum,
    )

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    errors = _xls_errors(data) if data.startswith(_XLS) else {}
    sheets: list[object] = []
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        try:
            sheet = workbook.get_sheet_by_name(about.name, load_merged_cells=True)
            ranges = sheet.merged_cell_ranges
        except MergedCellsNotSupported:
            # OpenDocument's are read from its markup.
            sheet, ranges = workbook.get_sheet_by_name(about.name, load_merged_cells=False), []
        most_cells -= sheet.height * sheet.width
        if most_cells < 0:
            raise OverflowError("cells")
        top, left = sheet.start or (0, 0)
        cells: list[list[Any]] = sheet.to_python()
        for row, column, error in errors.get(about.name, ()):
            cells[row - top][column - left] = error
        rows = {
            number: row if set(map(type, row)) <= _PLAIN else list(map(_plain, row))
            for number, row in enumerate(cells, top + 1)
            if row.count("") < len(row)
        }
        merged = [tuple(at + 1 for at in (*a, *b)) for a, b in ranges]
        is_visible = about.visible == SheetVisibleEnum.Visible
        sheets.append((about.name, is_visible, rows, left + 1, merged))
    return sheets


def _xls_errors(data: bytes) -> dict[str, list[tuple[int, int, str]]]:
    """The main parser gives an error value as an empty cell."""
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, logfile=sys.stderr, ragged_rows=True, ignore_workbook_corruption=True
    )
    return {
        sheet.name: [
            (row, column, xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#ERROR!"))
            for row in range(sheet.nrows)
            for column, kind in enumerate(sheet.row_types(row))
            if kind == xlrd.XL_CELL_ERROR
        ]
        for sheet in book.sheets()
    }


def _limit_life(seconds: float, parent: int) -> None:
    """End with the parent, or else in time. Both work while native code holds Python's lock."""
    with suppress(RuntimeError):
        faulthandler.dump_traceback_later(seconds, exit=True)
    if sys.platform == "linux":
        import ctypes
        import signal

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))
        # The parent may have ended before the line above.
        os.kill(parent, 0)


def _limit_memory(size: int, most_cells: int) -> None:
    """A damaged file may claim any number of cells."""
    if sys.platform == "linux":
        import resource

        most = (3 << 29) + min(2000 * size, _MOST_BYTES_A_CELL * most_cells)
        inherited = resource.getrlimit(resource.RLIMIT_AS)[0]
        if inherited == resource.RLIM_INFINITY or inherited > most:
            resource.setrlimit(resource.RLIMIT_AS, (most, most))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


if __name__ == "__main__":
    _limit_life(float(sys.argv[2]), int(sys.argv[3]))
    sys.path[:] = sys.argv[4:]
    content, cell_limit = sys.stdin.buffer.read(), int(sys.argv[1])
    _limit_memory(len(content), cell_limit)
    sys.stdout.buffer.write(marshal.dumps(_sheets(content, cell_limit)))

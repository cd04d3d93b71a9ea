"""A program that takes a workbook on standard input, and gives its sheets in marshal's format.

Its arguments are the most cells, and the folders to import from. It imports nothing of the package,
so that it starts quickly.
"""

import datetime
import io
import marshal
import sys

_PLAIN = {str, float, int}
_MOST_BYTES_A_CELL = 120


def _plain(cell: object) -> object:
    if type(cell) in _PLAIN:
        return cell
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(cell).upper() if isinstance(cell, bool) else str(cell)


def _sheets(data: bytes, most_cells: int) -> list[object]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets: list[object] = []
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        most_cells -= sheet.height * sheet.width
        if most_cells < 0:
            raise OverflowError("cells")
        rows = [
            row if set(map(type, row)) <= _PLAIN else list(map(_plain, row))
            for row in sheet.to_python()
        ]
        is_visible = about.visible == SheetVisibleEnum.Visible
        sheets.append((about.name, is_visible, sheet.start or (0, 0), rows))
    return sheets


def _limit_memory(size: int, most_cells: int) -> None:
    """A damaged file may claim any number of cells."""
    if sys.platform == "linux":
        import resource

        most = (1 << 30) + min(2000 * size, _MOST_BYTES_A_CELL * most_cells)
        if resource.getrlimit(resource.RLIMIT_AS)[0] == resource.RLIM_INFINITY:
            resource.setrlimit(resource.RLIMIT_AS, (most, most))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


if __name__ == "__main__":
    sys.path[:] = sys.argv[2:]
    content, cell_limit = sys.stdin.buffer.read(), int(sys.argv[1])
    _limit_memory(len(content), cell_limit)
    sys.stdout.buffer.write(marshal.dumps(_sheets(content, cell_limit)))

"""A merged cell stores its value only in its first corner, but shows it for all that it covers."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from lexitour.model.errors import InputError, shown
from lexitour.model.names import joined
from lexitour.read.hints import ADDRESS_COLUMNS, ROLES
from lexitour.read.sheets.extent import body_of, start_of
from lexitour.read.sheets.grid import Grid, address_of, cells_of, is_cost


class Range(NamedTuple):
    """Its outermost rows and columns, from 1."""

    top: int
    left: int
    bottom: int
    right: int


def fill_merged(grid: Grid, ranges: Sequence[Range]) -> None:
    """Fill the rows of data. A title, heading or remark is merged only to look well."""
    if not ranges or not grid.rows:
        return
    header, first = start_of(grid, [role for role in ROLES if role not in ADDRESS_COLUMNS])
    body, filled, room = set(body_of(grid, header, first)), [], len(grid.rows) * grid.width
    copies = {}
    for own in sorted(ranges):
        rows = _within(grid.row_numbers, own.top, own.bottom)
        columns = _within(grid.column_numbers, own.left, own.right)
        if not rows or not columns or rows[0] not in body:
            continue
        if (room := room - len(rows) * len(columns)) < 0:
            raise InputError(f"sheet {shown(grid.sheet)}: merged cells overlap. Unmerge them.")
        is_corner = (grid.row_numbers[rows[0]], grid.column_numbers[columns[0]]) == own[:2]
        if not is_corner or (value := grid.rows[rows[0]][columns[0]]) == "":
            continue
        # Words are merged sideways to make room for them, but a figure is meant for each heading.
        others = columns[1:] if is_cost(value) else ()
        across = [
            columns[0],
            *(at for at in others if header is None or grid.rows[header][at] != ""),
        ]
        down = [row for row in rows if row in body]
        if len(across) * len(down) > 1:
            filled.append(f"{address_of(own.top, own.left)}:{address_of(own.bottom, own.right)}")
            for row in down:
                if row not in copies:
                    grid.rows[row] = copies[row] = cells_of(grid.rows[row])
                for at in across:
                    copies[row][at] = value
    if filled:
        grid.notes.append(f"each of the merged cells in {joined(filled)} has the value shown")


def _within(numbers: list[int], first: int, last: int) -> range:
    return range(bisect_left(numbers, first), bisect_right(numbers, last))

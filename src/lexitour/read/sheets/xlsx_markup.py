"""Rewrites the XML of .xlsx sheets where the parser would lose something.

The parser gives an error value, or a formula with no stored value, as an empty cell. It also fills
the whole rectangle around a sheet's cells, however few they are.
"""

import re
from typing import NamedTuple

from lexitour.read.limits import check_cells
from lexitour.read.notation import NO_STORED_VALUE
from lexitour.read.sheets.grid import letters_of

_TAG = rb"<(?:\w{1,20}:)?"
_FILLED_CELL = re.compile(
    rb"(" + _TAG + rb"""c\s[^<>]{0,200}?\br=["'])([A-Z]{1,9})(\d{1,12})(?=["'][^<>]*+(?<!/)>)"""
)
_CELL_WITHOUT_ADDRESS = re.compile(_TAG + rb"c(?:>|\s(?![^<>]{0,200}?\br=))")
_ERROR_TYPE = re.compile(rb"""(\st=["'])e(?=["'][^<>]{0,200}>)""")
_FORMULA = re.compile(_TAG + rb"f[\s>/]")
_FORMULA_CELL = re.compile(
    rb"<(?P<prefix>(?:\w{1,20}:)?)c(?P<attributes>(?:\s[^<>]*+)?)>\s*+"
    rb"<(?P=prefix)f\b[^<>]*+>(?:[^<]*+</(?P=prefix)f>)?\s*+"
    rb"(?:(?P<v><(?P=prefix)v\b[^<>]*+>)(?:(?P<value>[^<]*+)</(?P=prefix)v>)?\s*+)?</(?P=prefix)c>"
)
_TYPE = re.compile(rb"""\st=["'](\w*)["']""")
_TO_CALCULATE = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")
_LARGEST_SPARSE = 1_000_000


class Numbering(NamedTuple):
    """The true number, from 1, of each row and column that the parser gives."""

    rows: list[int]
    columns: list[int]


def with_errors_as_text(sheets: dict[str, bytes], workbook: bytes) -> dict[str, bytes]:
    with_formulas = [name for name, sheet in sheets.items() if _FORMULA.search(sheet)]
    # Some libraries store 0 for each formula, and ask for a calculation when the file is opened.
    are_zeros_made_up = _TO_CALCULATE.search(workbook) is not None and all(
        cell["value"] in (None, b"", b"0")
        for name in with_formulas
        for cell in _FORMULA_CELL.finditer(sheets[name])
    )

    def marked(cell: re.Match[bytes]) -> bytes:
        is_empty_text = cell["v"] and _TYPE.findall(cell["attributes"]) == [b"str"]
        if is_empty_text or (cell["value"] and not are_zeros_made_up):
            return cell[0]
        prefix, attributes = cell["prefix"], _TYPE.sub(b"", cell["attributes"])
        value = b"<%bv>%b</%bv>" % (prefix, NO_STORED_VALUE.encode(), prefix)
        return b'<%bc%b t="str">%b</%bc>' % (prefix, attributes, value, prefix)

    sheets = sheets | {name: _FORMULA_CELL.sub(marked, sheets[name]) for name in with_formulas}
    return {
        name: _ERROR_TYPE.sub(rb"\1str", sheet) if b'"e"' in sheet or b"'e'" in sheet else sheet
        for name, sheet in sheets.items()
    }


def closed_up(sheets: dict[str, bytes]) -> tuple[dict[str, bytes], Numbering | None]:
    """Take out the rows and columns that no sheet uses, if a far cell makes them very many."""
    used = list(map(_used, sheets.values()))
    spanned = sum(max(rows) * max(columns) for rows, columns in used if rows)
    if spanned <= _LARGEST_SPARSE:
        return sheets, None
    rows = sorted(set().union(*(own for own, _ in used)))
    columns = sorted(set().union(*(own for _, own in used)))
    new_rows = {row: at for at, row in enumerate(rows, 1)}
    new_columns = {column: at for at, column in enumerate(columns, 1)}
    left = sum(new_rows[max(down)] * new_columns[max(across)] for down, across in used if down)
    is_worth_it = 2 * left < spanned and not any(map(_CELL_WITHOUT_ADDRESS.search, sheets.values()))
    advice = " Is there a stray cell far from the others?"
    check_cells(left if is_worth_it else spanned, "the workbook", advice)
    if not is_worth_it:
        return sheets, None

    def moved(cell: re.Match[bytes]) -> bytes:
        letters = letters_of(new_columns[_column(cell[2])]).encode()
        return b"%b%b%d" % (cell[1], letters, new_rows[int(cell[3])])

    closed = {name: _FILLED_CELL.sub(moved, sheet) for name, sheet in sheets.items()}
    return closed, Numbering(rows, columns)


def _used(sheet: bytes) -> tuple[set[int], set[int]]:
    rows, columns = set(), set()
    for cell in _FILLED_CELL.finditer(sheet):
        columns.add(cell[2])
        rows.add(cell[3])
    return set(map(int, rows)), set(map(_column, columns))


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**rank for rank, letter in enumerate(reversed(letters)))

"""CSV in which no cell is a formula, whichever separator a spreadsheet opens it with."""

import re
from collections.abc import Iterable

_SIGN = r"[-=+@\uff0d\uff1d\uff0b\uff20]"
_FORMULA = re.compile(rf"\s*{_SIGN}")
_NUMBER = re.compile(r"-?\d+(?:[.,]\d+)?")
# Quotes count only at the start of a cell, so they hide nothing from another separator.
_BEFORE_INNER_FORMULA = re.compile(rf'[;|\t\r\n](?=(?:[^\S\t\r\n]|")*{_SIGN})')
_NEEDS_QUOTES = re.compile(r'[,;|\t\r\n"]')


def csv_of(rows: Iterable[Iterable[object]]) -> bytes:
    """The module `csv` cannot quote a cell for a separator other than its own."""
    text = "".join(",".join(map(_field, row)) + "\r\n" for row in rows)
    # Without the byte-order mark, Excel takes UTF-8 for a code page.
    return text.encode("utf-8-sig")


def _field(cell: object) -> str:
    """A spreadsheet would run text that starts like a formula. An apostrophe keeps it text."""
    if not isinstance(cell, str):
        return "" if cell is None else f"{cell:.15g}" if isinstance(cell, float) else str(cell)
    if _FORMULA.match(cell) and not _NUMBER.fullmatch(cell):
        cell = f"'{cell}"
    if not _NEEDS_QUOTES.search(cell):
        return cell
    return '"' + _BEFORE_INNER_FORMULA.sub(r"\g<0>'", cell).replace('"', '""') + '"'

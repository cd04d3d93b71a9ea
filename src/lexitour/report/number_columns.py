"""Tells a column of numbers from one of codes, among the user's own columns that came as text.

A column is judged as a whole, since a spreadsheet's sum leaves out cells of text in silence.
"""

import re
from collections.abc import Iterable

_DIGITS = re.compile(r"[-+]?[.,]?[0-9][0-9.,]*(?:[eE][-+][0-9]+)?")
# A leading zero or plus marks a code, such as the postcode 01067.
_NUMBER = {
    mark: re.compile(rf"-?(0|[1-9][0-9]{{0,14}})(?:[{mark}]([0-9]+))?([eE][-+][0-9]{{1,2}})?")
    for mark in ".,"
}
_MAYBE_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2}[.,][0-9]{3}")
_MOST_DIGITS_OF_A_COUNT = 10
_MOST_DECIMALS_SHOWN = 15


def decimal_mark(cells: Iterable[object]) -> str | None:
    """Return the mark with which all cells of digits are numbers, or None if they stay text."""
    texts = {cell for cell in cells if isinstance(cell, str) and _DIGITS.fullmatch(cell)}
    marked = [text for text in texts if "." in text or "," in text]
    if marked and all(map(_MAYBE_THOUSANDS.fullmatch, marked)):
        return None
    if not marked and any(len(text.lstrip("-")) > _MOST_DIGITS_OF_A_COUNT for text in texts):
        return None
    return next((mark for mark in ".," if all(map(_NUMBER[mark].fullmatch, texts))), None)


def number_in(cell: object, mark: str) -> tuple[float, int] | None:
    """Return the number, and the decimals that show it as it was typed, or 0 if any will do."""
    if not isinstance(cell, str) or not (match := _NUMBER[mark].fullmatch(cell)):
        return None
    _, decimals, exponent = match.groups(default="")
    shown = len(decimals) if decimals.endswith("0") and not exponent else 0
    return float(cell.replace(mark, ".")), min(shown, _MOST_DECIMALS_SHOWN)

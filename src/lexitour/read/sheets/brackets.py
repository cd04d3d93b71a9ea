"""A table of costs that was pasted from a program, with brackets around its rows."""

import re

from lexitour.read.sheets.grid import SAMPLED_ROWS, Grid

_COST = r"(?:[-+]?+\.?+\d[\d.]*+(?:e[-+]?+\d++)?+|inf)"
_ROW = re.compile(rf"[\[{{(]\s*+({_COST}(?:[,\s]++{_COST}){{2,}}+)[,\s]*+[\]}})]", re.IGNORECASE)
_BETWEEN_ROWS = re.compile(r"(?:[\[\]{}(),;\s]++|(?://|#).*+)*+")
_DECLARATION = re.compile(r"(?:[^=\n]{0,100}=[^\n\[{(]{0,40}|[\w.]{1,20}\()?[\w\[\]{(,\s]{0,40}")
_OPENING = re.compile(r"(?:[^=]*=[^\[{(]*)?[\[{(]")
_LONGEST_DECLARATION = 200


def without_brackets(text: str) -> str:
    """Return a square of numbers in brackets as CSV, and any other text as it is."""
    if not re.search(r"[\[{(]", text[:_LONGEST_DECLARATION]) or not (first := _ROW.search(text)):
        return text
    if not _DECLARATION.fullmatch(text, 0, first.start()):
        return text
    pieces = _ROW.split(text[first.start() :])
    rows = [",".join(row.replace(",", " ").split()) for row in pieces[1::2]]
    is_square = all(row.count(",") + 1 == len(rows) for row in rows)
    is_bare = all(map(_BETWEEN_ROWS.fullmatch, pieces[::2]))
    return "\n".join(rows) if is_square and is_bare else text


def check_brackets(grid: Grid, text: str) -> None:
    """Refuse a bracket that reaches across cells. It would turn the outer numbers into names."""
    last_line = text[-_LONGEST_DECLARATION:].rstrip().rpartition("\n")[2]
    if not re.search(r"[\]})][,;\s]*(?:(?://|#).*)?$", last_line):
        return
    for row in range(min(len(grid.rows), SAMPLED_ROWS)):
        cell = grid.first_text(row)[:_LONGEST_DECLARATION]
        if _OPENING.match(cell) and sum(map(cell.count, "[{(")) > sum(map(cell.count, "]})")):
            raise grid.fault(
                row,
                "the cells stand in brackets, as in a program. Take out the brackets and the code "
                "around them, and leave one row on each line.",
            )

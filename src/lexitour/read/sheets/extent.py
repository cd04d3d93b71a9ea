"""Where a list begins and ends: its header, and the titles, remarks and totals around it."""

import math
import re
from collections.abc import Collection, Sequence

from lexitour.read.hints import AXIS_ROLES
from lexitour.read.names import name_key
from lexitour.read.notation import figure_of
from lexitour.read.sheets.degrees import halves_of
from lexitour.read.sheets.grid import (
    SAMPLED_ROWS,
    Cell,
    Grid,
    figure_in,
    is_blank,
    is_error,
    is_number,
    is_word,
    key_of,
    text_in,
)
from lexitour.read.sheets.headings import best_columns, fits, fits_whole

_REMARK = re.compile(
    r"#(?!\d)|//|\*|```|©|\(?\d+ rows|(?:eof|end)$|(?:sources?|notes?|quelle)\s*(?::|-\s|$)"
    r"|(?:generated|exported|created|updated)\s*(?::|$|\d|(?:on|at|by|from|with|in)\b)",
    re.IGNORECASE,
)
_UNIT = re.compile(r"[(\[].{1,15}[)\]]|°|deg|degrees|km|m|mi|miles|min|minutes|s|h|kg|t|[$€£]")
_MOST_HEADINGS_TRIED = 200


def start_of(grid: Grid, roles: Collection[str]) -> tuple[int | None, int]:
    """Return the header, if there is one, and the first row of data."""
    top = range(min(len(grid.rows), SAMPLED_ROWS))
    figures = [figures_in(grid.rows[row][grid.has_row_ids :]) for row in top]
    later = top[len(top) // 2 :]
    usual_figures = sorted(figures[row] for row in later)[len(later) // 2]
    usual_cells = sorted(grid.filled(row) for row in later)[len(later) // 2]
    # A title may have a date or a figure in it, but it has fewer cells than the data.
    data = (
        row
        for row in top
        if figures[row] >= min(2, max(1, usual_figures))
        or (figures[row] and grid.filled(row) >= usual_cells and not roles_in(grid, row, roles))
    )
    first = next(data, len(top))
    named = [(roles_in(grid, row, roles), grid.filled(row), -row) for row in top[: first + 1]]
    count, _, row = max(named)
    if count >= 2 and (-row < first or figures[-row] < usual_figures):
        return -row, 1 - row
    if first == len(top) and count:
        return -row, 1 - row
    if 0 < first < len(top) and grid.filled(first - 1) >= 2 and _heads_the_figures(grid, first):
        return first - 1, first
    if 0 < first < len(top) and _heads_addresses(grid, first - 1):
        return first - 1, first
    return (0, 1) if grid.has_header else (None, first % len(top))


def roles_in(grid: Grid, row: int, roles: Collection[str]) -> int:
    cells = [text_in(cell) for cell in grid.rows[row][:_MOST_HEADINGS_TRIED] if is_word(cell)]
    named = {next((role for role in roles if fits(cell, role)), None) for cell in cells}
    return len(named - {None})


def body_of(
    grid: Grid, header: int | None, first: int, *, may_end_in_a_place: bool = False
) -> list[int]:
    """Return the rows of data from the first, without the remarks among and below them."""
    headings = None if header is None else grid.rows[header]
    named = {key_of(cell) for cell in headings or ()}

    def is_city(row: int) -> bool:
        """A table of costs has a column for it, whatever its name."""
        return name_key(_words_in(grid, row)[0]) in named

    def is_footer(row: int) -> bool:
        if has_only_errors(grid, row):
            return True
        if not fits(label := _words_in(grid, row)[0], "total"):
            return row >= apart or _is_marked_remark(grid, row, first)
        if is_city(row) and _is_city_of_table(grid, header or 0, row, label):
            return False
        return not may_end_in_a_place or _is_total(grid, header, range(first, row), label)

    end, apart = len(grid.rows), _first_lone_cell_apart(grid, first)
    while end > first + 1 and is_footer(end - 1):
        end -= 1
    rows = []
    for row in range(first, end):
        cells = grid.rows[row]
        is_comment = str(cells[0]).startswith(("#", "//")) and figures_in(cells) == 0
        is_units = row == first and header is not None and _has_only_units(cells)
        repeats_header = cells == headings and any(map(is_word, cells))
        if not repeats_header and not ((is_comment or is_units) and not is_city(row)):
            rows.append(row)
    return rows


def has_only_errors(grid: Grid, row: int) -> bool:
    """Formulas are often filled down beyond the last row of a list."""
    return all(is_error(cell) for cell in grid.rows[row] if cell != "")


def _words_in(grid: Grid, row: int) -> list[str]:
    cells = grid.rows[row][grid.has_row_ids : _MOST_HEADINGS_TRIED]
    return [text for text in map(text_in, cells) if text] or [""]


def _has_only_units(cells: Sequence[Cell]) -> bool:
    words = [text_in(cell) for cell in cells if not is_blank(cell)]
    return all(map(_UNIT.fullmatch, words)) and figures_in(words) == 0 and "" in cells


def figures_in(cells: Sequence[Cell]) -> int:
    return sum(
        1 if is_number(cell) else 2 * bool(halves_of(str(cell)))
        for cell in cells[:_MOST_HEADINGS_TRIED]
    )


def _heads_the_figures(grid: Grid, first: int) -> bool:
    pairs = zip(grid.rows[first - 1], grid.rows[first], strict=True)
    return any(is_word(above) and figures_in([cell]) for above, cell in pairs)


def _heads_addresses(grid: Grid, row: int) -> bool:
    """Taken for a title, it would let house numbers and postcodes pass for coordinates."""
    words = _words_in(grid, row)
    ends = [word for word in words if fits_whole(word, "from") or fits_whole(word, "to")]
    return grid.separator is not None and (
        len(ends) > 1 or any(fits_whole(word, "address") for word in words)
    )


def _is_marked_remark(grid: Grid, row: int, first: int) -> bool:
    """A last place without its figures must not pass for a remark, so one needs a sign."""
    words = _words_in(grid, row)
    if figures_in(words) >= min(2, max(1, figures_in(grid.rows[first]))) or is_number(words[0]):
        return False
    return bool(_REMARK.match(words[0]))


def _first_lone_cell_apart(grid: Grid, first: int) -> int:
    """Return the row from which, after an empty one, there are only cells that stand alone."""
    numbers, end = grid.row_numbers, len(grid.rows)
    if end > first + 2 and numbers[first + 1] > numbers[first] + 1:
        return end
    start = end
    while start > first and _is_lone(grid, start - 1):
        start -= 1
    if start <= first:
        return end
    return next((row for row in range(start, end) if numbers[row] > numbers[row - 1] + 1), end)


def _is_lone(grid: Grid, row: int) -> bool:
    """One cell may hold both coordinates of a place."""
    return grid.filled(row) == 1 and not halves_of(grid.first_text(row))


def _is_city_of_table(grid: Grid, header: int, row: int, label: str) -> bool:
    """A row of totals has the grand total below a column of them, or is the sum of the others."""
    keys = [key_of(cell) for cell in grid.rows[header]]
    own = keys.index(name_key(label))
    if (figure := figure_in(grid.rows[row][own])) and figure.value:
        return False
    columns = [at for at in range(min(grid.width, SAMPLED_ROWS)) if is_number(grid.rows[row][at])]
    columns = [at for at in columns if not is_error(grid.rows[row][at])]
    rows = range(header + 1, row)
    # The costs may have been rounded since they were summed.
    sums = [_sums_up(grid, rows, at, label, slack=0.05) for at in columns if at != own]
    return 2 * sum(sums) < len(sums)


def _is_total(grid: Grid, header: int | None, rows: range, label: str) -> bool:
    """A place may be called Total too. It has coordinates, or else all that the others have."""
    headings = [] if header is None else list(map(text_in, grid.rows[header]))
    axes = (best_columns(headings, axis, range(len(headings))) for axis in AXIS_ROLES)
    needed = [columns[0] for columns in axes if columns] or [
        at
        for at in range(grid.has_row_ids, min(grid.width, SAMPLED_ROWS))
        if not any(map(is_blank, grid.column(at, rows[:SAMPLED_ROWS])))
    ]
    cells = grid.rows[rows.stop]
    if any(halves_of(str(cell)) for cell in cells[:SAMPLED_ROWS]):
        return False
    if any(is_blank(cells[at]) for at in needed) or not figures_in(cells):
        return True
    numeric = [at for at in needed if is_number(cells[at]) and not is_error(cells[at])]
    return all(_sums_up(grid, rows, at, label) for at in numeric)


def _sums_up(grid: Grid, rows: range, column: int, label: str, slack: float = 1e-4) -> bool:
    """Tell whether the cell below some rows is their sum or mean, as far as it is typed."""
    texts = [text_in(cell) for cell in grid.column(column, range(rows.start, rows.stop + 1))]
    decimals = re.search(r"[.,](\d+)\D*$", texts[-1])
    tolerance = max(0.51 * 10.0 ** -len(decimals[1] if decimals else ""), 1e-6)
    is_mean = fits(label, "mean")
    # The sums and the means may each have a row.
    above = _words_in(grid, rows.stop - 1)[0]
    count = len(rows) - (fits(above, "total") and fits(above, "mean") != is_mean)
    for mark in ".,":
        values = [float(own.value) for text in texts[:count] if (own := figure_of(text, mark))]
        if values and (stated := figure_of(texts[-1], mark)):
            # A mean may leave out the diagonal's 0.
            divisors = (len(values), max(1, sum(map(bool, values)))) if is_mean else (1,)
            for expected in (sum(values) / divisor for divisor in divisors):
                if math.isclose(stated.value, expected, rel_tol=slack, abs_tol=tolerance):
                    return True
    return False

"""A grid as a list: perhaps a header, and then one row for each place, pair or salesman."""

import math
import re
from collections.abc import Callable, Collection, Sequence
from functools import cached_property

from lexitour.model.costs import Cost
from lexitour.model.errors import InputError, shown
from lexitour.model.names import joined
from lexitour.read.hints import Hints
from lexitour.read.parts import name_key
from lexitour.read.sheets.degrees import halves_of
from lexitour.read.sheets.grid import (
    SAMPLED_ROWS,
    Cell,
    Grid,
    is_blank,
    is_number,
    is_word,
    text_in,
)
from lexitour.read.sheets.headings import best_columns, fit
from lexitour.read.sheets.numbers import Fault, NumberReader

_REMARK = re.compile(
    r"#(?!\d)|//|\*|```|©|(?:source|notes?|quelle|generated|exported|created|updated)\b|\(?\d+ rows"
    r"|(?:eof|end)$",
    re.IGNORECASE,
)
_UNIT = re.compile(r"[(\[].{1,15}[)\]]|°|deg|degrees|km|m|mi|miles|min|minutes|s|h|kg|t|[$€£]")
_MOST_HEADINGS_TRIED = 200


class Listing:
    """Hands out each column once, so that those that remain are the user's own."""

    def __init__(self, grid: Grid, header: int | None, rows: Sequence[int], hints: Hints) -> None:
        self.grid, self.header, self.rows, self.hints = grid, header, rows, hints
        self.headings = ["" if header is None else text_in(cell) for cell in grid.rows[header or 0]]
        self.numbers = NumberReader(grid.separator, hints.decimal)
        self.free = list(range(grid.width))
        self.ignored = {at for name in hints.ignored if (at := self._called(name)) is not None}
        self.left_out: list[int] = []

    @cached_property
    def sample(self) -> Sequence[int]:
        return self.rows[:: max(1, len(self.rows) // SAMPLED_ROWS)]

    @property
    def open_columns(self) -> list[int]:
        """Return the columns that may yet get a role by their heading or content."""
        told = {self._called(name, note=False) for name in self.hints.columns.values()}
        return [at for at in self.free if at not in self.ignored and at not in told]

    def is_told(self, role: str) -> bool:
        name = self.hints.columns.get(role)
        return name is not None and self._called(name, note=False) is not None

    def candidates(self, role: str, suits: Callable[[int], bool] = lambda _: True) -> list[int]:
        if self.is_told(role):
            return [self._called(self.hints.columns[role]) or 0]
        among = [at for at in self.open_columns if fit(self.headings[at], role) is not None]
        return best_columns(self.headings, role, list(filter(suits, among)))

    def take(self, role: str, suits: Callable[[int], bool] = lambda _: True) -> int | None:
        """Return the one column for a role, by the user's word or by its heading."""
        return self.take_one_of(self.candidates(role, suits), role)

    def take_one_of(self, columns: Sequence[int], role: str) -> int | None:
        if len(columns) > 1:
            raise InputError(
                f"{joined([self.name_of(at) for at in columns])} could each be the column for "
                f"{role}. Choose one: --columns {role}={self.typed_name_of(columns[0])}."
            )
        self.free = [at for at in self.free if at not in columns]
        return columns[0] if columns else None

    def name_of(self, column: int) -> str:
        return self.grid.column_name(column, self.header)

    def typed_name_of(self, column: int) -> str:
        """Return what to type for a column in an option."""
        heading = self.headings[column]
        is_simple = heading.isidentifier() and self.headings.count(heading) == 1
        return heading if is_simple else str(self.grid.column_numbers[column])

    def cells(self, column: int) -> list[Cell]:
        return self.grid.column(column, self.rows)

    def texts(self, column: int) -> list[str]:
        return list(map(text_in, self.cells(column)))

    def holds(self, column: int, is_of_kind: Callable[[Cell], object]) -> bool:
        """Tell whether most of a column's filled cells are of a kind."""
        cells = [cell for cell in self.grid.column(column, self.sample) if not is_blank(cell)]
        cells = cells or [cell for cell in self.cells(column) if not is_blank(cell)][:SAMPLED_ROWS]
        return bool(cells) and 2 * sum(bool(is_of_kind(cell)) for cell in cells) >= len(cells)

    def is_numeric(self, column: int) -> bool:
        return self.holds(column, is_number)

    def fault(self, column: int) -> Fault:
        return lambda at, cause: InputError(
            f"{self.grid.row_name(self.rows[at])}, {self.name_of(column)}: {cause}"
        )

    def amounts(
        self, column: int, *, signed: bool = True, limit: bool = False
    ) -> list[Cost | None]:
        """Return None for a blank. Only a limit may be infinite."""
        cells, fault = self.cells(column), self.fault(column)
        values = self.numbers.read(cells, fault).values.tolist()
        for at, value in enumerate(values):
            if (value < 0 and not signed) or (value == math.inf and not limit):
                cause = "is below 0" if value < 0 else "is not a number"
                raise fault(at, f"{shown(text_in(cells[at]))} {cause}.")
        return [value if abs(value) < math.inf else None for value in values]

    def notes(self) -> list[str]:
        return [*self.numbers.notes, *self.grid.left_out(self.left_out)]

    def _called(self, name: str, note: bool = True) -> int | None:
        keys = [*map(name_key, self.headings), *map(str, self.grid.column_numbers)]
        if name_key(name) not in keys:
            return None
        if note:
            self.hints.found.add(name)
        return keys.index(name_key(name)) % self.grid.width


def listing_of(grid: Grid, hints: Hints, roles: Collection[str]) -> Listing:
    """Find the header and the rows below it. Headings that name one of `roles` mark a header."""
    header, first = _start(grid, roles)
    rows, remarks = body_of(grid, header, first)
    listing = Listing(grid, header, rows, hints)
    listing.left_out = [*(row for row in range(first) if row != header), *remarks]
    return listing


def body_of(grid: Grid, header: int | None, first: int) -> tuple[list[int], list[int]]:
    """Return the rows of data from the first, and the remarks among and below them."""
    headings = None if header is None else grid.rows[header]
    named = set(map(text_in, headings or ()))

    def is_city(row: int) -> bool:
        """A table of costs has a column for it, whatever its name."""
        return next(filter(None, map(text_in, grid.rows[row]))) in named

    end = len(grid.rows)
    while end > first + 1 and _is_footer(grid, end - 1, first):
        end -= 1
    rows, remarks = [], []
    for row in range(first, end):
        cells = grid.rows[row]
        is_comment = str(cells[0]).startswith(("#", "//")) and _figures_in(cells) == 0
        is_units = row == first and header is not None and _has_only_units(cells)
        repeats_header = cells == headings and any(map(is_word, cells))
        if repeats_header or ((is_comment or is_units) and not is_city(row)):
            remarks.append(row)
        else:
            rows.append(row)
    return rows, [*remarks, *range(end, len(grid.rows))]


def check_row_lengths(listing: Listing) -> None:
    """A separator inside a name or a number shifts the rest of its row."""
    grid, header = listing.grid, listing.header
    if grid.separator is None or header is None:
        return
    typed = grid.typed_widths[header]
    beyond = [at for at, number in enumerate(grid.column_numbers) if number > typed]
    for row in listing.rows if beyond else ():
        if any(is_number(grid.rows[row][at]) for at in beyond):
            raise grid.fault(
                row,
                f"there are {grid.typed_widths[row]} cells, but {typed} headings. Put quotes "
                f"around a name or number that has {shown(grid.separator)} in it.",
            )


def _has_only_units(cells: Sequence[Cell]) -> bool:
    words = [text_in(cell) for cell in cells if not is_blank(cell)]
    return all(map(_UNIT.fullmatch, words)) and _figures_in(words) == 0 and "" in cells


def _figures_in(cells: Sequence[Cell]) -> int:
    return sum(
        1 if is_number(cell) else 2 * bool(halves_of(str(cell)))
        for cell in cells[:_MOST_HEADINGS_TRIED]
    )


def _start(grid: Grid, roles: Collection[str]) -> tuple[int | None, int]:
    """Return the header, if there is one, and the first row of data."""
    top = range(min(len(grid.rows), SAMPLED_ROWS))
    figures = [_figures_in(grid.rows[row]) for row in top]
    later = top[len(top) // 2 :]
    usual_figures = sorted(figures[row] for row in later)[len(later) // 2]
    usual_cells = sorted(grid.filled(row) for row in later)[len(later) // 2]
    # A title may have a date or a figure in it, but it has fewer cells than the data.
    data = (
        row
        for row in top
        if figures[row] >= min(2, max(1, usual_figures))
        or (figures[row] and grid.filled(row) >= usual_cells and not _roles_in(grid, row, roles))
    )
    first = next(data, len(top))
    named = [(_roles_in(grid, row, roles), grid.filled(row), -row) for row in top[: first + 1]]
    count, _, row = max(named)
    if count >= 2 and (-row < first or figures[-row] < usual_figures):
        return -row, 1 - row
    if first == len(top):
        return (-row, 1 - row) if count else (None, 0)
    if first and grid.filled(first - 1) >= 2 and _heads_the_figures(grid, first):
        return first - 1, first
    return None, first


def _roles_in(grid: Grid, row: int, roles: Collection[str]) -> int:
    cells = [text_in(cell) for cell in grid.rows[row][:_MOST_HEADINGS_TRIED] if is_word(cell)]
    named = {next((role for role in roles if fit(cell, role) is not None), None) for cell in cells}
    return len(named - {None})


def _heads_the_figures(grid: Grid, first: int) -> bool:
    pairs = zip(grid.rows[first - 1], grid.rows[first], strict=True)
    return any(is_word(above) and _figures_in([cell]) for above, cell in pairs)


def _is_footer(grid: Grid, row: int, first: int) -> bool:
    """A last place without its figures must not pass for a remark, so one needs a sign."""
    words = [cell for cell in map(text_in, grid.rows[row][:_MOST_HEADINGS_TRIED]) if cell]
    if not words:
        return False
    if fit(words[0], "total") is not None:
        return True
    if _figures_in(words) >= min(2, max(1, _figures_in(grid.rows[first]))) or is_number(words[0]):
        return False
    start = row
    while start > first and grid.filled(start - 1) == 1:
        start -= 1
    stands_apart = grid.row_numbers[start] > grid.row_numbers[start - 1] + 1
    is_spaced = len(grid.rows) > first + 2 and (
        grid.row_numbers[first + 1] > grid.row_numbers[first] + 1
    )
    return bool(_REMARK.match(words[0])) or (len(words) == 1 and stands_apart and not is_spaced)

"""A grid as a list: perhaps a header, and then one row for each place, pair or salesman."""

import math
import re
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from itertools import islice

from lexitour.model.costs import Cost
from lexitour.model.errors import InputError, shown
from lexitour.model.names import joined, typed
from lexitour.model.source import Extra
from lexitour.read.column_roles import record_table
from lexitour.read.hints import Hints
from lexitour.read.names import name_key
from lexitour.read.parts import Column
from lexitour.read.sheets.extent import body_of, roles_in, start_of
from lexitour.read.sheets.grid import (
    SAMPLED_ROWS,
    Cell,
    Grid,
    figure_in,
    is_blank,
    is_number,
    is_word,
    text_in,
)
from lexitour.read.sheets.headings import best_columns, measure_of, rank_of
from lexitour.read.sheets.numbers import Fault, NumberReader
from lexitour.read.units import singular

_COUNT = re.compile(r"(\d[\d.,]{0,30})\s*([^\W\d_]{1,20}3?)\.?")


class Listing:
    """Hands out each column once, so that those that remain are the user's own."""

    def __init__(self, grid: Grid, header: int | None, rows: Sequence[int], hints: Hints) -> None:
        self.grid, self.header, self.rows, self.hints = grid, header, rows, hints
        self.headings = ["" if header is None else text_in(cell) for cell in grid.rows[header or 0]]
        self.numbers = NumberReader(grid.separator, hints.decimal)
        self.free = list(range(grid.has_row_ids, grid.width))
        self.ignored = {at for name in hints.ignored if (at := self._claimed(name)) is not None}
        self.roles: dict[int, str] = {}  # of the columns that have been handed out
        self.claimed: dict[int, str] = {}  # the roles of the free columns that may be read late
        self.units: dict[int, str] = {}  # of the columns whose amounts have been read
        self.looked_up: set[int] = set()  # the columns of an address, which are copied too
        self._rows_found = rows
        self._are_numeric: dict[int, bool] = {}

    def with_hints(self, hints: Hints) -> "Listing":
        """Return the same rows, with all columns free again."""
        return Listing(self.grid, self.header, self.rows, hints)

    @cached_property
    def sample(self) -> Sequence[int]:
        return self.rows[:: max(1, len(self.rows) // SAMPLED_ROWS)]

    @property
    def open_columns(self) -> list[int]:
        """Return the columns that may yet get a role by their heading or content."""
        told = {self._called(name) for name in self.hints.columns.values()}
        closed = {*told, *self.ignored, *self.claimed}
        return [at for at in self.free if at not in closed]

    def is_told(self, role: str) -> bool:
        name = self.hints.columns.get(role)
        return name is not None and self._called(name) is not None

    def candidates(self, role: str, suits: Callable[[int], bool] = lambda _: True) -> list[int]:
        if self.is_told(role):
            return [self._claimed(self.hints.columns[role]) or 0]
        among = [at for at in self.open_columns if rank_of(self.headings[at], role) is not None]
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
        self.use_up(columns, role)
        return columns[0] if columns else None

    def use_up(self, columns: Collection[int], role: str | None = None) -> None:
        self.roles |= dict.fromkeys(columns, role) if role else {}
        used = set(columns)
        self.free = [at for at in self.free if at not in used]

    def name_of(self, column: int) -> str:
        return self.grid.column_name(column, self.header)

    def cell_name(self, at: int, column: int) -> str:
        return self.grid.cell_name(self.rows[at], column, self.header)

    def typed_name_of(self, column: int) -> str:
        """Return what to type for a column in an option."""
        heading = self.headings[column]
        is_plain = typed(heading) != "NAME" and "," not in heading and not heading.isdecimal()
        if is_plain and self._uses[name_key(heading)] == 1:
            return typed(heading)
        return str(self.grid.column_numbers[column])

    def copy_of(self, column: int) -> Extra:
        return Extra(
            self.headings[column] or f"column {self.grid.column_numbers[column]}",
            [text_in(cell) if isinstance(cell, str) else cell for cell in self.cells(column)],
        )

    def origin_of(self, column: int, role: str) -> Column:
        """Describe a column whose amounts have been read."""
        unit = measure_of(self.headings[column], self.units.get(column))
        name, typed_name = self.name_of(column), self.typed_name_of(column)
        return Column(name, typed_name, unit, self.is_told(role), cells=self.copy_of(column))

    def cells(self, column: int) -> list[Cell]:
        return self.grid.column(column, self.rows)

    def texts(self, column: int) -> list[str]:
        return list(map(text_in, self.cells(column)))

    def holds(self, column: int, is_of_kind: Callable[[Cell], object]) -> bool:
        """Tell whether most of a column's filled cells are of a kind."""
        cells = [cell for cell in self.grid.column(column, self.sample) if not is_blank(cell)]
        cells = cells or [cell for cell in self.cells(column) if not is_blank(cell)][:SAMPLED_ROWS]
        misfits = (cell for cell in cells if not is_of_kind(cell))
        return bool(cells) and next(islice(misfits, len(cells) // 2, None), None) is None

    def is_numeric(self, column: int) -> bool:
        if column not in self._are_numeric:
            self._are_numeric[column] = self.holds(column, is_number)
        return self._are_numeric[column]

    def holds_counts(self, column: int) -> bool:
        """Tell whether a column has numbers, perhaps with a unit of the user's own."""
        return self.is_numeric(column) or _without_own_unit(self.cells(column))[1] is not None

    def is_distinct(self, column: int) -> bool:
        keys = [name_key(text) for text in self.texts(column) if text]
        return len(set(keys)) == len(keys) > 0

    def fault(self, column: int) -> Fault:
        return lambda at, cause: InputError(f"{self.cell_name(at, column)}: {cause}")

    def amounts(
        self, column: int, *, signed: bool = True, limit: bool = False
    ) -> list[Cost | None]:
        """Return None for a blank. Only a limit may be infinite."""
        cells, fault = self.cells(column), self.fault(column)
        plain, own_unit = _without_own_unit(cells)
        figures = self.numbers.read(plain, fault)
        if unit := own_unit or figures.unit:
            self.units[column] = unit
            self._check_one_unit(column, unit)
        values = figures.values.tolist()
        for at, value in enumerate(values):
            if (value < 0 and not signed) or (value == math.inf and not limit):
                cause = "is below 0" if value < 0 else "is not a number"
                raise fault(at, f"{shown(text_in(cells[at]))} {cause}.")
        return [value if abs(value) < math.inf else None for value in values]

    def notes(self) -> list[str]:
        left_out = set(range(len(self.grid.rows))) - {self.header, *self._rows_found}
        return [*self.numbers.notes, *self.grid.left_out(sorted(left_out))]

    def _check_one_unit(self, column: int, in_cells: str) -> None:
        """Under "Load (t)", a bare 2 beside 500 kg is not 2 kg."""
        heading = self.headings[column]
        headed, typed_unit = measure_of(heading), measure_of(heading, in_cells)
        if headed is None or headed.size is None or typed_unit in (None, headed):
            return
        for at, cell in enumerate(self.cells(column)):
            if (figure := figure_in(cell)) and figure.value and not figure.unit:
                cause = f"the heading says {headed.name}, but other cells say {in_cells}."
                raise self.fault(column)(at, f"{cause} Write the unit in this cell too.")

    @cached_property
    def _uses(self) -> Counter[str]:
        return Counter(map(name_key, self.headings))

    @cached_property
    def _columns_by_name(self) -> dict[str, int]:
        """A heading comes before a number, and the first of equal headings before the others."""
        keys = [*map(name_key, self.headings), *map(str, self.grid.column_numbers)]
        return {key: at % self.grid.width for at, key in reversed(list(enumerate(keys)))}

    def _called(self, name: str) -> int | None:
        return self._columns_by_name.get(name_key(name))

    def _claimed(self, name: str) -> int | None:
        """Return a column that the user named, and record that some table has it."""
        if (column := self._called(name)) is not None:
            self.hints.found.add(name)
        return column


def listing_of(grid: Grid, hints: Hints, roles: Collection[str]) -> Listing:
    """Find the header and the rows below it. Headings that name one of `roles` mark a header."""
    header, first = start_of(grid, roles)
    if header is None and grid.width > 1:
        # The first rows may have no figure, as a depot has no load, and yet they are no titles.
        full = (row for row in range(first) if grid.filled(row) == grid.width)
        header = next((row for row in full if roles_in(grid, row, roles)), None)
        first = first if header is None else header + 1
    listing = Listing(grid, header, body_of(grid, header, first, may_end_in_a_place=True), hints)
    record_table(listing)
    return listing


def _without_own_unit(cells: list[Cell]) -> tuple[list[Cell], str | None]:
    """Take a word such as pallets off the cells, if all that have a word have this one."""
    texts = {cell for cell in cells if isinstance(cell, str)}
    counts = {text: match for text in texts if (match := _COUNT.fullmatch(text.strip()))}
    words = sorted({match[2].lower() for match in counts.values()}, key=len)
    if len({singular(word) for word in words}) != 1 or any(map(is_number, counts)):
        return cells, None
    if any(map(is_word, texts - counts.keys())):
        return cells, None
    figures: dict[Cell, Cell] = {text: match[1] for text, match in counts.items()}
    return [figures.get(cell, cell) for cell in cells], words[-1]

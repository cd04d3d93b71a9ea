"""Finds a table of costs in a grid: which rows and columns it has, and the city of each."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice

from lexitour.model.errors import InputError, shown, suggestion
from lexitour.read.hints import Hints
from lexitour.read.notation import figure_of
from lexitour.read.parts import name_key
from lexitour.read.sheets.grid import (
    SAMPLED_ROWS,
    Cell,
    Grid,
    is_blank,
    is_cost,
    is_number,
    is_word,
    text_in,
)
from lexitour.read.sheets.headings import fit
from lexitour.read.sheets.listing import Listing, body_of

_LABEL_COLUMNS_TRIED = 4
_KNOWN_BESIDE = ("total", "id", "name", "lat", "lon", "x", "y", "demand", "service", "skip_cost")
# With so many, the numbers 1, 2, 3... along two edges are hardly costs.
_SURELY_LABELS = 6


@dataclass
class Frame:
    rows: Sequence[int]
    columns: Sequence[int]
    row_cities: Sequence[int]
    column_cities: Sequence[int]
    size: int
    names: list[str] | None = None
    header: int | None = None
    corner: str = ""
    other_columns: Sequence[int] = ()
    is_left_aligned: bool = False
    notes: list[str] = field(default_factory=list)


def labelled_frame(grid: Grid, hints: Hints) -> Frame | None:
    """Find a row and a column that have the same names."""
    columns = sorted({*range(min(grid.width, _LABEL_COLUMNS_TRIED)), grid.width - 1})
    top = range(min(len(grid.rows) - 1, SAMPLED_ROWS))
    if len(grid.rows) > 2 * grid.width + 2 * SAMPLED_ROWS:
        return None
    labels = {column: [_key(row[column]) for row in grid.rows] for column in columns}
    for header in top:
        headings = set(map(_key, grid.rows[header])) - {""}
        for column in columns:
            below = set(labels[column][header + 1 :]) - {""}
            shared = len(headings & below)
            if 2 * shared < max(len(headings) - 1, len(below) - 1, 1) - 1 or not shared:
                continue
            named = [key for key in labels[column][header + 1 :] if key]
            if len(named) - len(below) > max(1, len(named) // 4):
                continue
            if _are_labels(grid, header, column, headings & below, hints):
                return _matched(grid, header, column, hints)
        is_full = grid.filled(header) >= max(3, grid.width - 1)
        if is_full and any(map(is_number, grid.rows[header])):
            return None
    return None


def ordered_frame(grid: Grid, hints: Hints) -> Frame | None:
    """Find a square or triangle of numbers, in which the nth row and column are one city."""
    top = range(min(len(grid.rows), SAMPLED_ROWS))
    has_names = hints.layout != "bare-table" and _mostly_names(grid, 0)
    left = int(has_names)
    is_data = (_has_only_costs(grid.rows[row][left:]) for row in top)
    if (first := next((row for row, found in enumerate(is_data) if found), None)) is None:
        return None
    states_size = grid.filled(first) == 1 and len(grid.rows) - first - 1 == grid.width > 1
    first += states_size and _key(grid.rows[first][0]) == str(grid.width)
    columns = [at for at in range(left, grid.width) if not _mostly_names(grid, at, first)]
    has_header = first > 0 and grid.filled(first - 1) >= max(2, len(columns))
    header = first - 1 if has_header else None
    if has_names and not has_header and first and len(grid.rows) - first == len(columns):
        # The first city of a lower triangle has a name, and no costs.
        first -= grid.filled(first) == 2
    rows, _ = body_of(grid, header, first)
    frame = _by_shape(grid, rows, columns, may_shift=not has_header and not has_names)
    if frame is None:
        return None
    frame.header = header
    frame.other_columns = [at for at in range(left, grid.width) if at not in columns]
    if has_names:
        frame.names = [text_in(grid.rows[row][0]) for row in rows]
    elif header is not None:
        frame.names = [text_in(grid.rows[header][at]) for at in columns]
    if has_names and has_header:
        frame.notes.append("the columns are taken to be in the order of the rows")
    return frame


def has_null_diagonal(grid: Grid, frame: Frame) -> bool:
    """Tell whether the diagonal is blank, or has one figure all along."""
    if frame.size != len(frame.rows) or frame.is_left_aligned:
        return True
    cells = [grid.rows[row][at] for row, at in zip(frame.rows, frame.columns, strict=False)]
    return len({_key(cell) for cell in cells if not _is_null(cell)}) <= (frame.size > 2) and (
        all(map(_is_null, cells)) or not any(map(_is_null, cells))
    )


def _key(cell: Cell) -> str:
    return name_key(text_in(cell))


def _is_null(cell: Cell) -> bool:
    figure = figure_of(text_in(cell))
    return figure is None or figure.value == 0


def _has_only_costs(cells: Sequence[Cell]) -> bool:
    sample = [cell for cell in cells[:SAMPLED_ROWS] if cell != ""]
    figures = sum(not is_word(cell) and not is_blank(cell) for cell in sample)
    return bool(sample) and 2 * sum(map(is_cost, sample)) > len(sample) and figures > 0


def _mostly_names(grid: Grid, column: int, first: int = 0) -> bool:
    last_rows = grid.rows[max(first, len(grid.rows) - SAMPLED_ROWS) :]
    cells = [row[column] for row in last_rows if row[column] != ""]
    return 2 * sum(not is_cost(cell) for cell in cells) > len(cells) + (first == 0)


def _are_labels(grid: Grid, header: int, column: int, shared: set[str], hints: Hints) -> bool:
    """The first row and column of a symmetric table without labels are alike too."""
    cells = grid.rows[header]
    corner = cells[column]
    under = (at for at, cell in enumerate(cells) if at != column and _key(cell) in shared)
    if any(_mostly_names(grid, at, header + 1) for at in islice(under, _LABEL_COLUMNS_TRIED)):
        return False
    if any(is_word(cell) for cell in cells if _key(cell) in shared):
        return len(shared) > 1 or (grid.width <= 3 and not is_word(corner))
    if len(shared) < 2 or not all(key.isdecimal() and len(key) < 19 for key in shared):
        return False
    below = [_key(row[column]) for row in grid.rows[header + 1 :]]
    beside = [key for key in map(_key, cells[column + 1 :]) if key.isdecimal()]
    if not beside or len(set(beside)) < len(beside) or len(shared) < len(beside) - 1:
        return False
    if hints.layout == "table" or not is_cost(corner):
        return True
    diagonal = [
        grid.rows[header + 1 + below.index(key)][at]
        for at, key in enumerate(map(_key, cells[:SAMPLED_ROWS]))
        if key in shared and at > column
    ]
    if is_blank(corner) and not any(map(is_blank, diagonal)):
        return True
    first = int(beside[0]) if len(beside[0]) < 19 else -1
    counts_up = first in (0, 1) and beside == [str(first + at) for at in range(len(beside))]
    if not counts_up or shared != set(beside):
        return False
    if first == 0 or (is_blank(corner) and len(beside) >= _SURELY_LABELS):
        return True
    if is_blank(corner) or len(beside) >= _SURELY_LABELS:
        raise grid.fault(
            header,
            "1, 2, 3... may number the cities, or be the first city's costs. "
            "Say which: --layout table if they are labels, or --layout bare-table.",
        )
    return False


def _matched(grid: Grid, header: int, label_column: int, hints: Hints) -> Frame:
    rows, _ = body_of(grid, header, header + 1)
    labels = [text_in(grid.rows[row][label_column]) for row in rows]
    if "" in labels:
        raise grid.fault(rows[labels.index("")], "the row has no name.")
    _supply_corner(grid, header, label_column, labels)
    listing = Listing(grid, header, rows, hints)
    headings, row_keys = listing.headings, list(map(name_key, labels))
    known = set(row_keys)
    others = [at for at in range(grid.width) if at != label_column]
    columns = [
        at
        for at in others
        if at not in listing.ignored
        and (name_key(headings[at]) in known or _may_be_a_city(listing, at, label_column))
    ]
    if not columns:
        raise grid.fault(header, "these seem to be names of cities, but no costs stand below them.")
    unrepeated(labels, "rows")
    column_names = unrepeated([headings[at] for at in columns], "columns")
    column_keys = list(map(name_key, column_names))
    rowless = [at for at, key in zip(columns, column_keys, strict=True) if key not in known]
    headed = set(column_keys)
    columnless = [at for at, key in enumerate(row_keys) if key not in headed]
    if (rowless or columnless) and not _is_short_triangle(listing, columns, rowless, columnless):
        raise _mismatch(listing, labels, rowless, columnless)
    # A lower triangle has no row for its first city, and an upper one none for its last.
    spare = [headings[at] for at in rowless]
    names = [*spare, *labels] if rowless[:1] == columns[:1] else [*labels, *spare]
    cities = {name_key(name): at for at, name in enumerate(names)}
    frame = Frame(
        rows,
        columns,
        [cities[key] for key in row_keys],
        [cities[key] for key in column_keys],
        len(names),
        names,
        header,
        headings[label_column],
        sorted(set(others) - set(columns)),
    )
    if not rowless and not columnless and row_keys != column_keys:
        frame.notes.append("columns are matched to rows by name")
    return frame


def _supply_corner(grid: Grid, header: int, label_column: int, labels: list[str]) -> None:
    """R, and files with spaces between cells, leave out the cell above the names of the rows."""
    cells = grid.rows[header]
    keys = set(map(name_key, labels))
    if cells[-1] == "" and _key(cells[label_column]) in keys:
        grid.rows[header] = [*cells[:label_column], "", *cells[label_column:-1]]


def _may_be_a_city(listing: Listing, column: int, label_column: int) -> bool:
    heading = listing.headings[column]
    is_before = column < label_column < listing.grid.width - 1
    if is_before or any(fit(heading, role) is not None for role in _KNOWN_BESIDE):
        return False
    return listing.is_numeric(column)


def _is_short_triangle(
    listing: Listing, columns: list[int], rowless: list[int], columnless: list[int]
) -> bool:
    if len(rowless) > 1 or len(columnless) > 1 or not all(listing.headings[at] for at in rowless):
        return False
    if rowless and columnless:
        corners = ((columns[0], len(listing.rows) - 1), (columns[-1], 0))
        if (rowless[0], columnless[0]) not in corners:
            return False
    cells = (listing.grid.rows[row][at] for row in listing.rows for at in columns)
    size = len(listing.rows) + len(rowless)
    return sum(not _is_null(cell) for cell in cells) <= size * (size - 1) // 2


def _mismatch(
    listing: Listing, labels: list[str], rowless: list[int], columnless: list[int]
) -> InputError:
    if columnless:
        name = labels[columnless[0]]
        hint = suggestion(name, [listing.headings[at] for at in rowless])
        return listing.grid.fault(
            listing.rows[columnless[0]], f"no column is called {shown(name)}.{hint}"
        )
    return InputError(
        f"{listing.name_of(rowless[0])} has a column, but no row. If it is no city, leave it out: "
        f"--columns ignore={listing.typed_name_of(rowless[0])}."
    )


def unrepeated(names: list[str], lines: str) -> list[str]:
    counts = Counter(map(name_key, names))
    for name in names:
        if name and counts[name_key(name)] > 1:
            raise InputError(
                f"{counts[name_key(name)]} {lines} are called {shown(name)}. In a table of costs "
                "each city needs a name of its own."
            )
    return names


def _by_shape(grid: Grid, rows: list[int], columns: list[int], may_shift: bool) -> Frame | None:
    """A blank diagonal leaves a triangle one row and one column short."""
    count = len(rows)
    if not columns or count - len(columns) not in ((0,) if may_shift else (0, 1)):
        return None
    cities, later = range(count), range(1, count + 1)

    def is_blank_where(outside: str) -> bool:
        def spans(at: int) -> list[int]:
            return {
                "above": columns[at + 1 :],
                "below": columns[:at],
                "past": columns[count - at :],
            }[outside]

        return all(is_blank(grid.rows[rows[at]][c]) for at in cities for c in spans(at))

    diagonal = [grid.rows[row][at] for row, at in zip(rows, columns, strict=False)]
    if count > len(columns):
        is_lower = all(is_blank(grid.rows[rows[0]][at]) for at in columns)
        return Frame(rows, columns, cities, range(len(columns)), count) if is_lower else None
    if count > 1 and is_blank_where("past"):
        has_diagonal = all(_is_null(grid.rows[row][columns[0]]) for row in rows)
        if has_diagonal or may_shift:
            size = count + (not has_diagonal)
            return Frame(rows, columns, cities, cities, size, is_left_aligned=True)
    if may_shift and count > 1 and not all(map(_is_null, diagonal)):
        if is_blank_where("above"):
            return Frame(rows, columns, later, cities, count + 1)
        if is_blank_where("below"):
            return Frame(rows, columns, cities, later, count + 1)
    return Frame(rows, columns, cities, cities, count)

"""Finds a table of costs whose rows and columns have the same labels, in any order."""

from itertools import islice

from lexitour.model.errors import InputError, shown, suggestion
from lexitour.read.hints import AXIS_ROLES, IGNORE, Hints
from lexitour.read.names import name_key
from lexitour.read.sheets.extent import body_of
from lexitour.read.sheets.frame import Frame, check_unrepeated, is_null, mostly_names
from lexitour.read.sheets.grid import (
    SAMPLED_ROWS,
    Grid,
    is_cost,
    is_number,
    is_word,
    key_of,
    text_in,
)
from lexitour.read.sheets.headings import fits
from lexitour.read.sheets.listing import Listing
from lexitour.read.sheets.number_labels import READ_AS_LABELS, are_both_edges_labels

SPELL_ALIKE = (
    "Spell each name alike on both edges, or use --layout bare-table if the columns are in the "
    "order of the rows."
)
_LABEL_COLUMNS_TRIED = 4
_KNOWN_BESIDE = ("total", "id", "name", *AXIS_ROLES, "demand", "service", "skip_cost")


def labelled_frame(grid: Grid, hints: Hints) -> Frame | None:
    """Find a row and a column that have the same names."""
    columns = sorted({*range(min(grid.width, _LABEL_COLUMNS_TRIED)), grid.width - 1})
    top = range(min(len(grid.rows) - 1, SAMPLED_ROWS))
    if len(grid.rows) > 2 * grid.width + 2 * SAMPLED_ROWS:
        return None
    labels = {column: [key_of(row[column]) for row in grid.rows] for column in columns}
    for header in top:
        headings = set(map(key_of, grid.rows[header])) - {""}
        is_above_labels = False
        for column in columns:
            below = set(labels[column][header + 1 :]) - {""}
            shared = len(headings & below)
            if 2 * shared < max(len(headings) - 1, len(below) - 1, 1) - 1 or not shared:
                continue
            named = [key for key in labels[column][header + 1 :] if key]
            if len(named) - len(below) > max(1, len(named) // 4):
                continue
            if _has_second_header(grid, header, column, labels):
                is_above_labels = True
            elif _are_labels(grid, header, column, headings & below, hints):
                return _matched(grid, header, column, hints)
        is_full = grid.filled(header) >= max(3, grid.width - 1)
        if is_full and not is_above_labels and any(map(is_number, grid.rows[header])):
            return None
    return None


def _has_second_header(grid: Grid, header: int, column: int, labels: dict[int, list[str]]) -> bool:
    """A table may have two labels for each city, such as a postcode and an id, on both edges."""
    following = grid.rows[header + 1]
    own = labels[column][header + 1]
    if own and (
        not is_word(following[column]) or own in map(key_of, grid.rows[header][column + 1 :])
    ):
        return False
    headings = list(map(key_of, following))
    tails = {other: headings[max(column, other) + 1 :] for other in labels if other != column}
    return any(
        len(tail) > 1 and labels[other][header + 2 :][: len(tail)] == tail
        for other, tail in tails.items()
    )


def _are_labels(grid: Grid, header: int, column: int, shared: set[str], hints: Hints) -> bool:
    cells = grid.rows[header]
    corner = cells[column]
    under = (at for at, cell in enumerate(cells) if at != column and key_of(cell) in shared)
    if any(mostly_names(grid, at, header + 1) for at in islice(under, _LABEL_COLUMNS_TRIED)):
        return False
    if any(is_word(cell) for cell in cells if key_of(cell) in shared):
        return len(shared) > 1 or (grid.width <= 3 and not is_word(corner))
    if grid.has_header or grid.has_index:
        is_edge = is_word(corner) or (grid.has_index and column == 0)
        return grid.has_header and header == 0 and is_edge
    return are_both_edges_labels(grid, header, column, shared, hints)


def _matched(grid: Grid, header: int, label_column: int, hints: Hints) -> Frame:
    rows = body_of(grid, header, header + 1)
    labels = [text_in(grid.rows[row][label_column]) for row in rows]
    if "" in labels:
        raise grid.fault(rows[labels.index("")], "the row has no name.")
    _supply_corner(grid, header, label_column, labels)
    listing = Listing(grid, header, rows, hints)
    headings, row_keys = listing.headings, list(map(name_key, labels))
    known = set(row_keys)
    others = [at for at in range(grid.width) if at != label_column]
    # The number of a column to ignore may be meant for a list of places.
    known_but_ignored = listing.with_hints(hints.without_numbers([IGNORE])).ignored
    columns = [
        at
        for at in others
        if (name_key(headings[at]) in known and at not in known_but_ignored)
        or (at not in listing.ignored and _may_be_a_city(listing, at, label_column))
    ]
    if not columns:
        raise grid.fault(header, "these seem to be names of cities, but no costs stand below them.")
    column_names = [headings[at] for at in columns]
    column_keys = list(map(name_key, column_names))
    is_in_order = row_keys == column_keys
    if not is_in_order or hints.repeats != "keep":
        check_unrepeated(labels, "rows", may_be_kept=is_in_order)
        check_unrepeated(column_names, "columns")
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
        row_cities=range(len(rows)) if is_in_order else [cities[key] for key in row_keys],
        column_cities=range(len(rows)) if is_in_order else [cities[key] for key in column_keys],
        size=len(names),
        names=names,
        header=header,
        corner=headings[label_column],
        other_columns=sorted(set(others) - set(columns)),
    )
    if not rowless and not columnless and row_keys != column_keys:
        frame.notes.append("columns are matched to rows by name")
    if is_cost(frame.corner) and not any(map(is_word, labels)) and not grid.has_header:
        frame.notes.append(READ_AS_LABELS)
    return frame


def _supply_corner(grid: Grid, header: int, label_column: int, labels: list[str]) -> None:
    """R, and files with spaces between cells, leave out the cell above the names of the rows."""
    cells = grid.rows[header]
    keys = set(map(name_key, labels))
    if cells[-1] == "" and key_of(cells[label_column]) in keys:
        grid.rows[header] = [*cells[:label_column], "", *cells[label_column:-1]]


def _may_be_a_city(listing: Listing, column: int, label_column: int) -> bool:
    heading = listing.headings[column]
    is_before = column < label_column < listing.grid.width - 1
    if is_before or fits(heading, *_KNOWN_BESIDE):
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
    return sum(not is_null(cell) for cell in cells) <= size * (size - 1) // 2


def _mismatch(
    listing: Listing, labels: list[str], rowless: list[int], columnless: list[int]
) -> InputError:
    if columnless:
        name = labels[columnless[0]]
        hint = suggestion(name, [listing.headings[at] for at in rowless])
        advice = SPELL_ALIKE if len(rowless) == len(columnless) else "Add one, or delete the row."
        return listing.grid.fault(
            listing.rows[columnless[0]], f"no column is called {shown(name)}.{hint} {advice}"
        )
    return InputError(
        f"{listing.name_of(rowless[0])} has a column, but no row. Add its row, or if it is no city "
        f"leave it out: --columns ignore={listing.typed_name_of(rowless[0])}."
    )

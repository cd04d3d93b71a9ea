"""Finds a square or triangle of costs in which the nth row and the nth column are one city."""

from collections.abc import Callable, Sequence

from lexitour.read.hints import Hints
from lexitour.read.sheets.extent import body_of
from lexitour.read.sheets.frame import (
    Frame,
    diagonal_of,
    has_null_diagonal,
    is_null,
    mostly_names,
)
from lexitour.read.sheets.grid import (
    SAMPLED_ROWS,
    Cell,
    Grid,
    cells_of,
    figure_in,
    is_blank,
    is_cost,
    is_word,
    key_of,
    text_in,
)
from lexitour.read.sheets.number_labels import (
    READ_AS_COSTS,
    READ_AS_LABELS,
    are_ids,
    are_lone_edges_labels,
    note_on_bare_edges,
)


def ordered_frame(grid: Grid, hints: Hints) -> Frame | None:
    has_names = grid.has_index or mostly_names(grid, 0)
    plain = _frame(grid, has_names, skips_a_row=False)
    if hints.layout == "bare-table" or grid.has_header or grid.has_index:
        return plain
    if plain is not None and not has_names and _has_label_corner(grid, plain):
        return _frame(grid, has_names=True, skips_a_row=True) or plain
    is_sound = plain is not None and has_null_diagonal(grid, plain)
    for on_top, on_left in ((True, False), (False, True), (True, True)):
        if on_left and has_names:
            continue
        frame = _frame(grid, has_names or on_left, skips_a_row=on_top)
        if frame is None:
            continue
        edges = [[grid.rows[frame.header or 0][at] for at in frame.columns]] if on_top else []
        edges += [grid.column(0, frame.rows)] if on_left else []
        is_null_along = all(map(is_null, diagonal_of(grid, frame)))
        # A diagonal of 9999 tells as much, where the table has no shape without labels.
        is_marked = plain is None and has_null_diagonal(grid, frame)
        if not all(map(are_ids, edges)) or not (is_null_along or is_marked):
            continue
        if plain is None or not is_sound or are_lone_edges_labels(grid, frame, edges, hints):
            frame.notes.append(READ_AS_LABELS)
            return frame
        if len(edges) == 1:
            plain.notes = [READ_AS_COSTS]
    if plain is not None:
        plain.notes += note_on_bare_edges(grid, plain, hints)
    return plain


def _has_label_corner(grid: Grid, plain: Frame) -> bool:
    """Numbers on both edges are labels, even if they repeat, where the corner is no cost."""
    corner, *diagonal = diagonal_of(grid, plain) or [""]
    if plain.header is not None or len(diagonal) < 2 or not all(map(is_null, diagonal)):
        return False
    if figure_in(corner) or key_of(corner) in map(key_of, diagonal):
        return False
    top = [key_of(grid.rows[plain.rows[0]][at]) for at in plain.columns[1:]]
    side = map(key_of, grid.column(plain.columns[0], plain.rows[1:]))
    return not is_cost(corner) or (is_blank(corner) and sorted(top) == sorted(side))


def _frame(grid: Grid, has_names: bool, skips_a_row: bool) -> Frame | None:
    """Take the first column for labels if it `has_names`, and so the first row of numbers."""
    top, left = range(min(len(grid.rows), SAMPLED_ROWS)), int(has_names)
    first = next((row for row in top if _has_mostly_costs(grid.rows[row][left:])), None)
    if first is None:
        return None
    # The first row of a lower triangle has only its diagonal, which may be a dash.
    if first and grid.filled(first - 1) == left + 1 and (mark := grid.rows[first - 1][left]) != "":
        first -= is_cost(mark)
    states_size = grid.filled(first) == 1 and len(grid.rows) - first - 1 == grid.width > 1
    first += states_size and key_of(grid.rows[first][0]) == str(grid.width)
    first += skips_a_row
    if grid.has_header and (first < 2 or all(map(is_blank, grid.rows[1][left:]))):
        first = 1
    if first == len(grid.rows):
        return None
    columns = [at for at in range(left, grid.width) if not mostly_names(grid, at, first)]
    has_header = first > 0 and grid.filled(first - 1) >= max(2, len(columns))
    if skips_a_row and not has_header:
        return None
    header = first - 1 if has_header else None
    if has_names and not has_header and first and len(grid.rows) - first == len(columns):
        # The first city of a lower triangle has a name, and no costs.
        first -= grid.filled(first) == 2
    rows = body_of(grid, header, first)
    if has_names and len(rows) + 1 == len(columns) == len(grid.rows) - first:
        # The last city may be called Total.
        rows = list(range(first, len(grid.rows)))
    frame = _by_shape(grid, rows, columns, has_header, has_names)
    if frame is None:
        return None
    frame.header = header
    frame.other_columns = sorted(set(range(left, grid.width)) - set(columns))
    edges = [grid.column(0, rows)] if has_names else []
    edges += [[grid.rows[header][at] for at in columns]] if header is not None else []
    if edges := [edge for edge in edges if len(edge) == frame.size]:
        frame.names = list(map(text_in, max(edges, key=lambda edge: any(map(is_word, edge)))))
    if has_names and has_header and (len(edges) < 2 or edges[0] != edges[1]):
        frame.notes.append("the columns are taken to be in the order of the rows")
    return frame


def _has_mostly_costs(cells: Sequence[Cell]) -> bool:
    sample = [cell for cell in cells[:SAMPLED_ROWS] if cell != ""]
    figures = sum(not is_word(cell) and not is_blank(cell) for cell in sample)
    return bool(sample) and 2 * sum(map(is_cost, sample)) > len(sample) and figures > 0


def _by_shape(
    grid: Grid, rows: list[int], columns: list[int], has_header: bool, has_names: bool
) -> Frame | None:
    """A blank diagonal leaves a triangle one row and one column short, but for their labels."""
    count, width = len(rows), len(columns)
    cities, later = range(count), range(1, count + 1)

    def is_blank_in(spans: Callable[[int], list[int]]) -> bool:
        lines = ((cells_of(grid.rows[rows[at]]), spans(at)) for at in cities)
        return all(all(map(is_blank, {cells[at] for at in span})) for cells, span in lines)

    if not columns or not rows:
        return None
    if count == width + 1 and has_names:
        if all(is_blank(grid.rows[rows[0]][at]) for at in columns):
            return Frame(rows, columns, cities, range(width), count)
        if not has_header and width > 1 and is_blank_in(lambda at: columns[:at]):
            return Frame(rows, columns, cities, later[:width], count)
    if count == width - 1 > 1 and has_header and not has_names:
        if is_blank_in(lambda at: columns[at + 1 :]):
            return Frame(rows, columns, later, range(width), width)
        if is_blank_in(lambda at: columns[: at + 1]):
            return Frame(rows, columns, cities, range(width), width)
    if count != width:
        return None
    may_shift = not has_header and not has_names
    if count > 1 and is_blank_in(lambda at: columns[count - at :]):
        has_diagonal = all(is_null(grid.rows[row][columns[0]]) for row in rows)
        if has_diagonal or may_shift:
            size = count + (not has_diagonal)
            return Frame(rows, columns, cities, cities, size, is_left_aligned=True)
    square = Frame(rows, columns, cities, cities, count)
    if may_shift and count > 1 and not all(map(is_null, diagonal_of(grid, square))):
        if is_blank_in(lambda at: columns[at + 1 :]):
            return Frame(rows, columns, later, cities, count + 1)
        if is_blank_in(lambda at: columns[:at]):
            return Frame(rows, columns, cities, later, count + 1)
    return square

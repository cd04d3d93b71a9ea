"""The rows of one table of stops, as Lexitour wrote it and a person may have edited it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from lexitour.model.errors import InputError, shown
from lexitour.plans import ownership
from lexitour.plans.row import PlanRow, adds_up, counts_on, is_free
from lexitour.read.sheets.grid import SAMPLED_ROWS, Grid, text_in

_UNVISITED = ("skipped", "left_out")


class StopSheet:
    """`stops` are in the order of their routes, and `ends` are the rows of the last legs."""

    def __init__(self, grid: Grid, header: int, owner: ownership.Owner | None = None) -> None:
        """With an `owner`, it is his own sheet."""
        self._grid, self._header = grid, header
        self.headings = _headings(grid, header)
        if twice := [own for own in ("salesman", "name") if self.headings.count(own) > 1]:
            raise InputError(f"{self._place(header)}: two columns are headed {shown(twice[0])}.")
        rows = list(self._read())
        self.unused_bases = [own.name for own in rows if _is_unused_base(own)]
        rows = [own for own in rows if not _is_unused_base(own)]
        if owner is not None:
            rows = ownership.on_own_sheet(rows, owner)
        if "salesman" in self.headings:
            rows = [own for own in ownership.with_neighbours_salesmen(rows) if own.salesman]
            rows = ownership.with_moves_followed(rows)
        elif owner is None:
            rows = [own for own in rows if own.kind not in _UNVISITED]
        self._rows = rows
        self.warnings = ownership.doubts_about_strays(rows)
        self.stops = [own for own in self._rows if not own.is_base]
        self.starts = [own for own in self._rows if own.kind == "start"]
        self.ends = [own for own in self._rows if own.kind == "end"]
        if not _count_up_in_the_table(self._rows) and _are_unmoved(self._rows):
            self._follow_numbers()

    @property
    def table(self) -> list[Sequence[object]]:
        return [self.headings, *self._grid.rows[self._header + 1 :]]

    @property
    def is_numbered_in_order(self) -> bool:
        """Tell whether the stops of each route still count up from 1, and his end follows."""
        counts: Counter[object] = Counter()
        for row in self._rows:
            counts[row.route] += row.kind != "start"
            if row.number("order") != counts[row.route]:
                return False
        return True

    def _read(self) -> Iterator[PlanRow]:
        for at in range(self._header + 1, len(self._grid.rows)):
            # Of two columns with one heading, the first counts.
            cells = dict(zip(self.headings[::-1], list(self._grid.rows[at])[::-1], strict=True))
            salesman, name, kind = (
                text_in(cells.get(own, "")) for own in ("salesman", "name", "kind")
            )
            # The headings may have been copied along with the rows.
            if name and header_in(self._grid, [at]) is None:
                row = PlanRow(salesman, name, kind.lower(), cells, self._place(at))
                yield row._replace(position=row.number("salesman_position"))

    def _place(self, row: int) -> str:
        sheet = "" if self._grid.sheet is None else f"sheet {shown(self._grid.sheet)}, "
        return sheet + self._grid.row_name(row)

    def _follow_numbers(self) -> None:
        """Whoever types other numbers, and moves no row, means the numbers."""
        for row in self.stops:
            if row.number("order") is None:
                raise InputError(
                    f"{row.place}: the stops are numbered afresh in the column 'order', "
                    "but this one has no number."
                )
        self.stops.sort(key=lambda row: row.number("order") or 0)


def header_in(grid: Grid, rows: Sequence[int] = range(SAMPLED_ROWS)) -> int | None:
    """Return the first of these rows that heads a table of stops."""
    for row in rows:
        headings = set(_headings(grid, row)) if row < len(grid.rows) else set()
        if "name" in headings and headings & {"salesman", "kind", "order"}:
            return row
    return None


def _headings(grid: Grid, row: int) -> list[str]:
    return [cell.strip().lower() if isinstance(cell, str) else "" for cell in grid.rows[row]]


def _is_unused_base(row: PlanRow) -> bool:
    return row.kind == "unused_base" and not row.salesman


def _are_unmoved(rows: Sequence[PlanRow]) -> bool:
    """Rows that cost nothing may have changed places without a trace in the running cost."""
    pairs = [(above, row) for above, row in pairwise(rows) if not _begins_a_route(above, row)]
    return bool(pairs) and all(
        adds_up(above, row) and (counts_on(above, row) or not is_free(row)) for above, row in pairs
    )


def _count_up_in_the_table(rows: Sequence[PlanRow]) -> bool:
    """Tell whether the numbers are as written, whatever became of the salesmen's cells."""
    return all(
        counts_on(above, row) or _begins_a_route(above, row) for above, row in pairwise(rows)
    )


def _begins_a_route(above: PlanRow, row: PlanRow) -> bool:
    """A route with an open start begins with a stop that has no leg."""
    is_first = row.kind == "stop" and row.number("leg_cost") is None and above.route != row.route
    return row.kind == "start" or is_first

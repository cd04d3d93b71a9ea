"""The table with a row for each stop, and its CSV."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence

from lexitour.report.handout import Handout, Visit
from lexitour.report.positions import latitudes_and_longitudes
from lexitour.report.text import plain

Row = list[object]

_FORMULA = re.compile(r"\s*[-=+@\uff0d\uff1d\uff0b\uff20]")
_NUMBER = re.compile(r"-?\d+(?:[.,]\d+)?")
_LINE_BREAK = re.compile(r"\r\n?|\n")


class StopTable:
    def __init__(self, handout: Handout) -> None:
        self._handout = handout
        problem = handout.problem
        columns: dict[str, Callable[[Visit], object]] = {
            "order": lambda visit: visit.order,
            "kind": lambda visit: visit.kind,
            "name": lambda visit: handout.names[visit.city],
        }
        if problem.by == "facility":
            columns["facility"] = lambda visit: visit.facility
        columns["leg_cost"] = lambda visit: visit.leg_cost
        if problem.service:
            columns["service"] = lambda visit: visit.service
        columns["running_cost"] = lambda visit: visit.running_cost
        self.coordinates = _coordinates(handout)
        for heading, cells in self.coordinates.items():
            columns[heading] = _by_city(cells)
        for heading, own in problem._source.extras:
            heading = plain(heading)
            while heading.lower() in map(str.lower, ("salesman", *columns)):
                heading += " (input)"
            columns[heading] = _by_city([_extra(cell) for cell in own])
        self.headings = list(columns)
        self._cells = list(columns.values())

    def rows(self, visits: Sequence[Visit]) -> Iterator[Row]:
        return ([cell(visit) for cell in self._cells] for visit in visits)

    def all_rows(self) -> Iterator[Row]:
        """Yield the headings and every row, each after a cell for the salesman."""
        yield ["salesman", *self.headings]
        for itinerary in self._handout.itineraries:
            yield from ([itinerary.label, *row] for row in self.rows(itinerary.visits))
        yield from ([None, *row] for row in self.rows(self._handout.skipped))


def stops_csv(handout: Handout) -> bytes:
    return csv_of(StopTable(handout).all_rows())


def csv_of(rows: Iterable[Iterable[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(map(_csv_cell, row) for row in rows)
    # Without the byte-order mark, Excel takes UTF-8 for a code page.
    return text.getvalue().encode("utf-8-sig")


def _by_city(cells: Sequence[object]) -> Callable[[Visit], object]:
    return lambda visit: cells[visit.city]


def _coordinates(handout: Handout) -> dict[str, list[float]]:
    if (degrees := latitudes_and_longitudes(handout.problem)) is not None:
        return dict(zip(("latitude", "longitude"), degrees.T.tolist(), strict=True))
    points = handout.problem.points
    return {} if points is None else dict(zip("xyz", points.T.tolist(), strict=False))


def _extra(cell: object) -> object:
    if isinstance(cell, str):
        return "\n".join(map(plain, _LINE_BREAK.split(cell))) or None
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e15:
        return int(cell)
    return cell if isinstance(cell, int | float) and abs(cell) < 1e15 else str(cell)


def _csv_cell(cell: object) -> object:
    """A spreadsheet would run text that starts like a formula. An apostrophe keeps it text."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, str) and _FORMULA.match(cell) and not _NUMBER.fullmatch(cell):
        return f"'{cell}"
    return cell

"""The table with a row for each stop, and its CSV."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice

from lexitour.constraints.priorities import PRIORITIES
from lexitour.constraints.service import SERVICE
from lexitour.model.data import latitudes_and_longitudes
from lexitour.report.csv_text import csv_of
from lexitour.report.handout import PARTIAL_MARK, Handout
from lexitour.report.itinerary import Itinerary, Visit
from lexitour.report.text import plain, plain_cell
from lexitour.report.time_columns import Columns, visit_columns
from lexitour.report.totals import skip_charge

Row = list[object]


class StopTable:
    """The times, the charges, and what marks a partial plan, come last.

    They give way to the user's headings, so that a program finds its columns where they are
    without them. Only a workbook, which people read, has the times beside the name.
    """

    def __init__(self, handout: Handout, *, for_workbook: bool = False) -> None:
        self._handout = handout
        problem = handout.problem
        columns: Columns = {
            "order": lambda visit: visit.order,
            "kind": lambda visit: visit.kind,
            "name": lambda visit: handout.names[visit.city],
        }
        if problem.cost_kind.has_facilities:
            columns["facility"] = lambda visit: visit.facility
        if problem.source.roads is not None:
            columns["leg_minutes"] = lambda visit: visit.road and visit.road.minutes
            columns["leg_km"] = lambda visit: visit.road and visit.road.km
        columns["leg_cost"] = lambda visit: visit.leg_cost
        if SERVICE.of(problem):
            columns["service"] = lambda visit: visit.service
        columns["running_cost"] = lambda visit: visit.running_cost
        self.coordinates = _coordinates(handout)
        for heading, cells in self.coordinates.items():
            columns[heading] = _by_city(cells)
        free = _FreeHeadings(["salesman", *columns])
        for heading, own in problem.source.extras:
            heading = free.like(plain(heading))
            columns[heading] = _by_city([plain_cell(cell) for cell in own])
        own_times = visit_columns(handout, for_workbook=for_workbook)
        times = {free.like(heading, "plan"): cell for heading, cell in own_times.items()}
        first = dict(islice(columns.items(), 3)) if for_workbook else columns
        columns = first | times | columns
        for heading, cell in _team_columns(handout).items():
            columns[free.like(heading, "plan")] = cell
        if (changes := handout.changes) is not None:
            columns[free.like("change", "plan")] = lambda visit: changes.of_stop(visit.city)
        if handout.partial_note:
            columns[free.like("reason", "plan")] = lambda visit: visit.reason
            columns[free.like("plan", "plan")] = lambda _: PARTIAL_MARK
        if len({name.strip() for name in handout.names}) < len(handout.names):
            # A name alone would not say which city a row is, when the plan is read again.
            columns[free.like("city_position", "plan")] = lambda visit: visit.city
        self.marks = free.like("violation", "plan") if handout.violations else None
        if self.marks:
            columns[self.marks] = lambda visit: visit.violation
        self._of_routes: dict[str, Callable[[Itinerary], object]] = {}
        if any(own.person for own in handout.itineraries):
            self._of_routes[free.like("person", "plan")] = lambda own: own.person
        if handout.day_names:
            self._of_routes[free.like("day", "plan")] = lambda own: own.day_name
        if len({own.label for own in handout.itineraries}) < len(handout.itineraries):
            self._of_routes[free.like("salesman_position", "plan")] = lambda own: own.salesman
        self.headings = list(columns)
        self._cells = list(columns.values())

    def rows(self, visits: Sequence[Visit]) -> Iterator[Row]:
        return ([cell(visit) for cell in self._cells] for visit in visits)

    def all_rows(self) -> Iterator[Row]:
        """Yield the headings and every row, each after a cell for the salesman."""
        yield ["salesman", *self.headings, *self._of_routes]
        for itinerary in self._handout.in_order:
            whose = self.whose(itinerary).values()
            yield from ([itinerary.label, *row, *whose] for row in self.rows(itinerary.visits))
        nobody = [None] * len(self._of_routes)
        others = self._handout.unvisited + self._handout.unused_bases
        yield from ([None, *row, *nobody] for row in self.rows(others))

    def whose(self, itinerary: Itinerary) -> dict[str, object]:
        """Return a route's person and day by their headings, if the team has any."""
        return {heading: cell(itinerary) for heading, cell in self._of_routes.items()}


class _FreeHeadings:
    def __init__(self, taken: Iterable[str]) -> None:
        self._uses = Counter(taken)

    def like(self, wanted: str, source: str = "input") -> str:
        heading = wanted
        while self._uses[heading.lower()]:
            copy = self._uses[wanted.lower()]
            self._uses[wanted.lower()] += 1
            heading = f"{wanted} ({source})" if copy == 1 else f"{wanted} ({source} {copy})"
        self._uses[heading.lower()] = 1
        return heading


def stops_csv(handout: Handout) -> bytes:
    return csv_of(StopTable(handout).all_rows())


def _team_columns(handout: Handout) -> Columns:
    """Return the priorities, and each kind of charge that the plan pays, in its own column."""
    problem, moves = handout.problem, handout.moves
    columns: Columns = {}
    if (priorities := PRIORITIES.of(problem)) is not None:
        columns["priority"] = _by_city(priorities)
    if handout.result.charges.skipped:
        columns["skip_charge"] = lambda visit: (
            skip_charge(problem, visit.city) if visit.kind == "skipped" else None
        )
    if any(own.fixed_charge for own in handout.itineraries):
        columns["fixed_charge"] = lambda visit: visit.fixed_charge
    if moves:
        columns["moved_from"] = lambda visit: (move := moves.get(visit.city)) and move.owner
        columns["move_charge"] = lambda visit: (move := moves.get(visit.city)) and move.charge
    return columns


def _by_city(cells: Sequence[object]) -> Callable[[Visit], object]:
    return lambda visit: cells[visit.city]


def _coordinates(handout: Handout) -> dict[str, list[float]]:
    if (degrees := latitudes_and_longitudes(handout.problem)) is not None:
        return dict(zip(("latitude", "longitude"), degrees.T.tolist(), strict=True))
    points = handout.problem.points
    return {} if points is None else dict(zip("xyz", points.T.tolist(), strict=False))

"""Finds the cities and the salesmen of a problem that a table's rows name."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import cache

from lexitour.model.data import ProblemData, latitudes_and_longitudes
from lexitour.model.errors import InputError, shown, suggestion
from lexitour.model.labels import facility_label, salesman_label
from lexitour.model.plan import Plan
from lexitour.model.warning import InputWarning
from lexitour.plans.listed import with_facilities
from lexitour.plans.row import PlanRow, was_below
from lexitour.plans.rows import PlanRows
from lexitour.read.names import name_key
from lexitour.read.sheets.grid import figure_in
from lexitour.report.people import day_of, person_of, route_title
from lexitour.report.text import plain, plain_cell

_SAME_OPTIONS = " Use the same problem options as for the solve."


def _without_quotes(name: str) -> str:
    """A CSV has an apostrophe before what would be a formula."""
    return name.replace("'", "").strip()


def _loosely(name: str) -> str:
    return name_key(_without_quotes(name))


def _as_number(name: str) -> object:
    """A spreadsheet program that opens a CSV makes 7 of 007."""
    return name if (figure := figure_in(name)) is None else figure


class Names:
    """Finds a name as it was written, or else as a person or a program may have changed it."""

    def __init__(self, names: Iterable[str], other_names: Iterable[str] = ()) -> None:
        """The other names are in the same order, and serve where no name fits as well."""
        self.names = [plain(name).strip() for name in names]
        self._other_names = [plain(name).strip() for name in other_names]
        self._positions = cache(self._positions_by)

    def positions_of(self, name: str) -> list[int]:
        for key in (str, _without_quotes, _loosely, _as_number):
            for is_other in (False, True):
                if found := self._positions(key, is_other).get(key(name)):
                    return found
        return []

    def _positions_by(
        self, key: Callable[[str], object], is_other: bool
    ) -> dict[object, list[int]]:
        positions: dict[object, list[int]] = {}
        for at, name in enumerate(self._other_names if is_other else self.names):
            positions.setdefault(key(name), []).append(at)
        return positions


class RowMatcher:
    """Each method gives all that a row may mean: none, one, or several that it leaves in doubt."""

    def __init__(self, problem: ProblemData) -> None:
        self._problem = problem
        self.cities = Names(problem.cities)
        team = range(len(problem.salesmen))
        self.team = Names(
            (salesman_label(problem, at) for at in team), (route_title(problem, at) for at in team)
        )
        self._columns = cache(lambda: _columns_by_city(problem))

    def salesmen_of(self, row: PlanRow) -> list[int]:
        if not row.salesman:
            return list(range(len(self._problem.salesmen)))
        found = self.team.positions_of(row.salesman)
        if len(found) > 1:
            found = [own for own in found if self.disagreement(row, own) is None] or found
        return [own for own in found if own == row.position] or found

    def disagreement(self, row: PlanRow, salesman: int) -> str | None:
        """Return the column, "person" or "day", in which the row is not his."""
        for column, stated_of in (("person", person_of), ("day", day_of)):
            stated, text = stated_of(self._problem, salesman), row.whose(column)
            if stated and text and not Names([stated]).positions_of(text):
                return column
        return None

    def cities_of(self, row: PlanRow) -> list[int]:
        """Cities of one name are told apart by the columns that were copied from the problem."""
        found = self.cities.positions_of(row.name)
        if len(found) > 1:
            found = [city for city in found if city not in self._problem.bases] or found
            scores = [self._agreement(row, city) for city in found]
            best = max(scores)
            found = [city for city, score in zip(found, scores, strict=True) if score == best]
        return found

    def _agreement(self, row: PlanRow, city: int) -> int:
        return sum(_agrees(row, heading, cells[city]) for heading, cells in self._columns())


def _columns_by_city(problem: ProblemData) -> list[tuple[str, Sequence[object]]]:
    """Return the headings under which a table has the problem's own columns, with their cells."""
    columns: list[tuple[str, Sequence[object]]] = []
    if (degrees := latitudes_and_longitudes(problem)) is not None:
        columns += zip(("latitude", "longitude"), degrees.T.tolist(), strict=True)
    elif problem.points is not None:
        columns += zip("xyz", problem.points.T.tolist(), strict=False)
    for heading, cells in problem.source.extras:
        written = plain(heading).strip().lower()
        columns += [(written, cells), (f"{written} (input)", cells)]
    return columns


def _agrees(row: PlanRow, heading: str, cell: object) -> bool:
    if heading not in row.cells:
        return False
    text = "" if cell is None else str(plain_cell(cell) or "").strip()
    if _without_quotes(text) == _without_quotes(row.text(heading)):
        return True
    stated, number = row.number(heading), row._replace(cells={heading: str(cell)}).number(heading)
    return stated is not None and number is not None and math.isclose(stated, number, rel_tol=1e-12)


def matched_plan(problem: ProblemData, rows: PlanRows) -> Plan:
    """Return the plan that the rows state. Each must name one salesman and one city."""
    matcher = RowMatcher(problem)
    legs: list[list[PlanRow]] = [[] for _ in problem.salesmen]
    for row in rows.stops:
        legs[_salesman(matcher, row)].append(row)
    rows.warnings.extend(_doubts_about_days(matcher, legs))
    routes = [[_city(matcher, row) for row in own] for own in legs]
    if not problem.cost_kind.has_facilities:
        return Plan(routes)
    for row in rows.ends:
        legs[_salesman(matcher, row)].append(row)
    # From an open start, no leg leads to the first stop.
    legs = [own[start is None :] for own, (start, _) in zip(legs, problem.ends, strict=True)]
    names = Names(facility_label(problem, at) for at in range(problem.costs.layers))
    return with_facilities(
        problem, routes, [[_facility(names, row) for row in own] for own in legs]
    )


def _doubts_about_days(matcher: RowMatcher, legs: list[list[PlanRow]]) -> list[InputWarning]:
    """Someone may have changed a row's person or day, and neither its salesman nor its place."""
    for salesman, rows in enumerate(legs):
        columns = [matcher.disagreement(row, salesman) for row in rows]
        agreeing = [row for row, column in zip(rows, columns, strict=True) if column is None]
        for row, column in zip(rows, columns, strict=True):
            links = (was_below(own, row) or was_below(row, own) for own in agreeing)
            if column is not None and (not agreeing or any(links)):
                message = (
                    f"{row.name} ({row.place}) has the {column} {shown(row.whose(column))}, but "
                    f"the salesman {shown(row.salesman)}. Only the column 'salesman' is read, "
                    "so change that one to move a stop."
                )
                return [InputWarning("stray_rows", message)]
    return []


def _salesman(matcher: RowMatcher, row: PlanRow) -> int:
    found = matcher.salesmen_of(row)
    if not row.salesman and len(found) > 1:
        raise InputError("there is no column 'salesman', so it does not say whose stops these are.")
    return _only(found, row, row.salesman, matcher.team, ("salesman", "salesmen"))


def _city(matcher: RowMatcher, row: PlanRow) -> int:
    found = matcher.cities_of(row)
    found = [city for city in found if city == row.number("city_position")] or found
    return _only(found, row, row.name, matcher.cities, ("city", "cities"))


def _facility(names: Names, row: PlanRow) -> int | None:
    if not (name := row.text("facility")):
        return None
    return _only(names.positions_of(name), row, name, names, ("facility", "facilities"))


def _only(
    found: Sequence[int], row: PlanRow, name: str, names: Names, noun: tuple[str, str]
) -> int:
    if not found:
        hint = suggestion(name, names.names) or _SAME_OPTIONS
        raise InputError(f"{row.place}: the problem has no {noun[0]} called {shown(name)}.{hint}")
    if len(found) > 1:
        raise InputError(
            f"{row.place}: {len(found)} {noun[1]} are called {shown(name)}, and the row does not "
            "show which it is. Move whole rows, or give each a name of its own in the problem."
        )
    return found[0]

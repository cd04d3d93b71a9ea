"""A result as reports show it: its routes, its people, its totals and its verdict."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from lexitour.constraints import route_figures
from lexitour.constraints.clock import clock_of
from lexitour.constraints.persons import DAY
from lexitour.constraints.priorities import PRIORITIES
from lexitour.model.checker import BrokenPlanError, price
from lexitour.model.costs import Cost
from lexitour.model.errors import InputError, counted
from lexitour.model.inspection import inspected
from lexitour.model.labels import salesman_label
from lexitour.model.partial import price_partial
from lexitour.model.plan import Plan
from lexitour.model.result import ResultData, origin_of, was_checked
from lexitour.report.balance import hint_on_balance
from lexitour.report.itinerary import Itinerary, Person, Visit, person_with, visits_of
from lexitour.report.marks import Marks, messages_of
from lexitour.report.people import day_of, person_of, route_title, routes_by_person
from lexitour.report.place_details import PlaceDetails
from lexitour.report.streets import figure_text, road_figures
from lexitour.report.styles import route_styles
from lexitour.report.text import plain, rounded, warning_lines
from lexitour.report.totals import Move, Totals, fixed_charge, moves_of, totals_of
from lexitour.report.verdicts import check_verdict, no_plan, partial_note, promise
from lexitour.report.wording import (
    heading_of_costs,
    priority_of,
    unit_of_routes,
    with_unit,
    word_for_salesman,
)

if TYPE_CHECKING:
    from lexitour.report.changes import ChangeText
    from lexitour.report.time_text import TimeText
    from lexitour.report.workday import Workday

PARTIAL_MARK = "partial plan, not proved best"


class Handout:
    """All its text is free of control characters.

    With `partial`, the routes of a result without a plan are those of its partial plan.
    """

    def __init__(self, result: ResultData, *, partial: bool = False) -> None:
        if (origin := origin_of(result)) is None:
            raise InputError("only a result that `solve` returned can be shown in this form.")
        self.result = result
        self.problem, self.history, self.revision = origin
        source, understood = self.problem.source, self.problem.source.understood
        self.title = plain(f"Routes for {source.title}" if source.title else "Routes")
        self.understood = plain(f"Read {understood}.") if understood else None
        self.figures = route_figures(self.problem) + road_figures(self.problem)
        self.unit = unit_of_routes(self.problem)
        self.word_for_salesman = word_for_salesman(self.problem)
        self.details = PlaceDetails(self.problem)
        self.violations = messages_of(result.violations)
        self._marks = Marks(result)
        self._partial = result.partial if partial else None
        self.routes = result.routes if self._partial is None else self._partial.routes
        self.partial_note = None if self._partial is None else partial_note(self._partial)
        self.timetable = None if (clock := clock_of(self.problem)) is None else clock.times

    @cached_property
    def names(self) -> list[str]:
        return list(map(plain, self.problem.cities))

    @cached_property
    def labels(self) -> list[str]:
        """The cities' names for people to read, of which no two are the same."""
        return list(map(plain, self.details.distinct_names()))

    @cached_property
    def warnings(self) -> list[str]:
        return warning_lines(self.result.warnings)

    @cached_property
    def itineraries(self) -> list[Itinerary]:
        routes = self.routes
        if not routes:
            return []
        plan = Plan(
            [route.cities for route in routes], [route.facilities or () for route in routes]
        )
        try:
            if self.result.violations:
                priced, _ = inspected(self.problem, plan)
            elif self._partial is None:
                priced = price(self.problem, plan)
            else:
                priced = price_partial(self.problem, plan).priced
        except BrokenPlanError as error:
            raise InputError(f"the routes were changed after the solve. {error}") from None
        styles = route_styles(self.routes_by_person, DAY.of_team(self.problem))
        return [
            Itinerary(
                plain(salesman_label(self.problem, route.salesman)),
                len(route.cities),
                route.cost,
                {own.name: own.of(route.salesman, route.cities) for own in self.figures},
                self._marked(route.salesman, visits_of(self.problem, route, its_items, day)),
                day,
                route.salesman,
                styles[route.salesman],
                route_title(self.problem, route.salesman),
                person_of(self.problem, route.salesman),
                day_of(self.problem, route.salesman),
                fixed_charge(self.problem, route.salesman, route.cities),
            )
            for route, its_items, day in zip(routes, priced.route_items, self._days, strict=True)
        ]

    def _marked(self, salesman: int, visits: Iterator[Visit]) -> list[Visit]:
        if not self.violations:
            return list(visits)
        return [
            own._replace(
                violation=self._marks.at(
                    salesman, own.city if own.kind == "stop" else None, is_first=not at
                )
            )
            for at, own in enumerate(visits)
        ]

    @cached_property
    def people(self) -> list[Person]:
        return [person_with([self.itineraries[at] for at in own]) for own in self.routes_by_person]

    @cached_property
    def routes_by_person(self) -> list[list[int]]:
        return routes_by_person(self.problem) if self.routes else []

    @property
    def in_order(self) -> list[Itinerary]:
        """The routes by person, and then by day."""
        return [own for person in self.people for own in person.itineraries]

    @property
    def is_by_person(self) -> bool:
        """Someone has several routes."""
        return len(self.routes_by_person) < len(self.routes)

    @property
    def day_names(self) -> list[str]:
        return list(dict.fromkeys(own.day_name for own in self.itineraries if own.day_name))

    @cached_property
    def _days(self) -> list[Workday | None]:
        if self.timetable is None:
            return [None] * len(self.routes)
        from lexitour.report.workday import Workday

        return [
            Workday(self.timetable, route, ends) if route.schedule else None
            for route, ends in zip(self.routes, self.problem.ends, strict=False)
        ]

    @cached_property
    def time_text(self) -> TimeText | None:
        if self.timetable is None:
            return None
        from lexitour.report.time_text import TimeText

        return TimeText(self.timetable, list(filter(None, self._days)))

    @cached_property
    def left_out(self) -> list[Visit]:
        if self.violations:
            marks = ((city, self._marks.at(None, city)) for city in self._marks.unvisited)
            return [Visit("left_out", city, reason=own, violation=own) for city, own in marks]
        cities = () if self._partial is None else self._partial.left_out
        return [Visit("left_out", own.city, reason=plain(own.reason)) for own in cities]

    @cached_property
    def skipped(self) -> list[Visit]:
        """Those of the highest priority come first."""
        priorities = PRIORITIES.of(self.problem)
        cities = self.result.skipped
        if priorities is not None:
            cities = sorted(cities, key=lambda city: priorities[city] or 0)
        return [Visit("skipped", city) for city in cities]

    @property
    def skipped_by_priority(self) -> dict[str | None, list[int]]:
        groups: dict[str | None, list[int]] = {}
        for visit in self.skipped:
            groups.setdefault(self.priority(visit.city), []).append(visit.city)
        return groups

    @property
    def unvisited(self) -> list[Visit]:
        return self.skipped + self.left_out

    @property
    def unused_bases(self) -> list[Visit]:
        """Those of salesmen who have left the team. Without its row, one would pass for a stop."""
        problem = self.problem
        used = {problem.depot, *(base for ends in problem.ends for base in ends)}
        return [Visit("unused_base", city) for city in problem.bases if city not in used]

    def priority(self, city: int) -> str | None:
        return priority_of(self.problem, city)

    @cached_property
    def moves(self) -> dict[int, Move]:
        return moves_of(self.problem, [route.cities for route in self.routes])

    @cached_property
    def changes(self) -> ChangeText | None:
        if self.revision is None or not self.routes:
            return None
        from lexitour.report.changes import ChangeText

        return ChangeText(self, self.revision)

    @cached_property
    def totals(self) -> Totals | None:
        if self.result.cost is None or not self.result.routes:
            return None
        costs = [route.cost for route in self.result.routes]
        return totals_of(self.problem, costs, self.result.charges)

    @cached_property
    def hint(self) -> str | None:
        if was_checked(self.result):
            return None
        return hint_on_balance(self.problem, self.result.routes)

    def amount(self, cost: Cost) -> str:
        return with_unit(rounded(cost), self.unit)

    def part(self, cost: Cost) -> str:
        """Write a part of a route's cost. In a unit, all have the same decimals, and line up."""
        if self.unit is None or isinstance(cost, int) or not 1 <= self.dearest < 1e15:
            return rounded(cost)
        return f"{cost:,.{1 if self.dearest >= 100 else 2}f}"

    @cached_property
    def dearest(self) -> Cost:
        return max((abs(route.cost) for route in self.routes), default=0)

    def workload(
        self, own: Itinerary | Person, *, with_cost: bool = True, with_charge: bool = True
    ) -> str:
        """Write it as "7 stops, 25.6 km, load 40"."""
        cost = self.amount(own.cost) if self.unit else f"cost {rounded(own.cost)}"
        figures = [figure_text(name, amount) for name, amount in own.figures.items()]
        if with_charge and own.fixed_charge:
            charge = with_unit(rounded(own.fixed_charge), self.problem.source.charge_units.fixed)
            figures.append(f"fixed cost {charge}")
        return ", ".join([counted(own.stops, "stop"), *[cost] * with_cost, *figures])

    @property
    def cost_heading(self) -> str:
        return heading_of_costs(self.unit)

    @property
    def status(self) -> str:
        """Return what the result promises, in plain words."""
        result = self.result
        if was_checked(result):
            return check_verdict(result)
        return no_plan(result) if self.totals is None else promise(result, self.totals.cost.unit)

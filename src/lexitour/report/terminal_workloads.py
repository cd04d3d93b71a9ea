"""The terminal's rows of figures: one for each route, after one with its person's totals."""

from collections.abc import Sequence
from typing import NamedTuple

from lexitour.model.costs import Cost
from lexitour.model.figures import added
from lexitour.model.result import Route
from lexitour.report.handout import Handout
from lexitour.report.people import day_of, person_of, route_title
from lexitour.report.text import brief, short_name
from lexitour.report.totals import fixed_charge
from lexitour.report.wording import capitalised, headed


class WorkloadRow(NamedTuple):
    cells: list[str]
    route: Route | None  # None for a person's totals


def workload_table(handout: Handout) -> tuple[list[str], list[WorkloadRow]]:
    """Return the headings and the rows."""
    problem = handout.problem
    charges = [fixed_charge(problem, own.salesman, own.cities) for own in handout.routes]
    headings = [handout.word_for_salesman or "Salesman", "Stops"]
    headings += [*(capitalised(own.name) for own in handout.figures), handout.cost_heading]
    if is_charged := any(charges):
        headings.append(headed("Fixed cost", problem.source.charge_units.fixed))

    def figures_of(route: Route) -> list[Cost]:
        loads = (own.of(route.salesman, route.cities) for own in handout.figures)
        return [len(route.cities), *loads, route.cost, *[charges[route.salesman]] * is_charged]

    rows = []
    for salesmen in handout.routes_by_person:
        routes = [handout.routes[salesman] for salesman in salesmen]
        figures = list(map(figures_of, routes))
        labels = [route_title(problem, salesman) for salesman in salesmen]
        if len(routes) > 1:
            totals = [added(own, isinstance(own[0], int)) for own in zip(*figures, strict=True)]
            rows.append(WorkloadRow(_cells(person_of(problem, salesmen[0]) or "", totals), None))
            labels = [f"  {day_of(problem, own) or route_title(problem, own)}" for own in salesmen]
        rows += map(WorkloadRow, map(_cells, labels, figures), routes)
    return headings, rows


def _cells(label: str, figures: Sequence[Cost]) -> list[str]:
    return [short_name(label), *map(brief, figures)]

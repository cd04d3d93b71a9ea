"""Whose each route is, on which day, and what reports call it."""

from lexitour.constraints.persons import DAY, PERSON
from lexitour.model.data import ProblemData
from lexitour.model.labels import salesman_label
from lexitour.report.text import plain


def routes_by_person(problem: ProblemData) -> list[list[int]]:
    """A salesman who is given no person is one himself. All keep the order of the team."""
    groups: dict[str | int, list[int]] = {}
    for salesman, person in enumerate(PERSON.of_team(problem)):
        groups.setdefault(person or salesman, []).append(salesman)
    return list(groups.values())


def person_of(problem: ProblemData, salesman: int) -> str | None:
    return plain(PERSON.of(problem.salesmen[salesman]) or "") or None


def day_of(problem: ProblemData, salesman: int) -> str | None:
    return plain(DAY.of(problem.salesmen[salesman]) or "") or None


def route_title(problem: ProblemData, salesman: int) -> str:
    """Return his name, with his person and his day unless it says them already."""
    name = plain(problem.salesmen[salesman].name or "")
    person, day = person_of(problem, salesman), day_of(problem, salesman)
    name = name or person or salesman_label(problem, salesman)
    lacking = [part for part in (person, day) if part and part not in name]
    return ", ".join([name, *lacking])

"""How messages and reports name a problem, its salesmen, its cities and its facilities."""

from collections.abc import Sequence

from lexitour.model.costs import PointCosts
from lexitour.model.data import ProblemData
from lexitour.model.errors import counted
from lexitour.model.names import joined

AMONG_THE_ALLOWED = " of those who may go there"


def distance_name(problem: ProblemData) -> str | None:
    if not isinstance(problem.costs, PointCosts):
        return None
    return "great-circle km" if problem.metric == "haversine" else f"{problem.metric} distances"


def described(problem: ProblemData) -> str:
    kind = distance_name(problem) or problem.cost_kind.name
    return (
        f"{counted(len(problem.cities), 'city', 'cities')}, "
        f"{counted(len(problem.salesmen), 'salesman', 'salesmen')}, "
        f"{kind}, objective {problem.objective}"
        f"{f', with {joined(problem.team_rules, most=None)}' if problem.team_rules else ''}"
    )


def salesman_label(problem: ProblemData, salesman: int) -> str:
    return problem.salesmen[salesman].name or f"salesman {salesman}"


def team_label(problem: ProblemData, salesmen: Sequence[int]) -> str:
    return joined([salesman_label(problem, salesman) for salesman in salesmen])


def due_cities_label(problem: ProblemData) -> str:
    """Name the cities that every plan visits."""
    return next(filter(None, (rule.due_cities for rule in problem.constraints)), "all cities")


def facility_label(problem: ProblemData, facility: int) -> str:
    names = problem.source.facilities
    return names[facility] if names else str(facility)


def cities_label(problem: ProblemData, cities: Sequence[int], capital: bool = False) -> str:
    """Name cities in a sentence. A bare number would not be known for a city."""
    names = [problem.cities[city] for city in cities]
    if not all(name.isdigit() for name in names):
        return joined(names)
    noun = "city" if len(names) == 1 else "cities"
    return f"{noun.capitalize() if capital else noun} {joined(names)}"

"""Why a problem has no plan, in the user's names and numbers.

Each rule gives its own reasons. This package asks for them in turn, and has the tools they share.
"""

from collections.abc import Iterator
from operator import itemgetter

from lexitour.model.data import ProblemData, stop_cities
from lexitour.model.labels import cities_label

# Of salesmen x cities. Larger problems leave the checks of access to the search.
MOST_CELLS = 20_000_000
_MOST_GROUPS = 5000


def obstacle(problem: ProblemData) -> str | None:
    """Say why the problem has no plan, if a quick look shows it. None proves nothing."""
    for constraint in problem.constraints:
        if (reason := constraint.obstacle(problem)) is not None:
            return reason
    if problem.team_rules and any(constraint.limits_access for constraint in problem.constraints):
        return next(filter(None, _lacks_of_access(problem)), None)
    return None


def _lacks_of_access(problem: ProblemData) -> Iterator[str | None]:
    """Yield the outcome of each check. Each may rely on those before it having found nothing."""
    # Imported here, to keep start-up short for problems without team rules.
    from lexitour.model.access import Access

    constraints = problem.constraints
    due = [city for city in stop_cities(problem) if city not in problem.optional]
    unwelcome = filter(None, (rule.unwelcome_city(problem, due) for rule in constraints))
    yield min(unwelcome, key=itemgetter(0), default=(0, None))[1]
    access = None
    if len(problem.salesmen) * len(problem.cities) <= MOST_CELLS:
        access = Access(problem, due)
        for rule in constraints:
            rule.narrow_access(problem, access)
        yield from (rule.unreachable_city(problem, access) for rule in constraints)
        if (city := access.first_unserved()) is not None:
            name = cities_label(problem, [city], capital=True)
            yield f"{name} must be visited, but no salesman can stop there."
        if not access.form_groups(_MOST_GROUPS):
            access = None
    yield from (rule.shortage(problem, due, access) for rule in constraints)

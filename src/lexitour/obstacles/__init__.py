"""Why a problem has no plan, in the user's names and numbers."""

from lexitour.model.problem import Problem
from lexitour.obstacles.legs import lack_of_legs


def obstacle(problem: Problem) -> str | None:
    """Say why the problem has no plan, if a quick look shows it. None proves nothing."""
    reason = lack_of_legs(problem)
    if reason is not None or not problem._rules:
        return reason
    # Imported here, to keep start-up short for problems without team rules.
    from lexitour.obstacles.shortages import shortage

    return shortage(problem)

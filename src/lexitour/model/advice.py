"""What to tell a user whose search has ended without a plan."""

from lexitour.model.constraint import Constraint
from lexitour.model.data import ProblemData
from lexitour.model.labels import due_cities_label


def hardest_to_change_first(problem: ProblemData) -> list[Constraint]:
    """Return the rules in use. Those that have a key of their own are the easier to change."""
    return sorted(
        problem.constraints, key=lambda rule: bool(rule.problem_keys or rule.salesman_keys)
    )


def no_plan_reason(problem: ProblemData) -> str:
    breaches = " or ".join(_breaches(problem).values())
    return f"Every way to visit {due_cities_label(problem)} with these stop counts {breaches}."


def advice(problem: ProblemData) -> str:
    if not (names := list(_breaches(problem))):
        return "Try a longer time limit, or the method auto."
    loosen = f"loosen {', '.join(names)} or the stop counts"
    text = f"Try a longer time limit or another seed, or {loosen}."
    if problem.team_rules and problem.visits.due:
        text += " With skip_costs or priorities, a plan may leave out the cities that do not fit."
    return text


def _breaches(problem: ProblemData) -> dict[str, str]:
    """Return what a user can loosen, with how a plan breaks it."""
    return {rule.name: rule.breach for rule in hardest_to_change_first(problem) if rule.breach}

"""What `lexitour check` makes of a result JSON, as an exception."""

from lexitour.check import checked
from lexitour.model.checker import BrokenPlanError
from lexitour.plans import stated_plan


def audit(problem, stated):
    """Return the checked result, or raise if it breaks a rule or says anything false."""
    result = checked(problem, stated_plan(problem, stated), strict=True)
    if result.violations:
        raise BrokenPlanError([own.message for own in result.violations])
    return result

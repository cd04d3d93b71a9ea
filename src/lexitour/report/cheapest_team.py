"""Which team of a sweep is the cheapest, where each salesman who goes out has a price."""

from lexitour.constraints.fixed_costs import FixedCosts
from lexitour.constraints.priorities import priorities_of
from lexitour.model.figures import exceeds
from lexitour.model.result import ResultData, origin_of
from lexitour.model.summary import SummaryData
from lexitour.report.text import brief
from lexitour.report.totals import totals_of


def left_out_by_class(result: ResultData) -> tuple[int, ...]:
    origin = origin_of(result)
    rule = None if origin is None else priorities_of(origin.problem)
    return () if rule is None else rule.left_out_by_class(result.skipped)


def cheapest_team(summary: SummaryData) -> str | None:
    """Teams compare as plans do, by priorities first. Of equal ones, the smallest is named."""
    planned = [
        (own.name, own.result) for own in summary.entries if own.result and own.result.routes
    ]
    if not planned:
        return None
    name, best = planned[0]
    for other_name, other in planned[1:]:
        if _is_better(other, best):
            name, best = other_name, other
    if (origin := origin_of(best)) is None or not origin.problem.uses(FixedCosts):
        return None
    verdict = "The cheapest of these teams"
    if any(left_out_by_class(result) != left_out_by_class(best) for _, result in planned):
        verdict = "Of the teams that do best by the priorities, the cheapest"
    going = sum(bool(route.cities) for route in best.routes)
    some = f", with {going} going out" if going < len(best.routes) else ""
    totals = totals_of(origin.problem, [route.cost for route in best.routes], best.charges)
    is_proved = all(_cannot_beat(entry.result, best) for entry in summary.entries)
    doubt = "" if is_proved else " This is not proved: another may have a better plan."
    return f"{verdict} has {name}{some}.{doubt}\n{totals.sentence(brief)}."


def _is_better(one: ResultData, other: ResultData) -> bool:
    counts, other_counts = left_out_by_class(one), left_out_by_class(other)
    if counts != other_counts:
        return counts < other_counts
    return exceeds(other.cost or 0, one.cost or 0)


def _cannot_beat(result: ResultData | None, best: ResultData) -> bool:
    if result is None:
        return False
    if result is best or result.status in ("optimal", "infeasible"):
        return True
    # With priorities, a bound says nothing of the plans that leave out less.
    if result.bound is None or any(left_out_by_class(result)):
        return False
    return not exceeds(best.cost or 0, result.bound)

"""What a result promises, in plain words."""

from lexitour.constraints.priorities import Priorities
from lexitour.model.errors import counted
from lexitour.model.result import PartialPlan, ResultData, origin_of, revision_of
from lexitour.report.text import brief, duration, percent, plain, rounded, rounded_down
from lexitour.report.wording import with_unit

_AS_MANY = "plan that leaves out as many of each priority"
_WIDE_GAP = 0.1


def proof(result: ResultData, unit: str | None) -> str:
    if result.status == "optimal":
        return f"proved optimal in {duration(result.seconds)}."
    if _is_fully_replanned(result):
        return f"replanned in {duration(result.seconds)}. More time would not improve it."
    return f"the best plan found, without a proof. {_stop(result)}{_bound(result, unit)}"


def promise(result: ResultData, unit: str | None) -> str:
    """Say what `proof` does, in sentences that stand alone."""
    assert result.cost is not None
    if result.status == "optimal":
        cost = with_unit(rounded(result.cost), unit)
        if leaves_out_classes(result):
            return (
                "This plan is proved best: no other does better by the priorities, and none that "
                f"does as well can beat {cost}."
            )
        return f"This plan is proved best: no other can beat {cost}."
    if _is_fully_replanned(result):
        return (
            f"Replanned in {duration(result.seconds)}, and more time would not improve it. It is "
            "not proved best, as a plan from scratch for the whole team may cost less."
        )
    ended = "was interrupted" if result.interrupted else "stopped"
    found = f"This is the best plan found when the search {ended}, after "
    found += f"{duration(result.seconds)}. It is not proved best"
    if result.bound is None:
        return f"{found}."
    bound = with_unit(rounded(rounded_down(result.bound)), unit)
    if leaves_out_classes(result):
        beaten = f"No {_AS_MANY} can beat {bound}."
        return f"{found}, and another may leave out less. {beaten}{_of_weak_bound(result, ' ')}"
    gap = "" if result.gap is None else f", so the most left to gain is {percent(result.gap)}"
    return f"{found}, but no plan can beat {bound}{gap}."


def no_plan(result: ResultData) -> str:
    if result.status == "infeasible":
        return f"No plan exists: the problem is proved infeasible. {plain(result.reason or '')}"
    advice = "" if result.interrupted else f" {plain(result.reason or '')}"
    return f"No plan was found, and whether one exists is unknown. {_stop(result)}{advice}"


def check_verdict(result: ResultData) -> str:
    if not result.violations:
        return "This plan was checked as it stands, and keeps every rule. It is not proved best."
    count = len({own.message for own in result.violations})
    return f"This plan is invalid, with {counted(count, 'broken rule')}."


def partial_note(partial: PartialPlan) -> str:
    stops, missing = sum(len(route.cities) for route in partial.routes), len(partial.left_out)
    lack = (
        f"leaves out {counted(missing, 'city', 'cities')}"
        if missing
        else "leaves out no city, but someone does less than his least"
    )
    return (
        "Partial plan: not a full plan, and not proved best. "
        f"It makes {counted(stops, 'stop')} and {lack}."
    )


def _stop(result: ResultData) -> str:
    return f"{'Interrupted' if result.interrupted else 'Stopped'} after {duration(result.seconds)}."


def _bound(result: ResultData, unit: str | None) -> str:
    if result.bound is None:
        return ""
    gap = "" if result.gap is None else f" (gap {percent(result.gap)})"
    rival = _AS_MANY if leaves_out_classes(result) else "plan"
    bound = with_unit(brief(rounded_down(result.bound)), unit)
    return f"\nNo {rival} can beat {bound}{gap}." + _of_weak_bound(result, "\n")


def _of_weak_bound(result: ResultData, separator: str) -> str:
    if not leaves_out_classes(result) or (result.gap or 0) < _WIDE_GAP:
        return ""
    return f"{separator}With priorities the bound is weak, so a wide gap does not mean a poor plan."


def _is_fully_replanned(result: ResultData) -> bool:
    """The search has proved its plan, but under penalties or absences that the file lacks."""
    revision = revision_of(result)
    return revision is not None and revision.is_search_complete


def leaves_out_classes(result: ResultData) -> bool:
    """A bound then holds only for the plans that leave out as many."""
    origin = origin_of(result)
    return bool(result.skipped) and origin is not None and origin.problem.uses(Priorities)

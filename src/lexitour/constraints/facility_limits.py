"""Facility limits: how often a plan may use each layer of costs by facility."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING

from lexitour.constraints.stop_counts import fewest_routes
from lexitour.model.constraint import Constraint, all_alike
from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError, as_list, counted, whole_number
from lexitour.model.keys import ProblemKey
from lexitour.model.plan import Plan

if TYPE_CHECKING:
    from lexitour.model.fingerprint import Fingerprint


def _checked(given: object, problem: ProblemData) -> tuple[int | None, ...] | None:
    has_facilities, facilities = problem.cost_kind.has_facilities, problem.costs.layers
    if given is None:
        return (None,) * facilities if has_facilities else None
    if not has_facilities:
        raise InputError("facility_limits needs costs by facility: set 'by' to 'facility'.")
    listed = as_list(given, "facility_limits")
    if len(listed) != facilities:
        raise InputError(
            f"facility_limits has {counted(len(listed), 'entry', 'entries')}, "
            f"but costs has {counted(facilities, 'facility', 'facilities')}."
        )
    return tuple(
        None if limit is None else whole_number(limit, f"facility_limits[{facility}]")
        for facility, limit in enumerate(listed)
    )


FACILITY_LIMITS = ProblemKey("facility_limits", "figures", _checked, is_by_city=False)


class FacilityLimits(Constraint):
    name = "facility_limits"
    problem_keys = (FACILITY_LIMITS,)
    is_in_paper = True
    breach = "uses a facility more often than its limit"
    when_relaxed = "without facility_limits"
    ignores_rounding = True
    allows_finer_scale = allows_levelled_scale = allows_second_stage = True

    @classmethod
    def is_in_use(cls, problem: ProblemData) -> bool:
        return any(limit is not None for limit in FACILITY_LIMITS.of(problem) or ())

    @classmethod
    def add_to_fingerprint(cls, problem: ProblemData, fingerprint: Fingerprint) -> None:
        fingerprint.by_layer = FACILITY_LIMITS.of(problem)

    def plan_faults(self, problem: ProblemData, plan: Plan) -> Iterator[str]:
        uses = Counter(chain.from_iterable(plan.facilities or ()))
        for facility, limit in enumerate(FACILITY_LIMITS.of(problem) or ()):
            if limit is not None and uses[facility] > limit:
                times = counted(uses[facility], "time")
                yield f"Facility {facility} is used {times}, but its limit is {limit}."

    def obstacle(self, problem: ProblemData) -> str | None:
        uses, routes = sum(layer_limits(problem)), fewest_routes(problem)
        stops = max(problem.visits.due, sum(least for least, _ in problem.stop_ranges))
        returns = max(0, routes - sum(end is None for _, end in problem.ends))
        if uses >= (legs := stops + returns - (free := _open_starts(problem))):
            return None
        if free:
            return (
                f"The facility limits add up to {counted(uses, 'leg')}, but a plan needs at least "
                f"{legs}."
            )
        home = "the depot" if len(problem.bases) == 1 else "the bases"
        return (
            f"The facility limits add up to {counted(uses, 'leg')}, but a plan needs at least "
            f"{stops + returns}: one to each of the {counted(stops, 'stop')}"
            f"{f', and {returns} back to {home}' if returns else ''}."
        )

    def salesman_traits(self, problem: ProblemData) -> Sequence[Hashable]:
        return all_alike(problem)


def _open_starts(problem: ProblemData) -> int:
    return sum(start is None for start, _ in problem.ends)


def layer_limits(problem: ProblemData) -> list[int]:
    """Return the most legs that a plan can have in each layer of the costs that it may use."""
    by_counts = problem.cost_kind.layer_limits(problem)
    if FACILITY_LIMITS.of(problem) is None:
        return by_counts
    return limits_within(problem, max(by_counts))


def limits_within(problem: ProblemData, legs: int) -> list[int]:
    """Return each facility's limit for plans of at most so many legs, as the core takes them."""
    limits = FACILITY_LIMITS.of(problem) or ()
    return [legs if limit is None else min(limit, legs) for limit in limits]

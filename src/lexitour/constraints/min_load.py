"""Least loads: if a salesman goes out, the demands of his stops add up to at least his."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from lexitour.constraints.demands import checked_least_load, in_kind, limited_loads, load_of
from lexitour.constraints.load import capacities_by_kind
from lexitour.model.constraint import Constraint
from lexitour.model.costs import Cost
from lexitour.model.data import ProblemData, stop_cities
from lexitour.model.errors import counted
from lexitour.model.figures import TOLERANCE, exceeds, figure
from lexitour.model.keys import SalesmanKey
from lexitour.model.labels import salesman_label
from lexitour.model.plan import Plan
from lexitour.model.violation import Fault

if TYPE_CHECKING:
    from lexitour.model.access import Access
    from lexitour.model.core_rules import CoreContext, CoreRules


MIN_LOAD = SalesmanKey("min_load", "figures", checked_least_load)


class MinLoad(Constraint):
    name = "min_load"
    salesman_keys = (MIN_LOAD,)
    breach = "stays below a min_load"
    when_relaxed = "without min_load"
    is_a_least = limits_access = ignores_order = True
    allows_finer_scale = allows_levelled_scale = allows_second_stage = True

    def __init__(self, problem: ProblemData) -> None:
        self._kinds = limited_loads(problem, MIN_LOAD)

    def plan_faults(self, problem: ProblemData, plan: Plan) -> Iterator[str]:
        for salesman, stops in enumerate(plan.routes):
            for kind, (demands, leasts) in enumerate(self._kinds if stops else ()):
                if _is_below(load := load_of(demands, stops), least := leasts[salesman] or 0):
                    yield Fault(
                        f"The route of {salesman_label(problem, salesman)} has a load of "
                        f"{figure(load)}{in_kind(problem, kind)}, but his min_load is "
                        f"{figure(least)}.",
                        salesman,
                    )

    def obstacle(self, problem: ProblemData) -> str | None:
        out = _who_must_go_out(problem)
        capacities = capacities_by_kind(problem)
        for kind, (demands, leasts) in enumerate(self._kinds):
            for salesman in out if kind < len(capacities) else ():
                least, most = leasts[salesman] or 0, capacities[kind][salesman]
                if most is not None and least > most * (1 + 3 * TOLERANCE):
                    return (
                        f"The min_load of {salesman_label(problem, salesman)} is {figure(least)}"
                        f"{in_kind(problem, kind)}, but his capacity is {figure(most)}, and he "
                        "must go out."
                    )
            needed = sum(leasts[salesman] or 0 for salesman in out)
            if _is_surely_below(load := load_of(demands, stop_cities(problem)), needed):
                return (
                    f"Those who must go out need a load of at least {figure(needed)}"
                    f"{in_kind(problem, kind)}, but all demands add up to {figure(load)}."
                )
        return None

    def shortage(
        self, problem: ProblemData, due: Sequence[int], access: Access | None
    ) -> str | None:
        if access is None:
            return None
        for kind, (demands, leasts) in enumerate(self._kinds):
            largest_first = np.array(sorted(access.stops, key=demands.__getitem__)[::-1], int)
            for salesman in filter(leasts.__getitem__, _who_must_go_out(problem)):
                _, most = problem.stop_ranges[salesman]
                cities = largest_first[access.able[salesman, largest_first]][:most].tolist()
                if _is_surely_below(load := load_of(demands, cities), leasts[salesman] or 0):
                    return (
                        f"The min_load of {salesman_label(problem, salesman)} is "
                        f"{figure(leasts[salesman] or 0)}{in_kind(problem, kind)}, but with the "
                        f"{counted(len(cities), 'stop')} that he can make, his load is at most "
                        f"{figure(load)}."
                    )
        return None

    def salesman_traits(self, problem: ProblemData) -> Sequence[Hashable]:
        return MIN_LOAD.of_team(problem)

    def add_to_core(self, context: CoreContext, rules: CoreRules) -> None:
        for kind, (demands, leasts) in enumerate(self._kinds):
            rules.load(kind, context.at_stops(demands)).leasts = context.of_team(leasts)


def _who_must_go_out(problem: ProblemData) -> list[int]:
    return [salesman for salesman, (least, _) in enumerate(problem.stop_ranges) if least]


def _is_below(load: Cost, least: Cost) -> bool:
    return exceeds(-load, -least)


def _is_surely_below(load: Cost, least: Cost) -> bool:
    return load < least * (1 - 2 * TOLERANCE)

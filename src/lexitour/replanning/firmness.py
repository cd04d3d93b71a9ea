"""How firmly people keep their visits: a penalty for each that moves, as `owners` has it."""

import math
from collections.abc import Collection, Mapping
from numbers import Real
from typing import Any

from lexitour.constraints.owners import MOVE_COSTS, OWNERS, owners_of
from lexitour.constraints.priorities import PRIORITIES
from lexitour.constraints.skip_costs import SKIP_COSTS
from lexitour.constraints.territories import ALLOWED
from lexitour.model.checker import costed
from lexitour.model.costs import Cost
from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError, shown, suggestion
from lexitour.model.plan import Plan

NEVER_MOVE = "never-move"
# What a move must save, in average legs of the old plan.
FIRMNESS = {NEVER_MOVE: math.inf, "firm": 2, "normal": 0.7, "loose": 0.2, "afresh": 0}
_MOST_LEGS = 1e6


def checked_firmness(given: object) -> float:
    if isinstance(given, str) and (name := given.strip().lower().replace(" ", "-")) in FIRMNESS:
        return FIRMNESS[name]
    legs: Any = given
    if isinstance(given, Real) and not isinstance(given, bool) and legs >= 0:
        return float(legs) if legs <= _MOST_LEGS else math.inf
    hint = suggestion(given, FIRMNESS) if isinstance(given, str) else ""
    raise InputError(
        f"firmness: {shown(given)} is not {', '.join(FIRMNESS)} or a number from 0.{hint}"
    )


def penalty_for(problem: ProblemData, old: Plan, firmness: float) -> Cost:
    """Return what a move must save. It is whole where the costs are, to keep them exact."""
    if firmness in (0, math.inf):
        return firmness
    legs = [abs(leg) for route in costed(problem, old) for leg in route.legs if leg]
    penalty = firmness * (math.fsum(legs) / len(legs) if legs else 1)
    if problem.objective == "longest":
        # What the team saves, the longest route saves only its share of.
        penalty /= len(problem.salesmen)
    return max(1, round(penalty)) if problem.whole else penalty


def keeping_rules(
    problem: ProblemData, keepers: Mapping[int, int], penalty: Cost, absent: Collection[int]
) -> dict[str, list[Any]]:
    """Return the lists by city that hold each of these cities to its salesman."""
    if not penalty or not keepers:
        return {}
    if penalty == math.inf:
        return _binding_rules(problem, keepers)
    size, usual = len(problem.cities), owners_of(problem)
    owners = list(OWNERS.of(problem) or [None] * size)
    costs = list(MOVE_COSTS.of(problem) or [0] * size)
    for city, keeper in keepers.items():
        present = set(usual[city] or ()).difference(absent)
        if keeper in present:
            owners[city], costs[city] = keeper, costs[city] + penalty
        elif present and costs[city] > penalty:
            # A city has one owner, so of two that pull at it the stronger counts.
            costs[city] -= penalty
        else:
            owners[city], costs[city] = keeper, penalty
    rules: dict[str, list[Any]] = {OWNERS.name: owners, MOVE_COSTS.name: costs}
    if skip_costs := SKIP_COSTS.of(problem):
        rules[SKIP_COSTS.name] = list(skip_costs)
        stated = MOVE_COSTS.of(problem) or [0] * size
        for city, keeper in keepers.items():
            if (cost := skip_costs[city]) is not None:
                # To drop a visit is a change too. Its keeper no longer pays what he did for it.
                paid = stated[city] * (keeper not in (usual[city] or [keeper]))
                spared = paid - costs[city] * (owners[city] != keeper)
                rules[SKIP_COSTS.name][city] = cost + penalty - spared
    return rules


def _binding_rules(problem: ProblemData, keepers: Mapping[int, int]) -> dict[str, list[Any]]:
    allowed = list(ALLOWED.of(problem) or [None] * len(problem.cities))
    for city, keeper in keepers.items():
        allowed[city] = (keeper,) if (who := allowed[city]) is None or keeper in who else ()
    rules: dict[str, list[Any]] = {ALLOWED.name: allowed}
    for key in (SKIP_COSTS, PRIORITIES):
        if stated := key.of(problem):
            rules[key.name] = [None if city in keepers else own for city, own in enumerate(stated)]
    return rules

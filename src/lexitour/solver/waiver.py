"""The problem whose plans are another's partial plans: leasts are 0, and every city is optional."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import cast

from lexitour.constraints.cost_spread import dearest_start, dearest_step
from lexitour.constraints.max_cost import MAX_COST, MaxCost
from lexitour.constraints.priorities import PRIORITIES, class_weights
from lexitour.constraints.skip_costs import SKIP_COSTS, SkipCosts, with_skip_costs
from lexitour.constraints.stop_counts import possible_stops
from lexitour.model.costs import LARGEST_COST, Cost
from lexitour.model.data import ProblemData
from lexitour.model.partial import most_stops
from lexitour.salesman import Salesman, build_team, keys_of

# In a plan of up to so many legs, a compulsory city outweighs them all. A larger plan seldom needs
# more than a few of the dearest to fit one more city in, and a higher price stiffens the annealing.
_MOST_LEGS_OUTWEIGHED = 60
_LEGS_OUTWEIGHED_IN_A_LARGE_PLAN = 3
# A skip cost beyond so many of the dearest legs does no more, but makes the core's scale coarser.
_MOST_LEGS_IN_SKIP_COST = 1000


def waivers(problem: ProblemData) -> Iterator[ProblemData]:
    """Yield the waived problem, and then one in which those go out whose limit is below 0."""
    yield waived(problem)
    if any((limit or 0) < 0 for limit in MAX_COST.of_team(problem)):
        other = waived(problem, keeps_at_home=False)
        if MaxCost(other).obstacle(other) is None:
            yield other


def waived(problem: ProblemData, keeps_at_home: bool = True) -> ProblemData:
    """It shares the costs and all other rules with the problem, so it takes little to make.

    A route without stops breaks a `max_cost` below 0. So whoever has one must either go out, or be
    kept at home without it.
    """
    other = with_skip_costs(problem, _skip_costs(problem))
    team, ranges = [], []
    for salesman, member in enumerate(cast("tuple[Salesman, ...]", problem.salesmen)):
        most = most_stops(problem, salesman)
        if keeps_at_home and (MAX_COST.of(member) or 0) < 0:
            member, most = Salesman(**keys_of(member) | {MAX_COST.name: None}), 0
        team.append(member)
        ranges.append((0, most))
    other.salesmen = build_team(team, ranges, other.visits)
    other.stop_ranges = possible_stops(ranges, other.visits)
    rules = {type(rule): rule for rule in other.constraints if not rule.is_a_least}
    if MaxCost in rules:
        rules[MaxCost] = MaxCost(other)
    other.constraints = tuple(rules.values())
    other.team_rules = (*problem.team_rules, SkipCosts.name)
    return other


def _skip_costs(problem: ProblemData) -> tuple[Cost | None, ...]:
    """To leave out a compulsory city costs more than a detour, and than all the optional ones."""
    step = dearest_step(problem)
    own = _own_costs(problem, step)
    if (legs := 2 * problem.visits.possible) > _MOST_LEGS_OUTWEIGHED:
        legs = _LEGS_OUTWEIGHED_IN_A_LARGE_PLAN
    price = min(
        LARGEST_COST, legs * step + dearest_start(problem) + math.fsum(map(abs, own.values()))
    )
    # A price far above small fractional costs would take digits from them.
    costs: list[Cost | None] = [math.floor(price) + 1 if price > 1 else price]
    costs *= len(problem.cities)
    for city, cost in own.items():
        costs[city] = cost
    for base in problem.bases:
        costs[base] = None
    return tuple(costs)


def _own_costs(problem: ProblemData, step: float) -> dict[int, Cost]:
    """Return the skip cost of each optional city. A partial plan need not rank classes strictly."""
    highest = math.ceil(min(LARGEST_COST, _MOST_LEGS_IN_SKIP_COST * step))
    if not any(classes := PRIORITIES.of(problem) or ()):
        stated = SKIP_COSTS.of(problem) or ()
        return {city: max(-highest, min(highest, stated[city] or 0)) for city in problem.optional}
    sizes = sorted(Counter(filter(None, classes)).items())
    weights, _ = class_weights([size for _, size in sizes], _MOST_LEGS_IN_SKIP_COST)
    unit = 3 * step + dearest_start(problem)
    costs = {own: math.ceil(weight * unit) for (own, _), weight in zip(sizes, weights, strict=True)}
    return {city: costs[own] for city, own in enumerate(classes) if own is not None}

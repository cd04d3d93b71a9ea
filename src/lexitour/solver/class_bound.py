"""With priorities, a bound for the plans that leave out as many of each class as the best one.

The search's own bound is of little use there until it is nearly a proof, as it seldom knows that
anything must be left out. But all those plans visit every city of a class that the best plan
completes, and leave out the same number of the others. So for any price, their cost is at least the
bound of the problem in which each of the others has that skip cost, less that number of prices.
"""

import math

from lexitour.constraints.priorities import PRIORITIES
from lexitour.constraints.skip_costs import with_skip_costs
from lexitour.model.checker import PricedPlan
from lexitour.model.costs import Cost
from lexitour.model.data import ProblemData
from lexitour.model.run import Run
from lexitour.solver.instance import Instance
from lexitour.solver.settings import Settings

# The prices that are tried, in mean costs of a stop.
_PRICES = (0.4, 0.8, 0.2)
_WORK_AT_ONCE = 5_000_000
_MOST_WORK_FOR_A_PRICE = 20_000_000


def raise_class_bound(run: Run, settings: Settings) -> None:
    best = run.best
    assert best is not None
    stops = run.problem.visits.possible - len(best.skipped)
    for times in _PRICES if stops and best.cost > 0 else ():
        price: Cost = times * best.cost / stops
        price = math.ceil(price) if run.problem.whole else price
        instance = Instance(_at_one_price(run.problem, best, price), settings)
        core, work = instance.engines(run.seed, best), 0
        while work < _MOST_WORK_FOR_A_PRICE and not core.exhausted and _can_go_on(run):
            core.raise_bounds(_WORK_AT_ONCE)
            run.spend(_WORK_AT_ONCE)
            work += _WORK_AT_ONCE
        if (bound := instance.bound(core)) is not None:
            paid = price * len(best.skipped)
            run.raise_bound(bound - (paid if run.problem.whole else paid * (1 + 1e-14)))
        if not _can_go_on(run):
            return


def _can_go_on(run: Run) -> bool:
    return bool(run.seconds_left and run.work_left)


def _at_one_price(problem: ProblemData, best: PricedPlan, price: Cost) -> ProblemData:
    classes = PRIORITIES.of(problem) or ()
    incomplete = {classes[city] for city in best.skipped}
    costs = tuple([price if own in incomplete else None for own in classes])
    return with_skip_costs(problem, costs)

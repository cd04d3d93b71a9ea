"""A plan's cost in its parts: the routes, and the charges that are paid besides them."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from lexitour.constraints.fixed_costs import FIXED_COST
from lexitour.constraints.owners import MOVE_COSTS, OWNERS, moved_cities, owners_of
from lexitour.constraints.skip_costs import SKIP_COSTS
from lexitour.model.costs import Cost
from lexitour.model.data import ProblemData
from lexitour.model.figures import added
from lexitour.model.labels import salesman_label
from lexitour.model.plan import Charges, Plan
from lexitour.read.units import unit_called
from lexitour.report.text import plain
from lexitour.report.wording import unit_of_routes, with_unit

CHARGE_NAMES = {"skipped": "skip costs", "fixed": "fixed costs", "moved": "move costs"}


class Amount(NamedTuple):
    name: str
    figure: Cost
    unit: str | None

    def text(self, write: Callable[[Cost], str]) -> str:
        return with_unit(write(self.figure), self.unit)


class Totals(NamedTuple):
    """`cost` is the objective's. It has a unit only if all that it adds up has that one."""

    cost: Amount
    parts: list[Amount]

    def sentence(self, write: Callable[[Cost], str]) -> str:
        parts = ", ".join(f"{part.name} {part.text(write)}" for part in self.parts)
        return f"{self.cost.name} {self.cost.text(write)}" + f" ({parts})" * bool(parts)


class Move(NamedTuple):
    """A stop that another than its usual salesman makes."""

    owner: str
    charge: Cost


def totals_of(problem: ProblemData, route_costs: Sequence[Cost], charges: Charges) -> Totals:
    unit = unit_of_routes(problem)
    total = added(route_costs, problem.whole)
    is_total = problem.objective == "total"
    travel = total if is_total else max(route_costs)
    paid = [
        Amount(CHARGE_NAMES[kind], figure, getattr(problem.source.charge_units, kind))
        for kind, figure in charges._asdict().items()
        if figure
    ]
    if not paid:
        parts = [] if is_total else [Amount("total", total, unit)]
        return Totals(Amount("Total" if is_total else "Longest route", travel, unit), parts)
    is_one_unit = all(unit_called(own.unit) == unit_called(unit) for own in paid)
    cost = added([travel, *charges], problem.whole)
    return Totals(
        Amount("Cost", cost, unit if is_one_unit else None),
        [Amount("routes" if is_total else "longest route", travel, unit), *paid],
    )


def fixed_charge(problem: ProblemData, salesman: int, stops: Sequence[int]) -> Cost:
    return FIXED_COST.of(problem.salesmen[salesman]) if stops else 0


def skip_charge(problem: ProblemData, city: int) -> Cost | None:
    return None if (costs := SKIP_COSTS.of(problem)) is None else costs[city]


def moves_of(problem: ProblemData, routes: Sequence[Sequence[int]]) -> dict[int, Move]:
    if (owners := OWNERS.of(problem)) is None:
        return {}
    moves, charges = {}, MOVE_COSTS.of(problem)
    for city in moved_cities(owners_of(problem), Plan(routes, None)):
        owner = owners[city]
        name = salesman_label(problem, owner) if isinstance(owner, int) else str(owner)
        moves[city] = Move(plain(name), charges[city] if charges else 0)
    return moves

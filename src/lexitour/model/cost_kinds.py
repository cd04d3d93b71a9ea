"""The kinds of cost: what the layers of a problem's costs stand for."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import repeat
from typing import ClassVar

import numpy as np

from lexitour.model.arrays import Flags
from lexitour.model.costs import Tables
from lexitour.model.data import CostKind, ProblemData, legs_in_route
from lexitour.model.errors import InputError, counted
from lexitour.model.labels import salesman_label
from lexitour.model.plan import Plan


class KindOfCost:
    """What the package asks of a kind of cost. The defaults suit a layer that all legs share."""

    by: ClassVar[CostKind | None]
    has_layer_for_each_salesman: ClassVar[bool] = False
    has_layer_for_each_leg: ClassVar[bool] = False  # of a route, in order
    has_facilities: ClassVar[bool] = False  # the plan chooses each leg's layer

    @property
    def name(self) -> str:
        return f"costs by {self.by}"

    def check_layers(self, problem: ProblemData) -> None:
        if not problem.costs.layered:
            raise InputError(
                f"Costs by {self.by} must be layers x n x n, with a layer for each {self.by}."
            )

    def unreadable(self, problem: ProblemData, plan: Plan) -> list[str]:
        """Return the faults that leave the layer of a leg unknown."""
        return []

    def layers_along(self, problem: ProblemData, plan: Plan, salesman: int) -> Iterable[int]:
        """Return the layer of each leg of a route. There may be more than it has legs."""
        return repeat(0)

    def layers_open_to(self, salesman: int) -> tuple[int, int | None]:
        """Return the slice of the layers in which his legs may lie."""
        return 0, None

    def layer_limits(self, problem: ProblemData) -> list[int]:
        """Return the most legs that the counts allow in each layer that a plan may use."""
        return [len(problem.cities) - 1 + len(problem.salesmen)] * problem.costs.layers

    def rule_out_legs(self, problem: ProblemData, usable: Flags) -> None:
        """Turn off the flags of the legs that fit no route from the depot and back."""

    def tables_in_use(self, problem: ProblemData) -> Tables:
        return problem.costs.tables()

    def covers_any_counts(self, problem: ProblemData) -> bool:
        """Tell whether there would be layers enough if the stop counts were lifted."""
        return True

    def salesman_traits(self, problem: ProblemData) -> Sequence[Hashable]:
        """Return for each salesman what tells his costs from the others'."""
        return [None] * len(problem.salesmen)


class SharedCosts(KindOfCost):
    by = None

    @property
    def name(self) -> str:
        return "shared costs"

    def check_layers(self, problem: ProblemData) -> None:
        if problem.costs.layered:
            raise InputError(
                f"costs has {counted(problem.costs.layers, 'layer')}. "
                "Say what they stand for with 'by': salesman, leg or facility."
            )


class CostsBySalesman(KindOfCost):
    by = "salesman"
    has_layer_for_each_salesman = True

    def check_layers(self, problem: ProblemData) -> None:
        super().check_layers(problem)
        if (layers := problem.costs.layers) != (salesmen := len(problem.salesmen)):
            raise InputError(
                f"Costs by salesman need a layer for each, but costs has {counted(layers, 'layer')}"
                f" and the team has {counted(salesmen, 'salesman', 'salesmen')}."
            )

    def layers_along(self, problem: ProblemData, plan: Plan, salesman: int) -> Iterable[int]:
        return repeat(salesman)

    def layers_open_to(self, salesman: int) -> tuple[int, int | None]:
        return salesman, salesman + 1

    def layer_limits(self, problem: ProblemData) -> list[int]:
        return [most + 1 if most else 0 for _, most in problem.stop_ranges]

    def salesman_traits(self, problem: ProblemData) -> Sequence[Hashable]:
        return range(len(problem.salesmen))


class CostsByLeg(KindOfCost):
    by = "leg"
    has_layer_for_each_leg = True

    def check_layers(self, problem: ProblemData) -> None:
        super().check_layers(problem)
        if (layers := problem.costs.layers) < (needed := self._layers_needed(problem)):
            _, stops = problem.stop_ranges[self._most_legs(problem).index(needed)]
            raise InputError(
                f"Costs by leg need {needed} layers, as a route may have {counted(stops, 'stop')} "
                f"and so {needed} legs, but costs has {counted(layers, 'layer')}."
            )

    def layers_along(self, problem: ProblemData, plan: Plan, salesman: int) -> Iterable[int]:
        # A route with more legs than there are layers has a fault in its counts.
        return range(problem.costs.layers)

    def layer_limits(self, problem: ProblemData) -> list[int]:
        legs = range(self._layers_needed(problem))
        return [sum(most >= max(leg, 1) for _, most in problem.stop_ranges) for leg in legs]

    def rule_out_legs(self, problem: ProblemData, usable: Flags) -> None:
        """Leg 0 alone leaves the depot, and leg t returns to it after exactly t stops."""
        stops = np.arange(len(problem.cities)) != problem.depot
        may_return = np.zeros(len(usable), np.bool_)
        for least, most in set(problem.stop_ranges):
            may_return[least : most + 1] = True
        usable[0, stops] = False
        usable[1:, problem.depot] = False
        usable[~may_return, :, problem.depot] = False
        usable[-1, :, stops] = False

    def tables_in_use(self, problem: ProblemData) -> Tables:
        (values, forbidden), layers = problem.costs.tables(), self._layers_needed(problem)
        return Tables(values[:layers], forbidden[:layers])

    def covers_any_counts(self, problem: ProblemData) -> bool:
        return problem.costs.layers > problem.visits.possible

    def _layers_needed(self, problem: ProblemData) -> int:
        return max(1, *self._most_legs(problem))

    def _most_legs(self, problem: ProblemData) -> list[int]:
        """Return the legs of each salesman's longest route that the counts allow."""
        return [
            legs_in_route(ends, most)
            for (_, most), ends in zip(problem.stop_ranges, problem.ends, strict=True)
        ]


class CostsByFacility(KindOfCost):
    by = "facility"
    has_facilities = True

    def unreadable(self, problem: ProblemData, plan: Plan) -> list[str]:
        faults, facilities = [], range(problem.costs.layers)
        for salesman, route in enumerate(plan.routes):
            chosen = plan.facilities[salesman] if plan.facilities else ()
            legs = legs_in_route(problem.ends[salesman], len(route))
            if len(chosen) != legs or not all(used in facilities for used in chosen):
                faults.append(
                    f"The route of {salesman_label(problem, salesman)} needs a facility from 0 to "
                    f"{facilities[-1]} for each of its {legs} legs."
                )
        return faults

    def layers_along(self, problem: ProblemData, plan: Plan, salesman: int) -> Iterable[int]:
        return plan.facilities[salesman] if plan.facilities else ()


KINDS_OF_COST = {
    kind.by: kind() for kind in (SharedCosts, CostsBySalesman, CostsByLeg, CostsByFacility)
}

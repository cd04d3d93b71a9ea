"""How a rule hands its part to the core: what it may ask, and what it may fill in."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain
from typing import TYPE_CHECKING, Protocol, TypeVar

import numpy as np

from lexitour import _core
from lexitour.model.costs import Cost

if TYPE_CHECKING:
    from lexitour.model.checker import PricedPlan
    from lexitour.model.constraint import Constraint

Entry = TypeVar("Entry")


class CoreContext(Protocol):
    """The core's order of cities, the salesmen that it sees, and its whole numbers."""

    cities: Sequence[int]  # by the core's place: the depot, the stops, then any other bases
    space: _core.Space | None  # the points, if the core has no table of costs

    def at_stops(self, by_city: Sequence[Entry]) -> list[Entry]:
        """Return the entries of the stops, in the core's order."""

    def of_team(self, by_salesman: Sequence[Entry]) -> list[Entry]:
        """Return the entries of the salesmen that the core sees."""

    def place_of(self, base: int) -> int:
        """Return the core's number for a base."""

    def scaled_costs(self, constraint: "Constraint") -> list[int]:
        """Return its `cost_figures` in the core's unit of cost, rounded down."""

    def scaled_limit(self, limit: Cost | None) -> int:
        """Return a limit on a cost in that unit. What keeps the limit keeps the result."""

    def scaled_factor(self, factor: Cost) -> float:
        """Return what turns the core's entry for a leg into its cost for one with this factor."""

    def limit_in(self, unit: Fraction, limit: Cost | None, *, whole: bool) -> int:
        """Return a limit on a sum in a unit of the rule's choice, losing no valid route.

        If the user's amounts are all `whole`, a whole limit is kept exactly.
        """


@dataclass
class CoreLoad:
    """A sum over the stops of a route, in the user's figures. The limits are by salesman."""

    by_stop: Sequence[Cost]
    leasts: Sequence[Cost | None] = ()  # if he goes out
    mosts: Sequence[Cost | None] = ()


# By stop: None for everybody, or salesmen in rising order. Equal ones should be one object.
Holders = list[Sequence[int] | None]


class CoreRules:
    """Lists by stop are in the core's order, and empty where no rule has filled them."""

    def __init__(
        self, most_stops: list[int], plain_factor: float, first_stage: "PricedPlan | None"
    ) -> None:
        self.most_stops = most_stops  # by salesman. A rule may lower them
        self.first_stage = first_stage  # in a second stage, the plan whose total is to be lowered
        self.ends: list[tuple[int | None, int | None]] = [(0, 0)] * len(most_stops)
        self.factors = [plain_factor] * len(most_stops)
        self.service: list[int] = []
        self.skip_costs: list[int | None] = []
        self.fixed_costs: list[int] = []  # by salesman
        self.move_costs: list[int] = []
        self.owners: Holders = []
        self.territories: Holders = []
        self.loads: dict[Hashable, CoreLoad] = {}
        self.resources: list[_core.Resource] = []

    def load(self, kind: Hashable, by_stop: Sequence[Cost]) -> CoreLoad:
        """Return the load of this kind, for a rule to set limits on."""
        return self.loads.setdefault(kind, CoreLoad(by_stop))

    def restrict(self, holders: Holders) -> None:
        """Keep all others from each stop. The core must see the whole team."""
        self.territories = _common(self.territories, holders) if self.territories else holders
        distinct = {id(who): who for who in self.territories if who is not None}
        counts = Counter(map(id, self.territories))
        members = np.fromiter(chain.from_iterable(distinct.values()), np.intp)
        lengths = np.fromiter(map(len, distinct.values()), np.intp)
        weights = np.repeat([counts[key] for key in distinct], lengths)
        own_stops = np.bincount(members, weights, len(self.most_stops)).astype(np.intp)
        self.most_stops = np.minimum(self.most_stops, counts[id(None)] + own_stops).tolist()

    def let_skip(self, context: CoreContext, costs: Sequence[int | None]) -> None:
        """Let a plan leave out each city that has a cost, in the core's unit."""
        if self.first_stage is None:
            self.skip_costs = context.at_stops(costs)
            return
        # Nobody may stop at the cities that were left out, and all others must be visited.
        skipped = set(self.first_stage.skipped)
        left_out = context.at_stops([city in skipped for city in range(len(costs))])
        self.skip_costs = [0 if out else None for out in left_out]
        territories = zip(left_out, self.territories or [None] * len(left_out), strict=True)
        self.territories = [() if out else who for out, who in territories]


def _common(ones: Holders, others: Holders) -> Holders:
    known: dict[tuple[int, int], Sequence[int] | None] = {}
    for one, other in zip(ones, others, strict=True):
        if (key := (id(one), id(other))) in known:
            continue
        if one is None or other is None:
            known[key] = other if one is None else one
        else:
            known[key] = sorted(set(one).intersection(other))
    return [known[id(one), id(other)] for one, other in zip(ones, others, strict=True)]

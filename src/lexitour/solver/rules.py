"""The team rules in the core's terms, on one scale with the costs."""

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import chain, islice

from lexitour import _core
from lexitour.constraints.factor import FACTOR
from lexitour.constraints.stop_counts import possible_stops
from lexitour.model.checker import PricedPlan
from lexitour.model.collector import collector_paused
from lexitour.model.constraint import Constraint
from lexitour.model.core_rules import CoreRules, Entry, Holders
from lexitour.model.costs import Cost
from lexitour.model.data import ProblemData
from lexitour.solver.loads import add_loads
from lexitour.solver.scaling import Scaled, scaled_limit, scaled_row

_LARGEST_EXACT_PRODUCT = 2**53
_LARGEST_DENOMINATOR = 10**6


class ScaledRules:
    """The `CoreContext` in which each rule makes its part. `unit` is that of a plan's cost."""

    def __init__(
        self,
        problem: ProblemData,
        cities: Sequence[int],
        salesmen: Sequence[int],
        legs: Scaled,
        most_legs: int,
        by_rule: Mapping[Constraint, Sequence[Cost]],
    ) -> None:
        """`cities` are in the core's order. `by_rule` stands in for the `cost_figures`."""
        self._problem, self._salesmen = problem, salesmen
        self.cities = cities
        self.space = legs.costs if isinstance(legs.costs, _core.Space) else None
        self._stops = cities[1 : 1 + problem.visits.possible]
        self._places = {
            cities[place]: place for place in (0, *range(len(self._stops) + 1, len(cities)))
        }
        figures = [figure or 0 for own in by_rule.values() for figure in own]
        # The proofs put charges on the legs, and under `longest` many on one.
        on_one_leg = sum if problem.objective == "longest" else max
        charges = sum(
            on_one_leg(map(Fraction, own)) for rule, own in by_rule.items() if rule.adds_to_legs
        )
        wholes = iter(self._choose_unit(legs, figures, Fraction(charges), most_legs))
        self._wholes = {rule: list(islice(wholes, len(own))) for rule, own in by_rule.items()}
        self._leg_unit = legs.unit / self.unit

    @collector_paused()
    def for_core(self, first_stage: PricedPlan | None) -> tuple[list[tuple[int, int]], _core.Rules]:
        """Return the stop counts, narrowed by the rules, and the rules.

        With the plan of a first stage, exactly its cities are left out, and no charge is higher.
        """
        stated = self.of_team(self._problem.stop_ranges)
        rules = CoreRules([most for _, most in stated], self.scaled_factor(1), first_stage)
        for constraint in self._problem.constraints:
            constraint.add_to_core(self, rules)
        add_loads(rules, stated)
        ranges = [(least, most) for (least, _), most in zip(stated, rules.most_stops, strict=True)]
        narrowed = possible_stops(ranges, self._problem.visits)
        # Without a plan they may not add up. The search will show that.
        add_up = all(least <= most for least, most in narrowed)
        return list(narrowed) if add_up else stated, _gathered(rules)

    def at_stops(self, by_city: Sequence[Entry]) -> list[Entry]:
        return [by_city[city] for city in self._stops]

    def of_team(self, by_salesman: Sequence[Entry]) -> list[Entry]:
        return [by_salesman[salesman] for salesman in self._salesmen]

    def place_of(self, base: int) -> int:
        return self._places[base]

    def scaled_costs(self, constraint: Constraint) -> list[int]:
        return self._wholes[constraint]

    def scaled_limit(self, limit: Cost | None) -> int:
        return scaled_limit(limit, self.unit, self._problem.whole)

    def scaled_factor(self, factor: Cost) -> float:
        above, below = self._leg_unit.as_integer_ratio()
        # Times a power of two, the factor as written rounds to the same float as the factor does.
        is_shift = above.bit_count() == below.bit_count() == 1
        numerator, denominator = (factor if is_shift else _as_written(factor)).as_integer_ratio()
        return numerator * above / (denominator * below)

    def limit_in(self, unit: Fraction, limit: Cost | None, *, whole: bool) -> int:
        return scaled_limit(limit, unit, whole)

    def _choose_unit(
        self, legs: Scaled, figures: list[Cost], charges: Fraction, most_legs: int
    ) -> list[int]:
        """Take the coarsest unit that loses nothing, or else the finest. Return the figures."""
        factors = set(self.of_team(FACTOR.of_team(self._problem)))
        dearest_step = legs.unit * _as_written(max(factors))
        dearest_leg = legs.largest * dearest_step
        largest = dearest_leg + Fraction(max(map(abs, figures), default=0)) + charges
        finest = largest / (_core.LARGEST_SUM // most_legs - 2)
        own = scaled_row(figures, most_legs)
        steps = (legs.unit * _as_written(factor) for factor in factors)
        unit = _common_unit(chain(steps, [own.unit] if any(figures) else []), finest)
        if unit is not None and own.lossless:
            is_one_step = len(factors) == 1 and dearest_step == unit
            if is_one_step or dearest_leg < _LARGEST_EXACT_PRODUCT * unit:
                self.lossless, self.unit, times = True, unit, int(own.unit / unit)
                return [whole * times for whole in own.wholes]
        bits = _bits_of(finest)
        self.lossless, self.unit = False, Fraction(2) ** bits
        return [_rounded_down(figure, bits) for figure in figures]


def _gathered(rules: CoreRules) -> _core.Rules:
    team_size = len(rules.ends)
    salesmen = [
        (_core.OPEN if start is None else start, _core.OPEN if end is None else end, factor)
        for (start, end), factor in zip(rules.ends, rules.factors, strict=True)
    ]
    return _core.Rules(
        salesmen=salesmen,
        service=rules.service,
        skip_costs=[_core.FORBIDDEN if cost is None else cost for cost in rules.skip_costs],
        territories=_numbered(rules.territories, team_size),
        fixed_costs=rules.fixed_costs,
        move_costs=rules.move_costs,
        owners=_numbered(rules.owners, team_size),
        resources=rules.resources,
    )


def _numbered(holders: Holders, team_size: int) -> tuple[list[int], list[Sequence[int]]]:
    """Return the number of each stop's list of salesmen, and the distinct lists."""
    # By identity, as hashing a long tuple again for each city would take long.
    distinct = {id(who): who for who in holders}
    numbers = {key: number for number, key in enumerate(distinct)}
    lists = [range(team_size) if who is None else who for who in distinct.values()]
    return [numbers[id(who)] for who in holders], lists


def _as_written(factor: Cost) -> Fraction:
    """Read 1.1 as eleven tenths, and 1 / 3 as a third."""
    if isinstance(factor, int):
        return Fraction(factor)
    simple = Fraction(factor).limit_denominator(_LARGEST_DENOMINATOR)
    return simple if float(simple) == factor else Fraction(factor)


def _common_unit(units: Iterable[Fraction], finest: Fraction) -> Fraction | None:
    """Return the largest unit that divides them all, or None once it is below the finest."""
    above, below = 0, 1
    for unit in units:
        above, below = math.gcd(above, unit.numerator), math.lcm(below, unit.denominator)
        if above * finest.denominator < finest.numerator * below:
            return None
    return Fraction(above, below)


def _bits_of(least: Fraction) -> int:
    """Return the exponent of a power of two that is above this figure, but not far."""
    return least.numerator.bit_length() - least.denominator.bit_length() + 2


def _rounded_down(figure: Cost, bits: int) -> int:
    numerator, denominator = figure.as_integer_ratio()
    return (numerator << max(0, -bits)) // (denominator << max(0, bits))

"""The alphabet table: every leg that a plan may take, by rising cost."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lexitour.constraints.facility_limits import layer_limits
from lexitour.constraints.forbidden_legs import usable_legs
from lexitour.model.arrays import Numbers
from lexitour.model.costs import Cost
from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError

# At this size the table takes a few hundred megabytes, and one to four seconds to build.
MOST_LETTERS = 2_000_000

_BITS_IN_INT64 = 62
_MANTISSA_BITS = 53

# Rising positions in the alphabet. They count from 0, where the paper's SN counts from 1.
Word = tuple[int, ...]


class Letter(NamedTuple):
    """One leg: the paper's D, R, C and T.

    A letter from the depot to the depot keeps a salesman at home. With costs by salesman its
    layer says who. Otherwise anyone may take it, and its layer only numbers these letters.
    """

    cost: int
    origin: int
    target: int
    layer: int

    @property
    def stays_home(self) -> bool:
        return self.origin == self.target


@dataclass(frozen=True)
class Alphabet:
    """The table's columns. A cost is held as the exact integer `cost * scale`, so nothing rounds.

    Every figure of a search fits in `bits` and a sign. `costs` and `running_sums` are int64 if
    that is enough, or else Python's own integers. `running_sums[j]` is the sum of the first j
    costs: the paper's DC.
    """

    costs: Numbers
    running_sums: Numbers
    origins: Numbers
    targets: Numbers
    layers: Numbers
    scale: int
    bits: int
    word_length: int

    def __len__(self) -> int:
        return len(self.costs)

    def letter(self, position: int) -> Letter:
        return Letter(
            self.costs.item(position),
            self.origins.item(position),
            self.targets.item(position),
            self.layers.item(position),
        )

    def least_sum(self, first: int, count: int) -> int | None:
        """Return the least cost of `count` letters from `first` on, or None if too few are left.

        The costs rise, so no choice is cheaper than the letters that come next.
        """
        if first + count > len(self):
            return None
        return int(self.running_sums.item(first + count) - self.running_sums.item(first))

    def scaled(self, cost: Cost) -> int:
        numerator, denominator = cost.as_integer_ratio()
        return numerator * self.scale // denominator

    def unscaled(self, value: int) -> Cost:
        """Return a value in the user's units, rounded down so that a bound stays valid."""
        if self.scale == 1:
            return value
        nearest = value / self.scale
        numerator, denominator = nearest.as_integer_ratio()
        too_high = numerator * self.scale > value * denominator
        return math.nextafter(nearest, -math.inf) if too_high else nearest


def build_alphabet(problem: ProblemData) -> Alphabet:
    """List the letters by rising cost, with ties by origin, target and layer."""
    _check_size(problem)
    values, forbidden = problem.costs.tables()
    layers, origins, targets = np.nonzero(usable_legs(problem, forbidden))
    costs = values[layers, origins, targets]

    if at_home := _stay_home_layers(problem):
        depot = [problem.depot] * len(at_home)
        costs = np.append(costs, [0] * len(at_home))
        origins, targets = np.append(origins, depot), np.append(targets, depot)
        layers = np.append(layers, at_home)

    order = np.lexsort((layers, targets, origins, costs))
    costs, scale = _as_integers(costs[order])
    salesmen = len(problem.salesmen)
    word_length = len(problem.cities) - 1 + salesmen
    # The largest figures of a search are the last running sum and m times the trial value.
    largest = max(-int(costs[0]), int(costs[-1])) if len(costs) else 0
    bits = (largest * max(len(costs), word_length * salesmen)).bit_length()
    costs = costs.astype(np.int64 if bits <= _BITS_IN_INT64 else object, copy=False)
    running_sums = np.concatenate(([0], np.cumsum(costs)))
    indices = origins[order], targets[order], layers[order]
    return Alphabet(costs, running_sums, *indices, scale, bits, word_length)


def _check_size(problem: ProblemData) -> None:
    size = len(problem.cities)
    letters = len(layer_limits(problem)) * size * (size - 1)
    if letters > MOST_LETTERS:
        raise InputError(
            f"The problem is too large for the paper's method: its alphabet table would hold up "
            f"to {letters:,} letters in memory, and the limit is {MOST_LETTERS:,}. "
            "Solve it with the method auto."
        )


def _stay_home_layers(problem: ProblemData) -> list[int]:
    free = [salesman for salesman, (least, _) in enumerate(problem.stop_ranges) if least == 0]
    return free if problem.cost_kind.has_layer_for_each_salesman else list(range(len(free)))


def _as_integers(costs: Numbers) -> tuple[Numbers, int]:
    """Return the costs times the least power of two that makes them all whole, and that power."""
    if costs.dtype.kind == "i":
        return costs, 1
    fractions, exponents = np.frexp(costs)
    mantissas = np.ldexp(fractions, _MANTISSA_BITS).astype(np.int64)
    # Make each mantissa odd, so that halves and quarters need no more than a scale of 4.
    lowest_bits = np.maximum(mantissas & -mantissas, 1)
    powers = np.where(mantissas, exponents - _MANTISSA_BITS + np.frexp(lowest_bits)[1] - 1, 0)
    shift = -int(powers.min(initial=0))
    return (mantissas // lowest_bits).astype(object) << (powers + shift).astype(object), 1 << shift

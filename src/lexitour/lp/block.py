"""A block: the plans that agree with the answers to some questions."""

from collections.abc import Hashable
from typing import Any, NamedTuple

from lexitour.lp.columns import Columns
from lexitour.lp.rows import Row
from lexitour.lp.stock import Stock

NO_BOUND = -(2**62)

# A question's name, and then 1 for "yes" or 0 for "no".
Answer = tuple[Any, ...]


class Block(NamedTuple):
    stock: Stock
    rows: list[Row]
    columns: Columns
    duals: dict[Hashable, float]  # to start from, by the row's name or the kind's number
    bound: int = NO_BOUND  # on the prices of its plans
    leader: tuple[Answer, ...] = ()
    least_cost: int = NO_BOUND  # a bound that came with it from elsewhere, in the core's units
    is_made: bool = True  # if not, its stock and rows are still those of the root

    @property
    def size_in_bytes(self) -> int:
        if not self.is_made:
            return 0
        weights = sum(row.weights.nbytes for row in self.rows if row.weights is not None)
        return self.stock.size_in_bytes + sum(field.nbytes for field in self.columns) + weights // 4

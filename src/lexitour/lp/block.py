"""A block: the plans that agree with the answers to some questions."""

from collections.abc import Hashable
from typing import NamedTuple

from lexitour.lp.columns import Columns
from lexitour.lp.rows import Row
from lexitour.lp.stock import Stock

NO_BOUND = -(2**62)


class Block(NamedTuple):
    stock: Stock
    rows: list[Row]
    columns: Columns
    duals: dict[Hashable, float]  # to start from, by the row's name or the kind's number
    bound: int = NO_BOUND  # on the prices of its plans
    answered: frozenset[Hashable] = frozenset()
    depth: int = 0

    @property
    def size_in_bytes(self) -> int:
        weights = sum(row.weights.nbytes for row in self.rows if row.weights is not None)
        return self.stock.size_in_bytes + sum(field.nbytes for field in self.columns) + weights // 4

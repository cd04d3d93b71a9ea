"""A node of the search tree: the plans that agree with the decisions on its branching path."""

from collections.abc import Hashable
from typing import Any, NamedTuple

from lexitour.branch_price.column_source import ColumnSource
from lexitour.branch_price.columns import Columns
from lexitour.branch_price.rows import Row

NO_BOUND = -(2**62)

# A branching candidate's name, and then 1 for its up branch or 0 for its down branch. Checkpoints
# store decisions as they are.
Decision = tuple[Any, ...]


class Node(NamedTuple):
    source: ColumnSource
    rows: list[Row]
    columns: Columns
    duals: dict[Hashable, float]  # to start from, by row name or subtype number
    bound: int = NO_BOUND  # on the scaled costs of its plans
    branching_path: tuple[Decision, ...] = ()
    inherited_bound: int = NO_BOUND  # from a worker or a checkpoint, in the core's units
    is_built: bool = True  # if not, its source and rows are still those of the root

    @property
    def work_to_set_up(self) -> int:
        """Of its master LP."""
        return 1_000_000 + 100 * len(self.rows) * self.columns.size

    @property
    def size_in_bytes(self) -> int:
        if not self.is_built:
            return 0
        in_rows = sum(row.coefficients.nbytes for row in self.rows if row.coefficients is not None)
        in_columns = sum(field.nbytes for field in self.columns)
        return self.source.size_in_bytes + in_columns + in_rows // 4

"""How far the proofs have come, in the core's units: what a checkpoint holds beside the result."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from lexitour.model.costs import Cost

# A node of a search tree: a bound on its plans, and the branching decisions that lead to it.
Node = tuple[int, Sequence[Sequence[Any]]]


class Cap(NamedTuple):
    cost: Cost


# How a problem got its scale: a plan's cost for `finer`, a `Cap` for `capped`, and None for
# `levelled`.
Steps = tuple[Cost | Cap | None, ...]


class TreeState(NamedTuple):
    bound: int  # on all plans
    cutoff: int  # only cheaper plans are sought
    closed_bound: int  # on the plans outside the open nodes
    nodes: list[Node]


class SearchState(NamedTuple):
    """Its figures hold only on the scale of costs that `steps` and `unit` describe."""

    steps: Steps
    unit: str
    assignment_bound: int
    rise: float | None  # the step by which the Lagrangian proof raises its cutoff
    trees: Mapping[str, TreeState]  # by the name of the proof

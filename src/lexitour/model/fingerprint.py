"""A digest of all that bears on a plan, and of no names. Stored files depend on every byte."""

import hashlib
import json
from collections.abc import Sequence
from typing import Any

import numpy as np

from lexitour.model.costs import TableCosts
from lexitour.model.data import ProblemData


class Fingerprint:
    """Gathers the terms of each rule.

    The rules of checkpoint format 1 have numbered places, which they fill even when not in use.
    Any other goes into `by_key`, which adds no byte while it is empty.
    """

    def __init__(self) -> None:
        self.by_salesman: dict[int, Sequence[object]] = {}
        self.by_city: dict[int, object] = {}
        self.by_layer: object = None
        self.by_key: dict[str, object] = {}
        self.arrays: list[Any] = []  # tables that are too large for `by_key`

    def digest(self, problem: ProblemData) -> str:
        costs = problem.costs
        arrays: list[Any] = [*costs.tables()] if isinstance(costs, TableCosts) else [problem.points]
        arrays += self.arrays
        terms = [
            *(problem.objective, problem.by, self.by_layer, problem.depot),
            list(zip(*_in_order(self.by_salesman), strict=True)),
            _in_order(self.by_city),
            None if isinstance(costs, TableCosts) else problem.metric,
            [[array.shape, array.dtype.kind] for array in arrays],
            *sorted(self.by_key.items()),
        ]
        digest = hashlib.sha256(json.dumps(terms, separators=(",", ":")).encode())
        for array in arrays:
            digest.update(np.ascontiguousarray(array, array.dtype.newbyteorder("<")).data)
        return digest.hexdigest()


def _in_order(places: dict[int, Any]) -> list[Any]:
    return [places[place] for place in sorted(places)]

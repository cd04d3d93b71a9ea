"""What checkpoints and batches need to take up a stored result again."""

import hashlib
import json
from collections.abc import Mapping
from typing import Any

import numpy as np

from lexitour.model.costs import TableCosts
from lexitour.model.problem import Problem
from lexitour.model.run import Run
from lexitour.model.stored import plan_from_result


def restore(run: Run, result: Mapping[str, Any]) -> None:
    """The plan is checked again. The bound and the status are taken on trust."""
    if (plan := plan_from_result(result)).routes:
        run.offer(plan)
    if result["bound"] is not None:
        run.raise_bound(result["bound"])
    if result["status"] == "optimal":
        run.conclude()
    elif result["status"] == "infeasible":
        run.infeasible_because = result["reason"]


def fingerprint(problem: Problem) -> str:
    """Digest all that bears on a plan, and no names. Stored files depend on every byte."""
    members = zip(problem.salesmen, problem._stop_ranges, problem._ends, strict=True)
    team = [
        [*counts, *ends, member.capacity, member.max_cost, member.factor]
        for member, counts, ends in members
    ]
    lists = [problem.demands, problem.service, problem.allowed, problem.skip_costs]
    is_table = isinstance(problem._costs, TableCosts)
    arrays: list[Any] = list(problem._costs.tables()) if is_table else [problem.points]
    terms = [
        *(problem.objective, problem.by, problem.facility_limits, problem.depot, team, lists),
        None if is_table else problem.metric,
        [[array.shape, array.dtype.kind] for array in arrays],
    ]
    digest = hashlib.sha256(compact_json(terms).encode())
    for array in arrays:
        digest.update(np.ascontiguousarray(array, array.dtype.newbyteorder("<")).data)
    return digest.hexdigest()


def compact_json(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))

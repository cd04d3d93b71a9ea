"""Takes up a result JSON again: from a checkpoint, a result store or another process."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from lexitour.model.checker import BrokenPlanError
from lexitour.model.errors import InputError
from lexitour.model.limits import Limits
from lexitour.model.result import Origin, Progress, set_origin, without_warnings
from lexitour.model.run import Run
from lexitour.model.stored import plan_from_result
from lexitour.problem import Problem, data_of
from lexitour.result import Result, public_result
from lexitour.solver.partial import result_with_partial


def restore(run: Run, result: Mapping[str, Any]) -> None:
    """The plan is checked again. The bound and the status are taken on trust."""
    priced = run.offer(plan) if (plan := plan_from_result(result)).routes else None
    if (partial := result.get("partial")) is not None:
        run.offer_partial(plan_from_result(partial))
    # With priorities, a bound holds only for plans that leave out as much.
    fits = run.best is None or run.best.left_out_by_class == (
        priced.left_out_by_class if priced else ()
    )
    if result["bound"] is not None and fits:
        run.raise_bound(result["bound"])
    if result["status"] == "optimal":
        run.conclude()
    elif result["status"] == "infeasible":
        run.infeasible_because = result["reason"]


def result_of(problem: Problem, stated: Mapping[str, Any], *others: Mapping[str, Any]) -> Result:
    """Return the stated result, with any better plan or bound that the others have."""
    run = Run(data_of(problem), Limits())
    for each in (stated, *others):
        restore(run, each)
    interrupted = stated.get("interrupted", False)
    found = (
        run.result(interrupted) if run.partial is None else result_with_partial(run, interrupted)
    )
    result = replace(found, seconds=float(stated["seconds"]))
    end = Progress(seconds=result.seconds, cost=result.cost, bound=result.bound)
    set_origin(result, Origin(data_of(problem), (end,)))
    return public_result(result)


def usable_result(problem: Problem, stored: Mapping[str, Any]) -> Result | None:
    try:
        return result_of(problem, stored)
    except (InputError, BrokenPlanError, KeyError, TypeError):
        return None


def is_proved(result: Result) -> bool:
    return result.status in ("optimal", "infeasible")


def best_of(problem: Problem, new: Result, old: Result) -> Result:
    if is_proved(old):
        return old
    stated = without_warnings(new) | {"interrupted": new.interrupted}
    return result_of(problem, stated, without_warnings(old))

"""Prices and times a plan as it stands, without the solver."""

from collections.abc import Sequence
from dataclasses import replace

from lexitour.constraints.clock import clock_of
from lexitour.model.audit import false_statements
from lexitour.model.checker import unreadable
from lexitour.model.data import ProblemData
from lexitour.model.doubts import warnings_of
from lexitour.model.inspection import inspected, violation
from lexitour.model.limits import Limits
from lexitour.model.result import Origin, ResultData, Route, set_origin, set_warnings
from lexitour.model.run import Run
from lexitour.model.violation import Violation
from lexitour.model.warning import InputWarning
from lexitour.plans import PlanInput, StatedPlan, stated_plan
from lexitour.plans.attendance import Absent, Excused, as_replanned, excused_in, listed_absent
from lexitour.problem import Problem, check_is_problem, data_of
from lexitour.result import Result, public_result


def check(problem: Problem, plan: PlanInput, *, absent: Absent = ()) -> Result:
    """Price and time a plan as it stands, and list the rules that it breaks.

    The status is "feasible", or "invalid" with `violations`. Either way the result has the routes,
    their costs and their times, and can be saved in any format.

    Args:
        problem: What the plan is for.
        plan: A `Result`, or the result JSON as a dict; a list with the stops of each salesman, by
            position or by name; or a path, an open file or a DataFrame with a plan that Lexitour
            wrote, which a person may have edited.
        absent: The salesmen who are held to no least. A result of `replan` names its own.

    Raises:
        InputError: If the plan cannot be read, or names a city or salesman that the problem lacks.
    """
    check_is_problem(problem)
    stated, away = stated_plan(data_of(problem), plan), listed_absent(absent)
    return checked(data_of(problem), stated, absent=away)


def checked(
    problem: ProblemData, stated: StatedPlan, *, strict: bool = False, absent: Sequence[object] = ()
) -> Result:
    """With `strict`, a figure that an edit may have outdated must be true as well."""
    excused = excused_in(stated.claims) if stated.claims else Excused((), stated.unused_bases)
    problem, excuses = as_replanned(problem, stated.plan, excused, absent)
    run, plan, doubts = Run(problem, Limits()), stated.plan, [*stated.warnings, *excuses]
    if faults := unreadable(problem, plan) if plan.routes else [_no_routes(stated)]:
        return _result(run, [violation(problem, fault) for fault in faults], doubts)
    run.best, violations = inspected(problem, plan)
    if stated.claims is not None and not violations:
        untrue = false_statements(problem, run.best, stated.claims)
        if strict or stated.must_be_true:
            violations = [violation(problem, fault) for fault in untrue]
        elif untrue:
            doubts.append(_outdated(untrue))
    return _result(run, violations, doubts)


def _no_routes(stated: StatedPlan) -> str:
    has_partial = stated.claims is not None and stated.claims.get("partial")
    return f"The result has no routes.{' Its partial plan leaves cities out.' * bool(has_partial)}"


def _outdated(untrue: Sequence[str]) -> InputWarning:
    return InputWarning(
        "outdated_figures",
        f"{untrue[0]} It may have been edited, so it is priced afresh from the positions of its "
        "cities.",
    )


def _result(run: Run, violations: list[Violation], doubts: list[InputWarning]) -> Result:
    found = run.result()
    result: ResultData = replace(
        found,
        status="invalid" if violations else "feasible",
        routes=_timed(run.problem, found.routes) if violations else found.routes,
        reason=None,
        violations=violations,
    )
    set_origin(result, Origin(run.problem, history=()))
    if doubts:
        set_warnings(result, [*warnings_of(run.problem), *doubts])
    return public_result(result)


def _timed(problem: ProblemData, routes: list[Route]) -> list[Route]:
    if (clock := clock_of(problem)) is None:
        return routes
    return [
        replace(route, schedule=clock.late_schedule(problem, route.salesman, route.cities))
        if route.schedule is None
        else route
        for route in routes
    ]

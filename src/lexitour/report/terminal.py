"""The table of routes, and verdicts in plain words."""

import math
from collections.abc import Sequence

from lexitour.model.checker import PricedPlan
from lexitour.model.costs import Cost
from lexitour.model.problem import Problem, described, salesman_label
from lexitour.model.result import Result, Route
from lexitour.report.text import figure, percent, plain, width

_NARROWEST_ROUTE_COLUMN = 30
_MOST_FAULTS = 20


def result_report(problem: Problem, result: Result, columns: int) -> str:
    if not result.routes:
        return f"{described(problem)}\n\n{_no_plan(result)}"
    table = "\n".join(_route_table(problem, result.routes, columns))
    costs = _costs(problem, [route.cost for route in result.routes])
    return f"{described(problem)}\n\n{table}\n\n{costs}: {_proof(result)}"


def valid_report(problem: Problem, priced: PricedPlan) -> str:
    return f"The plan is valid. {_costs(problem, priced.route_costs)}."


def invalid_report(faults: Sequence[str]) -> str:
    lines = [f"  {plain(fault)}" for fault in faults[:_MOST_FAULTS]]
    if len(faults) > _MOST_FAULTS:
        lines.append(f"  And {len(faults) - _MOST_FAULTS} more.")
    return "\n".join(["The plan is invalid.", *lines])


def _route_table(problem: Problem, routes: Sequence[Route], columns: int) -> list[str]:
    rows = [("Salesman", "Stops", "Cost")] + [
        (plain(salesman_label(problem, route.salesman)), str(len(route.cities)), figure(route.cost))
        for route in routes
    ]
    names, counts, costs = (max(map(width, column)) for column in zip(*rows, strict=True))
    heading, *starts = (
        f"{name}{' ' * (names - width(name))}  {count:>{counts}}  {cost:>{costs}}  "
        for name, count, cost in rows
    )
    room = max(columns - len(heading), _NARROWEST_ROUTE_COLUMN)
    lines = [heading + ("Route, with [facility]" if problem.by == "facility" else "Route")]
    for start, route in zip(starts, routes, strict=True):
        first, *others = _wrapped(_steps(problem, route), room)
        lines += [start + first, *(" " * len(heading) + line for line in others)]
    return lines


def _steps(problem: Problem, route: Route) -> list[str]:
    if not route.cities:
        return ["stays home"]
    depot = plain(problem.cities[problem.depot])
    arrivals = [*map(plain, route.names), depot]
    arrows = [f"-[{facility}]->" for facility in route.facilities or ()] or ["->"] * len(arrivals)
    return [depot, *(f"{arrow} {name}" for arrow, name in zip(arrows, arrivals, strict=True))]


def _wrapped(steps: Sequence[str], room: int) -> list[str]:
    """Fill lines with whole steps, so that no name is split."""
    lines = [steps[0]]
    for step in steps[1:]:
        if width(lines[-1]) + 1 + width(step) <= room:
            lines[-1] += f" {step}"
        else:
            lines.append(step)
    return lines


def _costs(problem: Problem, route_costs: Sequence[Cost]) -> str:
    total = figure(sum(route_costs) if problem._costs.whole else math.fsum(route_costs))
    if problem.objective == "total":
        return f"Total {total}"
    return f"Longest route {figure(max(route_costs))} (total {total})"


def _proof(result: Result) -> str:
    if result.status == "optimal":
        return f"proved optimal in {_duration(result.seconds)}."
    return f"the best plan found, without a proof. {_stop(result)}{_bound(result)}"


def _no_plan(result: Result) -> str:
    if result.status == "infeasible":
        return f"No plan exists: the problem is proved infeasible. {plain(result.reason or '')}"
    advice = "" if result.interrupted else " A longer --time-limit may settle it."
    return f"No plan was found, and whether one exists is unknown. {_stop(result)}{advice}"


def _stop(result: Result) -> str:
    return (
        f"{'Interrupted' if result.interrupted else 'Stopped'} after {_duration(result.seconds)}."
    )


def _bound(result: Result) -> str:
    if result.bound is None:
        return ""
    gap = "" if result.gap is None else f" (gap {percent(result.gap)})"
    return f"\nNo plan can beat {figure(result.bound)}{gap}."


def _duration(seconds: float) -> str:
    return f"{seconds * 1000:.1f} ms" if seconds < 0.1 else f"{seconds:.2f} s"

"""A plan as a .sol file, the form in which CVRPLIB publishes its own."""

from lexitour.constraints.priorities import PRIORITIES
from lexitour.model.costs import Cost
from lexitour.model.data import ProblemData
from lexitour.model.figures import added
from lexitour.model.result import ResultData, origin_of
from lexitour.salesman import own_rules


def vrplib_solution(result: ResultData, *, partial: bool = False) -> str:
    """VRPLIB's tools refuse an empty route, but tell salesmen apart only by the order of lines."""
    origin = origin_of(result)
    keeps_empty = origin is None or not _are_alike(origin.problem)
    shown = result.partial if partial else None
    lines = [
        " ".join([f"Route #{route.salesman + 1}:", *map(str, route.cities)])
        for route in (result if shown is None else shown).routes
        if route.cities or keeps_empty
    ]
    if shown is not None:
        missing = " ".join(str(own.city) for own in shown.left_out)
        lines += ["Plan partial, not proved best", f"Left out: {missing}".rstrip()]
    if result.violations and result.cost is not None:
        lines.append("Status invalid")
    # Programs that are older than these two charges expect only routes and the cost.
    if result.charges.fixed or result.charges.moved:
        lines.append(f"Travel {_travel(result)}")
        lines += (f"Charge {kind}: {own}" for kind, own in result.charges._asdict().items() if own)
    if origin is not None and (priorities := PRIORITIES.of(origin.problem)) is not None:
        for rank in sorted({priorities[city] or 0 for city in result.skipped}):
            cities = (str(city) for city in result.skipped if priorities[city] == rank)
            lines.append(f"Skipped with priority {rank}: {' '.join(cities)}")
    if origin is not None and (revision := origin.revision) is not None:
        changed = [str(who + 1) for who, own in enumerate(revision.differences) if own]
        lines.append(f"Changed routes: {' '.join(changed) or 'none'}")
    ending = f"Status {result.status}" if result.cost is None else f"Cost {result.cost}"
    return "\n".join([*lines, ending, ""])


def _travel(result: ResultData) -> Cost:
    costs = [route.cost for route in result.routes]
    return added(costs, isinstance(result.cost, int)) if result.objective == "total" else max(costs)


def _are_alike(problem: ProblemData) -> bool:
    team = problem.salesmen
    kinds = {(member.least, member.most, *own_rules(member).items()) for member in team}
    return len(kinds) == 1 and problem.tie_to_team() is None

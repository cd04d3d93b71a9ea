"""The table of routes, and the rest of what the terminal shows of a plan."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import chain, pairwise

from lexitour.constraints.clock import clock_of
from lexitour.model.data import ProblemData, path_of
from lexitour.model.labels import described, facility_label, salesman_label
from lexitour.model.result import ResultData, Route, was_checked
from lexitour.report.handout import Handout
from lexitour.report.marks import messages_of
from lexitour.report.people import route_title
from lexitour.report.streets import road_leg
from lexitour.report.terminal_workloads import workload_table
from lexitour.report.text import (
    aligned,
    brief,
    folded,
    note_on_long_names,
    paragraphs,
    short_name,
    warning_lines,
    width,
    wrapped,
)
from lexitour.report.totals import totals_of
from lexitour.report.verdicts import no_plan, partial_note, proof

_NARROWEST_ROUTE_COLUMN = 30
_MOST_FAULTS = 20
_MOST_STOPS_WITH_TIMES = 150
_MOST_LEFT_OUT = 50


def result_report(
    problem: ProblemData, result: ResultData, columns: int, *, is_saved: bool = False
) -> str:
    """If the routes are saved in a file, those of a large plan with a clock are not listed."""
    handout = Handout(result, partial=True)
    heading = _heading(handout, columns)
    # Next to the verdict, where a long table cannot push them off the screen.
    warnings = "\n".join(warning_lines(result.warnings))
    if not result.routes and result.partial is None:
        return paragraphs(heading, warnings, no_plan(result))
    tables = _tables(handout, columns, is_saved)
    labels = [salesman_label(problem, salesman) for salesman in range(len(problem.salesmen))]
    cut = note_on_long_names(chain(labels, problem.cities, problem.source.facilities or ()))
    if (partial := result.partial) is not None:
        note = "\n".join(wrapped(partial_note(partial).split(), columns))
        lists = [_changes(handout, columns), _left_out(handout, columns)]
        return paragraphs(heading, note, *tables, *lists, cut, warnings, no_plan(result))
    assert handout.totals is not None
    if was_checked(result):
        verdict = check_report(problem, result)
    else:
        verdict = f"{handout.totals.sentence(brief)}: {proof(result, handout.totals.cost.unit)}"
    lists = [_skipped(handout, columns), _moved(handout, columns), _changes(handout, columns)]
    return paragraphs(heading, *tables, *lists, cut, handout.hint or "", warnings, verdict)


def is_too_long_to_list(problem: ProblemData, result: ResultData) -> bool:
    stops = sum(len(route.cities) for route in _routes(result))
    return stops > _MOST_STOPS_WITH_TIMES and clock_of(problem) is not None


def check_report(problem: ProblemData, result: ResultData, *, with_cost: bool = True) -> str:
    """A valid plan always comes with its cost."""
    faults, route_costs = messages_of(result.violations), [own.cost for own in result.routes]
    costs = totals_of(problem, route_costs, result.charges).sentence(brief) if route_costs else None
    if not faults:
        return f"The plan is valid. {costs}."
    verdict = "The plan is invalid." + f" {costs} as it stands." * (with_cost and bool(costs))
    lines = [f"  {fault}" for fault in faults[:_MOST_FAULTS]]
    if len(faults) > _MOST_FAULTS:
        lines.append(f"  And {len(faults) - _MOST_FAULTS} more.")
    return "\n".join([verdict, *lines])


def _routes(result: ResultData) -> list[Route]:
    return result.routes if result.partial is None else result.partial.routes


def _heading(handout: Handout, columns: int) -> str:
    """Say how the files were read, with each note whole on a line, and what the problem is."""
    notes = re.split(r"(?<=;) (?![^(;]*\))", handout.understood) if handout.understood else []
    lines = wrapped(notes, columns, "  ") if notes else []
    return "\n".join([*lines, folded(described(handout.problem), columns)])


def _tables(handout: Handout, columns: int, is_saved: bool) -> list[str]:
    problem, result, routes = handout.problem, handout.result, handout.routes
    if result.partial is not None and not any(route.cities for route in routes):
        return []
    if clock_of(problem) is None:
        return _route_tables(handout, columns)
    # Imported here, so that a problem without a clock starts without them.
    from lexitour.report.terminal_times import day_tables, visit_tables

    days = day_tables(handout, columns)
    if not is_too_long_to_list(problem, result):
        return [*visit_tables(handout, columns), *days]
    if is_saved:
        return [*days, "The stops and their times are in the saved files."]
    # The terminal is then the only place that has the plan.
    return [
        _orders(handout, columns),
        *days,
        "For the times of so many stops, add --out plan.html or --out plan.xlsx.",
    ]


def _orders(handout: Handout, columns: int) -> str:
    lines = []
    for salesman in chain(*handout.routes_by_person):
        if (route := handout.routes[salesman]).cities:
            label = f"{short_name(route_title(handout.problem, salesman))}:"
            lines += wrapped([label, *_steps(handout, route)], columns, "  ")
    return "\n".join(lines)


def _left_out(handout: Handout, columns: int) -> str:
    lines = []
    for own in handout.left_out[:_MOST_LEFT_OUT]:
        name, reason = short_name(handout.labels[own.city]), own.reason or ""
        text = reason if reason.startswith((f"{name} ", f"City {name} ")) else f"{name}: {reason}"
        if (priority := handout.priority(own.city)) is not None:
            text += f" Its priority is {short_name(priority)}."
        first, *others = wrapped(text.split(" "), columns - 4)
        lines += [f"  {first}", *(f"    {line}" for line in others)]
    if (more := len(handout.left_out) - _MOST_LEFT_OUT) > 0:
        lines.append(f"  And {more:,} more. The page and the JSON have them all.")
    return "\n".join(["Left out:", *lines]) if lines else ""


def _skipped(handout: Handout, columns: int) -> str:
    return "\n".join(
        _listed(
            "Skipped:" if priority is None else f"Skipped, priority {short_name(priority)}:",
            [short_name(handout.labels[city]) for city in cities],
            columns,
        )
        for priority, cities in handout.skipped_by_priority.items()
    )


def _moved(handout: Handout, columns: int) -> str:
    by_owner = defaultdict(list)
    for city, move in handout.moves.items():
        by_owner[move.owner].append(short_name(handout.labels[city]))
    return "\n".join(
        _listed(f"Moved from {short_name(owner)}:", names, columns)
        for owner, names in by_owner.items()
    )


def _changes(handout: Handout, columns: int) -> str:
    if (changes := handout.changes) is None:
        return ""
    lines = wrapped(changes.summary.split(" "), columns)
    for title, sentence in changes.by_route:
        words = [f"{short_name(title)}:", *sentence.split(" ")]
        lines += (f"  {line}" for line in wrapped(words, columns - 2, "  "))
    if changes.unchanged:
        lines += wrapped(changes.unchanged.split(" "), columns)
    return "\n".join(lines)


def _listed(title: str, names: Sequence[str], columns: int) -> str:
    return "\n".join(wrapped([title, *(f"{own}," for own in names[:-1]), names[-1]], columns, "  "))


def _route_tables(handout: Handout, columns: int) -> list[str]:
    """The routes stand beside their figures, or above them if those leave too little room."""
    headings, rows = workload_table(handout)
    heading, *starts = aligned([headings, *(row.cells for row in rows)], flush_left=[0])
    indent = width(heading) + 2
    if columns - indent < _NARROWEST_ROUTE_COLUMN:
        return [_orders(handout, columns), "\n".join([heading, *starts])]
    has_facilities = handout.problem.cost_kind.has_facilities
    lines = [heading + ("  Route, with [facility]" if has_facilities else "  Route")]
    for start, row in zip(starts, rows, strict=True):
        first, *others = wrapped(
            _steps(handout, row.route) if row.route else [""], columns - indent
        )
        lines += [f"{start}  {first}".rstrip(), *(" " * indent + line for line in others)]
    return ["\n".join(lines)]


def _steps(handout: Handout, route: Route) -> list[str]:
    problem = handout.problem
    if not route.cities:
        return ["stays home"]
    path = path_of(problem, route.salesman, route.cities)
    start, *arrivals = (short_name(handout.labels[city]) for city in path)
    facilities = (short_name(facility_label(problem, used)) for used in route.facilities or ())
    arrows = [f"-[{facility}]->" for facility in facilities] or ["->"] * len(arrivals)
    if problem.source.roads is not None and len(problem.cities) <= _MOST_STOPS_WITH_TIMES:
        arrows = [f"-[{road_leg(problem, *leg) or 'no road'}]->" for leg in pairwise(path)]
    return [start, *(f"{arrow} {name}" for arrow, name in zip(arrows, arrivals, strict=True))]

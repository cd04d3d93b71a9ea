"""The desk as its page gets it. Figures are written as in the files that are handed out."""

from typing import Any

from lexitour import InputError, Problem
from lexitour.constraints.persons import DAY
from lexitour.model.data import path_of
from lexitour.model.result import was_checked
from lexitour.problem import data_of
from lexitour.report.formats import FORMATS, check_extension
from lexitour.report.handout import Handout
from lexitour.report.itinerary import Itinerary, Visit
from lexitour.report.people import route_title, routes_by_person
from lexitour.report.place_details import PlaceDetails
from lexitour.report.positions import LAID_OUT, mercator, on_the_map
from lexitour.report.streets import streets_along
from lexitour.report.styles import route_styles
from lexitour.report.text import plain, rounded
from lexitour.report.wording import unit_of_routes
from lexitour.web.desk import DeskState
from lexitour.web.draft import Draft
from lexitour.web.inputs import Reading
from lexitour.web.searches import even_counts

View = dict[str, Any]


def desk_view(state: DeskState) -> View:
    """The reading is large and seldom changes, so it is only named here."""
    reading, plan = state.now.reading, state.now.plan
    return {
        "revision": state.revision,
        "reading": reading.id,
        "files": {kind: own.name for kind, own in reading.uploads.items()},
        "settings": reading.settings.model_dump(),
        "search_settings": state.search_settings.model_dump(),
        "solve": state.solve and state.solve.id,
        "failure": state.failure,
        "can_undo": bool(state.past),
        "can_redo": bool(state.undone),
        "has_old_plan": bool(state.now.draft and state.now.draft.routes),
        "plan": plan and _plan(plan),
    }


def reading_view(reading: Reading) -> View:
    view = {"id": reading.id, "error": reading.error, "tables": reading.tables, "problem": None}
    if (problem := reading.problem) is None:
        return view
    data, points = data_of(problem), on_the_map(reading.positions).round(10)
    details, balance = PlaceDetails(data), reading.settings.stops
    return view | {
        "problem": {
            "understood": problem.understood and plain(problem.understood),
            "warnings": [plain(own.message) for own in problem.warnings],
            "names": list(map(plain, details.distinct_names())),
            "addresses": list(map(details.address, range(len(points)))),
            "x": points[:, 0].tolist(),
            "y": points[:, 1].tolist(),
            "is_globe": reading.positions.kind == "globe",
            "map_note": LAID_OUT if reading.positions.kind == "laid out" else None,
            "has_roads": data.source.roads is not None,
            "has_clock": problem.time_unit is not None,
            "has_priorities": problem.priorities is not None,
            "bases": list(data.bases),
            "depot": problem.depot,
            "objective": problem.objective,
            "unit": unit_of_routes(data),
            "team": _team(problem),
            "even_counts": balance and even_counts(problem, balance, len(problem.salesmen)),
            "formats": [own[1:] for own in FORMATS if _can_save(own, problem)],
        }
    }


def streets_view(plan: Draft, reading: Reading) -> View:
    """Give the bends of each leg, by its two cities. This may have to ask the source of roads."""
    data = data_of(plan.problem)
    paths = [path_of(data, at, own) for at, own in enumerate(plan.stops) if own]
    streets = streets_along(data, paths, reading.positions.points)
    bends = {
        f"{path[at]} {path[at + 1]}": mercator(leg[1:-1]).round(8).tolist()
        for path, legs in zip(paths, streets.legs if streets else (), strict=False)
        for at, leg in enumerate(legs)
    }
    return {"reading": reading.id, "bends": bends}


def _team(problem: Problem) -> list[View]:
    data = data_of(problem)
    styles = route_styles(routes_by_person(data), DAY.of_team(data))
    return [
        {
            "name": route_title(data, at),
            "start": start,
            "end": end,
            **styles[at]._asdict(),
        }
        for at, (start, end) in enumerate(data.ends)
    ]


def _can_save(extension: str, problem: Problem) -> bool:
    try:
        check_extension(extension, data_of(problem))
    except InputError:
        return False
    return True


def _plan(plan: Draft) -> View:
    result, handout = plan.result, Handout(plan.result, partial=True)
    totals, known = handout.totals, plan.problem.warnings
    warnings = [own.message for own in result.warnings if own not in known]
    if plan.now is not None and was_checked(result):
        warnings.append(
            f"After an edit the whole day is timed afresh, without regard to {plan.now}. "
            "Check the times of the stops that have not begun."
        )
    broken = {plain(own.message): own for own in result.violations}
    return {
        "status": result.status,
        "verdict": plain(plan.note or handout.status),
        "partial_note": handout.partial_note,
        "cost": result.cost,
        "cost_text": totals and totals.cost.text(rounded),
        "cost_name": totals and totals.cost.name,
        "cost_unit": totals and totals.cost.unit,
        "cost_parts": totals and [f"{own.name} {own.text(rounded)}" for own in totals.parts],
        "warnings": list(map(plain, warnings)),
        "routes": [_route(handout, own) for own in handout.itineraries],
        "unvisited": [{"city": own.city, "reason": own.reason} for own in handout.unvisited],
        "violations": [
            {"message": message, "salesman": own.salesman, "city": own.city}
            for message, own in broken.items()
        ],
        "changes": [[own and plain(own) for own in change] for change in result.changes],
        "locked": sorted(plan.locked),
        "absent": sorted(plan.absent),
        "unrelieved": [own for own in sorted(plan.absent - plan.relieved) if plan.stops[own]],
    }


def _route(handout: Handout, route: Itinerary) -> View:
    stops, text = [own for own in route.visits if own.kind == "stop"], handout.time_text

    def times(visit: Visit) -> list[str]:
        assert text is not None
        slot, _, wait, service, breaks = text.cells(visit.city, visit.times)
        return [service, slot, wait, breaks]

    return {
        "cities": [own.city for own in stops],
        "cost": route.cost,
        "workload": handout.workload(route),
        "day": text.between(route.day.begin, route.day.end) if text and route.day else None,
        "times": text and list(map(times, stops)),
    }

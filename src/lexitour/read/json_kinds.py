"""Tells the kinds of JSON apart. Readers are imported when they are needed, for a quick start."""

from typing import Any

from lexitour.model.errors import InputError, shown
from lexitour.read import problem_json
from lexitour.read.hints import Hints
from lexitour.read.parts import Part, Whole
from lexitour.read.road_tables import failure, member

_GEOJSON_TYPES = ("FeatureCollection", "Feature", "MultiPoint", "Point", "GeometryCollection")
_INDEXES = {"originIndex", "destinationIndex", "origin_index", "destination_index"}


def json_part(given: Any, hints: Hints, wanted: type[Part] | None) -> Part:
    if isinstance(given, list) and given and isinstance(given[0], dict):
        return _list_part(given, hints, wanted)
    if not isinstance(given, dict):
        raise InputError(
            f"expected a JSON object, in braces, not {shown(given)}. Say what it is, as in "
            '{"costs": [[0, 4], [6, 0]]} or {"points": [[0, 0], [3, 4]]}.'
        )
    if given.get("type") in _GEOJSON_TYPES:
        from lexitour.read.geojson import geojson_places

        return geojson_places(given, hints)
    if problem_json.is_plainly_a_problem(given):
        return Whole(arguments=problem_json.arguments(given))
    if _is_for_vroom(given):
        from lexitour.read.vroom import vroom_problem

        return vroom_problem(given, hints)
    from lexitour.read.json_lists import has_places_with_keys
    from lexitour.read.plain_json import plain_part

    part = None
    if not problem_json.has_legs(given):
        _refuse_by_name(given)
        part = _road_part(given, hints) or plain_part(given, hints, wanted)
    elif has_places_with_keys(given):
        part = plain_part(given, hints, wanted)
    return part or Whole(arguments=problem_json.arguments(given))


def _list_part(given: list[Any], hints: Hints, wanted: type[Part] | None) -> Part:
    entries = [entry for entry in given if isinstance(entry, dict)]
    for entry in entries:
        if entry.keys() == {"error"}:
            _refuse_by_name(entry)
    if any(not _INDEXES.isdisjoint(entry) for entry in entries):
        from lexitour.read.google_services import route_matrix_legs

        return route_matrix_legs(given, hints)
    if given[0].get("type") == "Feature":
        return json_part({"type": "FeatureCollection", "features": given}, hints, wanted)
    from lexitour.read.plain_json import plain_part

    if (part := plain_part({"the list": given}, hints, wanted)) is not None:
        return part
    return json_part({"places": given}, hints, wanted)


def _road_part(given: dict[str, Any], hints: Hints) -> Part | None:
    from lexitour.read import google_services, road_services

    sources = given["sources"] if isinstance(given.get("sources"), list) else []
    if "sources_to_targets" in given:
        return road_services.valhalla_legs(given, hints)
    if given.keys() & {"origin_addresses", "originAddresses"} or _has_googles_rows(given):
        return google_services.distance_matrix_legs(given, hints)
    is_snapped = any(member(source, "snapped_distance") is not None for source in sources)
    if is_snapped or member(given, "metadata", "service") == "matrix":
        return road_services.openrouteservice_legs(given, hints)
    has_data = any(isinstance(value, list | dict) for value in given.values())
    is_located = any(member(source, "location") is not None for source in sources)
    if given.get("code") == "Ok" or is_located or ("code" in given and not has_data):
        return road_services.osrm_legs(given, hints)
    return None


def _has_googles_rows(given: dict[str, Any]) -> bool:
    rows = given.get("rows")
    return isinstance(rows, list) and (not rows or member(rows[0], "elements") is not None)


def _refuse_by_name(given: dict[str, Any]) -> None:
    error = given.get("error")
    if member(error, "status"):
        raise failure("Google", member(error, "status"), member(error, "message"))
    if error and "error_code" in given:
        raise failure("Valhalla", given["error_code"], error)
    if error and not any(isinstance(value, list) for value in given.values()):
        raise failure("a server", member(error, "code"), member(error, "message") or error)


def _is_for_vroom(given: dict[str, Any]) -> bool:
    tasks = given.get("jobs") or given.get("shipments")
    first = tasks[0] if isinstance(tasks, list) and tasks else None
    keys = ("location", "location_index", "pickup")
    is_located = any(isinstance(member(first, key), list | int | dict) for key in keys)
    return "vehicles" in given and (is_located or given.keys() >= {"jobs", "matrices"})
